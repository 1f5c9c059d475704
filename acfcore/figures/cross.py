"""Two series and their cross-correlation, with each side labelled by the series that moves first."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
from plotly.graph_objects import Figure

from acfcore.correlation import CrossCorrelogram
from acfcore.figures.canvas import Panel, Spec, arrange
from acfcore.figures.series import series_panel
from acfcore.figures.stems import Stems, shared_scale, stem_panel
from acfcore.figures.style import BLUE, GREEN, GREY, plain
from acfcore.phrases import percent

ROOM_FOR_NAMES = 28  # characters, across a phone


def cross_figure(
    result: CrossCorrelogram,
    series: Sequence[tuple[str, pd.Series]] = (),
    seasons: tuple[float, ...] | None = None,
) -> Figure:
    """`series` are the two to draw above, each with its title, which may be a user's text."""
    above = [
        replace(
            series_panel(values, f"<b>{role}</b>  {plain(title, 70)}", color=color, height=70), share_x="t"
        )
        for role, color, (title, values) in zip("xy", (BLUE, GREEN), series, strict=False)
    ]
    return arrange([*above, _ccf_panel(result, seasons)])


def _ccf_panel(result: CrossCorrelogram, seasons: tuple[float, ...] | None) -> Panel:
    table, level = result.table, percent(1 - result.alpha)
    stems = Stems(
        "CCF",
        table.index.to_numpy(),
        table["ccf"].to_numpy(),
        table["se"].to_numpy(),
        table["band"].to_numpy(),
        table["band_all"].to_numpy(),
        band_label=f"{level} per-lag band, if unrelated",
        band_all_label=f"{level} whole-plot band",
        step=result.step,
        period=result.period,
        seasons=seasons,
    )
    title = f"<b>CCF</b>  x[t+k] with y[t]{', prewhitened' * result.prewhitened}"
    low, high = shared_scale(stems)
    # The extra room at the foot is for the labels of the two sides.
    panel = stem_panel(stems, title, scale=[1.15 * low, high], chosen_lag=result.peak_lag, height=260)
    traces = [_with_directions(trace, result) if "text" in trace else trace for trace in panel.traces]
    return replace(panel, traces=traces, shapes=[*panel.shapes, *_sides(result)])


def _with_directions(trace: Spec, result: CrossCorrelogram) -> Spec:
    x, y = (f"<br>{plain(name, 40)} earlier" for name in result.names)
    ends = [x] * result.lags + ["<br>at the same time"] + [y] * result.lags
    return trace | {"text": [text + end for text, end in zip(trace["text"], ends, strict=True)]}


def _sides(result: CrossCorrelogram) -> list[Spec]:
    fits = sum(map(len, result.names)) <= ROOM_FOR_NAMES
    x, y = (plain(name) for name in (result.names if fits else "xy"))
    upright = {"y0": 0, "y1": 1, "yref": "y domain", "layer": "below"}
    labels = [
        upright
        | {"type": "rect", "xref": "x domain", "x0": 0, "x1": 1, "line": {"width": 0}}
        | {"label": {"text": text, "textposition": f"bottom {side}", "font": {"size": 14, "color": color}}}
        for text, side, color in ((f"← {x} first", "left", BLUE), (f"{y} first →", "right", GREEN))
    ]
    return [upright | {"type": "line", "x0": 0, "x1": 0, "line": {"color": GREY, "width": 1}}, *labels]
