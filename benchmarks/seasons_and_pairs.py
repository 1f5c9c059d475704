"""How often the suggested period, the marked cells and the cross-correlation's bands raise a false alarm.

python -m benchmarks.seasons_and_pairs [periods] [found] [cells] [pairs] [--repeats 300]
"""

import argparse
from collections.abc import Callable

import pandas as pd

from tests.simulated.seasons_and_pairs import (
    NOISES,
    PATTERNS,
    false_leads,
    false_periods,
    marked_cells,
    periods_found,
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["periods", "found", "cells", "pairs"])
    parser.add_argument("--repeats", type=int, default=300)
    arguments = parser.parse_args()
    repeats = arguments.repeats
    sizes = [(4, 10), (7, 10), (12, 5), (12, 12), (24, 10), (52, 5), (168, 6), (365, 4)]
    tables: dict[str, Callable[[], dict[str, object]]] = {
        "periods": lambda: {
            noise: {f"n = {n}": false_periods(noise, n, repeats) for n in (60, 200, 1000)} for noise in NOISES
        },
        "found": lambda: {
            pattern: {f"{c} × {p}": periods_found(pattern, p, c, repeats // 5) for p, c in sizes}
            for pattern in PATTERNS
        },
        "cells": lambda: {
            f"{noise}, {cycles} cycles": marked_cells(noise, cycles, repeats)
            for noise in list(NOISES)[:3]
            for cycles in (6, 15, 60)
        },
        "pairs": lambda: {noise: false_leads(noise, 200, repeats) for noise in NOISES},
    }
    for part in arguments.parts:
        print(f"\n{part}\n{pd.DataFrame(tables[part]()).T.to_string(float_format='{:.1%}'.format)}")


if __name__ == "__main__":
    main()
