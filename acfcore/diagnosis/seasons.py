"""Which periods a series repeats at. The calendar or the periodogram proposes, and one test decides."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import special

from acfcore.arrays import FloatArray
from acfcore.correlation import fit_autoregression
from acfcore.correlation.filters import autocorrelations, bridged, filled_remainder, ratio, whitened
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.cycles import find_beat, find_cycle
from acfcore.seasonality import find_echo, propose, seek_echo, without_waves
from acfcore.series import (
    FEWEST_CYCLES,
    LONGEST_FREE_PATTERN,
    Effects,
    Observations,
    Pattern,
    calendar_name,
    calendar_periods,
    estimate_effects,
    less_line,
)

# A year in weeks and in days, which an undated series may well have.
YEARS_IN_STEPS = (52.18, 365.25)
# Two periods that drift apart by less than this share of a cycle over the whole series cannot be told apart.
IN_STEP = 0.25
# A longer series is searched in its latest values.
MOST_SEARCHED = 32_768
# A search needs so many values, and looks for at most so many periods.
FEWEST_VALUES = 16
MOST_SOUGHT = 3
# The noise that is added for the search, as a share of the usual change.
NOISE_FLOOR = 0.1


class Periods(NamedTuple):
    """The fixed patterns that are clear, and the period of an echo where a season has no such pattern.

    `beat` is the length of a shape that comes back too unevenly for either.
    """

    effects: Effects
    echo_period: int | None
    beat: float | None = None

    @property
    def periods(self) -> list[float]:
        return [pattern.period for pattern in self.effects.patterns]


def find_periods(
    series: Observations, values: FloatArray, given: int | None, shifts: Sequence[int], *, may_search: bool
) -> Periods:
    """`values` are those of `series` on some scale. The search runs where the calendar explains nothing."""
    expected = _expected(series, given)
    effects = _clear_effects(series, values, expected, shifts)
    is_on_calendar = any(calendar_name(series.step, each.period) for each in effects.patterns)
    may_search = may_search and not is_on_calendar and series.n_observed >= FEWEST_VALUES
    # Seasonal ARMA terms at a period that the caller gave would pass for a pattern of another length.
    may_search = may_search and (given in (None, series.own_period) or bool(effects.patterns))
    if may_search and (beat := find_beat(effects.remainder)):
        return Periods(effects, None, beat)
    for _ in range(MOST_SOUGHT if may_search else 0):
        known = [pattern.period for pattern in effects.patterns]
        if not (period := _sought(effects.remainder, known)):
            break
        wider = _clear_effects(series, values, [*known, period], shifts)
        found = [each for each in wider.patterns if each.period == period]
        if not found or (known and not _is_further_season(found[0], wider.remainder, known)):
            break
        if _is_chance_fit(found[0], effects.remainder, wider.remainder) and not _is_wave(found[0]):
            break
        if _is_part_of_more(found[0], wider.remainder):
            break
        parts = _parts_of(found[0])
        effects = (
            wider if parts == [period] else estimate_effects(series, values, list({*known, *parts}), shifts)
        )
    if effects.patterns:
        return Periods(effects, None)
    return Periods(effects, _echo_period(effects.remainder, expected, may_search))


def _expected(series: Observations, given: int | None) -> list[float]:
    periods, n = calendar_periods(series.step), len(series.values)
    if series.step and series.step.unit == "trading day" and series.index is not None and "year" in periods:
        # Holidays make a year of trading shorter than one of weekdays.
        year = round((n - 1) * 365.25 / max((series.index[-1] - series.index[0]).days, 1))
        periods["year"] = year if calendar_name(series.step, year) else periods["year"]
    asked = [given] if given and not calendar_name(series.step, given) else []
    return [
        float(each)
        for each in [*periods.values(), *asked]
        if n >= FEWEST_CYCLES * each and series.n_observed >= 10 + min(each, 24) / 2
    ]


def _clear_effects(
    series: Observations, values: FloatArray, periods: list[float], shifts: Sequence[int]
) -> Effects:
    effects = estimate_effects(series, values, periods, shifts)
    clear = [
        pattern.period
        for pattern in effects.patterns
        if pattern.p_value
        < (thresholds.CLEAR_LONG_YEAR if _is_long_year(series, pattern.period) else thresholds.CLEAR_SEASON)
        and _matters(pattern, effects.remainder)
        and np.ptp(pattern.values) > 1e-6 * (np.nanmax(values) - np.nanmin(values))
    ]
    return effects if len(clear) == len(periods) else estimate_effects(series, values, clear, shifts)


def _is_long_year(series: Observations, period: float) -> bool:
    is_market = series.step is not None and series.step.unit == "trading day"
    return not is_market and period > LONGEST_FREE_PATTERN and calendar_name(series.step, period) == "year"


def _matters(pattern: Pattern, remainder: FloatArray) -> bool:
    """Whether it holds a useful share of the series or, as under a steep trend, of its changes."""
    if strength(pattern, remainder) > thresholds.LEAST_STRENGTH:
        return True
    bends = np.diff(remainder, 2)
    bends = bends[~np.isnan(bends)]
    return bool(
        len(bends) and np.diff(pattern.values, 2).var() > thresholds.LEAST_FURTHER_STRENGTH * bends.var()
    )


def _is_further_season(pattern: Pattern, remainder: FloatArray, known: list[float]) -> bool:
    """A season that moves leaves broad peaks, among which some other period always seems to fit."""
    is_nested = all(pattern.period % period == 0 for period in known)
    changes = less_line(np.diff(filled_remainder(remainder)))
    if not is_nested and any(_echoes(changes, period, least=0) for period in known):
        return False
    return (
        strength(pattern, remainder) > thresholds.LEAST_FURTHER_STRENGTH
        and pattern.p_value < thresholds.CLEAR_FURTHER_SEASON
    )


def _is_part_of_more(pattern: Pattern, remainder: FloatArray) -> bool:
    """Whether a weak pattern is only the fixed part of a drifting cycle, or of a longer echo."""
    if strength(pattern, remainder) > thresholds.STRONG_SEASON:
        return False
    if (cycle := find_cycle(remainder)) and abs(cycle / pattern.period - 1) < 0.2:
        return True
    echo = seek_echo(filled_remainder(remainder))
    times = echo.period / pattern.period if echo else 1
    return (
        times != 1
        and times < thresholds.FEWEST_INNER_CYCLES - 0.5
        and abs(times - round(times)) < 0.03 * times
    )


def _echoes(values: FloatArray, period: float, least: float = thresholds.MOVING_ECHO) -> bool:
    return bool((echo := find_echo(values, round(period))) and echo.correlation > least)


def strength(pattern: Pattern, remainder: FloatArray) -> float:
    """The pattern's share of the variance about a level that takes a cycle to move."""
    rest, own = less_line(remainder), float(pattern.values.var())
    return ratio(own, own + np.nanvar(rest - moving_mean(rest, max(round(pattern.period), 5))))


def moving_mean(values: FloatArray, width: int) -> FloatArray:
    """The mean of the values present among the `width` around each time."""
    present = ~np.isnan(values)
    margins = (width // 2 + 1, (width - 1) // 2)
    total, count = (np.cumsum(np.pad(each, margins)) for each in (np.where(present, values, 0), present))
    counts = count[width:] - count[:-width]
    return np.asarray((total[width:] - total[:-width]) / np.where(counts, counts, np.nan))


def _sought(remainder: FloatArray, known: list[float]) -> float | None:
    values = filled_remainder(remainder)
    # Without a floor of noise, the side lobes of an exact pattern would pass for peaks.
    floor = NOISE_FLOOR * np.diff(values).std() * np.random.default_rng(0).standard_normal(len(values))
    if np.abs(values).max() < 1e-7 or not (found := propose(values + floor)) or not found.is_steady:
        return None
    length = float(found.length)
    for year in YEARS_IN_STEPS:
        if (found.strongest or not length.is_integer()) and len(values) * abs(
            1 / length - 1 / year
        ) < IN_STEP:
            # A year is likelier than a fraction near it, and a sure whole period is likelier than a year.
            lead = _lead(whitened(values, 1), year, length)
            length = (
                year
                if lead
                > (thresholds.TIE * 2 if length.is_integer() and not found.is_rough else -thresholds.TIE * 2)
                else length
            )
    is_lone_wave = found.strongest is not None and abs(found.strongest / length - 1) < 0.2
    # A season that swells and fades puts further peaks right beside its own.
    is_beside = any(abs(each / length - round(each / length)) < 0.05 < each / length - 0.9 for each in known)
    if is_beside or (
        length < thresholds.SHORTEST_FRACTIONAL
        and not length.is_integer()
        and is_lone_wave
        and _is_smooth(values, length)
    ):
        return None
    return None if is_lone_wave and _is_autoregressive(values, length) else round(length, 2)


def _lead(values: FloatArray, length: float, other: float) -> float:
    """In deviance: how much better waves of this length fit than those of the other."""
    own, others = (without_waves(values, np.arange(1, 5) / each).var() + 1e-20 for each in (length, other))
    return len(values) * math.log(others / own)


def _is_smooth(values: FloatArray, length: float) -> bool:
    """Whether a wave is near a sine. A sharp shape that keeps its harmonics over many cycles is a season."""
    if length < 4:  # it has no second harmonic
        return True
    one, two = (without_waves(values, np.arange(1, count + 1) / length).var() for count in (1, 2))
    return (
        len(values) < thresholds.CYCLES_FOR_A_SHAPE * length
        or len(values) * math.log((one + 1e-20) / (two + 1e-20)) < thresholds.CLEAR_HARMONIC
    )


def _is_autoregressive(values: FloatArray, length: float) -> bool:
    """Whether an AR(3) swings as well by itself as with fixed waves, as it can over a few cycles."""
    if len(values) < 4 * length < 4 * thresholds.SHORTEST_FRACTIONAL:
        return True
    if autocorrelations(values, 1)[1] > 0.9 and length < thresholds.SHORTEST_FRACTIONAL:
        values = less_line(np.diff(values))  # a curved trend would take up the autoregression
    orders = np.arange(1, min(3, int(length / 2)) + 1)
    gain = _gain_over_autoregression(values, without_waves(values, orders / length))
    return gain < 2 * math.log(len(values)) + 4 * len(orders)


def _is_wave(pattern: Pattern) -> bool:
    """Whether most of it is its first harmonic."""
    return bool(2 * np.sum(pattern.coefficients[:2] ** 2) > np.sum(pattern.coefficients**2))


def _is_chance_fit(pattern: Pattern, before: FloatArray, after: FloatArray) -> bool:
    """Whether a pattern gains no more than its many sines would by chance, beside an AR(3).

    The harmonics of some long period always fall on the peak of a cycle.
    """
    kept, tried = len(pattern.harmonics), len(pattern.tested)
    chance = special.chdtri(2 * kept, thresholds.CLEAR_SEASON / len(before)) + 2 * math.log(
        special.comb(tried, kept)
    )
    values, rest = (less_line(bridged(each[-MOST_SEARCHED:] - np.nanmean(each))) for each in (before, after))
    return bool(_gain_over_autoregression(values, rest) < chance)


def _gain_over_autoregression(values: FloatArray, rest: FloatArray) -> float:
    """In deviance."""
    before, after = (
        fit_autoregression(each, (1, 2, 3), centred=True).variance + 1e-30 for each in (values, rest)
    )
    return len(values) * math.log(before / after)


def _parts_of(pattern: Pattern) -> list[float]:
    """The seasons within a long, whole period: a day within a week, or two that only come back together."""
    period, count = pattern.period, len(pattern.tested)
    if not period.is_integer() or period < thresholds.SHORTEST_FRACTIONAL or pattern.tested[-1] != count:
        return [period]
    power = np.zeros(count + 2)
    power[pattern.harmonics] = np.sum(pattern.coefficients.reshape(-1, 2) ** 2, axis=1)
    orders, shares = np.arange(len(power)), power / power.sum()
    divisors = [
        times for times in range(2, count + 1) if period % times == 0 and shares[times::times].sum() > 0.1
    ]
    for first, second in combinations(divisors, 2):
        is_shared = (orders % first == 0) | (orders % second == 0)
        if first * second == period > 24 and math.gcd(first, second) == 1 and shares[is_shared].sum() > 0.9:
            return [period / second, period / first]
    for times in divisors:
        if thresholds.FEWEST_INNER_CYCLES <= times <= period / 4 and power[times] > 4 * max(
            power[times - 1], power[times + 1]
        ):
            return [period / times, period]
    return [period]


def _echo_period(remainder: FloatArray, expected: list[float], may_search: bool) -> int | None:
    values = filled_remainder(remainder)
    if np.abs(values).max() < 1e-7:
        return None
    # Under a steep trend, an echo shows only in the changes.
    views = [values, less_line(np.diff(values))] if autocorrelations(values, 1)[1] > 0.95 else [values]
    for period in expected:
        if any(_echoes(view, period) for view in views):
            return round(period)
    return echo.period if may_search and (echo := seek_echo(values)) else None
