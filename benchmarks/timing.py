"""Timing and printing that the benchmarks share."""

import time
from collections.abc import Callable, Sequence


def best_seconds(*calls: Callable[[], object], budget: float = 1.5, most_rounds: int = 200) -> list[float]:
    """The best time of each call. They take turns, so that a busy moment touches them all."""
    best = [float("inf")] * len(calls)
    deadline = time.perf_counter() + budget
    for finished in range(most_rounds):
        if finished >= 3 and time.perf_counter() > deadline:
            break
        for place, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[place] = min(best[place], time.perf_counter() - start)
    return best


def print_row(cells: Sequence[object], *, header: bool = False) -> None:
    """A row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    if header:
        print("|" + "---|" * len(cells))
