"""Turn a series into its innovations under an ARIMA model: the errors of its one-step forecasts.

The likelihood, the residuals, the regression and the forecast are all made from these.

Differencing a series and filtering it by the AR polynomial leaves a moving average, whose covariance matrix
is banded. Dividing by the Cholesky factor of that matrix gives the exact innovations, each over its standard
deviation (Ansley 1979, Biometrika 66). They are those of a Kalman filter, at a fraction of its cost.

A gap is taken as a value that was measured with an enormous error. The matrix stays banded, whatever stands
in the gap gets no weight, and the next forecast error is as large as the gap makes it.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import lapack, toeplitz

from acfcore.arima.orders import ArmaOrder, Differencing, lag_polynomial
from acfcore.arrays import BoolArray, FloatArray, IntArray

# The variance of a gap's error, over that of a shock, is this times its distance from the nearest value. A
# smaller one would leave the gap some weight, and a larger one would cost digits: at the root of the floats'
# precision, both faults are about 1e-8 a gap. R and statsmodels treat the unknown start of a series alike,
# with 1e6.
GAP_VARIANCE = 1e8


class Gaps:
    """What the gaps of one series mean under one differencing. A row is a time after the first `lost`.

    Differencing uses up the first values of a series to learn its level and its season. If one of them is a
    gap, the next value that can stand in for it is used up instead, and its row is a `start_up` row.
    """

    def __init__(self, missing: BoolArray, differencing: Differencing):
        self.missing, self.differencing = missing, differencing
        self.start_up, self.unknown = _stand_ins(missing, differencing)
        # Nothing in the series bears on an unknown value, so whatever was filled in there has to stand.
        self.times = np.setdiff1d(np.flatnonzero(missing), self.unknown)

    @cached_property
    def variances(self) -> FloatArray:
        """Of the error at each of the `times`."""
        known = np.flatnonzero(~self.missing)
        after = np.searchsorted(known, self.times)
        neighbours = known[np.clip([after - 1, after], 0, len(known) - 1)]
        return np.asarray(GAP_VARIANCE * np.abs(neighbours - self.times).min(axis=0))

    @cached_property
    def informative(self) -> BoolArray:
        """The rows that hold a forecast error: those with a value that is not used up."""
        rows = ~self.missing[self.differencing.lost :]
        rows[self.start_up] = False
        return rows


def _stand_ins(missing: BoolArray, differencing: Differencing) -> tuple[IntArray, IntArray]:
    """The rows that stand in for gaps among the first values, and the gaps for which none does."""
    from scipy.signal import lfilter

    lost, differences = differencing.lost, differencing.polynomial()
    early = np.flatnonzero(missing[:lost])
    if not len(early):
        return early, early
    # Each column is how the later values move with one early gap, if all the differences stay as they are.
    # With d = 1 and the first value missing, they all move with it, so the second value stands in for it.
    impulses = np.zeros((len(missing), len(early)))
    impulses[early, np.arange(len(early))] = 1.0
    impulses[:lost] = lfilter(differences, [1.0], impulses[:lost], axis=0)
    effects = differencing.undo(impulses)[lost:] * ~missing[lost:, np.newaxis]
    rows, unknown = list[int](), early
    # Gaussian elimination in time order: each value that moves with a gap still unknown settles one of them.
    while (moves := np.abs(effects) > 1e-9).any():
        row, gap = map(int, np.unravel_index(moves.argmax(), moves.shape))
        effects = np.delete(
            effects - np.outer(effects[:, gap], effects[row] / effects[row, gap]), gap, axis=1
        )
        rows, unknown = [*rows, row], np.delete(unknown, gap)
    return np.array(rows, dtype=np.int64), unknown


class Innovations(NamedTuple):
    """Each column's forecast errors over their standard deviation, and the log of each row's variance.

    Variances are in units of σ². Both are zero, or all but zero, in a row that is not informative.
    """

    standardised: FloatArray
    log_variances: FloatArray


class Pending(NamedTuple):
    """What the past tells of the next few values of the moving average.

    `means` has a column for each column of the series. `doubt` is the covariance that comes on top of that of
    the new shocks, because the old ones are not known exactly.
    """

    means: FloatArray
    doubt: FloatArray


class ExactFilter:
    """One ARMA model on one pattern of gaps. Its methods take the differenced columns of a series.

    They raise `LinAlgError` if the AR part is too near a unit root to have a covariance matrix.
    """

    def __init__(self, order: ArmaOrder, coefficients: FloatArray, gaps: Gaps):
        self.ar, self.ma = order.polynomials(coefficients, gaps.differencing.period)
        self.gaps = gaps

    def innovations(self, differenced: FloatArray) -> Innovations:
        factor, gaps = self._factor(len(differenced)), self.gaps
        standardised, log_variances = _whitened(differenced, self.ar, factor), 2 * np.log(factor[0])
        if len(gaps.times):
            rows = gaps.times - gaps.differencing.lost
            # A gap's huge variance is only a device, and no part of the likelihood.
            log_variances[rows[rows >= 0]] -= np.log(gaps.variances[rows >= 0])
            # Until the last start-up row, the rows without information still hold the unknown start.
            void = np.flatnonzero(~gaps.informative[: gaps.start_up.max(initial=-1) + 1])
            standardised[void], log_variances[void] = 0.0, 0.0
        return Innovations(standardised, log_variances)

    def pending(self, differenced: FloatArray) -> Pending:
        """The rows of the Cholesky factor go on past the end, and weigh the innovations so far.

        The next values are `on_old` × the last innovations + `on_new` × those to come. Had the old shocks
        been known, the second part would have been `on_shocks` × the new shocks, and the difference is the
        doubt.
        """
        n = len(differenced)
        reach = max(len(self.ma), len(self.ar) + self.gaps.differencing.lost * bool(len(self.gaps.times)))
        factor = self._factor(n + reach)
        first = max(n - reach, 0)
        corner = sparse.dia_array((factor[:, first:], -np.arange(len(factor))), (n + reach - first,) * 2)
        on_old, on_new = np.hsplit(corner.toarray()[-reach:], [-reach])
        old = _whitened(differenced, self.ar, factor[:, :n])[first:]
        on_shocks = toeplitz(np.pad(self.ma, (0, reach - len(self.ma))), np.zeros(reach))
        return Pending(on_old @ old, on_new @ on_new.T - on_shocks @ on_shocks.T)

    def _factor(self, n: int) -> FloatArray:
        bands = _covariance_bands(self.ar, self.ma, n)
        return _cholesky(_with_gap_errors(bands, self.ar, self.gaps) if len(self.gaps.times) else bands)


class LongSeasonFilter:
    """A quick approximation to `ExactFilter`, for a period at which the band is too wide to work with.

    The ordinary part and the seasonal part are undone one after the other, at the same cost for any period.
    That is inexact around the start of the first cycles. Gaps count as the values that were filled in.
    """

    def __init__(self, order: ArmaOrder, coefficients: FloatArray, gaps: Gaps):
        self.ar, self.ma = order.polynomials(coefficients, gaps.differencing.period)
        self.parts, self.gaps = order.split(coefficients), gaps

    def innovations(self, differenced: FloatArray) -> Innovations:
        standardised, log_variances = self._in_two_stages(differenced)
        used = self.gaps.informative
        return Innovations(standardised * used[:, np.newaxis], log_variances * used)

    def pending(self, differenced: FloatArray) -> Pending:
        """The innovations so far are taken for the shocks themselves."""
        reach, width = len(self.ma) - 1, differenced.shape[1]
        shocks = np.vstack([self._in_two_stages(differenced).standardised, np.zeros((reach, width))])
        return Pending(applied(self.ma, shocks)[len(differenced) :], np.zeros((0, 0)))

    def _in_two_stages(self, columns: FloatArray) -> Innovations:
        def undone(ar: FloatArray, ma: FloatArray, rows: FloatArray) -> Innovations:
            factor = _cholesky(_covariance_bands(lag_polynomial(-ar), lag_polynomial(ma), len(rows)))
            return Innovations(_whitened(rows, lag_polynomial(-ar), factor), 2 * np.log(factor[0]))

        (n, width), period = columns.shape, self.gaps.differencing.period
        ar, ma, seasonal_ar, seasonal_ma = self.parts
        ordinary = undone(ar, ma, columns)
        seasonal = undone(seasonal_ar, seasonal_ma, by_cycle(ordinary.standardised, period))
        log_variances = ordinary.log_variances + np.repeat(seasonal.log_variances, period)[:n]
        return Innovations(seasonal.standardised.reshape(-1, width)[:n], log_variances)


def by_cycle(values: FloatArray, period: int) -> FloatArray:
    """The values with one row for each cycle, the last padded with zeros."""
    cycles = -(-len(values) // period)
    padded = np.zeros((cycles * period, *values.shape[1:]))
    padded[: len(values)] = values
    return padded.reshape(cycles, -1)


def applied(polynomial: FloatArray, columns: FloatArray, start: int = 0) -> FloatArray:
    """The columns filtered by a polynomial in B from row `start` on. It may be long, if it is sparse."""
    filtered, n = columns.copy(order="F"), len(columns)
    for lag in polynomial.nonzero()[0][1:].tolist():
        if (first := max(start, lag)) < n:
            filtered[first:] += polynomial[lag] * columns[first - lag : n - lag]
    return filtered


def _whitened(columns: FloatArray, ar: FloatArray, factor: FloatArray) -> FloatArray:
    """The first p rows have no past to be filtered by, so they stay as they are."""
    moving_average = applied(ar, columns, start=len(ar) - 1)
    return np.asarray(lapack.dtbtrs(factor, moving_average, uplo="L", overwrite_b=1)[0])


def _cholesky(bands: FloatArray) -> FloatArray:
    factor, failed = lapack.dpbtrf(bands, lower=1, overwrite_ab=1)
    if failed:
        raise np.linalg.LinAlgError("the model is not stationary")
    return np.asarray(factor)


def _covariance_bands(ar: FloatArray, ma: FloatArray, n: int) -> FloatArray:
    """Entry (k, t) is the covariance of rows t and t + k, once those after the first p are AR-filtered.

    Reference: Brockwell and Davis, Time Series: Theory and Methods, 2nd edition, equations 3.3.8 and 5.3.5.
    """
    from scipy.signal import lfilter

    p, q = len(ar) - 1, len(ma) - 1
    bands = np.zeros((max(p, q + 1), max(n, p)), order="F")
    # Between two filtered rows, the covariance is that of the moving average.
    bands[: q + 1] = np.correlate(ma, ma, "full")[q:, None]
    if p:
        # Between an unfiltered row and a later filtered one, it comes from the shocks that they share.
        impulse_response = lfilter([1.0], ar, ma) if q else ma
        shared = np.zeros(max(p, q) + 1)
        shared[: q + 1] = np.correlate(ma, impulse_response, "full")[q:]
        # Between two unfiltered rows it is the model's autocovariance, by the Yule-Walker equations.
        lags = np.arange(p + 1)
        equations = np.zeros((p + 1, p + 1))
        np.add.at(equations, (lags[:, None], np.abs(lags[:, None] - lags)), ar)
        autocovariances = np.linalg.solve(equations, shared[: p + 1])
        for row in range(p):
            bands[:, row] = shared[: len(bands)]
            bands[: p - row, row] = autocovariances[: p - row]
    return bands[:n, :n]


def _with_gap_errors(bands: FloatArray, ar: FloatArray, gaps: Gaps) -> FloatArray:
    """Add the covariance of each gap's error, which the differences and the AR filter carry to later rows."""
    n, p = bands.shape[1], len(ar) - 1
    differences = gaps.differencing.polynomial()
    differences_alone, with_ar = np.pad(differences, (0, p)), np.convolve(differences, ar)
    lags = np.flatnonzero((differences_alone != 0) | (with_ar != 0))

    # A line for each gap: the rows that its error reaches, and its weight in each.
    rows = gaps.times[:, np.newaxis] - gaps.differencing.lost + lags
    weights = np.where(rows < p, differences_alone[lags], with_ar[lags]) * ((rows >= 0) & (rows < n))
    earlier, later = np.nonzero(lags[:, np.newaxis] <= lags)
    covariances = gaps.variances[:, np.newaxis] * weights[:, earlier] * weights[:, later]

    wider = np.zeros((max(len(bands), lags[-1] + 1), n), order="F")
    wider[: len(bands)] = bands
    np.add.at(wider, (lags[later] - lags[earlier], rows[:, earlier].clip(0, n - 1)), covariances)
    # Rounding these huge sums could leave the matrix indefinite, so its diagonal is made to err upward.
    wider[0] *= 1 + len(lags) * np.finfo(float).eps
    return wider[:n]
