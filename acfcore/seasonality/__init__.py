"""Seasons and cycles: the periodogram, seasonal means, and correlations that vary with the season."""

from acfcore.seasonality.echoes import ECHO_T, EXPECTED_ECHO_T, Echo, find_echo, seek_echo
from acfcore.seasonality.lines import without_waves
from acfcore.seasonality.peaks import propose
from acfcore.seasonality.periodic import PeriodicCorrelogram, automatic_lags, periodic_correlogram
from acfcore.seasonality.periodogram import Periodogram, periodogram
from acfcore.seasonality.wording import dependence_notes, on_cells, on_means, on_removal

__all__ = [
    "ECHO_T", "EXPECTED_ECHO_T", "Echo", "PeriodicCorrelogram", "Periodogram", "automatic_lags",
    "dependence_notes", "find_echo", "on_cells", "on_means", "on_removal", "periodic_correlogram",
    "periodogram", "propose", "seek_echo", "without_waves",
]  # fmt: skip
