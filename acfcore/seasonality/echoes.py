"""Echoes: a lone correlation at one lag, once the short-run dependence has been filtered out.

A seasonal pattern that changes from cycle to cycle leaves one, where a fixed pattern leaves sharp peaks in
the periodogram.
"""

import math
from dataclasses import dataclass

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation import durbin_levinson
from acfcore.correlation.filters import autocorrelations, ratio, whitened

LONGEST_SOUGHT = 400
# A period that was searched for needs stronger evidence than one that was known beforehand.
ECHO_T, SOUGHT_ECHO_T = 3.4, 4.2
EXPECTED_ECHO_T = 2.2  # a seasonal difference usually leaves one
SHORT_PERIOD = 7


@dataclass(frozen=True)
class Echo:
    """A seasonal AR(1) or MA(1) term."""

    period: int
    kind: str
    coefficient: float
    correlation: float


def find_echo(values: FloatArray, period: int, least_t: float = ECHO_T) -> Echo | None:
    """The seasonal term, of either sign, in a centred series without gaps."""
    if period < 3 or len(values) < 3 * period:
        return None
    residuals = whitened(values, min(3, max(2, period - 2)))
    total = residuals @ residuals
    products = residuals[period:] * residuals[:-period]
    r = ratio(products.sum(), total)
    sign = math.copysign(1, r)
    # A wave raises the neighbouring lags too, and a seasonal term does not.
    beside = ratio(sum(float(residuals[k:] @ residuals[:-k]) for k in (period - 1, period + 1)), 2 * total)
    lone = abs(r) - max(0, sign * beside)
    error = max(ratio(math.sqrt(products.var() * len(products)), total), 0.9 / math.sqrt(len(values)))
    if lone < least_t * error:
        return None
    if period <= SHORT_PERIOD and least_t > EXPECTED_ECHO_T:
        # The filter itself can make an echo out of an MA process, and leave one from an AR process.
        plotted = autocorrelations(values, period)
        if min(sign * plotted[-1] / 0.6, sign * durbin_levinson(plotted).pacf[-1] / 0.4) < abs(r):
            return None
    return _seasonal_term(residuals, period)


def seek_echo(values: FloatArray) -> Echo | None:
    """A positive seasonal term at a period that nobody gave."""
    period = _lone_lag(autocorrelations(whitened(values, 1), min(len(values) // 3, LONGEST_SOUGHT) + 1))
    echo = find_echo(values, period, SOUGHT_ECHO_T) if period else None
    return echo if echo and echo.correlation > 0 else None


def _lone_lag(sums: FloatArray) -> int | None:
    """The lag, from 4 up, that stands farthest above its neighbours, if by much."""
    lone = sums[4:-1] - np.maximum(sums[3:-2] + sums[5:], 0) / 2
    return int(lone.argmax()) + 4 if len(lone) and lone.max() > 0.25 * sums[0] else None


def _seasonal_term(residuals: FloatArray, period: int) -> Echo:
    """Whichever of AR(1) and MA(1) in the seasonal lag leaves less variance."""
    lags = range(period, min(len(residuals), 13 * period), period)
    r = np.array([residuals[k:] @ residuals[:-k] for k in lags]) / (residuals @ residuals)
    theta = np.linspace(-0.9, 0.9, 37)
    left = (1 + 2 * (-theta[:, np.newaxis]) ** np.arange(1, len(r) + 1) @ r) / (1 - theta**2)
    if 0 < left.min() < 1 - r[0] ** 2:
        return Echo(period, "MA", float(theta[left.argmin()]), float(r[0]))
    return Echo(period, "AR", float(r[0]), float(r[0]))
