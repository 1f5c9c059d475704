"""One series under examination: what was done to it, what the reader sees, and each diagnosis on demand."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.interpretation.filters import bridged, recent_values
from acfcore.interpretation.level import Level, find_level
from acfcore.interpretation.orders import Model, rank_models, short_run_acf
from acfcore.interpretation.plot import Plot
from acfcore.interpretation.season import ECHO_T, EXPECTED_ECHO_T, Echo, Season, find_echo, find_season
from acfcore.interpretation.variance import Clustering, Outliers, find_clustering, find_outliers
from acfcore.series import Observations

FEWEST_AFTER_ADVICE = 10
LEAST_SHARE_EACH = 0.1
WILD_Z = 12  # a value so far out is worth a pass over the whole of a long series


@dataclass(frozen=True, eq=False)
class Case:
    """`period` is the known one, if any. `seasonless` means that the caller ruled a season out."""

    series: Observations
    plot: Plot
    period: int | None
    seasonless: bool
    log: bool
    d: int
    seasonal_d: int

    @cached_property
    def recent(self) -> FloatArray:
        return recent_values(self.series, self.period)

    @cached_property
    def outliers(self) -> Outliers | None:
        """Neither the peaks of a season nor the swings of a stormy spell are outliers."""
        series = self.series
        reach = (
            max(series.highest / 2 - series.mean / 2, series.mean / 2 - series.lowest / 2) * 2 / series.scale
        )
        is_wild = self.is_bounded and reach > WILD_Z * np.sqrt(self.plot.sums.sums[0] / series.n_observed)
        outliers = find_outliers(series.deviations() if is_wild else self.recent)
        if (
            outliers
            and outliers.count > 2
            and self.season
            and outliers.count >= len(self.recent) / self.season.period / 2
        ):
            return None
        if outliers and self.clustering and outliers.share < LEAST_SHARE_EACH * outliers.count:
            return None
        return outliers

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
        return self.series.values if self.series.is_plain else self.series.deviations()

    @cached_property
    def echo(self) -> Echo | None:
        least_t = EXPECTED_ECHO_T if self.seasonal_d else ECHO_T
        return find_echo(self.filled, self.period, least_t) if self.period else None

    @cached_property
    def clustering(self) -> Clustering | None:
        return find_clustering(self.filled, 1.0 - np.isnan(self.recent))

    @cached_property
    def models(self) -> list[Model]:
        observed = np.count_nonzero(~np.isnan(self.recent))
        information = observed * (observed / len(self.recent)) ** 2
        inflation = self.clustering.inflation if self.clustering else 1
        models = rank_models(short_run_acf(self.recent, self.echo), information / inflation)
        if self.is_bounded and not self.echo and not models[0].beats_noise:
            # A correlation too faint for the recent values may be plain in the whole series.
            return rank_models(self.plot.sums.r, float(self.plot.sums.pairs[1]) / inflation)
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
