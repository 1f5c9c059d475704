"""The forecast of a fitted model, with its limits."""

import math
import warnings
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from acfcore.arima.estimators import KALMAN_BUDGET, KALMAN_STEP_OVERHEAD, Estimates
from acfcore.arima.likelihood import interpolated, whitened
from acfcore.arima.orders import Differencing, Terms, label
from acfcore.arrays import FloatArray
from acfcore.display import Displayed
from acfcore.errors import SeriesError, probability, whole_number
from acfcore.phrases import counted, percent
from acfcore.series import Observations, future_index, unscale

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from acfcore.arima.fitting import Fit

MOST_STEPS = 10_000
SHORTEST_USUAL, LONGEST_USUAL = 12, 2_100
# The filter forgets older values than these, or than so many times the model's longest lag.
MEMORY, REACHES = 1_000, 12


class Prediction(NamedTuple):
    """Student's t at each step, on the model's scale. `power` is the Box-Cox power of that scale."""

    centre: FloatArray
    spread: FloatArray
    df: int
    power: float | None = None

    def limits(self, alpha: float) -> tuple[FloatArray, FloatArray]:
        reach = stdtrit(self.df, 1 - alpha / 2) * self.spread
        return self.in_own_units(self.centre - reach), self.in_own_units(self.centre + reach)

    def in_own_units(self, values: FloatArray) -> FloatArray:
        with np.errstate(over="ignore"):
            return unscale(values, self.power)


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Displayed):
    """`table` has the forecast, and the low and high limits that should miss a share `alpha` of values.

    `history` is the series in the same units. `fit` is None for a series that is too short or too regular
    for a model.
    """

    label: str
    table: pd.DataFrame
    alpha: float
    history: pd.Series
    fit: "Fit | None"
    notes: tuple[str, ...]
    _prediction: Prediction = field(repr=False)

    def plot(self) -> "Figure":
        """Draw the end of the series and the fan of its forecast."""
        from acfcore.figures import forecast_figure

        return forecast_figure(self)

    def _heading(self) -> str:
        return f"Forecast by {self.label}, with {percent(1 - self.alpha)} limits"

    def _frame(self) -> pd.DataFrame:
        return self.table


def forecast_of(found: "Fit", steps: int, alpha: float, power: float | None) -> Forecast:
    """The limits allow for the shocks to come, and for the errors of σ, the constant and the regression."""
    steps, alpha = checked_horizon(steps, alpha)
    estimates = found._estimates
    regression, terms, coefficients = estimates.regression, estimates.terms, estimates.solution.coefficients
    series, differencing = regression.series, regression.differencing
    columns = regression.columns(steps)
    sizes = estimates.sizes.values[: regression.width]
    if found.constant:
        columns = np.column_stack([columns, differencing.ramp(len(columns))])
        sizes = np.append(sizes, estimates.constant / series.scale)
    fixed, sigma = columns @ sizes, found.model.sigma / series.scale
    errors = series.values[regression.start :] / series.scale - fixed[:-steps]
    centre, variance = _continued(errors / sigma, differencing, terms, coefficients, steps)
    variance = variance + _variance_from_terms(estimates, columns, steps)

    n = int(found.residuals.count())
    df = max(n - len(found.table), 1)
    spread = found.model.sigma * np.sqrt(variance * n / df)
    prediction = Prediction((centre * sigma + fixed[-steps:]) * series.scale, spread, df, power)
    return _forecast(found.label, series, prediction, alpha, found, _cautions(found, steps, power))


def carried_on(
    series: Observations, differencing: Differencing, steps: int, alpha: float, why: str
) -> Forecast:
    """The forecast of a model that is its differences and nothing else, such as a random walk."""
    steps, alpha = checked_horizon(steps, alpha)
    values = interpolated(series.values / series.scale)
    changes = differencing.apply(values)
    centre, variance = _by_recursion(values, differencing, Terms(), np.zeros(0), steps)
    df = max(series.n_observed - differencing.lost, 1)
    spread = np.sqrt(variance * (changes @ changes) / df)
    prediction = Prediction(centre * series.scale, spread * series.scale, df)
    name = label((0, differencing.d, 0), (0, differencing.seasonal_d, 0), differencing.period)
    return _forecast(name, series, prediction, alpha, None, (why,))


def usual_steps(found: "Fit") -> int:
    """A horizon worth drawing: the longest season or a few short ones, up to a quarter of the series."""
    regression = found._estimates.regression
    periods = [regression.differencing.period, *(term.place for term in regression.terms if term.pattern)]
    n = len(regression.series.values)
    longest = round(max(period for period in periods if period == min(periods) or period <= LONGEST_USUAL))
    return max(1, min(longest * max(math.ceil(SHORTEST_USUAL / longest), 2 if longest <= 24 else 1), n // 4))


def checked_horizon(steps: int, alpha: float) -> tuple[int, float]:
    return whole_number("steps", steps, least=1, most=MOST_STEPS), probability("alpha", alpha)


def _forecast(
    name: str,
    series: Observations,
    prediction: Prediction,
    alpha: float,
    found: "Fit | None",
    notes: tuple[str, ...],
) -> Forecast:
    n, steps = len(series.values), len(prediction.centre)
    past, future = series.index, future_index(series, steps)
    if future is None:
        past, future = None, pd.RangeIndex(n, n + steps)
        notes += ("The series' labels cannot be carried on, so the forecast counts rows from 0.",)
    low, high = prediction.limits(alpha)
    table = pd.DataFrame(
        {"forecast": prediction.in_own_units(prediction.centre), "low": low, "high": high}, future
    )
    if not np.isfinite(table.to_numpy()).all():
        raise SeriesError("So far ahead the forecast's limits grow past all bounds. Ask for fewer steps.")
    history = pd.Series(prediction.in_own_units(series.values), past, name=series.name)
    return Forecast(name, table, alpha, history, found, notes, prediction)


def _cautions(found: "Fit", steps: int, power: float | None) -> tuple[str, ...]:
    n, notes = len(found._estimates.regression.series.values), []
    if not found.converged:
        notes.append("The fit did not converge, so its forecast cannot be trusted.")
    if 2 * steps > n:
        notes.append(f"This looks {counted(steps, 'step')} ahead from only {n:,}. Its far end is a guess.")
    if kinds := sorted({effect.kind for effect in found.effects} & {"outlier", "shift"}):
        notes.append(f"The limits make no room for a new {' or '.join(kinds)}.")
    if power is not None:
        notes.append(
            f"The model is of the series' {'Box-Cox power' if power else 'log'}. Back in its own units the "
            "forecast is a median: the value is as likely to fall below it as above."
        )
    return tuple(notes)


def _continued(
    values: FloatArray, differencing: Differencing, terms: Terms, coefficients: FloatArray, steps: int
) -> tuple[FloatArray, FloatArray]:
    """The forecast of an ARIMA process with no constant and σ = 1, and the variance of its errors."""
    states = terms.reach(differencing.period) + 1 + differencing.lost
    recent = values[-max(MEMORY, REACHES * states) :]
    recent = recent[np.isnan(recent).argmin() :]
    is_affordable = (len(recent) + steps) * (states**3 + KALMAN_STEP_OVERHEAD) < KALMAN_BUDGET / 4
    if is_affordable and np.count_nonzero(~np.isnan(recent)) > states:
        centre, variance = _by_kalman(recent, differencing, terms, coefficients, steps)
        if np.isfinite(centre).all() and (variance > 0).all():
            return centre, variance
    return _by_recursion(interpolated(values), differencing, terms, coefficients, steps)


def _by_kalman(
    values: FloatArray, differencing: Differencing, terms: Terms, coefficients: FloatArray, steps: int
) -> tuple[FloatArray, FloatArray]:
    from scipy.signal import lfilter
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    # statsmodels takes the unknown start to be near zero, so what the first values imply is kept apart.
    sums, start = differencing.polynomial(), np.zeros(len(values) + steps)
    start[: differencing.lost] = lfilter(sums, [1.0], interpolated(values))[: differencing.lost]
    start = lfilter([1.0], sums, start)
    seasonal = (terms.seasonal_ar, differencing.seasonal_d, terms.seasonal_ma)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = SARIMAX(
            np.append(values, np.full(steps, np.nan)) - start,
            order=(terms.ar, differencing.d, terms.ma),
            seasonal_order=(*seasonal, differencing.period if any(seasonal) else 0),
        )
        for unused in ("smoothing", "gain", "predicted_cov", "filtered"):
            setattr(model.ssm, f"memory_no_{unused}", True)
        filtered = model.filter(np.append(coefficients, 1.0), return_ssm=True)
    return filtered.forecasts[0, -steps:] + start[-steps:], filtered.forecasts_error_cov[0, 0, -steps:]


def _by_recursion(
    values: FloatArray, differencing: Differencing, terms: Terms, coefficients: FloatArray, steps: int
) -> tuple[FloatArray, FloatArray]:
    """Run the equation on from the residuals. This costs little at any period, and needs a long past."""
    from scipy.signal import lfilter, lfiltic

    ar, ma = _polynomials(differencing, terms, coefficients)
    shocks = whitened(differencing.apply(values)[:, None], terms, coefficients, differencing.period)[0][:, 0]
    state = lfiltic(ma, ar, values[::-1][: len(ar) - 1], shocks[::-1][: len(ma) - 1])
    weights = lfilter(ma, ar, np.eye(1, steps)[0])
    return lfilter(ma, ar, np.zeros(steps), zi=state)[0], np.cumsum(weights**2)


def _variance_from_terms(estimates: Estimates, columns: FloatArray, steps: int) -> FloatArray:
    """An error in a coefficient counts as far as the ARIMA part cannot foresee its column."""
    from scipy.signal import lfilter

    if not columns.shape[1]:
        return np.zeros(steps)
    differencing, terms = estimates.regression.differencing, estimates.terms
    coefficients = estimates.solution.coefficients
    shocks = whitened(differencing.apply(columns), terms, coefficients, differencing.period)[0][-steps:]
    ar, ma = _polynomials(differencing, terms, coefficients)
    unforeseen = lfilter(ma, ar, shocks, axis=0)
    variance: FloatArray = ((unforeseen @ estimates.sizes.covariance) * unforeseen).sum(axis=1)
    return variance


def _polynomials(
    differencing: Differencing, terms: Terms, coefficients: FloatArray
) -> tuple[FloatArray, FloatArray]:
    ar, ma = terms.polynomials(coefficients, differencing.period)
    return np.convolve(ar, differencing.polynomial()), ma
