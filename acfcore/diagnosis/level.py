"""The slow movements of a series: a line, a change of slope, long memory, and their share of the variance.

They are measured on the cosine transform, whose first few waves hold what is slow in a series
(Müller and Watson 2008, Econometrica 76).
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import (
    autocorrelations,
    block_means,
    bridged,
    normalised,
    ratio,
    recent_values,
)
from acfcore.diagnosis import thresholds
from acfcore.series import less_line

# Slow movements show as well in the means of so many blocks as in the values.
MOST_BLOCKS = 1024
MOST_COSINES = 4096
# A change of slope is sought at so many places.
BEND_PLACES = 65


class SlowMovement(NamedTuple):
    """Shares of the variance: of a line, and of the slowest waves beyond noise, with the line and without.

    `has_line` if the line's slope is clear. `lag_one` is the series' ACF at lag 1.
    """

    line_share: float = 0.0
    share: float = 0.0
    share_about_line: float = 0.0
    has_line: bool = False
    rises: bool = False
    lag_one: float = 0.0

    @property
    def is_line(self) -> bool:
        """Whether a straight line is all the slow movement that there is."""
        return self.has_line and self.share_about_line < thresholds.VISIBLE_WANDERING

    @property
    def is_slight(self) -> bool:
        """Whether the level wanders little about its mean or its line, and is not what the ACF shows."""
        if self.has_line:
            return self.share_about_line < thresholds.LEAST_SHARE
        return self.share < min(thresholds.SLIGHT_WANDERING, max(self.lag_one / 2, thresholds.LEAST_SHARE))


def measure_slow(values: FloatArray) -> SlowMovement:
    path, size = _path(values)
    if len(path) < 8 or not path.any():
        return SlowMovement()
    rest, count = less_line(path), _slow_waves(len(path))
    within = max(0.0, float(np.nanvar(normalised(values))) * len(path) - path @ path) if size > 1 else 0.0
    waves, waves_of_rest = _cosines(path) ** 2, _cosines(rest) ** 2
    line_share = ratio(max(0.0, waves.sum() - waves_of_rest.sum()), waves.sum() + within)
    share, about_line = (
        max(0.0, ratio(each[:count].sum(), each.sum() + within) - count / len(values))
        for each in (waves, waves_of_rest)
    )
    # Removing a line empties the first cosine.
    is_clear = waves.sum() - waves_of_rest.sum() > thresholds.CLEAR_SLOPE**2 * waves_of_rest[1:13].mean()
    has_line = bool(is_clear and line_share > thresholds.LEAST_SHARE)
    lag_one = float(autocorrelations(bridged(recent_values(values, MOST_COSINES)), 1)[1])
    return SlowMovement(line_share, share, about_line, has_line, bool((path - rest)[-1] > 0), lag_one)


def _slow_waves(n: int) -> int:
    return max(1, min(thresholds.SLOW_WAVES, n // 6))


def _path(values: FloatArray) -> tuple[FloatArray, int]:
    """The centred means of blocks, and the number of values in each."""
    size = -(-len(values) // MOST_BLOCKS)
    path = bridged(block_means(normalised(values), size))
    return path - path.mean(), size


def _cosines(values: FloatArray) -> FloatArray:
    """Without the first coefficient, which is the mean."""
    return np.asarray(fft.dct(values, norm="ortho")[..., 1:])


class Bend(NamedTuple):
    """The position at which the slope changes, and the slopes `before` and `after` it, on any one scale."""

    place: int
    before: float
    after: float


def find_bend(values: FloatArray) -> Bend | None:
    """The corner of two straight lines, if they leave little of what one line leaves.

    A smooth curve has no corner, so the two lines must do about as well as a cubic, unless they turn back.
    """
    path, size = _path(values)
    if (n := len(path)) < 2 * thresholds.FEWEST_FOR_EVENTS:
        return None
    time = np.linspace(0, 1, n)
    line = [np.ones(n), time]

    def fitted(*columns: FloatArray) -> tuple[float, FloatArray]:
        """What the columns leave, and their coefficients. Noise hides no corner, so only slow waves count."""
        design = np.column_stack(columns)
        coefficients = np.asarray(np.linalg.lstsq(design, path)[0], np.float64)
        return float(np.sum(_cosines(path - design @ coefficients)[: _slow_waves(n)] ** 2)), coefficients

    by_line = fitted(*line)[0]
    if by_line < thresholds.LEAST_SHARE * (path @ path):
        return None
    corners = {
        at: fitted(*line, np.maximum(time - at, 0)) for at in np.linspace(0.1, 0.9, BEND_PLACES).tolist()
    }
    corner = min(corners, key=lambda at: corners[at][0])
    by_corner, (_, before, change) = corners[corner]
    turns_back = before * (before + change) < 0
    if by_corner > thresholds.LEFT_BY_A_BEND * by_line:
        return None
    if not turns_back and by_corner > 2 * fitted(*line, time**2, time**3)[0]:
        return None
    place = round(corner * (n - 1))
    if turns_back:
        # The eye puts the turn at the highest or the lowest point near the corner.
        first = max(place - n // 10, 0)
        place = first + int(np.argmax(path[first : place + n // 10 + 1] * np.sign(before)))
    return Bend(place * size + size // 2, float(before), float(before + change))


def find_long_memory(values: FloatArray) -> float | None:
    """The local Whittle estimate of d, if a power law fits the slower waves clearly better than an ARMA(1,1).

    Reference: Robinson (1995), Annals of Statistics 23.
    """
    if np.count_nonzero(~np.isnan(values)) < thresholds.FEWEST_FOR_MEMORY:
        return None
    power = _cosines(bridged(normalised(values)))[: min(len(values) // 3, MOST_COSINES)] ** 2 + 1e-30
    squares = (2 * np.sin(np.pi * np.arange(1, len(power) + 1) / (2 * len(values)))) ** 2

    def deviances(spectra: FloatArray) -> FloatArray:
        return np.asarray(len(power) * np.log(1 / spectra @ power) + np.log(spectra).sum(axis=1))

    memories = np.arange(0, 1, 0.02)
    laws = deviances(squares ** -memories[:, np.newaxis])
    if not thresholds.LEAST_MEMORY <= (memory := float(memories[laws.argmin()])) < 0.53:
        return None
    # A power law is a straight line in logs, and an autoregression on top of it would bend that line.
    logs = np.log(squares) - np.log(squares).mean()
    bends = [
        deviances(np.exp(bend * logs**2 - memories[:, np.newaxis] * logs)).min()
        for bend in (-0.04, -0.02, -0.01)
    ]
    if min(bends) + thresholds.CLEAR_LEAD < laws.min():
        return None
    knees = np.geomspace(squares[0] / 4, 8 * squares[-1], 24)[:, np.newaxis]
    fading = 1 / (knees + squares)
    with_noise = min(deviances(fading + floor / squares[-1]).min() for floor in np.geomspace(0.3, 300, 10))
    short = min(deviances(fading).min(), with_noise + math.log(len(power)))
    return round(min(memory, 0.49), 2) if laws.min() + 2 * thresholds.TIE < short else None
