"""The Lab's URL parameters. Released names, and their defaults, keep their meaning for good."""

from collections.abc import Mapping
from typing import Any

from acfcore.arima.shocks import NOISES
from acfcore.teaching.quiz import QUESTIONS, QUIZZES
from acfcore.teaching.scenario import MOST_SEED, Scenario
from acfui import state
from acfui.parameters import Parameter, choice, integer, number

VIEWS = {"simulate": "Simulate", "gallery": "Gallery", "bands": "What the bands mean", "quiz": "Quiz"}
VIEW = choice("view", "simulate", VIEWS)

AR1 = number("ar1", 0.7, -2.0, 2.0)
AR2 = number("ar2", 0.0, -1.0, 1.0)
MA1 = number("ma1", 0.0, -2.0, 2.0)
MA2 = number("ma2", 0.0, -1.0, 1.0)
INTEGRATIONS = integer("int", 0, 0, 2)
SEASONAL_AR = number("sar1", 0.0, -1.0, 1.0)
SEASONAL_MA = number("sma1", 0.0, -1.0, 1.0)
SEASONAL_INTEGRATIONS = integer("sint", 0, 0, 1)
SEASON = integer("season", 12, 2, 24)
LEVEL = number("level", 0.0, -10.0, 10.0)
TREND = number("trend", 0.0, -0.5, 0.5)
SINE = number("sine", 0.0, 0.0, 5.0)
WAVE = integer("wave", 12, 3, 50)
NOISE = choice("noise", "normal", NOISES)
SIGMA = number("sigma", 1.0, 0.0, 3.0)
N = integer("n", 500, 20, 2000)
SEED = integer("seed", 1, 1, MOST_SEED)

NOISE_LAGS = integer("k", 20, 1, 40)
DRAWS = integer("draws", 1000, 100, 2000)

QUIZ = integer("quiz", 1, 1, QUIZZES)
QUESTION = integer("q", 1, 1, QUESTIONS)

# Each field of Scenario, and the parameter that carries it.
SCENARIO: Mapping[str, Parameter[Any]] = {
    "ar1": AR1,
    "ar2": AR2,
    "ma1": MA1,
    "ma2": MA2,
    "d": INTEGRATIONS,
    "sar1": SEASONAL_AR,
    "sma1": SEASONAL_MA,
    "seasonal_d": SEASONAL_INTEGRATIONS,
    "period": SEASON,
    "level": LEVEL,
    "trend": TREND,
    "sine": SINE,
    "wave": WAVE,
    "noise": NOISE,
    "sigma": SIGMA,
    "n": N,
    "seed": SEED,
}


def current_scenario() -> Scenario:
    return Scenario(**{name: state.get(parameter) for name, parameter in SCENARIO.items()})


def open_in_simulator(scenario: Scenario) -> None:
    """Call this from a callback."""
    for name, parameter in SCENARIO.items():
        state.put(parameter, getattr(scenario, name))
    state.reset(VIEW)
