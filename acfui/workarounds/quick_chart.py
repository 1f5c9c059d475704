"""The main figure, sent so that the browser redraws it soon.

Streamlit mounts a changed figure anew and has Plotly draw it twice: at once, and again when it knows the
width. Plotly skips the second drawing if nothing differs, and takes any template or typed array to differ.
"""

from typing import Any

import numpy as np
import streamlit as st
from plotly.graph_objects import Figure

from acfcore.figures import GREY, Spec
from acfui.widgets import display

MOST_EXACT_POINTS = 1000
FONT = '"Source Sans", sans-serif'
# Text, then background. Streamlit learns of a change of theme one run late, so each text is legible on both.
COLORS = {"light": ("#62605e", "#ffffff"), "dark": ("#b0aeab", "#171615")}


class _Finished(Figure):  # type: ignore[misc]
    """Streamlit validates a dictionary and copies a real Figure. Either costs more than the statistics."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec

    def to_dict(self) -> Spec:
        return self._spec


def draw(spec: Spec, key: str, alt: str, **options: Any) -> None:
    """Should Streamlit refuse the short cut, the figure is drawn in the ordinary way."""
    layout = {name: value for name, value in spec["layout"].items() if name != "template"}
    text, background = COLORS[st.context.theme.type or "light"]
    layout |= {
        "font": layout["font"] | {"color": text, "family": FONT},
        "hoverlabel": {"bgcolor": background, "bordercolor": text, "font": {"color": text, "family": FONT}},
        "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": GREY, "activecolor": text},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "width": None,  # with no entry at all, Streamlit hides the first drawing
        "datarevision": 1,
        "clickmode": "event+select",
        "dragmode": "zoom",
    }
    if display.is_phone():
        # A finger must scroll the page. Streamlit makes False "pan", but a bad value yields to a template.
        layout |= {"dragmode": "none", "template": {"layout": {"dragmode": False}}}
    data = [_with_lists(trace, exact=trace.get("hoverinfo") != "skip") for trace in spec["data"]]
    try:
        display.chart(_Finished({"data": data, "layout": layout}), key, alt, theme=None, **options)
    except (AttributeError, TypeError, ValueError):
        display.chart(Figure(spec), key, alt, **options)


def _with_lists(part: Any, *, exact: bool) -> Any:
    if isinstance(part, dict):
        return {name: _with_lists(value, exact=exact) for name, value in part.items()}
    if not isinstance(part, np.ndarray):
        return part
    if part.dtype.kind != "f":
        return part.tolist()
    numbers = part if exact or len(part) <= MOST_EXACT_POINTS else part.round(6)
    cells = numbers.astype(object)
    cells[~np.isfinite(numbers)] = None
    return cells.tolist()
