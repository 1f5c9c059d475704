"""How the size of the swings behaves: outliers, changing variance, and growth with the level."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from acfcore.arrays import FloatArray
from acfcore.interpretation.stretch import autocorrelations, ratio, whitened

OUTLIER_Z = 5.0
OUTLIER_SHARE = 0.25
CLUSTER_P = 1e-4
CLUSTER_LAGS = 10


@dataclass(frozen=True, eq=False)
class Outliers:
    """`tamed` is the series with them replaced by the median."""

    count: int
    share: float
    tamed: FloatArray


@dataclass(frozen=True)
class Clustering:
    """`inflation` is the variance of a short-lag autocorrelation, over what it is for independent noise."""

    p: float
    inflation: float


def find_outliers(values: FloatArray) -> Outliers | None:
    """A few values, far from the rest, that hold much of the variance. `values` may have gaps."""
    present = values[~np.isnan(values)]
    squares = present * present
    most = max(2, len(present) // 40)
    if squares.max() * most < OUTLIER_SHARE * squares.sum() / 2:
        return None
    low, middle, high = np.sort(present)[[most, len(present) // 2, -most - 1]]
    bulk = np.clip(present, low, high).std()
    far = np.abs(values - middle) > OUTLIER_Z * bulk
    count, share = int(far.sum()), ratio(np.sum(values[far] ** 2), squares.sum())
    if not 0 < count <= most or share < OUTLIER_SHARE:
        return None
    tamed = np.where(far, middle, values)
    return Outliers(count, share, tamed - np.nanmean(tamed))


def find_clustering(filled: FloatArray, present: FloatArray) -> Clustering | None:
    """Whether large shocks follow large shocks. The squares of any correlated series are correlated, so the
    test is on the sizes of what an autoregression leaves."""
    if len(filled) < 50:
        return None
    order = 4
    weights = present[order:] * present[order - 1 : -1]
    sizes = np.abs(whitened(filled, order)) * weights
    count = weights.sum()
    if count < 40:
        return None
    centred = (sizes - sizes.sum() / count) * weights
    if centred @ centred < 1e-12 * (filled @ filled):
        return None
    r = autocorrelations(centred, CLUSTER_LAGS)[1:]
    # Clustering makes every one of these positive, so their sum is the sharper test.
    p = float(special.ndtr(-r.sum() * math.sqrt(count / CLUSTER_LAGS)))
    if p >= CLUSTER_P or r.mean() < 0.02:
        return None
    squares = sizes * sizes
    near = sum(ratio(squares[k:] @ squares[:-k], weights[k:] @ weights[:-k]) for k in (1, 2, 3)) / 3
    return Clustering(p, max(1.0, ratio(near, (squares.sum() / count) ** 2)))


def spread_growth(values: FloatArray, period: int | None) -> float | None:
    """How many times larger the swings are at high levels than at low, if they grow as logs would cure."""
    size = max(period or 0, 8)
    if len(values) < 5 * size:
        return None
    blocks = values[len(values) % size :].reshape(-1, size)
    blocks = blocks[:: -(-len(blocks) // 512)]
    blocks = blocks[~np.isnan(blocks).any(axis=1)]
    if len(blocks) < 5:
        return None
    blocks = blocks / blocks.max()
    levels, spreads = blocks.mean(axis=1), np.diff(blocks).std(axis=1)
    lively = spreads > 1e-9 * levels
    if lively.sum() < 5:
        return None
    x, y = np.log(levels[lively]), np.log(spreads[lively])
    x, y = x - x.mean(), y - y.mean()
    slope = ratio(x @ y, x @ x)
    t = slope * math.sqrt(ratio((x @ x) * (len(x) - 2), np.sum((y - slope * x) ** 2)))
    growth = math.exp(min(slope * np.ptp(x), 50))
    return growth if slope > 0.3 and t > 3 and growth > 1.5 else None
