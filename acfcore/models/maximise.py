"""Climb an ARIMA likelihood by Gauss-Newton steps, staying stationary and invertible."""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from acfcore.arrays import FloatArray
from acfcore.models.likelihood import Evaluation, Likelihood, by_cycle
from acfcore.models.orders import Terms, is_stable, lag_polynomial

NUDGE = 1e-6
EDGE = 0.9
DAMPINGS = (1e-4, 1e-2, 1e-1, 1.0, 10.0)


class Estimate(NamedTuple):
    terms: Terms
    coefficients: FloatArray
    at: Evaluation
    converged: bool = False


def start(likelihood: Likelihood, terms: Terms, smaller: Estimate | None = None) -> Estimate:
    """The estimate of a model nested in this one, or else white noise, padded with zeros."""
    coefficients = np.zeros(sum(terms))
    if smaller is None:
        return Estimate(terms, coefficients, likelihood.evaluate(Terms(), np.zeros(0)))
    for part, known in zip(terms.split(coefficients), smaller.terms.split(smaller.coefficients), strict=True):
        part[: len(known)] = known
    ma = terms.split(coefficients)[1]
    shrinkage = EDGE ** np.arange(1, len(ma) + 1)
    if terms.ma == smaller.terms.ma or is_stable((-ma / shrinkage).tolist()):
        return Estimate(terms, coefficients, smaller.at)
    # Too short an MA part often ends on the unit circle, where a climb would stall.
    ma *= shrinkage**2
    return Estimate(terms, coefficients, likelihood.evaluate(terms, coefficients))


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
        errors, slopes = _scaled(estimate.at, likelihood.n), exact_slopes(likelihood, estimate)
    else:
        errors, slopes = estimate.at.residuals, _rough_slopes(estimate, likelihood.differencing.period)
    size = max(float(errors @ errors), 1e-300)
    curvature, downhill = slopes @ slopes.T / size, -slopes @ errors / size
    for damping in DAMPINGS:
        move = lapack.dposv(curvature + damping * np.eye(len(downhill)), downhill)[1]
        if likelihood.n * (downhill @ move) < gain / 2:
            break
        coefficients = _admissible_move(estimate, move)
        try:
            at = likelihood.evaluate(estimate.terms, coefficients)
        except np.linalg.LinAlgError:
            continue
        if at.deviance < estimate.at.deviance:
            return Estimate(estimate.terms, coefficients, at)
    return estimate


def _admissible_move(estimate: Estimate, move: FloatArray) -> FloatArray:
    """Halve each polynomial's move until its roots stay outside the unit circle."""
    moved = estimate.coefficients.copy()
    parts = zip(estimate.terms.split(moved), estimate.terms.split(move), (1, -1, 1, -1), strict=True)
    for part, change, sign in parts:
        for halvings in range(12 if len(part) else 0):
            trial = part + change / 2**halvings
            if is_stable((sign * trial).tolist()):
                part[:] = trial
                break
    return moved


def _scaled(at: Evaluation, n: int) -> FloatArray:
    """Residuals whose sum of squares is least where the likelihood is greatest."""
    return at.residuals * math.exp(at.log_determinant / (2 * n))


def exact_slopes(likelihood: Likelihood, estimate: Estimate) -> FloatArray:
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
