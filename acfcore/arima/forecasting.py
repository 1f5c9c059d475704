"""The forecast of a fitted model, with its limits and its hedge."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from acfcore.arima.estimators import Estimates, estimate
from acfcore.arima.orders import Terms, label, lag_polynomial
from acfcore.arima.prediction import Prediction, predict, predict_without_arma
from acfcore.arima.regression import Regression, Term
from acfcore.display import Displayed
from acfcore.errors import SeriesError, probability, whole_number
from acfcore.phrases import counted, percent
from acfcore.series import Observations, future_index, without

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from acfcore.arima.fitting import Fit

MOST_STEPS = 10_000
SHORTEST_USUAL, LONGEST_USUAL = 12, 2_100
# An MA factor 1 − B would undo the rival's difference. Its climb starts this near to that.
SLOW = 0.9
# A longer series has shown how its level behaves.
LONGEST_DOUBTED = 1_000
LAST_VALUES = 2
# A larger share of the range of all other values is taken for an error, even at the end.
LARGEST_REAL_MOVE = 0.5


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
    _hedge: bool = field(default=False, repr=False)

    def plot(self) -> "Figure":
        """Draw the end of the series and the fan of its forecast."""
        from acfcore.figures import forecast_figure

        return forecast_figure(self)

    def _heading(self) -> str:
        return f"Forecast by {self.label}, with {percent(1 - self.alpha)} limits"


def forecast_of(found: "Fit", steps: int, alpha: float, power: float | None, *, hedge: bool) -> Forecast:
    """`power` is the Box-Cox power to undo. The other arguments are those of `Fit.forecast`."""
    steps, alpha = checked_horizon(steps, alpha)
    estimates, notes = found._estimates, _cautions(found, steps, power)
    prediction = predict(estimates, steps)
    if rival := _rival_of(estimates) if hedge else None:
        prediction = prediction.shared_with(predict(rival.estimates, steps))
        notes = (
            f"The forecast is hedged: it lies half-way to that of a rival model, in which {rival.view}.",
            *notes,
        )
    series = estimates.regression.series
    if hedge and power is None and series.lowest >= 0 > prediction.limits(alpha)[0].min():
        prediction = prediction._replace(floor=0.0)
        notes += ("The series has never been below zero, so the forecast and its limits stop there.",)
    return replace(
        _forecast(found.label, series, prediction._replace(power=power), alpha, found, notes), _hedge=hedge
    )


def carried_on(regression: Regression, steps: int, alpha: float, power: float | None, why: str) -> Forecast:
    """The forecast of a model with no AR or MA terms, which needs no fit."""
    differencing = regression.differencing
    name = label(*Terms().orders(differencing), differencing.period)
    prediction = predict_without_arma(regression, steps)._replace(power=power)
    return _forecast(name, regression.series, prediction, alpha, None, (why,))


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


class Rival(NamedTuple):
    """`view` says how it differs."""

    estimates: Estimates
    view: str


def _rival_of(found: Estimates) -> Rival | None:
    """A second model, which takes the other side on what a series' past cannot settle.

    A mean or a drift that has held so far may move, a weak drift may be real, and an odd last value may start
    a new level. On real series a forecast half-way to this rival is closer than the model's own, and its
    limits hold more often. None where there is no such doubt, or the series is too short for the rival.
    """
    regression, terms = found.regression, found.terms
    differencing, constant = regression.differencing, found.solution.constant is not None
    doubted, near, views = _doubted_outliers(found), found.solution.coefficients, []
    is_short = regression.series.n_observed <= LONGEST_DOUBTED
    if constant and is_short:
        views.append(f"the {'drift' if differencing.total else 'level'} can slowly move")
        ar, ma, *seasonal = terms.split(near)
        near = np.concatenate([ar, np.convolve(lag_polynomial(ma), [1, -SLOW])[1:], *seasonal])
        differencing, terms = differencing._replace(d=differencing.d + 1), terms._replace(ma=terms.ma + 1)
        constant = any(term.kind == "trend" for term in regression.terms)
    elif is_short and differencing.total == 1 and _keeps_moving(regression):
        views.append("there is a drift, though too weak to be sure of")
        terms, constant = terms._replace(ma=max(terms.ma, differencing.d)), True
        near = np.insert(near, terms.ar, np.zeros(sum(terms) - len(near)))
    elif is_short and differencing.d == 2 and not differencing.seasonal_d:
        views.append("the slope goes back to its average")
        differencing, terms, constant = differencing._replace(d=1), terms._replace(ar=terms.ar + 1), True
        near = np.zeros(sum(terms))
    views += [f"the value at {term.when} is no outlier" for term in doubted]
    if not views:
        return None
    kept = tuple(term for term in regression.asked if term not in doubted)
    try:
        rival = estimate(
            Regression(regression.series, differencing, kept), terms, constant, confirm=False, near=near
        )
    except SeriesError:
        return None
    return Rival(rival, " and ".join(views))


def _keeps_moving(regression: Regression) -> bool:
    """A series that mostly stands still, as a bank rate does, has steps and no drift."""
    return bool(np.mean(regression.differencing.apply(regression.series.values) == 0) < 0.5)


def _doubted_outliers(found: Estimates) -> list[Term]:
    regression = found.regression
    sizes = zip(regression.terms, regression.effects(found.sizes), strict=True)
    outliers = {term: abs(effect.size) for term, effect in sizes if term.kind == "outlier"}
    usual = without(regression.series, [int(term.place) for term in outliers])
    largest = LARGEST_REAL_MOVE * (usual.highest - usual.lowest)
    return [
        term
        for term, size in outliers.items()
        if term.place >= len(usual.values) - LAST_VALUES and size < largest
    ]
