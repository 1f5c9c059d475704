"""One series under examination: its diagnosis, what was done to it since, and what the reader sees."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import bridged, recent_values
from acfcore.diagnosis import (
    MODEL,
    Block,
    Diagnosis,
    Season,
    SlowMovement,
    Structure,
    Workings,
    best_order,
    measure_slow,
    workings_of,
)
from acfcore.interpretation.orders import Model, rank_models, short_run_acf
from acfcore.interpretation.plot import FEWEST_LAGS, Plot
from acfcore.interpretation.variance import Clustering, find_clustering
from acfcore.seasonality import ECHO_T, EXPECTED_ECHO_T, Echo, find_echo
from acfcore.series import Observations, Settings, positions_of, span_words, spans_of

RECENT, MOST_RECENT = 8_784, 65_536  # the first is a whole year of hours
FEWEST_AFTER_ADVICE = 10


@dataclass(frozen=True, eq=False)
class Case:
    """`done` is what `transform` did, with a difference at a longer lag counted as a seasonal one.

    The diagnosis is of the series before `done` if `knows_origin`, and otherwise of the series as it stands.
    """

    series: Observations
    plot: Plot
    diagnosis: Diagnosis
    done: Settings
    knows_origin: bool

    @cached_property
    def workings(self) -> Workings:
        return workings_of(self.diagnosis)

    @property
    def structure(self) -> Structure:
        return self.workings.structure

    @property
    def since(self) -> Settings:
        """What was done since the diagnosis."""
        return self.done if self.knows_origin else Settings()

    @property
    def is_differenced(self) -> bool:
        return bool(self.done.d or self.done.seasonal_d)

    @property
    def is_remainder(self) -> bool:
        """Whether the diagnosis is of a series less its season, in which small movements look large."""
        return not self.knows_origin and bool(self.done.remove_seasons or self.done.remove_seasonal_means)

    @property
    def has_own_times(self) -> bool:
        """Whether the diagnosis' events are those of the series that `transform` is given."""
        return self.knows_origin or not self.is_differenced

    @property
    def period(self) -> int | None:
        """The lag at which a seasonal term would stand."""
        return self.done.period if self.done.seasonal_d else self.diagnosis.period

    @cached_property
    def seasons(self) -> list[Season]:
        """Those that call for a remedy, and have had none."""
        return [each for each in self.diagnosis.seasons_left(self.since) if each.remedy != MODEL]

    @cached_property
    def recent(self) -> FloatArray:
        return recent_values(self.scaled, min(max(RECENT, 4 * (self.period or 0)), MOST_RECENT))

    @cached_property
    def filled(self) -> FloatArray:
        values = bridged(self.recent)
        return np.asarray(values - values.mean())

    @cached_property
    def scaled(self) -> FloatArray:
        """All the values, at a magnitude that is safe to square."""
        return self.series.values if self.series.scale == 1 else self.series.values / self.series.scale

    @cached_property
    def slow(self) -> SlowMovement:
        return measure_slow(self.scaled)

    @cached_property
    def echo(self) -> Echo | None:
        is_expected = self.done.seasonal_d or any(each.remedy == MODEL for each in self.diagnosis.seasons)
        echo = (
            find_echo(self.filled, self.period, EXPECTED_ECHO_T if is_expected else ECHO_T)
            if self.period
            else None
        )
        # Subtracting a pattern that was fitted to c cycles leaves about −1/c at its period.
        is_subtracted = self.done.remove_seasons or self.done.remove_seasonal_means
        if echo and is_subtracted and -2 * echo.period / len(self.series.values) < echo.correlation < 0:
            return None
        return echo

    @cached_property
    def clustering(self) -> Clustering | None:
        return find_clustering(self.filled, 1.0 - np.isnan(self.recent))

    @cached_property
    def models(self) -> list[Model]:
        present = np.mean(~np.isnan(self.recent))
        information = len(self.recent) * present**3
        inflation = self.clustering.inflation if self.clustering else 1
        models = rank_models(short_run_acf(self.recent, self.echo), information / inflation)
        if self.is_bounded and not self.echo and not models[0].beats_noise:
            # A correlation too faint for the recent values may be plain in the whole series.
            acf, series = self.plot.acf, self.series
            r = np.append(1, acf.values) if acf.lags >= FEWEST_LAGS else self.plot.sums.r
            return rank_models(r, series.n_observed**2 / len(series.values) / inflation)
        return models

    @property
    def searched_model(self) -> Model | None:
        """What Identify's search puts first, if the series is as the diagnosis' steps leave it."""
        wanted, taken = (
            each.keys() - {"period", "remove_mean"}
            for each in (self.diagnosis.keywords, self.since.for_transform())
        )
        is_same = (
            self.knows_origin
            and wanted == taken
            and (self.since.d, self.since.seasonal_d) == (self.diagnosis.d, self.diagnosis.seasonal_d)
        )
        order = best_order(self.diagnosis) if is_same else None
        return None if order is None else Model(order.ar, order.ma, bic=np.nan)

    @property
    def is_bounded(self) -> bool:
        return len(self.recent) < len(self.series.values)

    def left_in(self, blocks: list[Block]) -> list[Block]:
        """Those of the diagnosis' blocks that were not set aside since. Half of a spell is enough."""
        series = self.structure.series
        lone = positions_of(series, self.since.outliers, "outliers")
        spans = [*spans_of(series, self.since.spells), *zip(lone, lone, strict=True)]
        return [
            block
            for block in blocks
            if 2 * sum(max(min(last, block.last) - max(first, block.first) + 1, 0) for first, last in spans)
            < block.length
        ]

    def survives_difference(self, lag: int) -> bool:
        """Whether enough values would be left, and would still vary."""
        rest = self.recent[lag:] - self.recent[:-lag]
        rest = rest[~np.isnan(rest)]
        low, high = self.series.lowest / self.series.scale, self.series.highest / self.series.scale
        rounding = max(1e-7, 1e-13 * max(abs(low), abs(high)) / (high - low))
        return len(rest) >= FEWEST_AFTER_ADVICE and bool(np.ptp(rest) > rounding)

    def span(self, lags: float) -> str:
        """'1 day', '12 months', or '12 steps' for a series without dates."""
        return span_words(self.series.step, lags)
