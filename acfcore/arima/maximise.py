"""Maximise an ARIMA likelihood with SciPy's Levenberg-Marquardt method, and measure the peak's curvature.

Scaled by a root of the determinant, the residuals have their least sum of squares where the likelihood is
greatest. So a least-squares method applies, which needs far fewer steps than a general one.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from acfcore.arima.innovations import by_cycle
from acfcore.arima.likelihood import Evaluation, Likelihood
from acfcore.arima.orders import ArmaOrder, lag_polynomial
from acfcore.arrays import FloatArray
from acfcore.correlation import coefficients_of, partials_of

# The steps of the numerical derivatives. They stand well clear of the rounding that gaps bring.
SLOPE_STEP = 1e-4
CURVATURE_STEP = 1e-3
# The largest partial autocorrelation of an AR part. Nearer to 1, its covariance matrix loses its digits.
LARGEST_PARTIAL = 1 - 1e-6
# An inverse MA root beyond this modulus is near the unit circle, where the likelihood is flat.
EDGE = 0.9
ON_THE_EDGE = 0.99
# Conditional slopes know nothing of gaps, so they serve only while this share of the values is missing.
FEW_GAPS = 0.05
# A climb also ends where one parameter alone would gain less than the square of this share of what counts.
FLAT = 0.3
# MINPACK's status when it has used all its steps.
OUT_OF_STEPS = 5
# Two starts whose coefficients differ by less than this lead to the same peak.
SAME_PEAK = 0.05


class Effort(NamedTuple):
    """A climb ends when a step lowers the deviance by less than `gain`, or after `most_steps`.

    A rough one takes the slopes of conditional least squares. They cost far less than the exact ones, and
    lead close to the maximum unless a root is near the unit circle.
    """

    gain: float
    most_steps: int
    is_rough: bool = False


ROUGH = Effort(gain=0.3, most_steps=10, is_rough=True)
# Close enough to rank models by their BIC.
CLOSE = Effort(gain=0.03, most_steps=20)
FULL = Effort(gain=1e-6, most_steps=200)


class Estimate(NamedTuple):
    order: ArmaOrder
    coefficients: FloatArray
    at: Evaluation
    converged: bool = False

    @property
    def parameters(self) -> int:
        """The ARMA coefficients, those of the regression with any constant, and σ²."""
        return len(self.coefficients) + len(self.at.sizes) + 1


def estimate_at(likelihood: Likelihood, order: ArmaOrder, coefficients: FloatArray) -> Estimate:
    return Estimate(order, coefficients, likelihood.evaluate(order, coefficients))


def start(likelihood: Likelihood, order: ArmaOrder, smaller: Estimate | None = None) -> Estimate:
    """The estimate of a model nested in this one, or else white noise, padded with zeros."""
    coefficients = np.zeros(sum(order))
    if smaller is None:
        return Estimate(order, coefficients, likelihood.evaluate(ArmaOrder(), np.zeros(0)))
    for part, known in zip(order.split(coefficients), smaller.order.split(smaller.coefficients), strict=True):
        part[: len(known)] = known
    ma = order.split(coefficients)[1]
    if order.ma == smaller.order.ma or not is_near_edge(ma):
        return Estimate(order, coefficients, smaller.at)
    # Too short an MA part often ends on the unit circle, where a climb would stall.
    return _moved_inside(likelihood, order, coefficients)


def _moved_inside(likelihood: Likelihood, order: ArmaOrder, coefficients: FloatArray) -> Estimate:
    """With every inverse MA root well inside the edge."""
    moved = coefficients.copy()
    order.split(moved)[1] *= EDGE ** (2 * np.arange(1, order.ma + 1))
    return estimate_at(likelihood, order, moved)


def is_near_edge(ma: FloatArray, edge: float = EDGE) -> bool:
    return partials_of(-ma / edge ** np.arange(1, len(ma) + 1)) is None


def highest_peak(likelihood: Likelihood, order: ArmaOrder) -> Estimate:
    """A mixed model can have several peaks, so climb from its AR side, from its MA side and directly."""
    sides = [order._replace(ma=0), order._replace(ar=0)] if order.ar and order.ma else []
    starts: list[Estimate] = []
    for smaller in [ArmaOrder(), *sides]:
        nested = climb(likelihood, start(likelihood, smaller), ROUGH)
        found = climb(likelihood, start(likelihood, order, nested), ROUGH)
        if not any(np.allclose(found.coefficients, other.coefficients, atol=SAME_PEAK) for other in starts):
            starts.append(found)
    return min(
        (climb_past_edge(likelihood, first, FULL) for first in starts), key=lambda peak: peak.at.deviance
    )


def climb_past_edge(likelihood: Likelihood, first: Estimate, effort: Effort) -> Estimate:
    """The likelihood is always level on the unit circle, so a climb that ends there starts again inside."""
    found = climb(likelihood, first, effort)
    if not is_near_edge(found.order.split(found.coefficients)[1], ON_THE_EDGE):
        return found
    again = climb(likelihood, _moved_inside(likelihood, found.order, found.coefficients), effort)
    best = again if again.at.deviance < found.at.deviance - effort.gain else found
    # Along the circle the optimiser's steps shrink until they run out, and a fresh start lengthens them.
    return best if best.converged or effort is not FULL else climb(likelihood, best, effort)


def climb(likelihood: Likelihood, first: Estimate, effort: Effort) -> Estimate:
    """Climb from `first` to the nearest peak. It may lie on the unit circle of the MA part."""
    from scipy.optimize import leastsq

    if not sum(first.order):
        return first._replace(converged=True)
    is_rough = effort.is_rough and len(likelihood.gaps.times) <= FEW_GAPS * likelihood.n
    objective = _Objective(likelihood, first, is_rough=is_rough)
    try:
        status = leastsq(
            objective.residuals,
            np.zeros(sum(first.order)),
            Dfun=objective.derivatives,
            col_deriv=True,
            full_output=True,
            # The gain in deviance is n times the relative fall in the sum of squares.
            ftol=effort.gain / likelihood.n,
            gtol=FLAT * math.sqrt(effort.gain / likelihood.n),
            maxfev=effort.most_steps + 1,
            # All parameters are of one scale, and the first step may be half a unit long.
            diag=np.ones(sum(first.order)),
            factor=0.5,
        )[-1]
    except np.linalg.LinAlgError:  # The climb has come so near an AR unit root that it cannot go on.
        return objective.highest._replace(converged=False)
    return objective.highest._replace(converged=status != OUT_OF_STEPS)


class _Objective:
    """The likelihood as the optimiser sees it: scaled residuals, after a move of the free parameters."""

    def __init__(self, likelihood: Likelihood, first: Estimate, *, is_rough: bool):
        self.likelihood, self.highest, self.is_rough = likelihood, first, is_rough
        self._origin = _free(first.order, first.coefficients)
        # The optimiser asks for derivatives only at the highest point so far, and may ask twice.
        self._move, self._scaled = np.zeros(len(self._origin)), _scaled(likelihood, first.at)
        self._derivatives: FloatArray | None = None

    def residuals(self, move: FloatArray) -> FloatArray:
        if (move == self._move).all():
            return self._scaled
        order = self.highest.order
        try:
            found = estimate_at(self.likelihood, order, _bound(order, self._origin + move))
        except np.linalg.LinAlgError:
            # A point that cannot be evaluated counts as a worse one, so the optimiser steps back.
            return 2 * self._scaled
        scaled = _scaled(self.likelihood, found.at)
        if scaled @ scaled < self._scaled @ self._scaled:
            self.highest, self._move, self._scaled, self._derivatives = found, move.copy(), scaled, None
        return scaled

    def derivatives(self, _: FloatArray) -> FloatArray:
        if self._derivatives is None:
            slopes = _conditional_slopes if self.is_rough else _exact_slopes
            self._derivatives = slopes(self.likelihood, self.highest, self._origin + self._move)
        return self._derivatives


class Curvature(NamedTuple):
    """`is_peak` is False where the likelihood is flat in some direction, so that the errors are rough."""

    standard_errors: FloatArray
    is_peak: bool


def curvature(likelihood: Likelihood, best: Estimate) -> Curvature:
    """From the Hessian of −log L or, where that shows no peak, from its Gauss-Newton approximation."""
    from statsmodels.tools.numdiff import approx_hess2

    order, errors = best.order, likelihood.errors(best.at)
    if not sum(order):
        return Curvature(np.zeros(0), is_peak=True)
    free = _free(order, best.coefficients)

    def minus_log_likelihood(point: FloatArray) -> float:
        return likelihood.evaluate_near(best.at, errors, order, _bound(order, point)).deviance / 2

    try:
        information = approx_hess2(free, minus_log_likelihood, CURVATURE_STEP)
        np.linalg.cholesky(information)
        is_peak = True
    except np.linalg.LinAlgError:
        scaled, slopes = _scaled(likelihood, best.at), _exact_slopes(likelihood, best, free)
        information, is_peak = slopes @ slopes.T * likelihood.n / (scaled @ scaled), False
    strengths, directions = np.linalg.eigh(information)
    # The delta method carries the covariance from the free parameters to the coefficients.
    carried = _coefficient_slopes(order, free).T @ directions
    return Curvature(np.sqrt(carried**2 @ (1 / np.maximum(strengths, 1e-8))), is_peak)


def _bound(order: ArmaOrder, free: FloatArray) -> FloatArray:
    """The stationary and invertible coefficients for any free parameters.

    An AR part is given by its partial autocorrelations, each the tanh of a parameter (Jones 1980,
    Technometrics 22). An MA part is given as it is, so that a root can reach the unit circle.
    """
    coefficients = free.copy()
    parts = order.split(coefficients)
    for ar in filter(len, parts[::2]):
        ar[:] = coefficients_of((LARGEST_PARTIAL * np.tanh(ar)).tolist())
    for ma in filter(len, parts[1::2]):
        ma[:] = _invertible(ma)
    return coefficients


def _free(order: ArmaOrder, coefficients: FloatArray) -> FloatArray:
    free = coefficients.copy()
    for ar in filter(len, order.split(free)[::2]):
        # Rounding can carry a root that was just inside the unit circle on to it.
        while (partials := partials_of(ar)) is None:
            ar *= LARGEST_PARTIAL ** np.arange(1, len(ar) + 1)
        ar[:] = np.arctanh(np.clip(partials / LARGEST_PARTIAL, -LARGEST_PARTIAL, LARGEST_PARTIAL))
    return free


def _invertible(ma: FloatArray) -> FloatArray:
    """Mirror stray MA roots in the unit circle, which leaves the likelihood as it is."""
    if sum(map(abs, ma.tolist())) <= 1:
        return ma
    if len(ma) == 1:
        return 1 / ma
    if partials_of(-ma) is not None:
        return ma
    roots = np.roots(lag_polynomial(ma))
    return np.poly(roots / np.maximum(np.abs(roots), 1) ** 2)[1:].real.astype(np.float64)


def _scaled(likelihood: Likelihood, at: Evaluation) -> FloatArray:
    """An optional constant is charged its BIC, so that the sum of squares does not jump where it comes in."""
    charge = math.log(likelihood.n) if at.has_constant and likelihood.constant is None else 0.0
    return at.residuals * math.exp((at.log_determinant + charge) / (2 * likelihood.n))


def _exact_slopes(likelihood: Likelihood, estimate: Estimate, free: FloatArray) -> FloatArray:
    """The derivatives of the scaled residuals, a row for each free parameter."""
    order, at, errors = estimate.order, estimate.at, likelihood.errors(estimate.at)

    def scaled(point: FloatArray) -> FloatArray:
        return _scaled(likelihood, likelihood.evaluate_near(at, errors, order, _bound(order, point)))

    return _derivatives(scaled, free)


def _conditional_slopes(likelihood: Likelihood, estimate: Estimate, free: FloatArray) -> FloatArray:
    """A coefficient at lag k of the polynomial c(B) moves the residuals e by −Bᵏe / c(B)."""
    from scipy.signal import lfilter

    residuals, period = _scaled(likelihood, estimate.at), likelihood.differencing.period
    n = len(residuals)
    slopes = np.zeros((len(free), n))
    rows = iter(slopes)
    parts = estimate.order.split(estimate.coefficients)
    for part, sign, step in zip(parts, (-1, 1, -1, 1), (1, 1, period, period), strict=True):
        if len(part):
            filtered = lfilter([-1.0], lag_polynomial(sign * part), by_cycle(residuals, step), axis=0).ravel()
            for lag in range(step, step * len(part) + 1, step):
                next(rows)[lag:] = filtered[: max(n - lag, 0)]
    is_unbound = (estimate.coefficients == free).all()
    return slopes if is_unbound else _coefficient_slopes(estimate.order, free) @ slopes


def _coefficient_slopes(order: ArmaOrder, free: FloatArray) -> FloatArray:
    """The derivatives of the coefficients, a row for each free parameter."""
    return _derivatives(lambda point: _bound(order, point), free)


def _derivatives(function: Callable[[FloatArray], FloatArray], free: FloatArray) -> FloatArray:
    """Each parameter is nudged toward zero, which is away from the bounds."""
    steps = np.where(free < 0, SLOPE_STEP, -SLOPE_STEP)
    nudged = np.array([function(point) for point in free + np.diag(steps)])
    return np.asarray((nudged - function(free)) / steps[:, np.newaxis])
