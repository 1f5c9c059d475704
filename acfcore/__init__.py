"""Autocorrelation analysis of one time series: read it, transform it, and read its correlogram.

The names here are the public interface, and stay for good. Submodules may change.
"""

from acfcore.arima import ArmaModel, Fit, Forecast, fit
from acfcore.comparison import Comparison, compare
from acfcore.correlation import (
    Correlogram,
    CrossCorrelogram,
    WhiteNoiseTest,
    acf,
    acovf,
    correlogram,
    cross_correlogram,
    pacf,
    white_noise_test,
)
from acfcore.diagnosis import Diagnosis, Season, Stationarity, UnitRootTest, diagnose
from acfcore.errors import SeriesError
from acfcore.identification import Candidate, ExtendedAcf, Identification, eacf, forecast, identify
from acfcore.interpretation import (
    Advice,
    EffectiveSampleSize,
    Finding,
    Reading,
    effective_sample_size,
    interpret,
)
from acfcore.io import Dataset, read
from acfcore.seasonality import PeriodicCorrelogram, Periodogram, periodic_correlogram, periodogram
from acfcore.series import load_sample, seasonal_period, transform
from acfcore.version import __version__

__all__ = [
    "Advice", "ArmaModel", "Candidate", "Comparison", "Correlogram", "CrossCorrelogram", "Dataset",
    "Diagnosis", "EffectiveSampleSize", "ExtendedAcf", "Finding", "Fit", "Forecast", "Identification",
    "PeriodicCorrelogram", "Periodogram", "Reading", "Season", "SeriesError", "Stationarity", "UnitRootTest",
    "WhiteNoiseTest", "__version__", "acf", "acovf", "compare", "correlogram", "cross_correlogram",
    "diagnose", "eacf", "effective_sample_size", "fit", "forecast", "identify", "interpret", "load_sample",
    "pacf", "periodic_correlogram", "periodogram", "read", "seasonal_period", "transform", "white_noise_test",
]  # fmt: skip
