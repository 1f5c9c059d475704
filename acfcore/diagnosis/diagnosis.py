"""One diagnosis of a series, from which the reading, the models and every page take theirs."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from acfcore.arima import Differencing, Searches
from acfcore.arrays import SeriesLike
from acfcore.correlation.filters import bridged
from acfcore.diagnosis.differencing import VISIBLE_WANDERING
from acfcore.diagnosis.periods import find_cycle, moving_mean
from acfcore.diagnosis.scale import Scale, choose_scale
from acfcore.diagnosis.stationarity import Examination, Stationarity, summarise, untested, usable_period
from acfcore.diagnosis.survey import Survey, is_intermittent, survey
from acfcore.diagnosis.treatment import SUBTRACT, Season, Treatment, season_words, treat
from acfcore.display import Displayed
from acfcore.phrases import listed
from acfcore.series import (
    Observations,
    Settings,
    calendar_name,
    label_texts,
    labels_at,
    less_line,
    observe,
    span_words,
    time_words,
    without,
)

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


BESIDE_A_SEASON = 0.15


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
        trend = np.full(n, np.nanmean(rest))
        if self.d or self.seasonal_d or self.detrend:
            trend = bridged(rest) - less_line(bridged(rest))
        if self.d or self.seasonal_d:
            width = max(5, n // 25, *(round(season.period) for season in self.seasons))
            trend += bridged(moving_mean(moving_mean(rest - trend, width), width // 2 + 1))
        trend += found.steps
        patterns = {season_words(self._series, each.period): each.values for each in found.effects.patterns}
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


class Workings(NamedTuple):
    """What lies behind a diagnosis, for the packages that word it, draw it and model from it.

    `is_line` if the difference only takes out a straight trend, and `d_is_split` if one was nearly taken.
    """

    survey: Survey
    searches: Searches | None
    is_exact: bool
    is_line: bool
    d_is_split: bool


def workings_of(diagnosis: Diagnosis) -> Workings:
    found, examined = diagnosis._survey, diagnosis._examination
    is_close = not diagnosis.d and examined is not None and examined.ordinary.borderline
    return Workings(
        found,
        searches=examined.searches if examined else None,
        is_exact=diagnosis.stationarity.exact or bool(examined and examined.is_exact),
        is_line=(diagnosis.d, diagnosis.seasonal_d) == (1, 0) and found.slow.is_line,
        d_is_split=is_close and (bool(diagnosis.seasonal_d) or found.slow.share > VISIBLE_WANDERING),
    )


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
        A period to try as well; others are searched for only if it has a pattern. 1 rules seasons out.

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
    found = survey(series, None, period)
    scale = Scale(None, "Most values are zero, so no log or root would even out the rest.")
    if not is_intermittent(series):
        scale = choose_scale(without(series, found.outliers), found.effects.patterns)
    if scale.power is not None:
        found = survey(series, scale.power, period, known=found)
    return _diagnosis(found, scale, series.period(period))


def _diagnosis(found: Survey, scale: Scale, given: int | None) -> Diagnosis:
    series = found.series
    treatment = treat(found, _asked(series, given))
    (d, seasonal_d), evidence = treatment.differences, _evidence(found, treatment, scale, given)
    has_noise = treatment.examination is not None and not evidence.noiseless
    may_cycle = has_noise and not (seasonal_d or found.echo_period or is_intermittent(series))
    cycle = find_cycle(Differencing(d, 0, 1).apply(found.effects.remainder)) if may_cycle else None
    # What a moving season leaves swings at its own period.
    if cycle and any(abs(cycle / season.period - 1) < BESIDE_A_SEASON for season in treatment.seasons):
        cycle = None
    return Diagnosis(
        seasons=tuple(treatment.seasons),
        cycles=(round(cycle, 2),) if cycle else (),
        outliers=labels_at(series, found.outliers),
        outlier_sizes=tuple(
            (np.nan_to_num(found.values[found.outliers]) * found.unit - found.expected).tolist()
        ),
        shifts=labels_at(series, found.shifts),
        shift_sizes=tuple((found.effects.shift_sizes * found.unit).tolist()),
        log=scale.power == 0,
        box_cox=scale.power or None,
        d=d,
        seasonal_d=seasonal_d,
        detrend=has_noise and found.slow.has_line and not d and not seasonal_d,
        period=evidence.period,
        long_memory=treatment.long_memory,
        intermittent=is_intermittent(series),
        stationarity=evidence,
        notes=series.notes + _notes(found),
        _series=series,
        _survey=found,
        _examination=treatment.examination,
    )


def _asked(series: Observations, given: int | None) -> int | None:
    """A period that the caller gave, and that is not just the calendar's."""
    return None if given == series.own_period else given


def _evidence(found: Survey, treatment: Treatment, scale: Scale, given: int | None) -> Stationarity:
    wanted = treatment.arima_period(given) or _asked(found.series, given)
    cycle, no_season = usable_period(found.series, wanted)
    period, reason = cycle if cycle > 1 else None, no_season.reason or "No season stands out."
    if subtracted := [season.words for season in treatment.seasons if season.remedy == SUBTRACT]:
        reason = f"The pattern of {listed(subtracted)} is subtracted, so no seasonal difference is needed."
    if (examined := treatment.examination) is None:
        return untested(found.series, scale, period, reason, is_exact=not found.varies)
    if not examined.seasonal.reason or (examined.is_exact and subtracted):
        examined = examined._replace(seasonal=examined.seasonal._replace(reason=reason))
    has_terms = bool(subtracted or found.outliers or found.shifts)
    return summarise(found.series, examined, scale, period, has_terms=has_terms)


def _notes(found: Survey) -> tuple[str, ...]:
    if not found.outliers or found.outliers[-1] < len(found.values) - 2:
        return ()
    return (
        f"The value at {time_words(found.series, found.outliers[-1])} is at the very end, where an outlier "
        "cannot be told from the start of a new level.",
    )
