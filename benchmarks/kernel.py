"""The estimators beside statsmodels', as ratios in one run. `--methods` times the kernel's own paths."""

import argparse
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from statsmodels.tsa import stattools

import acfcore
from acfcore.arrays import FloatArray
from acfcore.correlation import kernel
from acfcore.correlation.defaults import quarter_rule
from benchmarks.timing import best_seconds, print_row

SIZES = [10**power for power in range(3, 8)]
METHODS = [kernel.by_dot_products, kernel.by_matrix_products, kernel.by_block_spectra, kernel.by_one_spectrum]


def series(n: int) -> FloatArray:
    return np.random.default_rng(0).normal(10, 1, n)


def compare_acf() -> None:
    print_row(["n", "Lags", "acf, ms", "× statsmodels' acf", "× its acovf(fft=False, nlag=K)"], header=True)
    for n in SIZES:
        x = series(n)
        for lags in (5, 40, quarter_rule(n)):
            ours = partial(acfcore.acf, x, lags)
            default = partial(stattools.acf, x, nlags=lags)
            np.testing.assert_allclose(ours(), default(), atol=1e-12)
            mine, *theirs = best_seconds(ours, default, partial(stattools.acovf, x, fft=False, nlag=lags))
            print_row([f"{n:,}", f"{lags:,}", f"{1e3 * mine:.3g}", *(f"{t / mine:.1f}" for t in theirs)])


def compare_table() -> None:
    def both(x: FloatArray) -> object:
        return stattools.acf(x, nlags=40), stattools.pacf(x, nlags=40, method="ywm")

    print_row(["n", "correlogram at 40 lags, ms", "× statsmodels' acf plus pacf"], header=True)
    for n in SIZES:
        x = series(n)
        mine, theirs = best_seconds(partial(acfcore.correlogram, x, 40), partial(both, x))
        print_row([f"{n:,}", f"{1e3 * mine:.3g}", f"{theirs / mine:.1f}"])


def compare_memory() -> None:
    x = series(SIZES[-1])
    gappy = np.where(np.arange(len(x)) % 100 == 7, np.nan, x)
    calls: dict[str, Callable[[], object]] = {
        "acf, 40 lags": partial(acfcore.acf, x, 40),
        "correlogram, default lags": partial(acfcore.correlogram, x),
        "correlogram, with gaps": partial(acfcore.correlogram, gappy),
        "correlogram, robust": partial(acfcore.correlogram, x, se="robust"),
        "statsmodels' acf, 40 lags": partial(stattools.acf, x, nlags=40),
    }
    print_row([f"Call at n = {len(x):,}", "Extra memory ÷ input"], header=True)
    for name, call in calls.items():
        tracemalloc.start()
        call()
        print_row([name, f"{tracemalloc.get_traced_memory()[1] / x.nbytes:.2f}"])
        tracemalloc.stop()


def compare_methods() -> None:
    print_row(["n", "Lags", *(f"{method.__name__}, ms" for method in METHODS), "Chosen"], header=True)
    for n in SIZES[:-1]:
        x = series(n)
        for lags in (2, 8, 16, 40, 64, 128, 512):
            times = best_seconds(*(partial(method, x, lags, 10.0) for method in METHODS), budget=0.3)
            print_row([n, lags, *(f"{1e3 * t:.3g}" for t in times), kernel.choose_method(n, lags).__name__])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", action="store_true")
    for table in (
        [compare_methods] if parser.parse_args().methods else [compare_acf, compare_table, compare_memory]
    ):
        table()
        print()


if __name__ == "__main__":
    main()
