"""The record of what was found in a series. The words, the marks and the models are all made from it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.correlation.filters import autocorrelations, bridged, ratio
from acfcore.diagnosis import thresholds
from acfcore.diagnosis.level import Bend, SlowMovement, find_bend, measure_slow
from acfcore.diagnosis.score import Block, Events
from acfcore.series import CalendarEffect, Effects, Observations, less_line, rescale, staircase, unscale


class Departure(NamedTuple):
    """Where a block is farthest from the path, with its `value` and the `expected` one in own units.

    `rebound` is how far it goes to the other side of the path, as a share of that.
    """

    block: Block
    peak: int
    value: float
    expected: float
    rebound: float

    @property
    def size(self) -> float:
        return self.value - self.expected


@dataclass(frozen=True, eq=False)
class Structure:
    """`values` are on the Box-Cox scale of `power`, in multiples of `unit`.

    `effects` are the seasons, the shifts and the calendar's, estimated with the blocks of the `events` as
    gaps. `beat` is the length of a cycle that jitters. `slight_calendar` are effects that are real but too
    small to take out. `ignored` are periods that were found although seasons were ruled out. `is_finished` is
    False if the search for events was cut short.
    """

    series: Observations
    power: float | None
    values: FloatArray
    unit: float
    effects: Effects
    echo_period: int | None
    beat: float | None
    events: Events
    ignored: list[float]
    is_finished: bool
    slight_calendar: tuple[CalendarEffect, ...] = ()

    @property
    def calendar(self) -> tuple[CalendarEffect, ...]:
        return self.effects.calendar or self.slight_calendar

    @property
    def outliers(self) -> list[int]:
        return [block.first for block in self.events.blocks if block.length == 1]

    @property
    def spells(self) -> list[Block]:
        return [block for block in self.events.blocks if block.length > 1]

    @property
    def shifts(self) -> list[int]:
        return list(self.events.shifts)

    @cached_property
    def slow(self) -> SlowMovement:
        return measure_slow(self.effects.remainder)

    @cached_property
    def slope(self) -> float:
        """Of a straight line through the remainder: its rise on this scale in each step."""
        rest = self.effects.remainder
        line, (first, last) = rest - less_line(rest), np.flatnonzero(~np.isnan(rest))[[0, -1]]
        return float((line[last] - line[first]) / (last - first) * self.unit)

    @cached_property
    def varies(self) -> bool:
        """Whether anything is left beside the effects."""
        return bool(np.nanmax(self.effects.remainder) > np.nanmin(self.effects.remainder))

    @cached_property
    def steps(self) -> FloatArray:
        return staircase(len(self.values), self.shifts, self.effects.shift_sizes)

    @cached_property
    def seasonal(self) -> FloatArray:
        return self.effects.seasonal

    @cached_property
    def shares(self) -> dict[str, float]:
        """Of the variance on this scale: those of the "seasons", "shifts", "calendar" and slow "level"."""
        rest = float(np.nanvar(self.effects.remainder))
        variances = {
            "seasons": self.seasonal.var(),
            "shifts": self.steps.var(),
            "calendar": self.effects.dated.var(),
        }
        whole = sum(variances.values()) + rest
        variances["level"] = self.slow.share * rest
        return {name: ratio(variance, whole) for name, variance in variances.items()}

    @cached_property
    def path(self) -> FloatArray:
        """The values on this scale, with each block filled from its neighbours and the seasons."""
        return np.asarray(
            (bridged(self.effects.remainder) + self.steps + self.seasonal + self.effects.dated) * self.unit
        )

    def departure(self, block: Block) -> Departure:
        values, expected = self.series.values[block.span], unscale(self.path[block.span], self.power)
        signed = values / 2 - expected / 2
        away = np.abs(signed)
        # In a series with no sign, a fall is deepest where the least share is left.
        peak = int(np.nanargmax(away / expected if self.series.lowest >= 0 < expected.min() else away))
        rebound = ratio(np.nanmax(-signed * np.sign(signed[peak])), away[peak])
        return Departure(block, block.first + peak, float(values[peak]), float(expected[peak]), rebound)

    def share_of(self, blocks: list[Block], d: int) -> float:
        """Of the variance of the series as given, or of its changes if `d`."""
        values, scale = self.series.values / self.series.scale, self.series.scale
        away = np.zeros(len(values))
        for block in blocks:
            away[block.span] = values[block.span] - unscale(self.path[block.span], self.power) / scale
        away, values = (each[~np.isnan(values)] for each in (away, values))
        if d:
            away, values = np.diff(away, prepend=0, append=0), np.diff(values)
        return ratio(away @ away, values.var() * len(values))

    def overshoot(self, block: Block) -> float:
        """How far the block sticks out of the values round it, as a share of the series' range."""
        values, reach = self.series.values / self.series.scale, len(self.values) // thresholds.NEIGHBOURS + 1
        around = self.events.set_aside(values)[max(block.first - reach, 0) : block.last + reach + 1]
        if np.isnan(around).all():
            return 0.0
        above, below = (
            np.nanmax(values[block.span]) - np.nanmax(around),
            np.nanmin(around) - np.nanmin(values[block.span]),
        )
        return ratio(max(above, below), np.nanmax(values) - np.nanmin(values))

    def bend(self, power: float | None) -> Bend | None:
        """A change of slope in the level, as it looks on the scale of this Box-Cox power."""
        level = self.effects.remainder
        if power != self.power:
            with np.errstate(all="ignore"):
                level = rescale(unscale(level * self.unit, self.power) / self.series.scale, power)
        return None if np.isinf(level).any() or np.isnan(level).all() else find_bend(level)

    def typical_move(self, size: float) -> FloatArray:
        """The usual level, and that level after an effect of this size, in the series' own units."""
        level = np.nanmean(self.effects.remainder + self.steps)
        return unscale(np.array([level, level + size]) * self.unit, self.power)

    def levels_about(self, shift: int) -> FloatArray:
        """The level just before a shift and just after it, in the series' own units."""
        level = self.effects.remainder[:shift]
        before = (
            level[~np.isnan(level)][-2 * thresholds.NEIGHBOURS :].mean() + self.steps[shift - 1 : shift + 1]
        )
        return unscale(before * self.unit, self.power)


def is_intermittent(series: Observations) -> bool:
    """Demand that is zero most of the time, but not in long runs, as sunshine is at night."""
    if series.lowest != 0 or 2 * np.count_nonzero(zeros := series.values == 0) <= series.n_observed:
        return False
    return bool(autocorrelations(zeros - zeros.mean(), 1)[1] < thresholds.LONG_RUNS_OF_ZEROS)
