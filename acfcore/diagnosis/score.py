"""The one score that accepts or rejects every event.

A series less its seasons is regressed on a line and its shifts, with ARMA errors and with its outliers and
spells as gaps. The score is −2 log likelihood of the innovations, plus a charge for each coefficient and each
event. The innovations may have heavy tails and a changing variance, so those compete with the events on equal
terms: a value is an outlier only if that explains it better than they do.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from acfcore.arima import ArmaOrder, Differencing, Likelihood
from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.correlation import fit_autoregression, partials_of
from acfcore.correlation.filters import bridged
from acfcore.diagnosis import thresholds

# A variance this small, in a series that lies within ±1, is rounding error.
ROUNDING = 1e-22
# The noise is taken as stationary, so a wandering level has this inverse root in place of 1.
LARGEST_ROOT = 0.998
# The least share of the noise's variance that its shocks may hold. Below it, the covariances lose their
# digits.
LEAST_FROM_SHOCKS = 1e-8
# The noise and the scale of the shocks are estimated from a sample of so many values.
MOST_ROWS = 4_000
# The noise has a seasonal term only up to this n × period², which is that of 2,500 hours.
MOST_SEASONAL_WORK = 1.5e6


class Block(NamedTuple):
    """A run of positions that is set aside. One value is an outlier, and more are a spell."""

    first: int
    last: int

    @property
    def span(self) -> slice:
        return slice(self.first, self.last + 1)

    @property
    def length(self) -> int:
        return self.last - self.first + 1

    def touches(self, other: "Block") -> bool:
        """Whether they overlap or adjoin. Two outliers may stand side by side, one up and one down."""
        slack = int(not self.length == other.length == 1)
        return self.first <= other.last + slack and other.first <= self.last + slack


@dataclass(frozen=True)
class Events:
    """Both are in time order. A shift is the position of the first value at the new level."""

    blocks: tuple[Block, ...] = ()
    shifts: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.blocks) + len(self.shifts)

    @property
    def are_outliers(self) -> bool:
        return not self.shifts and all(block.length == 1 for block in self.blocks)

    def set_aside(self, values: FloatArray) -> FloatArray:
        kept = values.copy()
        for block in self.blocks:
            kept[block.span] = np.nan
        return kept

    def with_blocks(self, blocks: Sequence[Block]) -> "Events":
        """A new block takes the place of the events that it touches."""
        others = [each for each in self.blocks if not any(map(each.touches, blocks))]
        # A shift lies between two values, so it is an empty block.
        shifts = [each for each in self.shifts if not any(map(Block(each, each - 1).touches, blocks))]
        return Events(tuple(sorted([*others, *blocks])), tuple(shifts))

    def joined(self, blocks: Sequence[Block], *, touching_only: bool = False) -> "Events":
        """With these blocks too, or only those that touch its own. Blocks that touch become one."""
        wanted = [each for each in blocks if not touching_only or any(map(each.touches, self.blocks))]
        merged: list[Block] = []
        for block in sorted([*self.blocks, *wanted]):
            if merged and block.touches(merged[-1]):
                merged[-1] = Block(merged[-1].first, max(block.last, merged[-1].last))
            else:
                merged.append(block)
        return Events(tuple(merged), self.shifts)

    def tidied(self, values: FloatArray) -> "Events":
        """Each shift moves on to the next value that is present. One that leaves a level no value goes."""
        present = np.flatnonzero(~np.isnan(self.set_aside(values)))
        places = np.unique(np.searchsorted(present, self.shifts))
        shifts = tuple(int(present[place]) for place in places if 0 < place < len(present))

        def starts_spell(shift: int, block: Block) -> bool:
            """A step just before a spell, and toward it, is the start of that spell."""
            if block.length == 1 or not 0 < block.first - shift < thresholds.SHORTEST_LEVEL:
                return False
            step = values[shift] - values[present[np.searchsorted(present, shift) - 1]]
            return bool(step * np.nansum(values[block.span] - values[shift]) >= 0)

        own = (each for each in shifts if not any(starts_spell(each, block) for block in self.blocks))
        return Events(tuple(sorted(self.blocks)), tuple(own))


class Noise(NamedTuple):
    """An ARMA model, and how many of its coefficients were free."""

    order: ArmaOrder
    coefficients: FloatArray
    parameters: int


class Shocks(NamedTuple):
    """Student's t with so many `degrees` of freedom, and with this `spread` at each time."""

    deviance: float
    degrees: float
    spread: FloatArray


class Scored(NamedTuple):
    """A model with these `events`, and its `score`. Lower is better.

    `remainder` is the values less the line and the shifts, with the blocks still in. `ar` and `ma` are the
    noise's polynomials. `innovations` are zero at gaps.
    """

    score: float
    events: Events
    remainder: FloatArray
    shift_sizes: FloatArray
    noise: Noise
    ar: FloatArray
    ma: FloatArray
    innovations: FloatArray
    shocks: Shocks


@dataclass(frozen=True, eq=False)
class Scorer:
    """`values` are a series less its seasons, within about ±1.

    `period` is the shortest season's, or 1, and `swing` is the standard deviation of the seasons. `grain` is
    the variance that coarse rounding hides: without it, a series that mostly stands still would seem to have
    no noise, and every move would be an event. `beat` is the height of any beats that the values hold.
    """

    values: FloatArray
    period: int = 1
    swing: float = 0.0
    grain: float = 0.0
    beat: float = 0.0

    @cached_property
    def n(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))

    def __call__(self, events: Events, noise: Noise | None = None) -> Scored:
        """The noise is fitted, unless it is given."""
        kept, time = events.set_aside(self.values), np.arange(len(self.values))
        columns = np.column_stack([time / len(time), time[:, np.newaxis] >= np.array(events.shifts)])
        likelihood = Likelihood(kept, Differencing(0, 0, self._seasonal_lag), True, columns)
        design, is_kept = likelihood.table[:, :-1], likelihood.gaps.informative
        if noise is None:
            sizes = np.linalg.solve(design[is_kept].T @ design[is_kept], design[is_kept].T @ kept[is_kept])
            noise = _fit_noise(kept - design @ sizes, self._seasonal_lag)
            if events.shifts:
                # In a wandering series least squares misjudges a shift, so both are estimated once more.
                sizes = likelihood.evaluate(noise.order, noise.coefficients).sizes
                noise = _fit_noise(kept - design @ sizes, self._seasonal_lag)
        at = likelihood.evaluate(noise.order, noise.coefficients)

        shocks = self._best_shocks(at.residuals, is_kept)
        weights = (shocks.spread.min() / shocks.spread) ** 2
        if weights.min() < 1:
            # A stormy stretch would pull the line off the calm values, and a false event could put it back.
            weighted = likelihood.evaluate(noise.order, noise.coefficients, weights)
            if (better := self._best_shocks(weighted.residuals, is_kept)).deviance < shocks.deviance:
                at, shocks = weighted, better
            else:
                weights = np.ones(len(weights))

        innovations = at.residuals * is_kept
        # The model should have a line only if that pays. Leaving it out would lose about its Wald statistic,
        # so the lesser of that and its price as a coefficient gives the better model's score without a refit.
        shock_variance = weights @ innovations**2 / likelihood.n + ROUNDING
        slope_variance = np.linalg.inv(at.precision)[0, 0] * shock_variance
        for_line = min(math.log(self.n), at.sizes[0] ** 2 / slope_variance)
        charges = noise.parameters * math.log(self.n) + for_line + self._charge(events)
        return Scored(
            shocks.deviance + at.log_determinant + charges,
            events,
            self.values - design @ at.sizes,
            at.sizes[1:-1],
            noise,
            *noise.order.polynomials(noise.coefficients, self._seasonal_lag),
            innovations,
            shocks,
        )

    def gain_on_means(self, events: Events, block: Block) -> float:
        """The fall in score from setting a long block aside, once means have made it a short one."""
        count = max(thresholds.MEANS_IN_A_SPELL, math.ceil(block.length * thresholds.FEWEST_MEANS / self.n))
        size = max(block.length / count, 2)
        # The means are laid out so that one of them starts with the block.
        cells = np.floor((np.arange(len(self.values)) - block.first + 0.5) / size).astype(np.int64)
        cells -= cells[0]
        means = pd.Series(events.set_aside(self.values)).groupby(cells).mean().to_numpy()
        spell = Block(int(cells[block.first]), int(cells[block.last]))
        if np.count_nonzero(~np.isnan(Events((spell,)).set_aside(means))) < thresholds.FEWEST_FOR_EVENTS:
            return 0.0
        coarse, without = Scorer(means), Events((), tuple(cells[list(events.shifts)].tolist())).tidied(means)
        with_it = coarse(without.with_blocks([spell]).tidied(means))
        # The noise is fitted only roughly, and a luckier fit is no reason for a spell.
        return min(coarse(without).score, coarse(without, with_it.noise).score) - with_it.score

    def least_visible(self, events: Events) -> float:
        """The least move that shows in a plot of the whole series. Its seasons span about three swings."""
        kept = events.set_aside(self.values)
        low, high = np.quantile(kept[~np.isnan(kept)][:: len(kept) // MOST_ROWS + 1], [0.01, 0.99])
        return max(float(thresholds.VISIBLE_IN_THE_WHOLE * (high - low + 3 * self.swing)), self.beat)

    def _charge(self, events: Events) -> float:
        count, outliers = len(events), sum(block.length == 1 for block in events.blocks)
        # There are about nᵏ / k! ways to place k events.
        log_ways = count * math.log(self.n) - math.lgamma(count + 1)
        aside = sum(int(np.count_nonzero(~np.isnan(self.values[block.span]))) for block in events.blocks)
        charge = thresholds.EVENT_PENALTY * log_ways + thresholds.SHAPE_PENALTY * (count - outliers)
        charge += thresholds.ASIDE_PENALTY * aside
        # In a short series heavy tails can pass for normal ones, so an outlier pays as in a longer one.
        shortfall = max(math.log(thresholds.LONG_ENOUGH_FOR_TAILS / self.n), 0)
        return charge + thresholds.EVENT_PENALTY * shortfall * outliers

    @cached_property
    def _seasonal_lag(self) -> int:
        is_affordable = len(self.values) * self.period**2 <= MOST_SEASONAL_WORK
        return self.period if is_affordable and self.n >= thresholds.CYCLES_FOR_AN_ECHO * self.period else 1

    def _best_shocks(self, innovations: FloatArray, is_kept: BoolArray) -> Shocks:
        """The best variance and the best tails. A value set aside costs what an average one would there."""
        squares = innovations[is_kept] ** 2 + max(self.grain, ROUNDING)
        # Every model is scored on the same n values, or setting more aside would always gain. So a value that
        # is set aside takes the variance of the next that is kept, and `uses` counts how often each one
        # serves.
        nearest = np.minimum(np.cumsum(is_kept) - is_kept, len(squares) - 1)
        uses = np.bincount(nearest[~np.isnan(self.values)], minlength=len(squares))
        options = []
        for variances, parameters in _variances(squares, np.flatnonzero(is_kept), self.period):
            relative = squares / variances
            for_variances = float(uses @ np.log(variances)) + parameters * math.log(self.n)
            for degrees in thresholds.TAIL_DEGREES:
                each, scale = _t_deviance(relative, degrees)
                for_tails = math.log(self.n) * (degrees < math.inf)
                options.append((self.n * each + for_variances + for_tails, degrees, scale, variances))
        deviance, degrees, scale, variances = min(options, key=lambda option: option[0])
        return Shocks(deviance, degrees, np.sqrt(scale * variances)[nearest])


def _fit_noise(errors: FloatArray, period: int) -> Noise:
    """A short autoregression, alone or on top of a wandering level, and a seasonal AR term if it helps.

    The level is an IMA(1, 1) with θ = −inertia, whose unit root is moved just inside the circle. Least
    squares is quick enough to be run for every proposal.
    """
    from scipy.signal import lfilter

    present = ~np.isnan(errors)
    n = int(np.count_nonzero(present))
    lags, penalty = range(1, min(thresholds.LONGEST_AR, n // 12 + 1) + 1), math.log(n)
    filled = bridged(errors)

    def about_level(inertia: float) -> FloatArray:
        """The errors less an exponentially weighted mean of their past."""
        start = filled[: round(1 / (1 - inertia))].mean()
        return np.where(present, lfilter([1, -LARGEST_ROOT], [1, -inertia], filled - start), np.nan)

    # The level that fits best alone may only be standing in for the autoregression, so the slowest is tried
    # too.
    nearest = min(thresholds.LEVEL_INERTIAS, key=lambda inertia: np.nansum(about_level(inertia) ** 2))
    options = []
    for inertia in dict.fromkeys([0.0, nearest, max(thresholds.LEVEL_INERTIAS)]):
        rest = about_level(inertia) if inertia else errors
        model = fit_autoregression(rest, lags, penalty=penalty, centred=not inertia, most_rows=MOST_ROWS)
        parameters = len(model.lags) + bool(inertia)
        options.append(
            (n * math.log(model.variance + ROUNDING) + parameters * penalty, parameters, inertia, rest, model)
        )
    _, parameters, inertia, rest, model = min(options, key=lambda option: option[0])

    level_ar, level_ma = ([1, -LARGEST_ROOT], [-inertia]) if inertia else ([1.0], [])
    ar = _stationary(-np.convolve(model.polynomial, level_ar)[1:])
    seasonal = np.zeros(0)
    if period > 1:
        seasonal = _stationary(
            fit_autoregression(model.residuals(rest), [period], penalty=penalty).coefficients
        )
    order = ArmaOrder(len(ar), len(level_ma), len(seasonal))
    return Noise(order, np.concatenate([ar, level_ma, seasonal]), parameters + len(seasonal))


def _stationary(ar: FloatArray) -> FloatArray:
    """Shrink the roots until the shocks hold enough of the variance for the likelihood to be computed."""
    shrinking = LARGEST_ROOT
    while (partials := partials_of(ar)) is None or np.prod(1 - partials**2) < LEAST_FROM_SHOCKS:
        ar, shrinking = ar * shrinking ** np.arange(1, len(ar) + 1), shrinking**2
    return ar


def _variances(squares: FloatArray, times: IntArray, period: int) -> Iterator[tuple[FloatArray, int]]:
    """Each way in which the variance may move, up to a factor, with its number of parameters."""
    from scipy.signal import lfilter

    shapes = [(np.ones(len(squares)), 0)]
    if period > 1 and len(squares) >= thresholds.CYCLES_FOR_AN_ECHO * period:
        places = times % period
        sizes = np.bincount(places, np.sqrt(squares))[places] / np.bincount(places)[places]
        shapes.append((sizes**2, period - 1))
    for shape, parameters in shapes:
        yield shape, parameters
        # The sizes, and not the squares, are averaged, so that one huge value is soon forgotten.
        sizes, memory = np.sqrt(squares / shape), thresholds.VARIANCE_MEMORY
        first = sizes[: round(1 / (1 - memory))].mean()
        recent = lfilter([0, 1 - memory], [1, -memory], sizes - first) + first
        floor = thresholds.STEADY_PART * np.median(sizes[:: len(sizes) // MOST_ROWS + 1])
        yield shape * (recent + floor) ** 2, parameters + 1


def _t_deviance(squares: FloatArray, degrees: float) -> tuple[float, float]:
    """−2 log density of an average value under Student's t, and the best squared scale."""
    scale = float(squares.mean())
    if degrees == math.inf:
        return 1 + math.log(2 * math.pi * scale), scale
    # A few steps of Kent, Tyler and Vardi's iteration (1994). They start from the geometric mean, which huge
    # values hardly move. That of normal squares is about a third of their mean.
    some = squares[:: len(squares) // MOST_ROWS + 1]
    scale = min(scale, 3 * math.exp(np.log(some).mean()))
    for _ in range(3):
        weights = 1 / (degrees * scale + some)
        scale = float(weights @ some / weights.sum())
    kernel = (degrees + 1) * float(np.log1p(squares / (degrees * scale)).mean())
    return kernel + math.log(degrees * scale) + 2 * float(special.betaln(0.5, degrees / 2)), scale
