"""Name the seasons from the dates: Jan, Q1, Mon, 14:00."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from acfcore.arrays import IntArray
from acfcore.series import calendar_name, local_times
from acfcore.series.observations import Observations
from acfcore.series.step import DAY, MONTHS, NANOSECONDS, SECOND, Step

# Spelled out because strftime follows the server's locale.
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
SECONDS_IN_A_DAY = DAY // SECOND


class SeasonNames(NamedTuple):
    """The names in calendar order, and the number of the season that comes first in that order."""

    index: pd.Index
    first: int = 0


class _Naming(NamedTuple):
    """Each time's place in the cycle, and the name of a place."""

    places: pd.Index
    name: Callable[[int], str]


def name_seasons(series: Observations, seasons: IntArray, period: int) -> SeasonNames:
    """Calendar names where the period is a year, a week, a day or an hour; otherwise 1 to `period`."""
    numbered = SeasonNames(pd.RangeIndex(1, period + 1, name="season"))
    if series.step is None or not isinstance(series.index, pd.DatetimeIndex | pd.PeriodIndex):
        return numbered
    if (naming := _naming(local_times(series, series.index), series.step, period)) is None:
        return numbered
    places = np.asarray(naming.places, dtype=np.int64)
    found, counts = np.unique(places, return_counts=True)
    if len(found) < period:
        return numbered
    # The commonest places name the seasons, which leaves out 29 February and week 53.
    usual = np.sort(found[np.argsort(-counts, kind="stable")[:period]])
    # A season straddles two of the calendar's places in some years, so it takes the name of the usual one.
    turns = np.exp(2j * np.pi * (seasons - np.searchsorted(usual, places)) / period)
    first = round(float(np.angle(turns.mean())) * period / (2 * np.pi)) % period
    names = pd.Index([naming.name(place) for place in usual.tolist()], name="season")
    return SeasonNames(names, first)


def _naming(times: pd.DatetimeIndex, step: Step, period: int) -> _Naming | None:
    cycle = step.count * period
    if cycle * MONTHS.get(step.unit, 0) == 12:
        if step.unit == "quarter" and period == 4:
            return _Naming(times.quarter, "Q{}".format)
        return _Naming(times.month - 1, MONTH_NAMES.__getitem__)
    if (step.unit, cycle) in (("day", 7), ("trading day", step.period)):
        return _Naming(times.day_of_week, DAY_NAMES.__getitem__)
    if (step.unit, cycle) == ("week", 52):
        return _Naming(pd.Index(times.isocalendar().week), "Week {}".format)
    if (step.unit, cycle) == ("day", 365):
        return _Naming((times.month - 1) * 32 + times.day, lambda day: f"{day % 32} {MONTH_NAMES[day // 32]}")
    stride = step.count * NANOSECONDS.get(step.unit, 0)
    return _clock_naming(times, stride, period, step) if SECOND <= stride < DAY else None


def _clock_naming(times: pd.DatetimeIndex, stride: int, period: int, step: Step) -> _Naming | None:
    digits = 8 if stride % (60 * SECOND) else 5
    times = times.round("s" if digits == 8 else "min")
    seconds = times.hour * 3600 + times.minute * 60 + times.second

    def clock(second: int) -> str:
        return f"{second // 3600 % 24:02}:{second // 60 % 60:02}:{second % 60:02}"[:digits]

    if period == step.period or stride * period == DAY:
        return _Naming(seconds, clock)
    if calendar_name(step, period) == "week":
        in_week = times.day_of_week * SECONDS_IN_A_DAY + seconds
        return _Naming(in_week, lambda second: f"{DAY_NAMES[second // SECONDS_IN_A_DAY]} {clock(second)}")
    if stride * period == NANOSECONDS["hour"]:
        return _Naming(seconds % 3600, lambda second: clock(second)[2:])
    return None
