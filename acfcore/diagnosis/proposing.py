"""What the proposers of events share: how much is tried, and how the eye takes in a neighbourhood."""

import math
from collections.abc import Iterator

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.score import Block, Events, Scored, Scorer

# The filter's answer to an event is followed for so many steps.
REACH = 60
# To bound the work, a search looks at so many peaks or cuts, and has so many of the best scored one by one.
MOST_PEAKS = 20
TRIED_AT_ONCE = 3


def worth_trying(scorer: Scorer) -> float:
    """A quick gain is only rough, so a third of what an event costs is enough to have it scored."""
    return thresholds.EVENT_PENALTY * math.log(scorer.n) / 3


def growing(most: int) -> list[int]:
    """1, 2, 4, 8 ... and `most`."""
    return sorted({min(2**power, most) for power in range(8)} - {0})


def sides_of(values: FloatArray, first: int, stop: int, least: int = 0) -> list[FloatArray]:
    """The values on each side that has any, nearest first, as far as the eye takes them in."""
    reach = max(least, thresholds.NEIGHBOURS, stop - first, len(values) // thresholds.GLANCES)
    return [side for side in (values[:first][::-1][:reach], values[stop:][:reach]) if len(side)]


def spread_of(sides: list[FloatArray]) -> float:
    """The mean absolute deviation about each side's own mean."""
    return sum(float(np.abs(side - side.mean()).sum()) for side in sides) / sum(map(len, sides))


def removals(current: Scored) -> Iterator[Events]:
    """The current model less one of its smallest events."""
    blocks, shifts = current.events.blocks, current.events.shifts
    depths = [np.nansum((current.remainder[each.span] - _edge(current, each)) ** 2) for each in blocks]
    for place in np.argsort(depths)[:TRIED_AT_ONCE].tolist():
        yield Events(blocks[:place] + blocks[place + 1 :], shifts)
    for place in np.argsort(np.abs(current.shift_sizes))[:TRIED_AT_ONCE].tolist():
        yield Events(blocks, shifts[:place] + shifts[place + 1 :])


def _edge(current: Scored, block: Block) -> float:
    beside = current.remainder[[max(block.first - 1, 0), min(block.last + 1, len(current.remainder) - 1)]]
    return float(np.nan_to_num(beside).mean())
