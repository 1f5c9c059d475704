"""The sample autocovariance, ACF and PACF as plain arrays, and the autocorrelation time τ."""

import numpy as np

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.correlation.autoregression import durbin_levinson
from acfcore.correlation.defaults import default_lags, settle_lags
from acfcore.correlation.sums import LaggedSums, lagged_sums
from acfcore.errors import SeriesError, flag
from acfcore.series import observe

MOST_PACF_LAGS = 20_000  # the recursion's work grows with the square of the lags
FEWEST_TIMES = 50  # in a series shorter than so many τ, the estimate of τ is too low and very noisy


def acovf(
    x: SeriesLike, lags: int | None = None, *, adjusted: bool = False, center: bool = True
) -> FloatArray:
    """Estimate the autocovariances.

    Parameters
    ----------
    x : array_like or pandas.Series
        The series, in time order. NaN is a gap, and so is a date absent from a regular calendar.
    lags : int, optional
        The highest lag K, at most n − 1. The default grows with n, and covers two seasons.
    adjusted : bool, default False
        Divide the sum at lag k by n − k, in place of n.
    center : bool, default True
        False takes the mean as a known zero.

    Returns
    -------
    numpy.ndarray
        The autocovariances at lags 0..K, in the series' units squared.

    References
    ----------
    Brockwell and Davis, Time Series: Theory and Methods, section 7.2.

    Examples
    --------
    >>> acovf([1, 2, 3, 4, 5], 2).round(6).tolist()
    [2.0, 0.8, -0.2]
    """
    covariances = _sums(x, lags, center).autocovariances(adjusted=flag("adjusted", adjusted))
    if not 0 < covariances[0] < np.inf:
        raise SeriesError(
            "The squares of these values lie outside the range of floating-point numbers. "
            "Rescale the series, or use acf, which does not depend on the scale."
        )
    return covariances


def acf(x: SeriesLike, lags: int | None = None, *, adjusted: bool = False, center: bool = True) -> FloatArray:
    """Estimate the autocorrelations.

    Gaps keep their place, as with R's `na.pass`. `correlogram` gives the same numbers with bands and notes.

    Parameters
    ----------
    x : array_like or pandas.Series
        The series, in time order. NaN is a gap, and so is a date absent from a regular calendar.
    lags : int, optional
        The highest lag K, at most n − 1. The default grows with n, and covers two seasons.
    adjusted : bool, default False
        Multiply lag k by n/(n − k), which can take it past ±1.
    center : bool, default True
        False takes the mean as a known zero.

    Returns
    -------
    numpy.ndarray
        The autocorrelations at lags 0..K.

    References
    ----------
    Brockwell and Davis, Time Series: Theory and Methods, section 7.2.

    Examples
    --------
    >>> acf([1, 2, 3, 4, 5], 4).round(6).tolist()
    [1.0, 0.4, -0.1, -0.4, -0.4]
    """
    return _sums(x, lags, center).autocorrelations(adjusted=flag("adjusted", adjusted))


def pacf(x: SeriesLike, lags: int | None = None, *, center: bool = True) -> FloatArray:
    """Estimate the partial autocorrelations, by the Durbin-Levinson recursion.

    Parameters
    ----------
    x : array_like or pandas.Series
        The series, in time order. NaN is a gap, and so is a date absent from a regular calendar.
    lags : int, optional
        The highest lag K, at most n − 1. The default grows with n, and covers two seasons.
    center : bool, default True
        False takes the mean as a known zero.

    Returns
    -------
    numpy.ndarray
        The estimates at lags 0..K, within ±1. Where gaps make the recursion fail, the rest are NaN.

    References
    ----------
    Brockwell and Davis, Time Series: Theory and Methods, section 5.2.

    Examples
    --------
    >>> pacf([1, 2, 3, 4, 5], 2).round(4).tolist()
    [1.0, 0.4, -0.3095]
    """
    r = _sums(x, lags, center).r
    if len(r) - 1 > MOST_PACF_LAGS:
        raise SeriesError(
            f"The PACF is limited to {MOST_PACF_LAGS:,} lags. Ask for fewer than {len(r) - 1:,}."
        )
    return np.concatenate([[1.0], durbin_levinson(r).pacf])


def _sums(x: SeriesLike, lags: int | None, center: bool) -> LaggedSums:
    series = observe(x)
    n = len(series.values)
    count, _ = settle_lags(lags, n, default_lags(n, series.period()), least=0)
    return lagged_sums(series, count, center=flag("center", center))


def lags_for_time(n: int) -> int:
    """How far the sum for τ may run. Correlation that outlasts a fifth of the series cannot be measured."""
    return min(n - 1, max(n // 5, 40))


def autocorrelation_times(r: FloatArray, weights: FloatArray, observed: FloatArray) -> FloatArray:
    """How many values in a row are worth one independent value, for each row of lags 0..K.

    τ = 1 + 2 Σ r_k, cut by Geyer's initial monotone sequence. It is infinite where the sequence has not ended
    by lag K. Each lag counts by its `weights`, (pairs + k) / values observed, which is 1 without gaps.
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
