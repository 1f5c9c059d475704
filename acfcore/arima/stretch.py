"""Bound the work of modelling a long series by choosing a stretch of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray
from acfcore.errors import SeriesError
from acfcore.phrases import counted
from acfcore.series import Observations

FEWEST_VALUES = 10
# The latest stretch is passed over if it has under this share of the values of the fullest, as in an outage.
FULL_ENOUGH = 0.5


@dataclass(frozen=True, eq=False)
class Stretch:
    """Part of a series as (x − centre) / unit, within ±1. Changes below `rounding` mean nothing."""

    values: FloatArray
    index: pd.Index
    centre: float
    unit: float
    rounding: float
    start: int
    notes: tuple[str, ...]

    @property
    def stop(self) -> int:
        return self.start + len(self.values)

    @property
    def n_observed(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))

    def check(self) -> "Stretch":
        """Refuse one that no model can be fitted to."""
        if self.n_observed < FEWEST_VALUES:
            where = f" in a stretch of {len(self.values):,} time steps" * bool(self.notes)
            raise SeriesError(
                f"The series has {counted(self.n_observed, 'value')}{where}, and a model needs at least "
                f"{FEWEST_VALUES}. Use a longer series, or one with fewer gaps."
            )
        if np.nanmin(self.values) == np.nanmax(self.values):
            raise SeriesError(
                f"Only {len(self.values):,} values of the series are modelled, and those do not vary. "
                "Choose a range in which the series varies."
            )
        return self


def latest_stretch(series: Observations, longest: int) -> Stretch:
    """At most `longest` time steps, from a value to a value."""
    is_present = ~np.isnan(series.values)
    length = min(len(is_present), longest)
    so_far = np.append(0, np.cumsum(is_present))
    counts = so_far[length:] - so_far[:-length]
    first = int(np.flatnonzero(counts >= FULL_ENOUGH * counts.max())[-1])
    present = first + np.flatnonzero(is_present[first : first + length])
    span = slice(int(present[0]), int(present[-1]) + 1)

    scale = series.scale
    values = series.values[span] / scale
    centre = float(np.nanmean(values))
    unit = float(np.nanmax(np.abs(values - centre))) or 1.0
    rounding = 16 * float(np.finfo(float).eps * np.nanmax(np.abs(values))) / unit
    index = pd.RangeIndex(len(is_present)) if series.index is None else series.index
    notes = _bounded_notes(span, len(is_present)) if length < len(is_present) else ()
    return Stretch(
        (values - centre) / unit, index[span], centre * scale, unit * scale, rounding, span.start, notes
    )


def _bounded_notes(span: slice, n: int) -> tuple[str, ...]:
    if span.stop == n:
        return (f"To bound the work, only the last {n - span.start:,} of the {n:,} time steps were used.",)
    return (
        f"To bound the work, only time steps {span.start + 1:,} to {span.stop:,} of {n:,} were used. "
        "Later ones are mostly gaps.",
    )
