"""The random shocks that drive a simulation."""

import math

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.errors import one_of, whole_number

NOISES = ("normal", "heavy-tailed", "garch")
TAIL_DEGREES = 3
# Strong clustering that still leaves a finite fourth moment: 3α² + 2αβ + β² < 1.
GARCH_ALPHA, GARCH_BETA = 0.2, 0.75
# (α + β) to this power is below 1e-22, so older shocks cannot move the variance.
GARCH_MEMORY = 1024

Seed = int | np.integer | np.random.Generator | None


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
