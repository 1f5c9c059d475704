"""Name the seasons from the dates: Jan, Q1, Mon, 14:00."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from acfcore.arrays import IntArray
from acfcore.phrases import percent
from acfcore.series import Observations
from acfcore.timeline.step import DAY, MONTHS, NANOSECONDS, SECOND, Step

# Spelled out because strftime follows the server's locale.
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
SECONDS_IN_A_DAY = DAY // SECOND


class SeasonNames(NamedTuple):
    """The names in calendar order, and the number of the season that comes first in that order."""

    index: pd.Index
    first: int = 0
    notes: tuple[str, ...] = ()


class _Naming(NamedTuple):
    """Each time's place in the cycle, and the name of a place."""

    places: pd.Index
    name: Callable[[int], str]


def name_seasons(series: Observations, seasons: IntArray, period: int) -> SeasonNames:
    """Calendar names where the period is a year, a week, a day or an hour; otherwise 1 to `period`."""
    numbered = SeasonNames(pd.RangeIndex(1, period + 1, name="season"))
    if series.step is None or not isinstance(series.index, pd.DatetimeIndex | pd.PeriodIndex):
        return numbered
    if (naming := _naming(wall_times(series.index), series.step, period)) is None:
        return numbered
    places = np.asarray(naming.places, dtype=np.int64)
    for chosen in (_commonest(places, seasons), places[np.unique(seasons, return_index=True)[1]]):
        if len(np.unique(chosen)) == period:
            first = int(chosen.argmin())
            names = pd.Index([naming.name(int(place)) for place in np.roll(chosen, -first)], name="season")
            return SeasonNames(names, first, _drift_notes(float(np.mean(chosen[seasons] != places)), period))
    return numbered


def wall_times(index: pd.Index) -> pd.DatetimeIndex:
    """Dates or periods as the times on a local clock."""
    return index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index.tz_localize(None)


def _naming(times: pd.DatetimeIndex, step: Step, period: int) -> _Naming | None:
    cycle = step.count * period
    if cycle * MONTHS.get(step.unit, 0) == 12:
        if step.unit == "quarter" and period == 4:
            return _Naming(times.quarter, "Q{}".format)
        return _Naming(times.month - 1, MONTH_NAMES.__getitem__)
    if (step.unit, cycle) in (("day", 7), ("trading day", step.period)):
        return _Naming(times.dayofweek, DAY_NAMES.__getitem__)
    if (step.unit, cycle) == ("week", 52):
        return _Naming(pd.Index(times.isocalendar().week), "Week {}".format)
    if (step.unit, cycle) == ("day", 365):
        return _Naming((times.month - 1) * 32 + times.day, lambda day: f"{day % 32} {MONTH_NAMES[day // 32]}")
    stride = step.count * NANOSECONDS.get(step.unit, 0)
    return _clock_naming(times, stride, period, period == step.period) if SECOND <= stride < DAY else None


def _clock_naming(times: pd.DatetimeIndex, stride: int, period: int, is_daily: bool) -> _Naming | None:
    digits = 8 if stride % (60 * SECOND) else 5
    times = times.round("s" if digits == 8 else "min")
    seconds = times.hour * 3600 + times.minute * 60 + times.second

    def clock(second: int) -> str:
        return f"{second // 3600 % 24:02}:{second // 60 % 60:02}:{second % 60:02}"[:digits]

    if is_daily or stride * period == DAY:
        return _Naming(seconds, clock)
    if stride * period == NANOSECONDS["week"]:
        in_week = times.dayofweek * SECONDS_IN_A_DAY + seconds
        return _Naming(in_week, lambda second: f"{DAY_NAMES[second // SECONDS_IN_A_DAY]} {clock(second)}")
    if stride * period == NANOSECONDS["hour"]:
        return _Naming(seconds % 3600, lambda second: clock(second)[2:])
    return None


def _commonest(places: IntArray, seasons: IntArray) -> IntArray:
    span = int(places.max()) + 1
    pairs, counts = np.unique(seasons * span + places, return_counts=True)
    by_count = pairs[np.argsort(-counts, kind="stable")]
    commonest: IntArray = by_count[np.unique(by_count // span, return_index=True)[1]] % span
    return commonest


def _drift_notes(share: float, period: int) -> tuple[str, ...]:
    if share < 0.01:
        return ()
    return (
        f"Seasons are counted in cycles of exactly {period:,} steps, which the calendar does not keep to "
        f"(leap days, 53-week years, clock changes). So the names are approximate: {percent(round(share, 2))} "
        "of the values fall a little before or after the time that names their season.",
    )
