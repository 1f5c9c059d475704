"""The autocorrelation time τ: how many values in a row are worth one independent value."""

import numpy as np

from acfcore.arrays import FloatArray

FEWEST_TIMES = 50  # in a series shorter than so many τ, the estimate of τ is too low and very noisy


def lags_for_time(n: int) -> int:
    """How far the sum for τ may run. Correlation that outlasts a fifth of the series cannot be measured."""
    return min(n - 1, max(n // 5, 40))


def autocorrelation_times(r: FloatArray, weights: FloatArray, observed: FloatArray) -> FloatArray:
    """τ = 1 + 2 Σ r_k for each row of lags 0..K, cut by Geyer's initial monotone sequence.

    It is infinite where the sequence has not ended by lag K. Each lag counts by its `weights`,
    (pairs + k) / values observed, which is 1 without gaps.
    """
    even = r.shape[1] // 2 * 2
    sums = np.nan_to_num(r[:, 0:even:2], nan=0.0) + np.nan_to_num(r[:, 1:even:2], nan=0.0)
    ended = sums <= 0
    has_end = ended.any(axis=1)
    used = int(ended.argmax(axis=1).max()) + 1
    sums = sums[:, :used]
    kept = np.minimum.accumulate(np.maximum(sums, 0), axis=1)
    shares = np.divide(kept, sums, out=np.zeros_like(sums), where=kept > 0)
    terms = np.nan_to_num(r[:, : 2 * used] * weights[:, : 2 * used])
    times = 2 * (shares * (terms[:, ::2] + terms[:, 1::2])).sum(axis=1) - 1
    # Negative correlation can take the sum to zero or below. The floor is Stan's.
    return np.where(has_end, np.maximum(times, shortest_time(observed)), np.inf)


def shortest_time(observed: FloatArray) -> FloatArray:
    return 1 / np.log10(observed)


def values_needed(times: FloatArray) -> FloatArray:
    return FEWEST_TIMES * np.maximum(times, 1)
