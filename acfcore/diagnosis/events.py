"""Quick searches that propose outliers, spells and level shifts. Only the score accepts them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from acfcore.arrays import BoolArray, FloatArray
from acfcore.correlation.filters import bridged
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.score import MOST_ROWS, ROUNDING, Block, Events, Scored, Scorer

# The filter's answer to an event is followed for so many steps.
REACH = 60


class Excursion(NamedTuple):
    """A run of values to one side of a path, how far `away` each is, and the usual `variance` about that path."""

    block: Block
    away: FloatArray
    variance: float


def proposals(scorer: Scorer, current: Scored) -> Iterator[Events]:
    """Each is the current model with a little more, or with another form of an event that it has."""
    yield from _with_blocks(scorer, current)
    yield from _with_shifts(scorer, current)


def _with_blocks(scorer: Scorer, current: Scored) -> Iterator[Events]:
    events, rest = current.events, bridged(current.remainder)
    innovations = _filtered(current, rest) if events.blocks else current.innovations
    by_noise, by_eye = dict[Block, float](), dict[Block, float]()
    for block, away, variance in _excursions(scorer, current):
        # Each value would be charged its penalty, and the 1 that an average squared innovation costs.
        cost = (thresholds.ASIDE_PENALTY + 1) * block.length
        gain = _gain(current, innovations, block.first, away) - cost
        by_noise[block] = max(gain, by_noise.get(block, gain))
        # A spell that is still in the series makes the noise look persistent, so white noise is tried too.
        if block.length > 1 and _stands_out(away, variance, scorer.n):
            by_eye[block] = max(float(away @ away) / variance - cost, by_eye.get(block, 0))
    promising = _best_first(by_noise, _worth_trying(scorer))
    for block in promising[: thresholds.TRIED_AT_ONCE] + _best_first(by_eye, 0)[: thresholds.TRIED_AT_ONCE]:
        yield events.with_blocks([block])

    # Several large values make each other pass for heavy tails, so they are proposed together too.
    apart: list[Block] = []
    for block in promising:
        # The largest distort the seasons, and so those of under half their size wait for the next round.
        if by_noise[block] > by_noise[promising[0]] / 4 and not any(
            map(block.touches, [*apart, *events.blocks])
        ):
            apart.append(block)
    for count in _growing(len(apart))[1:]:
        yield events.with_blocks(apart[:count])


def slow_spells(scorer: Scorer, current: Scored) -> list[Block]:
    """Long excursions that stand out to the eye, the most striking first. They may have no sudden step."""
    areas = {
        block: float(away @ away) / variance
        for block, away, variance in _excursions(scorer, current, smoothed=True)
        if block.length >= max(4, scorer.n / thresholds.MOST_MEANS) and _stands_out(away, variance, scorer.n)
    }
    return _best_first(areas, 0)[: thresholds.TRIED_AT_ONCE + 1]


def _best_first(gains: dict[Block, float], least: float) -> list[Block]:
    return sorted((block for block in gains if gains[block] > least), key=lambda block: -gains[block])


def _worth_trying(scorer: Scorer) -> float:
    """A quick gain is only rough, so half of what an event costs is enough to have it scored."""
    return thresholds.EVENT_PENALTY * math.log(scorer.n) / 2


def _stands_out(away: FloatArray, variance: float, n: int) -> bool:
    """Whether it goes beyond the largest of n normal values."""
    return bool(np.abs(away).max() ** 2 > 2 * math.log(n) * variance)


def _growing(most: int) -> list[int]:
    """1, 2, 4, 8 ... and `most`."""
    return sorted({min(2**power, most) for power in range(8)} - {0})


def _excursions(scorer: Scorer, current: Scored, *, smoothed: bool = False) -> Iterator[Excursion]:
    """Runs away from running medians of several widths, and from the median of the whole series."""
    n, is_gap = len(current.remainder), np.isnan(current.remainder)
    whole, usual = bridged(current.remainder), bridged(current.events.set_aside(current.remainder))
    least = max(_least_visible(scorer, current), thresholds.BESIDE_A_SEASON * scorer.swing)
    width = thresholds.NARROWEST_PATH * (4 if smoothed else 1)
    while width < 4 * n:
        path = running_median(usual, width) if width < n else np.median(usual)
        away = (running_median(whole, min(width, n) // 32) if smoothed else whole) - path
        variance = _robust_variance(away)
        for block in _runs(away, is_gap, variance):
            if block not in current.events.blocks and _is_excursion(whole, block, least):
                yield Excursion(block, away[block.span], variance)
        width *= 4


def running_median(values: FloatArray, width: int) -> FloatArray:
    """A wide one is taken over a sample of the values, as a few dozen settle a median well enough."""
    stride = width // 64 + 1
    medians = ndimage.median_filter(values[::stride], width // stride | 1, mode="mirror")
    return np.asarray(np.repeat(medians, stride)[: len(values)])


def _robust_variance(centred: FloatArray) -> float:
    """Three quarters of normal values lie within 1.15 standard deviations."""
    return float(np.quantile(np.abs(centred[:: len(centred) // MOST_ROWS + 1]), 0.75) / 1.15) ** 2 + ROUNDING


def _runs(away: FloatArray, is_gap: BoolArray, variance: float) -> Iterator[Block]:
    """Round each of the highest peaks, the runs that stay beyond a few shares of its height."""
    lowest = max(thresholds.LOWEST_PEAK**2, 1.5 * math.log(len(away)))
    high = np.flatnonzero((away**2 > lowest * variance) & ~is_gap)
    high = high[np.argsort(-np.abs(away[high]))]
    for _ in range(thresholds.MOST_PEAKS):
        if not len(high):
            return
        peak = int(high[0])
        runs = [run_round(peak, away, is_gap, share) for share in thresholds.SHARES_OF_DEPTH]
        yield from dict.fromkeys([Block(peak, peak), *runs])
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
    inside, sides = values[block.span], _sides(values, block.first, block.last + 1)
    edges = [float(side[0]) for side in sides]
    depth = _beyond(inside, edges)
    if block.length > 1:
        away = np.sort(np.abs(inside - sum(edges) / len(edges)))
        is_one_spike = away[-2] < thresholds.SHARES_OF_DEPTH[0] * away[-1]
        # A stormy stretch goes both ways, so the depth is at most that of a triangle of the same net area.
        depth = min(depth, 2 * abs(inside.mean() - sum(edges) / len(edges)))
        if is_one_spike or depth < least_for_spell:
            return False
    # In a smooth series even a tiny kink is a large innovation, but nobody would call it an event.
    if depth <= thresholds.VISIBLE * _spread(sides):
        return False
    levels = [float(np.median(side)) for side in sides]
    return _beyond(inside, levels) > max(levels) - min(levels)


def _beyond(inside: FloatArray, levels: list[float]) -> float:
    """How far the values reach above the higher level, or below the lower."""
    return max(float(inside.max()) - max(levels), min(levels) - float(inside.min()))


def _is_step(values: FloatArray, place: int, least: float) -> bool:
    """Whether the level moves here, far enough to be seen, and mostly at once."""
    before, after = sides = _sides(values, place, place)
    height = float(np.median(after) - np.median(before))
    near = max(thresholds.SHORTEST_LEVEL, min(map(len, sides)) // 8)
    jump = float(np.median(after[:near]) - np.median(before[:near]))
    return (
        abs(height) > max(thresholds.VISIBLE_STEP * _spread(sides), least) and jump * height > height**2 / 2
    )


def _least_visible(scorer: Scorer, current: Scored) -> float:
    """The least move that shows in a plot of the whole series, without the blocks that are set aside."""
    kept = current.events.set_aside(scorer.values)
    low, high = np.quantile(kept[~np.isnan(kept)], [0.01, 0.99])
    return float(thresholds.VISIBLE_IN_THE_WHOLE * (high - low))


def _sides(values: FloatArray, first: int, stop: int) -> list[FloatArray]:
    """The values on each side that has any, nearest first, as far as the eye takes them in."""
    reach = max(thresholds.NEIGHBOURS, stop - first, len(values) // thresholds.GLANCES)
    return [side for side in (values[:first][::-1][:reach], values[stop:][:reach]) if len(side)]


def _spread(sides: list[FloatArray]) -> float:
    """The mean absolute deviation about each side's own mean."""
    return sum(float(np.abs(side - side.mean()).sum()) for side in sides) / sum(map(len, sides))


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


def _with_shifts(scorer: Scorer, current: Scored) -> Iterator[Events]:
    events = current.events
    gains, least = _step_gains(current), _worth_trying(scorer)
    visible = _least_visible(scorer, current)
    places, usual = list[int](), bridged(events.set_aside(scorer.values))
    for _ in range(thresholds.MOST_PEAKS):
        if gains[place := int(gains.argmax())] <= least:
            break
        if _is_step(usual, place, visible):
            least, places = max(least, gains[place] / 4), [*places, place]
        gains[max(place - REACH, 0) : place + REACH] = 0
    for count in _growing(len(places)):
        yield Events(events.blocks, (*events.shifts, *places[:count]))

    # One step alone may gain nothing against a wandering level, where all of them together do.
    cuts = [cut for cut in _segmentation(events.set_aside(scorer.values)) if _is_step(usual, cut, visible)]
    for count in _growing(len(cuts)):
        yield Events(events.blocks, tuple(cuts[:count]))


def _step_gains(current: Scored) -> FloatArray:
    """Of one more shift at each place, under the noise model in hand."""
    from scipy.signal import lfilter

    n = len(current.innovations)
    # The product of the innovations with the trace of every step is a running sum, taken from the end.
    products = np.cumsum(lfilter(current.ar, current.ma, current.innovations[::-1]))[::-1]
    trace = lfilter(current.ar, current.ma, np.ones(n))
    # What a step adds for good is shared with the mean, and so counts the less the nearer it is to an end.
    norms = np.cumsum(trace**2)[::-1] - trace[-1] ** 2 * np.arange(n, 0, -1) ** 2 / n
    gains = products**2 / np.maximum(norms, 1e-3) / current.shocks.spread**2
    for taken in (0, *current.events.shifts, n):
        gains[max(taken - thresholds.SHORTEST_LEVEL + 1, 0) : taken + thresholds.SHORTEST_LEVEL] = 0
    return np.asarray(gains)


def _segmentation(values: FloatArray) -> list[int]:
    """Binary segmentation into steady levels, the most useful cut first. Lone spikes are smoothed away."""
    times = np.flatnonzero(~np.isnan(values))
    smooth = ndimage.median_filter(values[times], 2 * thresholds.SHORTEST_LEVEL - 1, mode="mirror")
    totals = np.append(0, np.cumsum(smooth - smooth.mean()))
    noise = float(np.mean(np.abs(np.diff(values[times])))) ** 2 * math.pi / 4

    def best_cut(start: int, stop: int) -> tuple[float, int, int, int]:
        cuts = np.arange(start + thresholds.SHORTEST_LEVEL, stop - thresholds.SHORTEST_LEVEL + 1)
        if not len(cuts):
            return 0.0, 0, start, stop
        share = (cuts - start) / (stop - start)
        excess = totals[cuts] - totals[start] - share * (totals[stop] - totals[start])
        gains = excess**2 / (share * (stop - cuts))
        return float(gains.max()), int(cuts[gains.argmax()]), start, stop

    segments, chosen = [best_cut(0, len(times))], list[int]()
    while len(chosen) < thresholds.MOST_PEAKS:
        gain, cut, start, stop = best = max(segments)
        if gain <= thresholds.EVENT_PENALTY * math.log(len(times)) * noise / 2:
            break
        segments.remove(best)
        segments += [best_cut(start, cut), best_cut(cut, stop)]
        chosen.append(int(times[cut]))
    return chosen


def removals(current: Scored) -> Iterator[Events]:
    """The current model less one of its smallest events."""
    blocks, shifts = current.events.blocks, current.events.shifts
    depths = [np.nansum((current.remainder[each.span] - _edge(current, each)) ** 2) for each in blocks]
    for place in np.argsort(depths)[: thresholds.TRIED_AT_ONCE].tolist():
        yield Events(blocks[:place] + blocks[place + 1 :], shifts)
    for place in np.argsort(np.abs(current.shift_sizes))[: thresholds.TRIED_AT_ONCE].tolist():
        yield Events(blocks, shifts[:place] + shifts[place + 1 :])


def _edge(current: Scored, block: Block) -> float:
    beside = current.remainder[[max(block.first - 1, 0), min(block.last + 1, len(current.remainder) - 1)]]
    return float(np.nan_to_num(beside).mean())


def plateaus_as_spells(current: Scored) -> Events:
    """Two shifts of which the second soon undoes the first are one event: the series left and came back."""
    events, sizes = current.events, current.shift_sizes
    edges = [0, *events.shifts, len(current.remainder)]
    for place, (there, back) in enumerate(pairwise(sizes.tolist())):
        before, first, stop, after = edges[place : place + 4]
        is_undone = abs(there + back) < thresholds.UNDONE * abs(there - back) / 2
        if is_undone and stop - first <= thresholds.LONGEST_SPELL * (after - before):
            shifts = set(current.events.shifts[place : place + 2])
            if shifts <= set(events.shifts):
                events = events.with_blocks([Block(first, stop - 1)])
    return events
