"""The time from one value to the next, and the season that it implies."""

from dataclasses import dataclass, field

import pandas as pd

from acfcore.phrases import counted

SECOND = 10**9
DAY = 86_400 * SECOND
NANOSECONDS = {
    "week": 7 * DAY,
    "day": DAY,
    "hour": 3600 * SECOND,
    "minute": 60 * SECOND,
    "second": SECOND,
    "millisecond": 10**6,
    "microsecond": 10**3,
    "nanosecond": 1,
}
_CLOCK_UNITS = {unit: size for unit, size in NANOSECONDS.items() if size < DAY}
MONTHS = {"year": 12, "quarter": 3, "month": 1}
_UNITS_IN_A_SEASON = {"quarter": 4, "month": 12, "week": 52, "day": 7, "hour": 24, "minute": 1440}
_MONTHS_IN_OFFSET = (
    ((pd.offsets.MonthBegin, pd.offsets.MonthEnd, pd.offsets.BMonthBegin, pd.offsets.BMonthEnd), 1),
    ((pd.offsets.QuarterBegin, pd.offsets.QuarterEnd, pd.offsets.BQuarterBegin, pd.offsets.BQuarterEnd), 3),
    ((pd.offsets.YearBegin, pd.offsets.YearEnd, pd.offsets.BYearBegin, pd.offsets.BYearEnd), 12),
)


@dataclass(frozen=True)
class Step:
    """`count` times `unit` between values, with `period` values in a seasonal cycle.

    Where only opening hours have values, `period` steps make a day, and `open_days` flags Monday to Sunday.

    >>> [Step("minute", 15, 96).describe(lags) for lags in (3, 96)]
    ['45 minutes', '24 hours']
    """

    unit: str
    count: int = 1
    period: int | None = None
    open_days: tuple[bool, ...] = field(default=(), repr=False, compare=False)

    def describe(self, lags: int = 1) -> str:
        """The length of so many steps, in words."""
        if self.period and self.open_days and lags >= self.period:
            days, rest = divmod(int(lags), self.period)
            return counted(days, "day") + (f" and {self.describe(rest)}" if rest else "")
        count = int(lags) * self.count
        if count and self.unit in _CLOCK_UNITS:
            whole = _in_largest_unit(count * _CLOCK_UNITS[self.unit], _CLOCK_UNITS)
            return counted(whole.count, whole.unit)
        return counted(count, self.unit)


def step_of_months(months: int) -> Step:
    """The step of so many months, in the largest unit that divides it."""
    return _in_largest_unit(months, MONTHS)


def step_of_duration(nanoseconds: int) -> Step:
    """The step of a fixed duration, in the largest unit that divides it."""
    return _in_largest_unit(nanoseconds, NANOSECONDS)


def step_of_offset(offset: pd.DateOffset | None) -> Step | None:
    """The step that a pandas frequency stands for; None if only the dates can tell."""
    if offset is None or offset.n == 0:
        return None
    count = abs(offset.n)
    for kinds, months in _MONTHS_IN_OFFSET:
        if isinstance(offset, kinds):
            return step_of_months(count * months)
    if isinstance(offset, pd.offsets.Week):
        return step_of_duration(count * NANOSECONDS["week"])
    if isinstance(offset, pd.offsets.Day | pd.offsets.Tick):
        return step_of_duration(abs(offset.nanos))
    if isinstance(offset, pd.offsets.BusinessDay) and count == 1:
        calendar = getattr(offset, "calendar", None)
        return Step("trading day", 1, 5 if calendar is None else int(calendar.weekmask.sum()))
    return None


def _in_largest_unit(length: int, sizes: dict[str, int]) -> Step:
    unit = next(unit for unit, size in sizes.items() if length % size == 0)
    count = length // sizes[unit]
    period, remainder = divmod(_UNITS_IN_A_SEASON.get(unit, 0), count)
    return Step(unit, count, period if period > 1 and not remainder else None)
