"""How far each frequency stands above its neighbours, whatever the shape of the background.

For independent exponential ordinates, the ratio of one to an order statistic of its neighbours has
a known distribution (Rohling 1983, IEEE Transactions on Aerospace and Electronic Systems 19).
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft, special

from acfcore.arrays import FloatArray, IntArray

# Points to each Fourier frequency, so that a cycle between two of them loses no height.
FINENESS = 4
TAPERED_SHARE = 0.05
NEIGHBOURS = (12, 50)
# Near frequency zero a peak must also beat the few neighbours on its slow side, less strictly.
SLOW_SIDE_WEIGHT, SLOW_SIDE_OFFSET = 4.0, 1.5
# The persistence of the differences, past which a second filter is used.
SMOOTH_TREND = 0.7
# Least squares on sines sharpens the answer for a short series; a long one does not need it.
MOST_FITTED_VALUES = 50_000


@dataclass(frozen=True, eq=False)
class Lines:
    """A finely sampled periodogram. `surprise` is −log p of each point against its background.

    `lone_surprise` is more generous to a tall peak at low frequency, and must not be added up.

    `whitened` is the series after one or two AR(1) filters, `height` its periodogram, and `excess` the power
    above the background with the filters undone.
    """

    values: FloatArray
    whitened: FloatArray
    size: int
    height: FloatArray
    excess: FloatArray
    surprise: FloatArray
    lone_surprise: FloatArray

    @property
    def n(self) -> int:
        return len(self.whitened)

    def at(self, frequencies: FloatArray) -> IntArray:
        return np.minimum(np.rint(frequencies * self.size).astype(np.int64), len(self.height) - 1)

    def summit(self, point: int) -> float:
        """The frequency of the peak at a point, by a parabola through it and its two neighbours."""
        if point == len(self.height) - 1:
            return 0.5
        before, top, after = self.height[point - 1 : point + 2]
        bend = before - 2 * top + after
        return float(point + (np.clip((before - after) / (2 * bend), -1, 1) if bend < 0 else 0)) / self.size


def find_lines(values: FloatArray) -> Lines:
    """`values` have no gap and no linear trend."""
    lines = _lines(values, [max(_persistence(values), 0)])
    rest = values
    if len(values) <= MOST_FITTED_VALUES:
        # A cycle is persistent too, and a filter fitted to it would flatten its own peak.
        frequency = lines.summit(max(int(lines.lone_surprise.argmax()), 1))
        rest = without_waves(values, np.array([frequency]))
    changes = np.diff(rest)
    # One filter leaves a smooth trend so steep a spectrum that its slow end looks like a peak.
    again = _persistence(changes - changes.mean())
    return _lines(values, [_persistence(rest), again] if again > SMOOTH_TREND else [_persistence(rest)])


def without_waves(values: FloatArray, frequencies: FloatArray) -> FloatArray:
    """What least squares leaves after a straight line and a sine at each frequency."""
    time = np.arange(len(values))
    angles = 2 * np.pi * np.outer(time, frequencies)
    design = np.column_stack([np.ones(len(time)), time / len(time), np.cos(angles), np.sin(angles)])
    return np.asarray(values - design @ np.linalg.lstsq(design, values, rcond=1e-9)[0])


def _persistence(values: FloatArray) -> float:
    """The AR(1) coefficient, less the bias that detrending gives it."""
    phi = values[1:] @ values[:-1] / (values[:-1] @ values[:-1] or 1.0)
    return float(np.clip(phi + (2 + 4 * phi) / len(values), -0.9, 1))


def _lines(values: FloatArray, filters: list[float]) -> Lines:
    whitened = values
    for phi in filters:
        whitened = whitened[1:] - phi * whitened[:-1]
    whitened = whitened - whitened.mean()
    n = len(whitened)
    size = 2 * fft.next_fast_len(FINENESS * n // 2, real=True)
    height = np.abs(fft.rfft(whitened * _taper(n), size)) ** 2
    height += 1e-14 * height.max() + np.finfo(float).tiny

    reach = min(int(np.clip(n // 8, *NEIGHBOURS)), n // 4)
    background = _running_median(height, min(reach * FINENESS, (len(height) - 1) // 2))
    ratios = height / background
    # At a period of 2 the ordinate has one degree of freedom, not two, and so a longer tail.
    ratios[-FINENESS // 2 :] /= 2
    surprise = _surprise(ratios, reach)
    surprise[:FINENESS] = 0
    lone = surprise.copy()
    slow = np.arange(FINENESS, min(reach * FINENESS, len(height) // 2))
    below = np.arange(2 * slow.max(initial=0) + 1)
    medians = np.sort(np.where(below <= 2 * slow[:, np.newaxis], height[below], np.inf))[
        np.arange(len(slow)), slow
    ]
    local = _surprise(height[slow] / medians, slow // FINENESS)
    surprise[slow] = np.minimum(surprise[slow], local)
    lone[slow] = np.minimum(lone[slow], np.maximum(local, SLOW_SIDE_WEIGHT * (local - SLOW_SIDE_OFFSET)))
    excess, cosines = height - background, np.cos(2 * np.pi * np.arange(len(height)) / size)
    for phi in filters:
        excess /= np.maximum(1 + phi**2 - 2 * phi * cosines, 1e-14)
    return Lines(values, whitened, size, height, excess, surprise, lone)


def _taper(n: int) -> FloatArray:
    """Cosine ends keep a strong peak from leaking over the whole spectrum."""
    from_end = np.minimum(np.arange(n), np.arange(n)[::-1]) + 0.5
    return np.asarray(np.sin(np.pi / 2 * np.minimum(from_end / (TAPERED_SHARE * n), 1)) ** 2)


def _running_median(values: FloatArray, reach: int) -> FloatArray:
    from scipy.ndimage import median_filter

    medians = median_filter(values, 2 * reach + 1)[reach : len(values) - reach]
    return np.asarray(np.pad(medians, reach, mode="edge"))


def _surprise(ratios: FloatArray, reach: int | IntArray) -> FloatArray:
    """−log P(an ordinate exceeds `ratio` times the median of the 2·`reach` around it and itself)."""
    ratios = np.minimum(ratios, 1e10)
    log_rising = special.gammaln(2 * reach + 1 + ratios) - special.gammaln(reach + ratios)
    return np.asarray(log_rising - special.gammaln(2 * reach + 1) + special.gammaln(reach))
