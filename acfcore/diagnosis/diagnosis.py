"""One diagnosis of a series, from which the reading, the models and every page take theirs."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from acfcore.arima import Differencing, Searches
from acfcore.arrays import FloatArray, SeriesLike
from acfcore.correlation.filters import block_means, bridged, ratio
from acfcore.diagnosis.differencing import FIRM_ADF, Choice, choose_d, is_undone
from acfcore.diagnosis.levels import Slow, find_long_memory, measure_slow
from acfcore.diagnosis.periods import filled_remainder, find_cycle, moving_mean, strength
from acfcore.diagnosis.scale import Scale, choose_scale
from acfcore.diagnosis.stationarity import Examination, Stationarity, examine_season, summarise, usable_period
from acfcore.diagnosis.survey import Survey, is_intermittent, survey
from acfcore.display import Displayed
from acfcore.errors import SeriesError
from acfcore.phrases import listed
from acfcore.seasonality import find_echo
from acfcore.series import (
    Observations,
    Settings,
    calendar_name,
    label_texts,
    labels_at,
    less_line,
    line_up,
    observe,
    span_words,
    staircase,
    time_words,
    unscale,
    without,
)

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# A season is differenced only at a whole period up to the second. Past the first, it must clearly move.
SHORT_PERIOD, LONGEST_DIFFERENCED = 13, 24
MOVING_ECHO = 0.2
STEADY_SHARE, SLIGHT_LEVEL = 0.2, 0.15
SUBTRACT, DIFFERENCE, MODEL = "subtract", "difference", "model"


@dataclass(frozen=True)
class Season:
    """A pattern that repeats every `period` steps. `name` is "day", "week" or "year" for the calendar's.

    `strength` is its share of the variance about the level, from 0 to 1. `is_fixed` is False if it changes from
    cycle to cycle. `remedy` is "subtract", "difference", or "model" where a seasonal ARMA term will do.
    """

    period: float
    name: str | None
    strength: float
    is_fixed: bool
    remedy: str
    words: str


@dataclass(frozen=True, eq=False, repr=False)
class Diagnosis(Displayed):
    """What a series holds, and the steps after which its correlogram can be read.

    `seasons` come shortest first, and `cycles` are the lengths of waves that keep to no fixed lag. `outliers`
    and `shifts` are index labels, or positions from 0 for an array; a shift is its first value at the new
    level. Their sizes are on the scale that `log` or `box_cox` names. `d`, `seasonal_d` and `detrend` are for
    what is left, and `period` is that of any seasonal ARIMA terms. `long_memory` is a fractional d, or None.
    `stationarity` holds the reasons and the unit-root tests.
    """

    seasons: tuple[Season, ...]
    cycles: tuple[float, ...]
    outliers: tuple[Hashable, ...]
    outlier_sizes: tuple[float, ...]
    shifts: tuple[Hashable, ...]
    shift_sizes: tuple[float, ...]
    log: bool
    box_cox: float | None
    d: int
    seasonal_d: int
    detrend: bool
    period: int | None
    long_memory: float | None
    intermittent: bool
    stationarity: Stationarity
    notes: tuple[str, ...]
    _series: Observations = field(repr=False)
    _survey: Survey = field(repr=False)
    _slow: Slow = field(repr=False)
    _examination: Examination | None = field(repr=False)

    @property
    def keywords(self) -> dict[str, Any]:
        """`transform(x, **keywords)` takes every step. Those that are not needed are left out."""
        is_own_period = self.period == self._series.own_period
        every = {
            "outliers": label_texts(self._series, self._survey.outliers),
            "log": self.log,
            "box_cox": self.box_cox,
            "remove_seasons": tuple(season.period for season in self.seasons if season.remedy == SUBTRACT),
            "shifts": label_texts(self._series, self._survey.shifts),
            "detrend": self.detrend,
            "seasonal_d": self.seasonal_d,
            "period": None if is_own_period or not self.seasonal_d else self.period,
            "d": self.d,
        }
        return {name: value for name, value in every.items() if value}

    @cached_property
    def parts(self) -> pd.DataFrame:
        """The series on its scale, as a trend with any shifts, each fixed pattern, and a remainder."""
        found = self._survey
        rest, n = found.effects.remainder, len(found.values)
        line = (
            bridged(rest) - less_line(bridged(rest))
            if self.d or self.seasonal_d or self.detrend
            else 0 * rest + np.nanmean(rest)
        )
        width = max(5, n // 25, *(round(season.period) for season in self.seasons))
        smooth = (
            moving_mean(moving_mean(rest - line, width), width // 2 + 1) if self.d or self.seasonal_d else 0
        )
        trend = bridged(line + smooth) + staircase(n, found.shifts, found.effects.shift_sizes)
        patterns = {_words(self._series, each.period): each.values for each in found.effects.patterns}
        columns = {"series": found.values, "trend": trend, **patterns}
        columns["remainder"] = found.values - trend - sum(patterns.values())
        return pd.DataFrame(columns, self._series.index) * found.unit

    def plot(self) -> "Figure":
        """Draw the series with its outliers, shifts, trend and seasons marked, and its parts."""
        from acfcore.figures import diagnosis_figure

        return diagnosis_figure(self)

    def seasons_left(self, done: Settings) -> list[Season]:
        """Those that the steps `done` have neither subtracted nor differenced away."""
        taken = [*done.remove_seasons, *[done.diff_lag] * bool(done.d)]
        taken += [done.period] if done.period and (done.seasonal_d or done.remove_seasonal_means) else []

        def is_gone(season: Season) -> bool:
            by_name = season.name and season.name in (
                calendar_name(self._series.step, each) for each in taken
            )
            cycles = (period / season.period for period in taken)
            return bool(by_name) or any(abs(each - round(each)) < 0.005 < each - 0.9 for each in cycles)

        return [each for each in self.seasons if not is_gone(each)]

    @property
    def _searches(self) -> Searches | None:
        return self._examination.searches if self._examination else None

    @property
    def _is_line(self) -> bool:
        """Whether the difference only takes out a straight trend."""
        return (
            (self.d, self.seasonal_d) == (1, 0)
            and self._slow.has_line
            and self._slow.share_about_line < STEADY_SHARE
        )

    @property
    def _d_is_split(self) -> bool:
        return not self.d and self._examination is not None and self._examination.ordinary.borderline

    @cached_property
    def _shares(self) -> dict[str, float]:
        return _shares(self._survey, self._slow)

    def _expected(self, outlier: int) -> float:
        """The value that the neighbours and the season give, in the series' own units."""
        size = self.outlier_sizes[self._survey.outliers.index(outlier)]
        scaled = np.nan_to_num(self._survey.values[outlier]) * self._survey.unit - size
        return float(unscale(np.array(scaled), 0.0 if self.log else self.box_cox))

    def _shift_in_own_units(self, shift: int) -> float:
        """Its size from the level just before it."""
        found, power = self._survey, 0.0 if self.log else self.box_cox
        before = found.values[:shift][~np.isnan(found.values[:shift])][-20:].mean() * found.unit
        low, high = unscale(np.array([before, before + self.shift_sizes[found.shifts.index(shift)]]), power)
        return float(high - low)

    def _share_of_outliers(self, outliers: list[int]) -> float:
        """Of the variance of the series as given."""
        values = self._series.values / self._series.scale
        sizes = values[outliers] - np.array([self._expected(each) for each in outliers]) / self._series.scale
        return ratio(sizes @ sizes, np.nanvar(values) * self._series.n_observed)

    def _heading(self) -> str:
        steps = Settings(**self.keywords).transform_steps(self._series.step)
        name = f" of {self._series.name}" if self._series.name else ""
        return f"Diagnosis{name}. Steps before its correlogram can be read: {', '.join(steps) or 'none'}."

    def _paragraphs(self) -> list[str]:
        series, found = self._series, self._survey
        seasons = [
            f"{each.words} ({'fixed' if each.is_fixed else 'moving'}, strength {each.strength:.2f})"
            for each in self.seasons
        ]
        lists = {
            "Seasons": seasons,
            "Cycle": [f"about {span_words(series.step, length)}" for length in self.cycles],
            "Outliers": _events(series, found.outliers, self.outlier_sizes),
            "Shifts": _events(series, found.shifts, self.shift_sizes),
            "Long memory": [f"d is about {self.long_memory}"] * bool(self.long_memory),
            "Intermittent": ["most values are zero"] * self.intermittent,
        }
        return [f"{title}: {listed(items, 10)}." for title, items in lists.items() if items]


def _shares(found: Survey, slow: Slow) -> dict[str, float]:
    """Of the variance on the scale."""
    effects = found.effects
    variances = {
        "seasons": sum(each.values.var() for each in effects.patterns),
        "shifts": staircase(len(found.values), found.shifts, effects.shift_sizes).var(),
        "level": slow.share * np.nanvar(effects.remainder),
    }
    total = variances["seasons"] + variances["shifts"] + np.nanvar(effects.remainder)
    return {name: ratio(variance, total) for name, variance in variances.items()}


def _events(series: Observations, positions: list[int], sizes: tuple[float, ...]) -> list[str]:
    return [
        f"{time_words(series, place)} ({size:+.3g})" for place, size in zip(positions, sizes, strict=True)
    ]


def diagnose(x: SeriesLike, *, period: int | None = None) -> Diagnosis:
    """Find the scale, seasons, outliers, level shifts and differences of a series. Nothing is altered.

    Parameters
    ----------
    x : array-like or pandas.Series
        The series. Its dates propose a day, a week and a year as seasons; other periods are searched for.
    period : int, optional
        A period to try as well. 1 rules seasons out.

    Returns
    -------
    Diagnosis

    Examples
    --------
    >>> from acfcore import load_sample
    >>> diagnose(load_sample("airline")).keywords
    {'log': True, 'seasonal_d': 1, 'd': 1}
    >>> diagnose(load_sample("nile")).keywords
    {'shifts': ('1899-01-01',)}
    """
    series = observe(x)
    given = series.period(period)
    is_seasonless = given is None and (period is not None or series.is_uneven)
    plain = survey(series, None, given, is_seasonless=is_seasonless)
    scale = Scale(None, "Most values are zero, so no log or root would even out the rest.")
    if not is_intermittent(series):
        scale = choose_scale(without(series, plain.outliers), plain.effects.patterns)
    found = (
        plain
        if scale.power is None
        else survey(series, scale.power, given, is_seasonless=is_seasonless, known=plain)
    )
    return _diagnosis(series, found, scale, given)


def diagnose_on_scale(series: Observations, period: int | None, power: float | None) -> Diagnosis:
    """The diagnosis with the scale given: a Box-Cox `power`, or None for the values as they are."""
    given = series.period(period)
    found = survey(
        series, power, given, is_seasonless=given is None and (period is not None or series.is_uneven)
    )
    return _diagnosis(series, found, Scale(power, "The scale was given."), given)


def _diagnosis(series: Observations, found: Survey, scale: Scale, given: int | None) -> Diagnosis:
    rest = found.effects.remainder
    slow = measure_slow(rest)
    seasons, examined = _seasons(series, found, None if given == series.own_period else given)
    is_differenced = any(season.remedy == DIFFERENCE for season in seasons)
    memory = None if is_differenced else find_long_memory(less_line(rest) if slow.has_line else rest)
    if examined := examined or _examined(series, found, rest, 1):
        examined = _with_d(examined, slow, _shares(found, slow)["level"], memory)
    d, seasonal_d = (examined.ordinary.order, examined.seasonal.order) if examined else (0, 0)
    period, no_season = usable_period(series, _arima_period(seasons, given))
    evidence = _evidence(series, examined, scale, seasons, period, no_season)
    is_read = examined is not None and not evidence.noiseless and not is_differenced and not found.echo_period
    cycle = find_cycle(Differencing(d, 0, 1).apply(rest)) if is_read and not is_intermittent(series) else None
    expected = (
        bridged(rest) + staircase(len(rest), found.shifts, found.effects.shift_sizes)
        if found.outliers
        else rest
    )
    expected = expected + sum(each.values for each in found.effects.patterns)
    return Diagnosis(
        seasons=tuple(seasons),
        cycles=(round(cycle, 2),) if cycle else (),
        outliers=labels_at(series, found.outliers),
        outlier_sizes=tuple(((np.nan_to_num(found.values) - expected)[found.outliers] * found.unit).tolist()),
        shifts=labels_at(series, found.shifts),
        shift_sizes=tuple((found.effects.shift_sizes * found.unit).tolist()),
        log=scale.power == 0,
        box_cox=scale.power or None,
        d=d,
        seasonal_d=seasonal_d,
        detrend=slow.has_line and not d and not seasonal_d,
        period=evidence.period,
        long_memory=None if d else memory,
        intermittent=is_intermittent(series),
        stationarity=evidence,
        notes=series.notes + _notes(series, found),
        _series=series,
        _survey=found,
        _slow=slow,
        _examination=examined,
    )


def _examined(series: Observations, found: Survey, values: FloatArray, period: int) -> Examination | None:
    """None if the values are too few to model, or do not vary."""
    present = values[~np.isnan(values)]
    if np.ptp(present) < 1e-7 * (np.nanmax(found.values) - np.nanmin(found.values)):
        return None
    low, high = float(present.min() * found.unit), float(present.max() * found.unit)
    in_units = replace(series, values=values * found.unit, n_observed=len(present), lowest=low, highest=high)
    try:
        return examine_season(in_units, period)
    except SeriesError:
        return None


def _seasons(
    series: Observations, found: Survey, asked: int | None
) -> tuple[list[Season], Examination | None]:
    """Each season with its remedy, and the examination of one that stays in for a model to deal with."""
    rest, patterns = found.effects.remainder, found.effects.patterns
    periods = [pattern.period for pattern in patterns] or [
        float(each) for each in [found.echo_period] if each
    ]
    seasons, kept = [], None
    for period, pattern in zip(periods, patterns or [None], strict=False):
        filled = filled_remainder(rest, max(8_192, round(4 * period)))
        echo = find_echo(filled, round(period)) if np.abs(filled).max() > 1e-7 else None
        moves = echo is not None and echo.correlation > MOVING_ECHO
        remedy = SUBTRACT if pattern else MODEL
        is_alone = period == periods[0] and all(other % period for other in periods[1:])
        is_short = period <= (LONGEST_DIFFERENCED if moves else SHORT_PERIOD) and period.is_integer()
        is_usable = is_alone and (is_short or period == asked) and usable_period(series, int(period))[0] > 1
        if is_usable and (
            examined := _examined(series, found, rest + pattern.values if pattern else rest, int(period))
        ):
            if examined.seasonal.order and not examined.is_exact:
                moves = not (pattern and is_undone(examined.searches))
                remedy = DIFFERENCE if moves else SUBTRACT
            elif examined.seasonal.order or moves:
                remedy = DIFFERENCE if examined.seasonal.order else MODEL
            kept = None if remedy == SUBTRACT else examined
        share = strength(pattern, rest) if pattern else echo.correlation**2 if echo else 0.0
        name, words = calendar_name(series.step, period), _words(series, period)
        seasons.append(Season(period, name, share, pattern is not None and not moves, remedy, words))
    return seasons, kept


def _words(series: Observations, period: float) -> str:
    name = calendar_name(series.step, period)
    return f"a {name}" if name else span_words(series.step, period)


def _with_d(examined: Examination, slow: Slow, level_share: float, memory: float | None) -> Examination:
    if examined.is_exact:
        return examined
    choice = choose_d(examined.searches, examined.seasonal.order, slow)
    is_plain = not examined.seasonal.order
    is_steady = slow.has_line and slow.share_about_line < STEADY_SHARE
    is_steady = is_steady or any(
        test.pvalue < FIRM_ADF for test in choice.tests[:3:2] if test.series == "as given"
    )
    if choice.order and is_plain and is_steady and level_share < SLIGHT_LEVEL:
        reason = "Its level moves little beside its season, and does not stray far from a straight line."
        choice = Choice(0, reason, borderline=not slow.has_line, tests=choice.tests)
    elif choice.order and memory and not slow.has_line:
        reason = (
            "It has long memory: it wanders far, but comes back, and a whole difference would be too much."
        )
        choice = Choice(0, reason, borderline=True, tests=choice.tests)
    elif not choice.order and is_plain and slow.share_about_line > 0.5 and examined.stretch.notes:
        reason = (
            f"{choice.reason} But that is on a stretch, and over the whole series the level moves widely."
        )
        choice = choice._replace(reason=reason, borderline=True)
    return examined._replace(ordinary=choice)


def _arima_period(seasons: list[Season], given: int | None) -> int | None:
    """That of a season which is not subtracted, else of the shortest, else the one given or the calendar's."""
    left = [season for season in seasons if season.remedy != SUBTRACT]
    whole = [season for season in seasons if season.period.is_integer() and not (given and season.name)]
    return (
        round((left or whole)[0].period)
        if left or (whole and given not in [each.period for each in seasons])
        else given
    )


def _evidence(
    series: Observations,
    examined: Examination | None,
    scale: Scale,
    seasons: list[Season],
    period: int,
    no_season: Choice,
) -> Stationarity:
    subtracted = [season.words for season in seasons if season.remedy == SUBTRACT]
    reason = no_season.reason or "No season stands out."
    if subtracted:
        reason = f"The pattern of {listed(subtracted)} is subtracted, so no seasonal difference is needed."
    if examined is None:
        why = "No test was run: the values are too few, or follow an exact rule with no noise."
        is_exact = series.n_observed >= 10 and bool(subtracted)
        return Stationarity(
            scale.power == 0,
            0,
            0,
            scale.reason,
            why,
            reason,
            period if period > 1 else None,
            None,
            (),
            is_exact,
            is_exact,
            False,
            (*series.notes, why),
        )
    if not examined.seasonal.reason or (examined.is_exact and subtracted):
        examined = examined._replace(seasonal=Choice(0, reason))
    return summarise(series, examined, scale, period if period > 1 else None)


def _notes(series: Observations, found: Survey) -> tuple[str, ...]:
    if found.outliers and found.outliers[-1] >= len(series.values) - 2:
        return (
            f"The value at {time_words(series, found.outliers[-1])} is at the very end, where an outlier cannot "
            "be told from the start of a new level.",
        )
    return ()
