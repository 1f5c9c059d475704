"""Find a season, and tell it from a cycle that drifts.

A fixed pattern puts sharp lines in the periodogram, at the multiples of one frequency; a drifting cycle
makes a broad hump. A pattern that changes slowly leaves an echo instead: a lone correlation at the period,
once the short-run dependence has been filtered out.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import fft, special

from acfcore.arrays import FloatArray, IntArray
from acfcore.correlation import durbin_levinson
from acfcore.interpretation.filters import (
    autocorrelations,
    less_profile,
    power_of,
    ratio,
    whitened,
)
from acfcore.series import less_line

NEIGHBOURS = 14
MOST_PERIOD_SOUGHT, MOST_ECHO_SOUGHT = 1_500, 52
# A period that was searched for needs stronger evidence than one that was known beforehand.
LINES_P, SOUGHT_LINES_P = 5e-4, 2e-6
ECHO_T, SOUGHT_ECHO_T = 3.4, 4.2
EXPECTED_ECHO_T = 2.2  # a seasonal difference usually leaves one
STRONG_ECHO = 0.45
SHORT_PERIOD = 7


@dataclass(frozen=True)
class Season:
    """`fixed` if the seasonal means differ; `evolving` if a strong echo outlasts their removal."""

    period: int
    fixed: bool
    evolving: bool


@dataclass(frozen=True)
class Echo:
    """A seasonal AR(1) or MA(1) term."""

    period: int
    kind: str
    coefficient: float
    correlation: float


def find_season(values: FloatArray, known: int | None) -> Season | None:
    """The season at the known period, or else at any other. `values` have no gaps."""
    rest = less_line(values)
    if rest @ rest <= 1e-20 * (values @ values):
        return None
    filtered = whitened(rest, 1)
    if known and len(filtered) >= 2 * known - 1:
        # The filter costs one value, which two bare cycles cannot spare.
        padded = np.concatenate([[0.0], filtered]) if len(filtered) < 2 * known else filtered
        fixed = _combined(_line_p_values(padded, known)) < LINES_P
        if season := _season(rest, known, fixed, ECHO_T):
            return season
    for period in _candidates(rest, filtered):
        shortest = _period_of_lines(filtered, period)
        if season := _season(rest, shortest or period, bool(shortest), SOUGHT_ECHO_T):
            return season
    return None


def find_echo(values: FloatArray, period: int, least_t: float) -> Echo | None:
    """The seasonal term, of either sign, in a centred series without gaps."""
    if period < 3 or len(values) < 3 * period:
        return None
    residuals = whitened(values, min(3, max(2, period - 2)))
    total = residuals @ residuals
    products = residuals[period:] * residuals[:-period]
    r = ratio(products.sum(), total)
    sign = math.copysign(1, r)
    # A wave raises the neighbouring lags too, and a seasonal term does not.
    beside = ratio(sum(float(residuals[k:] @ residuals[:-k]) for k in (period - 1, period + 1)), 2 * total)
    lone = abs(r) - max(0, sign * beside)
    error = max(ratio(math.sqrt(products.var() * len(products)), total), 0.9 / math.sqrt(len(values)))
    if lone < least_t * error:
        return None
    if period <= SHORT_PERIOD and least_t > EXPECTED_ECHO_T:
        # The filter itself can make an echo out of an MA process, and leave one from an AR process.
        plotted = autocorrelations(values, period)
        if min(sign * plotted[-1] / 0.6, sign * durbin_levinson(plotted).pacf[-1] / 0.4) < abs(r):
            return None
    return _seasonal_term(residuals, period)


def seek_echo(values: FloatArray) -> Echo | None:
    """A positive seasonal term at a period that nobody gave."""
    period = _lone_lag(autocorrelations(whitened(values, 1), min(len(values) // 3, MOST_ECHO_SOUGHT) + 1))
    echo = find_echo(values, period, SOUGHT_ECHO_T) if period else None
    return echo if echo and echo.correlation > 0 else None


def _lone_lag(sums: FloatArray) -> int | None:
    """The lag, from 4 up, that stands farthest above its neighbours, if by much."""
    lone = sums[4:-1] - np.maximum(sums[3:-2] + sums[5:], 0) / 2
    return int(lone.argmax()) + 4 if len(lone) and lone.max() > 0.25 * sums[0] else None


def _seasonal_term(residuals: FloatArray, period: int) -> Echo:
    """Whichever of AR(1) and MA(1) in the seasonal lag leaves less variance."""
    lags = range(period, min(len(residuals), 13 * period), period)
    r = np.array([residuals[k:] @ residuals[:-k] for k in lags]) / (residuals @ residuals)
    theta = np.linspace(-0.9, 0.9, 37)
    left = (1 + 2 * (-theta[:, np.newaxis]) ** np.arange(1, len(r) + 1) @ r) / (1 - theta**2)
    if 0 < left.min() < 1 - r[0] ** 2:
        return Echo(period, "MA", float(theta[left.argmin()]), float(r[0]))
    return Echo(period, "AR", float(r[0]), float(r[0]))


def _season(rest: FloatArray, period: int, fixed: bool, least_t: float) -> Season | None:
    echo = find_echo(less_profile(rest, period) if fixed else rest, period, least_t)
    evolving = echo is not None and echo.kind == "AR" and echo.correlation > (0.3 if fixed else STRONG_ECHO)
    return Season(period, fixed, evolving) if fixed or evolving else None


def _line_p_values(filtered: FloatArray, period: int) -> FloatArray:
    """For each harmonic of the period, an F test of its power against that of its neighbours."""
    cycles = len(filtered) // period
    power = power_of(filtered[-cycles * period :])
    power += 1e-12 * power.max() + 1e-300
    lines = np.arange(cycles, len(power), cycles)
    others = np.flatnonzero(np.arange(len(power)) % cycles)
    width = min(NEIGHBOURS, len(others))
    first = np.clip(np.searchsorted(others, lines) - width // 2, 0, len(others) - width)
    background = power[others][first[:, np.newaxis] + np.arange(width)].mean(axis=1)
    df = np.where(2 * lines == cycles * period, 1, 2)
    return np.asarray(special.fdtrc(df, 2 * width, power[lines] / background) + 1e-300)


def _combined(p_values: FloatArray) -> float:
    """A smooth season is all in its first line, any one line may stand out, and a spike is in them all."""
    if not len(p_values):
        return 1.0
    # Lines share their neighbours, so they hold somewhat less than independent evidence.
    together = special.chdtrc(1.5 * len(p_values), -1.5 * np.log(p_values).sum())
    return float(2 * min(p_values[0], p_values.min() * len(p_values), together))


def _period_of_lines(filtered: FloatArray, period: int) -> int | None:
    """The shortest whole period that explains the lines. A wave of 9½ steps repeats at 19, but has none."""
    p_values = _line_p_values(filtered, period)
    if _combined(p_values) >= SOUGHT_LINES_P:
        return None
    harmonics = np.arange(1, len(p_values) + 1)
    common = int(np.gcd.reduce(harmonics[p_values < 1e-3 / len(p_values)]))
    if common <= 1 or _combined(p_values[harmonics % common > 0]) < 1e-3:
        return period
    return None if period % common else period // common


def _candidates(rest: FloatArray, filtered: FloatArray) -> list[int]:
    """The periods whose seasonal means explain most, before and after filtering, and the largest echo."""
    n = len(filtered)
    longest = min(n // 3, MOST_PERIOD_SOUGHT)
    if longest < 2 or not filtered.any():
        return []
    periods, multiples, starts = _multiples(n, longest)
    size = fft.next_fast_len(2 * n + 1, real=True)
    found = []
    for values in (rest, filtered):
        power = power_of(values, size)
        sums = fft.irfft(power, size)
        share = periods / n * (1 + 2 * np.add.reduceat(sums[multiples], starts) / sums[0])
        score = -n * np.log(np.clip(1 - share, 1 / n, None)) - 3 * (periods - 1)
        if score.max() > 6:
            found.append(int(periods[score.argmax()]))
        elif power[1:].max() > 0.1 * n * sums[0]:
            # One long wave holds a fifth of the variance, yet too little to pay for all its seasonal means.
            wave = round(cycle_length(values, size / (1 + int(power[1:].argmax()))))
            found += [wave] if 2 <= wave <= longest else []
    if lone := _lone_lag(sums[: longest + 2]):
        found.append(lone)
    # An evolving season echoes at every multiple of its period, so the shortest comes first.
    return sorted(set(found))


@lru_cache(maxsize=16)
def _multiples(n: int, longest: int) -> tuple[IntArray, IntArray, IntArray]:
    """Each period, the multiples of them all below n, and where each period's run of multiples starts."""
    periods = np.arange(2, longest + 1)
    counts = (n - 1) // periods
    starts = np.cumsum(counts) - counts
    ranks = np.arange(counts.sum()) - np.repeat(starts, counts) + 1
    return periods, ranks * np.repeat(periods, counts), starts


def cycle_length(values: FloatArray, about: float) -> float:
    """The length of the strongest wave near `about` steps."""
    size = fft.next_fast_len(max(4 * len(values), 2048), real=True)
    low, high = int(size / (1.3 * about)) + 1, int(1.3 * size / about) + 2
    return int(size) / (low + int(power_of(values, size)[low:high].argmax()))
