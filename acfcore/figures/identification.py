"""The figures of the Box-Jenkins steps, and the forecast as a fan."""

from dataclasses import replace

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from acfcore.arima import ArmaModel, Fit, Forecast, HoldOut
from acfcore.arrays import FloatArray
from acfcore.figures.canvas import Panel, Spec, arrange, guide, in_legend, ringed, shaded
from acfcore.figures.correlogram import acf_stems, correlation_panels, pacf_stems
from acfcore.figures.series import series_panel, time_axis
from acfcore.figures.stems import Stems, stem_panel
from acfcore.figures.style import BLUE, GREEN, GREY, ORANGE, SHADE, plain
from acfcore.identification import Check, ExtendedAcf, check_fit
from acfcore.phrases import counted, p_value, percent, signed

MOST_RINGS = 30
FANS = ("rgba(217, 115, 13, 0.17)", "rgba(217, 115, 13, 0.28)")
INNER_ALPHA = 0.2
FEWEST_SHOWN, PAST_TO_FUTURE = 60, 4


def differencing_figure(series: pd.Series, name: str, differenced: tuple[pd.Series, str] | None) -> Figure:
    """The series under its `name`, which may be a user's text, and its differences with their orders."""
    panels = [series_panel(series, f"<b>Series</b>  {plain(name, 80)}", height=135 if differenced else 250)]
    if differenced:
        changes, orders = differenced
        panels.append(series_panel(changes, f"<b>What is left</b>  {orders}", height=135))
    return arrange([replace(panel, share_x="time") for panel in panels])


def eacf_figure(found: ExtendedAcf) -> Figure:
    """The table of x and o, with its triangle shaded and its corner ringed."""
    rows, columns = found.table.shape
    ar, ma = (orders.ravel() for orders in np.indices((rows, columns)))
    symbols = found.symbols.to_numpy().ravel()
    cells = {
        "name": "EACF",
        "x": ma,
        "y": ar,
        "mode": "text",
        "text": np.where(symbols == "x", "<b>x</b>", "o").tolist(),
        "textfont": {"size": 16, "color": np.where(symbols == "x", BLUE, GREY).tolist()},
        "customdata": [signed(value, 3) for value in found.table.to_numpy().ravel()],
        "hovertemplate": "AR %{y}, MA %{x}<br>EACF %{customdata}<extra></extra>",
    }
    marks = [] if found.corner is None else _corner_marks(found.corner, rows, columns)
    fixed = {"dtick": 1, "tickangle": 0, "showgrid": False, "fixedrange": True}
    x = fixed | {"title": "MA order", "range": [-0.6, columns - 0.4]}
    y = fixed | {"title": "AR order", "range": [rows - 0.4, -0.6]}
    panel = Panel("<b>EACF</b>  x: beyond 2 SE", [*marks, cells], x, y, height=max(29 * rows, 90))
    return arrange([panel], hovermode="closest")


def model_figure(model: ArmaModel, lags: int) -> Figure:
    """A stationary model's exact ACF and PACF."""
    theory = {"ACF": model.acf(lags), "PACF": model.pacf(lags)}
    stems = (Stems(name, np.arange(1, lags + 1), r[1:], period=model.period) for name, r in theory.items())
    return arrange(correlation_panels(*stems))


def fit_figure(found: Fit) -> Figure:
    """Both pictures of the check in one."""
    check = check_fit(found)
    return arrange(_theory_panels(check) + _residual_panels(check))


def theory_figure(check: Check, *, theory: bool = True) -> Figure:
    """The model's ACF and PACF over those of the series that its ARMA part describes."""
    return arrange(_theory_panels(check, theory=theory))


def residual_figure(check: Check) -> Figure:
    """The residuals, their ACF, and the Ljung-Box p-value over each number of lags."""
    return arrange(_residual_panels(check))


def _theory_panels(check: Check, *, theory: bool = True) -> list[Panel]:
    if check.comparison is None:
        return []
    (sample, acf, pacf), model = check.comparison, check.fit.model
    seasons, label = _seasons(check), "Fitted model"
    stems = [
        replace(each, band_all=None, theory=own if theory else None, theory_label=label, seasons=seasons)
        for each, own in [(acf_stems(sample), acf), (pacf_stems(sample), pacf)]
    ]
    subject = "the differences" if model.d + model.seasonal_d else "the series"
    subject += ", less the terms" * bool(check.fit.effects)
    titles = (f"<b>{each.name}</b>  of {subject}" for each in stems)
    return [replace(panel, title=next(titles)) for panel in correlation_panels(*stems, height=112)]


def _residual_panels(check: Check) -> list[Panel]:
    stems = replace(acf_stems(check.residuals), name="Residual ACF", seasons=_seasons(check))
    correlations = stem_panel(stems, "<b>ACF</b>  of the residuals", lag_title=False, height=70)
    residuals = series_panel(check.fit.residuals, "<b>Residuals</b>", height=65)
    if check.large:
        large = check.fit.residuals.iloc[list(check.large[:MOST_RINGS])]
        rings = in_legend("Too large") | ringed(time_axis(large.index)[0], large.to_numpy())
        residuals = replace(residuals, traces=[*residuals.traces, rings])
    correlations = replace(correlations, y={**correlations.y, "nticks": 4})
    return [residuals, correlations, _p_value_panel(check, correlations)]


def _seasons(check: Check) -> tuple[float, ...]:
    """Guide lines are for a season that the model has."""
    period = check.fit.model.period
    return (period,) if period and any(check.fit.seasonal_order) else ()


def _corner_marks(corner: tuple[int, int], rows: int, columns: int) -> list[Spec]:
    p, q = corner
    steps = np.arange(min(rows - p, columns - q) + 1)
    # Down the staircase on the triangle's left, then up its right side.
    x = np.append(q + np.repeat(steps[:-1], 2), [columns, columns]) - 0.5
    y = np.append(p + np.repeat(steps, 2)[1:], p) - 0.5
    return [
        in_legend("Zero in theory") | shaded(x, y, SHADE),
        in_legend("Corner") | ringed([q], [p], 24, 2.5),
    ]


def _p_value_panel(check: Check, correlations: Panel) -> Panel:
    pvalues, alpha = check.residuals.table["q_p"].dropna(), check.residuals.alpha
    symbols = np.where(pvalues < alpha, "circle", "circle-open").tolist()
    points = {
        "name": "Ljung-Box p",
        "x": pvalues.index.to_numpy(),
        "y": pvalues.to_numpy(),
        "mode": "markers",
        "marker": {"color": BLUE, "size": 7 if len(pvalues) <= 60 else 4, "symbol": symbols},
        "text": [f"Lags 1 to {lag}<br>{p_value(p)}" for lag, p in pvalues.items()],
        "hovertemplate": "%{text}<extra></extra>",
    }
    level = in_legend(f"α = {alpha:g}") | guide(correlations.x["range"], [alpha] * 2, color=ORANGE, width=1.4)
    x, y = {**correlations.x, "title": "Lag"}, {"range": [-0.08, 1.08], "dtick": 0.5}
    return Panel("<b>Ljung-Box</b>  p-value up to each lag", [level, points], x, y, height=60, share_x="lag")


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
        fan = shaded(np.append(times, times[::-1]), np.append(high, low[::-1]), FANS[depth])
        traces.append(in_legend(f"{percent(1 - alpha)} limits") | fan)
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
