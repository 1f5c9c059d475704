"""`effective_sample_size` beside the AR(1) formula and arviz-stats, and how often it declines to answer.

python -m benchmarks.effective_size [--repeats 50]
"""

import argparse

import numpy as np
from arviz_stats.base import array_stats

from acfcore import effective_sample_size
from benchmarks.timing import print_row
from tests.simulated.scenarios import Draw, arma, repeating, sloped, summed

CHAINS = [(-0.5, 2000), (0.0, 2000), (0.5, 2000), (0.9, 5000), (0.98, 20_000)]
WITHOUT_A_SIZE: dict[str, Draw] = {
    "random walk": summed(arma()),
    "AR(1), 0.5, on a line rising 2": sloped(arma((0.5,)), 2),
    "a shift of 2": lambda rng, n: arma()(rng, n) + 2 * (np.arange(n) > n / 3),
    "a season of 12": repeating("sine", 12, arma()),
    "AR(1), 0.98: too short": arma((0.98,)),
}


def chain_row(phi: float, n: int, missing: float, repeats: int, rng: np.random.Generator) -> list[str]:
    chains = [np.where(rng.uniform(size=n) < missing, np.nan, arma((phi,))(rng, n)) for _ in range(repeats)]
    results = [effective_sample_size(chain) for chain in chains]
    sizes, kept = np.array([result.size for result in results]), 1 - missing
    truth = n * kept / (1 + kept * 2 * phi / (1 - phi))
    peers = [] if missing else [array_stats.ess(chain[np.newaxis], method="mean") for chain in chains]
    peer = f"{np.nanmedian(sizes / peers):.3f}" if peers else ""
    covered = [abs(each.mean) < 1.96 * each.se_of_mean for each in results if each.size > 0]
    name = f"φ = {phi:g}, n = {n:,}" + f", {missing:.0%} missing" * bool(missing)
    return [
        name,
        f"{np.nanmedian(sizes) / truth:.3f}",
        peer,
        f"{np.mean(covered):.0%}",
        f"{np.isnan(sizes).mean():.0%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=50)
    repeats, rng = parser.parse_args().repeats, np.random.default_rng(1)
    print_row(
        ["AR(1)", "Median size ÷ formula", "÷ arviz-stats", "±1.96 SE covers the mean", "Declined"],
        header=True,
    )
    for phi, n, missing in [*((phi, n, 0.0) for phi, n in CHAINS), (0.7, 3000, 0.3)]:
        print_row(chain_row(phi, n, missing, repeats, rng))
    print()
    print_row(["1,000 values of", "Declined"], header=True)
    for name, draw in WITHOUT_A_SIZE.items():
        sizes = [effective_sample_size(draw(rng, 1000)).size for _ in range(repeats)]
        print_row([name, f"{np.isnan(sizes).mean():.0%}"])


if __name__ == "__main__":
    main()
