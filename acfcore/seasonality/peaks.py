"""Propose a period from the peaks of a periodogram: the fundamental, not one of its harmonics."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from acfcore.arrays import FloatArray, IntArray
from acfcore.seasonality.lines import FINENESS, MOST_FITTED_VALUES, Lines, find_lines, without_waves

FEWEST_CYCLES = 3
# The chance that any one search finds a period in noise is meant to stay below this.
FALSE_ALARMS = 0.01
HARMONICS = 12
LONGEST_COMB = 20_000
# A long, jagged pattern has many weak harmonics. Each is capped, so that a few strong ones cannot decide.
LONGEST_JAGGED, MOST_SURPRISE = 1500, 5.0
# A longer period must add lines this unlikely by chance, holding this share of the strongest line's power.
LONGER_P, LONGER_SHARE = 2e-3, 0.04
# Twice the cycle is a likelier period than eleven times: the p-value must fall as this power of the multiple.
TIMES_PENALTY = 4
# In cycles gained or lost over the whole series.
IN_STEP = 0.25


class Proposal(NamedTuple):
    """A whole period, the length that it rounds, and the length of its strongest component, if any.

    It is rough if the series holds too few cycles to tell it from the next whole period.
    """

    period: int
    length: float
    strongest: float | None
    is_steady: bool
    is_rough: bool = False


def propose(values: FloatArray) -> Proposal | None:
    """The cycle that chance does not explain, if there is one. `values` have no gap and no linear trend."""
    lines = find_lines(values)
    cycle, jagged = _behind_strongest_peak(lines), _jagged_period(lines)
    # The side lobes of a strong cycle fall on the harmonics of some long period, so look beside that cycle.
    if jagged and (
        cycle is None
        or cycle.period == jagged
        or _has_other_harmonics(_beside(lines, cycle.length), jagged, cycle.length)
    ):
        cycle = Proposal(jagged, jagged, None, is_steady=True)
    return cycle and _shortest_repeat(lines, cycle)


def _shortest_repeat(lines: Lines, cycle: Proposal) -> Proposal:
    """Five years of 52.2 weeks fit a whole number of steps better than one does, but the cycle is one."""
    orders = np.arange(1, cycle.period // 2 + 1)
    clear = orders[lines.surprise[lines.at(orders / cycle.period)] > math.log(len(orders) / FALSE_ALARMS)]
    times = int(np.gcd.reduce(clear)) if len(clear) >= 3 else 1
    length = cycle.period / times
    if times == 1 or _has_other_harmonics(lines, cycle.period, length):
        return cycle
    return Proposal(round(length), length, None, is_steady=True)


def _behind_strongest_peak(lines: Lines) -> Proposal | None:
    comb = _best_comb(lines)
    point = _strongest_point(lines, comb)
    if point is None:
        return None
    strongest = 1 / lines.summit(point)
    is_steady = _is_narrow(lines, point) or _is_full(lines, comb)
    length, power = strongest, float(lines.excess[point])
    while is_steady and (longer := _longer_cycle(_beside(lines, length), length, comb, power)):
        length = longer
    period = _whole_period(lines, length)
    in_step = _drift(lines, length, period) < IN_STEP
    is_rough = _drift(lines, period, period + 1) < IN_STEP / 2
    return Proposal(period, float(period) if in_step else length, strongest, is_steady, is_rough)


def _longest(lines: Lines) -> float:
    return len(lines.values) / (FEWEST_CYCLES - IN_STEP)


def _drift(lines: Lines, length: float, period: float) -> float:
    return lines.n * abs(1 / length - 1 / period)


def _best_comb(lines: Lines) -> int | None:
    """The whole period whose harmonics are jointly most surprising, as those of a narrow peak are."""
    return _clearest_period(lines, lines.surprise, LONGEST_COMB, HARMONICS)


def _jagged_period(lines: Lines) -> int | None:
    """The same from all harmonics, for periods that have more of them than `_best_comb` looks at."""
    period = _clearest_period(lines, np.minimum(lines.surprise, MOST_SURPRISE), LONGEST_JAGGED)
    return period if period and period > 2 * HARMONICS else None


def _clearest_period(
    lines: Lines, surprise: FloatArray, longest: int, harmonics: int | None = None
) -> int | None:
    periods = np.arange(2, min(len(lines.values) // FEWEST_CYCLES, longest) + 1)
    frequencies = np.arange(1, (harmonics or periods[-1] // 2) + 1) / periods[:, np.newaxis]
    exists = frequencies <= 0.5
    log_p = _log_p(np.sum(surprise[lines.at(frequencies)], axis=1, where=exists), exists.sum(axis=1))
    is_clear = log_p.min() + math.log(len(periods)) < math.log(FALSE_ALARMS / 2)
    return int(periods[log_p.argmin()]) if is_clear else None


def _has_other_harmonics(lines: Lines, period: int, length: float) -> bool:
    """Whether `period` has clear harmonics beyond those of a cycle of `length`."""
    frequencies = np.arange(1, period // 2 + 1) / period
    others = frequencies[lines.n * np.abs(frequencies - np.rint(frequencies * length) / length) > 1]
    total = np.minimum(lines.surprise[lines.at(others)], MOST_SURPRISE).sum()
    return bool(len(others) and _log_p(total, np.array(len(others))) < math.log(LONGER_P))


def _log_p(total: FloatArray, count: FloatArray) -> FloatArray:
    """Fisher's combination of `count` surprises. Where p underflows, the tail's first term serves."""
    p = special.gammaincc(count, np.maximum(total, 0))
    tail = special.xlogy(count - 1, np.maximum(total, 1)) - total - special.gammaln(count)
    return np.asarray(np.where(p > 1e-300, np.log(np.maximum(p, 1e-300)), tail))


def _strongest_point(lines: Lines, comb: int | None) -> int | None:
    is_clear = lines.lone_surprise > math.log(lines.n / FALSE_ALARMS)
    if comb:
        teeth = _teeth(lines, comb)
        teeth = teeth[lines.surprise[teeth] >= min(3, lines.surprise[teeth].max())]
        is_clear[np.minimum(teeth[:, np.newaxis] + np.arange(-2, 3), len(is_clear) - 1)] = True
    padded = np.pad(lines.height, 1)
    is_clear &= (lines.height >= padded[:-2]) & (lines.height >= padded[2:])
    is_clear[: math.ceil(lines.size / _longest(lines))] = False
    points = np.flatnonzero(is_clear)
    return int(points[lines.excess[points].argmax()]) if len(points) else None


def _longer_cycle(lines: Lines, length: float, comb: int | None, strongest: float) -> float | None:
    """The multiple of `length` whose further harmonics are clearest, if they are clear and matter."""
    if _drift(lines, length, round(length)) < IN_STEP:
        length = round(length) if length < math.sqrt(lines.n) else length
    candidates = {times: times * length for times in range(2, HARMONICS + 1)}
    if comb and (times := round(comb / length)) > 1 and _drift(lines, length, comb / times) < 2 * IN_STEP:
        candidates[times] = comb
    best, best_log_p = None, math.log(LONGER_P)
    for times, longer in candidates.items():
        orders = np.arange(1, min(int(longer / 2 + 0.1), 2 * HARMONICS) + 1)
        points = lines.at(orders[orders % times > 0] / longer)
        clear = points[lines.lone_surprise[points] > 3]
        if longer <= _longest(lines) and lines.excess[clear].sum() >= LONGER_SHARE * strongest:
            log_p = float(_log_p(lines.surprise[points].sum(), np.array(len(points))))
            log_p = min(log_p, math.log(len(points)) - lines.lone_surprise[points].max())
            log_p += TIMES_PENALTY * math.log(times / 2)
            if log_p < best_log_p:
                best, best_log_p = longer, log_p
    return best


def _whole_period(lines: Lines, length: float) -> int:
    """The nearest whole period, or the best fitting where several are too close to tell by one peak."""
    nearest = max(round(length), 2)
    if length < 4 and _drift(lines, length, nearest) > 2 * IN_STEP:
        # Rounding would lose so short a wave, but one of 2.5 steps repeats exactly after 5.
        multiples = [(round(times * length), times) for times in range(2, 6)]
        return next((p for p, times in multiples if _drift(lines, length, p / times) < IN_STEP), nearest)
    near = range(max(nearest - 10, 2), nearest + 11)
    rivals = [period for period in near if _drift(lines, length, period) < IN_STEP]
    if len(rivals) < 2 or lines.n > MOST_FITTED_VALUES:
        return rivals[0] if len(rivals) == 1 else nearest
    orders = _clear_orders(lines, length)
    return min(rivals, key=lambda period: float(np.var(without_waves(lines.whitened, orders / period))))


def _beside(lines: Lines, length: float) -> Lines:
    """The lines without a cycle already found, which in a short series crowds out weaker ones."""
    if lines.n > MOST_FITTED_VALUES:
        return lines
    return find_lines(without_waves(lines.values, _clear_orders(lines, length) / length))


def _clear_orders(lines: Lines, length: float) -> FloatArray:
    orders = np.arange(1.0, min(int(length / 2 + 0.1), HARMONICS) + 1)
    return np.asarray(orders[(orders == 1) | (lines.lone_surprise[lines.at(orders / length)] > 4)])


def _is_full(lines: Lines, comb: int | None) -> bool:
    """Whether most harmonics are there: then a peak's neighbours are harmonics too, not its spread."""
    return comb is not None and comb >= 6 and bool(np.median(lines.surprise[_teeth(lines, comb)]) > 2)


def _teeth(lines: Lines, period: int) -> IntArray:
    return lines.at(np.arange(1, min(period // 2, HARMONICS) + 1) / period)


def _is_narrow(lines: Lines, point: int) -> bool:
    """Whether the peak is as narrow as a fixed cycle's. One that wanders spreads its power around."""
    core, around = FINENESS + 1, min(max(point // 5, 2 * FINENESS), 25 * FINENESS)
    inner, outer = (lines.excess[max(point - reach, 1) : point + reach + 1].sum() for reach in (core, around))
    return bool(inner > 0.6 * outer)
