"""Lay panels out in one figure.

Plotly's `make_subplots` and its validation cost several times what the statistics do, so the
figure is assembled from dictionaries. The tests validate it instead.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from plotly.graph_objects import Figure

from acfcore.figures.style import GREY, GRID, ORANGE, plain

Spec = dict[str, Any]

TITLE_ROOM = 29
AXIS_ROOM = 26
AXIS_TITLE_ROOM = 22
TICK_LINE_ROOM = 15
LEGEND_ROOM = 42
COLUMN_GAP = 0.08
# Streamlit replaces these with its theme's colours; elsewhere they give a plain white figure.
TEMPLATE = {"layout": {"paper_bgcolor": "white", "plot_bgcolor": "white", "font": {"color": "#31333f"}}}


@dataclass(frozen=True)
class Panel:
    """One pair of axes. `title` is Plotly text, so pass a user's words through `style.plain`.

    `x` and `y` are axis settings. Shapes use the references "x", "y", "x domain" and "y domain".
    Panels with the same `share_x` zoom together.
    """

    title: str
    traces: Sequence[Spec]
    x: Mapping[str, Any] = field(default_factory=dict)
    y: Mapping[str, Any] = field(default_factory=dict)
    shapes: Sequence[Spec] = ()
    height: int = 140
    share_x: str | None = None


def arrange(panels: Sequence[Panel], **options: Any) -> Figure:
    """A Plotly figure of the panels. The options are those of `lay_out`."""
    return as_figure(lay_out(panels, **options))


def as_figure(spec: Spec) -> Figure:
    return Figure(spec["data"], spec["layout"], spec.get("frames"), _validate=False)


def lay_out(
    panels: Sequence[Panel],
    *,
    columns: int = 1,
    title: str | None = None,
    most_height: int | None = None,
    **layout: Any,
) -> Spec:
    """Fill rows from the left, with one legend below. Further keywords go to Plotly's layout."""
    rows = [panels[start : start + columns] for start in range(0, len(panels), columns)]
    heights = [max(panel.height for panel in row) for row in rows]
    footers = [max(map(_footer, row)) for row in rows]
    if most_height:
        words = sum(footers) + TITLE_ROOM * len(rows) + LEGEND_ROOM + 2
        heights = [int(height * min(1, (most_height - words) / sum(heights))) for height in heights]
    inner = sum(heights) + sum(footers[:-1]) + TITLE_ROOM * (len(rows) - 1)
    width = (1 - COLUMN_GAP * (columns - 1)) / columns

    traces: list[Spec] = []
    spec: Spec = {"annotations": [], "shapes": []}
    leaders: dict[str, str] = {}
    top = inner
    for number, panel in enumerate(panels):
        row, column = divmod(number, columns)
        if row and not column:
            top -= heights[row - 1] + footers[row - 1] + TITLE_ROOM
        left = column * (width + COLUMN_GAP)
        suffix = str(number + 1) if number else ""
        x, y = f"x{suffix}", f"y{suffix}"
        spec[f"xaxis{suffix}"] = _axis(y, left, left + width, {"showgrid": False, **panel.x})
        spec[f"yaxis{suffix}"] = _axis(x, (top - heights[row]) / inner, top / inner, panel.y)
        if panel.share_x and leaders.setdefault(panel.share_x, x) != x:
            spec[f"xaxis{suffix}"]["matches"] = leaders[panel.share_x]
        spec["annotations"].append(_heading(panel.title, left, top / inner))
        spec["shapes"] += [_on_axes(shape, suffix) for shape in panel.shapes]
        traces += [{"type": "scatter", **trace, "xaxis": x, "yaxis": y} for trace in panel.traces]

    legend_room = LEGEND_ROOM if _keep_one_legend_entry_each(traces) else 0
    margin = {
        "l": 48,
        "r": 12,
        "pad": 5,
        "t": TITLE_ROOM + (36 if title else 2),
        "b": footers[-1] + legend_room,
    }
    spec |= {
        "template": TEMPLATE,
        "height": inner + margin["t"] + margin["b"],
        "margin": margin,
        "font": {"size": 14},
        "hovermode": "x",
        "dragmode": False,  # a finger on a phone must scroll the page; the toolbar still offers zoom
        "showlegend": bool(legend_room),
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": -footers[-1] / inner,
            "yanchor": "top",
            "font": {"size": 13},
            "tracegroupgap": 0,
        },
    }
    if title:
        spec["title"] = {"text": plain(title), "x": 0, "xref": "paper", "y": 1, "pad": {"t": 10}}
    return {"data": traces, "layout": spec | layout}


def in_legend(name: str) -> Spec:
    """Trace settings for a legend entry, which all traces of that name share."""
    return {"name": name, "legendgroup": name, "showlegend": True}


def guide(x: Any, y: Any, **line: Any) -> Spec:
    """A line that does not answer the pointer. The keywords style it."""
    return {"x": x, "y": y, "mode": "lines", "line": line, "hoverinfo": "skip"}


def shaded(x: Any, y: Any, color: str) -> Spec:
    """The area inside this outline."""
    return guide(x, y, width=0) | {"fill": "toself", "fillcolor": color}


def ringed(x: Any, y: Any, size: int = 11, width: float = 2) -> Spec:
    marker = {"symbol": "circle-open", "size": size, "color": ORANGE, "line": {"width": width}}
    return {"x": x, "y": y, "mode": "markers", "marker": marker, "hoverinfo": "skip"}


def _footer(panel: Panel) -> int:
    has_two_lines = any("<br>" in text for text in panel.x.get("ticktext", ()))
    return AXIS_ROOM + AXIS_TITLE_ROOM * ("title" in panel.x) + TICK_LINE_ROOM * has_two_lines


def _axis(anchor: str, start: float, end: float, settings: Mapping[str, Any]) -> Spec:
    axis = {
        "anchor": anchor,
        "domain": [max(start, 0), min(end, 1)],
        "gridcolor": GRID,
        "zeroline": False,
        "zerolinecolor": GREY,
        "tickfont": {"size": 13},
        "automargin": True,
        "ticklabeloverflow": "allow",  # or Plotly measures every label
        **settings,
    }
    if isinstance(axis.get("title"), str):
        axis["title"] = {"text": axis["title"], "standoff": 4, "font": {"size": 14}}
    return axis


def _heading(text: str, left: float, top: float) -> Spec:
    place = {"xref": "paper", "yref": "paper", "x": left, "y": top, "xanchor": "left", "yanchor": "bottom"}
    return {"text": text, "showarrow": False, "align": "left", "font": {"size": 15}, **place}


def _on_axes(shape: Spec, suffix: str) -> Spec:
    references = {name: shape.get(name, name[0]) for name in ("xref", "yref")}
    return shape | {name: f"{value[0]}{suffix}{value[1:]}" for name, value in references.items()}


def _keep_one_legend_entry_each(traces: Sequence[Spec]) -> bool:
    """Returns whether there is any."""
    seen = set()
    for trace in traces:
        trace["showlegend"] = bool(trace.get("showlegend")) and trace["name"] not in seen
        if trace["showlegend"]:
            seen.add(trace["name"])
    return bool(seen)
