"""Seasonal ARIMA models: the process with known coefficients, the search over orders, and the fit."""

from acfcore.arima import roots
from acfcore.arima.arma import ArmaModel
from acfcore.arima.estimators import rough_errors
from acfcore.arima.fitting import NEXT_EQUATION, NOT_CONVERGED, Fit, fit, fit_of
from acfcore.arima.forecasting import (
    MOST_STEPS,
    Forecast,
    carried_on,
    checked_horizon,
    forecast_of,
    usual_steps,
)
from acfcore.arima.holdout import HoldOut, hold_out
from acfcore.arima.latex import added, equation
from acfcore.arima.likelihood import interpolated
from acfcore.arima.orders import MOST_D, MOST_SEASONAL_D, Differencing, Terms, Triple, arma_name, label
from acfcore.arima.process import LARGEST_VALUE, NOISES, Seed, draw_shocks, streams
from acfcore.arima.regression import Effect, Regression, Term, size_in_words, terms_of
from acfcore.arima.search import (
    LONGEST_PURE_AR,
    LONGEST_PURE_MA,
    SURCHARGE,
    OrderSearch,
    Searches,
    is_rolling_mean,
)
from acfcore.arima.stretch import FEWEST_VALUES, Stretch, stretch_of

__all__ = [
    "FEWEST_VALUES", "LARGEST_VALUE", "LONGEST_PURE_AR", "LONGEST_PURE_MA", "MOST_D", "MOST_SEASONAL_D",
    "MOST_STEPS", "NEXT_EQUATION", "NOISES", "NOT_CONVERGED", "SURCHARGE", "ArmaModel", "Differencing",
    "Effect", "Fit", "Forecast", "HoldOut", "OrderSearch", "Regression", "Searches", "Seed", "Stretch",
    "Term", "Terms", "Triple", "added", "arma_name", "carried_on", "checked_horizon", "draw_shocks",
    "equation", "fit", "fit_of", "forecast_of", "hold_out", "interpolated", "is_rolling_mean", "label",
    "roots", "rough_errors", "size_in_words", "streams", "stretch_of", "terms_of", "usual_steps",
]  # fmt: skip
