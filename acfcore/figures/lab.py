"""The Lab's figures: a simulated series with its theory, the model's inverse roots, and false alarms."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from acfcore.arima import ArmaModel
from acfcore.arima.roots import Roots, inverse_roots, largest_modulus
from acfcore.correlation import Correlogram
from acfcore.figures.canvas import Panel, Spec, arrange, guide, in_legend
from acfcore.figures.correlogram import LONG_NAMES, acf_stems, pacf_stems
from acfcore.figures.series import series_panel
from acfcore.figures.stems import Stems, stem_panel
from acfcore.figures.style import BLUE, GREEN, GREY, ORANGE
from acfcore.phrases import signed
from acfcore.teaching import Scenario
from acfcore.teaching.alarms import ALPHA, PER_LAG, ROBUST_BAND, WHOLE_PLOT, Example, FalseAlarms

# One scale for every model, so that a changed coefficient moves the stems and not the axis.
SCALE = [-1.1, 1.1]
FIRST_VALUES = 100
LINES = {
    PER_LAG: ({"color": BLUE}, "circle"),
    WHOLE_PLOT: ({"color": GREY, "dash": "6px,4px"}, "square"),
    ROBUST_BAND: ({"color": GREEN}, "triangle-up"),
}


def simulation_figure(scenario: Scenario, result: Correlogram | None, *, theory: bool = True) -> Figure:
    """The series over its ACF and PACF, if it has any."""
    panels = [series_panel(scenario.series(), "<b>Series</b>", height=80 if result else 200)]
    if result:
        for stems in _with_theory(scenario, result) if theory else (acf_stems(result), pacf_stems(result)):
            title = f"<b>{stems.name}</b>  {LONG_NAMES[stems.name]}"
            panels.append(stem_panel(stems, title, scale=SCALE, lag_title=stems.name == "PACF", height=128))
    return arrange(panels)


def exhibit_figure(scenario: Scenario, result: Correlogram | None) -> Figure:
    """The same in small, to stand beside others."""
    start = scenario.series().iloc[:FIRST_VALUES]
    panels = [_sketch_panel(start, f"Series, first {len(start)} values")]
    for stems in _with_theory(scenario, result) if result else ():
        plainer = replace(stems, band_all=None)
        panel = stem_panel(plainer, stems.name, scale=SCALE, lag_title=False, height=95)
        panels.append(replace(panel, y={**panel.y, "dtick": 1}))
    return _small_figure(panels)


def _sketch_panel(series: pd.Series, title: str) -> Panel:
    """Just the shape of a series."""
    return replace(series_panel(series, title, height=45), x={"visible": False}, y={"visible": False})


def _small_figure(panels: Sequence[Panel]) -> Figure:
    """With smaller markers and no legend: the page explains the marks once for all such figures."""
    figure = arrange([replace(panel, traces=list(map(_in_small, panel.traces))) for panel in panels])
    return figure.update_layout(margin={"l": 0})


def roots_figure(model: ArmaModel) -> Figure:
    """An MA root's ring fits round an AR root's dot, so that a cancelling pair shows as one."""
    unit = [inverse_roots([-1.0])] * model.d + [inverse_roots([-1.0], model.period or 1)] * model.seasonal_d
    kinds: dict[str, tuple[Roots, Spec]] = {
        "AR": (model.inverse_ar_roots, {"symbol": "circle", "size": 10, "color": BLUE}),
        "MA": (model.inverse_ma_roots, {"symbol": "circle-open", "size": 15, "color": GREEN}),
        "Integration": (np.concatenate([[], *unit]), {"symbol": "x", "size": 11, "color": ORANGE}),
    }
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 121))
    traces = [guide(circle.real.copy(), circle.imag.copy(), color=GREY, width=1.5)]
    traces += [_root_marks(name, roots, marker) for name, (roots, marker) in kinds.items() if len(roots)]
    reach = 0.2 + max(1, *(largest_modulus(roots) for roots, _ in kinds.values()))
    axis = {"range": [-reach, reach], "dtick": 1, "zeroline": True, "showgrid": False, "constrain": "domain"}
    y = axis | {"scaleanchor": "x", "tickvals": [-1, 1], "ticktext": ["−i", "i"]}
    panel = Panel("<b>Inverse roots</b>", traces, axis | {"constraintoward": "left"}, y, height=195)
    return arrange([panel], hovermode="closest")


def _in_small(trace: Spec) -> Spec:
    small = trace | {"showlegend": False}
    if marker := trace.get("marker"):
        small["marker"] = marker | {"size": 0.72 * marker["size"]}
    return small


def _with_theory(scenario: Scenario, result: Correlogram) -> tuple[Stems, Stems]:
    acf, pacf = scenario.theory(result.lags)
    label = "Theory, with nothing added" if scenario.additions else "Theory"
    return (
        replace(acf_stems(result), theory=acf, theory_label=label),
        replace(pacf_stems(result), theory=pacf, theory_label=label),
    )


def _root_marks(name: str, roots: Roots, marker: Spec) -> Spec:
    texts = [
        f"{signed(root.real)} {'−' if root.imag < -1e-9 else '+'} {abs(root.imag):.2f}i<br>"
        f"modulus {abs(root):.3f}"
        for root in roots.tolist()
    ]
    return in_legend(name) | {
        "x": roots.real.copy(),
        "y": roots.imag.copy(),
        "text": texts,
        "mode": "markers",
        "marker": marker | {"line": {"width": 2 if "open" in marker["symbol"] else 0}},
        "hovertemplate": "%{text}<extra></extra>",
    }


def shares_figure(alarms: FalseAlarms) -> Figure:
    lags = np.arange(1, alarms.lags + 1)
    traces: list[Spec] = [
        in_legend(band.title)
        | {"x": lags, "y": alarms.shares[band], "mode": "lines+markers", "line": line | {"width": 2.5}}
        | {"marker": {"symbol": symbol, "size": 7}}
        | {"hovertemplate": f"{band.title} %{{y:.1%}}<extra></extra>"}
        for band, (line, symbol) in LINES.items()
    ]
    ends = [0.5, alarms.lags + 0.5]
    promise = guide(ends, [ALPHA] * 2, color=ORANGE)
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
    panels = [stem_panel(stems, title, lag_title=False, height=135), _sketch_panel(series, series_title)]
    return _small_figure(panels)
