"""The Gaussian likelihood of a seasonal ARIMA model, fast enough to try dozens of orders.

Filtering a series by its AR polynomial leaves a banded covariance matrix, whose Cholesky factor
gives the exact likelihood (Ansley 1979, Biometrika 66). Each gap is an unknown that is integrated
out (Gómez, Maravall and Peña 1999, Journal of Econometrics 88).
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from acfcore.arima.orders import Differencing, Terms, lag_polynomial
from acfcore.arrays import FloatArray

# Past this period the band is too wide. The ordinary and seasonal parts are then undone one after
# the other, which costs the same at any period and is inexact only around the first cycle.
LONGEST_EXACT_PERIOD = 24


class Evaluation(NamedTuple):
    """The likelihood at one set of coefficients. `deviance` is −2 log L."""

    deviance: float
    residuals: FloatArray
    log_determinant: float
    log_spreads: FloatArray
    whitened_ones: FloatArray
    constant: float | None


class Likelihood:
    """The likelihood of one differenced series, with σ² and the constant concentrated out.

    Gaps among the first `given` values, which must cover the differences, are interpolated.
    `constant` says whether the differenced series has a mean; None leaves that to the BIC.
    """

    def __init__(self, values: FloatArray, differencing: Differencing, given: int, constant: bool | None):
        self.differencing, self.constant = differencing, constant
        self._head = given - differencing.lost
        gaps = np.flatnonzero(np.isnan(values[given:])) + given
        columns = np.zeros((len(values), len(gaps) + 2))
        columns[gaps, np.arange(len(gaps))] = 1.0
        columns[:, -1] = interpolated(values)
        self._columns = np.asfortranarray(differencing.apply(columns))
        self._columns[:, -2] = 1.0
        self._gap_rows = gaps - differencing.lost
        self.n = len(self._columns) - len(gaps)

    def evaluate(self, terms: Terms, coefficients: FloatArray, constant: bool | None = None) -> Evaluation:
        """Raises `LinAlgError` where the coefficients give no valid covariance matrix."""
        columns, log_spreads = standard_shocks(self._columns, terms, coefficients, self.differencing.period)
        columns, log_determinant = _without_gaps(columns)
        log_determinant += 2 * float(log_spreads.sum())
        ones, residuals = columns[:, 0], columns[:, 1]
        mean = float(ones @ residuals / (ones @ ones))
        centred = residuals - mean * ones
        constant = self.constant if constant is None else constant
        if constant is None:
            constant = _deviance(residuals, self.n) - _deviance(centred, self.n) > math.log(self.n)
        residuals = centred if constant else residuals
        deviance = _deviance(residuals, self.n) + log_determinant
        return Evaluation(deviance, residuals, log_determinant, log_spreads, ones, mean if constant else None)

    def conditional_deviance(self, at: Evaluation) -> float:
        """−2 log L of the values after the first `given`, which can be compared across differencings.

        An undifferenced model's mean is integrated out, as differencing does to the level.
        """
        head, n = self._head, self.n - self._head
        log_determinant = at.log_determinant - 2 * float(at.log_spreads[:head].sum())
        squares = float(at.residuals[head:] @ at.residuals[head:])
        if not self.differencing.total:
            ones = at.whitened_ones[:head]
            squares += float((ones @ at.residuals[:head]) ** 2 / (ones @ ones))
            log_determinant += math.log(at.whitened_ones @ at.whitened_ones / (ones @ ones))
        return _deviance(np.sqrt([squares]), n) + log_determinant

    def one_step_errors(self, terms: Terms, coefficients: FloatArray, constant: float | None) -> FloatArray:
        """The residuals, with NaN at gaps. Those of `evaluate` fill a gap from later values too.

        The shocks at the gaps are unknown, so each value is predicted from what earlier ones tell of them.
        """
        columns, _ = standard_shocks(self._columns, terms, coefficients, self.differencing.period)
        errors, gaps = columns[:, -1] - (constant or 0.0) * columns[:, -2], self._gap_rows
        if not len(gaps):
            return errors
        loadings = np.linalg.solve(columns[gaps, :-2].T, columns[:, :-2].T).T
        shocks, covariance = errors[gaps], np.eye(len(gaps))
        errors[gaps] = np.nan
        for row in np.flatnonzero(~np.isnan(errors)):
            gain = covariance @ loadings[row]
            error, variance = errors[row] - loadings[row] @ shocks, 1 + loadings[row] @ gain
            shocks += gain * error / variance
            covariance -= np.outer(gain, gain / variance)
            errors[row] = error / math.sqrt(variance)
        return errors


def standard_shocks(
    columns: FloatArray, terms: Terms, coefficients: FloatArray, period: int
) -> tuple[FloatArray, FloatArray]:
    """Each column's one-step prediction errors over their spread, and the log of that spread."""
    is_seasonal = terms.seasonal_ar + terms.seasonal_ma > 0
    if is_seasonal and period <= LONGEST_EXACT_PERIOD:
        return _whiten(*terms.polynomials(coefficients, period), columns)
    ar, ma, seasonal_ar, seasonal_ma = terms.split(coefficients)
    columns, log_spreads = _whiten(lag_polynomial(-ar), lag_polynomial(ma), columns)
    if not is_seasonal:
        return columns, log_spreads
    cycles, cycle_spreads = _whiten(
        lag_polynomial(-seasonal_ar), lag_polynomial(seasonal_ma), by_cycle(columns, period)
    )
    n, width = columns.shape
    return cycles.reshape(-1, width)[:n], log_spreads + np.repeat(cycle_spreads, period)[:n]


def interpolated(values: FloatArray) -> FloatArray:
    """The values with a straight line across each gap."""
    present = np.flatnonzero(~np.isnan(values))
    return np.asarray(np.interp(np.arange(len(values)), present, values[present]), dtype=np.float64)


def by_cycle(values: FloatArray, period: int) -> FloatArray:
    """The values with one row for each cycle, the last padded with zeros."""
    cycles = -(-len(values) // period)
    padded = np.zeros((cycles * period, *values.shape[1:]))
    padded[: len(values)] = values
    return padded.reshape(cycles, -1)


def _deviance(residuals: FloatArray, n: int) -> float:
    return n * (1 + math.log(2 * math.pi * max(float(residuals @ residuals) / n, 1e-300)))


def _without_gaps(columns: FloatArray) -> tuple[FloatArray, float]:
    """Regress the last two columns on the gaps' indicators, which come before them."""
    indicators, rest = columns[:, :-2], columns[:, -2:]
    if not indicators.size:
        return rest, 0.0
    factor, effects, failed = lapack.dposv(indicators.T @ indicators, indicators.T @ rest)
    if failed:
        raise np.linalg.LinAlgError("the gaps cannot be estimated")
    return rest - indicators @ effects, 2 * float(np.log(factor.diagonal()).sum())


def _whiten(ar: FloatArray, ma: FloatArray, columns: FloatArray) -> tuple[FloatArray, FloatArray]:
    n, p = len(columns), len(ar) - 1
    filtered = columns.copy(order="F")
    if n > p:
        for lag in ar.nonzero()[0][1:].tolist():
            filtered[p:] += ar[lag] * columns[p - lag : n - lag]
    factor, failed = lapack.dpbtrf(_covariance_bands(ar, ma, n), lower=1, overwrite_ab=1)
    if failed:
        raise np.linalg.LinAlgError("the model is not stationary")
    return lapack.dtbtrs(factor, filtered, uplo="L", overwrite_b=1)[0], np.log(factor[0])


def _covariance_bands(ar: FloatArray, ma: FloatArray, n: int) -> FloatArray:
    """Row k holds the covariances at lag k of a series whose values after the first p are AR-filtered."""
    from scipy.signal import lfilter

    p, q = len(ar) - 1, len(ma) - 1
    bands = np.zeros((max(p, q + 1), max(n, p)), order="F")
    bands[: q + 1] = np.correlate(ma, ma, "full")[q:, None]
    if p:
        impulse_response = lfilter([1.0], ar, ma) if q else ma
        with_shocks = np.zeros(max(p, q) + 1)
        with_shocks[: q + 1] = np.correlate(ma, impulse_response, "full")[q:]
        lags = np.arange(p + 1)
        equations = np.zeros((p + 1, p + 1))
        np.add.at(equations, (lags[:, None], np.abs(lags[:, None] - lags)), ar)
        autocovariances = np.linalg.solve(equations, with_shocks[: p + 1])
        for column in range(p):
            bands[:, column] = with_shocks[: len(bands)]
            bands[: p - column, column] = autocovariances[: p - column]
    return bands[:n, :n]
