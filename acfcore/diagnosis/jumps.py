"""Sudden events: a value that is out of line with its neighbours, or a jump after which the level stays.

They are sought in the errors of an autoregression (Chen and Liu 1993, Journal of the American Statistical
Association 88). An event must stand out from the tails of the other errors and from the errors around it, so
heavy tails and stormy spells give no list.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.correlation.filters import bridged, normalised
from acfcore.diagnosis.tails import log_chances
from acfcore.series import less_line

FEWEST_VALUES = 12
HIGHEST_ORDER, MOST_ROWS = 8, 6_000
SUSPECT = 3.5  # standard errors
LEAST_SIZE, ABOVE_NORMAL = 5.0, 1.5  # the second is beyond √(2 ln n), which normal errors seldom pass
# That the tails of the other errors give so large an event, by length. In a short series, heavy tails can
# also pass for normal ones, which uses up most of the 5% of false alarms.
CHANCE = (100, 500), (0.007, 0.03)
COST_OF_MORE, MOST_AT_ONCE = 3.0, 60
STEP_REACH, FEWEST_AT_A_LEVEL = 200, 3
LASTING = 7
FAR_BEYOND, LONGEST_RUN = 4.0, 24
VISIBLE = 2.5  # standard deviations of the values nearby
NEARBY, STORMY = 20, 1.3


class Jumps(NamedTuple):
    """Positions of the clear `pulses` and `steps`. `tamed` is the series with a gap at each suspect pulse."""

    pulses: list[int]
    steps: list[int]
    tamed: FloatArray


def find_jumps(values: FloatArray, periods: Sequence[int]) -> Jumps:
    """The largest events in a series less its seasons. Smaller ones may show once these are gone."""
    present = ~np.isnan(values)
    if present.sum() < FEWEST_VALUES:
        return Jumps([], [], values)
    filled, changes = less_line(bridged(normalised(values))), np.abs(np.diff(values[present]))
    if np.mean(changes <= 1e-9 * changes.max()) > 0.5:  # most errors would be zero, and have no spread
        return Jumps(_far_out(bridged(normalised(values)), present), [], values)
    # After a gap, an error holds the shocks of all the missing steps.
    usable = present & np.append(True, present[:-1])
    usable = usable if usable.sum() > present.sum() / 2 else present
    lags, weights = _autoregression(filled, usable, periods)
    errors = _errors(filled, lags, weights) * usable
    errors -= np.median(errors[usable][:: usable.sum() // MOST_ROWS + 1]) * usable
    if np.abs(errors).max() < 1e-7:
        return Jumps([], [], values)
    errors /= _spreads(errors, usable)

    pulse = np.abs(_matched(errors, lags, weights)) * present
    sizes = np.maximum(pulse, np.abs(errors))
    suspects = _peaks(sizes, np.maximum(pulse, 0.999 * np.abs(errors)), lags[np.abs(weights) > 0.15])
    tamed = values.copy()
    tamed[[place for place in suspects if _step_size(errors, lags, weights, place) < pulse[place]]] = np.nan
    least = max(LEAST_SIZE, math.sqrt(2 * math.log(len(values))) + ABOVE_NORMAL)
    large = sorted((place for place in suspects if sizes[place] > least), key=lambda place: -sizes[place])
    if large and (far := _far_out(filled, present)):
        return Jumps(far, [], tamed)
    clear = _beyond_the_tails(large[:MOST_AT_ONCE], sizes, errors, usable, lags[np.abs(weights) > 0.1])
    steps = [
        place
        for place in clear
        if _step_size(errors, lags, weights, place) > max(pulse[place], 0.85 * sizes[place])
        and _lasts(filled, place)
    ]
    pulses = [
        place
        for place in clear
        if place not in steps and pulse[place] > 0.75 * sizes[place] and _is_visible(filled, place)
    ]
    return Jumps(pulses, steps, tamed)


def _autoregression(
    filled: FloatArray, usable: BoolArray, periods: Sequence[int]
) -> tuple[IntArray, FloatArray]:
    """The lags, from 0, and the weights of the prediction error. The order has the least BIC."""
    n = len(filled)
    order = min(HIGHEST_ORDER, max(1, n // 12))
    seasonal = sorted(
        {lag for period in periods if 5 * period <= n for lag in (period, period + 1)} - {*range(order + 1)}
    )
    every = np.array([*range(1, order + 1), *seasonal])
    rows = np.flatnonzero(usable[every[-1] :]) + every[-1]
    if len(rows) > MOST_ROWS:
        rows = np.random.default_rng(0).choice(rows, MOST_ROWS, replace=False)
    if len(rows) < 2 * len(every) + 2:
        return np.zeros(1, np.int64), np.ones(1)
    table = filled[rows[:, np.newaxis] - np.append(every, 0)]
    table -= table.mean(axis=0)
    gram = table.T @ table + 1e-16 * np.eye(len(every) + 1)

    def fitted(columns: list[int]) -> tuple[float, list[int], FloatArray]:
        weights = np.linalg.lstsq(gram[columns][:, columns], gram[columns, -1])[0] if columns else np.empty(0)
        left = max(float(gram[-1, -1] - weights @ gram[columns, -1]), 1e-14 * gram[-1, -1])
        return len(rows) * math.log(left) + len(columns) * math.log(len(rows)), columns, weights

    best = min((fitted([*range(short)]) for short in range(order + 1)), key=lambda each: each[0])
    _, columns, weights = min(best, fitted(best[1] + [*range(order, len(every))]), key=lambda each: each[0])
    return np.append(0, every[columns]), np.append(1.0, -weights)


def _errors(filled: FloatArray, lags: IntArray, weights: FloatArray) -> FloatArray:
    """The first few values have no past, and are predicted from their future."""
    errors = np.zeros(len(filled))
    for lag, weight in zip(lags.tolist(), weights, strict=True):
        errors[lag:] += weight * filled[: len(filled) - lag]
    head = np.arange(min(lags[-1], len(filled) - lags[-1]))
    errors[head] = filled[head[:, np.newaxis] + lags] @ weights
    return errors


def _spreads(errors: FloatArray, usable: BoolArray) -> FloatArray:
    """The standard deviation of the bulk, raised where the errors nearby are clearly larger."""
    sizes = np.abs(errors)
    some = sizes[usable][:: usable.sum() // MOST_ROWS + 1]
    typical = max(float(np.quantile(some, 0.75)) / 1.15, 1e-6 * sizes.max())
    capped = np.minimum(sizes, 3 * typical)
    wide = np.minimum(sizes, 3 * np.maximum(_nearby(capped, usable) / 0.8, typical))
    return np.asarray(np.maximum(capped.sum() / usable.sum(), _nearby(wide, usable) / STORMY) / 0.8)


def _nearby(sizes: FloatArray, usable: BoolArray) -> FloatArray:
    """The mean of the neighbours on both sides."""
    total, count = (np.cumsum(np.pad(each, (NEARBY + 1, NEARBY))) for each in (sizes, usable * 1.0))
    width = 2 * NEARBY + 1
    return np.asarray(
        (total[width:] - total[:-width] - sizes) / np.maximum(count[width:] - count[:-width] - 1, 1)
    )


def _matched(errors: FloatArray, lags: IntArray, weights: FloatArray) -> FloatArray:
    """At each time, the t-value of the trace that a pulse leaves in the errors."""
    total, norm = np.zeros((2, len(errors)))
    for lag, weight in zip(lags.tolist(), weights, strict=True):
        total[: len(errors) - lag] += weight * errors[lag:]
        norm[: len(errors) - lag] += weight * weight
    return np.asarray(total / np.sqrt(norm))


def _step_size(errors: FloatArray, lags: IntArray, weights: FloatArray, place: int) -> float:
    """The t-value of a step. Too near an end, it cannot be told from a pulse."""
    if not FEWEST_AT_A_LEVEL <= place <= len(errors) - FEWEST_AT_A_LEVEL:
        return 0.0
    start, near = max(place - STEP_REACH, 0), errors[max(place - STEP_REACH, 0) : place + STEP_REACH]
    # The errors are of a series less its line, which has taken up part of any step.
    trace = less_line(
        np.cumsum(np.bincount(lags + place - start, weights, len(near)), dtype=float)[: len(near)]
    )
    return float(abs(trace @ near) / math.sqrt(trace @ trace))


def _lasts(filled: FloatArray, place: int) -> bool:
    """Whether the level stays near where it jumped to, over the next few values."""
    before, after = filled[max(place - LASTING, 0) : place], filled[place : place + LASTING]
    jump = filled[place] - filled[place - 1]
    return bool(jump**2 / 2 < (np.median(after) - np.median(before)) * jump < 2 * jump**2)


def _peaks(sizes: FloatArray, ranks: FloatArray, reach: IntArray) -> list[int]:
    """The suspects, largest first, less those that a larger one's trace explains."""
    places = np.flatnonzero(sizes > SUSPECT)
    offsets, taken, peaks = [*reach.tolist(), *(-reach).tolist()], set[int](), []
    for place in places[np.argsort(-ranks[places])][:1000].tolist():
        if place not in taken:
            peaks.append(place)
            taken.update(place + offset for offset in offsets)
    return peaks


def _beyond_the_tails(
    large: list[int], sizes: FloatArray, errors: FloatArray, usable: BoolArray, reach: IntArray
) -> list[int]:
    """The first few of `large`, if the tails of the other errors cannot explain them."""
    rest = usable.copy()
    rest[np.minimum(np.array(large, dtype=int)[:, np.newaxis] + reach, len(rest) - 1)] = False
    if not large or rest.sum() < FEWEST_VALUES - 4:
        return []
    allowed = math.log(np.interp(len(errors), *CHANCE)) - COST_OF_MORE * np.sqrt(np.arange(len(large)))
    excess = log_chances(sizes[large], np.abs(errors[rest])) - allowed
    excess[sizes[large] > FAR_BEYOND * np.append(sizes[large[1:]], np.abs(errors[rest]).max())] = -math.inf
    clear = large[: excess.argmin() + 1] if excess.min() < 0 else []
    # The largest events distort the fit, and so the smaller ones wait for the next.
    return [place for place in clear if sizes[place] > sizes[clear[0]] / 2]


def _is_visible(filled: FloatArray, place: int) -> bool:
    """In a smooth series, even a tiny kink is a large error."""
    around = np.append(filled[max(place - NEARBY // 2, 0) : place], filled[place + 1 :][: NEARBY // 2])
    beside = filled[[abs(place - 1), min(place + 1, 2 * len(filled) - place - 3)]].mean()
    return bool(abs(filled[place] - beside) > VISIBLE * np.median(np.abs(around - np.median(around))))


def _far_out(filled: FloatArray, present: BoolArray) -> list[int]:
    """Values, alone or in short runs, that go several times as far from the running median as any others.

    Such are the zeros of a sensor that failed for some hours. They are out of line whatever the tails.
    """
    longest = min(LONGEST_RUN, len(filled) // 10)
    distances = np.abs(filled - ndimage.median_filter(filled, 4 * longest + 1, mode="mirror")) * present
    runs, count = ndimage.label(distances > np.quantile(distances[present], 0.9))
    peaks = np.zeros(count + 1)
    np.maximum.at(peaks, runs, distances)
    highest = np.sort(peaks)[::-1][: min(MOST_AT_ONCE, count // 3) + 1]
    gaps = np.flatnonzero(highest[:-1] > FAR_BEYOND * highest[1:])
    if not len(gaps):
        return []
    usual, places = highest[gaps[0] + 1], list[int]()
    for run in np.flatnonzero(peaks > usual):
        far = np.flatnonzero((runs == run) & (distances > usual))
        is_inside = far[0] > 0 and far[-1] < len(filled) - 1
        # A smooth swell is part of the series.
        if is_inside and np.abs(np.diff(filled[far[0] - 1 : far[-1] + 2])).max() > peaks[run] / 3:
            places += far.tolist() * (len(far) <= longest)
    return places
