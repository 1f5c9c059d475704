"""The figures of the three Box-Jenkins steps."""

from dataclasses import replace

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from acfcore.arima import ArmaModel, Fit
from acfcore.figures.canvas import Panel, Spec, arrange, in_legend
from acfcore.figures.correlogram import acf_stems, correlation_panels, pacf_stems
from acfcore.figures.series import series_panel, time_axis
from acfcore.figures.stems import Stems, stem_panel
from acfcore.figures.style import BLUE, GREY, ORANGE, SHADE, plain
from acfcore.identification import Check, ExtendedAcf, check_fit
from acfcore.phrases import p_value, signed

MOST_RINGS = 30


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
    stems = [
        replace(
            each,
            band_all=None,
            theory=own if theory else None,
            theory_label="Fitted model",
            seasons=_seasons(check),
        )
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
        ring = {"symbol": "circle-open", "size": 11, "color": ORANGE, "line": {"width": 2}}
        marks = {"x": time_axis(large.index)[0], "y": large.to_numpy(), "mode": "markers", "marker": ring}
        residuals = replace(
            residuals, traces=[*residuals.traces, in_legend("Too large") | marks | {"hoverinfo": "skip"}]
        )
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
    shade = {"x": x, "y": y, "mode": "lines", "fill": "toself", "fillcolor": SHADE, "line": {"width": 0}}
    ring = {"symbol": "circle-open", "size": 24, "color": ORANGE, "line": {"width": 2.5}}
    return [
        in_legend("Zero in theory") | shade | {"hoverinfo": "skip"},
        in_legend("Corner") | {"x": [q], "y": [p], "mode": "markers", "marker": ring, "hoverinfo": "skip"},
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
    level = {"x": correlations.x["range"], "y": [alpha, alpha], "mode": "lines", "hoverinfo": "skip"}
    level |= in_legend(f"α = {alpha:g}") | {"line": {"color": ORANGE, "width": 1.4}}
    x, y = {**correlations.x, "title": "Lag"}, {"range": [-0.08, 1.08], "dtick": 0.5}
    return Panel("<b>Ljung-Box</b>  p-value up to each lag", [level, points], x, y, height=60, share_x="lag")
