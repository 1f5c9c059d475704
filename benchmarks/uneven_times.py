"""How near the ACF comes to the truth when the times are uneven: at the step offered, and by row order.

python -m benchmarks.uneven_times [--repeats 100]
"""

import argparse
from collections import Counter

import numpy as np

from benchmarks.timing import print_row
from tests.simulated.uneven import MEMORY, SAMPLINGS, N, both_ways, truth

LAGS = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=100)
    repeats, rng = parser.parse_args().repeats, np.random.default_rng(1)
    print(f"{N:,} readings, ACF exp(-days / {MEMORY:g}), at lags 1 to {LAGS}; a row counts as a day\n")
    print_row(
        ["Times", "Step", "Largest bias", "RMS error", "Row order: largest bias", "RMS error"], header=True
    )
    for sampling in SAMPLINGS:
        steps, *ways = zip(*(both_ways(sampling, rng, LAGS) for _ in range(repeats)), strict=True)
        cells = [", ".join(f"{step} ({count / repeats:.0%})" for step, count in Counter(steps).items())]
        for results in ways:
            errors = np.array([result.table["acf"] for result in results]) - truth(LAGS)
            cells += [f"{np.abs(errors.mean(axis=0)).max():.3f}", f"{np.sqrt(np.mean(errors**2)):.3f}"]
        print_row([sampling, *cells])


if __name__ == "__main__":
    main()
