"""Quick searches that propose level shifts. Only the score accepts them."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import ndimage

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import bridged
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.proposing import (
    MOST_PEAKS,
    REACH,
    growing,
    sides_of,
    spread_of,
    worth_trying,
)
from acfcore.diagnosis.score import Block, Events, Scored, Scorer


def shift_proposals(scorer: Scorer, current: Scored) -> Iterator[Events]:
    events = current.events
    gains, least = _step_gains(current), worth_trying(scorer)
    usual, places = bridged(events.set_aside(scorer.values)), list[int]()
    rest = bridged(events.set_aside(current.remainder))
    is_step = partial(_is_step, usual, least=scorer.least_visible(events), period=scorer.period)
    for _ in range(MOST_PEAKS):
        if gains[place := int(gains.argmax())] <= least:
            break
        if is_step(place) and _lasts(rest, place):
            least, places = max(least, gains[place] / 4), [*places, place]
        gains[max(place - REACH, 0) : place + REACH] = 0
    for count in growing(len(places)):
        yield Events(events.blocks, (*events.shifts, *places[:count]))

    # One step alone may gain nothing against a wandering level, where all of them together do.
    cuts = [cut for cut in _segmentation(events.set_aside(scorer.values)) if is_step(cut)]
    for count in growing(len(cuts)):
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
    while len(chosen) < MOST_PEAKS:
        gain, cut, start, stop = best = max(segments)
        if gain <= thresholds.EVENT_PENALTY * math.log(len(times)) * noise / 2:
            break
        segments.remove(best)
        segments += [best_cut(start, cut), best_cut(cut, stop)]
        chosen.append(int(times[cut]))
    return chosen


def _is_step(values: FloatArray, place: int, least: float, period: int) -> bool:
    """Whether the level moves here, far enough to be seen, and mostly at once."""
    # What a season has left averages out only over whole cycles.
    before, after = sides = sides_of(values, place, place, 2 * period * (10 * period <= len(values)))
    height = _middle(after) - _middle(before)
    near = max(thresholds.SHORTEST_LEVEL, min(map(len, sides)) // 8)
    jump = _middle(after[:near]) - _middle(before[:near])
    # A season that moves leaves small steps of its own.
    spreads = thresholds.VISIBLE if period > 1 else thresholds.VISIBLE_STEP
    return abs(height) > max(spreads * spread_of(sides), least) and jump * height > height**2 / 2


def _lasts(rest: FloatArray, place: int) -> bool:
    """Whether a good part of a jump is still there some glances later, as it is not after a spell."""
    glance = max(thresholds.NEIGHBOURS, len(rest) // thresholds.GLANCES)
    before = _middle(rest[max(place - glance, 0) : place])
    soon, later = _middle(rest[place:][: glance // 2]), _middle(rest[place:][: 4 * glance])
    return (later - before) * (soon - before) > (soon - before) ** 2 / 2


def _middle(values: FloatArray) -> float:
    """The mean of the middle half. Unlike a median, it is not stuck to the steps of rounded values."""
    quarter = (len(values) + 1) // 4
    return float(np.sort(values)[quarter : len(values) - quarter].mean())


def settled_as_shift(events: Events, values: FloatArray) -> Events:
    """A spell that has not ended is a shift if it has long held one level, and is no stuck sensor."""
    if not events.blocks or (block := events.blocks[-1]).last < len(values) - 1:
        return events
    inside, before = (each[~np.isnan(each)] for each in (values[block.span], events.set_aside(values)))
    if len(inside) < 2 * thresholds.NEIGHBOURS or not np.ptp(inside[len(inside) // 2 :]):
        return events
    levels = [_middle(part) for part in np.array_split(inside, 4)]
    if np.ptp(levels) > thresholds.UNDONE * abs(levels[-1] - _middle(before[-len(inside) :])):
        return events
    return Events(events.blocks[:-1], (*events.shifts, block.first))


def plateaus_as_spells(current: Scored) -> Events:
    """Two shifts of which the second soon undoes the first are one event: the series left and came back."""
    events, sizes = current.events, current.shift_sizes
    edges = [0, *events.shifts, len(current.remainder)]
    for place, (there, back) in enumerate(pairwise(sizes.tolist())):
        before, first, stop, after = edges[place : place + 4]
        is_undone = abs(there + back) < thresholds.UNDONE * abs(there - back) / 2
        is_brief = stop - first <= thresholds.LONGEST_SPELL * (after - before)
        # A level that is soon left again is one more step of a staircase, and no path to come back to.
        is_back_to_stay = after == edges[-1] or after - stop > stop - first
        if is_undone and is_brief and is_back_to_stay:
            shifts = set(current.events.shifts[place : place + 2])
            if shifts <= set(events.shifts):
                events = events.with_blocks([Block(first, stop - 1)])
    return events
