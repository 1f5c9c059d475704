"""Autocorrelation analysis of one time series: read it, transform it, and read its correlogram."""

from importlib import import_module
from typing import Any

from acfcore.errors import SeriesError
from acfcore.version import __version__

_HOMES = {
    "load_sample": "samples",
    "read": "reading",
    "Dataset": "reading",
    "seasonal_period": "timeline",
    "transform": "transforms",
    "acovf": "estimation.autocorrelation",
    "acf": "estimation.autocorrelation",
    "pacf": "estimation.autocorrelation",
    "correlogram": "estimation.correlogram",
    "Correlogram": "estimation.correlogram",
    "white_noise_test": "estimation.portmanteau",
    "cross_correlogram": "estimation.cross",
    "periodic_correlogram": "seasonality.periodic",
    "interpret": "interpretation",
    "identify": "models.identification",
    "Identification": "models.identification",
    "fit": "models.fitting",
    "eacf": "models.extended_acf",
    "ArmaModel": "models.arma",
}
__all__ = ["SeriesError", "__version__"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f"acfcore.{_HOMES[name]}"), name)
