"""The distribution of a model's future values, on the model's own scale."""

import warnings
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from acfcore.arima.estimators import KALMAN_BUDGET, KALMAN_STEP_OVERHEAD, Estimates, sarimax
from acfcore.arima.likelihood import interpolated, standard_shocks
from acfcore.arima.orders import Differencing, Terms
from acfcore.arima.regression import Regression
from acfcore.arrays import FloatArray
from acfcore.series import unscale

# The filter forgets older values than these, or than so many times the model's longest lag.
MEMORY, REACHES = 1_000, 12


class Prediction(NamedTuple):
    """Student's t at each step, on the model's scale. `power` is the Box-Cox power of that scale."""

    centre: FloatArray
    spread: FloatArray
    df: int
    power: float | None = None
    floor: float = -np.inf

    def limits(self, alpha: float) -> tuple[FloatArray, FloatArray]:
        reach = stdtrit(self.df, 1 - alpha / 2) * self.spread
        return self.in_own_units(self.centre - reach), self.in_own_units(self.centre + reach)

    def in_own_units(self, values: FloatArray) -> FloatArray:
        with np.errstate(over="ignore"):
            return np.maximum(unscale(values, self.power), self.floor)

    def shared_with(self, other: "Prediction") -> "Prediction":
        """Half-way between the two, and about as wide as both together."""
        apart = (other.centre - self.centre) / 2
        return self._replace(
            centre=self.centre + apart, spread=np.hypot(np.maximum(self.spread, other.spread), apart)
        )


def predict(found: Estimates, steps: int) -> Prediction:
    """The spread allows for the shocks to come, and for the errors of σ, the constant and the regression."""
    regression, terms, solution = found.regression, found.terms, found.solution
    series, differencing = regression.series, regression.differencing
    columns, sizes = regression.columns(steps), found.sizes.values[: regression.width]
    if solution.constant is not None:
        columns = np.column_stack([columns, differencing.ramp(len(columns))])
        sizes = np.append(sizes, found.constant / series.scale)
    fixed, sigma = columns @ sizes, solution.sigma * (found.stretch.unit / series.scale)
    errors = series.values[regression.start :] / series.scale - fixed[:-steps]
    centre, variance = _continued(errors / sigma, differencing, terms, solution.coefficients, steps)
    variance = variance + _variance_from_terms(found, columns, steps)

    n = int(np.count_nonzero(~np.isnan(solution.residuals)))
    df = max(n - sum(terms) - len(sizes), 1)
    spread = sigma * np.sqrt(variance * n / df)
    return Prediction((centre * sigma + fixed[-steps:]) * series.scale, spread * series.scale, df)


def predict_without_arma(regression: Regression, steps: int) -> Prediction:
    """For a model that is its terms and its differences alone, such as a random walk."""
    series, differencing, nothing = regression.series, regression.differencing, (Terms(), np.zeros(0))
    fixed = regression.columns(steps) @ regression.estimate(*nothing, constant=False).values
    values = interpolated(series.values[regression.start :] / series.scale - fixed[:-steps])
    changes = differencing.apply(values)
    centre, variance = _by_recursion(values, differencing, *nothing, steps)
    df = max(series.n_observed - differencing.lost, 1)
    spread = np.sqrt(variance * (changes @ changes) / df)
    return Prediction((centre + fixed[-steps:]) * series.scale, spread * series.scale, df)


def _continued(
    values: FloatArray, differencing: Differencing, terms: Terms, coefficients: FloatArray, steps: int
) -> tuple[FloatArray, FloatArray]:
    """The forecast of an ARIMA process with no constant and σ = 1, and the variance of its errors."""
    states = terms.reach(differencing.period) + 1 + differencing.lost
    recent = values[-max(MEMORY, REACHES * states) :]
    recent = recent[np.isnan(recent).argmin() :]
    is_affordable = (len(recent) + steps) * (states**3 + KALMAN_STEP_OVERHEAD) < KALMAN_BUDGET / 4
    if is_affordable and np.count_nonzero(~np.isnan(recent)) > states:
        centre, variance = _by_kalman(recent, differencing, terms, coefficients, steps)
        if np.isfinite(centre).all() and (variance > 0).all():
            return centre, variance
    return _by_recursion(interpolated(values), differencing, terms, coefficients, steps)


def _by_kalman(
    values: FloatArray, differencing: Differencing, terms: Terms, coefficients: FloatArray, steps: int
) -> tuple[FloatArray, FloatArray]:
    from scipy.signal import lfilter

    # statsmodels takes the unknown start to be near zero, so what the first values imply is kept apart.
    sums, start = differencing.polynomial(), np.zeros(len(values) + steps)
    start[: differencing.lost] = lfilter(sums, [1.0], interpolated(values))[: differencing.lost]
    start = lfilter([1.0], sums, start)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = sarimax(np.append(values, np.full(steps, np.nan)) - start, differencing, terms)
        filtered = model.filter(np.append(coefficients, 1.0), return_ssm=True)
    return filtered.forecasts[0, -steps:] + start[-steps:], filtered.forecasts_error_cov[0, 0, -steps:]


def _by_recursion(
    values: FloatArray, differencing: Differencing, terms: Terms, coefficients: FloatArray, steps: int
) -> tuple[FloatArray, FloatArray]:
    """Run the equation on from the residuals. This costs little at any period, and needs a long past."""
    from scipy.signal import lfilter, lfiltic

    ar, ma = _polynomials(differencing, terms, coefficients)
    differenced = differencing.apply(values)[:, None]
    shocks = standard_shocks(differenced, terms, coefficients, differencing.period)[0][:, 0]
    state = lfiltic(ma, ar, values[::-1][: len(ar) - 1], shocks[::-1][: len(ma) - 1])
    weights = lfilter(ma, ar, np.eye(1, steps)[0])
    return lfilter(ma, ar, np.zeros(steps), zi=state)[0], np.cumsum(weights**2)


def _variance_from_terms(estimates: Estimates, columns: FloatArray, steps: int) -> FloatArray:
    """An error in a coefficient counts as far as the ARIMA part cannot foresee its column."""
    from scipy.signal import lfilter

    if not columns.shape[1]:
        return np.zeros(steps)
    differencing, terms = estimates.regression.differencing, estimates.terms
    coefficients = estimates.solution.coefficients
    shocks, _ = standard_shocks(differencing.apply(columns), terms, coefficients, differencing.period)
    ar, ma = _polynomials(differencing, terms, coefficients)
    unforeseen = lfilter(ma, ar, shocks[-steps:], axis=0)
    variance: FloatArray = ((unforeseen @ estimates.sizes.covariance) * unforeseen).sum(axis=1)
    return variance


def _polynomials(
    differencing: Differencing, terms: Terms, coefficients: FloatArray
) -> tuple[FloatArray, FloatArray]:
    ar, ma = terms.polynomials(coefficients, differencing.period)
    return np.convolve(ar, differencing.polynomial()), ma
