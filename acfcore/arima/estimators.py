"""The maximum-likelihood estimates of one model, by either of two ways to compute the likelihood.

statsmodels' Kalman filter costs the cube of the model's longest lag at every time step. Where that is
too much, the banded likelihood that ranks the candidates serves alone; elsewhere it gives the start.
"""

import math
import warnings
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import norm

from acfcore.arima.likelihood import LONGEST_EXACT_PERIOD, Likelihood, interpolated
from acfcore.arima.maximise import Estimate, climb, information, start
from acfcore.arima.orders import Differencing, Terms
from acfcore.arima.regression import Regression, Sizes
from acfcore.arima.stretch import Stretch, stretch_of
from acfcore.arrays import FloatArray
from acfcore.errors import SeriesError
from acfcore.series import Observations

MOST_VALUES, MOST_CELLS = 20_000, 150_000
# Larger models get proportionally fewer values.
FULL_LENGTH_COEFFICIENTS = 4
MOST_ITERATIONS = 50
ROUGH_VALUES, ROUGH_CELLS = 5_000, 50_000
ENOUGH_VALUES = 1_000
MOST_ROUNDS, SETTLED = 12, 1e-3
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


class Estimates(NamedTuple):
    """A whole model. `solution` is in the units of `stretch`, which is part of the regression's errors."""

    regression: Regression
    terms: Terms
    sizes: Sizes
    stretch: Stretch
    solution: Solution
    notes: tuple[str, ...]

    @property
    def constant(self) -> float:
        """The mean of the differenced errors, in the series' units."""
        centre = 0 if self.regression.differencing.total else self.stretch.centre
        return (self.solution.constant or 0.0) * self.stretch.unit + centre


def estimate(
    regression: Regression,
    terms: Terms,
    constant: bool | None,
    *,
    confirm: bool,
    near: FloatArray | None = None,
) -> Estimates:
    """Maximise the likelihood, from the coefficients `near` if they are given.

    The regression and the ARMA part are estimated in turn, each given the other, which leads to their
    joint maximum (Oberhofer and Kmenta 1974, Econometrica 42). With `confirm`, statsmodels' filter has the
    last word where it is affordable.
    """
    differencing, width = regression.differencing, regression.width
    is_seasonal = terms.seasonal_ar + terms.seasonal_ma + differencing.seasonal_d > 0
    period = differencing.period if is_seasonal else 1
    share = FULL_LENGTH_COEFFICIENTS / max(sum(terms), FULL_LENGTH_COEFFICIENTS)

    def part(errors: Observations, longest: int, most_cells: int | None = None) -> Stretch:
        stretch = stretch_of(errors, longest, most_cells, period if most_cells else 1)
        return _about_zero(stretch) if constant is False and not differencing.total else stretch

    _check_enough(part(regression.series, MOST_VALUES), differencing, terms, width)
    first = (Terms(), np.zeros(0)) if near is None else (terms, near)
    sizes, deviance = regression.estimate(*first, constant is not False), math.inf
    for rounds_left in reversed(range(MOST_ROUNDS)):
        errors = regression.errors(sizes)
        stretch = part(errors, int(MOST_VALUES * share), int(MOST_CELLS * share**2))
        _check_enough(stretch, differencing, terms)
        likelihood = Likelihood(stretch.values, differencing, differencing.lost, constant)
        top = _top(likelihood, terms, near)
        near, before = top.coefficients, deviance
        deviance = top.at.deviance + 2 * likelihood.n * math.log(stretch.unit)
        better = regression.estimate(terms, near, top.at.constant is not None)
        if not (width and rounds_left) or abs(before - deviance) < SETTLED * max(1, likelihood.n / 200):
            break
        sizes = better
    solution = _solution(likelihood, top)
    found = Estimates(
        regression, terms, Sizes(sizes.values[:width], better.covariance), stretch, solution, ()
    )
    # The filter cannot move the regression, so it is worth its time only where gaps cut the stretch short.
    if width and len(stretch.values) >= min(len(errors.values), ENOUGH_VALUES):
        return found

    length = min(kalman_length(differencing, terms, errors.has_gaps), MOST_VALUES)
    is_exact = period <= LONGEST_EXACT_PERIOD or not terms.seasonal_ar + terms.seasonal_ma
    if not confirm or not len(solution.errors):
        return found
    if length < len(stretch.values):
        note = "To bound the work, the likelihood was computed by a faster method than statsmodels' filter."
        return found._replace(
            notes=(note if is_exact else f"{note} It is approximate around the first cycle.",)
        )
    wider = part(errors, length)
    if final := by_kalman(wider.values, differencing, terms, solution.in_units(stretch.unit / wider.unit)):
        return found._replace(stretch=wider, solution=final)
    return found._replace(
        notes=("statsmodels could not fit this model, so another method maximised the likelihood.",)
    )


def rough_errors(regression: Regression) -> Observations:
    """The series less its terms, as a small model estimates them. Their sizes depend little on the orders."""
    differencing = regression.differencing
    has_constant = differencing.total < 2
    errors = regression.errors(regression.estimate(Terms(), np.zeros(0), has_constant))
    terms = Terms(1 if differencing.d else 2, 1, 0, min(differencing.seasonal_d, 1))
    for _ in range(2 if regression.width else 0):
        stretch = stretch_of(
            errors, ROUGH_VALUES, ROUGH_CELLS, differencing.period if terms.seasonal_ma else 1
        )
        likelihood = Likelihood(stretch.values, differencing, differencing.lost, has_constant)
        if likelihood.n < regression.width + 6 * sum(terms):
            break
        found = climb(likelihood, start(likelihood, terms), exact=False, steps=10, gain=0.3)
        errors = regression.errors(regression.estimate(terms, found.coefficients, has_constant))
    return errors


def _about_zero(stretch: Stretch) -> Stretch:
    return replace(stretch, values=stretch.values + stretch.centre / stretch.unit, centre=0.0)


def _check_enough(stretch: Stretch, differencing: Differencing, terms: Terms, width: int = 0) -> None:
    left = int(np.count_nonzero(~np.isnan(stretch.values[differencing.lost :])))
    needed = max(2 * sum(terms), terms.reach(differencing.period)) + width + 4
    if left < needed:
        raise SeriesError(
            f"This model needs at least {needed:,} values after differencing, and {left:,} can be used. "
            "Choose lower orders or a shorter period, or use a longer series."
        )
    changes = differencing.apply(stretch.values)
    changes = changes[~np.isnan(changes)]
    if len(changes) >= left / 3 and np.ptp(changes) <= stretch.rounding * differencing.total:
        raise SeriesError(
            "The series is an exact trend or pattern: it does not vary once differenced, so there is no "
            "noise to model. Choose another series."
        )


def _top(likelihood: Likelihood, terms: Terms, near: FloatArray | None) -> Estimate:
    """Maximise the banded likelihood from the coefficients `near`, or else from several starts."""
    firsts = (
        _starts(likelihood, terms)
        if near is None
        else [Estimate(terms, near, likelihood.evaluate(terms, near))]
    )
    tops = [climb(likelihood, first, exact=True, steps=MOST_ITERATIONS, gain=1e-4) for first in firsts]
    best = min(tops, key=lambda estimate: estimate.at.deviance)
    return climb(likelihood, best, exact=True, steps=5, gain=1e-8)._replace(converged=best.converged)


def _solution(likelihood: Likelihood, best: Estimate) -> Solution:
    at = best.at
    variance = max(float(at.residuals @ at.residuals) / likelihood.n, 1e-300)
    sizes, directions = np.linalg.eigh(information(likelihood, best))
    errors = np.sqrt(directions**2 @ (1 / np.maximum(sizes, 1e-8)))
    if at.constant is not None:
        errors = np.append(errors, math.sqrt(variance / (at.whitened_ones @ at.whitened_ones)))
    residuals = likelihood.one_step_errors(best.terms, best.coefficients, at.constant)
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

    observed = differencing.apply(interpolated(values)) - (constant or 0.0)
    ones, gaps = np.ones(len(observed)), np.isnan(values[differencing.lost :])
    if gaps.any():
        # A gap would spoil every difference that it enters, so sum again and let the filter difference.
        sums, head = differencing.polynomial(), np.zeros(differencing.lost)
        observed = np.append(head, np.where(gaps, np.nan, lfilter([1.0], sums, observed)))
        ones = np.append(head, lfilter([1.0], sums, ones))
    else:
        differencing = Differencing(0, 0, differencing.period)
    exog = None if constant is None else ones
    return sarimax(observed, differencing, terms, exog=exog, concentrate_scale=True)


def sarimax(values: FloatArray, differencing: Differencing, terms: Terms, **options: Any) -> Any:
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    order, seasonal = terms.orders(differencing)
    period = differencing.period if any(seasonal) else 0
    model = SARIMAX(values, order=order, seasonal_order=(*seasonal, period), **options)
    # The states' covariances at every time step would take hundreds of megabytes.
    for unused in ("smoothing", "gain", "predicted_cov", "filtered_cov"):
        setattr(model.ssm, f"memory_no_{unused}", True)
    return model
