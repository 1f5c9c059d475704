"""Scales, seasons, shifts, trends and differences: the steps that make a series stationary."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from numbers import Real

import numpy as np
import pandas as pd
from scipy.special import boxcox

from acfcore.arrays import FloatArray, IntArray, SeriesLike
from acfcore.errors import SeriesError, flag, whole_number
from acfcore.phrases import counted, listed
from acfcore.series.calendar_terms import checked_calendar
from acfcore.series.effects import FEWEST_CYCLES, estimate_effects
from acfcore.series.labels import Spell, positions_of, spans_of, time_words
from acfcore.series.observations import Observations, line_up
from acfcore.series.seasons import calendar_periods, season_numbers

MOST_DIFFERENCES = 10
MOST_SEASONS = 4
LARGEST_POWER = 2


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
    box_cox: float | None = None,
    remove_seasons: Iterable[float] = (),
    outliers: Iterable[Hashable] = (),
    shifts: Iterable[Hashable] = (),
    spells: Iterable[Spell] = (),
    calendar: Iterable[str] = (),
) -> pd.Series:
    """Transform a series.

    The order is always: outliers and spells, the log or Box-Cox, seasons, shifts and calendar effects, the
    trend, the seasonal means, the differences, and the mean. `diagnose(x).keywords` holds the steps that a
    series needs.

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
    box_cox : float, optional
        The power λ, from −2 to 2, in (x^λ − 1)/λ. 0.5 is a square root, and 0 the log.
    remove_seasons : list of float
        Subtract a fixed pattern for each of these periods, in steps, such as [24, 168] or [52.18]. A day, a
        week and a year follow the calendar.
    outliers : list
        Turn the values at these index labels into gaps. An array's labels are its positions from 0.
    shifts : list
        Subtract a step in the level at each of these labels, which is the first at the new level.
    spells : list of pairs
        Turn each stretch, from its first label to its last, into a gap: [("2020-03", "2021-12")].
    calendar : list of str
        Subtract these calendar effects: "trading-days" and "easter" from months or quarters, and from days or
        hours the likes of "holidays-DE", "holidays-ES-MD", "day-01", "day-last" and "date-12-25".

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

    power, seasons = checked_power(log, box_cox), checked_seasons(series, remove_seasons, "remove_seasons")
    kept = without_spans(
        without(series, positions_of(series, outliers, "outliers")), spans_of(series, spells)
    )
    moves, dated = checked_shifts(kept, shifts), checked_calendar(series, calendar)

    values, unit, magnitude = _starting_values(kept, power)
    if seasons or moves or dated:
        values = _less_effects(kept, values, seasons, moves, dated, period)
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


def rescale(values: FloatArray, power: float | None) -> FloatArray:
    """The Box-Cox transform. A power of 0 is the log, and None leaves the values as they are."""
    return values if power is None else np.asarray(boxcox(values, power))


def unscale(values: FloatArray, power: float | None) -> FloatArray:
    """Undo `rescale`. What lies below the transform of zero comes back as zero."""
    if not power:
        return values if power is None else np.exp(values)
    return np.asarray(np.maximum(1 + power * values, 0) ** (1 / power))


def without(series: Observations, positions: list[int]) -> Observations:
    """The series with a gap at each position."""
    if not positions:
        return series
    values = series.values.copy()
    values[positions] = np.nan
    if np.isnan(values).all():
        raise SeriesError("No value is left once the outliers and spells are set aside. List fewer.")
    return with_values(series, values)


def with_values(series: Observations, values: FloatArray) -> Observations:
    """Other values at the same times. They may have gaps, but not only gaps."""
    observed, lowest, highest = np.count_nonzero(~np.isnan(values)), np.nanmin(values), np.nanmax(values)
    return replace(
        series, values=values, n_observed=int(observed), lowest=float(lowest), highest=float(highest)
    )


def without_spans(series: Observations, spans: Iterable[tuple[int, int]]) -> Observations:
    """The series with a gap from each first position to each last."""
    return without(series, [place for first, last in spans for place in range(first, last + 1)])


def checked_periods(periods: Iterable[float], name: str) -> list[float]:
    """The periods, shortest first."""
    given = list(periods) if isinstance(periods, Iterable) and not isinstance(periods, str) else [None]
    lengths = sorted({float(each) for each in given if isinstance(each, Real) and float(each) >= 2})
    if not all(isinstance(each, Real) and each in lengths for each in given) or len(lengths) > MOST_SEASONS:
        raise SeriesError(
            f"{name} must be a list of up to {MOST_SEASONS} periods of 2 steps or more, such as [24, 168], "
            f"not {str(periods)[:60]}."
        )
    return lengths


def checked_seasons(series: Observations, periods: Iterable[float], name: str) -> list[float]:
    """The periods, if the series is long enough to estimate each."""
    lengths = checked_periods(periods, name)
    if lengths and len(series.values) < FEWEST_CYCLES * lengths[-1]:
        raise SeriesError(
            f"A season of {lengths[-1]:,g} steps needs about two full cycles, and the series has "
            f"{counted(len(series.values), 'value')}. Use a shorter period or a longer series."
        )
    return lengths


def checked_shifts(series: Observations, shifts: Iterable[Hashable]) -> list[int]:
    """Their positions, if each level between them has a value."""
    positions = positions_of(series, shifts, "shifts")
    for start, stop in zip([0, *positions], [*positions, len(series.values)], strict=True):
        if positions and np.isnan(series.values[start:stop]).all():
            where = time_words(series, min(stop, positions[-1]))
            raise SeriesError(f"The shift at {where} has no value on one side of it. Take it out.")
    return positions


def checked_power(log: bool, box_cox: float | None) -> float | None:
    if box_cox is None:
        return 0.0 if log else None
    if isinstance(box_cox, bool) or not isinstance(box_cox, Real) or not abs(box_cox) <= LARGEST_POWER:
        raise SeriesError(f"box_cox must be a power from −2 to 2, such as 0.5, not {box_cox!r}.")
    if log and box_cox:
        raise SeriesError("The log and Box-Cox are two scales for one series. Turn one of them off.")
    return float(box_cox)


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


def _starting_values(series: Observations, power: float | None) -> tuple[FloatArray, float, float]:
    """Values that are safe to add up, their unit, and the magnitude that sets their rounding error."""
    if power is None:
        values = series.values if series.scale == 1 else series.values / series.scale
        return values, series.scale, max(abs(series.lowest), abs(series.highest)) / series.scale
    if series.lowest < 0 or (series.lowest == 0 and power <= 0):
        scale, name = ("The log", "the log") if power == 0 else (f"The Box-Cox power {power:g}", "Box-Cox")
        needed, bad = ("of zero or more", "below") if power > 0 else ("above zero", "at or below")
        count = int(np.sum(series.values < 0 if power > 0 else series.values <= 0))
        root = ", or use the Box-Cox power 0.5, which takes zeros" * (series.lowest == 0)
        raise SeriesError(
            f"{scale} needs values {needed}, but the series has {counted(count, 'value')} {bad} zero (the "
            f"lowest is {series.lowest:g}). Turn {name} off{root}."
        )
    magnitude = float(np.abs(rescale(np.array([series.lowest, series.highest]), power)).max())
    if not magnitude < 1e150:
        raise SeriesError(f"The Box-Cox power {power:g} makes these values too large. Use a power nearer 0.")
    return rescale(series.values, power), 1.0, 1 + magnitude


def _less_effects(
    series: Observations,
    values: FloatArray,
    seasons: list[float],
    shifts: list[int],
    calendar: tuple[str, ...],
    period: int | None,
) -> FloatArray:
    stays = seasons_beside(series, seasons, period if shifts else None, calendar)
    effects = estimate_effects(series, values, [*seasons, *stays], shifts, calendar)
    if idle := [each.words for each in effects.calendar if not each.kept]:
        raise SeriesError(f"No value of this series shows the effect of {listed(idle)}. Take that out.")
    return np.asarray(
        effects.remainder + sum(each.values for each in effects.patterns if each.period in stays)
    )


def seasons_beside(
    series: Observations, seasons: list[float], period: int | None, calendar: tuple[str, ...]
) -> list[float]:
    """Seasons that stay in but are allowed for, or their own rise would count toward a shift or a holiday."""
    wanted: list[float] = [period] if period else []
    if calendar:
        # A year of days is too slow to be taken for a holiday.
        periods = calendar_periods(series.step)
        wanted += [each for name, each in periods.items() if name != "year" or len(periods) == 1]
    return [
        each
        for each in dict.fromkeys(wanted)
        if 2 * each <= len(series.values) and all(abs(each - other) > 0.5 for other in seasons)
    ]


def less_line(values: FloatArray) -> FloatArray:
    """The values less their least-squares line in time. Gaps stay gaps."""
    present = ~np.isnan(values)
    time = np.arange(len(values), dtype=float)
    time -= time[present].mean()
    centred: FloatArray = values - values[present].mean()
    spread = time[present] @ time[present]
    return centred - time * float(time[present] @ centred[present] / spread) if spread else centred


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
