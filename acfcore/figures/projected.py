"""Any figure, redrawn to be read from the back of a room."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from acfcore.figures.canvas import COLUMN_GAP, Spec

# Lines grow more than type does, unless they have so many points that they would run together.
LINE_WEIGHT, MOST_POINTS_OF_A_HEAVY_LINE = 1.7, 600
# The room for labels has some slack, and so need not grow as much as they do.
ROOM_SHARE = 0.6
MOST_LARGE_MARKERS = 30
LEAST_PANEL_PIXELS = 75
WANTED_TICKS, LINE_SPACING, SMALLEST_TYPE = 3, 1.25, 13
MOST_LAGS_SIDE_BY_SIDE = 60


def enlarged(spec: Spec, zoom: float, height: int | None = None, *, is_wide: bool = False) -> Spec:
    """Type and marks times `zoom`. The panels share what is left of `height`, or keep their own heights.

    In a figure that `is_wide`, an ACF and a PACF stand side by side, which doubles their stems.
    """
    layout = _zoomed(spec["layout"], zoom)
    if "legend" in layout:
        layout["legend"] = _zoomed(spec["layout"]["legend"], math.sqrt(zoom))  # it must stay on one line
    if is_wide:
        _set_side_by_side(layout)
    _share_height(layout, zoom, height)
    return spec | {"data": [_heavier(trace, zoom) for trace in spec["data"]], "layout": layout}


def _zoomed(part: Any, zoom: float, name: str = "") -> Any:
    """A copy with every font larger. Arrays are shared, and never changed."""
    if isinstance(part, list | tuple) and part and isinstance(part[0], dict):
        return [_zoomed(each, zoom) for each in part]
    if not isinstance(part, dict) or name == "template":
        return part
    copy = {key: _zoomed(value, zoom, key) for key, value in part.items()}
    if name.endswith("font") and "size" in copy:
        copy["size"] = round(copy["size"] * zoom)
    if name == "pad" and "l" in copy:
        copy["l"] *= zoom
    return copy


def _heavier(trace: Spec, zoom: float) -> Spec:
    larger: Spec = _zoomed(trace, zoom)
    points = _points(trace.get("y", ()))
    is_dense = points > MOST_POINTS_OF_A_HEAVY_LINE
    if (line := larger.get("line")) and "width" in line:
        line["width"] *= zoom * (1 if is_dense or "dash" in line else LINE_WEIGHT)
    if marker := larger.get("marker"):
        if isinstance(size := marker.get("size"), int | float | list | np.ndarray):
            marker["size"] = (
                np.asarray(size) * (zoom if points <= MOST_LARGE_MARKERS else math.sqrt(zoom))
            ).tolist()
        if "width" in marker.get("line", ()):
            marker["line"]["width"] *= zoom
    return larger


def _points(values: Any) -> int:
    """Plotly's `to_dict` packs an array of floats as base64, at nearly 11 characters each."""
    return len(values["bdata"]) // 11 if isinstance(values, dict) else len(values)


def _axes(layout: Spec, letter: str) -> list[Spec]:
    return [axis for name, axis in layout.items() if name.startswith(f"{letter}axis") and "domain" in axis]


def _on_paper(layout: Spec) -> list[Spec]:
    return [note for note in layout.get("annotations", ()) if note.get("yref") == "paper"]


def _set_side_by_side(layout: Spec) -> None:
    """Applies where the last two panels, and no others, are stacked on one short axis of lags."""
    xs, ys = _axes(layout, "x"), _axes(layout, "y")
    if [bool(axis.get("matches")) for axis in xs] != [False] * (len(xs) - 1) + [True] or len(xs) < 2:
        return
    (upper_x, lower_x), (upper_y, lower_y) = xs[-2:], ys[-2:]
    first, last = lower_x.get("range") or (0, np.inf)
    is_stacked = list(upper_x["domain"]) == list(lower_x["domain"]) == [0, 1]
    if not is_stacked or last - first > MOST_LAGS_SIDE_BY_SIDE or upper_x.get("range") != lower_x["range"]:
        return
    middle, top = (1 + COLUMN_GAP) / 2, upper_y["domain"][1]
    for heading in _on_paper(layout):
        if np.isclose(heading["y"], lower_y["domain"][1]):
            heading |= {"x": middle, "y": top}
    upper_x["domain"], lower_x["domain"] = [0, 1 - middle], [middle, 1]
    upper_y["domain"] = lower_y["domain"] = [lower_y["domain"][0], top]
    upper_x |= {name: lower_x[name] for name in ("title", "tickvals", "ticktext") if name in lower_x}


def _space_ticks(axis: Spec, pixels: float) -> None:
    """A low panel gets fewer and smaller labels, so that they never touch."""
    font = axis["tickfont"]
    font["size"] = min(font["size"], max(SMALLEST_TYPE, int(pixels / (LINE_SPACING * WANTED_TICKS))))
    axis["nticks"] = min(axis["nticks"], max(2, int(pixels / (LINE_SPACING * font["size"]))))


def _share_height(layout: Spec, zoom: float, height: int | None) -> None:
    """Margins and the gaps between panels grow with the type, and the panels take the rest."""
    room = 1 + ROOM_SHARE * (zoom - 1)
    margin, domains = layout["margin"], [axis["domain"] for axis in _axes(layout, "y")]
    inner = layout["height"] - margin["t"] - margin["b"]
    edges = np.unique([0, 1, *np.ravel(domains)])
    is_panel = np.array([any(low < (a + b) / 2 < high for low, high in domains) for a, b in pairwise(edges)])
    pixels = inner * np.diff(edges) * np.where(is_panel, 1, room)
    growth = {"l": room, "r": zoom**2, "t": room, "b": room if layout.get("showlegend") else zoom}
    margin |= {side: round(margin.get(side, 0) * factor) for side, factor in growth.items()}
    if height is not None and is_panel.any():
        free = height - margin["t"] - margin["b"] - pixels[~is_panel].sum()
        pixels[is_panel] *= max(free, LEAST_PANEL_PIXELS * is_panel.sum()) / pixels[is_panel].sum()
    new_edges = np.concatenate([[0], pixels.cumsum()]) / pixels.sum()

    def moved(y: float) -> float:
        beyond = (y - min(max(y, 0), 1)) * inner * room / pixels.sum()
        return float(min(np.interp(y, edges, new_edges), 1) + beyond)

    for axis in _axes(layout, "y"):
        low, high = axis["domain"] = [moved(y) for y in axis["domain"]]
        if "nticks" in axis:
            _space_ticks(axis, (high - low) * pixels.sum())
    for part in [*_on_paper(layout), layout.get("legend", {})]:
        if "y" in part and part.get("yref", "paper") == "paper":
            part["y"] = moved(part["y"])
    layout["height"] = round(pixels.sum()) + margin["t"] + margin["b"]
