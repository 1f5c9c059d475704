"""How often `identify` puts the true order first, and its time beside statsmodels' order search.

Run as `python -m benchmarks.identification [--series N] [--seed S] [--only GROUP ...]`.
"""

import argparse
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product, starmap

import numpy as np
import pandas as pd
from numpy.random import Generator

from acfcore.arima.arma import ArmaModel
from acfcore.arrays import FloatArray
from acfcore.identification.ranking import identify
from benchmarks.timing import print_row

Case = tuple[ArmaModel, int]
Cases = Callable[[Generator], Iterator[Case]]
LENGTHS = (100, 200, 300, 500)
GAP_SHARES = {"10% gaps": 0.1, "30% gaps": 0.3, "seasonal, 10% gaps": 0.1}

TEXTBOOK = [
    ArmaModel(),
    *(ArmaModel(ar=[phi]) for phi in (-0.6, 0.5, 0.8)),
    *(ArmaModel(ma=[theta]) for theta in (-0.7, -0.5, 0.7)),
    *(ArmaModel(ar=ar) for ar in ([1.0, -0.6], [-0.5, -0.5], [0.3, 0.45], [0.6, -0.5, 0.5])),
    *(ArmaModel(ma=ma) for ma in ([0.8, 0.5], [-1.0, 0.6], [0.7, 0.6, 0.6])),
    ArmaModel([0.7], [0.5]),
    ArmaModel([-0.6], [-0.5]),
    ArmaModel([1.0, -0.6], [0.6]),
    ArmaModel([0.6], [0.7, 0.5]),
]


def with_lengths(*models: ArmaModel, differences: tuple[int, ...] = (0, 1)) -> Cases:
    return lambda _: ((replace(model, d=d), n) for model, d, n in product(models, differences, LENGTHS))


def signed_size(rng: Generator, low: float, high: float) -> float:
    return float(rng.choice([-1, 1]) * rng.uniform(low, high))


def random_polynomial(rng: Generator, order: int) -> FloatArray:
    """c₁, c₂ ... of a polynomial 1 + c₁B + ... whose inverse roots have moduli from 0.55 to 0.85."""
    roots: list[complex] = []
    if order >= 2 and rng.random() < 0.7:
        root = rng.uniform(0.55, 0.85) * np.exp(1j * rng.uniform(0.5, np.pi - 0.5))
        roots = [root, root.conjugate()]
    roots += [signed_size(rng, 0.55, 0.85) for _ in range(order - len(roots))]
    return np.atleast_1d(np.poly(roots))[1:].real.astype(float)


def is_well_separated(model: ArmaModel) -> bool:
    """Last coefficients of 0.4 or more, no MA root near an AR or unit root, and an AR sum up to 0.85."""
    ar_roots = np.append(model.inverse_ar_roots, [1.0] * model.d)
    distances = np.abs(ar_roots[:, None] - model.inverse_ma_roots)
    limits = np.where(ar_roots == 1, 0.25, 0.8)[:, None]
    is_large = all(abs(part[-1]) >= 0.4 for part in (model.ar, model.ma) if part)
    return is_large and bool((distances >= limits).all()) and sum(model.ar) <= 0.85


def random_models(rng: Generator) -> Iterator[Case]:
    """Each order with p + q ≤ 3, with coefficients drawn afresh for each series."""
    for p, q, d, n in product(range(4), range(4), (0, 1), LENGTHS):
        while p + q <= 3:
            model = ArmaModel((-random_polynomial(rng, p)).tolist(), random_polynomial(rng, q).tolist(), d=d)
            if is_well_separated(model):
                yield replace(model, drift=0.4 * (d and rng.random() < 0.3)), n
                break


def random_seasonal_models(rng: Generator) -> Iterator[Case]:
    """At most one ordinary and one seasonal term, of size 0.45 to 0.75 and either sign."""
    kinds = product((4, 12), (0, 1), (0, 1), ("", "ar", "ma"), ("ar", "ma"))
    for period, d, seasonal_d, ordinary, seasonal in kinds:
        first, second = [signed_size(rng, 0.45, 0.75)], [signed_size(rng, 0.45, 0.75)]
        model = ArmaModel(
            first * (ordinary == "ar"),
            first * (ordinary == "ma"),
            seasonal_ar=second * (seasonal == "ar"),
            seasonal_ma=second * (seasonal == "ma"),
            period=period,
            d=d,
            seasonal_d=seasonal_d,
        )
        yield model, int(rng.integers(180, 221))


def airline_models(_: Generator) -> Iterator[Case]:
    for period, theta, seasonal in product((4, 12), (-0.6, -0.4, 0.4), (-0.7, -0.6, -0.5, -0.4)):
        yield ArmaModel(ma=[theta], seasonal_ma=[seasonal], period=period, d=1, seasonal_d=1), 200


def held_out_models(rng: Generator) -> Iterator[Case]:
    """Round coefficients, as in exercises. No setting was tuned on these, nor on the next group."""
    ar = [[0.6], [0.7], [-0.8], [0.5, 0.3], [1.2, -0.5], [1.5, -0.75], [0.0, 0.6], [0.5, 0.3, -0.5]]
    ma = [[0.5], [0.9], [-0.6], [0.6, 0.6], [0.0, -0.5], [-0.5, 0.5], [0.4, -0.3, 0.5]]
    mixed = [([0.6], [0.6]), ([-0.7], [-0.4]), ([0.5, -0.6], [-0.6]), ([-0.6], [-0.6, 0.5])]
    return with_lengths(
        *map(ArmaModel, ar), *(ArmaModel(ma=each) for each in ma), *starmap(ArmaModel, mixed)
    )(rng)


def held_out_seasonal_models(_: Generator) -> Iterator[Case]:
    models = [
        ArmaModel(ma=[-0.5], seasonal_ma=[-0.5], period=4, d=1, seasonal_d=1),
        ArmaModel(ma=[-0.7], seasonal_ma=[-0.8], period=4, d=1, seasonal_d=1),
        ArmaModel([-0.5], seasonal_ar=[-0.6], period=4, d=1, seasonal_d=1),
        ArmaModel([0.8], seasonal_ma=[-0.5], period=4, seasonal_d=1),
        ArmaModel(ma=[0.6], seasonal_ar=[-0.5], period=4, seasonal_d=1),
        ArmaModel([0.5], seasonal_ar=[0.8], period=4),
        ArmaModel([0.8, -0.5], seasonal_ar=[0.5], period=4),
        ArmaModel(seasonal_ma=[0.8], period=4),
        ArmaModel([0.5], seasonal_ma=[0.5], period=4, d=1),
        ArmaModel(period=4, seasonal_d=1),
    ]
    return ((replace(model, period=period), 204) for model, period in product(models, (4, 12)))


GROUPS: dict[str, Cases] = {
    "textbook": with_lengths(*TEXTBOOK),
    "random": random_models,
    "held out": held_out_models,
    "seasonal": random_seasonal_models,
    "airline": airline_models,
    "held out, seasonal": held_out_seasonal_models,
    "small coefficients": with_lengths(ArmaModel([0.2]), ArmaModel(ma=[-0.2]), ArmaModel([0.5, 0.15])),
    "near-cancelling roots": with_lengths(ArmaModel([0.7], [-0.5]), ArmaModel([-0.5], [0.3])),
    "AR root near 1": with_lengths(ArmaModel([0.95]), ArmaModel([0.98]), differences=(0,)),
    "MA root near 1": with_lengths(ArmaModel(ma=[-0.9]), ArmaModel(ma=[-0.95]), differences=(1,)),
    "10% gaps": with_lengths(*TEXTBOOK[:8]),
    "30% gaps": with_lengths(*TEXTBOOK[:8]),
    "seasonal, 10% gaps": held_out_seasonal_models,
}


def draw(model: ArmaModel, n: int, rng: Generator, gap_share: float = 0.0) -> FloatArray:
    """A series at a random level and scale."""
    values = (model.simulate(n, seed=int(rng.integers(2**32))) + rng.normal(0, 50)) * 10 ** rng.uniform(-3, 6)
    return np.where(rng.random(n) < gap_share, np.nan, values)


def trial(model: ArmaModel, values: FloatArray) -> dict[str, float]:
    truth = (len(model.ar), model.d, len(model.ma))
    seasonal = (len(model.seasonal_ar), model.seasonal_d, len(model.seasonal_ma))
    started = time.process_time()
    candidates = identify(values, period=model.period).candidates
    elapsed = time.process_time() - started
    hits = [(found.order, found.seasonal_order) == (truth, seasonal) for found in candidates]
    differences = (candidates[0].order[1], candidates[0].seasonal_order[1])
    return {
        "first %": 100 * hits[0],
        "top three %": 100 * any(hits[:3]),
        "d and D %": 100 * (differences == (model.d, model.seasonal_d)),
        "ms": 1000 * elapsed,
    }


def accuracy(name: str, series: int, rng: Generator) -> pd.Series:
    """Whole rounds of the group's cases, until there are at least `series` of them."""
    cases: list[Case] = []
    while len(cases) < series:
        cases += GROUPS[name](rng)
    trials = pd.DataFrame([trial(model, draw(model, n, rng, GAP_SHARES.get(name, 0))) for model, n in cases])
    by_length = trials["first %"].groupby([n for _, n in cases]).mean()
    lengths = {f"n={n}": by_length[n] for n in LENGTHS} if set(by_length.index) == set(LENGTHS) else {}
    return pd.Series({"series": len(cases), **trials.mean(), **lengths}, name=name)


def speed(rng: Generator) -> str:
    """statsmodels is told the true d, and searches its default orders, p ≤ 4 and q ≤ 2."""
    from statsmodels.tsa.stattools import arma_order_select_ic

    ours = theirs = 0.0
    for place, stationary in enumerate(TEXTBOOK):
        model = replace(stationary, d=place % 2)
        values = model.simulate(LENGTHS[place // 2 % len(LENGTHS)], seed=int(rng.integers(2**32)))
        ours += trial(model, values)["ms"] / len(TEXTBOOK)
        started = time.process_time()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            arma_order_select_ic(np.diff(values, model.d))
        theirs += 1000 * (time.process_time() - started) / len(TEXTBOOK)
    return f"identify {ours:.0f} ms, arma_order_select_ic {theirs:.0f} ms: {theirs / ours:.0f} times as fast"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=50, help="the least number of series in a group")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", nargs="+", choices=[*GROUPS, "speed"], default=[*GROUPS, "speed"])
    options = parser.parse_args()
    # The first call pays for the imports.
    identify(ArmaModel().simulate(100, seed=0), period=4)
    seeded = {name: np.random.default_rng([options.seed, *name.encode()]) for name in options.only}
    if rows := [accuracy(name, options.series, rng) for name, rng in seeded.items() if name in GROUPS]:
        table = pd.DataFrame(rows).map("{:.0f}".format, na_action="ignore").fillna("")
        print_row(["models", *table.columns], header=True)
        for row in table.itertuples():
            print_row(row)
    if "speed" in seeded:
        print(speed(seeded["speed"]))


if __name__ == "__main__":
    main()
