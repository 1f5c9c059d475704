"""Build times from their fields: year, month, day and so on."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.io.options import FREQUENCIES
from acfcore.series.calendars import Calendar, fit_calendar

Times = NDArray[np.datetime64]
NAT = np.datetime64("NaT", "us")
MINUTE = 60 * 10**6
DAY, WEEK, MONTH, QUARTER, HALF, YEAR = range(len(FREQUENCIES))
_SEASONS = {"month": (MONTH, 1), "quarter": (QUARTER, 3), "half": (HALF, 6)}
_SAMPLE = 20_000


@dataclass(frozen=True, eq=False)
class Dates:
    """A wall-clock time for each row, or NaT.

    `grains` tells how exact each is, as a position in FREQUENCIES, and `offsets` holds minutes ahead of UTC.
    """

    times: Times
    grains: NDArray[np.int8]
    offsets: NDArray[np.int16] | None = None

    @classmethod
    def of(cls, times: Times, grain: int = DAY) -> "Dates":
        return cls(times.astype("M8[us]", copy=False), np.full(len(times), grain, np.int8))

    @property
    def known(self) -> BoolArray:
        return ~np.isnat(self.times)

    @property
    def nbytes(self) -> int:
        return self.times.nbytes + 3 * len(self.times)

    def take(self, rows: IntArray) -> "Dates":
        offsets = None if self.offsets is None else self.offsets.take(rows)
        return Dates(self.times.take(rows), self.grains.take(rows), offsets)

    def shifted(self, microseconds: NDArray[np.float64]) -> "Dates":
        return replace(self, times=self.times + np.rint(microseconds).astype("m8[us]"))

    def distinct(self) -> Times:
        """The distinct times at the finest grain, in order, from the start of the file."""
        known = self.known
        finest = self.grains[known].min(initial=YEAR)
        return np.unique(self.times[known & (self.grains == finest)][:_SAMPLE])

    def share_in_order(self) -> float:
        return share_in_order(self.times[self.known].view(np.int64))

    def calendar(self) -> Calendar | None:
        return fit_calendar(pd.DatetimeIndex(self.distinct()))


def share_in_order(values: IntArray | FloatArray) -> float:
    """The share of steps that keep to the main direction, be it up or down."""
    strides = np.diff(values)
    return float(max(np.mean(strides >= 0), np.mean(strides <= 0))) if len(strides) else 0.0


def assemble(fields: dict[str, IntArray]) -> Dates:
    """Times from whole-number fields, with NaT where they name no real day or hour."""
    year = fields["year"]
    valid = (year >= 1) & (year <= 9999)
    grains = np.full(len(year), YEAR, np.int8)
    months = (np.where(valid, year, 1970) - 1970) * 12
    for name, (grain, length) in _SEASONS.items():
        if name in fields:
            # Statistical offices file a year's average as month 13 or quarter 5.
            whole_year = (fields[name] == 12 // length + 1) & ("day" not in fields)
            valid &= (fields[name] >= 1) & (fields[name] <= 12 // length) | whole_year
            months = months + np.where(valid & ~whole_year, fields[name] - 1, 0) * length
            grains[~whole_year] = grain
    days = _first_days(months)
    if "week" in fields:
        valid &= (fields["week"] >= 1) & (fields["week"] <= 53)
        monday = fields["first_monday"] if "first_monday" in fields else first_mondays(year)
        days = monday + 7 * (fields["week"] - 1) + fields.get("weekday", 1) - 1
        grains[:] = DAY if "weekday" in fields else WEEK
    for name, length in (("day", 1), ("day_of_year", 12)):
        if name in fields:
            days = days + fields[name] - 1
            valid &= (fields[name] >= 1) & (days < _first_days(months + length))
            grains[:] = DAY
    if "next_year" in fields:
        valid &= fields["next_year"] == year + 1
    clock, on_the_dial = _clock(fields)
    times = (days * (1440 * MINUTE) + clock).astype("M8[us]")
    return Dates(np.where(valid & on_the_dial, times, NAT), grains, _offsets(fields))


def full_years(short: IntArray) -> IntArray:
    """Two-digit years in the centuries that keep them together, and end by ten years from now."""
    strides = (np.diff(short) + 50) % 100 - 50
    if (strides >= 0).all() or (strides <= 0).all():
        years = short[0] + np.concatenate([[0], np.cumsum(strides)])
    else:
        present = np.unique(short)
        last = present[np.argmax(np.diff(present, append=present[0] + 100))]
        years = np.where(short > last, short - 100, short)
    return np.asarray(years + (date.today().year + 10 - years.max()) // 100 * 100)


def first_mondays(years: IntArray) -> IntArray:
    """Days since 1970 of the start of each year's first ISO week, which is the one with 4 January."""
    fourth = _first_days((np.clip(years, 1, 9999) - 1970) * 12) + 3
    return fourth - (fourth + 3) % 7


def _first_days(months: IntArray) -> IntArray:
    """Days since 1970 of the first of each month, by a table since few months are distinct."""
    low = months.min(initial=0)
    table = np.arange(low, months.max(initial=0) + 1).astype("M8[M]").astype("M8[D]").astype(np.int64)
    return np.asarray(table[months - low])


def _clock(fields: dict[str, IntArray]) -> tuple[IntArray | int, BoolArray | bool]:
    if "hour" not in fields:
        return 0, True
    hour, minute, second = fields["hour"], fields.get("minute", 0), fields.get("second", 0)
    valid = (hour >= 0) & (hour <= 24) & (minute < 60) & (second <= 60)
    if "afternoon" in fields:
        hour = hour % 12 + 12 * fields["afternoon"]
    seconds = (hour * 60 + minute) * 60 + second
    return np.asarray(seconds * 10**6 + fields.get("fraction", 0), np.int64), valid


def _offsets(fields: dict[str, IntArray]) -> NDArray[np.int16] | None:
    if "offset_sign" not in fields:
        return None
    minutes = fields["offset_sign"] * (fields.get("offset_hour", 0) * 60 + fields.get("offset_minute", 0))
    return np.clip(minutes, -1439, 1439).astype(np.int16)
