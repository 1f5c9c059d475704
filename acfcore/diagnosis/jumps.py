"""Sudden events: a value that is out of line with its neighbours, or a jump after which the level stays.

They are sought in the errors of an autoregression (Chen and Liu 1993, Journal of the American Statistical
Association 88). An event must stand out from the tails of the other errors and from the errors around it, so
heavy tails and stormy spells give no list.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.correlation.filters import bridged, normalised
from acfcore.series import less_line

FEWEST_VALUES = 12
HIGHEST_ORDER, MOST_ROWS = 8, 6_000
SUSPECT = 3.5  # standard errors
LEAST_SIZE = 4.0
# The chance that the fitted tails put so large an error anywhere in the series. Heavy tails are fitted less
# surely than normal ones, and so are those of a short series.
CHANCE, CHANCE_IF_NORMAL, FEWEST_FOR_NORMAL = 0.0003, 0.003, 100
DEGREES = np.array([2.5, 3, 4, 5, 7, 10, 20, 100])
NORMAL_CREDIT = 30  # over n, in log likelihood: a few values cannot show that tails are heavy
STEP_REACH, FEWEST_AT_A_LEVEL = 12, 3
LASTING = 7
FAR_BEYOND = 4.0  # times the largest other error: out of line whatever the tails
NEARBY, STORMY = 20, 1.3


class Jumps(NamedTuple):
    """Positions of the clear `pulses` and `steps`. `tamed` is the series with a gap at each suspect pulse."""

    pulses: list[int]
    steps: list[int]
    tamed: FloatArray


def find_jumps(values: FloatArray, periods: Sequence[int]) -> Jumps:
    """The largest events in a series less its seasons. Smaller ones may show once these are gone."""
    present = ~np.isnan(values)
    changes = np.diff(values[present])
    if present.sum() < FEWEST_VALUES or np.mean(np.abs(changes) <= 1e-9 * np.abs(changes).max()) > 0.5:
        return Jumps([], [], values)
    filled = less_line(bridged(normalised(values)))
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
    # Heavy-tailed shocks are seldom taken back at the very next step, as a pulse in a persistent series is.
    is_persistent = len(lags) > 1 and weights[1] < -0.7
    returns = np.maximum(-np.sign(errors) * np.append(errors[1:], 0), 0) * is_persistent
    clear = _beyond_the_tails(suspects, sizes, returns, errors, usable, lags[np.abs(weights) > 0.1])
    steps = [
        place
        for place in clear
        if _step_size(errors, lags, weights, place) > pulse[place] and _lasts(filled, place)
    ]
    pulses = [place for place in clear if place not in steps and pulse[place] > 0.75 * sizes[place]]
    tamed = values.copy()
    tamed[[place for place in suspects if _step_size(errors, lags, weights, place) < pulse[place]]] = np.nan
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
    later = errors[place : place + STEP_REACH]
    trace = np.cumsum(np.bincount(lags, weights, STEP_REACH))[: len(later)]
    return float(abs(trace @ later) / math.sqrt(trace @ trace))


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
    suspects: list[int],
    sizes: FloatArray,
    returns: FloatArray,
    errors: FloatArray,
    usable: BoolArray,
    reach: IntArray,
) -> list[int]:
    """Drop the suspects that the tails of the other errors explain, until those tails no longer grow."""
    clear, passed = list[int](), [place for place in suspects if sizes[place] > LEAST_SIZE]
    while passed != clear:
        clear, rest = passed, usable.copy()
        rest[np.minimum(np.array(clear, dtype=int)[:, np.newaxis] + reach, len(rest) - 1)] = False
        if not clear or rest.sum() < FEWEST_VALUES - 4:
            return []
        degrees, scale = _tails(errors[rest][:: rest.sum() // MOST_ROWS + 1])
        chances = 2 * len(errors) * special.stdtr(degrees, -sizes[clear] / scale)
        is_undone = returns[clear] > np.maximum(0.6 * np.abs(errors[clear]), 2 * LEAST_SIZE)
        chances *= np.where(is_undone, special.stdtr(degrees, -returns[clear] / scale), 1)
        is_normal = degrees == DEGREES[-1] and rest.sum() >= FEWEST_FOR_NORMAL
        is_clear = (chances < (CHANCE_IF_NORMAL if is_normal else CHANCE)) | (
            sizes[clear] > FAR_BEYOND * np.abs(errors[rest]).max()
        )
        passed = [place for place, stays in zip(clear, is_clear, strict=True) if stays]
    # The largest events distort the fit, and so the smaller ones wait for the next.
    return [place for place in clear if sizes[place] > sizes[clear].max() / 2]


def _tails(errors: FloatArray) -> tuple[float, float]:
    """The degrees of freedom and the scale of the t distribution that fits best."""
    squares, degrees = errors**2, DEGREES[:, np.newaxis]
    variances = np.full_like(degrees, squares.mean() + 1e-12)
    for _ in range(8):
        shares = (degrees + 1) / (degrees + squares / variances)
        variances = (shares @ squares / shares.sum(axis=1))[:, np.newaxis] + 1e-12
    densities = -(degrees + 1) / 2 * np.log1p(squares / (degrees * variances))
    constants = (
        special.gammaln((DEGREES + 1) / 2)
        - special.gammaln(DEGREES / 2)
        - np.log(DEGREES * variances[:, 0]) / 2
    )
    likelihoods = densities.sum(axis=1) + len(errors) * constants
    likelihoods[-1] += NORMAL_CREDIT / len(errors)
    best = likelihoods.argmax()
    return float(min(DEGREES[best], len(errors))), math.sqrt(variances[best, 0])
