"""Put wall-clock times on one steady clock, across the changes to and from summer time."""

from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta, timezone

import numpy as np
import pandas as pd

from acfcore.arrays import BoolArray, IntArray
from acfcore.io.dates.fields import MINUTE, Dates
from acfcore.io.trail import Trail
from acfcore.phrases import listed
from acfcore.series.calendars import fit_calendar, usual_stride
from acfcore.series.seasons import with_summer_time

_HOUR = 60 * MINUTE
_DAY = 24 * _HOUR
_CHANGEOVER_MONTHS = (3, 4, 9, 10, 11)
_ZONES = (
    "Europe/London", "Europe/Berlin", "Europe/Helsinki", "Australia/Sydney", "Australia/Adelaide",
    "Pacific/Auckland", "America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles",
)  # fmt: skip


def steady_times(dates: Dates, trail: Trail) -> pd.DatetimeIndex:
    """The times of the rows, in the same order, such that equal strides mean equal durations."""
    wall = dates.times.view(np.int64)
    if dates.offsets is not None:
        return _with_offsets(wall, dates.offsets.astype(np.int64), trail)
    if len(wall) > 3 and np.ptp(np.diff(wall)):
        wall = _without_offsets(wall, trail)
    return _index(wall)


def _index(microseconds: IntArray) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(microseconds.view("M8[us]"), copy=False)


def _with_offsets(wall: IntArray, offsets: IntArray, trail: Trail) -> pd.DatetimeIndex:
    zone = timezone(timedelta(minutes=int(offsets.min())))
    steady = _index(wall - offsets * MINUTE).tz_localize("UTC").tz_convert(zone)
    if offsets.min() == offsets.max():
        return steady
    # Daily values and opening hours follow the wall clock.
    local = fit_calendar(_index(np.sort(wall)))
    if local and (local.on_wall_clock or local.note or np.diff(np.sort(wall)).min() > _HOUR):
        universal = fit_calendar(steady.sort_values())
        if universal is None or universal.note or universal.n_absent > local.n_absent or local.on_wall_clock:
            return _index(wall)
    if name := _zone_that_shows(wall, lambda each: steady.tz_convert(each).tz_localize(None)):
        trail.note(f"The offsets from UTC change as the clocks do in {name}, so that zone is used.")
        return steady.tz_convert(name)
    trail.note(f"The times have more than one offset from UTC, and are all shown in {zone}.")
    return steady


def _without_offsets(wall: IntArray, trail: Trail) -> IntArray:
    """Undo clock changes, if an hour that comes twice on an autumn night shows that there were any."""
    backwards = wall[0] > wall[-1]
    forward = wall[::-1] if backwards else wall
    order = np.argsort(forward, kind="stable")
    times = forward[order]
    strides = np.diff(times)
    if not (strides > 0).any() or _HOUR % (stride := usual_stride(strides[strides > 0])) or stride < MINUTE:
        return wall
    skipped = np.flatnonzero(strides == stride + _HOUR) + 1
    skipped = skipped[_on_a_changeover_night(times[skipped] - _HOUR)]
    repeated = np.flatnonzero(strides == 0) + 1
    nights, first, counts = np.unique(times[repeated] // _DAY, return_index=True, return_counts=True)
    whole = (counts == _HOUR // stride) & _on_a_changeover_night(times[repeated[first]])
    if not whole.any():
        if len(skipped) and not len(repeated):
            trail.note(
                f"The absent hour on {_days(times[skipped])} may be a change of the clocks, not lost data."
            )
        return wall
    autumn = repeated[first[whole]]
    skipped = skipped[_half_of_year(times[skipped]) != _half_of_year(times[autumn[:1]])]
    skipped = skipped[np.unique(times[skipped].view("M8[us]").astype("M8[Y]"), return_index=True)[1]]
    shift = np.zeros(len(times), np.int64)
    shift[skipped] -= _HOUR
    after = np.searchsorted(times, times[autumn] + _HOUR)
    shift[after[after < len(times)]] += _HOUR
    shift = np.cumsum(shift)
    shift[repeated[np.isin(times[repeated] // _DAY, nights[whole])]] += _HOUR
    steady = np.empty_like(forward)
    steady[order] = times + shift - shift.max()
    changes = np.sort(times[np.concatenate([skipped, autumn])])
    trail.note(
        f"The clocks changed on {_days(changes)}. The times are shown in winter time, so no hour repeats."
    )
    trail.local_clock = _zone_that_shows(forward, lambda zone: with_summer_time(_index(steady), zone))
    if trail.local_clock is None:
        trail.note("No time zone known here has these changes, so seasons follow winter time all year.")
    return steady[::-1] if backwards else steady


def _zone_that_shows(wall: IntArray, shown_in: Callable[[str], pd.DatetimeIndex]) -> str | None:
    for zone in _ZONES:
        with suppress(KeyError):  # The system may have no table of zones.
            if np.array_equal(shown_in(zone).asi8, wall):
                return zone
    return None


def _on_a_changeover_night(times: IntArray) -> BoolArray:
    index = _index(times)
    return np.asarray((index.day_of_week == 6) & (index.hour <= 4) & index.month.isin(_CHANGEOVER_MONTHS))


def _half_of_year(times: IntArray) -> IntArray:
    return np.asarray(_index(times).month > 6, np.int64)


def _days(times: IntArray) -> str:
    return listed(times.view("M8[us]").astype("M8[D]").astype(str).tolist(), 4)
