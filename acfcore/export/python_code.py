"""Python that gives the same numbers as the page. A user's words enter it only through `repr`."""

import math
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from acfcore.series import Settings

OTHER_IMPORTS = {"np.": "import numpy as np", "pd.": "import pandas as pd"}


def snippet(
    loading: str, settings: Settings, analysis: str, second_loading: str | None = None, also: str = ""
) -> str:
    """Each loading is code that sets `x`. The second one's series reaches `analysis` as `y`.

    `also` is a further call to print.
    """
    keywords = settings.for_transform()
    transforming = [f"x = {call('acfcore.transform', 'x', keywords)}"] if keywords else []
    second = [second_loading, *transforming, "y = x", ""] if second_loading else []
    body = "\n".join(
        [*second, loading, *transforming, f"result = {analysis}", "print(result)"]
    ) + f"\nprint({also})" * bool(also)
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
