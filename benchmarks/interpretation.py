"""How often `interpret` names the right kind of series.

python -m benchmarks.interpretation [--repeats 40] [--n 300] [--missing 0.1] [--cases]
"""

import argparse
from functools import partial

import numpy as np

from tests.simulated.scenarios import clear_scenarios, mistakes, other_scenarios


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=40)
    parser.add_argument("--n", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--missing", type=float, default=0, help="share of values left out at random")
    parser.add_argument("--cases", action="store_true", help="print every model's rate")
    report_accuracy(parser.parse_args())


if __name__ == "__main__":
    main()
