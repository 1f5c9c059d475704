"""Seasonal means, their t intervals, and the one-way analysis of variance."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from acfcore.arrays import FloatArray


@dataclass(frozen=True)
class Anova:
    """The F test that all seasons have one mean. `explained` is their share of the variance."""

    statistic: float
    df: tuple[int, int]
    pvalue: float
    explained: float
    null_hypothesis: str = "Every season has the same mean."


@dataclass(frozen=True, eq=False)
class SeasonalMeans:
    """By season, with NaN where there are too few values. `deviations` has a row for each cycle."""

    counts: FloatArray
    means: FloatArray
    deviations: FloatArray

    @property
    def spreads(self) -> FloatArray:
        return np.sqrt(_ratio(np.nansum(self.deviations**2, axis=0), self.counts - 1))

    def half_widths(self, alpha: float) -> FloatArray:
        """Each season's t interval rests on its own spread, which may differ from the others'."""
        quantiles = -special.stdtrit(np.maximum(self.counts - 1, 1), alpha / 2)
        return _ratio(quantiles * self.spreads, np.sqrt(self.counts))

    def anova(self) -> Anova:
        counts, means = self.counts[self.counts > 0], self.means[self.counts > 0]
        between = float(counts @ (means - np.average(means, weights=counts)) ** 2)
        within = float(np.nansum(self.deviations**2))
        df = (len(counts) - 1, int(counts.sum()) - len(counts))
        statistic = between / df[0] / (within / df[1]) if within else math.inf
        return Anova(statistic, df, float(special.fdtrc(*df, statistic)), between / (between + within))


def seasonal_means(grid: FloatArray) -> SeasonalMeans:
    """The means of the columns of `grid`. A season that varies by rounding alone gets no deviations."""
    counts = np.sum(~np.isnan(grid), axis=0, dtype=float)
    means = _ratio(np.nansum(grid, axis=0), counts)
    means += _ratio(np.nansum(grid - means, axis=0), counts)
    deviations = grid - means
    noise = 4 * np.finfo(float).eps * np.nanmax(np.abs(grid))
    return SeasonalMeans(counts, means, deviations * (np.abs(deviations) > noise).any(axis=0))


def _ratio(numerators: FloatArray, denominators: FloatArray) -> FloatArray:
    ratios: FloatArray = numerators / np.where(denominators > 0, denominators, np.nan)
    return ratios
