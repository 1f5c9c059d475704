"""The one rule for which errors are too large for normal noise."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from acfcore.arrays import FloatArray

# An error is too large beyond this many standard deviations of the smaller ones.
LEAST_SIZE = 4.0
# In a long series it must also be beyond what normal noise reaches in this share of such series.
CHANCE = 0.05
# More errors than this share are the noise itself.
MOST_SHARE = 0.05
# Errors within this share of the largest are rounding, and no measure for it.
ROUNDING = 1e-9


class Extremes(NamedTuple):
    """Positions, largest error first, and each error in standard deviations of those that are not listed."""

    places: list[int]
    sizes: list[float]


def too_large(errors: FloatArray) -> Extremes:
    """The errors have a mean of about zero, and may have gaps.

    >>> too_large(np.append(np.tile([1.0, -1.0], 20), [-9, 1]))
    Extremes(places=[40], sizes=[-9.0])
    """
    places = np.flatnonzero(~np.isnan(errors))
    if len(places) < 3 or not errors[places].any():
        return Extremes([], [])
    places = places[np.argsort(-np.abs(errors[places]))]
    n, ranked = len(places), errors[places] / abs(errors[places[0]])
    # Each is measured against the smaller ones alone, so that two large errors cannot hide each other.
    smaller_squares = np.cumsum(ranked[::-1] ** 2)[::-1][1:]
    spreads = np.sqrt(smaller_squares / np.arange(n - 1, 0, -1))[: math.ceil(MOST_SHARE * n)]
    limit = max(LEAST_SIZE, stdtrit(n - 1, 1 - CHANCE / (2 * n)))
    passing = np.flatnonzero((np.abs(ranked[: len(spreads)]) > limit * spreads) & (spreads > ROUNDING))
    if not len(passing):
        return Extremes([], [])
    count = int(passing[-1]) + 1
    return Extremes(places[:count].tolist(), (ranked[:count] / spreads[count - 1]).tolist())
