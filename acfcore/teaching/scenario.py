"""A series made to order: a level, a trend and a sine, plus a seasonal ARIMA process."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from acfcore.arima.arma import ArmaModel
from acfcore.arima.equation import added, equation
from acfcore.arima.orders import Terms
from acfcore.arrays import FloatArray
from acfcore.correlation.correlogram import Correlogram, correlogram
from acfcore.correlation.levinson import durbin_levinson

USUAL_LAGS = 24
MOST_SEED = 999_999


@dataclass(frozen=True)
class Scenario:
    """The simulator's settings; the coefficients have R's names and signs. The default is white noise.

    `sine` is the amplitude of a sine that repeats every `wave` steps. `sigma` may be 0, for no shocks.
    Links rely on one scenario always giving the same values.
    """

    ar1: float = 0.0
    ar2: float = 0.0
    ma1: float = 0.0
    ma2: float = 0.0
    d: int = 0
    sar1: float = 0.0
    sma1: float = 0.0
    seasonal_d: int = 0
    period: int = 12
    level: float = 0.0
    trend: float = 0.0
    sine: float = 0.0
    wave: int = 12
    noise: str = "normal"
    sigma: float = 1.0
    n: int = 500
    seed: int = 1

    @property
    def terms(self) -> Terms:
        """p, q, P and Q: each is the last lag whose coefficient is not zero."""
        return Terms(*map(len, self._coefficients.values()))

    @property
    def is_seasonal(self) -> bool:
        return bool(self.sigma and (self.sar1 or self.sma1 or self.seasonal_d))

    @property
    def cycle(self) -> int:
        """The series' period, or 1 where it has none."""
        return self.period if self.is_seasonal else self.wave if self.sine else 1

    @property
    def model_keywords(self) -> dict[str, Any]:
        """The arguments of `model` that differ from ArmaModel's defaults."""
        keywords = {
            **self._coefficients,
            "period": self.period if self.is_seasonal else None,
            "d": self.d,
            "seasonal_d": self.seasonal_d,
            "mean": self.level,
            "drift": self.trend,
            "sigma": None if self.sigma == 1 else self.sigma,
        }
        return {name: value for name, value in keywords.items() if value}

    @cached_property
    def model(self) -> ArmaModel | None:
        """All but the sine. Without shocks there is no process."""
        return ArmaModel(**self.model_keywords) if self.sigma else None

    def series(self) -> pd.Series:
        """The values at times 1..n."""
        t = np.arange(1, self.n + 1)
        if self.model:
            values = self.model.simulate(self.n, self.seed, noise=self.noise)
        else:
            values = self.level + self.trend * t
        values = values + self.sine * np.sin(2 * np.pi * t / self.wave)
        return pd.Series(values, pd.RangeIndex(1, self.n + 1), name="simulated")

    def correlogram(self, lags: int | None = None) -> Correlogram | None:
        """By default to three seasons or two waves. A constant has none."""
        if not (self.sigma or self.trend or self.sine):
            return None
        wanted = max(USUAL_LAGS, (3 if self.is_seasonal else 2) * self.cycle)
        return correlogram(self.series(), min(lags or wanted, self.n // 2), period=self.cycle)

    def theory(self, lags: int) -> tuple[FloatArray | None, FloatArray | None]:
        """The exact ACF and PACF at lags 1..`lags`; None for one that does not exist.

        A sine counts as one of random phase, which is stationary. The sample's correlogram tends to that.
        """
        model = self.model
        if self.trend or not (model.is_stationary if model else self.sine):
            return None, None
        cosine = np.cos(2 * np.pi * np.arange(lags + 1) / self.wave)
        if model is None:
            return cosine[1:], None
        if not self.sine:
            return model.acf(lags)[1:], model.pacf(lags)[1:]
        share = (self.sine / math.hypot(self.sine, math.sqrt(2 * model.variance))) ** 2
        acf = share * cosine + (1 - share) * model.acf(lags)
        recursion = durbin_levinson(acf)
        return acf[1:], recursion.pacf if recursion.order == lags else None

    def equations(self) -> tuple[str, ...]:
        """In LaTeX. Where a process is added to a sine, it is called y and gets an equation of its own."""
        if self.model and not self.sine:
            return (self.model.equation(),)
        fixed = [(self.level, ""), (self.trend, "t"), (self.sine, rf"\sin(2\pi t/{self.wave})")]
        if self.model is None:
            return (f"x_t = {added(fixed) or 0}",)
        if not any([*self.terms, self.d, self.seasonal_d]):
            return (f"x_t = {added([*fixed, (1.0, 'e_t')])}",)
        return f"x_t = {added([fixed[-1], (1.0, 'y_t')])}", equation(self.model, "y")

    @property
    def _coefficients(self) -> dict[str, list[float]]:
        parts = {
            "ar": [self.ar1, self.ar2],
            "ma": [self.ma1, self.ma2],
            "seasonal_ar": [self.sar1],
            "seasonal_ma": [self.sma1],
        }
        return {name: np.trim_zeros(part, "b") for name, part in parts.items()}
