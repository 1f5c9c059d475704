"""Quick searches that propose outliers and spells: runs of values that leave their path and come back."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from acfcore.arrays import BoolArray, FloatArray
from acfcore.correlation.filters import bridged
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.proposing import (
    MOST_PEAKS,
    REACH,
    TRIED_AT_ONCE,
    growing,
    sides_of,
    spread_of,
    worth_trying,
)
from acfcore.diagnosis.score import MOST_ROWS, ROUNDING, Block, Events, Scored, Scorer

# The narrowest running median that serves as a path. Each further one is four times as wide.
NARROWEST_PATH = 7
# A peak is looked at if it is so many standard deviations from the path.
LOWEST_PEAK = 3
# A slow spell lasts at least one of so many parts of the series.
MOST_PARTS = 300


class Excursion(NamedTuple):
    """A run to one side of a path, how far `away` each value is, and the usual `variance` about the path."""

    block: Block
    away: FloatArray
    variance: float


def block_proposals(scorer: Scorer, current: Scored) -> Iterator[Events]:
    events, rest = current.events, bridged(current.remainder)
    innovations = _filtered(current, rest) if events.blocks else current.innovations
    by_noise, by_eye = dict[Block, float](), dict[Block, float]()
    for block, away, variance in _excursions(scorer, current):
        # Each value would be charged its penalty, and the 1 that an average squared innovation costs.
        cost = (thresholds.ASIDE_PENALTY + 1) * block.length
        gain = _gain(current, innovations, block.first, away) - cost
        by_noise[block] = max(gain, by_noise.get(block, gain))
        # A spell that is still in the series makes the noise look persistent, so white noise is tried too.
        if _stands_out(away, variance, scorer.n):
            by_eye[block] = max(float(away @ away) / variance - cost, by_eye.get(block, 0))
    promising = _best_first(by_noise, worth_trying(scorer))
    striking = _best_first(by_eye, worth_trying(scorer))
    few = TRIED_AT_ONCE
    for block in promising[:few] + [each for each in striking if each.length > 1][:few]:
        yield events.with_blocks([block])

    # Several large values make each other pass for heavy tails, so they are proposed together too.
    apart = _apart(promising, by_noise, events)
    for count in growing(len(apart)):
        yield events.with_blocks(apart[:count])
    for ranked, gains in [(striking, by_eye), (promising, by_noise)]:
        lone = _apart([block for block in ranked if block.length == 1], gains, events)
        yield from (events.with_blocks(lone[:count]) for count in (1, len(lone)))


def slow_spells(scorer: Scorer, current: Scored) -> list[Block]:
    """Long excursions that stand out to the eye, the most striking first. They may have no sudden step."""
    areas = {
        block: float(away @ away) / variance
        for block, away, variance in _excursions(scorer, current, smoothed=True)
        if block.length >= max(4, scorer.n / MOST_PARTS) and _stands_out(away, variance, scorer.n)
    }
    return _best_first(areas, 0)[: TRIED_AT_ONCE + 1]


def _apart(ranked: list[Block], gains: dict[Block, float], events: Events) -> list[Block]:
    """The largest distort the seasons, and so those of under half their size wait for the next round."""
    chosen: list[Block] = []
    for block in ranked:
        if gains[block] > gains[ranked[0]] / 4 and not any(map(block.touches, [*chosen, *events.blocks])):
            chosen.append(block)
    return chosen


def _best_first(gains: dict[Block, float], least: float) -> list[Block]:
    return sorted((block for block in gains if gains[block] > least), key=lambda block: -gains[block])


def _stands_out(away: FloatArray, variance: float, n: int) -> bool:
    """Whether it goes beyond the largest of n normal values."""
    return bool(np.abs(away).max() ** 2 > 2 * math.log(n) * variance)


def _excursions(scorer: Scorer, current: Scored, *, smoothed: bool = False) -> Iterator[Excursion]:
    """Runs away from running medians of several widths, and from the median of the whole series."""
    n, is_gap = len(current.remainder), np.isnan(current.remainder)
    whole, usual = bridged(current.remainder), bridged(current.events.set_aside(current.remainder))
    least = max(scorer.least_visible(current.events), thresholds.BESIDE_A_SEASON * scorer.swing)
    width = NARROWEST_PATH * (4 if smoothed else 1)
    while width < 4 * n:
        path = running_median(usual, width) if width < n else np.median(usual)
        away = (running_median(whole, min(width, n) // 32) if smoothed else whole) - path
        variance = robust_variance(away)
        for block in _runs(away, is_gap, variance):
            is_a_beat = np.abs(away[block.span]).max() < thresholds.BESIDE_A_SEASON * scorer.beat
            if is_a_beat or block in current.events.blocks or _is_a_trend(scorer.values, block):
                continue
            if _is_excursion(whole, block, least):
                yield Excursion(block, away[block.span], variance)
        width *= 4


def running_median(values: FloatArray, width: int) -> FloatArray:
    """A wide one is taken over a sample of the values, as a few dozen settle a median well enough."""
    stride = width // 64 + 1
    medians = ndimage.median_filter(values[::stride], width // stride | 1, mode="mirror")
    return np.asarray(np.repeat(medians, stride)[: len(values)])


def robust_variance(centred: FloatArray) -> float:
    """Three quarters of normal values lie within 1.15 standard deviations."""
    return float(np.quantile(np.abs(centred[:: len(centred) // MOST_ROWS + 1]), 0.75) / 1.15) ** 2 + ROUNDING


def _runs(away: FloatArray, is_gap: BoolArray, variance: float) -> Iterator[Block]:
    """Round each of the highest peaks, the runs that stay beyond a few shares of its height."""
    lowest = max(LOWEST_PEAK**2, 1.5 * math.log(len(away)))
    high = np.flatnonzero((away**2 > lowest * variance) & ~is_gap)
    high = high[np.argsort(-np.abs(away[high]))]
    for _ in range(MOST_PEAKS):
        if not len(high):
            return
        peak = int(high[0])
        runs = [run_round(peak, away, is_gap, share) for share in thresholds.SHARES_OF_DEPTH]
        # Where the series goes half its way in one step, no ordinary value beyond that belongs to the event.
        fifth, half = runs[:2]
        starts = [half.first if half.first == fifth.first else run.first for run in runs]
        ends = [half.last if half.last == fifth.last else run.last for run in runs]
        yield from dict.fromkeys([Block(peak, peak), *map(Block, starts, ends)])
        high = high[(high < runs[0].first) | (high > runs[0].last)]


def run_round(peak: int, away: FloatArray, is_gap: BoolArray, share: float) -> Block:
    """From a value to a value, as far as they stay beyond this share of the peak."""
    first, last = peak - _run_length(away[peak::-1], share), peak + _run_length(away[peak:], share)
    return Block(first + int(is_gap[first:].argmin()), last - int(is_gap[last::-1].argmin()))


def _run_length(onward: FloatArray, share: float) -> int:
    """How many values after the first stay beyond this share of it."""
    reach = 64
    while not (is_back := onward[:reach] / onward[0] <= share).any() and reach < len(onward):
        reach *= 8
    return int(is_back.argmax() if is_back.any() else len(onward)) - 1


def _is_excursion(values: FloatArray, block: Block, least_for_spell: float) -> bool:
    """Whether the values leave their path, far enough to be seen, and come back to it or reach an end."""
    if block.length > thresholds.LONGEST_SPELL * len(values):
        return False
    inside, sides = values[block.span], sides_of(values, block.first, block.last + 1)
    edges, levels = [float(side[0]) for side in sides], [float(np.median(side)) for side in sides]
    depth = _beyond(inside, edges)
    if block.length > 1:
        away = np.sort(np.abs(inside - sum(edges) / len(edges)))
        is_one_spike = away[-2] < thresholds.SHARES_OF_DEPTH[0] * away[-1]
        # A stormy stretch goes both ways, so the depth is at most that of a triangle of the same net area.
        depth = min(depth, *(2 * abs(inside.mean() - sum(each) / len(each)) for each in (edges, levels)))
        stormier_side = max(spread_of([each]) for each in sides)
        if is_one_spike or depth < max(least_for_spell, thresholds.VISIBLE * stormier_side):
            return False
    # In a smooth series even a tiny kink is a large innovation, but nobody would call it an event.
    if depth <= thresholds.VISIBLE * spread_of(sides):
        return False
    return _beyond(inside, levels) > max(levels) - min(levels)


def _is_a_trend(values: FloatArray, block: Block) -> bool:
    """Whether the values have not come back, and took over a quarter of their time to go half their way."""
    if block.last < len(values) - 1 or block.length <= thresholds.SHORTEST_LEVEL or not block.first:
        return False
    path = bridged(values)[block.first - 1 :]
    away = np.abs(path[1:] - path[0])
    return bool(away[: max(block.length // 4, thresholds.SHORTEST_LEVEL)].max() < away.max() / 2)


def _beyond(inside: FloatArray, levels: list[float]) -> float:
    """How far the values reach above the higher level, or below the lower."""
    return max(float(inside.max()) - max(levels), min(levels) - float(inside.min()))


def _filtered(current: Scored, values: FloatArray) -> FloatArray:
    from scipy.signal import lfilter

    return np.asarray(lfilter(current.ar, current.ma, values - values[0] * (len(current.ar) > 1)))


def _gain(current: Scored, innovations: FloatArray, first: int, away: FloatArray) -> float:
    """The fall in deviance if the block's values were on the path."""
    from scipy.signal import lfilter

    before = innovations[first : first + len(away) + REACH]
    trace = np.zeros(len(before))
    trace[: len(away)] = away
    after = before - lfilter(current.ar, current.ma, trace)
    return _cost(current, before, first) - _cost(current, after, first)


def _cost(current: Scored, innovations: FloatArray, place: int) -> float:
    """In deviance, under the tails in hand and the spread just before `place`."""
    _, degrees, spread = current.shocks
    squares = (innovations / spread[max(place - 1, 0)]) ** 2
    return float(squares.sum() if degrees == math.inf else (degrees + 1) * np.log1p(squares / degrees).sum())
