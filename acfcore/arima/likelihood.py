"""The Gaussian likelihood of a regression with seasonal ARIMA errors."""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from acfcore.arima.innovations import ExactFilter, Gaps, Innovations, LongSeasonFilter
from acfcore.arima.orders import ArmaOrder, Differencing
from acfcore.arrays import BoolArray, FloatArray
from acfcore.correlation.filters import bridged

# The exact filter costs about n × period² multiplications, and a fit runs it dozens of times. This allows
# a year of weeks at any length, or 20 weeks of hours with a period of one week.
MOST_EXACT_WORK = 1e8
# A variance of zero has no log, so this stands for it.
LEAST_VARIANCE = 1e-300


class Evaluation(NamedTuple):
    """The likelihood at one set of ARMA coefficients, with the best regression and the best σ² for them.

    `deviance` is −2 log L. `sizes` are the regression's coefficients, with the constant last if there is one,
    and `precision` is the inverse of their covariance over σ². `residuals` are the standardised innovations
    of what the regression leaves.
    """

    deviance: float
    residuals: FloatArray
    log_determinant: float
    sizes: FloatArray
    precision: FloatArray
    has_constant: bool


class Likelihood:
    """Of one series, which may have gaps anywhere, under one differencing and one set of regression columns.

    `constant` says whether the differenced series has a mean. None leaves that to the BIC.
    """

    def __init__(
        self,
        values: FloatArray,
        differencing: Differencing,
        constant: bool | None,
        columns: FloatArray | None = None,
        *,
        most_exact_work: float | None = None,
    ):
        self.differencing, self.constant = differencing, constant
        self._is_affordable = len(values) * differencing.period**2 <= (most_exact_work or MOST_EXACT_WORK)
        self.gaps = Gaps(np.isnan(values), differencing)
        self.n = int(np.count_nonzero(self.gaps.informative))
        columns = np.zeros((len(values), 0)) if columns is None else columns
        # The columns of both tables are the regression's, then the constant's, and last the values.
        self.table = np.column_stack(
            [columns, differencing.ramp(len(values)), bridged(values, differencing.period)]
        )
        self.differenced = np.asfortranarray(differencing.apply(self.table))
        self.differenced[:, -2] = 1.0

    def is_exact(self, order: ArmaOrder) -> bool:
        """Only seasonal terms, or gaps under a seasonal difference, make the band as wide as the period."""
        gaps_reach_far = self.differencing.seasonal_d and len(self.gaps.times)
        return self._is_affordable or not (order.seasonal_ar or order.seasonal_ma or gaps_reach_far)

    def filter(self, order: ArmaOrder, coefficients: FloatArray) -> ExactFilter | LongSeasonFilter:
        return (ExactFilter if self.is_exact(order) else LongSeasonFilter)(order, coefficients, self.gaps)

    def evaluate(
        self, order: ArmaOrder, coefficients: FloatArray, weights: FloatArray | None = None
    ) -> Evaluation:
        """Least squares on the innovations of the values and of the columns is generalised least squares.

        `weights` are what each innovation counts for in the regression, where their variance changes.
        """
        innovations = self.filter(order, coefficients).innovations(self.differenced)
        table = innovations.standardised
        products = (table.T if weights is None else table.T * weights) @ table
        if self.constant is not None:
            return self._regression(innovations, products, has_constant=self.constant)
        without = self._regression(innovations, products, has_constant=False)
        with_it = self._regression(innovations, products, has_constant=True)
        return with_it if with_it.deviance + math.log(self.n) < without.deviance else without

    def errors(self, at: Evaluation) -> FloatArray:
        """The differenced series less its regression, as one column."""
        return self.differenced[:, -1:] - self.differenced[:, : len(at.sizes)] @ at.sizes[:, np.newaxis]

    def evaluate_near(
        self, at: Evaluation, errors: FloatArray, order: ArmaOrder, coefficients: FloatArray
    ) -> Evaluation:
        """With the regression held as it is in `at`, whose `errors` these are.

        The regression is at its best there, so holding it changes no slope of the likelihood.
        """
        standardised, log_variances = self.filter(order, coefficients).innovations(errors)
        residuals, log_determinant = standardised[:, 0], float(log_variances.sum())
        deviance = _deviance(float(residuals @ residuals), self.n) + log_determinant
        return Evaluation(deviance, residuals, log_determinant, at.sizes, at.precision, at.has_constant)

    def deviance_of(self, times: BoolArray, order: ArmaOrder, coefficients: FloatArray) -> float:
        """−2 log L of the values at these times, given the earlier ones. Differencings compare by this.

        A differenced model learns the level as it goes, so the mean of an undifferenced one is learnt in the
        same way, from the earlier values alone.
        """
        rows = times[self.differencing.lost :]
        standardised, log_variances = self.filter(order, coefficients).innovations(self.differenced)
        if self.differencing.total:
            residuals = self.evaluate(order, coefficients).residuals[rows]
            return _deviance(float(residuals @ residuals), len(residuals)) + float(log_variances[rows].sum())
        ones, values = standardised[:, -2], standardised[:, -1]
        precision_so_far = (np.cumsum(ones * ones) - ones * ones)[rows]
        mean_so_far = (np.cumsum(ones * values) - ones * values)[rows] / precision_so_far
        inflation = 1 + ones[rows] ** 2 / precision_so_far
        squares = float(np.sum((values[rows] - mean_so_far * ones[rows]) ** 2 / inflation))
        return _deviance(squares, len(inflation)) + float(np.sum(log_variances[rows] + np.log(inflation)))

    def _regression(
        self, innovations: Innovations, products: FloatArray, *, has_constant: bool
    ) -> Evaluation:
        standardised, width = innovations.standardised, len(products) - 2 + has_constant
        precision, sizes, residuals = products[:width, :width], np.zeros(0), standardised[:, -1]
        if width:
            _, sizes, failed = lapack.dposv(precision, products[:width, -1])
            if failed:
                raise np.linalg.LinAlgError("the model leaves a regression column nothing to explain")
            residuals = residuals - standardised[:, :width] @ sizes
        log_determinant = float(innovations.log_variances.sum())
        deviance = _deviance(float(residuals @ residuals), self.n) + log_determinant
        return Evaluation(deviance, residuals, log_determinant, sizes, precision, has_constant)


def _deviance(squares: float, n: int) -> float:
    """Of n independent normal values with this sum of squares, at their best variance."""
    return n * (1 + math.log(2 * math.pi * max(squares / n, LEAST_VARIANCE)))
