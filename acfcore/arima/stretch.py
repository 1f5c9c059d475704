"""Bound the work of modelling a long or gappy series by choosing a stretch of it."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
import pandas as pd

from acfcore.arima.likelihood import interpolated
from acfcore.arrays import FloatArray, IntArray
from acfcore.errors import SeriesError
from acfcore.phrases import counted
from acfcore.series import Observations

FEWEST_VALUES = 10
# Gaps are interpolated rather than leave fewer cycles than this to learn the season from.
ENOUGH_CYCLES = 4


@dataclass(frozen=True, eq=False)
class Stretch:
    """Part of a series as (x − centre) / unit, within ±1. Changes below `rounding` mean nothing."""

    values: FloatArray
    index: pd.Index
    centre: float
    unit: float
    rounding: float
    notes: tuple[str, ...]
    start: int = 0

    @property
    def n_observed(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))


def stretch_of(series: Observations, longest: int, most_cells: int | None = None, period: int = 1) -> Stretch:
    """The longest stretch with at most `longest` values and `most_cells` values × gaps, latest first."""
    n = len(series.values)
    gaps_before = np.append(0, np.cumsum(np.isnan(series.values)))
    length = affordable = min(n, longest)
    if most_cells is not None and series.has_gaps:
        affordable = bisect_left(
            range(1, length + 1),
            True,
            key=lambda size: size * _gap_counts(gaps_before, size).min() > most_cells,
        )
    fills_gaps = affordable < min(length, ENOUGH_CYCLES * period)
    length = length if fills_gaps else affordable
    stop = n - int(_gap_counts(gaps_before, length)[::-1].argmin())
    present = np.flatnonzero(~np.isnan(series.values[stop - length : stop])) + stop - length
    if len(present) < FEWEST_VALUES:
        where = "" if length == n else f" in its fullest stretch of {length:,} time steps"
        raise SeriesError(
            f"The series has {counted(len(present), 'value')}{where}, and a model needs at least "
            f"{FEWEST_VALUES}. Use a longer series, or one with fewer gaps."
        )
    span = slice(int(present[0]), int(present[-1]) + 1)
    values, notes = series.values[span] / series.scale, _bounded_notes(span, n)
    if fills_gaps:
        notes += (
            f"To bound the work, {counted(len(values) - len(present), 'gap')} were filled by straight lines, "
            "which makes the series look smoother than it is.",
        )
        values = interpolated(values)
    return _rescaled(series, span, values, notes)


def _gap_counts(gaps_before: IntArray, length: int) -> IntArray:
    return gaps_before[length:] - gaps_before[:-length]


def _bounded_notes(span: slice, n: int) -> tuple[str, ...]:
    length = span.stop - span.start
    if length == n:
        return ()
    if span.stop == n:
        return (f"To bound the work, only the last {length:,} of the {n:,} time steps were used.",)
    return (
        f"To bound the work, only time steps {span.start + 1:,} to {span.stop:,} of {n:,} were used: "
        "the stretch with the fewest gaps.",
    )


def _rescaled(series: Observations, span: slice, values: FloatArray, notes: tuple[str, ...]) -> Stretch:
    centre = float(np.nanmean(values))
    unit = float(np.nanmax(np.abs(values - centre)))
    if np.nanmin(values) == np.nanmax(values):
        raise SeriesError(
            f"Only {len(values):,} values of so long a series are modelled, and those do not vary. "
            "Choose a range in which the series varies."
        )
    rounding = 16 * float(np.finfo(float).eps * np.nanmax(np.abs(values))) / unit
    index = pd.RangeIndex(len(series.values)) if series.index is None else series.index
    scale = series.scale
    return Stretch(
        (values - centre) / unit, index[span], centre * scale, unit * scale, rounding, notes, span.start
    )
