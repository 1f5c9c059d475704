"""A process in continuous time with the ACF exp(−lag / MEMORY), read at uneven times."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from acfcore import Correlogram, correlogram, read
from acfcore.arrays import FloatArray
from acfcore.series.aggregation import step_for_lags

MEMORY = 5.0  # days
N = 2000
Times = Callable[[np.random.Generator], FloatArray]


def _in_bursts(rng: np.random.Generator) -> FloatArray:
    """Fifty campaigns of about twenty days, with silences of several months."""
    return np.cumsum(rng.exponential(0.5, N) + (np.arange(N) % 40 == 0) * rng.uniform(60, 240, N))


SAMPLINGS: dict[str, Times] = {
    "at random": lambda rng: np.cumsum(rng.exponential(1.0, N)),
    "at random, sparse": lambda rng: np.cumsum(rng.exponential(2.0, N)),
    "at random, dense": lambda rng: np.cumsum(rng.exponential(0.25, N)),
    "in bursts": _in_bursts,
}


def uneven_file(sampling: str, rng: np.random.Generator) -> bytes:
    days = SAMPLINGS[sampling](rng)
    kept, values = np.exp(-np.diff(days) / MEMORY), rng.standard_normal(N)
    for t in range(1, N):
        values[t] = kept[t - 1] * values[t - 1] + np.sqrt(1 - kept[t - 1] ** 2) * values[t]
    times = pd.to_datetime(np.rint(86_400 * days), unit="s", origin="1980-01-01")
    return str(pd.Series(values, times.rename("time"), name="level").to_csv()).encode()


def both_ways(
    sampling: str, rng: np.random.Generator, lags: int
) -> tuple[str | None, Correlogram, Correlogram]:
    """The step that is offered, the correlogram at that step, and the one by row order."""
    file = uneven_file(sampling, rng)
    rows = read(file).series()
    step = step_for_lags(rows.index)
    return step, correlogram(read(file, step=step).series(), lags), correlogram(rows, lags)


def truth(lags: int) -> FloatArray:
    return np.exp(-np.arange(1, lags + 1) / MEMORY)
