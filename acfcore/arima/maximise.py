"""Climb an ARIMA likelihood by Gauss-Newton steps, staying stationary and invertible."""

import math
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from acfcore.arima.likelihood import Evaluation, Likelihood, by_cycle
from acfcore.arima.orders import Terms, is_stable, lag_polynomial
from acfcore.arrays import FloatArray

NUDGE, WIDE_NUDGE = 1e-6, 1e-4
EDGE = 0.9
DAMPINGS = (1e-4, 1e-2, 1e-1, 1.0, 10.0)


class Estimate(NamedTuple):
    terms: Terms
    coefficients: FloatArray
    at: Evaluation
    converged: bool = False

    @property
    def parameters(self) -> int:
        """The coefficients, the constant if there is one, and σ²."""
        return len(self.coefficients) + (self.at.constant is not None) + 1


def start(likelihood: Likelihood, terms: Terms, smaller: Estimate | None = None) -> Estimate:
    """The estimate of a model nested in this one, or else white noise, padded with zeros."""
    coefficients = np.zeros(sum(terms))
    if smaller is None:
        return Estimate(terms, coefficients, likelihood.evaluate(Terms(), np.zeros(0)))
    for part, known in zip(terms.split(coefficients), smaller.terms.split(smaller.coefficients), strict=True):
        part[: len(known)] = known
    ma = terms.split(coefficients)[1]
    if terms.ma == smaller.terms.ma or not is_near_edge(ma):
        return Estimate(terms, coefficients, smaller.at)
    # Too short an MA part often ends on the unit circle, where a climb would stall.
    ma *= EDGE ** (2 * np.arange(1, len(ma) + 1))
    return Estimate(terms, coefficients, likelihood.evaluate(terms, coefficients))


def is_near_edge(ma: FloatArray) -> bool:
    """Whether an inverse MA root is close to the unit circle."""
    return not is_stable((-ma / EDGE ** np.arange(1, len(ma) + 1)).tolist())


def climb(likelihood: Likelihood, estimate: Estimate, *, exact: bool, steps: int, gain: float) -> Estimate:
    """Take up to `steps` steps, until one lowers the deviance by less than `gain`.

    Without `exact` the slopes are those of conditional least squares: they cost far less, and lead
    close to the maximum unless a root is near the unit circle.
    """
    if not len(estimate.coefficients):
        return estimate._replace(converged=True)
    for _ in range(steps):
        better = _step(likelihood, estimate, exact, gain)
        if estimate.at.deviance - better.at.deviance < gain:
            return better._replace(converged=True)
        estimate = better
    return estimate._replace(converged=False)


def _step(likelihood: Likelihood, estimate: Estimate, exact: bool, gain: float) -> Estimate:
    """One Levenberg-Marquardt step, or the same estimate if none helps."""
    if exact:
        errors, slopes = _scaled(estimate.at, likelihood.n), _exact_slopes(likelihood, estimate)
    else:
        errors, slopes = estimate.at.residuals, _rough_slopes(estimate, likelihood.differencing.period)
    size = max(float(errors @ errors), 1e-300)
    curvature, downhill = slopes @ slopes.T / size, -slopes @ errors / size
    for damping in DAMPINGS:
        move = lapack.dposv(curvature + damping * np.eye(len(downhill)), downhill)[1]
        if likelihood.n * (downhill @ move) < gain / 2:
            break
        try:
            coefficients = _admissible_move(estimate, move)
            at = likelihood.evaluate(estimate.terms, coefficients)
        except np.linalg.LinAlgError:
            continue
        if at.deviance < estimate.at.deviance:
            return Estimate(estimate.terms, coefficients, at)
    return estimate


def _admissible_move(estimate: Estimate, move: FloatArray) -> FloatArray:
    """The coefficients after the move, with an AR part's share halved until it stays stationary."""
    moved = estimate.coefficients.copy()
    parts, changes = estimate.terms.split(moved), estimate.terms.split(move)
    for ar, change in zip(parts[::2], changes[::2], strict=True):
        for halvings in range(12 if len(ar) else 0):
            if is_stable((trial := ar + change / 2**halvings).tolist()):
                ar[:] = trial
                break
    for ma, change in zip(parts[1::2], changes[1::2], strict=True):
        ma += change
        if not is_stable((-ma).tolist()):
            ma[:] = _mirrored(ma)
    return moved


def _mirrored(ma: FloatArray) -> FloatArray:
    """Mirror stray MA roots in the unit circle, which leaves the likelihood as it is."""
    if len(ma) == 1:
        return 1 / ma
    roots = np.roots(lag_polynomial(ma))
    return np.poly(roots / np.maximum(np.abs(roots), 1) ** 2)[1:].real.astype(np.float64)


def _scaled(at: Evaluation, n: int) -> FloatArray:
    """Residuals whose sum of squares is least where the likelihood is greatest."""
    return at.residuals * math.exp(at.log_determinant / (2 * n))


def _exact_slopes(likelihood: Likelihood, estimate: Estimate) -> FloatArray:
    """The derivatives of the scaled residuals, a row for each coefficient."""
    errors = _scaled(estimate.at, likelihood.n)
    slopes = np.zeros((len(estimate.coefficients), len(errors)))
    for row, direction in zip(slopes, np.eye(len(slopes)), strict=True):
        for nudge in (NUDGE, -NUDGE):
            nudged = estimate.coefficients + nudge * direction
            try:
                at = likelihood.evaluate(estimate.terms, nudged, estimate.at.constant is not None)
            except np.linalg.LinAlgError:
                continue
            row[:] = (_scaled(at, likelihood.n) - errors) / nudge
            break
    return slopes


def information(likelihood: Likelihood, estimate: Estimate) -> FloatArray:
    """The curvature of −log L or, where that shows no peak, its Gauss-Newton approximation."""

    def rise(move: FloatArray) -> float:
        sides = (estimate.coefficients + side * WIDE_NUDGE * move for side in (1, -1))
        has_constant = estimate.at.constant is not None
        deviances = [likelihood.evaluate(estimate.terms, side, has_constant).deviance for side in sides]
        return (sum(deviances) / 2 - estimate.at.deviance) / WIDE_NUDGE**2

    axes = np.eye(len(estimate.coefficients))
    try:
        curvature = np.diag([rise(axis) for axis in axes])
        for i, j in combinations(range(len(axes)), 2):
            cross = rise(axes[i] + axes[j]) - curvature[i, i] - curvature[j, j]
            curvature[i, j] = curvature[j, i] = cross / 2
        np.linalg.cholesky(curvature)
    except np.linalg.LinAlgError:
        errors, slopes = _scaled(estimate.at, likelihood.n), _exact_slopes(likelihood, estimate)
        return slopes @ slopes.T * likelihood.n / max(float(errors @ errors), 1e-300)
    return curvature


def _rough_slopes(estimate: Estimate, period: int) -> FloatArray:
    """A coefficient at lag k of the polynomial c(B) moves the residuals e by −Bᵏe / c(B)."""
    from scipy.signal import lfilter

    residuals = estimate.at.residuals
    n = len(residuals)
    slopes = np.zeros((len(estimate.coefficients), n))
    rows = iter(slopes)
    parts = estimate.terms.split(estimate.coefficients)
    for part, sign, step in zip(parts, (-1, 1, -1, 1), (1, 1, period, period), strict=True):
        if len(part):
            filtered = lfilter([-1.0], lag_polynomial(sign * part), by_cycle(residuals, step), axis=0).ravel()
            for lag in range(step, step * len(part) + 1, step):
                next(rows)[lag:] = filtered[: max(n - lag, 0)]
    return slopes
