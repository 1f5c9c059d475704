"""The lagged sums of a checked series, or of its squares or normal scores, with or without gaps."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import special

from acfcore.arrays import FloatArray, IntArray
from acfcore.correlation.kernel import lagged_products
from acfcore.errors import SeriesError, one_of
from acfcore.phrases import counted, listed
from acfcore.series import Observations, line_up, observe

FEW_PAIRS = 30
SUBJECTS = {"values": "the values", "squares": "the squares", "normal-scores": "the normal scores"}


@dataclass(frozen=True, eq=False)
class LaggedSums:
    """Lagged product sums, in units of `series.scale` squared. Every array runs over lags 0..K."""

    series: Observations
    center: bool
    sums: FloatArray
    pairs: FloatArray

    @cached_property
    def sizes(self) -> FloatArray:
        """What stands for n at each lag: the complete pairs plus the lag. NaN where there is no pair."""
        return np.where(self.pairs > 0, self.pairs + np.arange(len(self.pairs)), np.nan)

    @cached_property
    def r(self) -> FloatArray:
        """The unadjusted autocorrelations. Only with gaps can the ratio pass ±1; R clips it too."""
        return np.clip(self._ratios(adjusted=False), -1, 1)

    def autocorrelations(self, *, adjusted: bool) -> FloatArray:
        return self._ratios(adjusted=True) if adjusted else self.r

    def autocovariances(self, *, adjusted: bool) -> FloatArray:
        """In the series' own units, so they overflow or vanish at extreme scales."""
        with np.errstate(over="ignore", under="ignore"):
            return self._averages(adjusted) * self.series.scale * self.series.scale

    def filled_deviations(self) -> FloatArray:
        return _filled_deviations(self.series, self.center)

    @cached_property
    def squared_sums(self) -> FloatArray:
        """The sum of the squared lagged products, on which robust inference rests."""
        squares = self.filled_deviations()
        squares *= squares
        sums = lagged_products(squares, len(self.sums) - 1)
        # An FFT leaves rounding noise where the true sum is zero, as in a series of mostly zeros.
        return np.where(sums > 1e-14 * sums[0], sums, 0.0)

    @property
    def notes(self) -> tuple[str, ...]:
        if not self.series.has_gaps:
            return ()
        notes = []
        if empty := np.flatnonzero(self.pairs == 0).tolist():
            notes.append(f"The gaps leave no pair of values at lag {listed(empty)}, so there is no estimate.")
        if len(few := self._thin_lags()):
            counts = listed([f"{self.pairs[lag]:.0f} at lag {lag:,}" for lag in few.tolist()], 4)
            notes.append(
                f"The gaps leave few pairs of values behind {counted(len(few), 'lag')}: {counts}. "
                "Those estimates are rough, and drawn toward zero."
            )
        if clipped := np.flatnonzero(np.abs(self._ratios(adjusted=False)) > 1 + 1e-12).tolist():
            notes.append(f"The gaps push the estimate past ±1 at lag {listed(clipped)}; it is shown as ±1.")
        return tuple(notes)

    def _thin_lags(self) -> IntArray:
        """Those with few pairs, where the gaps and not the series' length are the cause."""
        without_gaps = len(self.series.values) - np.arange(len(self.pairs))
        is_thin = (self.pairs > 0) & (self.pairs < np.minimum(FEW_PAIRS, without_gaps / 2))
        return np.flatnonzero(is_thin[1:]) + 1

    def _averages(self, adjusted: bool) -> FloatArray:
        return self.sums / (self.sizes - np.arange(len(self.sums)) if adjusted else self.sizes)

    def _ratios(self, *, adjusted: bool) -> FloatArray:
        averages = self._averages(adjusted)
        return averages / float(averages[0])


def lagged_sums(series: Observations, lags: int, *, center: bool = True) -> LaggedSums:
    if series.is_plain:
        sums = lagged_products(series.values, lags, series.mean if center else 0.0)
    else:
        sums = lagged_products(_filled_deviations(series, center), lags)
    if series.has_gaps:
        pairs = np.rint(lagged_products(~np.isnan(series.values), lags))
    else:
        pairs = len(series.values) - np.arange(lags + 1.0)
    return LaggedSums(series, center, sums, pairs)


def _filled_deviations(series: Observations, center: bool) -> FloatArray:
    """A zero at each gap drops just the products that would need it."""
    deviations = series.deviations(center=center)
    if series.has_gaps:
        deviations[np.isnan(deviations)] = 0
    return deviations


def subject_of(series: Observations, of: str, *, center: bool = True) -> Observations:
    if one_of("of", of, SUBJECTS) == "values":
        return series
    if of == "squares":
        values = series.deviations(center=center) ** 2
        squared = "deviations from the mean" if center else "values"
        note = f"These are correlations of the squared {squared}: they show whether large moves cluster."
    else:
        ranks = pd.Series(series.values).rank().to_numpy()
        values = special.ndtri((ranks - 3 / 8) / (series.n_observed + 1 / 4))  # Blom's scores
        note = "These are correlations of normal scores, which use only the ranks, so no outlier dominates."
    try:
        subject = observe(line_up(values))
    except SeriesError:
        raise SeriesError(
            "The squares do not vary, because every value is equally far from the mean. "
            "Look at the correlogram of the values instead."
        ) from None
    return replace(
        subject, index=series.index, name=series.name, step=series.step, notes=(*series.notes, note)
    )
