"""How often `interpret` names the right kind of series, and what it costs beside `correlogram`.

python -m benchmarks.interpretation [--repeats 200] [--n 300] [--missing 0.1] [--cases] [--speed]
"""

import argparse
from functools import partial

import numpy as np

from acfcore.arrays import SeriesLike
from acfcore.correlation import correlogram
from acfcore.interpretation import interpret
from acfcore.series.samples import load_sample
from acfcore.series.transforms import transform
from benchmarks.timing import best_seconds, print_row
from tests.simulated.scenarios import arma, clear_scenarios, mistakes, other_scenarios, repeating


def report_accuracy(options: argparse.Namespace) -> None:
    run = partial(
        mistakes,
        rng=np.random.default_rng(options.seed),
        repeats=options.repeats,
        n=options.n,
        missing=options.missing,
    )
    rates: dict[str, list[float]] = {}
    for clear, scenarios in ((True, clear_scenarios()), (False, other_scenarios())):
        for scenario in scenarios:
            wrong = run(scenario)
            rate = 1 - wrong.total() / options.repeats
            if clear:
                rates.setdefault(scenario.kind, []).append(rate)
            if options.cases or not clear:
                print(f"{scenario.kind:16}{scenario.name:38}{rate:6.1%}  {dict(wrong.most_common(3))}")
    print(f"\nClear cases, n = {options.n}, {options.repeats} series a model")
    for kind, each in rates.items():
        print(f"{kind:16}{len(each):3} models  right {np.mean(each):6.1%}  worst model {min(each):6.1%}")


def report_speed() -> None:
    rng, million = np.random.default_rng(0), 1_000_000
    noise = arma()(rng, million)
    inputs: dict[str, SeriesLike] = {
        "wine": load_sample("wine"),
        "ma1": load_sample("ma1"),
        "oil returns": transform(load_sample("oil"), log=True, d=1),
        "1,000,000 of noise": noise,
        "1,000,000 of MA(1)": arma(ma=(-0.7,))(rng, million),
        "1,000,000 of a random walk": np.cumsum(noise) + 1e4,
        "1,000,000 with a season": repeating("sine", 24, arma())(rng, million),
        "1,000,000 of noise, 10% missing": np.where(rng.uniform(size=million) < 0.1, np.nan, noise),
    }
    print_row(["Series", "From the series", "From its correlogram", "`correlogram` itself"], header=True)
    for name, series in inputs.items():
        *ours, peer = best_seconds(
            partial(interpret, series), partial(interpret, correlogram(series)), partial(correlogram, series)
        )
        cells = [f"{1000 * seconds:.1f} ms ({seconds / peer:.1f}×)" for seconds in ours]
        print_row([name, *cells, f"{1000 * peer:.1f} ms"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=200)
    parser.add_argument("--n", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--missing", type=float, default=0, help="share of values left out at random")
    parser.add_argument("--cases", action="store_true", help="print every model's rate")
    parser.add_argument("--speed", action="store_true", help="measure time instead")
    options = parser.parse_args()
    if options.speed:
        report_speed()
    else:
        report_accuracy(options)


if __name__ == "__main__":
    main()
