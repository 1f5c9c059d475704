"""Whether the size of the swings changes with time."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import autocorrelations, ratio, whitened
from acfcore.diagnosis import thresholds

CLUSTER_LAGS = 10


@dataclass(frozen=True)
class Clustering:
    """`inflation` is the variance of a short-lag autocorrelation, over what it is for independent noise.

    `widens` if the shocks grow from each third of the series to the next, and by much in all.
    """

    p: float
    inflation: float
    widens: bool


def find_clustering(filled: FloatArray, present: FloatArray) -> Clustering | None:
    """Whether large shocks follow large shocks.

    The squares of any correlated series are correlated, so the test is on what an autoregression leaves.
    """
    if len(filled) < 50:
        return None
    order = 4
    weights = present[order:] * present[order - 1 : -1]
    sizes = np.abs(whitened(filled, order)) * weights
    count = weights.sum()
    if count < 40:
        return None
    # Capped, so that one wild value and its wake are not taken for a cluster.
    capped = np.minimum(sizes, 4 * sizes.sum() / count)
    centred = (capped - capped.sum() / count) * weights
    if centred @ centred < 1e-12 * (filled @ filled):
        return None
    r = autocorrelations(centred, CLUSTER_LAGS)[1:]
    p = clustering_p(r, count)
    if p >= thresholds.CLUSTER_P or r.mean() < 0.02:
        return None
    squares = sizes * sizes
    near = sum(ratio(squares[k:] @ squares[:-k], weights[k:] @ weights[:-k]) for k in (1, 2, 3)) / 3
    early, middle, late = (third.mean() for third in np.array_split(sizes, 3))
    widens = bool(late > middle > early and late > 2.5 * early)
    return Clustering(p, max(1.0, ratio(near, (squares.sum() / count) ** 2)), widens)


def clustering_p(r: FloatArray, count: float) -> float:
    """Clustering makes every short-lag correlation of the sizes positive, so their sum is a sharp test."""
    return float(special.ndtr(-r.sum() * math.sqrt(count / len(r))))
