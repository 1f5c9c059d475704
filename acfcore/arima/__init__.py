"""Seasonal ARIMA models: the process with known coefficients, the search over orders, and the fit."""

from acfcore.arima import roots
from acfcore.arima.arma import ArmaModel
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
from acfcore.arima.likelihood import Likelihood
from acfcore.arima.maximise import CLOSE, ROUGH, climb, start
from acfcore.arima.orders import MOST_D, MOST_SEASONAL_D, ArmaOrder, Differencing, Triple, arma_name, label
from acfcore.arima.process import LARGEST_VALUE, NOISES, Seed, draw_shocks, streams
from acfcore.arima.regression import Estimates, Regression, estimate, rough_errors
from acfcore.arima.search import (
    LONGEST_PURE_AR,
    LONGEST_PURE_MA,
    SURCHARGE,
    OrderSearch,
    Searches,
    is_rolling_mean,
    surcharge,
)
from acfcore.arima.stretch import FEWEST_VALUES, Stretch, latest_stretch
from acfcore.arima.terms import Effect, Term, keywords_of, size_in_words, terms_of

__all__ = [
    "CLOSE", "FEWEST_VALUES", "LARGEST_VALUE", "LONGEST_PURE_AR", "LONGEST_PURE_MA", "MOST_D",
    "MOST_SEASONAL_D", "MOST_STEPS", "NEXT_EQUATION", "NOISES", "NOT_CONVERGED", "ROUGH", "SURCHARGE",
    "ArmaModel", "ArmaOrder", "Differencing", "Effect", "Estimates", "Fit", "Forecast", "HoldOut",
    "Likelihood", "OrderSearch", "Regression", "Searches", "Seed", "Stretch", "Term", "Triple", "added",
    "arma_name", "carried_on", "checked_horizon", "climb", "draw_shocks", "equation", "estimate", "fit",
    "fit_of", "forecast_of", "hold_out", "is_rolling_mean", "keywords_of", "label", "latest_stretch", "roots",
    "rough_errors", "size_in_words", "start", "streams", "surcharge", "terms_of", "usual_steps",
]  # fmt: skip
