"""Seasonal ARIMA models: the process with known coefficients, the search over orders, and the fit."""

from acfcore.arima import roots
from acfcore.arima.arma import ArmaModel
from acfcore.arima.fitting import NOT_CONVERGED, Fit, fit
from acfcore.arima.latex import added, equation
from acfcore.arima.likelihood import interpolated
from acfcore.arima.orders import MOST_D, MOST_SEASONAL_D, Differencing, Terms, Triple, label
from acfcore.arima.process import LARGEST_VALUE, NOISES, Seed, draw_shocks, streams
from acfcore.arima.search import LONGEST_PURE_AR, SURCHARGE, OrderSearch, Searches
from acfcore.arima.stretch import Stretch, stretch_of

__all__ = [
    "LARGEST_VALUE", "LONGEST_PURE_AR", "MOST_D", "MOST_SEASONAL_D", "NOISES", "NOT_CONVERGED", "SURCHARGE",
    "ArmaModel", "Differencing", "Fit", "OrderSearch", "Searches", "Seed", "Stretch", "Terms", "Triple",
    "added", "draw_shocks", "equation", "fit", "interpolated", "label", "roots", "streams", "stretch_of",
]  # fmt: skip
