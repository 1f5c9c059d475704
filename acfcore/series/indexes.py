"""Tell what the labels of a pandas index say about time: dates in text, levels, or nothing sure."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from acfcore.errors import SeriesError

# Written dates with their punctuation turned to single spaces. A column must fit exactly one of these.
_FORMS = (
    "%b %Y", "%B %Y", "%Y %b", "%Y %B", "%b %y", "%m %Y", "%Y %m", "%YM%m", "%Y %m %d", "%Y",
    "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %m %Y", "%m %d %Y",
)  # fmt: skip
_TIME_PARTS = re.compile(r"(year|yr|quarter|qtr|month|week|day|date|hour|minute|time)s?", re.IGNORECASE)
_AS_GIVEN = "so the rows are taken in the order given, as equally spaced"


def as_times(index: pd.Index) -> pd.DatetimeIndex | None:
    """The dates that an index holds or spells, if it leaves no doubt about them."""
    if isinstance(index, pd.DatetimeIndex):
        return index
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if len(index) == 0 or isinstance(index, pd.MultiIndex) or index.dtype.kind != "O":
        return None
    if re.match(r"\d{4}-\d\d(-\d\d|$)", str(index[0])):
        with suppress(ValueError, TypeError):
            return pd.DatetimeIndex(pd.to_datetime(index, format="ISO8601"))
    if not re.search(r"\d\d", str(index[0])):
        return None
    texts = index.astype(str).str.strip().str.replace(r"[-/.,\s]+", " ", regex=True)
    if "Q" in str(index[0]).upper():
        with suppress(ValueError):
            texts = texts.str.upper().str.replace(r"^(Q\d) ?(\d{4})$", r"\2\1", regex=True)
            return pd.PeriodIndex(texts.str.replace(" ", ""), freq="Q").to_timestamp()
    readings = []
    for form in _FORMS:
        with suppress(ValueError):
            if (times := pd.to_datetime(texts, format=form)).year.min() >= 1500 and times.year.max() <= 2200:
                readings.append(times)
    return readings[0] if readings and all(readings[0].equals(other) for other in readings) else None


def single_level(index: pd.MultiIndex) -> pd.Index:
    """The one level that varies, or the dates that years and months make. Stacked series are refused."""
    levels = [index.get_level_values(number) for number in range(index.nlevels)]
    levels = [level for level in levels if level.nunique() > 1] or levels[-1:]
    if len(levels) == 1:
        return levels[0]
    names = [str(level.name).lower() for level in levels]
    if names in (["year", "month"], ["year", "quarter"], ["year", "month", "day"]):
        with suppress(ValueError, TypeError):
            parts = {"day": 1} | dict(zip(names, levels, strict=True))
            if "quarter" in parts:
                parts["month"] = 3 * np.asarray(parts.pop("quarter"), int) - 2
            return pd.DatetimeIndex(pd.to_datetime(pd.DataFrame(parts)))
    # Grouping by the parts of a date gives every level the same name, or none.
    is_calendar = len(set(names)) == 1 and all(level.dtype.kind == "i" for level in levels)
    if all(map(_TIME_PARTS.fullmatch, names)) or (is_calendar and 1500 <= levels[0].min() <= 2200):
        return index
    raise SeriesError(
        f"The index has {len(levels)} levels that vary, so several series are stacked in one. Choose one "
        "series with .xs(label, level=...), or .unstack() them into columns and pass those to compare."
    )


def doubts_about(index: pd.Index) -> tuple[str, ...]:
    """A note if labels that are no dates suggest that the rows are out of order, or unevenly spaced."""
    if len(index) < 3 or (isinstance(index, pd.RangeIndex) and index.step > 0):
        return ()
    if index.dtype.kind not in "iuf":
        may_be_dates = re.search(r"\d", str(index[0]))
        return (f"The labels of the index were not read as dates, {_AS_GIVEN}.",) if may_be_dates else ()
    if not (index.is_monotonic_increasing and index.is_unique):
        return (
            f"The numbers in the index repeat or are out of order, {_AS_GIVEN}. If they tell the time, "
            "call sort_index() first.",
        )
    strides = np.diff(index.to_numpy(float))
    if strides.max() > 1.25 * strides.min():
        return (f"The numbers in the index skip, {_AS_GIVEN}: any rows that were dropped are closed up.",)
    return ()
