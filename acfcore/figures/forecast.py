"""A forecast as a fan, and the same model tried on the last values."""

from dataclasses import replace

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from acfcore.arima import Forecast, HoldOut
from acfcore.arrays import FloatArray
from acfcore.figures.canvas import Panel, Spec, arrange, in_legend
from acfcore.figures.series import series_panel, time_axis
from acfcore.figures.style import GREEN, ORANGE, plain
from acfcore.phrases import counted, percent

FANS = ("rgba(217, 115, 13, 0.17)", "rgba(217, 115, 13, 0.28)")
INNER_ALPHA = 0.2
FEWEST_SHOWN, PAST_TO_FUTURE = 60, 4


def forecast_figure(found: Forecast, name: str | None = None) -> Figure:
    """`name` is that of the series, and may be a user's text."""
    past = found.history.iloc[-max(FEWEST_SHOWN, PAST_TO_FUTURE * len(found.table)) :]
    title = f"<b>Forecast</b>  {plain(name or str(found.history.name or ''), 40)}"
    alphas = [found.alpha] + [INNER_ALPHA] * (found.alpha < INNER_ALPHA)
    return arrange([_fan_panel(found, past, title, alphas)], hovermode="x unified")


def hold_out_figure(trial: HoldOut) -> Figure:
    """The values that the model did not see, over its forecast of them and the naive one."""
    steps, found = len(trial.actual), trial.forecast
    shown = pd.concat([found.history.iloc[-max(FEWEST_SHOWN // 3, steps) :], trial.actual])
    panel = _fan_panel(found, shown, f"<b>Trial</b>  on the last {counted(steps, 'value')}", [found.alpha])
    naive = _line("Naive", time_axis(trial.naive.index)[0], trial.naive.to_numpy(), GREEN, dash="dot")
    return arrange([replace(panel, traces=[*panel.traces, naive])], hovermode="x unified")


def _fan_panel(found: Forecast, shown: pd.Series, title: str, alphas: list[float]) -> Panel:
    panel, table = series_panel(shown, title, height=250), found.table
    # The fan opens from the last value, so that even one step ahead has a width.
    start = found.history.dropna().iloc[-1:]
    times = time_axis(start.index.append(table.index))[0]
    traces = []
    for depth, alpha in enumerate(alphas):
        low, high = (np.append(start, side) for side in found._prediction.limits(alpha))
        outline = {"x": np.append(times, times[::-1]), "y": np.append(high, low[::-1]), "line": {"width": 0}}
        fill = {"mode": "lines", "fill": "toself", "fillcolor": FANS[depth], "hoverinfo": "skip"}
        traces.append(in_legend(f"{percent(1 - alpha)} limits") | outline | fill)
    centre = _line("Forecast", times[1:], table["forecast"].to_numpy(), ORANGE) | {
        "customdata": table[["low", "high"]].to_numpy(),
        "hovertemplate": "%{y:.5~g} (%{customdata[0]:.5~g} to %{customdata[1]:.5~g})",
    }
    return replace(panel, traces=[*traces, *panel.traces, centre])


def _line(name: str, times: np.ndarray, values: FloatArray, color: str, dash: str = "solid") -> Spec:
    return in_legend(name) | {
        "x": times,
        "y": values,
        "mode": "lines+markers" if len(values) <= 12 else "lines",
        "line": {"color": color, "width": 2, "dash": dash},
        "marker": {"size": 5},
        "hovertemplate": "%{y:.5~g}",
    }
