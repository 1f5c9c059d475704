"""Numbered quizzes: in each question, name the model behind a correlogram.

A quiz asks only about pictures that `read_picture` reads rightly. Its number decides its questions for good,
so those rules and their thresholds must stay, as must the kinds, their models and their order.
"""

import random
from dataclasses import dataclass, replace

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation import Correlogram, correlogram
from acfcore.phrases import listed, signed
from acfcore.teaching.scenario import MOST_SEED, Scenario

QUIZZES, QUESTIONS = 999, 10
N, LAGS = 400, 24
# A plot fades if this many of its first lags stand out, which no cut-off after lag 2 can explain.
FADING_SPIKES, FADING_LAGS = 4, 7
# After a cut-off, this many lags are inside the band, and at most one later spike is outside by chance.
QUIET_LAGS = 3
SEASONS = (4, 12)


@dataclass(frozen=True)
class ModelKind:
    """One possible answer. `pattern` completes "It would show ..."."""

    title: str
    pattern: str
    models: tuple[Scenario, ...]


KINDS = {
    "noise": ModelKind("White noise", "no spike beyond chance in either plot", (Scenario(),)),
    "walk": ModelKind("Random walk", "an ACF that starts near 1 and hardly fades", (Scenario(d=1),)),
    "ar1": ModelKind(
        "AR(1)",
        "an ACF that fades, and a PACF that cuts off after lag 1",
        tuple(Scenario(ar1=phi) for phi in (0.7, 0.75, 0.8, -0.7, -0.8)),
    ),
    "ma1": ModelKind(
        "MA(1)",
        "an ACF that cuts off after lag 1, and a PACF that fades",
        tuple(Scenario(ma1=theta) for theta in (0.8, 0.9, -0.8, -0.9)),
    ),
    "ar2": ModelKind(
        "AR(2)",
        "an ACF that fades, and a PACF that cuts off after lag 2",
        tuple(Scenario(ar1=a, ar2=b) for a, b in [(0.4, 0.4), (1.2, -0.7), (0.8, -0.7), (-0.4, 0.4)]),
    ),
    "ma2": ModelKind(
        "MA(2)",
        "an ACF that cuts off after lag 2, and a PACF that fades",
        tuple(Scenario(ma1=a, ma2=b) for a, b in [(0.9, 0.8), (-0.9, 0.8), (0.6, 0.9), (-1.1, 0.9)]),
    ),
    "arma": ModelKind(
        "ARMA(1,1)",
        "an ACF and a PACF that both fade",
        tuple(Scenario(ar1=a, ma1=b) for a, b in [(0.7, 0.8), (0.65, 0.9), (-0.7, -0.8)]),
    ),
    "seasonal": ModelKind(
        "Seasonal AR",
        "large spikes in the ACF only at the multiples of one lag, and in the PACF at that lag alone",
        tuple(Scenario(sar1=phi, period=period) for phi in (0.6, 0.7) for period in (4, 12)),
    ),
}


@dataclass(frozen=True, eq=False)
class QuizPlot:
    """The ACF or the PACF from lag 1, with the half-widths of its per-lag and whole-plot bands."""

    values: FloatArray
    band: FloatArray
    band_all: FloatArray

    @property
    def outside(self) -> list[int]:
        """The lags that pass the per-lag band."""
        return self._beyond(self.band)

    @property
    def far_outside(self) -> list[int]:
        """The lags that pass the whole-plot band."""
        return self._beyond(self.band_all)

    @property
    def early(self) -> list[int]:
        """Those of the first lags that pass the per-lag band."""
        return [lag for lag in self.outside if lag <= FADING_LAGS]

    @property
    def fades(self) -> bool:
        return len(self.early) >= FADING_SPIKES

    def shows_only(self, *lags: int) -> bool:
        """Whether these lags are plain spikes, and all else could only be taken for chance."""
        strays = self.strays(*lags)
        misleading = {*range(1, max(lags, default=0) + QUIET_LAGS + 1), *SEASONS}
        is_quiet = len(strays) <= 1 and misleading.isdisjoint(strays)
        return is_quiet and self.far_outside == list(lags)

    def strays(self, *lags: int) -> list[int]:
        """The other lags that pass the per-lag band."""
        return [lag for lag in self.outside if lag not in lags]

    def _beyond(self, band: FloatArray) -> list[int]:
        return [int(place) + 1 for place in np.flatnonzero(np.abs(self.values) > band)]


def plots_of(result: Correlogram) -> tuple[QuizPlot, QuizPlot]:
    """The ACF and the PACF."""
    acf = result.table[["acf", "band", "band_all"]].to_numpy().T
    pacf = result.table[["pacf", "pacf_band", "pacf_band_all"]].to_numpy().T
    return QuizPlot(*acf), QuizPlot(*pacf)


def read_picture(result: Correlogram) -> str | None:
    """The one kind of model that the picture shows, or None if it leaves a doubt."""
    acf, pacf = plots_of(result)
    half_way = acf.values[len(acf.values) // 2 - 1]
    if half_way > 0.8 and (np.diff(acf.values) < 0).all() and pacf.shows_only(1):
        return "walk"
    if acf.shows_only() and pacf.shows_only():
        return "noise"
    for period in SEASONS:
        peaks = acf.far_outside
        if len(peaks) >= 2 and not any(lag % period for lag in peaks) and pacf.shows_only(period):
            return "seasonal"
    if abs(acf.values[0]) > 0.9:
        return None  # a stationary model that could be taken for a random walk
    for order, lags in {"1": (1,), "2": (1, 2)}.items():
        if acf.fades and pacf.shows_only(*lags):
            return f"ar{order}"
        if pacf.fades and acf.shows_only(*lags):
            return f"ma{order}"
    # Only a plain third spike in both plots rules out a cut-off after lag 2 that a chance spike follows.
    is_mixed = all(plot.fades and {1, 2, 3} <= set(plot.far_outside) for plot in (acf, pacf))
    return "arma" if is_mixed else None


@dataclass(frozen=True, eq=False)
class Question:
    answer: str
    scenario: Scenario
    result: Correlogram

    def reasons(self) -> list[str]:
        """What in this picture gives the answer, and which spikes to pass over."""
        acf, pacf = plots_of(self.result)
        if self.answer == "noise":
            plain = "No spike passes the dashed whole-plot band, in the ACF or in the PACF."
            return [plain, *_chance(acf, "ACF"), *_chance(pacf, "PACF")]
        if self.answer == "walk":
            return [
                f"The ACF starts at {signed(acf.values[0])} and is still {signed(acf.values[-1])} at lag "
                f"{LAGS}: the shocks do not fade, and the series has no level to return to.",
                "The PACF has one large spike, near 1. An AR(1) has one too, but its ACF dies out.",
                *_chance(pacf, "PACF"),
            ]
        if self.answer == "seasonal":
            period = self.scenario.period
            return [
                f"The ACF has peaks at lags {listed(acf.far_outside, most=6)}, and little between: "
                f"a season of {period} steps.",
                f"The PACF has one large spike, at lag {period}: each value rests on that of a season ago.",
                *_chance(pacf, "PACF"),
            ]
        p, q, *_ = self.scenario.terms
        if p and q:
            neither = "An AR model would cut off in the PACF, and an MA model in the ACF. Neither does."
            return [_fading(acf, "ACF"), _fading(pacf, "PACF"), neither]
        if p:
            return [_cut_off(pacf, "PACF", p, "AR"), _fading(acf, "ACF"), *_chance(pacf, "PACF")]
        return [_cut_off(acf, "ACF", q, "MA"), _fading(pacf, "PACF"), *_chance(acf, "ACF")]


def question(quiz: int, number: int) -> Question:
    """Question `number`, from 1. Samples are drawn until one can be read from its picture."""
    answer = answers(quiz)[number - 1]
    # Of all random numbers, only Python's `random()` is promised to stay the same in later versions.
    uniform = random.Random(100 * quiz + number).random
    models = KINDS[answer].models
    model = models[int(uniform() * len(models))]
    while True:  # about two draws on average, and under a hundred for every question of every quiz
        scenario = replace(model, n=N, seed=1 + int(uniform() * MOST_SEED))
        # No period is passed on, as ticks at the seasonal lags would give the answer away.
        result = correlogram(scenario.series(), LAGS)
        if read_picture(result) == answer:
            return Question(answer, scenario, result)


def answers(quiz: int) -> list[str]:
    """Every kind once, and some twice, so that the last answers cannot be told by elimination."""
    uniform = random.Random(100 * quiz).random
    again = sorted(KINDS, key=lambda _: uniform())[: QUESTIONS - len(KINDS)]
    return sorted([*KINDS, *again], key=lambda _: uniform())


def _cut_off(plot: QuizPlot, name: str, order: int, family: str) -> str:
    spikes = f"{listed([signed(value) for value in plot.values[:order]])}, then inside the band"
    return f"The {name} cuts off after lag {order} ({spikes}), so the {family} order is {order}."


def _fading(plot: QuizPlot, name: str) -> str:
    early = listed(plot.early, most=len(plot.early))
    return f"The {name} has no early cut-off, but fades: lags {early} are outside the band."


def _chance(plot: QuizPlot, name: str) -> list[str]:
    return [
        f"The {name}'s small spike at lag {lag} is chance: one in twenty passes the shaded band."
        for lag in plot.strays(*plot.far_outside)
    ]
