"""Find the regular calendar, if there is one, on which a set of distinct times lies."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from acfcore.arrays import IntArray
from acfcore.series.step import DAY, NANOSECONDS, Step, step_of_duration, step_of_months

# Beyond these, a calendar would be mostly gaps, and one stray date could exhaust the memory.
MOST_SLOTS_PER_VALUE = 4
LEAST_SHARE_OF_SINGLE_STEPS = 0.4
# A logger's clock, or a daily time that follows a clock change, wanders by less than this share of a step.
WANDER = 0.1
# Markets close for up to two weeks, and on under a fifth of weekdays; more than that is lost data.
LONGEST_CLOSURE = 10
LEAST_SHARE_OPEN = 0.8
_TICK = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
_WEEKENDS = ((5, 6), (4, 5), (3, 4), (6,), (5,), (4,))


@dataclass(frozen=True, eq=False)
class Calendar:
    """A step, and where each time falls on it.

    `slots` is None when no time is absent. `labels` builds the times of all the slots, in ticks of the
    index's own unit, on the wall clock if `on_wall_clock`.
    """

    step: Step
    slots: IntArray | None = None
    labels: Callable[[], IntArray] | None = None
    on_wall_clock: bool = False
    note: str | None = None

    @property
    def n_absent(self) -> int:
        return 0 if self.slots is None else int(self.slots[-1]) + 1 - len(self.slots)


def fit_calendar(index: pd.DatetimeIndex) -> Calendar | None:
    """The calendar of these times, which come oldest first. None if they repeat or are irregular."""
    if len(index) < 2:
        return None
    tick = _TICK[index.unit]
    day = DAY // tick
    strides = np.diff(index.asi8)
    shortest, longest = int(strides.min()), int(strides.max())
    if shortest <= 0:
        return None
    if shortest == longest and shortest < 28 * day:
        return Calendar(step_of_duration(shortest * tick))
    wall = index.tz_localize(None).asi8
    if shortest < day * (1 - WANDER):
        return _sessions(wall, strides, tick) or _fixed(index.asi8, tick)
    calendar = _months(wall, day) if shortest >= 21 * day else _trading_days(wall, day)
    calendar = calendar or _fixed(wall, tick)
    return calendar and replace(calendar, on_wall_clock=True)


def slots_of(steps: IntArray) -> IntArray | None:
    """Positions from 0, given the whole steps between neighbours; None if the calendar is too empty."""
    if steps.min() < 1 or np.mean(steps == 1) < LEAST_SHARE_OF_SINGLE_STEPS:
        return None
    if steps.sum(dtype=float) >= MOST_SLOTS_PER_VALUE * (len(steps) + 1):
        return None
    return np.concatenate([[0], np.cumsum(steps)])


def usual_stride(strides: IntArray) -> int:
    """The typical distance between neighbours, unmoved by gaps: a low quantile of a sample."""
    sample = np.sort(strides[:: max(1, len(strides) // 5000) | 1])
    low = sample[int(LEAST_SHARE_OF_SINGLE_STEPS * (len(sample) - 1))]
    near = sample[(sample > low / 1.5) & (sample < low * 1.5)]
    return int(near[(len(near) - 1) // 2])


def _calendar(
    step: Step, slots: IntArray | None, labels: Callable[[IntArray], IntArray], note: str | None = None
) -> Calendar | None:
    if slots is None:
        return None
    size = int(slots[-1]) + 1
    if size == len(slots):
        return Calendar(step, note=note)
    return Calendar(step, slots, lambda: labels(np.arange(size)), note=note)


def _fixed(times: IntArray, tick: int) -> Calendar | None:
    strides = np.diff(times)
    stride = usual_stride(strides)
    steps, errors = np.divmod(strides, stride)
    note = None
    if errors.any():
        stride = _rounded(stride * tick) // tick
        steps = (strides + stride // 2) // stride
        errors = np.abs(strides - steps * stride)
        # A weekly figure moves by a day or two in the week of a holiday.
        holidays = stride * tick == NANOSECONDS["week"] and np.mean(errors == 0) >= 0.6
        if errors.max() > stride * (3.1 / 7 if holidays else WANDER):
            return None
        length = step_of_duration(stride * tick).describe()
        note = f"The times are nearly, but not exactly, {length} apart, and are taken as equally spaced."
    slots = slots_of(steps)

    def labels(every: IntArray) -> IntArray:
        assert slots is not None
        before = np.searchsorted(slots, every, side="right") - 1
        return times[before] + (every - slots[before]) * stride

    return _calendar(step_of_duration(stride * tick), slots, labels, note)


def _rounded(nanoseconds: int) -> int:
    """The roundest duration within 5% of this one."""
    candidates = (round(nanoseconds / size) * size for size in NANOSECONDS.values())
    return next(length for length in candidates if abs(length - nanoseconds) <= nanoseconds / 20)


def _months(wall: IntArray, day: int) -> Calendar | None:
    days = wall // day
    months = days.astype("M8[D]").astype("M8[M]").astype(np.int64)
    from_start, to_end = days - _first_day(months), _first_day(months + 1) - days
    spread = min(np.ptp(from_start), np.ptp(to_end))
    # The first trading day or the last Friday of a month moves within a week; every 28 days is no month.
    if spread > 6 or (spread and len(days) > 2 and np.ptp(np.diff(days)) == 0) or np.diff(months).min() < 1:
        return None
    stride = int(np.diff(months).min())
    steps, errors = np.divmod(np.diff(months), stride)

    def labels(every: IntArray) -> IntArray:
        month = months[0] + every * stride
        last = _first_day(month + 1) - 1
        if np.ptp(to_end) < np.ptp(from_start):
            return (last + 1 - int(to_end.min())) * day + int(wall[0] % day)
        days: IntArray = np.minimum(_first_day(month) + from_start.min(), last)
        return days * day + int(wall[0] % day)

    return None if errors.any() else _calendar(step_of_months(stride), slots_of(steps), labels)


def _first_day(months: IntArray) -> IntArray:
    return months.astype("M8[M]").astype("M8[D]").astype(np.int64)


def _trading_days(wall: IntArray, day: int) -> Calendar | None:
    days = wall // day
    weekmask = _open_weekdays(days)
    if weekmask is None or np.diff(days).min() < 1:
        return None
    dates = days.astype("M8[D]")
    steps = np.maximum(np.busday_count(dates[:-1], dates[1:], weekmask), 1)
    closures = steps <= LONGEST_CLOSURE + 1
    if np.mean(steps == 1) < 0.5:
        return None
    if closures.sum() >= LEAST_SHARE_OPEN * steps[closures].sum():
        steps[closures] = 1
    slots = slots_of(steps)

    def labels(every: IntArray) -> IntArray:
        assert slots is not None
        before = np.searchsorted(slots, every, side="right") - 1
        absent = np.busday_offset(dates[before], every - slots[before], "backward", weekmask)
        return absent.astype(np.int64) * day + int(wall[0] % day)

    return _calendar(Step("trading day", 1, sum(weekmask)), slots, labels)


def _open_weekdays(days: IntArray) -> list[bool] | None:
    """Which weekdays have values, if the others form a weekend that was skipped too often for chance."""
    counts = np.bincount((days + 3) % 7, minlength=7)
    first, last = days[[0, -1]].astype("M8[D]")
    for weekend in _WEEKENDS:
        closed = [weekday in weekend for weekday in range(7)]
        skipped = np.busday_count(first, last, closed)
        enough = 2 if weekend == (5, 6) else 4
        # An exchange may hold a rare session at a weekend.
        if skipped >= enough and counts[closed].sum() <= skipped // 20:
            return [not shut for shut in closed]
    return None


def _sessions(wall: IntArray, strides: IntArray, tick: int) -> Calendar | None:
    """Times that cover the same opening hours each day, such as a market's five-minute prices."""
    day, stride = DAY // tick, usual_stride(strides)
    days, clock = np.divmod(wall, day)
    if np.ptp(clock) + 3 * stride > day or days[0] == days[-1] or (np.diff(wall) <= 0).any():
        return None
    hours, slot = np.unique(clock, return_inverse=True)
    open_days, session = np.unique(days, return_inverse=True)
    if len(hours) < 3 or (np.diff(hours) % stride).any() or np.mean(np.diff(hours) == stride) < 0.6:
        return None
    if len(wall) < LEAST_SHARE_OPEN * len(hours) * len(open_days):
        return None
    if len(open_days) < 0.5 * (np.ptp(days) - 1):
        return None

    def labels(every: IntArray) -> IntArray:
        which_day, which_hour = np.divmod(every + slot[0], len(hours))
        return np.asarray(open_days[which_day] * day + hours[which_hour])

    weekdays = tuple(_open_weekdays(open_days) or [True] * 7)
    step = replace(step_of_duration(stride * tick), period=len(hours), open_days=weekdays)
    note = (
        f"The times cover the same {len(hours):,} steps of each day. The hours between are taken as closed, "
        "so a day's last value is one step before the next day's first."
    )
    return _calendar(step, slots_of(np.diff(session * len(hours) + slot)), labels, note)
