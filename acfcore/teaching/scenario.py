"""A series made to order: a level, a trend and a sine, plus a seasonal ARIMA process. And it in words."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from acfcore.arima import LARGEST_VALUE, ArmaModel, ArmaOrder, added, arma_name, equation, label, roots
from acfcore.arrays import FloatArray
from acfcore.correlation import Correlogram, correlogram, durbin_levinson
from acfcore.phrases import listed, signed

USUAL_LAGS = 24
MOST_SEED = 999_999
CONSTANT = (
    "A constant has no ACF. A correlation divides by the variance, which is 0 here, so every lag gives 0/0."
)
NO_SHOCKS = "With σ = 0 there are no shocks for AR or MA terms to act on."
WELL_BEHAVED = "Every inverse root is inside the circle, so the model is stationary and invertible."
SCALED_DOWN = "Values that would pass about 10¹⁰⁰ are all scaled down. That leaves the ACF as it is."
NOISE_NOTES = {
    "heavy-tailed": (
        "The shocks are Student's t with 3 degrees of freedom. The theory is the same as for normal shocks, "
        "but a few outliers can dominate a sample."
    ),
    "garch": (
        "The shocks are GARCH(1,1): uncorrelated, but the large ones come in clusters. The theory is the "
        "same as for normal shocks, but the sample strays further from it than these bands allow."
    ),
}


@dataclass(frozen=True, eq=False)
class Addition:
    """`size` times `shape` is added. `latex` and `python` spell the shape as a function of t."""

    name: str
    size: float
    shape: NDArray[np.floating[Any]]
    latex: str
    python: str
    lesson: str


def _additions(n: int, outlier: float, spell: float, shift: float, sine: float, wave: int) -> list[Addition]:
    """Those whose size is not zero. The events stand apart, so that all can be seen."""
    t, third, half = np.arange(1.0, n + 1), n // 3, n // 2
    start, end = 7 * n // 10, 8 * n // 10
    offered = [
        Addition(
            "an outlier",
            outlier,
            1.0 * (t == third),
            rf"\,[t = {third}]",
            f"(t == {third})",
            "An outlier adds variance but no correlation. The larger it is, the closer the ACF is to zero.",
        ),
        Addition(
            "a spell",
            spell,
            1.0 * ((t > start) & (t <= end)),
            rf"\,[{start} < t \le {end}]",
            f"((t > {start}) & (t <= {end}))",
            f"A spell keeps {end - start} values in a row on one side of the mean. The deeper it is, the "
            "more the "
            "ACF falls along a straight line, to about zero at a lag of that length.",
        ),
        Addition(
            "a shift",
            shift,
            1.0 * (t > half),
            rf"\,[t > {half}]",
            f"(t > {half})",
            "A shift keeps each half on its own side of the mean. The larger it is, the more the ACF looks "
            "like that of a trend: positive, and slow to fade.",
        ),
        Addition(
            "a second season",
            sine,
            np.sin(2 * np.pi * t / wave),
            rf"\sin(2\pi t/{wave})",
            f"np.sin(2 * np.pi * t / {wave})",
            f"The second season adds a wave of {wave} lags to the ACF. The larger it is, the more it hides "
            "the rest.",
        ),
    ]
    return [each for each in offered if each.size]


@dataclass(frozen=True)
class Scenario:
    """The simulator's settings; the coefficients have R's names and signs. The default is white noise.

    `sine` is the amplitude of a sine that repeats every `wave` steps. `sigma` may be 0, for no shocks.
    `outlier`, `spell`, `shift` and `sine2` are additions, which the model and its theory know nothing of.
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
    outlier: float = 0.0
    shift: float = 0.0
    sine2: float = 0.0
    wave2: int = 30
    spell: float = 0.0

    @property
    def terms(self) -> ArmaOrder:
        """p, q, P and Q: each is the last lag whose coefficient is not zero."""
        return ArmaOrder(*map(len, self._coefficients.values()))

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

    @cached_property
    def additions(self) -> list[Addition]:
        return _additions(self.n, self.outlier, self.spell, self.shift, self.sine2, self.wave2)

    def series(self) -> pd.Series:
        """The values at times 1..n."""
        t = np.arange(1, self.n + 1)
        if self.model:
            values = self.model.simulate(self.n, self.seed, noise=self.noise)
        else:
            values = self.level + self.trend * t
        values = values + self.sine * np.sin(2 * np.pi * t / self.wave)
        values = sum((each.size * each.shape for each in self.additions), values)
        return pd.Series(values, pd.RangeIndex(1, self.n + 1), name="simulated")

    def correlogram(self, lags: int | None = None) -> Correlogram | None:
        """By default to three seasons or two waves. A constant has none."""
        if not (self.sigma or self.trend or self.sine or self.additions):
            return None
        wanted = max(
            USUAL_LAGS, (3 if self.is_seasonal else 2) * self.cycle, 2 * self.wave2 * bool(self.sine2)
        )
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
        """In LaTeX: those of x, and then what is added to it."""
        terms = [(1.0, "x_t"), *((each.size, each.latex) for each in self.additions)]
        return (*self._equations_of_x(), *[rf"\text{{series}}_t = {added(terms)}"] * bool(self.additions))

    def python(self) -> str:
        """Code that sets `x` to the values."""
        needs_times = self.sine or self.additions or not self.model
        lines = [f"t = np.arange(1, {self.n + 1})"] if needs_times else []
        if self.model:
            keywords = ", ".join(f"{name}={value!r}" for name, value in self.model_keywords.items())
            noise = "" if self.noise == "normal" else f", noise={self.noise!r}"
            lines.append(f"model = acfcore.ArmaModel({keywords})")
            lines.append(f"x = model.simulate({self.n}, seed={self.seed}{noise})")
        else:
            lines.append(f"x = {self.level!r} + {self.trend!r} * t")
        if self.sine:
            lines.append(f"x += {self.sine!r} * np.sin(2 * np.pi * t / {self.wave})")
        return "\n".join([*lines, *(f"x += {each.size!r} * {each.python}" for each in self.additions)])

    def _equations_of_x(self) -> tuple[str, ...]:
        """Where a process is added to a sine, it is called y and gets an equation of its own."""
        if self.model and not self.sine:
            return (self.model.equation(),)
        fixed = [(self.level, ""), (self.trend, "t"), (self.sine, rf"\sin(2\pi t/{self.wave})")]
        if self.model is None:
            return (f"x_t = {added(fixed) or 0}",)
        if not any([*self.terms, self.d, self.seasonal_d]):
            return (f"x_t = {added([*fixed, (1.0, 'e_t')])}",)
        return f"x_t = {added([fixed[-1], (1.0, 'y_t')])}", equation(self.model, "y")

    @property
    def name(self) -> str:
        """Such as 'AR(2)' or 'random walk with drift', with a small first letter."""
        is_integrated = self.model and (self.d or self.seasonal_d)
        trend = "drift" if is_integrated else "a trend"
        extras = [trend] * bool(self.trend) + ["a sine"] * bool(self.sine)
        extras += [each.name for each in self.additions]
        if not self.model:
            return listed([extra.partition(" ")[2] for extra in extras]) or "constant"
        return " with ".join(filter(None, [_process_name(self), listed(extras)]))

    @property
    def signature(self) -> str:
        """What to look for in the correlogram, in a sentence or two."""
        model = self.model
        if _is_explosive(self):
            return "In time the last values dwarf the rest, and alone decide the correlogram."
        if self.additions:
            return " ".join(each.lesson for each in self.additions)
        if model and model.nearly_cancels:
            return "Terms undo each other, so expect the correlogram of a simpler model."
        if model and self.seasonal_d and not self.d:
            return f"The sample ACF has peaks at multiples of lag {self.period} that hardly fade."
        if model and (self.d or not roots.are_inside(model.inverse_ar_roots)):
            return "The sample ACF fades very slowly, and changes from seed to seed."
        if self.trend:
            return "The more the trend outweighs the rest, the more slowly the sample ACF fades."
        if self.sine:
            return (
                f"The ACF holds a wave of {self.wave} lags that never fades. In a sample it shrinks slowly."
            )
        return _stationary_signature(self) if model else CONSTANT

    @property
    def notes(self) -> tuple[str, ...]:
        """Why the model is not stationary or invertible, why theory is missing, and what the shocks are."""
        model = self.model
        notes = list(model.notes) if model else [NO_SHOCKS]
        if model and model.is_stationary and model.is_invertible and any(self.terms):
            notes.insert(0, WELL_BEHAVED)
        if self.trend or (model and not model.is_stationary):
            notes.append("Only a stationary series has a theoretical ACF and PACF, so none is drawn.")
        elif self.sine and not model:
            notes.append("Two values of a pure sine fix all the rest, so it has no true PACF past lag 2.")
        elif self.sine:
            notes.append("The theory is that of a sine whose phase is random, which counts as stationary.")
        if _is_explosive(self) and self.series().abs().max() > LARGEST_VALUE / 1e10:
            notes.append(SCALED_DOWN)
        if model and self.noise in NOISE_NOTES:
            notes.append(NOISE_NOTES[self.noise])
        return (*_effect_of_additions(self), *notes)

    @property
    def _coefficients(self) -> dict[str, list[float]]:
        parts = {
            "ar": [self.ar1, self.ar2],
            "ma": [self.ma1, self.ma2],
            "seasonal_ar": [self.sar1],
            "seasonal_ma": [self.sma1],
        }
        return {name: np.trim_zeros(part, "b") for name, part in parts.items()}


def _effect_of_additions(scenario: Scenario) -> list[str]:
    """At the lag where the sample ACF has moved most."""
    after = scenario.correlogram() if scenario.additions else None
    before = after and replace(scenario, outlier=0.0, spell=0.0, shift=0.0, sine2=0.0).correlogram(after.lags)
    if not (after and before):
        return []
    old, new = before.table["acf"], after.table["acf"]
    lag, names = (new - old).abs().idxmax(), listed([each.name for each in scenario.additions])
    return [f"With {names}, the ACF at lag {lag} goes from {signed(old[lag])} to {signed(new[lag])}."]


def _process_name(scenario: Scenario) -> str:
    p, q, seasonal_p, seasonal_q = scenario.terms
    if scenario.is_seasonal and not (p or q or scenario.d or scenario.seasonal_d):
        return f"seasonal {arma_name(seasonal_p, seasonal_q)} of period {scenario.period}"
    if scenario.is_seasonal or (scenario.d and (p, scenario.d, q) != (0, 1, 0)):
        return label((p, scenario.d, q), (seasonal_p, scenario.seasonal_d, seasonal_q), scenario.period)
    return "random walk" if scenario.d else arma_name(p, q)


def _stationary_signature(scenario: Scenario) -> str:
    p, q, seasonal_p, seasonal_q = scenario.terms
    ar_reach, ma_reach = p + seasonal_p * scenario.period, q + seasonal_q * scenario.period
    season = f" The season shows at lag {scenario.period}." if scenario.is_seasonal else ""
    if ar_reach and ma_reach:
        return f"The ACF and the PACF both fade; neither cuts off.{season}"
    if ar_reach:
        return f"The ACF fades, and the PACF cuts off after lag {ar_reach}.{season}"
    if ma_reach:
        return f"The ACF cuts off after lag {ma_reach}, and the PACF fades.{season}"
    return "The ACF and the PACF are zero at every lag. Each spike in the sample is chance."


def _is_explosive(scenario: Scenario) -> bool:
    model = scenario.model
    return model is not None and roots.largest_modulus(model.inverse_ar_roots) > 1 + roots.SPLIT
