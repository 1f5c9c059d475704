"""One diagnosis of a series, from which the reading, the models and every page take theirs."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from acfcore.arima import ArmaOrder, Differencing, OrderSearch
from acfcore.arrays import SeriesLike
from acfcore.correlation.filters import bridged
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.cycles import find_cycle
from acfcore.diagnosis.scale import Scale, choose_scale
from acfcore.diagnosis.seasons import moving_mean
from acfcore.diagnosis.selection import first_look, select
from acfcore.diagnosis.stationarity import (
    Examination,
    Stationarity,
    stretch_for,
    summarise,
    untested,
    usable_period,
)
from acfcore.diagnosis.structure import Structure, is_intermittent
from acfcore.diagnosis.surprises import Surprise, largest_surprises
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
    span_of_times,
    span_words,
    time_words,
    with_values,
    without_spans,
)

if TYPE_CHECKING:
    from plotly.graph_objects import Figure
CUT_SHORT = "To bound the work, the search for events was cut short, so smaller ones may be missing."


@dataclass(frozen=True, eq=False, repr=False)
class Diagnosis(Displayed):
    """What a series holds, and the steps after which its correlogram can be read.

    `seasons` come shortest first, and `cycles` are the lengths of waves that keep to no fixed lag. `outliers`
    and `shifts` are index labels, or positions from 0 for an array; a shift is its first value at the new
    level. Their sizes are on the scale that `log` or `box_cox` names. `spells` are the first and the last
    label of each stretch that leaves the path and comes back, or has not yet. `calendar` names the calendar's
    effects as `transform` takes them; one that hardly changes the correlogram is not among the `keywords`.
    `d`, `seasonal_d` and `detrend` are for what is left, and `period` is that of any seasonal ARIMA terms.
    `long_memory` is a fractional d, or None. `stationarity` holds the reasons and the unit-root tests.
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
    spells: tuple[tuple[Hashable, Hashable], ...]
    calendar: tuple[str, ...]
    _series: Observations = field(repr=False)
    _structure: Structure = field(repr=False)
    _examination: Examination | None = field(repr=False)

    @property
    def keywords(self) -> dict[str, Any]:
        """`transform(x, **keywords)` takes every step. Those that are not needed are left out."""
        is_own_period = self.period == self._series.own_period
        every = {
            "outliers": label_texts(self._series, self._structure.outliers),
            "spells": tuple(label_texts(self._series, spell) for spell in self._structure.spells),
            "log": self.log,
            "box_cox": self.box_cox,
            "remove_seasons": tuple(season.period for season in self.seasons if season.remedy == SUBTRACT),
            "shifts": label_texts(self._series, self._structure.shifts),
            "calendar": tuple(each.name for each in self._structure.effects.calendar),
            "detrend": self.detrend,
            "seasonal_d": self.seasonal_d,
            "period": None if is_own_period or not self.seasonal_d else self.period,
            "d": self.d,
        }
        return {name: value for name, value in every.items() if value}

    @cached_property
    def unusual(self) -> pd.DataFrame:
        """Up to five of the largest surprises, largest first, whether or not they are set aside.

        `start` and `end` are labels, and `size` is in the series' own units. It is empty if none is large.
        """
        rows = [(*labels_at(self._series, each.block), each.size) for each in self._surprises]
        return pd.DataFrame(rows, columns=["start", "end", "size"])

    @cached_property
    def _surprises(self) -> list[Surprise]:
        return largest_surprises(self._structure)

    @cached_property
    def _best_order(self) -> ArmaOrder | None:
        if self._examination is None or self.stationarity.noiseless:
            return None
        found = self._structure
        subtracted = self.keywords.get("remove_seasons", ())
        rest = found.effects.remainder + sum(
            each.values for each in found.effects.patterns if each.period not in subtracted
        )
        errors = with_values(found.series, less_line(rest) if self.detrend else rest)
        differencing = Differencing(self.d, self.seasonal_d, self.period or 1)
        return order_search(self, errors, differencing, subtracted).ranked()[0].order

    @cached_property
    def parts(self) -> pd.DataFrame:
        """The series on its scale, as a trend with any shifts, each fixed pattern, and a remainder.

        Calendar effects that are taken out have a column too.
        """
        found = self._structure
        rest, n = found.effects.remainder, len(found.values)
        trend = np.full(n, np.nanmean(rest))
        if self.d or self.seasonal_d or self.detrend:
            trend = bridged(rest) - less_line(bridged(rest))
        if self.d or self.seasonal_d:
            width = max(5, n // 25, *(round(season.period) for season in self.seasons))
            trend += bridged(moving_mean(moving_mean(rest - trend, width), width // 2 + 1))
        trend += found.steps
        patterns = {season_words(self._series, each.period): each.values for each in found.effects.patterns}
        patterns |= {"calendar": found.effects.dated} if found.effects.calendar else {}
        columns = {"series": found.values, "trend": trend, **patterns}
        columns["remainder"] = found.values - trend - sum(patterns.values())
        return pd.DataFrame(columns, self._series.index) * found.unit

    def plot(self) -> "Figure":
        """Draw the series with its outliers, spells, shifts, trend and seasons marked, and its parts."""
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
        series, found = self._series, self._structure
        seasons = [
            f"{each.words} ({'fixed' if each.is_fixed else 'moving'}, strength {each.strength:.2f})"
            for each in self.seasons
        ]
        bend = found.bend(None) if self.d and not found.shifts else None
        lists = {
            "Seasons": seasons,
            "Cycle": [f"about {span_words(series.step, length)}" for length in self.cycles],
            "Calendar": [each.words for each in found.calendar],
            "Outliers": _events(series, found.outliers, self.outlier_sizes),
            "Spells": [span_of_times(series, *spell) for spell in found.spells],
            "Shifts": _events(series, found.shifts, self.shift_sizes),
            "Large, but not set aside": [
                f"{span_of_times(series, *each.block)} ({each.size:+.3g})"
                for each in self._surprises
                if not each.is_event
            ],
            "Change of slope": [f"near {time_words(series, bend.place)}"] if bend else [],
            "Long memory": [f"d is about {self.long_memory}"] * bool(self.long_memory),
            "Intermittent": ["most values are zero"] * self.intermittent,
        }
        return [f"{title}: {listed(items, 10)}." for title, items in lists.items() if items]


class Workings(NamedTuple):
    """What lies behind a diagnosis, for the packages that word it, draw it and model from it.

    `d_is_split` if a difference was nearly taken.
    """

    structure: Structure
    is_exact: bool
    d_is_split: bool


def workings_of(diagnosis: Diagnosis) -> Workings:
    found, examined = diagnosis._structure, diagnosis._examination
    is_close = not diagnosis.d and examined is not None and examined.ordinary.borderline
    return Workings(
        found,
        is_exact=diagnosis.stationarity.exact or bool(examined and examined.is_exact),
        d_is_split=is_close
        and (bool(diagnosis.seasonal_d) or found.slow.share > thresholds.VISIBLE_WANDERING),
    )


def order_search(
    diagnosis: Diagnosis,
    errors: Observations,
    differencing: Differencing,
    subtracted: Iterable[float],
    spent: int = 0,
) -> OrderSearch:
    """Of the `errors` that are left when the `subtracted` seasons and `spent` coefficients are taken out."""
    d, seasonal_d, period = differencing
    moves = any(round(season.period) == period and not season.is_fixed for season in diagnosis.seasons)
    is_gone = period in map(round, subtracted) and not (seasonal_d or moves)
    if is_gone and len(errors.values) < thresholds.CYCLES_FOR_BOTH * period:
        period = 1
    return OrderSearch(stretch_for(errors, period).values, Differencing(d, seasonal_d, period), spent)


def best_order(diagnosis: Diagnosis) -> ArmaOrder | None:
    """What the search of `identify` puts first after every step, or None if there is nothing to model."""
    return diagnosis._best_order


def surprises_of(diagnosis: Diagnosis) -> list[Surprise]:
    """The rows of `unusual`, with what is needed to word them."""
    return diagnosis._surprises


def remarks_on(diagnosis: Diagnosis) -> tuple[str, ...]:
    """What a page adds to the findings: the large surprises that are left in, and any bound on the work."""
    series = diagnosis._series
    left_in = [span_of_times(series, *each.block) for each in diagnosis._surprises if not each.is_event]
    said = f"The largest surprises that are not set aside: {listed(left_in)}."
    return (said,) * bool(left_in) + (CUT_SHORT,) * (not diagnosis._structure.is_finished)


def scale_steps(diagnosis: Diagnosis) -> dict[str, Any]:
    """The keywords for its scale. If that cannot take some value, the outliers and spells have to go too."""
    lowest, steps = diagnosis._series.lowest, diagnosis.keywords
    is_barred = lowest <= 0 if diagnosis.log else bool(diagnosis.box_cox) and lowest < 0
    names = ("log", "box_cox", *("outliers", "spells") * is_barred)
    return {name: steps[name] for name in names if name in steps}


def _events(series: Observations, positions: list[int], sizes: tuple[float, ...]) -> list[str]:
    return [
        f"{time_words(series, place)} ({size:+.3g})" for place, size in zip(positions, sizes, strict=True)
    ]


def diagnose(x: SeriesLike, *, period: int | None = None) -> Diagnosis:
    """Find the scale, seasons, calendar effects, outliers, spells, level shifts and differences of a series.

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
    seen = first_look(series, period)
    scale = Scale(None, "Most values are zero, so no log or root would even out the rest.")
    if not is_intermittent(series):
        scale = choose_scale(without_spans(series, seen.events.blocks), seen.effects.patterns)
    return _diagnosis(select(seen, scale.power, period), scale, series.period(period))


def _diagnosis(found: Structure, scale: Scale, given: int | None) -> Diagnosis:
    series = found.series
    treatment = treat(found, _asked(series, given))
    (d, seasonal_d), evidence = treatment.differences, _evidence(found, treatment, scale, given)
    has_noise = treatment.examination is not None and not evidence.noiseless
    may_cycle = has_noise and not (seasonal_d or found.echo_period or is_intermittent(series))
    cycle = _cycle(found, treatment) if may_cycle else None
    return Diagnosis(
        seasons=tuple(treatment.seasons),
        cycles=(round(cycle, 2),) if cycle else (),
        outliers=labels_at(series, found.outliers),
        outlier_sizes=tuple(
            (np.nan_to_num(found.values[found.outliers]) * found.unit - found.path[found.outliers]).tolist()
        ),
        shifts=labels_at(series, found.shifts),
        shift_sizes=tuple((found.effects.shift_sizes * found.unit).tolist()),
        log=scale.power == 0,
        box_cox=scale.power or None,
        d=d,
        seasonal_d=seasonal_d,
        detrend=has_noise and treatment.examination is not None and treatment.examination.ordinary.is_line,
        period=evidence.period,
        long_memory=treatment.long_memory,
        intermittent=is_intermittent(series),
        stationarity=evidence,
        notes=series.notes + _notes(found),
        spells=tuple(
            (labels[0], labels[1]) for labels in (labels_at(series, spell) for spell in found.spells)
        ),
        calendar=tuple(each.name for each in found.calendar),
        _series=series,
        _structure=found,
        _examination=treatment.examination,
    )


def _cycle(found: Structure, treatment: Treatment) -> float | None:
    rest, d = found.effects.remainder, treatment.differences[0]
    cycle = found.beat or find_cycle(rest)
    # A wandering level makes a few slow waves by chance. So unless they are many, they must be in its
    # changes.
    if d and not (cycle and len(rest) >= thresholds.FEWEST_BEATS * cycle):
        cycle = find_cycle(Differencing(d, 0, 1).apply(rest))
    # What a moving season leaves swings at its own period.
    if cycle and any(abs(cycle / season.period - 1) < thresholds.SAME_LENGTH for season in treatment.seasons):
        return None
    return cycle


def _asked(series: Observations, given: int | None) -> int | None:
    """A period that the caller gave, and that is not just the calendar's."""
    return None if given == series.own_period else given


def _evidence(found: Structure, treatment: Treatment, scale: Scale, given: int | None) -> Stationarity:
    wanted = treatment.arima_period(given) or _asked(found.series, given)
    cycle, no_season = usable_period(found.series, wanted)
    period, reason = cycle if cycle > 1 else None, no_season.reason or "No season stands out."
    if subtracted := [season.words for season in treatment.seasons if season.remedy == SUBTRACT]:
        reason = f"The pattern of {listed(subtracted)} is subtracted, so no seasonal difference is needed."
    if (examined := treatment.examination) is None:
        return untested(found.series, scale, period, reason, is_exact=not found.varies)
    if not examined.seasonal.reason or (examined.is_exact and subtracted):
        examined = examined._replace(seasonal=examined.seasonal._replace(reason=reason))
    has_terms = bool(subtracted or found.events or found.effects.calendar)
    strength = next((each.strength for each in treatment.seasons if round(each.period) == period), None)
    return summarise(found.series, examined, scale, period, strength, has_terms=has_terms)


def _notes(found: Structure) -> tuple[str, ...]:
    series, last, notes = found.series, len(found.values) - 1, []
    if not found.is_finished:
        notes.append(CUT_SHORT)
    if found.outliers and found.outliers[-1] >= last - 1:
        notes.append(
            f"The value at {time_words(series, found.outliers[-1])} is at the very end, where an outlier "
            "cannot be told from the start of a new level."
        )
    if found.spells and found.spells[-1].last == last:
        notes.append(
            f"The spell that began at {time_words(series, found.spells[-1].first)} has not ended, so it "
            "cannot "
            "be told from a new level."
        )
    return tuple(notes)
