"""Plotly figures of results. Panels are plain dictionaries, and `canvas` makes one figure of them."""

from acfcore.figures.canvas import Spec, as_figure
from acfcore.figures.comparison import comparison_figure, overlay_figure
from acfcore.figures.correlogram import Marks, correlogram_spec, lag_scatter_figure, top_panel
from acfcore.figures.cross import cross_figure
from acfcore.figures.diagnosis import diagnosis_figure
from acfcore.figures.identification import (
    differencing_figure,
    eacf_figure,
    fit_figure,
    forecast_figure,
    hold_out_figure,
    model_figure,
    residual_figure,
    theory_figure,
)
from acfcore.figures.lab import example_figure, exhibit_figure, roots_figure, shares_figure, simulation_figure
from acfcore.figures.projected import enlarged
from acfcore.figures.seasonality import (
    heat_map_figure,
    overview_figure,
    periodic_figure,
    periodogram_figure,
    removal_figure,
)
from acfcore.figures.sliding import sliding_spec
from acfcore.figures.style import GREY, PLOTLY_CONFIG, palette_of

__all__ = [
    "GREY", "PLOTLY_CONFIG", "Marks", "Spec", "as_figure", "comparison_figure", "correlogram_spec",
    "cross_figure", "diagnosis_figure", "differencing_figure", "eacf_figure", "enlarged", "example_figure",
    "exhibit_figure", "fit_figure", "forecast_figure", "heat_map_figure", "hold_out_figure",
    "lag_scatter_figure", "model_figure", "overlay_figure", "overview_figure", "palette_of",
    "periodic_figure", "periodogram_figure", "removal_figure", "residual_figure", "roots_figure",
    "shares_figure", "simulation_figure", "sliding_spec", "theory_figure", "top_panel",
]  # fmt: skip
