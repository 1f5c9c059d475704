"""Seasons and cycles: the periodogram, seasonal means, and correlations that vary with the season."""

from acfcore.seasonality.periodic import PeriodicCorrelogram, automatic_lags, periodic_correlogram
from acfcore.seasonality.periodogram import Periodogram, periodogram
from acfcore.seasonality.wording import dependence_notes, on_cells, on_means, on_removal

__all__ = [
    "PeriodicCorrelogram", "Periodogram", "automatic_lags", "dependence_notes", "on_cells", "on_means",
    "on_removal", "periodic_correlogram", "periodogram",
]  # fmt: skip
