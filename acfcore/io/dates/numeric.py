"""Read plain numbers as dates: years, decimal years, 200101, Unix times and counts of days."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.io.dates.fields import MINUTE, MONTH, NAT, Dates, assemble, share_in_order
from acfcore.io.dates.written import parse_dates
from acfcore.io.grid import Cells, matches
from acfcore.io.numbers import parse_numbers
from acfcore.io.trail import Trail

_DAY = 1440 * MINUTE
_UNIX_ORIGIN = np.datetime64("1970", "us")
_SPREADSHEET_ORIGIN = np.datetime64("1899-12-30", "us")
_UNIX_UNITS = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}


def numeric_dates(
    cells: Cells, trusted: bool, day_first: bool | None, trail: Trail, name: str = ""
) -> Dates | None:
    """The dates that a column of numbers stands for, if any.

    Any numbers might be measurements, so unless the column is `trusted` to hold dates, they must make a
    regular calendar. The column's `name` may tell which count of days they are.
    """
    values = parse_numbers(pc.replace_substring(cells, ",", ".")).values
    present = values[~np.isnan(values)]
    if len(present) < 2:
        return None
    if days := _astronomical(values, present, name, trusted):
        trail.note(days[1])
        return days[0]
    # Numbers of the size of recent Unix times, in order under no name of their own, are hardly anything else.
    is_recent = any(1e9 * size < present.min() < present.max() < 2e9 * size for size in _UNIX_UNITS.values())
    trusted = trusted or (
        is_recent and name in ("", "x") and len(present) >= 8 and share_in_order(present) == 1
    )
    fallback = None
    for dates, own in _readings(cells, values, present, trusted, day_first):
        if dates.known.sum() < 0.9 * len(present) or len(dates.distinct()) < 2:
            continue
        calendar = dates.calendar()
        # Under a name of their own, numbers that rise by 3 or 7 are a measurement that looks like years.
        has_odd_years = calendar and calendar.step.unit == "year" and calendar.step.count not in (1, 5, 10)
        if has_odd_years and name and not trusted:
            continue
        if calendar and (trusted or dates.share_in_order() >= 0.9):
            trail.extend(own)
            return dates
        fallback = fallback or (dates, own)
    if fallback and trusted:
        trail.extend(fallback[1])
        return fallback[0]
    return None


def _astronomical(
    values: FloatArray, present: FloatArray, name: str, trusted: bool
) -> tuple[Dates, str] | None:
    """Julian dates are told by their size, and the shortened ones by their name, as in 'BJD - 2457000'."""
    offset, kind = 0.0, "Julian dates"
    if present.max() < 1e5:
        if stated := re.search(r"(?i)jd\w*\W*?[-−] ?(24\d{5}(\.5)?)", name):
            offset = float(stated[1])
        elif re.search(r"(?i)mjd|modified.?jul", name):
            offset, kind = 2_400_000.5, "modified Julian dates"
    low, high = present.min() + offset, present.max() + offset
    is_likely = trusted or (not name and len(present) >= 8 and share_in_order(present) == 1)
    if not (is_likely and low > 2_300_000 and high < 2_490_000):
        return None
    dates = _counted(np.rint((values - (2_440_587.5 - offset)) * 864e3) * 1e5)
    # Five decimals of a day are good to a second, which would make regular times look uneven.
    minutes = np.rint(dates.times[dates.known].astype(np.int64) / MINUTE) * MINUTE
    if np.abs(minutes - dates.times[dates.known].astype(np.int64)).max() <= 5e6:
        dates.times[dates.known] = minutes.astype("M8[us]")
    return dates, f"The dates were read as {kind}, which count days, and are shown in UTC."


def _readings(
    cells: Cells, values: FloatArray, present: FloatArray, trusted: bool, day_first: bool | None
) -> Iterator[tuple[Dates, Trail]]:
    low, high = np.quantile(present, [0.02, 0.98], method="nearest")
    whole = bool((present == np.rint(present)).all())
    if (1000 if trusted else 1500) <= low and high < 2400:
        years = np.where((values >= 1) & (values < 3000), values, np.nan)
        yield from _years(years, whole)
    if matches(cells[:1000], r"^(\d{6}|\d{8}|\d{10}|\d{12}|\d{14}|\d\d?\.\d{4})$").mean() > 0.8:
        own = Trail()
        dates = parse_dates(cells, day_first, own)
        year = dates.times.astype("M8[Y]").astype(np.int64)[dates.known] + 1970
        if len(year) and year.min() >= 1500 and year.max() < 2200:
            yield dates, own
    if whole and low >= 15000 and high < 22000 and set(np.unique(present % 10)) == {1, 2, 3, 4}:
        codes = np.nan_to_num(values).astype(np.int64)
        yield assemble({"year": codes // 10, "quarter": codes % 10}), Trail()
    for unit, size in _UNIX_UNITS.items():
        if (1e8 if trusted else 6e8) * size <= high < 4.2e9 * size and (trusted or high - low >= 60 * size):
            note = f"The dates were read as Unix times: {unit} since 1970, in UTC."
            yield _counted(values * (1e6 / size)), Trail([note])
    if trusted and low >= 657_000 and high < 767_000:
        note = "The dates were read as MATLAB's count of days, in which 730486 is 2000-01-01."
        yield _counted(np.rint((values - 719_529) * 86_400) * 1e6), Trail([note])
    if low >= 10_000 and high < 73_000:
        dates = _counted(np.rint(values * 86_400) * 1e6, _SPREADSHEET_ORIGIN)
        calendar = dates.calendar()
        if trusted or (
            calendar and calendar.step.unit in ("month", "quarter", "trading day") and low > 20_000
        ):
            note = "The dates were read as a spreadsheet's count of days, in which 36526 is 2000-01-01."
            yield dates, Trail([note])


def _counted(microseconds: FloatArray, origin: np.datetime64 = _UNIX_ORIGIN) -> Dates:
    usable = np.abs(microseconds) < 1e17
    return Dates.of(
        np.where(usable, origin + np.rint(np.where(usable, microseconds, 0)).astype("m8[us]"), NAT)
    )


def _years(values: FloatArray, whole: bool) -> Iterator[tuple[Dates, Trail]]:
    known = ~np.isnan(values)
    year = np.floor(np.where(known, values, 0)).astype(np.int64)
    fraction = np.where(known, values - year, 0)
    if whole:
        yield assemble({"year": year}), Trail()
        return
    for name, scale, most in (("quarter", 10, 4), ("month", 100, 12)):
        part = np.rint(fraction * scale).astype(np.int64)
        if np.allclose(part, fraction * scale, atol=1e-6) and part[known].min() >= 1 and part.max() <= most:
            yield assemble({"year": year, name: part}), Trail([f"The dates were read as year.{name}."])
    # A spreadsheet drops the zero of 1980.10, and some programs never write that of 1980.01.
    tenths = np.rint(fraction * 100).astype(np.int64)
    if set(np.unique(tenths[known])) == {11, 12, *range(10, 100, 10)}:
        month = np.where(tenths % 10 == 0, tenths // 10, tenths)
        october = (tenths == 10) & np.isin([np.roll(tenths, 1), np.roll(tenths, -1)], (90, 11)).any(0)
        yield assemble({"year": year, "month": np.where(october, 10, month)}), Trail()
    yield from _decimal_years(year, fraction, known)


def _decimal_years(year: IntArray, fraction: FloatArray, known: BoolArray) -> Iterator[tuple[Dates, Trail]]:
    note = "The dates were read as decimal years, in which 2000.5 is the middle of 2000."
    # A month is marked by its start or by its middle.
    for shift in (0, 0.5):
        months = fraction * 12 - shift
        if np.abs(months - np.rint(months))[known].max() < 0.15:
            count = (year - 1970) * 12 + np.rint(months).astype(np.int64)
            yield Dates.of(np.where(known, count.astype("M8[M]").astype("M8[us]"), NAT), MONTH), Trail([note])
    start, end = (assemble({"year": year + later}).times for later in (0, 1))
    days = np.where(known, fraction * (end - start).astype(np.int64) / _DAY, 0)
    strides = np.diff(np.unique((year + fraction)[known]))
    if len(strides) and np.median(strides) * 365.25 > 0.9:
        for rounded in (np.floor(days + 0.25), np.rint(days)):
            yield Dates.of(start + (rounded * _DAY).astype("m8[us]")), Trail([note])
    yield Dates.of(start + (np.rint(days * 1440) * MINUTE).astype("m8[us]")), Trail([note])
