"""The effects that the calendar can have: their names, and the regression columns that each one offers.

Trading days and Easter follow X-13 (Findley and others 1998, Journal of Business and Economic Statistics 16).
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from acfcore.arrays import Dates, FloatArray, IntArray
from acfcore.errors import SeriesError
from acfcore.phrases import capitalised
from acfcore.series.observations import Observations
from acfcore.series.public_holidays import all_dates, countries, holidays_of
from acfcore.series.seasons import Clock, days_a_step, wall_times
from acfcore.series.step import MONTHS

# The term for the days of the week that a month holds, as X-13 has it.
TRADING_DAYS = "trading-days"
# The term for the days before Easter, as X-13 has it.
EASTER = "easter"
# The term for the last day of each month, whatever its number.
LAST_DAY = "day-last"
# These act on the totals of months or quarters. All other terms fall on single days.
MONTHLY_TERMS = (TRADING_DAYS, EASTER)
# To bound the work, a call or a link may name so many terms.
MOST_TERMS = 12
# Easter's effect is spread over so many days before it, which is X-13's usual choice.
DAYS_BEFORE_EASTER = 8
# The share of those days that falls in March, over the years 1600 to 2099 (the X-13 manual's table).
USUALLY_IN_MARCH = 0.382
_HOLIDAYS = re.compile(r"holidays-([A-Z]{2})(?:-(.+))?")
_DAY = re.compile(r"day-(0[1-9]|[12]\d|3[01]|last)")
_DATE = re.compile(r"date-(?!02-30|(?:0[2469]|11)-31)(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])")
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
# The label of the column that trading days always have.
EXTRA_WEEKDAY = "each extra weekday"
# The label of the column that all of a country's holidays share.
USUAL_HOLIDAY = "a holiday on a weekday"
_EXAMPLES = "'trading-days', 'easter', 'holidays-DE', 'holidays-ES-MD', 'day-01' or 'date-12-25'"


class Column(NamedTuple):
    """For a `kind` of day, or one `hour` of it. It has these `values` in these `rows`, and is zero elsewhere.

    A column that is not `is_required` is kept only if it pays for itself. What was seen on one occasion only
    cannot be told from an outlier, so it must also have returned, unless it is a holiday that `is_named`.
    """

    kind: str
    rows: IntArray
    values: FloatArray
    is_required: bool = False
    hour: int | None = None
    is_named: bool = False

    @property
    def label(self) -> str:
        return self.kind if self.hour is None else f"{self.kind} at {self.hour}:00"


def suits(series: Observations, name: str) -> bool:
    step = series.step
    if step is None or not isinstance(series.index, pd.DatetimeIndex | pd.PeriodIndex):
        return False
    if name in MONTHLY_TERMS:
        return step.count == 1 and (
            step.unit == "month" or (step.unit == "quarter" and _is_calendar_quarter(series.index))
        )
    return step.unit == "trading day" or days_a_step(step) <= 1


def _is_calendar_quarter(index: pd.Index) -> bool:
    """A date may open its quarter, close it, or lie well inside it. Otherwise the quarters are fiscal."""
    first = wall_times(index[:1])[0]
    month_of_quarter = (first.month - 1) % 3
    if isinstance(index, pd.PeriodIndex):
        return bool(month_of_quarter == 0)
    return bool(
        month_of_quarter == 2 or not (first.is_month_end or (month_of_quarter == 1 and first.day == 1))
    )


def checked_names(calendar: Iterable[str]) -> tuple[str, ...]:
    given = list(calendar) if isinstance(calendar, Iterable) and not isinstance(calendar, str) else [None]
    if len(given) > MOST_TERMS or not all(isinstance(each, str) for each in given):
        raise SeriesError(
            f"calendar must be a list of up to {MOST_TERMS} names, such as ['trading-days', 'easter'], "
            f"not {str(calendar)[:60]!r}."
        )
    names = tuple(dict.fromkeys(map(str, given)))
    for name in names:
        if place := place_of(name):
            _check_place(*place)
        elif not (name in MONTHLY_TERMS or _DAY.fullmatch(name) or _DATE.fullmatch(name)):
            raise SeriesError(
                f"calendar lists {name[:40]!r}, which is unknown. Use a name such as {_EXAMPLES}."
            )
    return names


def _check_place(country: str, region: str | None) -> None:
    if country not in countries():
        raise SeriesError(f"No holidays are known for {country!r}. Give a country's ISO code, such as DE.")
    if region and region not in (regions := countries()[country].regions):
        known = f"Use one of {', '.join(regions)}" if regions else "Give the country alone"
        raise SeriesError(f"{countries()[country].name} has no region {region[:40]!r}. {known}.")


def checked_calendar(series: Observations, calendar: Iterable[str]) -> tuple[str, ...]:
    """The names, if the series has the dates and the step that each one needs."""
    names = checked_names(calendar)
    for name in names:
        if not suits(series, name):
            step = "a month or a calendar quarter" if name in MONTHLY_TERMS else "a day or less"
            raise SeriesError(
                f"The effect of {calendar_words(name)} needs dates with a step of {step}, which this series "
                "does not have. Take it out."
            )
    return names


def place_of(name: str) -> tuple[str, str | None] | None:
    """The country and any region, if the name is that of some public holidays."""
    found = _HOLIDAYS.fullmatch(name)
    return (found[1], found[2]) if found else None


def calendar_words(name: str) -> str:
    """
    >>> [calendar_words(name) for name in ("holidays-DE", "day-01", "date-12-25")]
    ["Germany's public holidays", 'the 1st of each month', '25 December']
    """
    if place := place_of(name):
        country, region = countries()[place[0]], place[1]
        return f"{country.possessive} public holidays" + (f" in {country.regions[region]}" if region else "")
    if date := _DATE.fullmatch(name):
        return f"{int(date[2])} {_MONTHS[int(date[1]) - 1]}"
    if name != LAST_DAY and (day := _DAY.fullmatch(name)):
        ending = "th" if day[1][0] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(day[1][1], "th")
        return f"the {int(day[1])}{ending} of each month"
    return {TRADING_DAYS: "trading days", EASTER: "Easter", LAST_DAY: "the last day of each month"}[name]


def calendar_choices(series: Observations, first: Iterable[str]) -> dict[str, str]:
    """The terms that suit a series: the `first`, the regions of their countries, and then the rest."""
    if not suits(series, LAST_DAY):
        return {name: _title(name) for name in MONTHLY_TERMS if suits(series, name)}
    names = [name for name in first if suits(series, name)]
    for country, _ in filter(None, map(place_of, tuple(names))):
        names += [f"holidays-{country}-{region}" for region in countries()[country].regions]
    names += ["day-01", LAST_DAY, *(f"holidays-{country}" for country in countries())]
    return {name: _title(name) for name in names}


def _title(name: str) -> str:
    """For a narrow list, so the place comes first."""
    if (place := place_of(name)) is None:
        return capitalised(calendar_words(name))
    country, region = countries()[place[0]], place[1]
    return f"{country.regions[region]}, {country.name}: holidays" if region else f"{country.name}: holidays"


def names_of_dates(days: Dates) -> list[pd.Index]:
    """The terms that each of these days falls under: the end of a month, a day of the month, and a date."""
    dates = pd.DatetimeIndex(days)
    last = pd.Index(np.full(len(dates), LAST_DAY)).where(dates.is_month_end)
    return [last, dates.strftime("day-%d"), dates.strftime("date-%m-%d")]


def columns_of(name: str, times: Clock) -> list[Column]:
    """A label means the same at any times, so a forecast can pick the columns that a fit has kept."""
    if times.dates is None or times.step is None or np.isnat(times.dates[:1]).all():
        return []
    dates = times.dates[~np.isnat(times.dates)]
    if name in MONTHLY_TERMS:
        length = MONTHS[times.step.unit]
        firsts = dates.astype("M8[M]")
        firsts -= firsts.astype(np.int64) % length
        return list(_trading_days(firsts, length) if name == TRADING_DAYS else _easter(firsts, length))
    days = _Days(dates, is_within_days=days_a_step(times.step) < 1)
    if place := place_of(name):
        return list(_holidays(days, *place))
    return list(days.required(calendar_words(name), _returning(name, days.span)))


def _trading_days(months: Dates, length: int) -> Iterator[Column]:
    """Each coefficient is what one such day adds, in place of another kind of day."""
    starts, stops, rows = months.astype("M8[D]"), (months + length).astype("M8[D]"), np.arange(len(months))
    counts = np.column_stack([np.busday_count(starts, stops, np.arange(7) == day) for day in range(7)])
    beyond_usual = counts - counts.mean(axis=1, keepdims=True)
    yield Column(EXTRA_WEEKDAY, rows, beyond_usual[:, :5].sum(axis=1), is_required=True)
    for day, column in zip(WEEKDAYS, beyond_usual.T, strict=True):
        yield Column(f"each extra {day}", rows, column)
    februaries = months.astype("M8[Y]").astype("M8[M]") + 1
    is_leap = (februaries + 1).astype("M8[D]") - februaries.astype("M8[D]") == np.timedelta64(29, "D")
    yield Column("a leap day", rows, _holds(months, length, 2) * (is_leap - 0.25))


def worth_of_days(coefficients: dict[str, float]) -> dict[str, float]:
    """Where single days have columns too, the best and the worst of the week, against an average day.

    >>> worth_of_days({"each extra weekday": 7.0, "each extra Saturday": 7.0, "a leap day": 9.0})
    {'each extra Sunday': -6.0, 'a leap day': 9.0}
    """
    others = dict(coefficients)
    weights = np.array([others.pop(f"each extra {day}", 0.0) for day in WEEKDAYS])
    if not weights.any():
        return others
    weights[:5] += others.pop(EXTRA_WEEKDAY, 0.0)
    weights -= weights.mean()
    ends = (np.flatnonzero(np.isclose(weights, end, atol=0)) for end in (weights.max(), weights.min()))
    # Many days that are alike are the usual ones, and need no mention.
    days = {
        " or ".join(WEEKDAYS[day] for day in alike): weights[alike[0]] for alike in ends if len(alike) < 3
    }
    return {f"each extra {names}": float(weight) for names, weight in days.items()} | others


def _easter(months: Dates, length: int) -> Iterator[Column]:
    """The share of the days before Easter that fall in the month, less the usual share."""
    new_years = pd.DatetimeIndex(months.astype("M8[Y]").astype("M8[s]"))
    easters = pd.DatetimeIndex([day + pd.offsets.Easter() for day in new_years])
    days_into_april = (easters - (new_years + pd.DateOffset(months=3))).days.to_numpy()
    in_march = np.clip(1 - days_into_april / DAYS_BEFORE_EASTER, 0, 1) - USUALLY_IN_MARCH
    shares = in_march * (_holds(months, length, 3) - _holds(months, length, 4))
    yield Column("Easter", np.arange(len(months)), shares, is_required=True)


def _holds(months: Dates, length: int, month: int) -> FloatArray:
    """1 where so many months from each of these include this month of the year, and otherwise 0."""
    return ((month - 1 - months.astype(np.int64)) % 12 < length).astype(np.float64)


class _Days:
    """The days of a series' times, which turns any set of days into columns."""

    def __init__(self, times: Dates, *, is_within_days: bool):
        self._days, self._is_within_days = times.astype("M8[D]"), is_within_days
        self._hours = (times - self._days).astype(np.int64)
        self.span = np.arange(self._days[0], self._days[-1] + 1)

    def required(self, kind: str, days: Dates) -> Iterator[Column]:
        """A holiday changes the shape of a day as well as its level, so each hour has its own column."""
        rows = self._rows(days)
        for hour in range(24) if self._is_within_days else [None]:
            own = rows if hour is None else rows[self._hours[rows] == hour]
            yield Column(kind, own, np.ones(len(own)), is_required=True, hour=hour)

    def optional(self, kind: str, days: Dates) -> Column:
        """Within a day, it swells toward noon and fades toward midnight."""
        rows = self._rows(days)
        swell = np.sin(np.pi * self._hours[rows] / 24) ** 2 if self._is_within_days else np.ones(len(rows))
        return Column(kind, rows, swell)

    def _rows(self, days: Dates) -> IntArray:
        firsts, stops = np.searchsorted(self._days, [days, days + 1]).tolist()
        return np.concatenate([np.zeros(0, np.int64), *map(np.arange, firsts, stops)])


def _returning(name: str, days: Dates) -> Dates:
    dates = pd.DatetimeIndex(days)
    if name == LAST_DAY:
        return np.asarray(days[dates.is_month_end])
    *month, day = map(int, name.split("-")[1:])
    return np.asarray(days[(dates.day == day) & (dates.month == month[0] if month else True)])


def _holidays(days: _Days, country: str, region: str | None) -> Iterator[Column]:
    """All holidays share one effect. Each one, and each day beside one, may have its own too."""
    first, last = pd.DatetimeIndex(days.span[[0, -1]]).year
    years = range(first - 1, last + 2)
    named, working_week = holidays_of(country, region, years), countries()[country].working_week
    every = all_dates(named)

    def on_weekdays(dates: Dates) -> Dates:
        return np.asarray(dates[np.is_busday(dates, working_week)])

    def at_work(dates: Dates) -> Dates:
        return np.setdiff1d(on_weekdays(dates), every)

    yield from days.required(USUAL_HOLIDAY, on_weekdays(every))
    yield days.optional("a holiday at the weekend", np.setdiff1d(every, on_weekdays(every)))
    working = at_work(np.arange(days.span[0] - 1, days.span[-1] + 2))
    lone = np.setdiff1d(working, np.append(working - 1, working + 1))
    yield days.optional("a lone working day between days off", lone)
    year_end = np.concatenate([_returning(f"date-12-{day}", days.span) for day in range(26, 32)])
    yield days.optional("a working day after Christmas", at_work(year_end))
    for name, dates in named.items():
        before, after = (np.setdiff1d(dates + side, every) for side in (-1, 1))
        kinds = {name: dates, f"the day before {name}": before, f"the day after {name}": after}
        for kind, own in kinds.items():
            # A shop is shut on any day of the week, but an office only misses a weekday.
            yield days.optional(kind, own)._replace(is_named=kind == name)
            yield days.optional(f"{kind} on a weekday", on_weekdays(own))
    # A series for a whole country feels the holidays of its larger regions too.
    for code, region_name in () if region else countries()[country].regions.items():
        for name, dates in holidays_of(country, code, years).items():
            if len(own := np.setdiff1d(dates, every)):
                yield days.optional(f"{name} in {region_name}", on_weekdays(own))
