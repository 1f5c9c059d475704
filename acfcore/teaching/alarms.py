"""How often a band is crossed by noise that has no autocorrelation at all."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from acfcore.arima import Seed, draw_shocks, streams
from acfcore.arrays import FloatArray
from acfcore.correlation import critical_value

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
ROBUST_BAND = Band("Robust band", is_whole_plot=True, is_robust=True)
BANDS = (PER_LAG, WHOLE_PLOT, ROBUST_BAND)


@dataclass(frozen=True, eq=False)
class Example:
    """One of the noise series, with its ACF and each band's half-widths from lag 1."""

    values: FloatArray
    acf: FloatArray
    half_widths: dict[Band, FloatArray]

    @property
    def crossed(self) -> list[Band]:
        return [band for band, widths in self.half_widths.items() if (np.abs(self.acf) > widths).any()]


@dataclass(frozen=True, eq=False)
class FalseAlarms:
    """`shares` are those of the series in which some spike crosses a band, in a plot of 1, 2, ... lags.

    `share_of_spikes` counts single spikes, against the per-lag band. `examples` are the first few series.
    """

    draws: int
    lags: int
    shares: dict[Band, FloatArray]
    share_of_spikes: float
    examples: tuple[Example, ...]
    notes: tuple[str, ...]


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

    batches = [_batch(noise, n, lags, stream) for stream in streams(seed, math.ceil(draws / BATCH))]
    first_series, acf, robust_se = (np.concatenate(part)[:draws] for part in zip(*batches, strict=True))
    errors = {band: robust_se if band.is_robust else np.full_like(acf, 1 / math.sqrt(n)) for band in BANDS}
    examples = tuple(
        Example(values.copy(), acf[row].copy(), {b: b.multiplier(lags) * se[row] for b, se in errors.items()})
        for row, values in enumerate(first_series[:EXAMPLES])
    )
    sizes = {band: np.abs(acf) / se for band, se in errors.items()}
    shares = {band: _shares(band, t) for band, t in sizes.items()}
    share_of_spikes = float((sizes[PER_LAG] > PER_LAG.multiplier(lags)).mean())
    return FalseAlarms(draws, lags, shares, share_of_spikes, examples, tuple(notes))


def _batch(noise: str, n: int, lags: int, seed: Seed) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The first few series; and for all, the ACF and its robust SE. Each series is a row."""
    rows = np.ascontiguousarray(draw_shocks(noise, (n, BATCH), seed).T)
    deviations = rows - rows.mean(axis=1, keepdims=True)
    squares = deviations * deviations
    totals = squares.sum(axis=1, keepdims=True)
    acf, robust_se = _lagged_sums(deviations, lags) / totals, np.sqrt(_lagged_sums(squares, lags)) / totals
    return rows[:EXAMPLES].copy(), acf, robust_se


def _shares(band: Band, sizes_of_t: FloatArray) -> FloatArray:
    largest_so_far = np.maximum.accumulate(sizes_of_t, axis=1)
    multipliers = np.array([band.multiplier(lags) for lags in range(1, sizes_of_t.shape[1] + 1)])
    shares: FloatArray = (largest_so_far > multipliers).mean(axis=0)
    return shares


def _lagged_sums(rows: FloatArray, lags: int) -> FloatArray:
    sums = [np.einsum("ij,ij->i", rows[:, lag:], rows[:, :-lag]) for lag in range(1, lags + 1)]
    return np.column_stack(sums)
