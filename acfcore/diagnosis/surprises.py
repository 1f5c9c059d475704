"""The largest surprises in a series, whether or not the score has made events of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import bridged
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.cycles import beat_height
from acfcore.diagnosis.excursions import NARROWEST_PATH, run_round, running_median
from acfcore.diagnosis.score import Block
from acfcore.diagnosis.structure import Structure
from acfcore.series import too_large, unscale

MOST_SURPRISES = 5


class Surprise(NamedTuple):
    """The series is at `value` where about `expected` was to be expected, both in its own units.

    `kind` is "outlier", "spell" or "shift" for an event. Otherwise it is "peak" for values that leave the
    path, or "move" for a swift rise or fall, from `expected` to `value`. `peak` is where it is largest.
    """

    kind: str
    block: Block
    peak: int
    value: float
    expected: float

    @property
    def size(self) -> float:
        return self.value - self.expected

    @property
    def is_event(self) -> bool:
        return self.kind not in ("peak", "move")


def largest_surprises(found: Structure) -> list[Surprise]:
    """The largest first. Of those that overlap, an event is kept, or else the largest."""
    events = [
        Surprise("spell" if block.length > 1 else "outlier", *found.departure(block)[:4])
        for block in found.events.blocks
    ]
    for shift in found.shifts:
        before, after = found.levels_about(shift).tolist()
        events.append(Surprise("shift", Block(shift, shift), shift, after, before))
    others = sorted([*_peaks(found), *_moves(found)] if found.varies else [], key=_half_size, reverse=True)
    # With no verdict of the score behind it, a surprise must be twice as plain as an event has to be.
    least = 4 * thresholds.VISIBLE_IN_THE_WHOLE * (found.series.highest / 4 - found.series.lowest / 4)
    if found.beat:
        least = max(least, thresholds.BESIDE_A_SEASON * beat_height(found.series.values / 2, found.beat))
    for each in others:
        is_visible = _half_size(each) > least
        if is_visible and not any(each.block.touches(other.block) for other in events):
            events.append(each)
    return sorted(events, key=_half_size, reverse=True)[:MOST_SURPRISES]


def _half_size(surprise: Surprise) -> float:
    """The whole could pass the largest float."""
    return abs(surprise.value / 2 - surprise.expected / 2)


def _peaks(found: Structure) -> Iterator[Surprise]:
    rest = found.effects.remainder
    filled = bridged(rest)
    path = running_median(filled, max(NARROWEST_PATH, len(rest) // thresholds.NEIGHBOURS))
    away = filled - path
    for peak in _first_of_each(too_large(rest - path).places, away):
        block = run_round(peak, away, np.isnan(rest), share=0.5)
        expected = unscale(found.path[peak : peak + 1] - away[peak] * found.unit, found.power)
        yield Surprise("peak", block, peak, float(found.series.values[peak]), float(expected[0]))


def _first_of_each(peaks: list[int], away: FloatArray) -> list[int]:
    """The highest of each of the first few runs."""
    chosen: list[int] = []
    while peaks and len(chosen) < 2 * MOST_SURPRISES:
        run = run_round(peaks[0], away, np.zeros(len(away), bool), share=0.5)
        chosen, peaks = [*chosen, peaks[0]], [peak for peak in peaks if not run.first <= peak <= run.last]
    return chosen


def _moves(found: Structure) -> Iterator[Surprise]:
    """Changes of level within one step, or within a glance, that are too large beside the others."""
    rest, glance = found.effects.remainder, max(3, len(found.values) // thresholds.GLANCES)
    if len(rest) < thresholds.GLANCES:
        return
    # A running median takes out what does not last.
    level = np.where(np.isnan(rest), np.nan, running_median(bridged(rest), 2 * glance))
    for steps in (1, glance):
        changes = rest[steps:] - rest[:-steps]
        changes -= np.nanmedian(changes) if not np.isnan(changes).all() else 0
        for start in too_large(changes).places[: 4 * MOST_SURPRISES]:
            if (level[start + steps] - level[start]) / changes[start] > 0.5:
                before, after = found.series.values[[start, start + steps]].tolist()
                yield Surprise("move", Block(start, start + steps), start + steps, after, before)
