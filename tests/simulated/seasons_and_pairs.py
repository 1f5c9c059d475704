"""Series with and without a season, unrelated pairs, and how often each is misjudged."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from acfcore import cross_correlogram, diagnose, periodic_correlogram
from acfcore.arrays import FloatArray

BURN_IN = 200
Rng = np.random.Generator


def arma(rng: Rng, n: int, phi: float = 0, theta: float = 0) -> FloatArray:
    return np.asarray(lfilter([1, theta], [1, -phi], rng.standard_normal(BURN_IN + n))[BURN_IN:])


# None of these has a period, and two draws of one are unrelated.
NOISES: dict[str, Callable[[Rng, int], FloatArray]] = {
    "independent": arma,
    "heavy tails": lambda rng, n: rng.standard_t(3, n),
    "20% missing": lambda rng, n: np.where(rng.uniform(size=n) < 0.2, np.nan, arma(rng, n)),
    "AR(1), 0.9": lambda rng, n: arma(rng, n, phi=0.9),
    "AR(1), -0.7": lambda rng, n: arma(rng, n, phi=-0.7),
    "MA(1), -0.9": lambda rng, n: arma(rng, n, theta=-0.9),
    "random walk": lambda rng, n: arma(rng, n).cumsum(),
    "twice integrated": lambda rng, n: arma(rng, n).cumsum().cumsum(),
    "level shift": lambda rng, n: arma(rng, n) + 3 * (np.arange(n) > n / 3),
}
PATTERNS: dict[str, Callable[[Rng, int], FloatArray]] = {
    "sine": lambda rng, period: np.sin(2 * np.pi * (np.arange(period) / period + rng.uniform())),
    "jagged": arma,
    "one spike": lambda rng, period: np.eye(period)[1],
}


def false_periods(noise: str, n: int, repeats: int) -> float:
    rng = np.random.default_rng(1)
    return float(np.mean([bool(diagnose(NOISES[noise](rng, n)).seasons) for _ in range(repeats)]))


def periods_found(pattern: str, period: int, cycles: int, repeats: int) -> float:
    """The share within 2% of the truth. The pattern's sd is 1.5, in AR(1) noise with φ = 0.5."""
    rng, found = np.random.default_rng(2), 0
    for _ in range(repeats):
        shape = PATTERNS[pattern](rng, period)
        values = np.tile(1.5 * shape / shape.std(), cycles) + arma(rng, period * cycles, phi=0.5)
        found += any(abs(season.period / period - 1) <= 0.02 for season in diagnose(values).seasons)
    return found / repeats


def marked_cells(noise: str, cycles: int, repeats: int) -> pd.Series:
    """The share of cells marked at α = 0.05, with period 12, and of series in which the means differ."""
    rng, rows = np.random.default_rng(3), []
    for _ in range(repeats):
        result = periodic_correlogram(NOISES[noise](rng, 12 * cycles), 12)
        tests = {"ACF": result.acf_p, "PACF": result.pacf_p, "means": pd.DataFrame([result.pvalue])}
        rows.append({name: (p.stack().dropna() < 0.05).mean() for name, p in tests.items()})
    return pd.DataFrame(rows).mean()


def false_leads(noise: str, n: int, repeats: int) -> pd.Series:
    """The share of unrelated pairs that pass the whole-plot band, and that do so with no warning."""
    rng, rows = np.random.default_rng(4), []
    for _ in range(repeats):
        x, y = NOISES[noise](rng, n), NOISES[noise](rng, n)
        row = {}
        for name, prewhiten in (("raw", False), ("prewhitened", True)):
            result = cross_correlogram(x, y, prewhiten=prewhiten)
            row[name] = result.peak_lag is not None
            row[f"{name}, unwarned"] = row[name] and not result.warning
        rows.append(row | {"prewhitened, per lag": (result.table["p"] < 0.05).mean()})
    return pd.DataFrame(rows).mean()
