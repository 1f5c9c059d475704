"""Whether the largest errors of a series are more than the tails of its other errors would give.

A few values cannot show how heavy the tails are. So the chance is averaged over t distributions, from
Cauchy's to the normal, each weighted by how well it fits the other errors.
"""

from functools import cache

import numpy as np
from scipy import special

from acfcore.arrays import FloatArray, IntArray

# Degrees of freedom, with their weights before any error is seen.
PRIOR = {1: 0.001, 1.5: 0.002, 2: 0.005, 3: 0.05, 4: 0.02, 5: 0.02, 7: 0.02, 10: 0.02, 20: 0.05, 200: 0.812}
DEGREES = np.array(list(PRIOR))[:, np.newaxis]
SCALES = np.geomspace(0.15, 1.5, 72)
BIN, BINS = 0.02, 500  # of the inverse hyperbolic sine of a size
# Real tails are never quite a t distribution's, however many values say so.
MOST_INFORMATION = 2_000


def log_chances(largest: FloatArray, others: FloatArray) -> FloatArray:
    """For each k, the log of the chance that k errors are as large as the k-th of `largest`.

    All are sizes in standard deviations of the bulk, and `largest` come in falling order.
    """
    densities, n = _log_densities(), len(largest) + len(others)
    smaller = np.cumsum(densities[_bins(largest)][::-1], axis=0)[::-1] - densities[_bins(largest)]
    fits = np.tensordot(np.bincount(_bins(others), minlength=BINS), densities, 1) + smaller
    weights = fits * min(1, MOST_INFORMATION / n) + np.log(list(PRIOR.values()))[:, np.newaxis]
    k = np.arange(1, len(largest) + 1)
    tails = np.log(2 * special.stdtr(DEGREES, -largest[:, np.newaxis, np.newaxis] / SCALES) + 1e-300)
    mean = special.logsumexp(weights + k[:, np.newaxis, np.newaxis] * tails, axis=(1, 2))
    choices = np.cumsum(np.log((n - k + 1) / k))
    return np.asarray(choices + mean - special.logsumexp(weights, axis=(1, 2)))


def _bins(sizes: FloatArray) -> IntArray:
    return np.minimum(np.arcsinh(sizes) / BIN, BINS - 1).astype(np.int64)


@cache
def _log_densities() -> FloatArray:
    """By bin, degrees of freedom and scale."""
    sizes = np.sinh(BIN * (np.arange(BINS) + 0.5))[:, np.newaxis, np.newaxis]
    constants = special.betaln(0.5, DEGREES / 2) + np.log(np.sqrt(DEGREES) * SCALES)
    return np.asarray(-(DEGREES + 1) / 2 * np.log1p((sizes / SCALES) ** 2 / DEGREES) - constants)
