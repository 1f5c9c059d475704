"""Python that gives the same numbers as the page. A user's words enter it only through `repr`."""

import math
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from acfcore.series import Settings

OTHER_IMPORTS = {"np.": "import numpy as np", "pd.": "import pandas as pd"}


def snippet(
    loading: str,
    settings: Settings,
    analysis: str,
    second_loading: str | None = None,
    also: str = "",
    reading: Mapping[str, Any] | None = None,
) -> str:
    """Each loading is code that sets `x`. The second one's series reaches `analysis` as `y`.

    `also` is a further call to print. `reading` has the keywords of `diagnose`, if the result is a
    correlogram to put in words.
    """
    keywords = settings.for_transform()
    transforming = [f"x = {call('acfcore.transform', 'x', keywords)}"] if keywords else []
    lines = [second_loading, *transforming, "y = x", ""] if second_loading else []
    lines.append(loading)
    if reading is not None:
        lines.append(f"found = {call('acfcore.diagnose', 'x', reading)}")
    lines += [*transforming, f"result = {analysis}", "print(result)"]
    if reading is not None:
        done = {name: value for name, value in keywords.items() if name != "remove_mean"} | dict(reading)
        lines += [f"reading = {call('acfcore.interpret', 'result, diagnosis=found', done)}", "print(reading)"]
    body = "\n".join(lines + [f"print({also})"] * bool(also))
    imports = [statement for prefix, statement in OTHER_IMPORTS.items() if prefix in body]
    return "\n".join([*imports, "import acfcore", "", body])


def call(function: str, first: str, keywords: Mapping[str, Any]) -> str:
    arguments = [first, *(f"{name}={value!r}" for name, value in keywords.items())]
    return f"{function}({', '.join(arguments)})"


def series_literal(series: pd.Series) -> str:
    """Code that sets `x` to this series, for data that exist in no file."""
    values = _list("None" if math.isnan(value) else repr(value) for value in series.tolist())
    index = series.index
    if isinstance(index, pd.DatetimeIndex):
        labels = f"pd.to_datetime({_list(repr(time.isoformat()) for time in index)}, format='ISO8601'"
        labels += ")" if index.tz is None else f", utc=True).tz_convert({str(index.tz)!r})"
    elif isinstance(index, pd.RangeIndex):
        labels = f"range({index.start}, {index.stop})"
    else:
        labels = _list(map(repr, index.tolist()))
    together = f"pd.Series(values, index, dtype=float, name={series.name!r})"
    return f"values = {values}\nindex = {labels}\nx = {together}"


def _list(items: Iterable[str]) -> str:
    body = textwrap.wrap(", ".join(items), 96, break_on_hyphens=False, break_long_words=False)
    return "\n    ".join(["[", *body]) + "\n]"
