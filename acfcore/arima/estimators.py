"""Two ways to the maximum-likelihood estimates of one ARIMA model.

statsmodels' Kalman filter costs the cube of the model's longest lag at every time step. Where that is
too much, the banded likelihood that ranks the candidates serves alone; elsewhere it gives the start.
"""

import math
import warnings
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import norm

from acfcore.arima.likelihood import Likelihood, interpolated
from acfcore.arima.maximise import Estimate, climb, information, start
from acfcore.arima.orders import Differencing, Terms, lag_polynomial
from acfcore.arrays import FloatArray

MOST_ITERATIONS = 50
# In multiplications; a second or two of filtering.
KALMAN_BUDGET, KALMAN_STEP_OVERHEAD = 6e9, 3_000
FLAT_GRADIENT = 1e-3


class Solution(NamedTuple):
    """`constant` is the mean of the differenced series. `errors` has its SE last, if there is one."""

    coefficients: FloatArray
    constant: float | None
    errors: FloatArray
    residuals: FloatArray
    deviance: float
    converged: bool

    @property
    def sigma(self) -> float:
        present = self.residuals[~np.isnan(self.residuals)]
        # Unlike a sum of squares, this norm does not overflow at extreme scales.
        return float(norm(present / math.sqrt(len(present))))

    def in_units(self, unit: float) -> "Solution":
        """The solution for the series multiplied by `unit`."""
        errors = self.errors.copy()
        errors[len(self.coefficients) :] *= unit
        return self._replace(
            constant=None if self.constant is None else self.constant * unit,
            errors=errors,
            residuals=self.residuals * unit,
            deviance=self.deviance + 2 * np.count_nonzero(~np.isnan(self.residuals)) * math.log(unit),
        )


def by_bands(values: FloatArray, differencing: Differencing, terms: Terms, constant: bool | None) -> Solution:
    """Maximise the banded likelihood from several starts."""
    likelihood = Likelihood(values, differencing, differencing.lost, constant)
    tops = [
        climb(likelihood, first, exact=True, steps=MOST_ITERATIONS, gain=1e-4)
        for first in _starts(likelihood, terms)
    ]
    best = min(tops, key=lambda estimate: estimate.at.deviance)
    best = climb(likelihood, best, exact=True, steps=5, gain=1e-8)._replace(converged=best.converged)
    at = best.at
    variance = max(float(at.residuals @ at.residuals) / likelihood.n, 1e-300)
    sizes, directions = np.linalg.eigh(information(likelihood, best))
    errors = np.sqrt(directions**2 @ (1 / np.maximum(sizes, 1e-8)))
    if at.constant is not None:
        errors = np.append(errors, math.sqrt(variance / (at.whitened_ones @ at.whitened_ones)))
    residuals = likelihood.one_step_errors(terms, best.coefficients, at.constant)
    return Solution(best.coefficients, at.constant, errors, residuals, at.deviance, best.converged)


def _starts(likelihood: Likelihood, terms: Terms) -> list[Estimate]:
    """A mixed model can have several peaks, so reach it from its AR side, from its MA side and directly."""
    starts: list[Estimate] = []
    is_mixed = terms.ar and terms.ma
    for smaller in [Terms(), terms._replace(ma=0), terms._replace(ar=0)] if is_mixed else [Terms()]:
        nested = climb(likelihood, start(likelihood, smaller), exact=False, steps=10, gain=0.1)
        found = climb(likelihood, start(likelihood, terms, nested), exact=False, steps=30, gain=0.01)
        if not any(np.allclose(found.coefficients, other.coefficients, atol=0.05) for other in starts):
            starts.append(found)
    return starts


def kalman_length(differencing: Differencing, terms: Terms, has_gaps: bool) -> int:
    """The most values that statsmodels can fit this model to within the budget."""
    states = terms.reach(differencing.period) + 1 + has_gaps * differencing.lost
    return int(KALMAN_BUDGET / ((states**3 + KALMAN_STEP_OVERHEAD) * (sum(terms) + 3) ** 2))


def by_kalman(
    values: FloatArray, differencing: Differencing, terms: Terms, first: Solution
) -> Solution | None:
    """Maximise statsmodels' likelihood from `first`, with SEs from its Hessian. None if the filter fails."""
    has_constant = first.constant is not None
    constant = first.in_units(1 / first.sigma).constant
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        # What statsmodels warns of is reported through `converged`.
        warnings.simplefilter("ignore")
        try:
            result = _state_space(values / first.sigma, differencing, terms, constant).fit(
                np.append([0.0] * has_constant, first.coefficients),
                maxiter=MOST_ITERATIONS,
                disp=False,
                cov_type="approx",
            )
        except (np.linalg.LinAlgError, ValueError):
            return None
        errors = np.roll(result.bse, -has_constant)
        residuals = result.standardized_forecasts_error[0] * np.sqrt(result.scale)
    if not (np.isfinite(result.llf) and result.scale > 0 and np.isfinite(result.params).all()):
        return None
    present = ~np.isnan(values[differencing.lost :])
    # A search that starts at the peak may stop for want of any step that climbs.
    is_flat = np.abs(result.mle_retvals["gopt"]).max() < FLAT_GRADIENT
    found = Solution(
        coefficients=result.params[has_constant:],
        constant=None if constant is None else constant + result.params[0],
        errors=errors,
        residuals=np.where(present, residuals[-len(present) :], np.nan),
        deviance=-2 * result.llf,
        converged=bool(result.mle_retvals["converged"] or is_flat),
    ).in_units(first.sigma)
    # On the edge of invertibility the Hessian can be no covariance matrix.
    return found if (errors > 0).all() else found._replace(errors=first.errors)


def _state_space(values: FloatArray, differencing: Differencing, terms: Terms, constant: float | None) -> Any:
    """The model of the differenced series less `constant`, so that every parameter is of order 1."""
    from scipy.signal import lfilter
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    d, seasonal_d, period = differencing
    observed = differencing.apply(interpolated(values)) - (constant or 0.0)
    ones, gaps = np.ones(len(observed)), np.isnan(values[differencing.lost :])
    if gaps.any():
        # A gap would spoil every difference that it enters, so sum again and let the filter difference.
        sums = np.ones(1)
        for lag in [1] * d + [period] * seasonal_d:
            sums = np.convolve(sums, lag_polynomial(np.array([-1.0]), lag))
        head = np.zeros(differencing.lost)
        observed = np.append(head, np.where(gaps, np.nan, lfilter([1.0], sums, observed)))
        ones = np.append(head, lfilter([1.0], sums, ones))
    else:
        d = seasonal_d = 0
    seasonal = (terms.seasonal_ar, seasonal_d, terms.seasonal_ma)
    model = SARIMAX(
        observed,
        exog=None if constant is None else ones,
        order=(terms.ar, d, terms.ma),
        seasonal_order=(*seasonal, period if any(seasonal) else 0),
        concentrate_scale=True,
    )
    # The states' covariances at every time step would take hundreds of megabytes.
    for unused in ("smoothing", "gain", "predicted_cov", "filtered_cov"):
        setattr(model.ssm, f"memory_no_{unused}", True)
    return model
