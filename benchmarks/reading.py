"""How fast `read` is beside pandas, and how its time grows. Run: python -m benchmarks.reading"""

from collections.abc import Callable
from functools import partial
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

import acfcore
from benchmarks.timing import best_seconds, print_row

# For each form: how pandas writes it, and what pandas must be told in order to read it back.
FORMS: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "tidy, ISO dates": ({}, {}),
    "semicolons, decimal commas, day first": (
        {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"},
        {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"},
    ),
    "tidy, every cell quoted": ({"quoting": 1}, {}),
}
# Files that hold n cells in a shape that could make a careless reader slow.
SHAPES: dict[str, Callable[[int], str]] = {
    "one long line": lambda n: ",".join(str(k % 97) for k in range(n)),
    "very wide": lambda n: (
        pd.DataFrame(np.arange(n).reshape(50, -1) % 89, range(1950, 2000))
        .add_prefix("site ")
        .to_csv(index_label="year")
    ),
    "many stacked ids": lambda n: (
        "id,year,value\n" + "\n".join(f"s{k // 20},{2000 + k % 20},{k % 89}.5" for k in range(n // 3))
    ),
}


def walk(n: int) -> pd.Series:
    values = np.random.default_rng(0).standard_normal(n).cumsum().round(4)
    return pd.Series(values, pd.date_range("2020-01-01", periods=n, freq="min", name="date"), name="level")


def ours(source: bytes | Path) -> pd.Series:
    return acfcore.read(source).series()


def theirs(source: bytes | Path, keywords: dict[str, Any]) -> pd.Series:
    file = BytesIO(source) if isinstance(source, bytes) else source
    return pd.read_csv(file, parse_dates=["date"], index_col="date", **keywords)["level"]


def beside_pandas(path: Path) -> None:
    """From bytes, as for an upload, and from a path, which pandas reads on several cores."""
    print_row(["1,000,000 rows", "From", "read, ms", "read_csv, ms", "Ratio"], header=True)
    for form, (written, told) in FORMS.items():
        walk(1_000_000).to_csv(path, **written)
        sources: dict[str, bytes | Path] = {"bytes": path.read_bytes(), "a path": path}
        for origin, source in sources.items():
            pd.testing.assert_series_equal(ours(source), theirs(source, told), check_freq=False)
            mine, peer = best_seconds(partial(ours, source), partial(theirs, source, told), budget=5)
            print_row([form, origin, f"{1e3 * mine:.0f}", f"{1e3 * peer:.0f}", f"{mine / peer:.2f}"])


def growth() -> None:
    print_row(["Shape", "Time for 3,000,000 cells over time for 300,000 (10 is linear)"], header=True)
    shapes = {"tidy": lambda n: walk(n // 2).to_csv(), **SHAPES}
    for shape, write in shapes.items():
        small, large = best_seconds(*(partial(ours, write(n).encode()) for n in (300_000, 3_000_000)))
        print_row([shape, f"{large / small:.1f}"])


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        beside_pandas(Path(folder) / "walk.csv")
    print()
    growth()
