"""How much of a series' variation about its trend is seasonal."""

import math

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import bridged

SEASONAL_WINDOW = 11


def seasonal_strength(values: FloatArray, period: int) -> float:
    """1 − var(remainder) / var(season + remainder) from an STL decomposition: 0 is none, 1 is all.

    The smoothers are those of R's `forecast::mstl`. Gaps are filled for the decomposition
    and left out of the variances.

    >>> round(seasonal_strength(np.tile([1.0, 5.0, 2.0, 0.0], 10) + np.arange(40), 4), 2)
    1.0

    Reference: Hyndman and Athanasopoulos, Forecasting: Principles and Practice, 3rd edition, section 4.3.
    """
    from statsmodels.tsa.seasonal import STL

    trend = _odd(1.5 * period / (1 - 1.5 / SEASONAL_WINDOW))
    low_pass = _odd(period + 1)
    parts = STL(
        bridged(values, period),
        period=period,
        seasonal=SEASONAL_WINDOW,
        trend=trend,
        low_pass=low_pass,
        seasonal_deg=0,
        seasonal_jump=math.ceil(SEASONAL_WINDOW / 10),
        trend_jump=math.ceil(trend / 10),
        low_pass_jump=math.ceil(low_pass / 10),
    ).fit(inner_iter=2, outer_iter=0)
    present = ~np.isnan(values)
    remainder, detrended = parts.resid[present], (parts.resid + parts.seasonal)[present]
    if detrended.var() <= 1e-24 * np.nanvar(values):
        return 0.0
    return max(0.0, float(1 - remainder.var() / detrended.var()))


def _odd(least: float) -> int:
    return math.ceil(least) | 1
