"""Where each time lies in a season: by the calendar for a day, a week or a year, and otherwise by count."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from acfcore.arrays import Dates, FloatArray, IntArray
from acfcore.phrases import counted
from acfcore.series.observations import Observations
from acfcore.series.step import DAY, MONTHS, NANOSECONDS, Step

DAYS_IN = {"day": 1.0, "week": 7.0, "year": 365.25}
CALENDAR_YEAR = 365.2425  # days: with this length, a date keeps its place over centuries
SHORTEST_YEAR_OF_TRADING = 0.92  # of the weekdays in a year; holidays take the rest


class Clock(NamedTuple):
    """Times since a series began: in steps and, where it has dates, in days on the local clock.

    `dates` are the times themselves, to the hour. They are NaT where the future ones are not known.
    """

    step: Step | None
    steps: FloatArray
    days: FloatArray | None
    dates: Dates | None = None

    def between(self, first: int, stop: int) -> "Clock":
        days = None if self.days is None else self.days[first:stop]
        dates = None if self.dates is None else self.dates[first:stop]
        return Clock(self.step, self.steps[first:stop], days, dates)

    def cycles(self, period: float) -> FloatArray:
        """How many cycles have passed. Leap days, holidays and clock changes do not slide the calendar's."""
        name = calendar_name(self.step, period)
        if name is None or self.days is None or (name == "day" and self.step and self.step.open_days):
            return self.steps / period
        return self.days / (CALENDAR_YEAR if name == "year" else DAYS_IN[name])


def clock(series: Observations, future_index: pd.Index | None = None, ahead: int = 0) -> Clock:
    """The times of a series, followed by those of `future_index` or else by so many steps `ahead`."""
    step, index = series.step, series.index
    later = ahead if future_index is None else len(future_index)
    steps = np.arange(len(series.values) + later, dtype=float)
    if step is None or not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return Clock(step, steps, None)
    times = local_times(series, index if future_index is None else index.append(future_index))
    dates = np.append(times.to_numpy().astype("M8[h]"), np.full(len(steps) - len(times), "NaT", "M8[h]"))
    if step.unit in MONTHS:
        return Clock(step, steps, None, dates)
    if step.open_days:
        days = _open_steps(times, step.open_days) * days_a_step(step)
    else:
        days = (times.asi8 - times.asi8[0]) / (pd.Timedelta(days=1) / pd.Timedelta(1, times.unit))
    undated = np.arange(1, len(steps) - len(days) + 1)
    return Clock(step, steps, np.append(days, days[-1] + days_a_step(step) * undated), dates)


def _open_steps(times: pd.DatetimeIndex, open_days: tuple[bool, ...]) -> IntArray:
    """The steps of opening hours since the first time. A holiday's are counted, so that weeks stay whole."""
    dates = times.to_numpy().astype("M8[D]")
    hours, slots = np.unique(times.to_numpy() - dates, return_inverse=True)
    return np.asarray(np.busday_count(dates[0], dates, open_days) * len(hours) + slots - slots[0])


def wall_times(index: pd.Index) -> pd.DatetimeIndex:
    """Dates or periods as the times on a local clock."""
    return index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index.tz_localize(None)


def local_times(series: Observations, index: pd.Index) -> pd.DatetimeIndex:
    """The same for times of this series, with any summer time that the reader took out put back."""
    is_within_days = series.step is not None and days_a_step(series.step) < 1
    if series.local_clock and is_within_days and isinstance(index, pd.DatetimeIndex) and index.tz is None:
        return with_summer_time(index, series.local_clock)
    return wall_times(index)


def with_summer_time(winter: pd.DatetimeIndex, zone: str) -> pd.DatetimeIndex:
    """What the clocks of a zone show at these winter times."""
    offset = min(pd.Timestamp(winter[0].year, month, 15, tz=zone).utcoffset() for month in (1, 7))
    return (winter - offset).tz_localize("UTC").tz_convert(zone).tz_localize(None)


def calendar_periods(step: Step | None) -> dict[str, float]:
    """The steps in a day, a week and a year, for those that hold two or more.

    >>> calendar_periods(Step("week", 1, 52))
    {'year': 52.18}
    """
    if step is None:
        return {}
    periods = {name: days / days_a_step(step) for name, days in DAYS_IN.items()}
    if step.period and step.open_days:
        periods = {"day": step.period, "week": step.period * sum(step.open_days)}
    if step.unit in MONTHS:
        periods = {"year": 12 / (MONTHS[step.unit] * step.count)}
    return {name: round(period, 2) for name, period in periods.items() if period > 1.999}


def calendar_name(step: Step | None, period: float) -> str | None:
    """ "day", "week" or "year" if the period is one of these. Both 52 and 52.18 weeks are a year."""
    for name, exact in calendar_periods(step).items():
        slack = max(0.26, exact / 1000) if name == "year" and exact > 12 else 0.006
        has_holidays = step is not None and step.unit == "trading day" and name == "year"
        if (exact * SHORTEST_YEAR_OF_TRADING if has_holidays else exact - slack) <= period <= exact + slack:
            return name
    return None


def days_a_step(step: Step) -> float:
    if step.unit == "trading day":
        return 7 / (step.period or 5)
    if step.period and step.open_days:
        return 7 / (step.period * sum(step.open_days))
    if step.unit in MONTHS:
        return step.count * MONTHS[step.unit] * DAYS_IN["year"] / 12
    return step.count * NANOSECONDS[step.unit] / DAY


def season_numbers(series: Observations, period: int) -> IntArray:
    """Seasons from 0 to period − 1, where 0 is the season of the first value."""
    step = series.step
    if step and step.unit == "trading day":
        if period != step.period or series.index is None:
            return np.arange(len(series.values)) % period
        weekdays: IntArray = np.unique(series.index.day_of_week, return_inverse=True)[1]
        return (weekdays - int(weekdays[0])) % period
    return np.rint(clock(series).cycles(period) * period).astype(np.int64) % period


def span_words(step: Step | None, lags: float) -> str:
    """The length of so many steps, in the calendar's words where it has them.

    >>> [span_words(Step("minute", 5, 288), lags) for lags in (3, 288, 4032)], span_words(None, 9.52)
    (['15 minutes', '1 day', '2 weeks'], '9.5 steps')
    """
    if step and step.unit not in MONTHS:
        for name, period in reversed(calendar_periods(step).items()):
            if (times := round(lags / period)) and calendar_name(step, lags / times) == name:
                return counted(times, name)
    if float(lags).is_integer() or lags >= 20:
        return step.describe(round(lags)) if step else counted(round(lags), "step")
    return f"{round(lags * (step.count if step else 1), 1):g} {step.unit if step else 'step'}s"
