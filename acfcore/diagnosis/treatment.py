"""What to do about each season, and how many differences the rest needs."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.diagnosis.differencing import Decision, choose_d, is_undone
from acfcore.diagnosis.levels import find_long_memory
from acfcore.diagnosis.periods import MOVING_ECHO, filled_remainder, strength
from acfcore.diagnosis.stationarity import Examination, examine_season, usable_period
from acfcore.diagnosis.survey import Survey
from acfcore.errors import SeriesError
from acfcore.seasonality import find_echo
from acfcore.series import Observations, Pattern, calendar_name, less_line, span_words

SUBTRACT, DIFFERENCE, MODEL = "subtract", "difference", "model"
# A season is differenced only at a whole period up to the second. Past the first, it must clearly move.
SHORT_PERIOD, LONGEST_DIFFERENCED = 13, 24
SLIGHT_LEVEL = 0.15  # of the variance, seasons included
FEWEST_TO_BE_SPARED = 500  # with fewer values, a random walk under noise can pass for long memory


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


def treat(found: Survey, asked: int | None) -> Treatment:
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
    choice = choose_d(examined.searches, examined.seasonal.order, found.slow)
    choice = _in_proportion(choice, found, memory, bool(examined.stretch.notes)) if is_plain else choice
    return Treatment(seasons, examined._replace(ordinary=choice), None if choice.order else memory)


def season_words(series: Observations, period: float) -> str:
    """'a day', 'a year' or '5 months'."""
    name = calendar_name(series.step, period)
    return f"a {name}" if name else span_words(series.step, period)


def _judged(
    found: Survey, period: float, pattern: Pattern | None, asked: int | None
) -> tuple[Season, Examination | None]:
    """A season with its remedy and, if it stays in for a model to deal with, its examination."""
    series, rest = found.series, found.effects.remainder
    filled = filled_remainder(rest, max(8_192, round(4 * period)))
    echo = find_echo(filled, round(period)) if np.abs(filled).max() > 1e-7 else None
    moves = echo is not None and echo.correlation > MOVING_ECHO
    remedy, examined = SUBTRACT if pattern else MODEL, None

    others = [each.period for each in found.effects.patterns if each is not pattern]
    is_alone = all(other > period and other % period for other in others)
    is_short = period == asked or period <= (LONGEST_DIFFERENCED if moves else SHORT_PERIOD)
    if is_alone and is_short and period.is_integer() and usable_period(series, int(period))[0] > 1:
        values = rest + pattern.values if pattern else rest
        examined = _examined(found, values, int(period)) if found.varies else None
    if examined and examined.is_exact:
        remedy = DIFFERENCE if examined.seasonal.order else remedy
    elif examined and examined.seasonal.order:
        moves = not (pattern and is_undone(examined.searches, found.slow))
        remedy = DIFFERENCE if moves else SUBTRACT
    elif examined and moves:
        remedy = MODEL

    share = strength(pattern, rest) if pattern else echo.correlation**2 if echo else 0.0
    name, is_fixed = calendar_name(series.step, period), pattern is not None and not moves
    season = Season(period, name, share, is_fixed, remedy, season_words(series, period))
    return season, None if remedy == SUBTRACT else examined


def _examined(found: Survey, values: FloatArray, period: int) -> Examination | None:
    present = values[~np.isnan(values)] * found.unit
    if not found.varies:
        return None
    low, high = float(present.min()), float(present.max())
    series = replace(
        found.series, values=values * found.unit, n_observed=len(present), lowest=low, highest=high
    )
    try:
        return examine_season(series, period)
    except SeriesError:  # too few values
        return None


def _in_proportion(choice: Decision, found: Survey, memory: float | None, is_bounded: bool) -> Decision:
    """Of a long series the models favour a difference for any slow movement, so weigh that movement."""
    slow = found.slow
    comes_back = any(test.name == "ADF" and test.rejects for test in choice.tests[:4])
    is_slight = bool(found.effects.patterns) and found.shares["level"] < SLIGHT_LEVEL
    if choice.order and (slow.is_line or comes_back) and is_slight:
        reason = "Its level moves little beside its season, and does not stray far from a straight line."
        return Decision(0, reason, borderline=not slow.has_line, tests=choice.tests)
    if choice.order and memory and not slow.has_line and len(found.values) > FEWEST_TO_BE_SPARED:
        reason = (
            "It has long memory: it wanders far but comes back, and a whole difference would be too much."
        )
        return Decision(0, reason, borderline=True, tests=choice.tests)
    if not choice.order and is_bounded and slow.share_about_line > 0.5:
        reason = (
            f"{choice.reason} But that is on a stretch, and over the whole series the level moves widely."
        )
        return choice._replace(reason=reason, borderline=True)
    return choice
