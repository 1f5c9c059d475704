"""The whole method in one call: diagnose, identify, fit and forecast."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from acfcore.arima import (
    FEWEST_VALUES,
    Differencing,
    Forecast,
    Regression,
    carried_on,
    checked_horizon,
    forecast_of,
    terms_of,
)
from acfcore.arrays import SeriesLike
from acfcore.diagnosis import diagnose
from acfcore.errors import SeriesError
from acfcore.identification.check import check_fit
from acfcore.identification.ranking import diagnosed_terms, ranked
from acfcore.series import (
    Observations,
    Spell,
    line_up,
    observe,
    rescale,
    spans_of,
    with_values,
    without,
    without_spans,
)

RANDOM_WALK = Differencing(1, 0, 1)


def forecast(
    x: SeriesLike,
    steps: int,
    *,
    period: int | None = None,
    alpha: float = 0.05,
    spells: Sequence[Spell] | None = None,
    calendar: Sequence[str] | None = None,
) -> Forecast:
    """Forecast a series by the best candidate of `identify`, on the scale that `diagnose` suggests.

    The forecast is hedged against a mean or a drift that moves, as by `Fit.forecast(hedge=True)`.

    Parameters
    ----------
    x : array_like or Series
        The series, oldest first. Gaps keep their place.
    steps : int
        How many time steps to look ahead of the last value.
    period : int, optional
        The number of values in a seasonal cycle. It is found unless given; 1 means none.
    alpha : float
        The limits should miss this share of the values.
    spells : sequence of pairs, optional
        The first and the last label of each stretch to set aside, in place of the diagnosis' own. `()` means
        none.
    calendar : sequence of str, optional
        Calendar effects as `transform` names them, in place of the diagnosis' own. `()` means none.

    Returns
    -------
    Forecast
        Its `table` has the columns forecast, low and high, in the units of `x`, and a row for each future
        time. `fit` is the model.

    Examples
    --------
    >>> from acfcore import load_sample
    >>> ahead = forecast(load_sample("airline"), 12)
    >>> ahead.label, round(ahead.table.loc["1961-01-01", "forecast"])
    ('ARIMA(0,1,1)(0,1,1)[12]', 450)
    """
    steps, alpha = checked_horizon(steps, alpha)
    series = line_up(x)
    series.period(period)
    if series.n_observed > 2 and series.lowest == series.highest:
        why = "The series never varies, so the forecast repeats it, with no room for doubt."
        return carried_on(Regression(series, RANDOM_WALK), steps, alpha, None, why)
    if observe(series).n_observed < FEWEST_VALUES:
        why = f"A model needs {FEWEST_VALUES} values, so the forecast repeats the last, as for a random walk."
        return carried_on(Regression(series, RANDOM_WALK), steps, alpha, None, why)

    # The scale, the seasons and the differences are best judged without the caller's own spells.
    spans = [] if spells is None else spans_of(series, spells)
    diagnosis = diagnose(without_spans(series, spans), period=period)
    power = 0.0 if diagnosis.log else diagnosis.box_cox
    series = _on_scale(series, power)
    given = {
        name: value for name, value in {"spells": spells, "calendar": calendar}.items() if value is not None
    }
    identified = ranked(series, diagnosis, given)
    evidence = identified.stationarity
    try:
        found = identified.fit()
    except SeriesError:
        if not evidence.noiseless:
            raise
        differencing = Differencing(evidence.d + 1, evidence.seasonal_d, evidence.period or 1)
        regression = Regression(series, differencing, terms_of(series, **diagnosed_terms(diagnosis)))
        why = "The series follows an exact pattern, so the forecast carries it on, with no room for doubt."
        return carried_on(regression, steps, alpha, power, why)
    ahead, check = forecast_of(found, steps, alpha, power, hedge=not evidence.noiseless), check_fit(found)
    doubts = () if check.passes else (f"{check.headline} So take the limits as rough.", *found._shape.notes)
    return replace(
        ahead,
        notes=(*(each.describe(power) for each in found.effects), *doubts, *ahead.notes, *diagnosis.notes),
    )


def _on_scale(series: Observations, power: float | None) -> Observations:
    """An outlier that the scale cannot take, such as a zero under a log, becomes a gap."""
    if power is None:
        return series
    series = without(series, np.flatnonzero(series.values < 0 if power else series.values <= 0).tolist())
    return with_values(series, rescale(series.values, power))
