"""Many ACFs as one heat map, and a few series laid over each other."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from acfcore.arrays import IntArray
from acfcore.comparison import MOST_DRAWN_LAGS, Comparison, key_of
from acfcore.figures.canvas import Panel, Spec, arrange, in_legend
from acfcore.figures.series import series_panel
from acfcore.figures.stems import Stems, shared_scale, stem_panel
from acfcore.figures.style import BLUE, COLORBAR, DIVERGING, GREEN, GREY, ORANGE, plain
from acfcore.series import observe

ROW_PIXELS, TIGHT_ROW_PIXELS = 16, 10  # for a name; the second only if that lets every row have its own
MAP_PIXELS = 500
NAME_LENGTH = 22
# Shape tells the series apart as well as colour.
MARKS = [
    (BLUE, "circle"),
    (ORANGE, "square"),
    (GREEN, "diamond"),
    ("#c45fa6", "triangle-up"),
    (GREY, "x"),
    ("#a08c00", "triangle-down"),
]


def comparison_figure(result: Comparison, subject: str = "") -> Figure:
    """A row for each of `result.order`, at y = 0, 1, ... The `subject` may be a user's text."""
    acf = result.acf.loc[list(result.order)].iloc[:, :MOST_DRAWN_LAGS]
    names, lags = [key_of(name, result.measure) for name in acf.index], acf.columns.to_numpy()
    rows, height = np.arange(len(names)), int(np.clip(26 * len(names), 90, MAP_PIXELS))
    cells = {
        "type": "heatmap",
        "name": "ACFs",
        "x": lags,
        "y": rows,
        "z": acf.to_numpy(np.float32),
        "zmin": -1,
        "zmax": 1,
        "ygap": int(height >= 8 * len(names)),
        "colorscale": DIVERGING,
        "colorbar": COLORBAR | {"tickvals": [-1, -0.5, 0, 0.5, 1]},
        "hoverinfo": "skip",
    }
    x = {**_axes(result, lags).x, "range": [0.5, len(lags) + 0.5]}
    labelled = _labelled_rows(result, height)
    y = {"range": [len(names) - 0.5, -0.5], "showgrid": False, "tickfont": {"size": 12}, "tickvals": labelled}
    y["ticktext"] = [_label(names[row], result.order[row] in result.standouts) for row in labelled]
    if height < ROW_PIXELS * (len(labelled) - 2):
        y["tickfont"] = {"size": 10}
    if len(labelled) < len(names):
        y |= {"ticks": "outside", "ticklen": 4, "tickcolor": GREY}
    title = f"<b>ACF of each series</b>  {plain(subject, 70)}"
    panel = Panel(title, [cells, _handles(result, names)], x, y, height=height)
    return arrange([panel], hovermode="y", hoverdistance=-1)


def overlay_figure(result: Comparison, series: Sequence[pd.Series]) -> Figure:
    """The series in standard units, and their ACFs."""
    lags, lines, correlations = result.acf.columns.to_numpy(), [], []
    for each, (color, symbol) in zip(series, MARKS, strict=False):
        name, values = plain(key_of(each.name, result.measure), 40), observe(each)
        drawn = series_panel(pd.Series(values.standardised(), values.index), "", color=color)
        lines.append(drawn.traces[0] | {"name": name, "legendgroup": name, "hovertemplate": "%{y:.2f}"})
        correlations.append(
            in_legend(name)
            | {"x": lags, "y": result.acf.loc[each.name].to_numpy(), "hovertemplate": "%{y:.3f}"}
            | {"mode": "lines+markers" if len(lags) <= 120 else "lines"}
            | {"line": {"color": color, "width": 1.4}}
            | {"marker": {"symbol": symbol, "size": 7 if len(lags) <= 60 else 5}}
        )
    above = replace(
        drawn, title="<b>Series</b>  in standard deviations from the mean", traces=lines, height=130
    )
    axes = _axes(result, lags)
    scale = shared_scale(*(Stems("ACF", lags, result.acf.loc[each.name].to_numpy()) for each in series))
    below = replace(axes, title="<b>ACF</b>", traces=correlations, y={**axes.y, "range": scale}, height=230)
    return arrange([above, below])


def _axes(result: Comparison, lags: IntArray) -> Panel:
    """Those of any correlogram, with its unit and its seasonal ticks."""
    return stem_panel(Stems("ACF", lags, np.zeros(len(lags)), step=result.step, period=result.period), "")


def _handles(result: Comparison, names: list[str]) -> Spec:
    """An unseen point in each row answers the pointer, as Plotly cannot select the cell of a heat map."""
    table = result.table.loc[list(result.order)]
    texts = [
        f"<b>{plain(name, 60)}</b><br>{pattern}<br>lag 1: {first:.2f}"
        + ("" if np.isnan(seasonal) else f", lag {result.period}: {seasonal:.2f}")
        for name, pattern, first, seasonal in zip(
            names, table["pattern"], table["lag_1"], table["seasonal"], strict=True
        )
    ]
    unseen = {"marker": {"opacity": 0}}
    place = {"x": np.ones(len(names)), "y": np.arange(len(names)), "mode": "markers"}
    hover = {"text": texts, "hovertemplate": "%{text}<extra></extra>"}
    return {"name": "rows", **place, **hover, **unseen, "selected": unseen, "unselected": unseen}


def _labelled_rows(result: Comparison, height: int) -> list[int]:
    """As many as fit without touching: the total and those that stand out come first."""
    rows = {name: row for row, name in enumerate(result.order)}
    first = [0] * (result.total is not None) + [rows[name] for name in result.standouts if name in rows]
    if height >= TIGHT_ROW_PIXELS * len(rows):
        return list(rows.values())
    apart, chosen = ROW_PIXELS * len(rows) / height, list[int]()
    for row in [*first, *range(len(rows))]:
        if all(abs(row - other) >= apart - 0.05 for other in chosen):
            chosen.append(row)
    return sorted(chosen)


def _label(name: str, stands_out: bool) -> str:
    """Long names often differ only at their ends."""
    half = NAME_LENGTH // 2
    text = plain(name if len(name) <= NAME_LENGTH else f"{name[: half - 1]}…{name[-half:]}")
    return f"<b>{text}</b>" if stands_out else text
