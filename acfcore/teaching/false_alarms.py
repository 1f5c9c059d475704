"""How often a band is crossed by noise that has no autocorrelation at all."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from acfcore.arrays import BoolArray, FloatArray
from acfcore.estimation.bands import critical_value
from acfcore.models.shocks import draw_shocks, streams

ALPHA = 0.05
MOST_VALUES = 1_000_000
# A batch of series stays in the processor's cache. More draws begin with the fewer.
BATCH = 50
EXAMPLES = 6


class Band(NamedTuple):
    title: str
    is_whole_plot: bool
    is_robust: bool

    def multiplier(self, lags: int) -> float:
        return critical_value(ALPHA, lags if self.is_whole_plot else 1)


PER_LAG = Band("Per-lag band", is_whole_plot=False, is_robust=False)
WHOLE_PLOT = Band("Whole-plot band", is_whole_plot=True, is_robust=False)
ROBUST = Band("Robust band", is_whole_plot=True, is_robust=True)
BANDS = (PER_LAG, WHOLE_PLOT, ROBUST)


@dataclass(frozen=True, eq=False)
class FalseAlarms:
    """Every array has a row for each series. `examples` holds the values of the first few."""

    acf: FloatArray
    robust_se: FloatArray
    examples: FloatArray
    notes: tuple[str, ...]

    @property
    def draws(self) -> int:
        return len(self.acf)

    @property
    def lags(self) -> int:
        return len(self.acf[0])

    def half_widths(self, band: Band) -> FloatArray:
        return band.multiplier(self.lags) * self._se(band)

    def crossings(self, band: Band) -> BoolArray:
        return np.abs(self.acf) > self.half_widths(band)

    def shares(self, band: Band) -> FloatArray:
        """The share of the series in which some spike crosses the band, in a plot of 1, 2, ... lags."""
        largest_t = np.maximum.accumulate(np.abs(self.acf) / self._se(band), axis=1)
        multipliers = [band.multiplier(lags) for lags in range(1, self.lags + 1)]
        shares: FloatArray = (largest_t > np.array(multipliers)).mean(axis=0)
        return shares

    def share_of_spikes(self, band: Band) -> float:
        return float(self.crossings(band).mean())

    def _se(self, band: Band) -> FloatArray:
        return self.robust_se if band.is_robust else np.full_like(self.acf, len(self.examples[0]) ** -0.5)


def false_alarms(noise: str, n: int, lags: int, draws: int, seed: int) -> FalseAlarms:
    """Draw noise series, for the bands that `correlogram` gives with the simple and the robust SE.

    They are taken many at once, as a call of `correlogram` for each would keep the page waiting.
    """
    notes = []
    if lags > n // 2:
        notes.append(f"Series of {n:,} values are given {n // 2} lags, not {lags}.")
        lags = n // 2
    if draws > (affordable := MOST_VALUES // n):
        notes.append(f"To stay quick at n = {n:,}, {affordable:,} series are drawn, not {draws:,}.")
        draws = affordable

    acfs: list[FloatArray] = []
    errors = []
    for stream in streams(seed, math.ceil(draws / BATCH)):
        rows = np.ascontiguousarray(draw_shocks(noise, (n, BATCH), stream).T)
        if not acfs:
            examples = rows[:EXAMPLES].copy()
        deviations = rows - rows.mean(axis=1, keepdims=True)
        squares = deviations * deviations
        totals = squares.sum(axis=1, keepdims=True)
        acfs.append(_lagged_sums(deviations, lags) / totals)
        errors.append(np.sqrt(_lagged_sums(squares, lags)) / totals)
    return FalseAlarms(np.concatenate(acfs)[:draws], np.concatenate(errors)[:draws], examples, tuple(notes))


def _lagged_sums(rows: FloatArray, lags: int) -> FloatArray:
    sums = [np.einsum("ij,ij->i", rows[:, lag:], rows[:, :-lag]) for lag in range(1, lags + 1)]
    return np.column_stack(sums)
