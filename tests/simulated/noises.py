"""Noise with no autocorrelation, and how often each band and test finds some."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from acfcore import correlogram
from acfcore.arrays import FloatArray

N, LAGS, ALPHA = 500, 20, 0.05
BURN_IN = 200
# Each kind of noise comes as a row of shocks for each series, and a share of values to leave out.
Shocks = Callable[[np.random.Generator, int], FloatArray]


def independent(rng: np.random.Generator, repeats: int) -> FloatArray:
    return rng.standard_normal((repeats, N))


def garch(rng: np.random.Generator, repeats: int) -> FloatArray:
    """GARCH(1,1) with α = 0.15 and β = 0.8, near what daily returns show."""
    shocks, variance = rng.standard_normal((BURN_IN + N, repeats)), np.ones(repeats)
    for row in shocks:
        row *= np.sqrt(variance)
        variance = 0.05 + 0.15 * row**2 + 0.8 * variance
    return shocks[BURN_IN:].T


def variance_jump(rng: np.random.Generator, repeats: int) -> FloatArray:
    """The standard deviation is five times as large in the last fifth."""
    return independent(rng, repeats) * np.where(np.arange(N) < 0.8 * N, 1, 5)


NOISES: dict[str, tuple[Shocks, float]] = {
    "independent": (independent, 0),
    "GARCH": (garch, 0),
    "variance jump": (variance_jump, 0),
    "30% missing": (independent, 0.3),
}


def alarms(values: FloatArray) -> dict[str, bool]:
    usual, robust = (correlogram(values, LAGS, se=se, alpha=ALPHA) for se in ("bartlett", "robust"))
    sizes = usual.table["acf"].abs().to_numpy()
    return {
        "per-lag band": (sizes > usual.table["band"].to_numpy()).any(),
        "whole-plot band": (sizes > usual.table["band_all"].to_numpy()).any(),
        "robust whole-plot band": (sizes > robust.table["band_all"].to_numpy()).any(),
        "Ljung-Box": usual.test.pvalue < ALPHA,
        "robust test": robust.test.pvalue < ALPHA,
    }


def alarm_rates(noise: str, repeats: int, theta: float = 0, seed: int = 1) -> pd.Series:
    """The share of series that raise each alarm. With `theta` the noise drives an MA(1), so that is power."""
    rng = np.random.default_rng(seed)
    draw, missing = NOISES[noise]
    rows = draw(rng, repeats)
    rows[:, 1:] += theta * rows[:, :-1]
    rows[rng.uniform(size=rows.shape) < missing] = np.nan
    return pd.DataFrame(map(alarms, rows)).mean()
