"""The series against time, thinned for drawing when it is long."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from acfcore.arrays import FloatArray, IntArray
from acfcore.figures.canvas import Panel, Spec
from acfcore.figures.style import BLUE

MOST_POINTS = 2400
MOST_POINTS_WITH_MARKERS = 60
# Plotly's own date labels can take two lines, and would run into the title of the panel below.
DAY_MS = 86_400_000
DATE_TICKS = [
    {"dtickrange": [None, 999], "value": "%M:%S.%L"},
    {"dtickrange": [1000, 59_999], "value": "%H:%M:%S"},
    {"dtickrange": [60_000, DAY_MS - 1], "value": "%-d %b %H:%M"},
    {"dtickrange": [DAY_MS, 27 * DAY_MS], "value": "%-d %b %Y"},
    {"dtickrange": [28 * DAY_MS, "M11"], "value": "%b %Y"},
    {"dtickrange": ["M12", None], "value": "%Y"},
]


def series_panel(series: pd.Series, title: str, *, color: str = BLUE, height: int = 110) -> Panel:
    """A line that breaks at gaps. `title` is Plotly text."""
    values = series.to_numpy(dtype=float)
    kept = positions_to_draw(values)
    if len(kept) < len(values):
        title += " (thinned, extremes kept)"
    drawn = values[kept]
    times, axis = time_axis(series.index[kept])
    trace = {
        "name": "series",
        "x": times,
        "y": drawn,
        "mode": "lines",
        "line": {"color": color, "width": 1.6 if len(kept) < 600 else 1},
        "hovertemplate": "%{y:.6~g}<extra></extra>",
    }
    marked = _without_neighbours(drawn) | (len(drawn) <= MOST_POINTS_WITH_MARKERS)
    if marked.any():
        trace |= {
            "mode": "lines+markers",
            "marker": {"size": 5.0 * marked, "line": {"width": 0}, "opacity": 1},
        }
    return Panel(title, [trace], axis, {"nticks": 5}, height=height)


def positions_to_draw(values: FloatArray, most: int = MOST_POINTS) -> IntArray:
    """Every position, or those of the lowest and the highest value in each of `most` / 2 stretches."""
    n = len(values)
    if n <= most:
        return np.arange(n)
    width = -(-n // (most // 2 - 1))
    whole = n - n % width
    kept = [np.array([0, n - 1]), *_extremes(values[:whole].reshape(-1, width))]
    if whole < n:
        kept += [whole + found for found in _extremes(values[np.newaxis, whole:])]
    return np.unique(np.concatenate(kept))


def _extremes(stretches: FloatArray) -> list[IntArray]:
    starts = np.arange(len(stretches)) * stretches.shape[1]
    lowest, highest = stretches.argmin(axis=1), stretches.argmax(axis=1)
    # argmin stops at a gap, so stretches that hold one are searched again without it.
    again = np.isnan(stretches[np.arange(len(stretches)), lowest])
    broken = stretches[again]
    lowest[again] = np.where(np.isnan(broken), np.inf, broken).argmin(axis=1)
    highest[again] = np.where(np.isnan(broken), -np.inf, broken).argmax(axis=1)
    return [starts + lowest, starts + highest]


def _without_neighbours(values: FloatArray) -> NDArray[np.bool_]:
    """Values between two gaps, which a line alone would not show."""
    gaps: NDArray[np.bool_] = np.concatenate([[True], np.isnan(values), [True]])
    return gaps[:-2] & ~gaps[1:-1] & gaps[2:]


def time_axis(index: pd.Index) -> tuple[Any, Spec]:
    """The times as Plotly takes them, and the settings of their axis."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex):
        return index.to_numpy() if pd.api.types.is_numeric_dtype(index.dtype) else np.arange(len(index)), {}
    times = index.tz_localize(None).to_numpy()
    has_hours = bool((times != times.astype("M8[D]")).any())
    hover = "%-d %b %Y" + " %H:%M:%S" * has_hours
    axis = {"tickformatstops": DATE_TICKS, "hoverformat": hover, "tickangle": 0}
    return np.datetime_as_string(times, unit="auto"), axis
