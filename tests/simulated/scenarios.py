"""Series of each kind that `interpret` names, and the mistakes that it makes on them."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import signal

from acfcore import interpret
from acfcore.arrays import FloatArray

Draw = Callable[[np.random.Generator, int], FloatArray]
# Naming any of these, other than the true kind, makes a reading wrong.
DIAGNOSES = {"white-noise", "trend", "seasonal", "ar", "ma", "mixed", "overdifferenced", "level-shift"}
BURN_IN = 500
LARGEST_ROOT = 0.9
CLEAR_AR = [
    *[(phi,) for phi in (0.5, 0.7, 0.8, 0.9, -0.5, -0.7, -0.9)],
    *[(0.5, 0.3), (1.0, -0.5), (1.5, -0.75), (-0.5, 0.3), (0.3, -0.6), (-0.9, -0.5)],
    *[(0.7, -0.4), (0.2, 0.5), (1.3, -0.4)],
]
CLEAR_MA = [
    *[(theta,) for theta in (0.5, 0.7, 0.9, -0.5, -0.7, -0.8)],
    *[(0.6, 0.5), (-1.0, 0.6), (0.5, -0.4), (0.2, 0.7)],
    *[(0.6, 0.4), (-0.5, -0.3), (1.2, 0.5)],
]


@dataclass(frozen=True)
class Scenario:
    kind: str
    name: str
    draw: Draw
    period: int | None = None
    also_true: tuple[str, ...] = ()


def arma(ar: tuple[float, ...] = (), ma: tuple[float, ...] = ()) -> Draw:
    def draw(rng: np.random.Generator, n: int) -> FloatArray:
        shocks = rng.standard_normal(n + BURN_IN)
        return np.asarray(signal.lfilter([1, *ma], [1, *-np.array(ar)], shocks)[BURN_IN:])

    return draw


def summed(steps: Draw, drift: float = 0) -> Draw:
    return lambda rng, n: np.cumsum(steps(rng, n) + drift)


def sloped(noise: Draw, rise: float) -> Draw:
    return lambda rng, n: noise(rng, n) + np.linspace(0, rise, n)


def repeating(shape: str, period: int, noise: Draw, size: float = 1.5) -> Draw:
    """A pattern whose standard deviation is `size`, starting anywhere in its cycle."""

    def draw(rng: np.random.Generator, n: int) -> FloatArray:
        phase = np.arange(period) / period
        profile = {
            "sine": np.sin(2 * np.pi * phase + 1),
            "sawtooth": phase,
            "spike": 1.0 * (phase == 0),
            "random": rng.standard_normal(period),
        }[shape]
        profile = np.roll(profile, rng.integers(period)) * size / profile.std()
        return np.asarray(np.resize(profile, n) + noise(rng, n))

    return draw


def clear_scenarios() -> Iterator[Scenario]:
    noise = arma()
    yield Scenario("white-noise", "normal", noise)
    yield Scenario("white-noise", "normal, period 12 given", noise, 12)
    yield Scenario("white-noise", "uniform", lambda rng, n: rng.uniform(size=n))
    yield Scenario("white-noise", "t(5)", lambda rng, n: rng.standard_t(5, n))
    yield Scenario("white-noise", "counts", lambda rng, n: rng.poisson(2, n).astype(float), 7)
    yield Scenario("trend", "random walk", summed(noise))
    yield Scenario("trend", "random walk, period 12 given", summed(noise), 12)
    yield Scenario("trend", "random walk with drift", summed(noise, 0.2))
    yield Scenario("trend", "ARIMA(1,1,0)", summed(arma((0.6,))), 4)
    yield Scenario("trend", "ARIMA(0,1,1)", summed(arma(ma=(-0.5,))))
    for rise in (3, -6, 30):
        yield Scenario("trend", f"line rising {rise}", sloped(noise, rise))
    yield Scenario("trend", "line with AR(1) noise", sloped(arma((0.6,)), 10))
    shapes = {"sine": (4, 12, 24, 52), "random": (4, 12), "spike": (7,), "sawtooth": (12,)}
    for shape, period in ((shape, period) for shape, periods in shapes.items() for period in periods):
        for given in (period, None):
            yield Scenario(
                "seasonal", f"{shape} {period}, given {given}", repeating(shape, period, noise), given
            )
    for given in (12, None):
        yield Scenario("seasonal", f"sine 12 + AR, given {given}", repeating("sine", 12, arma((0.5,))), given)
        yield Scenario("seasonal", f"seasonal AR 12, given {given}", arma((0,) * 11 + (0.8,)), given)
        yield Scenario("seasonal", f"weak seasonal AR 12, given {given}", arma((0,) * 11 + (0.5,)), given)
    for given in (4, None):
        yield Scenario("seasonal", f"seasonal AR 4, given {given}", arma((0, 0, 0, 0.8)), given)
    yield Scenario(
        "seasonal", "sine 12 on a line", repeating("sine", 12, sloped(noise, 10)), None, ("trend",)
    )
    for ar in CLEAR_AR:
        yield Scenario("ar", f"AR{ar}", arma(ar))
    yield Scenario("ar", "AR(0.8,), period 4 given", arma((0.8,)), 4)
    for ma in CLEAR_MA:
        yield Scenario("ma", f"MA{ma}", arma(ma=ma))
    yield Scenario("ma", "MA(0.8, 0.6, 0.5), period 4 given", arma(ma=(0.8, 0.6, 0.5)), 4)
    for kind, order in product(("ar", "ma"), (1, 2, 3)):
        yield Scenario(kind, f"random {kind.upper()}({order})", random_arma(kind, order))


def random_arma(kind: str, order: int) -> Draw:
    """New coefficients for each series. The last is at least 0.5 alone, or 0.4 after others."""

    def draw(rng: np.random.Generator, n: int) -> FloatArray:
        while True:
            last = rng.choice([-1, 1]) * rng.uniform(0.5 if order == 1 else 0.4, LARGEST_ROOT)
            terms = np.append(rng.uniform(-1.5, 1.5, order - 1), last)
            if np.abs(np.roots([1, *terms])).max() < LARGEST_ROOT:
                return (arma(tuple(-terms)) if kind == "ar" else arma(ma=tuple(terms)))(rng, n)

    return draw


def other_scenarios() -> Iterator[Scenario]:
    """The rarer kinds, and cases that lie near another kind."""
    noise = arma()
    yield Scenario("mixed", "ARMA(0.7; 0.6)", arma((0.7,), (0.6,)))
    yield Scenario("mixed", "ARMA(0.6; 0.4)", arma((0.6,), (0.4,)))
    yield Scenario("overdifferenced", "differenced noise", arma(ma=(-1.0,)), None, ("ma",))
    yield Scenario("level-shift", "step of 2", lambda rng, n: noise(rng, n) + 2 * (np.arange(n) > n // 3))
    yield Scenario("ar", "AR(0.3,)", arma((0.3,)))
    yield Scenario("ar", "AR(0.4,)", arma((0.4,)))
    yield Scenario("ar", "AR(0.6, -0.3)", arma((0.6, -0.3)))
    yield Scenario("ar", "AR(0.6, 0.3)", arma((0.6, 0.3)))
    yield Scenario("ar", "AR(0.95,)", arma((0.95,)))
    yield Scenario("ar", "AR(1.6, -0.9)", arma((1.6, -0.9)))
    yield Scenario("ma", "MA(0.3,)", arma(ma=(0.3,)))
    yield Scenario("ma", "MA(0.5, 0.3)", arma(ma=(0.5, 0.3)))
    yield Scenario("ma", "MA(-0.9,)", arma(ma=(-0.9,)))
    yield Scenario("trend", "ARIMA(0,1,1), θ = -0.8", summed(arma(ma=(-0.8,))))
    yield Scenario("trend", "line rising 1.5", sloped(noise, 1.5))
    yield Scenario("seasonal", "faint sine 12", repeating("sine", 12, noise, 0.5))


def mistakes(
    scenario: Scenario, rng: np.random.Generator, repeats: int, n: int, missing: float = 0
) -> Counter[str]:
    """What was named instead, over the readings that were wrong."""
    wrong: Counter[str] = Counter()
    for _ in range(repeats):
        values = np.where(rng.uniform(size=n) < missing, np.nan, scenario.draw(rng, n))
        kinds = {finding.kind for finding in interpret(values, period=scenario.period)}
        if (kinds & DIAGNOSES) - set(scenario.also_true) != {scenario.kind}:
            wrong["+".join(sorted(kinds & DIAGNOSES or kinds))] += 1
    return wrong
