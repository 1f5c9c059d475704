"""Seasons and cycles: the periodogram, seasonal means, and correlations that vary with the season."""

from acfcore.seasonality.periodic import automatic_lags
from acfcore.seasonality.wording import dependence_notes, on_cells, on_means, on_removal

__all__ = ["automatic_lags", "dependence_notes", "on_cells", "on_means", "on_removal"]
