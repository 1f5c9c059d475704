"""The forecast of a fitted model, with its limits and its hedge."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from acfcore.arima.closures import closed_steps
from acfcore.arima.maximise import CLOSE, start
from acfcore.arima.orders import ArmaOrder, label, lag_polynomial
from acfcore.arima.prediction import Prediction, predict
from acfcore.arima.regression import Estimates, Regression, estimate
from acfcore.arima.terms import Term
from acfcore.arrays import FloatArray
from acfcore.display import Displayed
from acfcore.errors import SeriesError, probability, whole_number
from acfcore.phrases import counted, percent
from acfcore.series import calendar_periods, clock, future_index, unscale, without

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from acfcore.arima.fitting import Fit

MOST_STEPS = 10_000
# The usual horizon is at least the first, and reaches no season longer than the second: a week of 5 minutes.
SHORTEST_USUAL = 12
LONGEST_USUAL = 2_100
# An MA factor 1 − B would undo the rival's difference. Its climb starts this near to that.
SLOW = 0.9
# A longer series has shown how its level behaves.
LONGEST_DOUBTED = 1_000
# In fewer values than this, a random walk with a drift often passes for noise about a line. It is the least
# that Box and Jenkins advise for a model.
FEWEST_FOR_A_LINE = 50
# An outlier among so many of the last values may be the start of a new level.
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
        try:
            other = estimate(rival.regression, rival.order, rival.constant, rival.near, CLOSE)
            prediction = prediction.shared_with(predict(other, steps))
            hedged = (
                f"The forecast is hedged: it lies half-way to that of a rival model, in which {rival.view}."
            )
        except SeriesError:
            hedged = (
                f"The forecast is not hedged: the series cannot carry a rival model in which {rival.view}."
            )
        notes = (hedged, *notes)
    if (
        hedge
        and power is None
        and estimates.regression.series.lowest >= 0 > prediction.limits(alpha)[0].min()
    ):
        prediction = prediction._replace(floor=0.0)
        notes += ("The series has never been below zero, so the forecast and its limits stop there.",)
    ahead = _forecast(estimates.regression, prediction._replace(power=power), alpha, notes)
    return replace(ahead, label=found.label, fit=found, _hedge=hedge)


def carried_on(regression: Regression, steps: int, alpha: float, power: float | None, why: str) -> Forecast:
    """The forecast of a model with no AR or MA terms, which needs neither many values nor any noise."""
    likelihood = regression.likelihood(constant=False)
    prediction = predict(Estimates(regression, likelihood, start(likelihood, ArmaOrder())), steps)
    return _forecast(regression, prediction._replace(power=power), alpha, (why,))


def usual_steps(found: "Fit") -> int:
    """A horizon worth drawing: the longest season or a few short ones, up to a quarter of the series."""
    regression = found._estimates.regression
    periods = [regression.differencing.period, *regression.seasons]
    n = len(regression.series.values)
    longest = round(max(period for period in periods if period == min(periods) or period <= LONGEST_USUAL))
    return max(1, min(longest * max(math.ceil(SHORTEST_USUAL / longest), 2 if longest <= 24 else 1), n // 4))


def checked_horizon(steps: int, alpha: float) -> tuple[int, float]:
    return whole_number("steps", steps, least=1, most=MOST_STEPS), probability("alpha", alpha)


def _forecast(
    regression: Regression, prediction: Prediction, alpha: float, notes: tuple[str, ...]
) -> Forecast:
    """It has the label of the differences alone, and no fit."""
    series, differencing = regression.series, regression.differencing
    n, steps = len(series.values), len(prediction.centre)
    past, future = series.index, future_index(series, steps)
    values = unscale(series.values, prediction.power)
    periods = {*calendar_periods(series.step).values(), differencing.period, *regression.seasons} - {1}
    if (closed := closed_steps(values, clock(series, future, steps), periods)).any():
        prediction = prediction._replace(closed=closed)
        notes += (
            f"The forecast is zero at {counted(int(closed.sum()), 'step')}, with no room for doubt: the "
            "series has always been zero at those places in its season.",
        )
    if future is None:
        past, future = None, pd.RangeIndex(n, n + steps)
        notes += ("The series' labels cannot be carried on, so the forecast counts rows from 0.",)
    low, high = prediction.limits(alpha)
    table = pd.DataFrame({"forecast": prediction.median(), "low": low, "high": high}, future)
    if not np.isfinite(table.to_numpy()).all():
        raise SeriesError("So far ahead the forecast's limits grow past all bounds. Ask for fewer steps.")
    name = label(*ArmaOrder().orders(differencing), differencing.period)
    return Forecast(name, table, alpha, pd.Series(values, past, name=series.name), None, notes, prediction)


def _cautions(found: "Fit", steps: int, power: float | None) -> tuple[str, ...]:
    n, notes = len(found._estimates.regression.series.values), list(found._estimates.approximations)
    if not found.converged:
        notes.append("The fit did not converge, so its forecast cannot be trusted.")
    if 2 * steps > n:
        notes.append(f"This looks {counted(steps, 'step')} ahead from only {n:,}. Its far end is a guess.")
    if kinds := sorted({effect.kind for effect in found.effects} & {"outlier", "spell", "shift"}):
        notes.append(f"The limits make no room for a new {' or '.join(kinds)}.")
    if _unended_spells(found._estimates.regression):
        notes.append(
            "The last spell has not ended. The model takes the series to return to its old path at once."
        )
    if power is not None:
        notes.append(
            f"The model is of the series' {'Box-Cox power' if power else 'log'}. Back in its own units the "
            "forecast is a median: the value is as likely to fall below it as above."
        )
    return tuple(notes)


class Rival(NamedTuple):
    """A model to estimate, from the coefficients `near`. `view` says how it differs."""

    regression: Regression
    order: ArmaOrder
    constant: bool
    near: FloatArray
    view: str


def _rival_of(found: Estimates) -> Rival | None:
    """A second model, which takes the other side on what a series' past cannot settle.

    A mean or a drift that has held so far may move, a weak drift may be real, and an odd last value may start
    a new level. On real series a forecast half-way to this rival is closer than the model's own, and its
    limits hold more often. None where there is no such doubt.
    """
    regression, (order, near, at, _) = found.regression, found.best
    differencing, constant = regression.differencing, at.has_constant
    doubted, unended, views = _doubted_outliers(found), _unended_spells(regression), []
    is_short = regression.series.n_observed <= LONGEST_DOUBTED
    has_line = any(term.kind == "trend" for term in regression.terms)
    if has_line and not differencing.total and regression.series.n_observed < FEWEST_FOR_A_LINE:
        views.append("the series wanders about its trend, and need not come back to it")
        differencing, order = differencing._replace(d=1), order._replace(ar=0, ma=0)
        near, constant = np.zeros(sum(order)), True
    elif constant and is_short:
        views.append(f"the {'drift' if differencing.total else 'level'} can slowly move")
        ar, ma, *seasonal = order.split(near)
        near = np.concatenate([ar, np.convolve(lag_polynomial(ma), [1, -SLOW])[1:], *seasonal])
        differencing, order = differencing._replace(d=differencing.d + 1), order._replace(ma=order.ma + 1)
        constant = has_line
    elif is_short and differencing.total == 1 and _keeps_moving(regression):
        views.append("there is a drift, though too weak to be sure of")
        order, constant = order._replace(ma=max(order.ma, differencing.d)), True
        near = np.insert(near, order.ar, np.zeros(sum(order) - len(near)))
    elif is_short and differencing.d == 2 and not differencing.seasonal_d:
        views.append("the slope goes back to its average")
        differencing, order, constant = differencing._replace(d=1), order._replace(ar=order.ar + 1), True
        near = np.zeros(sum(order))
    views += [f"the value at {term.when} is no outlier" for term in doubted]
    views += ["the last spell is no passing event"] * bool(unended)
    if not views:
        return None
    kept = tuple(term for term in regression.asked if term not in doubted + unended)
    return Rival(
        Regression(regression.series, differencing, kept), order, constant, near, " and ".join(views)
    )


def _unended_spells(regression: Regression) -> list[Term]:
    last = len(regression.series.values) - 1
    return [term for term in regression.asked if term.kind == "spell" and term.last >= last]


def _keeps_moving(regression: Regression) -> bool:
    """A series that mostly stands still, as a bank rate does, has steps and no drift."""
    return bool(np.mean(regression.differencing.apply(regression.series.values) == 0) < 0.5)


def _doubted_outliers(found: Estimates) -> list[Term]:
    regression = found.regression
    sizes = zip(regression.terms, found.effects, strict=True)
    outliers = {term: abs(effect.size) for term, effect in sizes if term.kind == "outlier"}
    usual = without(regression.kept, [int(term.place) for term in outliers])
    largest = LARGEST_REAL_MOVE * (usual.highest - usual.lowest)
    return [
        term
        for term, size in outliers.items()
        if term.place >= len(usual.values) - LAST_VALUES and size < largest
    ]
