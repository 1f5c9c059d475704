"""Try a model on values that its coefficients have not seen, beside the naive forecasts."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from acfcore.arima.fitting import Fit, fit_of
from acfcore.arima.forecasting import Forecast, forecast_of
from acfcore.arima.regression import Regression, estimate
from acfcore.arrays import FloatArray
from acfcore.correlation.filters import bridged
from acfcore.errors import SeriesError
from acfcore.phrases import amount, counted, percent
from acfcore.series import span_words

MOST_HELD = 0.25
# Errors within this share of each other are a draw.
DRAW = 0.02


@dataclass(frozen=True, eq=False)
class HoldOut:
    """The `forecast` of the last values from those before them, and how it did against `actual`.

    `naive` is the best there of the naive forecast and each season's naive forecast, and `rival` names it.
    """

    forecast: Forecast
    actual: pd.Series
    naive: pd.Series
    rival: str

    @property
    def errors(self) -> tuple[float, float]:
        """The mean absolute error of the model, and that of the naive forecast."""
        ours, theirs = (
            (self.actual - each).abs().mean() for each in (self.forecast.table["forecast"], self.naive)
        )
        return float(ours), float(theirs)

    @property
    def held(self) -> int:
        """How many values fell within the limits."""
        return int(self.actual.between(self.forecast.table["low"], self.forecast.table["high"]).sum())

    @property
    def headline(self) -> str:
        ours, theirs = self.errors
        outcome = (
            "drew with" if abs(ours - theirs) <= DRAW * theirs else "beat" if ours < theirs else "lost to"
        )
        kind = "naive" if self.rival == "value" else "seasonal naive"
        return f"On the last {counted(len(self.actual), 'value')}, the model {outcome} the {kind} forecast."

    @property
    def evidence(self) -> str:
        (ours, theirs), n = self.errors, int(self.actual.count())
        return (
            f"Refitted without them, it missed by {amount(ours)} on average. Repeating the last {self.rival} "
            f"missed by {amount(theirs)}. The {percent(1 - self.forecast.alpha)} limits held {self.held:,} "
            f"of {counted(n, 'value')} ({self.held / n:.0%})."
        )


def hold_out(whole: Forecast) -> HoldOut:
    """Refit without as many values as `whole` looks ahead, or without the last quarter if that is fewer.

    The orders and the terms stay those that were chosen on the whole series.
    """
    found, power = whole.fit, whole._prediction.power
    if found is None:
        raise SeriesError("The series has no fitted model to try. Use a longer series, or one with noise.")
    n = len(whole.history)
    wanted = max(1, min(len(whole.table), int(MOST_HELD * n)))
    kept = int(np.flatnonzero(whole.history.notna().to_numpy()[: n - wanted])[-1]) + 1
    try:
        earlier = forecast_of(_refitted(found, kept), n - kept, whole.alpha, power, hedge=whole._hedge)
    except SeriesError as error:
        raise SeriesError(
            f"The model cannot be tried without its last {counted(n - kept, 'value')}. {error}"
        ) from None
    actual = whole.history.iloc[kept:]
    earlier = replace(earlier, table=earlier.table.set_axis(actual.index), history=whole.history.iloc[:kept])
    rivals = _naive_forecasts(found, earlier.history.to_numpy(), len(actual))
    rival = min(rivals, key=lambda name: (actual - rivals[name]).abs().mean())
    return HoldOut(earlier, actual, pd.Series(rivals[rival], actual.index), rival)


def _refitted(found: Fit, kept: int) -> Fit:
    regression = found._estimates.regression
    whole = regression.series
    values = whole.values[:kept]
    series = replace(
        whole,
        values=values,
        index=None if whole.index is None else whole.index[:kept],
        n_observed=int(np.count_nonzero(~np.isnan(values))),
        lowest=np.nanmin(values),
        highest=np.nanmax(values),
    )
    known = tuple(term for term in regression.asked if not term.is_event or term.place < kept)
    earlier = Regression(series, regression.differencing, known)
    return fit_of(estimate(earlier, found._estimates.best.order, found.constant))


def _naive_forecasts(found: Fit, past: FloatArray, steps: int) -> dict[str, FloatArray]:
    """Each repeats the last value or the last cycle, and is listed under what it repeats."""
    regression = found._estimates.regression
    periods = [
        1,
        regression.differencing.period if any(found.seasonal_order) else 1,
        *regression.seasons,
    ]
    return {
        "value" if period == 1 else span_words(regression.series.step, period).removeprefix("1 "): np.resize(
            bridged(past, round(period))[-round(period) :], steps
        )
        for period in periods
        if period <= len(past)
    }
