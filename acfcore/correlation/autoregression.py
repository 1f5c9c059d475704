"""Autoregressions: Levinson's recursion, up and down, and the least-squares fit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from acfcore.arrays import FloatArray, IntArray

# More rows than this hardly sharpen the coefficients, so a longer series gives a sample.
MOST_ROWS = 20_000
GOLDEN_RATIO = (1 + 5**0.5) / 2
# A share of the variance this small is rounding error, so no further lag gets credit for removing it.
ROUNDING = 1e-14


def one_order_up(ar: FloatArray, partial: float) -> FloatArray:
    """Levinson's step: the coefficients of order k + 1, from those of order k and the PACF at lag k + 1."""
    return np.concatenate([ar - partial * ar[::-1], (partial,)])


def coefficients_of(partials: Iterable[float]) -> FloatArray:
    """The AR coefficients that have this PACF.

    >>> coefficients_of([0.5, 0.2]).tolist()
    [0.4, 0.2]
    """
    ar = np.zeros(0)
    for partial in partials:
        ar = one_order_up(ar, partial)
    return ar


def partials_of(ar: FloatArray) -> FloatArray | None:
    """The PACF of an autoregression, by Levinson's step run backwards. None if it is not stationary.

    >>> partials_of(np.array([0.4, 0.2])).round(3).tolist(), partials_of(np.array([0.9, 0.3]))
    ([0.5, 0.2], None)
    """
    # Roots near the unit circle cost many digits, so this uses the widest floats that the machine has.
    rest, partials = ar.astype(np.longdouble), np.zeros(len(ar))
    for order in reversed(range(len(ar))):
        partial, rest = rest[order], rest[:order]
        if not abs(partial) < 1 - ROUNDING:
            return None
        partials[order] = partial
        if partial:
            rest = (rest + partial * rest[::-1]) / ((1 - partial) * (1 + partial))
    return partials


@dataclass(frozen=True, eq=False)
class Recursion:
    """Arrays over lags 1..K, which hold NaN past `order`."""

    pacf: FloatArray
    variance_ratio: FloatArray
    ar: FloatArray
    order: int


def durbin_levinson(r: FloatArray) -> Recursion:
    """Run the recursion on the autocorrelations at lags 0..K.

    It ends where a partial autocorrelation would leave (−1, 1), which estimates from a series
    with gaps can cause.
    """
    lags = len(r) - 1
    pacf, ratios, last_ar = np.full((3, lags), np.nan)
    backwards = r[::-1].copy()
    ar, ratio = np.zeros(0), 1.0
    for order in range(lags):
        partial = float(r[order + 1] - ar.dot(backwards[lags - order : lags])) / ratio
        ratio *= 1 - partial * partial
        if not ratio > 0:
            break
        ar = one_order_up(ar, partial)
        pacf[order], ratios[order] = partial, ratio
    last_ar[: len(ar)] = ar
    return Recursion(pacf, ratios, last_ar, len(ar))


class Autoregression(NamedTuple):
    """x[t] = constant + Σ coefficients[j] x[t − lags[j]] + e[t], where e has this `variance`."""

    lags: IntArray
    coefficients: FloatArray
    constant: float
    variance: float

    @property
    def polynomial(self) -> FloatArray:
        """1, −φ₁, −φ₂ ..., with a zero at each lag that has no term."""
        polynomial = np.zeros(self.lags.max(initial=0) + 1)
        polynomial[0], polynomial[self.lags] = 1.0, -self.coefficients
        return polynomial

    def residuals(self, values: FloatArray) -> FloatArray:
        """Of the values after the longest lag, with NaN wherever one that is needed is a gap."""
        return np.convolve(values, self.polynomial, "valid") - self.constant


def complete_rows(values: FloatArray, lags: IntArray) -> IntArray:
    """The times at which the value is present, and so is that at each of these lags before it."""
    present, reach = ~np.isnan(values), int(lags.max(initial=0))
    is_complete = present[reach:].copy()
    if not present.all():
        for lag in lags.tolist():
            is_complete &= present[reach - lag : max(len(values) - lag, 0)]
    return np.flatnonzero(is_complete) + reach


def fit_autoregression(
    values: FloatArray,
    lags: Sequence[int],
    *,
    penalty: float | None = None,
    centred: bool = False,
    most_rows: int = MOST_ROWS,
) -> Autoregression:
    """Fit by least squares, which unlike Yule-Walker copes with trends, unit roots and strong cycles.

    With a `penalty` in deviance for each lag (2 for the AIC, log n for the BIC), only as many of the `lags`
    are kept, from the first on, as pay for themselves. A `centred` series gets no constant.
    """
    every = np.array(lags, dtype=np.int64)
    times = complete_rows(values, every)
    if len(times) > most_rows:
        # Steps of the golden ratio cover the series evenly, and fall in with no season.
        times = times[(np.arange(most_rows) * GOLDEN_RATIO % 1 * len(times)).astype(np.int64)]
    if len(times) <= len(every):
        return Autoregression(every[:0], np.zeros(0), 0.0, float(np.nanvar(values)) if len(times) else np.inf)
    table = values[times[:, np.newaxis] - np.append(every, 0)]
    means = np.zeros(len(every) + 1) if centred else table.mean(axis=0)
    # One QR factorisation gives the residual sum of squares of every order.
    triangle = np.triu(lapack.dgeqrf(table - means)[0][: len(every) + 1])
    squares = np.cumsum(triangle[::-1, -1] ** 2)[::-1]
    order = len(every)
    if penalty is not None:
        deviances = len(times) * np.log(squares + ROUNDING * squares[0] + 1e-300)
        order = int(np.argmin(deviances + penalty * np.arange(len(squares))))
    # An exact pattern makes some lags repeat others, which `lstsq` copes with.
    coefficients = np.asarray(np.linalg.lstsq(triangle[:order, :order], triangle[:order, -1])[0], np.float64)
    constant = float(means[-1] - means[:order] @ coefficients)
    return Autoregression(every[:order], coefficients, constant, float(squares[order]) / len(times))
