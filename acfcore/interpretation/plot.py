"""The correlogram as the reader sees it, so that what is said of spikes and bands is true of the plot."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation import (
    ROBUST,
    STANDARD_ERRORS,
    Correlogram,
    LaggedSums,
    critical_value,
    durbin_levinson,
    lagged_sums,
    portmanteau,
    running_df,
    t_values,
    upper_tail,
)
from acfcore.phrases import counted, listed, p_value, signed
from acfcore.series.observations import Observations

FEWEST_LAGS = 24
MOST_LAGS = 400
LONG_SERIES = 20_000
MOST_LAGS_IF_LONG = 40
_TESTS = {"ljung-box": "Ljung-Box", "box-pierce": "Box-Pierce", "robust": "The robust test"}


@dataclass(frozen=True, eq=False)
class Spikes:
    """The ACF or the PACF from lag 1. It may stop short of the `drawn` lags, to bound the work.

    At a lag with no estimate, the bands are NaN and the value is zero.
    """

    name: str
    values: FloatArray
    t: FloatArray
    band: FloatArray
    band_all: FloatArray
    alpha: float
    drawn: int
    n: int

    @property
    def lags(self) -> int:
        return len(self.values)

    @property
    def extent(self) -> str:
        return _extent(self.lags, self.drawn)

    def spikes(self, after: int = 0) -> list[int]:
        """The lags outside the per-lag band."""
        return self._beyond(self.band, after)

    def strong_spikes(self, after: int = 0) -> list[int]:
        """The lags outside the whole-plot band."""
        return self._beyond(self.band_all, after)

    def at(self, *lags: int) -> str:
        """'0.45 at lag 1', or '0.45 and −0.20 at lags 1 and 2', leaving out any lag that is not here."""
        present = [lag for lag in lags if lag <= self.lags]
        numbers = [float(self.values[lag - 1]) for lag in present]
        decimals = 2 if 0.02 <= max(map(abs, numbers)) < 0.995 else 3
        words = [
            "undefined" if np.isnan(self.band[lag - 1]) else signed(number, decimals)
            for lag, number in zip(present, numbers, strict=True)
        ]
        return f"{listed(words)} at {lags_named(present)}"

    def up_to(self, *lags: int) -> str:
        """As `at`, but of lags that are far apart: '0.45 at lag 1, and still 0.20 at lag 9'."""
        return (
            f"{self.at(lags[0])}, and still {self.at(lags[-1])}"
            if lags[-1] > 3 and lags[1:]
            else self.at(*lags)
        )

    def marks(self, lags: list[int]) -> dict[str, Any]:
        """The keyword of a finding that quotes these lags of this panel."""
        return {
            "lags" if self.name == "ACF" else "pacf_lags": tuple(lags[:5] if len(lags) <= 5 else lags[:3])
        }

    def _beyond(self, band: FloatArray, after: int) -> list[int]:
        return [int(lag) for lag in np.flatnonzero(np.abs(self.values) > band) + 1 if lag > after]


class Test(NamedTuple):
    """A portmanteau test's p-value, and a sentence that quotes it."""

    p: float
    text: str


@dataclass(frozen=True, eq=False)
class Plot:
    """Numbers come from `result` where the caller has one, and are otherwise estimated here."""

    series: Observations
    lags: int
    alpha: float
    se: str
    result: Correlogram | None = None

    @property
    def is_robust(self) -> bool:
        return STANDARD_ERRORS[self.se].is_robust

    @cached_property
    def sums(self) -> LaggedSums:
        return lagged_sums(self.series, min(max(self._affordable, FEWEST_LAGS), len(self.series.values) - 1))

    @cached_property
    def acf(self) -> Spikes:
        if self.result:
            return _from_table(self.result, "ACF", "", self.result.lags, self.result.alpha)
        return self._estimated("ACF", self.sums.r[1:], STANDARD_ERRORS[self.se].of_acf(self.sums))

    @cached_property
    def pacf(self) -> Spikes:
        if self.result:
            return _from_table(self.result, "PACF", "pacf_", self.result.pacf_lags, self.result.pacf_alpha)
        partials = durbin_levinson(self.sums.r[: self._affordable + 1]).pacf
        return self._estimated("PACF", partials, STANDARD_ERRORS[self.se].of_pacf(self.sums))

    @cached_property
    def robust_acf(self) -> Spikes:
        return (
            self.acf if self.is_robust else self._estimated("ACF", self.sums.r[1:], ROBUST.of_acf(self.sums))
        )

    def test(self, *, robust: bool = False) -> Test:
        """The test of white noise that the reader sees, unless that is not as `robust` as is needed."""
        robust = robust or self.is_robust
        test = self.result.test if self.result else None
        if test is None or np.isnan(test.pvalue) or (robust and test.method != "robust"):
            if robust:
                return self._quick_robust_test()
            test = portmanteau(self.sums, self._affordable, "ljung-box", 0)
        quoted = f"{_TESTS[test.method]} gives {p_value(test.pvalue)} over {_extent(test.lags, self.lags)}."
        return Test(test.pvalue, quoted)

    def _quick_robust_test(self) -> Test:
        """The robust portmanteau test without the correlations between lags, which cost n·K²."""
        t = self.robust_acf.t[: self._affordable]
        p = float(upper_tail(t @ t, running_df(self.sums, 0)[len(t) - 1]))
        return Test(p, f"Together, the robust t-values of {_extent(len(t), self.lags)} give {p_value(p)}.")

    @property
    def _affordable(self) -> int:
        return min(self.lags, MOST_LAGS if len(self.series.values) <= LONG_SERIES else MOST_LAGS_IF_LONG)

    def _estimated(self, name: str, values: FloatArray, errors: FloatArray) -> Spikes:
        values, errors = values[: self._affordable], errors[: self._affordable]
        values, t = np.nan_to_num([values, t_values(values, errors)])
        band, band_all = (critical_value(self.alpha, tests) * errors for tests in (1, self.lags))
        return Spikes(name, values, t, band, band_all, self.alpha, self.lags, self.series.n_observed)


def _from_table(result: Correlogram, name: str, prefix: str, lags: int, alpha: float) -> Spikes:
    columns = [name.lower(), f"{prefix}t", f"{prefix}band", f"{prefix}band_all"]
    values, t, band, band_all = (result.table[column].to_numpy()[:lags] for column in columns)
    return Spikes(
        name, np.nan_to_num(values), np.nan_to_num(t), band, band_all, alpha, lags, result.n_observed
    )


def _extent(lags: int, drawn: int) -> str:
    return ("the first " if lags < drawn else "") + counted(lags, "lag")


def lags_named(lags: list[int]) -> str:
    return f"lag{'s' if len(lags) > 1 else ''} {listed(lags, 5 if len(lags) <= 5 else 3)}"
