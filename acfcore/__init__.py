"""Autocorrelation analysis of one time series: read it, transform it, and read its correlogram.

The names here are the public interface, and stay for good. Submodules may change.
"""

from acfcore.arima.arma import ArmaModel
from acfcore.arima.fitting import fit
from acfcore.correlation import (
    Correlogram,
    acf,
    acovf,
    correlogram,
    cross_correlogram,
    pacf,
    white_noise_test,
)
from acfcore.errors import SeriesError
from acfcore.identification.extended_acf import eacf
from acfcore.identification.ranking import Identification, identify
from acfcore.interpretation import interpret
from acfcore.io import Dataset, read
from acfcore.seasonality.periodic import periodic_correlogram
from acfcore.series import load_sample, seasonal_period, transform
from acfcore.version import __version__

__all__ = [
    "ArmaModel",
    "Correlogram",
    "Dataset",
    "Identification",
    "SeriesError",
    "__version__",
    "acf",
    "acovf",
    "correlogram",
    "cross_correlogram",
    "eacf",
    "fit",
    "identify",
    "interpret",
    "load_sample",
    "pacf",
    "periodic_correlogram",
    "read",
    "seasonal_period",
    "transform",
    "white_noise_test",
]
