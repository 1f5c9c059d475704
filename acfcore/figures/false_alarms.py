"""How often noise crosses each band, and what that looks like in one series."""

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from acfcore.figures.canvas import Panel, Spec, arrange, in_legend
from acfcore.figures.lab import sketch_panel, small_figure
from acfcore.figures.stems import Stems, stem_panel
from acfcore.figures.style import BLUE, GREEN, GREY, ORANGE
from acfcore.teaching.alarms import ALPHA, PER_LAG, ROBUST_BAND, WHOLE_PLOT, Example, FalseAlarms

LINES = {
    PER_LAG: ({"color": BLUE}, "circle"),
    WHOLE_PLOT: ({"color": GREY, "dash": "6px,4px"}, "square"),
    ROBUST_BAND: ({"color": GREEN}, "triangle-up"),
}


def shares_figure(alarms: FalseAlarms) -> Figure:
    lags = np.arange(1, alarms.lags + 1)
    traces: list[Spec] = [
        in_legend(band.title)
        | {"x": lags, "y": alarms.shares[band], "mode": "lines+markers", "line": line | {"width": 2.5}}
        | {
            "marker": {"symbol": symbol, "size": 7},
            "hovertemplate": f"{band.title} %{{y:.1%}}<extra></extra>",
        }
        for band, (line, symbol) in LINES.items()
    ]
    ends = [0.5, alarms.lags + 0.5]
    promise = {"x": ends, "y": [ALPHA] * 2, "mode": "lines", "line": {"color": ORANGE}, "hoverinfo": "skip"}
    x = {"title": "Lags in the plot", "range": ends, "tickformat": "d", "dtick": 1 if len(lags) < 12 else 5}
    y = {"range": [0, 1.02], "tickformat": ".0%", "dtick": 0.25}
    title = "<b>Series with a false alarm</b>"
    return arrange([Panel(title, [*traces, in_legend(f"{ALPHA:.0%}") | promise], x, y, height=215)])


def example_figure(example: Example, series_title: str) -> Figure:
    """The ACF under a title that says which bands it crosses, and then its series."""
    per_lag, whole_plot, robust = (example.half_widths[band] for band in (PER_LAG, WHOLE_PLOT, ROBUST_BAND))
    lags, crossed = np.arange(1, len(example.acf) + 1), example.crossed
    stems = Stems("ACF", lags, example.acf, band=per_lag, band_all=whole_plot, limits=(-robust, robust))
    which = f"the {crossed[0].title.lower()}" if len(crossed) == 1 else f"{len(crossed)} bands"
    title = f"<b>Crosses {which}</b>" if crossed else "Crosses no band"
    series = pd.Series(example.values, range(1, len(example.values) + 1))
    panels = [stem_panel(stems, title, lag_title=False, height=135), sketch_panel(series, series_title)]
    return small_figure(panels)
