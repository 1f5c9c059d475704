"""The pairs of values behind one autocorrelation."""

from dataclasses import dataclass

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation.correlogram import Correlogram

MOST_PAIRS = 1500


@dataclass(frozen=True, eq=False)
class LagPairs:
    """x[t−k] and x[t] for up to `MOST_PAIRS` of the `total` complete pairs."""

    lag: int
    earlier: FloatArray
    later: FloatArray
    total: int
    mean: float
    r: float


def lag_pairs(result: Correlogram, lag: int) -> LagPairs:
    subject = result._subject
    earlier, later = subject.values[:-lag], subject.values[lag:]
    complete = np.flatnonzero(~np.isnan(earlier) & ~np.isnan(later))
    total = len(complete)
    if total > MOST_PAIRS:
        # At random, since every m-th pair could fall in step with a season.
        complete = complete[np.random.default_rng(0).choice(total, MOST_PAIRS, replace=False)]
    return LagPairs(
        lag, earlier[complete], later[complete], total, subject.mean, result.table["acf"].loc[lag]
    )
