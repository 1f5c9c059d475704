"""The scatter of x[t] against x[t−k], which one spike of the ACF sums up."""

import numpy as np
from plotly.graph_objects import Figure

from acfcore.correlation.lag_pairs import LagPairs
from acfcore.figures.canvas import Panel, arrange
from acfcore.figures.style import BLUE, ORANGE
from acfcore.phrases import signed


def lag_scatter_figure(pairs: LagPairs) -> Figure:
    ends = np.array([pairs.earlier.min(), pairs.earlier.max()])
    points = {
        "name": "pairs",
        "x": pairs.earlier,
        "y": pairs.later,
        "mode": "markers",
        "marker": {"color": BLUE, "size": 6 if len(pairs.later) < 400 else 4, "opacity": 0.6},
        "hovertemplate": "%{x:.6~g}, then %{y:.6~g}<extra></extra>",
    }
    line = {
        "x": ends,
        "y": pairs.mean + pairs.r * (ends - pairs.mean),
        "mode": "lines",
        "line": {"color": ORANGE, "width": 2},
        "hoverinfo": "skip",
    }
    x = {"title": f"x[t−{pairs.lag}]", "showgrid": True, "nticks": 5}
    title = f"<b>Lag {pairs.lag}</b>  r = {signed(pairs.r, 3)}"
    panel = Panel(title, [points, line], x, {"title": "x[t]", "nticks": 5}, height=190)
    return arrange([panel], hovermode="closest")
