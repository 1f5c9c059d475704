"""The portmanteau statistic of Dalla, Giraitis and Phillips, for noise whose variance may change."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from acfcore.arrays import FloatArray
from acfcore.correlation.bands import t_values
from acfcore.correlation.moments import Moments

KEEP_ABOVE = 2.576  # the authors' threshold: keep a correlation between t-values if significant at 1%
MOST_LAGS = 100
MOST_WORK = 400_000_000
ROWS_AT_ONCE = 4096


def most_robust_lags(n: int) -> int:
    """The statistic costs n·K², so K is bounded."""
    return min(MOST_LAGS, max(10, math.isqrt(MOST_WORK // n)))


def robust_statistic(moments: Moments, lags: int) -> float:
    """t′R⁻¹t, where R is the thresholded correlation matrix of the robust t-values."""
    t = t_values(moments.sums[1 : lags + 1], np.sqrt(moments.squared_sums[1 : lags + 1]))
    correlations = _correlations_of_t(moments.filled_deviations(), lags)
    return float(t @ np.linalg.lstsq(correlations, t)[0])


def _correlations_of_t(deviations: FloatArray, lags: int) -> FloatArray:
    cross, cross_of_squares = np.zeros((2, lags, lags))
    for start in range(0, len(deviations), ROWS_AT_ONCE):
        products = _products(deviations, lags, start, ROWS_AT_ONCE)
        cross += products.T @ products
        products *= products
        cross_of_squares += products.T @ products

    # Entry (j, k) is lag k's sum of squares over the times at which lag j exists too.
    too_early = np.cumsum(_products(deviations, lags, 0, lags) ** 2, axis=0)
    shared = np.maximum(np.diag(cross) - too_early, 0)
    norms = np.sqrt(shared * shared.T)
    kept = (np.abs(cross) > KEEP_ABOVE * np.sqrt(cross_of_squares)) & (norms > 0)
    correlations: FloatArray = np.divide(cross, norms, out=np.zeros_like(cross), where=kept)
    np.fill_diagonal(correlations, 1)
    return correlations


def _products(deviations: FloatArray, lags: int, start: int, rows: int) -> FloatArray:
    """A row for each time from `start`: its value times those 1..K steps before, or zero if there is none."""
    now = deviations[start : start + rows]
    before = np.pad(deviations[max(start - lags, 0) : start + len(now) - 1], (max(lags - start, 0), 0))
    products: FloatArray = sliding_window_view(before, lags)[:, ::-1] * now[:, np.newaxis]
    return products
