"""The slow movements of a series: level shifts, a line, long memory, and their share of the variance.

The cosine transform makes the values of an AR(1), a random walk or a noisy level all but independent, each
with the variance of its frequency (Müller and Watson 2008, Econometrica 76). So dozens of noise models can be
tried at once, and a regression under any of them is weighted least squares.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import fft

from acfcore.arrays import BoolArray, FloatArray
from acfcore.correlation.filters import (
    autocorrelations,
    block_means,
    bridged,
    normalised,
    ratio,
    recent_values,
)
from acfcore.series import less_line, staircase

MOST_BLOCKS = 1024
FEWEST_FOR_SHIFTS, SHORTEST_LEVEL, MOST_SHIFTS = 24, 4, 60
# In deviance, beside the log of the length. A step may lie anywhere, so it must gain far more than a term.
SHIFT_COST, TERM_COST = 10.0, 2.0
# In standard deviations. A wandering level often makes a step below the second, so that needs a larger gain.
LEAST_SHIFT, PLAIN_SHIFT, LOW_SHIFT_COST = 0.9, 2.2, 5.0
WINDOWS, ABOVE_LARGEST, ABOVE_TYPICAL = (1, 2, 4, 8, 14, 24, 40, 70), 1.25, 3.2
# Several steps can follow any wandering level, and a season that moves leaves steps of its own.
IN_COMPANY, BESIDE_WANDERING = 1.6, 1.7
HOPELESS, WANDERING_LEAD = 50.0, 2.0
CLEAR_SLOPE, LEAST_LINE_SHARE, STEADY_SHARE = 4.5, 0.05, 0.2
FEWEST_FOR_MEMORY, MOST_COSINES, MEMORY_LEAD = 300, 4096, 4.0
MEMORIES, BEND = (0.2, 0.52), 6.0


class Slow(NamedTuple):
    """Shares of the variance: of a line, and of the slowest waves beyond noise, with the line and without."""

    line_share: float = 0.0
    share: float = 0.0
    share_about_line: float = 0.0
    has_line: bool = False
    rises: bool = False
    lag_one: float = 0.0

    @property
    def is_line(self) -> bool:
        """Whether a straight line is all the slow movement that there is."""
        return self.has_line and self.share_about_line < STEADY_SHARE


def measure_slow(values: FloatArray) -> Slow:
    path, size = _path(values)
    if len(path) < 8 or not path.any():
        return Slow()
    rest, count = less_line(path), max(1, min(8, len(path) // 6))
    within = max(0.0, float(np.nanvar(normalised(values))) * len(path) - path @ path) if size > 1 else 0.0
    waves, waves_of_rest = _cosines(path) ** 2, _cosines(rest) ** 2
    line_share = ratio(max(0.0, waves.sum() - waves_of_rest.sum()), waves.sum() + within)
    share, about_line = (
        max(0.0, ratio(each[:count].sum(), each.sum() + within) - count / len(values))
        for each in (waves, waves_of_rest)
    )
    # Removing a line empties the first cosine.
    is_clear = waves.sum() - waves_of_rest.sum() > CLEAR_SLOPE**2 * waves_of_rest[1:13].mean()
    has_line = bool(is_clear and line_share > LEAST_LINE_SHARE)
    lag_one = float(autocorrelations(bridged(recent_values(values, MOST_COSINES)), 1)[1])
    return Slow(line_share, share, about_line, has_line, bool((path - rest)[-1] > 0), lag_one)


def _path(values: FloatArray) -> tuple[FloatArray, int]:
    """The centred means of blocks, and the number of values in each."""
    size = -(-len(values) // MOST_BLOCKS)
    path = bridged(block_means(normalised(values), size))
    return path - path.mean(), size


def _cosines(values: FloatArray) -> FloatArray:
    """Without the first coefficient, which is the mean."""
    return np.asarray(fft.dct(values, norm="ortho")[..., 1:])


class _Noises(NamedTuple):
    """A row of weights for each model. `are_steady` marks those that soon come back to their level."""

    weights: FloatArray
    costs: FloatArray
    are_steady: BoolArray


@lru_cache(maxsize=8)
def _noises(n: int) -> _Noises:
    """ARMA(1,1) up to a unit root, and long memory. The first is white noise."""
    cosine = np.cos(np.pi * np.arange(1, n) / n)
    arma = product(
        (0, -0.5, 0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1), (0, -0.5, 0.3, 0.55, 0.7, 0.8, 0.9)
    )
    models = [(phi, theta, 0.0) for phi, theta in arma if theta < phi or not theta]
    models += [(phi, 0, d) for phi in (0, -0.3, 0.3, 0.6) for d in (0.25, 0.45, 1)]
    phi, theta, d = np.array(models).T[:, :, np.newaxis]
    weights = (1 + phi**2 - 2 * phi * cosine) / (1 + theta**2 - 2 * theta * cosine) * (2 - 2 * cosine) ** d
    terms = (phi % 1 != 0) * 1 + (theta != 0) + (d % 1 != 0)
    are_steady = ((d == 0) & (phi <= 0.9) & (theta <= 0.5))[:, 0]
    costs = TERM_COST * terms[:, 0] - np.log(weights).sum(axis=1)
    return _Noises(weights, costs, are_steady)


def find_shifts(values: FloatArray, *, had_seasons: bool) -> dict[int, float]:
    """The place and height of each step in the level, if steps beat every model of a wandering level."""
    path, size = _path(values)
    if len(path) < FEWEST_FOR_SHIFTS or np.abs(less_line(path)).max() < 1e-9:
        return {}
    fits = [_Steps(path, has_line) for has_line in (False, True)]
    plain = min(fit.cost([])[0] for fit in fits)
    cost, steps, fit = min(((*fit.search(), fit) for fit in fits), key=lambda found: found[0])
    if cost >= plain:
        return {}
    scaled = normalised(values)
    # Of so many values, even a trifling step is significant.
    least = LEAST_SHIFT * np.nanstd(np.diff(scaled[~np.isnan(scaled)][::size])) / math.sqrt(2)
    while steps:
        heights, (cost, _) = fit.heights(steps), fit.cost(steps)
        wanders = fit.cost(steps, is_steady=True)[0] > cost + WANDERING_LEAD
        needed = BESIDE_WANDERING if wanders else IN_COMPANY if had_seasons or len(steps) > 1 else 1
        merits = np.minimum(np.abs(heights) / (least + 1e-12), _prominence(path, steps, heights) / needed)
        is_low = np.abs(heights).min() < PLAIN_SHIFT * (path - staircase(len(path), steps, heights)).std()
        if merits.min() > 1 and cost + LOW_SHIFT_COST * (is_low or wanders) < plain:
            places = (_first_at_new_level(scaled, step, size) for step in steps)
            return dict(sorted(zip(places, heights.tolist(), strict=True)))
        del steps[int(merits.argmin())]
    return {}


def _prominence(path: FloatArray, steps: list[int], heights: FloatArray) -> FloatArray:
    """How far each step stands out from every other rise and fall of the level; above 1 is enough.

    Real noise has heavier tails and a longer memory than the models, and steps would chase both.
    """
    best = np.zeros(len(steps))
    room = np.array(
        [min(abs(step - other) for other in [0, *steps, len(path)] if other != step) for step in steps]
    )
    for width, moves in _moves(path - staircase(len(path), steps, heights)):
        usual = max(ABOVE_LARGEST * moves.max(), ABOVE_TYPICAL * math.sqrt(np.mean(moves**2)), 1e-12)
        best = np.maximum(best, np.abs(heights) / usual * (room >= width))
    return best


def _moves(path: FloatArray) -> Iterator[tuple[int, FloatArray]]:
    """For several widths, the size of the change from the mean of one window to that of the next."""
    totals = np.append(0, np.cumsum(path))
    for width in (width for width in WINDOWS if 3.5 * width <= len(path)):
        moves = (totals[2 * width :] - 2 * totals[width:-width] + totals[: -2 * width]) / width
        yield width, np.abs(moves - np.median(moves))


class _Steps:
    """Regressions of one path on steps, and perhaps on a line."""

    def __init__(self, path: FloatArray, has_line: bool):
        self.n, self.y, self.noises = len(path), _cosines(path), _noises(len(path))
        self.line = _cosines(np.linspace(0, 1, self.n))[np.newaxis][: int(has_line)]
        self.floor = 1e-14 * (self.y @ self.y)

    def search(self) -> tuple[float, list[int]]:
        """Add steps as if the noise were white, since unseen shifts make any fitted noise look persistent."""
        found = [(math.inf, list[int]())]
        plain, fitted = self.cost([])
        for noise in {0, fitted}:
            steps, weights, stale = list[int](), self.noises.weights[noise], 0
            while len(steps) < min(MOST_SHIFTS, self.n // 12) and stale < 2:
                gain, place = self._best_place(steps, weights)
                stale = 0 if gain > SHIFT_COST else stale + 1
                if gain <= 0:
                    break
                steps = [*steps, place]
                found.append((self.cost(steps)[0], steps))
                if len(steps) > 2 and found[-1][0] > plain + HOPELESS:
                    break
        cost, steps = min(found)
        # A step that was placed early may be off, or needless now.
        if cost < plain + 2 * SHIFT_COST:
            for step in list(steps):
                others = [other for other in steps if other != step]
                moved = [*others, self._best_place(others, self.noises.weights[self.cost(steps)[1]])[1]]
                cost, steps = min((cost, steps), *((self.cost(each)[0], each) for each in (moved, others)))
        return cost, steps

    def cost(self, steps: list[int], *, is_steady: bool = False) -> tuple[float, int]:
        """The penalised deviance under the best noise model, and which that is."""
        columns, noise = self._columns(steps), 0
        for _ in range(2):
            rest = self._rest(columns, self.noises.weights[noise])
            deviances = len(rest) * np.log(self.noises.weights @ rest**2 + self.floor) + self.noises.costs
            deviances[~self.noises.are_steady] += math.inf if is_steady else 0
            noise = int(deviances.argmin())
        return float(deviances[noise]) + len(columns) * math.log(self.n) + SHIFT_COST * len(steps), noise

    def heights(self, steps: list[int]) -> FloatArray:
        return self._solve(self._columns(steps), self.noises.weights[self.cost(steps)[1]], self.y)[
            : len(steps)
        ]

    def _columns(self, steps: list[int]) -> FloatArray:
        return np.vstack(
            [_cosines((np.arange(self.n) >= np.array(steps)[:, np.newaxis]).astype(float)), self.line]
        )

    def _solve(self, columns: FloatArray, weights: FloatArray, y: FloatArray) -> FloatArray:
        weighted = columns * weights
        return np.asarray(np.linalg.solve(weighted @ columns.T, weighted @ y))

    def _rest(self, columns: FloatArray, weights: FloatArray) -> FloatArray:
        return self.y - self._solve(columns, weights, self.y) @ columns if len(columns) else self.y

    def _best_place(self, steps: list[int], weights: FloatArray) -> tuple[float, int]:
        """The gain in deviance of one more step, and its place, from all places at once."""
        columns = self._columns(steps)
        rest = self._rest(columns, weights)
        # The product of a vector with every step is the running sum of its inverse transform.
        spread_out = fft.idct(np.pad(np.vstack([rest, columns]) * weights, ((0, 0), (1, 0))), norm="ortho")
        products = np.cumsum(spread_out, axis=1) - spread_out
        terms = np.append(0, weights / np.sin(np.pi * np.arange(1, self.n) / (2 * self.n)) ** 2) / (
            4 * self.n
        )
        norms = terms.sum() - fft.fft(terms).real
        if len(columns):
            norms -= np.sum(
                products[1:] * np.linalg.solve(columns * weights @ columns.T, products[1:]), axis=0
            )
        gains = products[0] ** 2 / np.maximum(norms, 1e-9)
        for taken in [0, *steps, self.n]:
            gains[max(taken - SHORTEST_LEVEL + 1, 0) : taken + SHORTEST_LEVEL] = 0
        left, place = weights @ rest**2, int(gains.argmax())
        if left < self.floor:
            return 0.0, place
        return self.n * math.log(left / max(left - gains[place], self.floor)), place


def _first_at_new_level(values: FloatArray, block: int, size: int) -> int:
    """The exact position of a step that was found between two blocks."""
    start = max(block - SHORTEST_LEVEL, 0) * size
    rows = np.flatnonzero(~np.isnan(values[start:]))
    near = rows[rows < 2 * SHORTEST_LEVEL * size]
    if size == 1 or len(near) < 2:
        return start + int(rows[min(int(np.searchsorted(rows, block * size - start)), len(rows) - 1)])
    centred, before = values[start + near] - values[start + near].mean(), np.arange(1, len(near))
    return start + int(near[1 + np.argmax(np.cumsum(centred)[:-1] ** 2 / (before * (len(near) - before)))])


def find_long_memory(values: FloatArray) -> float | None:
    """The local Whittle estimate of d, if a power law fits the slower waves clearly better than an ARMA(1,1).

    Reference: Robinson (1995), Annals of Statistics 23.
    """
    if np.count_nonzero(~np.isnan(values)) < FEWEST_FOR_MEMORY:
        return None
    power = _cosines(bridged(normalised(values)))[: min(len(values) // 3, MOST_COSINES)] ** 2 + 1e-30
    squares = (2 * np.sin(np.pi * np.arange(1, len(power) + 1) / (2 * len(values)))) ** 2

    def deviances(spectra: FloatArray) -> FloatArray:
        return np.asarray(len(power) * np.log(1 / spectra @ power) + np.log(spectra).sum(axis=1))

    memories = np.arange(0, 1, 0.02)
    laws = deviances(squares ** -memories[:, np.newaxis])
    if not MEMORIES[0] <= (memory := float(memories[laws.argmin()])) <= MEMORIES[1]:
        return None
    # A power law is a straight line in logs, and an autoregression on top of it would bend that line.
    logs = np.log(squares) - np.log(squares).mean()
    bends = [
        deviances(np.exp(bend * logs**2 - memories[:, np.newaxis] * logs)).min()
        for bend in (-0.04, -0.02, -0.01)
    ]
    if min(bends) + BEND < laws.min():
        return None
    knees = np.geomspace(squares[0] / 4, 8 * squares[-1], 24)[:, np.newaxis]
    fading = 1 / (knees + squares)
    with_noise = min(deviances(fading + floor / squares[-1]).min() for floor in np.geomspace(0.3, 300, 10))
    short = min(deviances(fading).min(), with_noise + math.log(len(power)))
    return round(min(memory, 0.49), 2) if laws.min() + MEMORY_LEAD < short else None
