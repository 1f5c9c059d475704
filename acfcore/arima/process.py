"""The arithmetic of a linear process: its autocovariances, its shocks, its stationary start and its filter.

A polynomial is an array of coefficients from the lowest power of B, beginning with 1.
"""

import math
from collections.abc import Sequence

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation import one_order_up, partials_of
from acfcore.errors import SeriesError, one_of, whole_number

# The coefficients after the leading 1 of a polynomial in Bˢ, and s.
Factor = tuple[Sequence[float], int]
LARGEST_VALUE = 1e100
NOISES = ("normal", "heavy-tailed", "garch")
TAIL_DEGREES = 3
# Strong clustering that still leaves a finite fourth moment: 3α² + 2αβ + β² < 1.
GARCH_ALPHA, GARCH_BETA = 0.2, 0.75
# (α + β) to this power is below 1e-22, so older shocks cannot move the variance.
GARCH_MEMORY = 1024

Seed = int | np.integer | np.random.Generator | None


def expanded(factors: Sequence[Factor]) -> FloatArray:
    """The product of the factors, without trailing zeros."""
    reach = sum(len(coefficients) * step for coefficients, step in factors)
    impulse = np.zeros(reach + 1)
    impulse[0] = 1.0
    return np.trim_zeros(filtered(impulse, factors, ()), "b")


def partial_autocorrelations(ar: FloatArray) -> FloatArray:
    """The PACF at lags 1..p of a pure autoregression."""
    partials = partials_of(-ar[1:])
    if partials is None:
        raise SeriesError(
            "The model is so close to a unit root that its variance cannot be computed. Move the AR "
            "coefficients away from the boundary, or write the unit root as a difference (d=1)."
        )
    return partials


def exact_acf(ar: FloatArray, ma: FloatArray, lags: int) -> FloatArray:
    """The exact ACF at lags 0..K: that of the AR part, smoothed by the MA part's autocovariances."""
    q = len(ma) - 1
    pure = _ar_autocorrelations(ar, lags + q)
    both_sides = np.concatenate([pure[q:0:-1], pure])
    weights = np.correlate(ma, ma, "full")
    covariances = np.zeros(lags + 1)
    for shift in np.flatnonzero(weights):
        covariances += weights[shift] * both_sides[shift : shift + lags + 1]
    correlations: FloatArray = covariances / covariances[0]
    return correlations


def stationary_start(ar: FloatArray, normals: FloatArray) -> FloatArray:
    """Shocks that take an autoregression from rest to a draw from its stationary distribution.

    The values are drawn newest first, each given those after it, so that adding a small coefficient
    changes them only a little. There must be at least p `normals`.
    """
    partials = partial_autocorrelations(ar)
    spread = 1 / math.sqrt(np.prod((1 - partials) * (1 + partials)))
    values, predictor = np.zeros(len(normals)), np.zeros(0)
    for age, normal in enumerate(normals):
        values[age] = predictor[::-1] @ values[age - len(predictor) : age] + spread * normal
        if age < len(partials):
            predictor = one_order_up(predictor, partials[age])
            spread *= math.sqrt((1 - partials[age]) * (1 + partials[age]))
    return np.convolve(values[::-1], ar)[: len(values)] if len(values) else values


def filtered(values: FloatArray, times: Sequence[Factor], over: Sequence[Factor]) -> FloatArray:
    """Apply the factors `times` and undo the factors `over`, from rest, at a cost free of the period."""
    for coefficients, step in times:
        original, values = values, values.copy()
        for power, coefficient in enumerate(coefficients, 1):
            values[power * step :] += coefficient * original[: -power * step]
    for coefficients, step in over:
        if any(coefficients):
            from scipy.signal import lfilter

            cycles = np.concatenate([values, np.zeros(-len(values) % step)]).reshape(-1, step)
            values = lfilter([1.0], [1.0, *coefficients], cycles, axis=0).ravel()[: len(values)]
    return values


def filtered_within_range(values: FloatArray, over: Sequence[Factor], growth: float) -> FloatArray:
    """Undo factors whose output grows by `growth` a step, in a unit large enough to hold its end."""
    excess = len(values) * math.log(max(growth, 1)) - math.log(LARGEST_VALUE)
    if excess <= 0:
        return filtered(values, (), over)
    logs = np.arange(len(values)) * math.log(growth)
    damped = [
        ([c * growth ** (-power * step) for power, c in enumerate(coefficients, 1)], step)
        for coefficients, step in over
    ]
    with np.errstate(under="ignore"):
        scaled: FloatArray = filtered(values * np.exp(-logs), (), damped) * np.exp(logs - excess)
    return scaled


def _ar_autocorrelations(ar: FloatArray, lags: int) -> FloatArray:
    r, predictor, ratio = np.zeros(lags + 1), np.zeros(0), 1.0
    r[0] = 1.0
    for lag, partial in enumerate(partial_autocorrelations(ar)[:lags], 1):
        r[lag] = predictor @ r[lag - 1 : 0 : -1] + partial * ratio
        predictor, ratio = one_order_up(predictor, partial), ratio * (1 - partial) * (1 + partial)
    if reaches := np.flatnonzero(ar)[1:].tolist():
        back, weights = np.array(reaches), -ar[reaches]
        for lag in range(len(ar), lags + 1):
            r[lag] = weights @ r[lag - back]
    return r


def streams(seed: Seed, count: int) -> list[np.random.Generator]:
    """Independent generators, so that drawing more from one leaves the others as they were."""
    if seed is not None and not isinstance(seed, np.random.Generator):
        checked = whole_number("seed", seed)
        seed = int(seed) if isinstance(seed, int | np.integer) else checked
    return np.random.default_rng(seed).spawn(count)


def draw_shocks(noise: str, shape: tuple[int, ...], seed: Seed) -> FloatArray:
    """Uncorrelated shocks of variance 1, with time along the first axis.

    Every kind of noise rescales the same normal draws, and a longer run begins with the shorter.
    GARCH shocks start at their mean variance.
    """
    one_of("noise", noise, NOISES)
    normals, tails = streams(seed, 2)
    shocks = normals.standard_normal(shape)
    if noise == "heavy-tailed":
        shocks *= np.sqrt((TAIL_DEGREES - 2) / tails.chisquare(TAIL_DEGREES, shape))
    elif noise == "garch":
        shocks *= np.sqrt(_garch_variances(shocks))
    return shocks


def _garch_variances(normals: FloatArray) -> FloatArray:
    """Solve h[t] = ω + (α z[t−1]² + β) h[t−1], doubling at each pass the steps taken into account."""
    variances = np.full_like(normals, 1 - GARCH_ALPHA - GARCH_BETA)
    variances[0] = 1.0
    carried = np.zeros_like(normals)
    carried[1:] = GARCH_ALPHA * normals[:-1] ** 2 + GARCH_BETA
    for doubling in range(int(math.log2(GARCH_MEMORY))):
        reach = 2**doubling
        variances[reach:] += carried[reach:] * variances[:-reach]
        carried[reach:] = carried[reach:] * carried[:-reach]
    return variances
