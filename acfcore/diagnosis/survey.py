"""Find the seasons, outliers and shifts of a series on one scale, each with the others allowed for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import autocorrelations, bridged, ratio
from acfcore.diagnosis.jumps import find_jumps
from acfcore.diagnosis.levels import SHORTEST_LEVEL, Slow, find_shifts, measure_slow
from acfcore.diagnosis.periods import Periods, find_periods
from acfcore.series import (
    Effects,
    Observations,
    estimate_effects,
    less_line,
    rescale,
    staircase,
    unscale,
    without,
)

MOST_ROUNDS = 8
MOST_EVENTS, MOST_EVENT_SHARE = 50, 0.05
LONGEST_SEASONAL_LAG, LARGEST_ECHO = 400, 0.6
LEAST_ZEROS, LONG_SPELLS = 0.5, 0.7


@dataclass(frozen=True, eq=False)
class Survey:
    """`values` are on the Box-Cox scale of `power`, in multiples of `unit`.

    Outliers and shifts are positions, and `effects` are estimated with the outliers as gaps. `ignored` are
    periods that were found although seasons were ruled out.
    """

    series: Observations
    power: float | None
    values: FloatArray
    unit: float
    effects: Effects
    echo_period: int | None
    outliers: list[int]
    shifts: list[int]
    ignored: list[float]

    @cached_property
    def slow(self) -> Slow:
        return measure_slow(self.effects.remainder)

    @cached_property
    def slope(self) -> float:
        """Of a straight line through the remainder: its rise on this scale in each step."""
        rest = self.effects.remainder
        line, (first, last) = rest - less_line(rest), np.flatnonzero(~np.isnan(rest))[[0, -1]]
        return float((line[last] - line[first]) / (last - first) * self.unit)

    @cached_property
    def varies(self) -> bool:
        """Whether anything is left beside the effects."""
        return bool(np.nanmax(self.effects.remainder) > np.nanmin(self.effects.remainder))

    @cached_property
    def steps(self) -> FloatArray:
        return staircase(len(self.values), self.shifts, self.effects.shift_sizes)

    @cached_property
    def shares(self) -> dict[str, float]:
        """Of the variance on this scale: those of the "seasons", the "shifts" and the slow "level"."""
        rest = float(np.nanvar(self.effects.remainder))
        seasons, shifts = sum(each.values.var() for each in self.effects.patterns), self.steps.var()
        variances = {"seasons": seasons, "shifts": shifts, "level": self.slow.share * rest}
        return {name: ratio(variance, seasons + shifts + rest) for name, variance in variances.items()}

    @cached_property
    def expected(self) -> FloatArray:
        """On this scale, what the neighbours and the seasons give in the place of each outlier."""
        if not self.outliers:
            return np.empty(0)
        fitted = (
            bridged(self.effects.remainder) + self.steps + sum(each.values for each in self.effects.patterns)
        )
        return np.asarray(fitted[self.outliers] * self.unit)

    def expected_value(self, outlier: int) -> float:
        """The same in the series' own units."""
        return float(unscale(self.expected, self.power)[self.outliers.index(outlier)])

    def share_of_outliers(self, outliers: list[int], d: int) -> float:
        """Of the variance of the series as given, or of its changes if `d`."""
        values = self.series.values / self.series.scale
        sizes = (
            values[outliers] - np.array([self.expected_value(each) for each in outliers]) / self.series.scale
        )
        changes = np.diff(values[~np.isnan(values)])
        return ratio(sizes @ sizes, (changes.var() / 2 if d else np.nanvar(values)) * self.series.n_observed)

    def levels_about(self, shift: int) -> FloatArray:
        """The level just before a shift and just after it, in the series' own units."""
        level = self.effects.remainder[:shift]
        before = level[~np.isnan(level)][-20:].mean() + self.steps[shift - 1 : shift + 1]
        return unscale(before * self.unit, self.power)


def is_intermittent(series: Observations) -> bool:
    """Demand that is zero most of the time, but not in long spells, as sunshine is at night."""
    if series.lowest != 0 or np.count_nonzero(zeros := series.values == 0) <= LEAST_ZEROS * series.n_observed:
        return False
    return bool(autocorrelations(zeros - zeros.mean(), 1)[1] < LONG_SPELLS)


def survey(
    series: Observations, power: float | None, period: int | None, known: Survey | None = None
) -> Survey:
    """`period` is as the caller gave it. The outliers of `known` that this scale cannot take are kept."""
    outliers = [place for place in known.outliers if series.values[place] <= 0] if known else []
    scaled = rescale(without(series, outliers).values, power)
    unit = float(np.nanmax(np.abs(scaled)))
    values, shifts, given = scaled / unit, list[int](), series.period(period)
    is_seasonless = given is None and (period is not None or series.is_uneven)
    is_sparse = is_intermittent(series)

    def seasons(*, are_ruled_out: bool) -> Periods:
        kept = _with_gaps(values, outliers)
        if are_ruled_out:
            return Periods(estimate_effects(series, kept, [], shifts), None)
        return find_periods(series, kept, given, shifts, may_search=not is_sparse)

    found = seasons(are_ruled_out=is_seasonless)
    most = min(MOST_EVENTS, max(3, MOST_EVENT_SHARE * series.n_observed))
    for _ in range(0 if is_sparse else MOST_ROUNDS):
        lags = [
            round(each)
            for each in [*found.periods, found.echo_period]
            if each and each < LONGEST_SEASONAL_LAG
        ]
        jumps = find_jumps(found.effects.remainder, lags)
        # What is left right beside an event is the rest of it.
        pulses, steps = _apart(jumps.pulses, shifts), _apart(jumps.steps, shifts + outliers, 2)
        if (pulses or steps) and len(outliers + shifts + pulses + steps) <= most:
            outliers = sorted(outliers + pulses)
        elif not (steps := _level_shifts(series, jumps.tamed, found, shifts)):
            break
        shifts = _with_values(_with_gaps(values, outliers), shifts + steps)
        found = seasons(are_ruled_out=is_seasonless)
    ignored = seasons(are_ruled_out=False).periods if is_seasonless else []
    return Survey(series, power, values, unit, found.effects, found.echo_period, outliers, shifts, ignored)


def _apart(places: list[int], others: list[int], reach: int = 1) -> list[int]:
    return [place for place in places if all(abs(place - other) > reach for other in others)]


def _level_shifts(series: Observations, rest: FloatArray, seasons: Periods, known: list[int]) -> list[int]:
    """The known ones are put back for the search, since unseen ones have spoilt their sizes."""
    values = rest + staircase(len(rest), known, seasons.effects.shift_sizes)
    had_seasons = bool(seasons.periods or seasons.echo_period)
    heights = find_shifts(values, had_seasons=had_seasons)
    new = _apart(_abrupt(series, values, list(heights)), known, SHORTEST_LEVEL)
    # A pattern that was fitted across a step repeats part of it in every cycle, so smaller ones must wait.
    least = LARGEST_ECHO * had_seasons * max((abs(heights[step]) for step in new), default=0)
    return [step for step in new if abs(heights[step]) > least]


def _abrupt(series: Observations, values: FloatArray, steps: list[int]) -> list[int]:
    """Those that the remedy would take out. A smooth swell, such as a heat wave, has no step to subtract."""
    effects, edges = estimate_effects(series, values, [], steps), [0, *steps, len(values)]
    rest, kept = bridged(effects.remainder) if steps else values, []
    for before, step, after, size in zip(edges, steps, edges[2:], effects.shift_sizes, strict=False):
        width = min(step - before, after - step, max(10, len(values) // 100))
        if abs(rest[step : step + width].mean() - rest[step - width : step].mean()) < abs(size):
            kept.append(step)
    return kept if kept == steps else _abrupt(series, values, kept)


def _with_gaps(values: FloatArray, positions: list[int]) -> FloatArray:
    kept = values.copy()
    kept[positions] = np.nan
    return kept


def _with_values(values: FloatArray, shifts: list[int]) -> list[int]:
    """Each shift at the first value from there on, so that every level has one."""
    present = np.flatnonzero(~np.isnan(values))
    places = np.unique(np.searchsorted(present, shifts))
    return [int(present[place]) for place in places if 0 < place < len(present)]
