"""Logs, trends, seasonal means and differences: the steps that make a series stationary."""

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, IntArray, SeriesLike
from acfcore.errors import SeriesError, flag, whole_number
from acfcore.phrases import counted
from acfcore.series.observations import Observations, line_up
from acfcore.series.seasons import season_numbers

MOST_DIFFERENCES = 10


def transform(
    x: SeriesLike,
    *,
    log: bool = False,
    detrend: bool = False,
    remove_seasonal_means: bool = False,
    d: int = 0,
    diff_lag: int = 1,
    seasonal_d: int = 0,
    period: int | None = None,
    remove_mean: bool = False,
) -> pd.Series:
    """Transform a series, always in the order of these arguments.

    Parameters
    ----------
    x : array-like or pandas.Series
        The series.
    log : bool
        Take natural logs.
    detrend : bool
        Subtract the least-squares line.
    remove_seasonal_means : bool
        Subtract the mean of each season of `period`.
    d, diff_lag : int
        Take `d` differences at lag `diff_lag`.
    seasonal_d : int
        Take so many differences at `period`.
    period : int, optional
        The number of values in a cycle. It comes from the dates unless given.
    remove_mean : bool
        Subtract the mean of the result.

    Returns
    -------
    pandas.Series
        Each difference shortens the series; dates and gaps keep their place.

    Examples
    --------
    >>> transform([1, 4, 9, 16, 25], d=1).tolist()
    [3.0, 5.0, 7.0, 9.0]

    Reference: Box, Jenkins, Reinsel and Ljung, Time Series Analysis, 5th edition, chapters 4 and 9.
    """
    switches = {"log": log, "detrend": detrend, "remove_seasonal_means": remove_seasonal_means}
    log, detrend, remove_seasonal_means = (flag(name, value) for name, value in switches.items())
    series = line_up(x)
    period = series.period(period)
    difference_lags = [whole_number("diff_lag", diff_lag, least=1)] * _order("d", d)
    if _order("seasonal_d", seasonal_d):
        difference_lags += [_required(period, "A seasonal difference")] * int(seasonal_d)
    lost = sum(difference_lags)
    if lost >= len(series.values):
        raise SeriesError(
            f"Differencing takes {counted(lost, 'value')} from a series that has {len(series.values):,}. "
            "Take fewer differences, or use a shorter lag or period."
        )

    values, unit, magnitude = _starting_values(series, log)
    if detrend:
        values = less_line(values)
    if remove_seasonal_means:
        period = _required(period, "Removing the seasonal means")
        _check_two_cycles(len(values), period)
        values = _less_seasonal_means(values, season_numbers(series, period))
    for lag in difference_lags:
        values = values[lag:] - values[:-lag]
    if steps := detrend + remove_seasonal_means + len(difference_lags):
        values = _without_rounding_noise(values, 2.0 ** (steps + 1) * np.finfo(float).eps * magnitude)
    if flag("remove_mean", remove_mean):
        values = values - np.nanmean(values)

    index = pd.RangeIndex(len(series.values)) if series.index is None else series.index
    with np.errstate(over="ignore"):
        result = pd.Series(values * unit, index=index[lost:], name=series.name, copy=False)
    result.attrs = x.attrs if isinstance(x, pd.Series) else {}
    return result


def _order(name: str, value: int) -> int:
    return whole_number(name, value, most=MOST_DIFFERENCES)


def _required(period: int | None, action: str) -> int:
    if period is None:
        raise SeriesError(
            f"{action} needs a seasonal period, and this series has none. "
            "Set the period, such as 12 for monthly or 4 for quarterly values."
        )
    return period


def _check_two_cycles(n: int, period: int) -> None:
    if n < 2 * period:
        raise SeriesError(
            f"Seasonal means need two full cycles ({2 * period:,} values at period {period:,}), and the "
            f"series has {n:,}. Use a shorter period or a longer series."
        )


def _starting_values(series: Observations, log: bool) -> tuple[FloatArray, float, float]:
    """Values that are safe to add up, their unit, and the magnitude that sets their rounding error."""
    if not log:
        values = series.values if series.scale == 1 else series.values / series.scale
        return values, series.scale, max(abs(series.lowest), abs(series.highest)) / series.scale
    if series.lowest <= 0:
        raise SeriesError(
            f"The log needs values above zero, but the series has "
            f"{counted(int(np.sum(series.values <= 0)), 'value')} at or below zero (the lowest is "
            f"{series.lowest:g}). Turn the log off."
        )
    return np.log(series.values), 1.0, 1 + float(np.abs(np.log([series.lowest, series.highest])).max())


def less_line(values: FloatArray) -> FloatArray:
    """The values less their least-squares line in time. Gaps stay gaps."""
    time = np.where(np.isnan(values), np.nan, np.arange(len(values)))
    time -= np.nanmean(time)
    centred: FloatArray = values - np.nanmean(values)
    spread = np.nansum(time * time)
    return centred - time * float(np.nansum(time * centred) / spread) if spread else centred


def _less_seasonal_means(values: FloatArray, seasons: IntArray) -> FloatArray:
    means: FloatArray = pd.Series(values).groupby(seasons).transform("mean").to_numpy()
    return values - means


def _without_rounding_noise(values: FloatArray, noise: float) -> FloatArray:
    """Make an exactly removed pattern exactly constant, or its rounding errors would get a correlogram."""
    lowest, highest = np.fmin.reduce(values), np.fmax.reduce(values)
    if np.isnan(lowest):
        raise SeriesError(
            "No value is left after differencing, because one of each pair is a gap. "
            "Difference at another lag, or aggregate to a longer step."
        )
    if highest - lowest > noise:
        return values
    return np.where(np.isnan(values), np.nan, lowest if abs(lowest) > noise else 0.0)
