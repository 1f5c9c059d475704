"""One series under examination: what was done to it, what the reader sees, and each diagnosis on demand."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.interpretation.filters import bridged, recent_values, redrawn
from acfcore.interpretation.level import Level, find_level
from acfcore.interpretation.orders import Model, rank_models, short_run_acf
from acfcore.interpretation.plot import FEWEST_LAGS, Plot
from acfcore.interpretation.season import (
    ECHO_T,
    EXPECTED_ECHO_T,
    Echo,
    Season,
    find_echo,
    find_season,
    seek_echo,
)
from acfcore.interpretation.variance import Clustering, Outliers, find_clustering, find_outliers
from acfcore.series.observations import Observations

FEWEST_AFTER_ADVICE = 10
LEAST_SHARE_EACH = 0.1
WILD_Z = 8  # in a long series, a range of twice this many SDs is worth a pass over all the values


@dataclass(frozen=True, eq=False)
class Case:
    """`period` is the known one, if any. `seasonless` means that the caller ruled a season out."""

    series: Observations
    plot: Plot
    period: int | None
    seasonless: bool
    log: bool
    detrend: bool
    remove_seasonal_means: bool
    d: int
    seasonal_d: int

    @cached_property
    def recent(self) -> FloatArray:
        return recent_values(self.series, self.period)

    @cached_property
    def outliers(self) -> Outliers | None:
        """Neither the peaks of a season nor the swings of a stormy spell are outliers."""
        outliers = find_outliers(self.series.deviations() if self._has_wild_value() else self.recent)
        if outliers is None:
            return None
        cycles = len(self.recent) / self.season.period if self.season else math.inf
        are_peaks = outliers.count > 2 and outliers.count >= cycles / 2
        is_storm = self.clustering and outliers.share < LEAST_SHARE_EACH * outliers.count
        return None if are_peaks or is_storm else outliers

    def _has_wild_value(self) -> bool:
        if not self.is_bounded:
            return False
        series, some = self.series, self.scaled[:: len(self.scaled) // len(self.recent)]
        reach = (series.highest / series.scale - series.lowest / series.scale) / 2
        return bool(reach > WILD_Z * np.nanstd(some))

    @cached_property
    def filled(self) -> FloatArray:
        values = bridged(self.recent)
        return np.asarray(values - values.mean())

    @cached_property
    def season(self) -> Season | None:
        return find_season(self.filled, self.period)

    @cached_property
    def level(self) -> Level:
        return find_level(self.scaled, self.season)

    @cached_property
    def scaled(self) -> FloatArray:
        """All the values, at a magnitude that is safe to square."""
        return self.series.values if self.series.scale == 1 else self.series.values / self.series.scale

    @cached_property
    def echo(self) -> Echo | None:
        if self.period:
            return find_echo(self.filled, self.period, EXPECTED_ECHO_T if self.seasonal_d else ECHO_T)
        return None if self.seasonless else seek_echo(self.filled)

    @cached_property
    def clustering(self) -> Clustering | None:
        return find_clustering(self.filled, 1.0 - np.isnan(self.recent))

    @cached_property
    def models(self) -> list[Model]:
        gaps = np.flatnonzero(np.isnan(self.recent))
        values = redrawn(self.filled, gaps) if len(gaps) else self.filled
        information = len(values) * (1 - len(gaps) / len(values)) ** 3
        inflation = self.clustering.inflation if self.clustering else 1
        models = rank_models(short_run_acf(values, self.echo), information / inflation)
        if self.is_bounded and not self.echo and not models[0].beats_noise:
            # A correlation too faint for the recent values may be plain in the whole series.
            acf, series = self.plot.acf, self.series
            r = np.append(1, acf.values) if acf.lags >= FEWEST_LAGS else self.plot.sums.r
            return rank_models(r, series.n_observed**2 / len(series.values) / inflation)
        return models

    @property
    def is_bounded(self) -> bool:
        return len(self.recent) < len(self.series.values)

    def survives_difference(self, lag: int) -> bool:
        """Whether enough values would be left, and would still vary."""
        rest = self.recent[lag:] - self.recent[:-lag]
        rest = rest[~np.isnan(rest)]
        return len(rest) >= FEWEST_AFTER_ADVICE and self.varies(rest)

    def varies(self, rest: FloatArray) -> bool:
        """Whether something derived from `recent` is more than rounding error."""
        low, high = self.series.lowest / self.series.scale, self.series.highest / self.series.scale
        return bool(np.ptp(rest) > max(1e-7, 1e-13 * max(abs(low), abs(high)) / (high - low)))

    def span(self, lags: float) -> str:
        """'12 months', or '12 steps' for a series without dates."""
        step = self.series.step
        length = lags * (step.count if step else 1)
        number = f"{length:,.0f}" if length >= 20 else f"{round(length, 1):g}"
        return f"{number} {step.unit if step else 'step'}s"
