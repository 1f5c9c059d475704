"""Whether a series swings more widely at higher levels, and the power that would even that out."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, IntArray
from acfcore.diagnosis import thresholds
from acfcore.phrases import amount
from acfcore.series import Observations, Pattern, less_line, rescale, without

# More changes than this hardly sharpen the comparison, so a longer series gives a sample.
MOST_CHANGES = 20_000
# A long season is cut into so many parts, as a year is into months.
MOST_PARTS = 12


class Scale(NamedTuple):
    """`power` is 0 for the log, 0.5 for the square root, or None to leave the values as they are."""

    power: float | None
    reason: str


def choose_scale(series: Observations, patterns: Sequence[Pattern] = ()) -> Scale:
    """A few zeros do not rule the log out. If it suits the other values, they are set aside."""
    zeros = np.flatnonzero(series.values == 0).tolist()
    if 0 < len(zeros) <= thresholds.FEW_ZEROS * series.n_observed:
        scale = _by_range_and_mean(without(series, zeros), patterns)
        if scale.power == 0:
            return scale
    return _by_range_and_mean(series, patterns)


def _by_range_and_mean(series: Observations, patterns: Sequence[Pattern]) -> Scale:
    """Compare the changes at the highest and the lowest third of the levels: the range-mean plot.

    Levels are ranked within each part of a season, so a summer that is both warmer and more changeable than
    the winter does not call for a log.

    Reference: Box and Cox (1964), Journal of the Royal Statistical Society B 26.
    """
    if series.lowest < 0:
        return Scale(None, "The series has values below zero, so it has no log.")
    values = series.values / (series.highest or 1.0)
    pairs = np.flatnonzero(~np.isnan(np.diff(values)) & (values[1:] + values[:-1] > 0))
    if len(pairs) < 2 * thresholds.FEWEST_FOR_EVENTS:
        return Scale(None, "The series is too short to tell whether its spread grows with its level.")
    if len(pairs) > MOST_CHANGES:
        pairs = np.sort(np.random.default_rng(0).choice(pairs, MOST_CHANGES, replace=False))
    before, after = values[pairs], values[pairs + 1]
    low, high = _thirds(before + after, _parts_of_seasons(patterns, pairs))
    levels = float((before + after)[high].mean() / ((before + after)[low].mean() + 1e-12))
    plain = _widening(after - before, low, high)
    grows = _off_line(values) < 0.5
    if (
        levels < (thresholds.LEAST_GROWTH if grows else thresholds.LEAST_RANGE)
        or plain < thresholds.LEAST_WIDENING
    ):
        return Scale(None, "The spread does not clearly grow with the level.")

    evidence = f"Changes are {_times(plain)} at high levels as at low ones"
    # A mean absolute deviation of m normal values has a relative standard error of 0.76/√m.
    chance = math.exp(3 * 0.76 * math.sqrt(2 / len(low)))
    is_clear = plain > chance

    def evened(power: float) -> float:
        return _widening(rescale(after, power) - rescale(before, power), low, high)

    def helps(power: float) -> bool:
        return is_clear and abs(math.log(evened(power))) < 0.8 * math.log(plain)

    # The Box-Cox values of a series of tiny numbers would all be −2.
    root_helps = levels > thresholds.LEAST_RANGE_FOR_ROOT and series.highest > 1e-12 and helps(0.5)
    if series.lowest > 0:
        overdoes = root_helps and evened(0) < 1 / max(chance, evened(0.5))
        if helps(0) and not overdoes:
            return Scale(0.0, f"{evidence}, and {_times(evened(0))} after a log.")
        if _off_line(np.log(values)) < min(0.1, _off_line(values) / 2):
            return Scale(
                0.0, f"{evidence}, and the series moves by a steady percentage: its log is nearer a line."
            )
    if root_helps:
        why = "A log would overdo it." if series.lowest > 0 else "The series has zeros, which have no log."
        return Scale(0.5, f"{evidence}, and {_times(evened(0.5))} after a square root. {why}")
    if is_clear:
        return Scale(None, f"{evidence}, but neither a log nor a root does much to even them.")
    return Scale(None, "The spread does not clearly grow with the level.")


def _parts_of_seasons(patterns: Sequence[Pattern], pairs: IntArray) -> IntArray:
    """A number for each part of the seasons, such as a month, as long as each part keeps a few pairs."""
    parts, count = np.zeros(len(pairs), np.int64), 1
    for pattern in patterns:
        size = round(pattern.period) if pattern.period <= 2 * MOST_PARTS else MOST_PARTS
        if 3 * count * size <= len(pairs):
            parts = (
                parts * size + np.rint(pattern.times.cycles(pattern.period)[pairs] * size).astype(int) % size
            )
            count *= size
    return parts


def _thirds(levels: FloatArray, parts: IntArray) -> tuple[IntArray, IntArray]:
    groups = pd.Series(levels).groupby(parts)
    places = ((groups.rank(method="first") - 0.5) / groups.transform("size")).to_numpy()
    return np.flatnonzero(places < 1 / 3), np.flatnonzero(places > 2 / 3)


def _times(ratio: float) -> str:
    if 0.8 < ratio < 1.25:
        return "about as wide"
    return f"{amount(ratio, 2)} times as wide" if ratio < 1000 else "over 1,000 times as wide"


def _off_line(values: FloatArray) -> float:
    """The share of the variance that a straight line in time leaves."""
    return float(np.nanvar(less_line(values)) / np.nanvar(values))


def _widening(changes: FloatArray, low: IntArray, high: IntArray) -> float:
    # The floor makes two spreads that are mere rounding count as equal.
    narrow, wide = (np.abs(part - part.mean()).mean() + 1e-12 for part in (changes[low], changes[high]))
    return float(wide / narrow)
