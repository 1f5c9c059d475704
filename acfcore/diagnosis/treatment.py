"""What to do about each season, and how many differences the rest needs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import filled_remainder
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.differences import Decision, choose_d, choose_seasonal_d, is_fixed
from acfcore.diagnosis.level import find_long_memory, measure_slow
from acfcore.diagnosis.seasons import strength
from acfcore.diagnosis.stationarity import Examination, examine, usable_period
from acfcore.diagnosis.structure import Structure
from acfcore.errors import SeriesError
from acfcore.seasonality import find_echo
from acfcore.series import Observations, Pattern, calendar_name, less_line, span_words, with_values

SUBTRACT, DIFFERENCE, MODEL = "subtract", "difference", "model"


@dataclass(frozen=True)
class Season:
    """A pattern that repeats every `period` steps. `name` is "day", "week" or "year" for the calendar's.

    `strength` is its share of the variance about the level, from 0 to 1. `is_fixed` is False if it changes
    from cycle to cycle. `remedy` is "subtract", "difference", or "model" where a seasonal ARMA term will do.
    """

    period: float
    name: str | None
    strength: float
    is_fixed: bool
    remedy: str
    words: str


class Treatment(NamedTuple):
    """`examination` is None where the values are too few to model, or nothing varies but the effects."""

    seasons: list[Season]
    examination: Examination | None
    long_memory: float | None

    @property
    def differences(self) -> tuple[int, int]:
        found = self.examination
        return (found.ordinary.order, found.seasonal.order) if found else (0, 0)

    def arima_period(self, given: int | None) -> int | None:
        """That of a season which stays in; else the given one, unless only others were found."""
        if left := [season for season in self.seasons if season.remedy != SUBTRACT]:
            return round(left[0].period)
        if given and any(round(season.period) == given for season in self.seasons):
            return given
        whole = (int(season.period) for season in self.seasons if season.period.is_integer())
        return next(whole, None) if self.seasons else given


def treat(found: Structure, asked: int | None) -> Treatment:
    """`asked` is a period that the caller gave, which may be differenced however long it is."""
    rest = found.effects.remainder
    judged = [_judged(found, pattern.period, pattern, asked) for pattern in found.effects.patterns]
    judged += [_judged(found, float(found.echo_period), None, asked)] if found.echo_period else []
    seasons = [season for season, _ in judged]
    examined = next((each for _, each in judged if each), None) or _examined(found, rest, 1)
    if examined is None or examined.is_exact:
        return Treatment(seasons, examined, None)
    is_plain = not examined.seasonal.order
    memory = find_long_memory(less_line(rest) if found.slow.has_line else rest) if is_plain else None
    share_of_rest = 1 - found.shares["seasons"]
    choice = choose_d(examined.searches, examined.seasonal.order, found.slow, share_of_rest)
    # In a shorter series, a random walk under noise can pass for long memory.
    if choice.order and memory and not found.slow.has_line and len(rest) >= 2 * thresholds.FEWEST_FOR_MEMORY:
        reason = (
            "It has long memory: it wanders far but comes back, and a whole difference would be too much."
        )
        choice = Decision(0, reason, borderline=True, tests=choice.tests)
    return Treatment(seasons, examined._replace(ordinary=choice), None if choice.order else memory)


def season_words(series: Observations, period: float) -> str:
    """'a day', 'a year' or '5 months'."""
    name = calendar_name(series.step, period)
    return f"a {name}" if name else span_words(series.step, period)


def _judged(
    found: Structure, period: float, pattern: Pattern | None, asked: int | None
) -> tuple[Season, Examination | None]:
    """A season with its remedy and, if it stays in for a model to deal with, its examination."""
    series, rest = found.series, found.effects.remainder
    filled = filled_remainder(rest, max(8_192, round(4 * period)))
    echo = find_echo(filled, round(period)) if np.abs(filled).max() > 1e-7 else None
    moves = echo is not None and echo.correlation > thresholds.MOVING_ECHO
    remedy, examined = SUBTRACT if pattern else MODEL, None
    share = strength(pattern, rest) if pattern else echo.correlation**2 if echo else 0.0

    others = [each.period for each in found.effects.patterns if each is not pattern]
    is_alone = all(other > period and other % period for other in others)
    is_short = period == asked or period <= (
        thresholds.LONGEST_DIFFERENCED if moves else thresholds.SHORT_PERIOD
    )
    if is_alone and is_short and period.is_integer() and usable_period(series, int(period))[0] > 1:
        values = rest + pattern.values if pattern else rest
        examined = _examined(found, values, int(period)) if found.varies else None
    if examined and examined.is_exact:
        remedy = DIFFERENCE if examined.seasonal.order else remedy
    elif examined and share >= thresholds.LEAST_FURTHER_STRENGTH:
        moves = not (pattern and is_fixed(examined.searches, found.slow))
        if moves:
            examined = examined._replace(seasonal=choose_seasonal_d(examined.searches, found.slow))
        remedy = DIFFERENCE if examined.seasonal.order else MODEL if moves and echo else remedy
    elif examined and moves:
        remedy = MODEL

    name, stays = calendar_name(series.step, period), pattern is not None and not moves
    season = Season(period, name, share, stays, remedy, season_words(series, period))
    return season, None if remedy == SUBTRACT else examined


def _examined(found: Structure, values: FloatArray, period: int) -> Examination | None:
    if not found.varies:
        return None
    try:
        return examine(with_values(found.series, values * found.unit), period)
    except SeriesError:  # The values are too few, which the diagnosis then says.
        return None


def differences_for(series: Observations, period: int, seasonal_d: int | None = None) -> Examination:
    """The same rules, for a series that other terms than the diagnosis' own were taken out of."""
    examined, slow = examine(series, period), measure_slow(series.values / series.scale)
    if examined.is_exact:
        return examined
    if seasonal_d is not None:
        examined = examined._replace(seasonal=Decision(seasonal_d, ""))
    elif period > 1:
        examined = examined._replace(seasonal=choose_seasonal_d(examined.searches, slow))
    choice = choose_d(examined.searches, examined.seasonal.order, slow)
    if choice.is_line:
        choice = choice._replace(order=1, reason="The series has a straight trend, and no term for it.")
    return examined._replace(ordinary=choice)
