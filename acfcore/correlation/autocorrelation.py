"""The sample autocovariance, autocorrelation and partial autocorrelation, as plain arrays."""

import numpy as np

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.correlation.lags import default_lags, settle_lags
from acfcore.correlation.levinson import durbin_levinson
from acfcore.correlation.moments import Moments, moments
from acfcore.errors import SeriesError
from acfcore.series.observations import observe

MOST_PACF_LAGS = 20_000  # the recursion's work grows with the square of the lags


def acovf(
    x: SeriesLike, lags: int | None = None, *, adjusted: bool = False, center: bool = True
) -> FloatArray:
    """Autocovariances at lags 0..K, where K is at most n − 1.

    The divisor is n, or n − k if `adjusted`. `center=False` takes the mean as a known zero.

    >>> acovf([1, 2, 3, 4, 5], 2).round(6).tolist()
    [2.0, 0.8, -0.2]

    Reference: Brockwell and Davis, Time Series: Theory and Methods, section 7.2.
    """
    covariances = _moments(x, lags, center).autocovariances(adjusted=adjusted)
    if not 0 < covariances[0] < np.inf:
        raise SeriesError(
            "The squares of these values lie outside the range of floating-point numbers. "
            "Rescale the series, or use acf, which does not depend on the scale."
        )
    return covariances


def acf(x: SeriesLike, lags: int | None = None, *, adjusted: bool = False, center: bool = True) -> FloatArray:
    """Autocorrelations at lags 0..K, where K is at most n − 1.

    `adjusted` multiplies lag k by n/(n − k), which can take it past ±1. Gaps keep their place,
    as with R's `na.pass`. `correlogram` gives the same numbers with bands and notes.

    >>> acf([1, 2, 3, 4, 5], 4).round(6).tolist()
    [1.0, 0.4, -0.1, -0.4, -0.4]

    Reference: Brockwell and Davis, Time Series: Theory and Methods, section 7.2.
    """
    return _moments(x, lags, center).autocorrelations(adjusted=adjusted)


def pacf(x: SeriesLike, lags: int | None = None, *, center: bool = True) -> FloatArray:
    """Partial autocorrelations at lags 0..K, by the Durbin-Levinson recursion.

    They stay within ±1. Where gaps make the recursion fail, the rest are NaN.

    >>> pacf([1, 2, 3, 4, 5], 2).round(4).tolist()
    [1.0, 0.4, -0.3095]

    Reference: Brockwell and Davis, Time Series: Theory and Methods, section 5.2.
    """
    r = _moments(x, lags, center).r
    if len(r) - 1 > MOST_PACF_LAGS:
        raise SeriesError(
            f"The PACF is limited to {MOST_PACF_LAGS:,} lags. Ask for fewer than {len(r) - 1:,}."
        )
    return np.concatenate([[1.0], durbin_levinson(r).pacf])


def _moments(x: SeriesLike, lags: int | None, center: bool) -> Moments:
    series = observe(x)
    n = len(series.values)
    count, _ = settle_lags(lags, n, default_lags(n, series.period()), least=0)
    return moments(series, count, center=center)
