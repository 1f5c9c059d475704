"""The correlogram as the reader sees it, so that what is said of spikes and bands is true of the plot."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.estimation import bands
from acfcore.estimation.levinson import durbin_levinson
from acfcore.estimation.moments import Moments, moments
from acfcore.estimation.portmanteau import running_df, running_statistic, upper_tail
from acfcore.phrases import counted, listed, signed
from acfcore.series import Observations

FEWEST_LAGS = 24
MOST_LAGS = 400
LONG_SERIES = 20_000
MOST_LAGS_IF_LONG = 40


@dataclass(frozen=True, eq=False)
class Panel:
    """The ACF or the PACF. Arrays start at lag 1, and may run past the `shown` lags."""

    name: str
    values: FloatArray
    t: FloatArray
    shown: int
    per_lag: float
    whole_plot: float

    def spikes(self, after: int = 0) -> list[int]:
        """The shown lags outside the per-lag band."""
        return self._beyond(self.per_lag, after)

    def strong_spikes(self, after: int = 0) -> list[int]:
        """The shown lags outside the whole-plot band."""
        return self._beyond(self.whole_plot, after)

    def at(self, *lags: int) -> str:
        """'0.45 at lag 1', or '0.45 and −0.20 at lags 1 and 2'."""
        numbers = [float(self.values[lag - 1]) for lag in lags]
        decimals = 2 if max(map(abs, numbers)) >= 0.02 else 3
        return f"{listed([signed(number, decimals) for number in numbers])} at {lags_named(list(lags))}"

    def _beyond(self, limit: float, after: int) -> list[int]:
        return [int(lag) for lag in np.flatnonzero(np.abs(self.t[after : self.shown]) > limit) + after + 1]


@dataclass(frozen=True, eq=False)
class Plot:
    """`lags` are drawn, and the first `read` of them are examined."""

    sums: Moments
    lags: int
    read: int
    alpha: float
    se: str

    @cached_property
    def acf(self) -> Panel:
        return self._panel("ACF", self.sums.r[1:], self.se)

    @cached_property
    def pacf(self) -> Panel:
        return self._panel("PACF", durbin_levinson(self.sums.r).pacf, bands.pacf_method(self.se))

    @cached_property
    def robust_acf(self) -> Panel:
        return self._panel("ACF", self.sums.r[1:], "robust")

    @cached_property
    def ljung_box_p(self) -> float:
        last = self.read - 1
        return float(upper_tail(running_statistic(self.sums)[last], running_df(self.sums, 0)[last]))

    @cached_property
    def robust_p(self) -> float:
        """The robust portmanteau test without the correlations between lags, which cost n·K²."""
        t = self.robust_acf.t[: self.read]
        return float(upper_tail(t @ t, running_df(self.sums, 0)[self.read - 1]))

    @property
    def extent(self) -> str:
        """'20 lags', or 'the first 40 lags' where more are drawn."""
        return ("the first " if self.read < self.lags else "") + counted(self.read, "lag")

    def _panel(self, name: str, values: FloatArray, se: str) -> Panel:
        t = np.nan_to_num(bands.t_values(values, bands.acf_errors(self.sums, se)))
        limits = bands.critical_value(self.alpha), bands.critical_value(self.alpha, self.lags)
        return Panel(name, np.nan_to_num(values), t, self.read, *limits)


def plot_of(series: Observations, lags: int, alpha: float, se: str) -> Plot:
    n = len(series.values)
    read = min(lags, MOST_LAGS if n <= LONG_SERIES else MOST_LAGS_IF_LONG)
    return Plot(moments(series, min(max(read, FEWEST_LAGS), n - 1)), lags, read, alpha, se)


def lags_named(lags: list[int]) -> str:
    return f"lag{'s' if len(lags) > 1 else ''} {listed(lags, 4)}"
