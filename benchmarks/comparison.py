"""The time of `compare` beside a loop of statsmodels' `acf`, and how well it finds the odd series out.

python -m benchmarks.comparison [--repeats 200]
"""

import argparse

import numpy as np
import pandas as pd
from statsmodels.tsa.stattools import acf

from acfcore import compare
from benchmarks.timing import best_seconds, print_row
from tests.simulated.panels import KINDS, singled_out
from tests.simulated.scenarios import arma

SERIES, LAGS = 2000, 40


def speed_row(n: int, missing: float) -> list[str]:
    """The loop gets ready arrays, and gives only the ACF. `compare` gets a dated frame."""
    rng = np.random.default_rng(0)
    rows = np.array([arma((0.5,))(rng, n) for _ in range(SERIES)])
    rows[rng.uniform(size=rows.shape) < missing] = np.nan
    frame = pd.DataFrame(rows.T, pd.date_range("2000-01-01", periods=n))
    gaps = "conservative" if missing else "none"
    ours, with_words, peer = best_seconds(
        lambda: compare(frame, LAGS),
        lambda: compare(frame, LAGS).summary,
        lambda: [acf(row, nlags=LAGS, missing=gaps) for row in rows],
        budget=5,
    )
    cells = [f"{1000 * seconds:.0f} ms ({peer / seconds:.1f}× as fast)" for seconds in (ours, with_words)]
    return [f"{n:,}" + f", {missing:.0%} missing" * bool(missing), *cells, f"{1000 * peer:.0f} ms"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=200)
    repeats = parser.parse_args().repeats
    print_row(
        [f"Length of {SERIES:,} series", "`compare`", "With its sentence", "Loop of `acf`"], header=True
    )
    for n, missing in [(100, 0), (500, 0), (2000, 0), (5000, 0), (500, 0.1)]:
        print_row(speed_row(n, missing))
    print()
    print_row(
        ["30 series of 200 values", "False standout", *(f"Finds one {kind}" for kind in KINDS)], header=True
    )
    for kind in KINDS:
        found = ["" if other == kind else f"{singled_out(kind, other, repeats)[0]:.0%}" for other in KINDS]
        print_row([kind, f"{singled_out(kind, None, repeats)[1]:.1%}", *found])


if __name__ == "__main__":
    main()
