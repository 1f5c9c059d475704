"""Name the times of a series and those that follow it, and find a time by its name."""

from collections.abc import Hashable, Iterable
from numbers import Integral

import numpy as np
import pandas as pd

from acfcore.errors import SeriesError
from acfcore.series.observations import Observations
from acfcore.series.seasons import wall_times
from acfcore.series.step import DAY, MONTHS, NANOSECONDS, Step
from acfcore.series.timeline import time_labels

MOST_LABELS = 200
LAST_YEAR = 9999
# The labels of the first and the last value of a stretch.
Spell = tuple[Hashable, Hashable]


def labels_at(series: Observations, positions: Iterable[int]) -> tuple[Hashable, ...]:
    """The index labels, or the positions where there are none or they repeat."""
    return tuple(_index(series)[list(positions)].tolist())


def label_texts(series: Observations, positions: Iterable[int]) -> tuple[str | int, ...]:
    """The labels as whole numbers or text, which a link or a snippet can carry."""
    midnight = "T00:00:00" if getattr(series.index, "is_normalized", False) else ""
    return tuple(
        label.isoformat().removesuffix(midnight)
        if isinstance(label, pd.Timestamp)
        else label
        if isinstance(label, int)
        else str(label)
        for label in labels_at(series, positions)
    )


def time_words(series: Observations, position: int) -> str:
    """'1899', '2017-03' or '2017-03-05 14:00'. Without dates it is 'step 62', as the plot's axis counts."""
    index = series.index
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return time_labels(wall_times(index[position : position + 1]), series.step)[0]
    (label,) = labels_at(series, [position])
    return f"step {label:,}" if series.step is None and isinstance(label, int) else str(label)


def span_of_times(series: Observations, first: int, last: int) -> str:
    """'2020-03 to 2021-12', or the one time if they are the same."""
    return " to ".join(dict.fromkeys(time_words(series, place) for place in (first, last)))


def spans_of(series: Observations, spells: Iterable[Spell]) -> list[tuple[int, int]]:
    """The first and the last position of each spell, in time order. '2020-03' covers all of that month."""
    index, spans = _index(series), set()
    for spell in checked_spells(spells):
        starts, ends = (_matches(index, label) for label in spell)
        if not starts or not ends:
            raise _no_such_time(series, "spells", spell[bool(starts)])
        if starts[0] > ends[-1]:
            raise SeriesError(
                f"The spell from {spell[0]} to {spell[1]} ends before it starts. Swap its ends."
            )
        spans.add((starts[0], ends[-1]))
    return sorted(spans)


def checked_spells(spells: Iterable[Spell]) -> tuple[Spell, ...]:
    given = list(spells) if isinstance(spells, Iterable) and not isinstance(spells, str) else [None]
    pairs = tuple((each[0], each[1]) for each in given if isinstance(each, tuple | list) and len(each) == 2)
    if len(pairs) < len(given) or len(pairs) > MOST_LABELS:
        raise SeriesError(
            f"spells must be a list of up to {MOST_LABELS} pairs of a first and a last time, such as "
            f"[('2020-03', '2021-12')], not {str(spells)[:60]}."
        )
    return pairs


def positions_of(series: Observations, labels: Iterable[Hashable], name: str) -> list[int]:
    """The position of each label, in time order. `name` is the argument that gave them."""
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        raise SeriesError(f"{name} must be a list of times, such as ['2020-04-01'] or [62], not {labels!r}.")
    if len(labels := list(labels)) > MOST_LABELS:
        raise SeriesError(f"{name} may list up to {MOST_LABELS} times, not {len(labels):,}. Give fewer.")
    index, positions = _index(series), set()
    for label in labels:
        if len(matches := _matches(index, label)) != 1:
            raise _no_such_time(series, name, label)
        positions.add(matches[0])
    return sorted(positions)


def _no_such_time(series: Observations, name: str, label: Hashable) -> SeriesError:
    first, last = label_texts(series, [0, len(series.values) - 1])
    return SeriesError(
        f"{name} lists {str(label)[:40]}, which is no time of this series: it runs from {first} to {last}. "
        "Correct it, or take it out."
    )


def _index(series: Observations) -> pd.Index:
    index = series.index
    return index if index is not None and index.is_unique else pd.RangeIndex(len(series.values))


def _matches(index: pd.Index, label: Hashable) -> list[int]:
    """Text may leave out what the step does not need: '1899' finds that year's one value."""
    if isinstance(label, bool):
        return []
    try:
        if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
            found = index.get_loc(str(label) if isinstance(label, Integral) else label)
        elif isinstance(label, str) and label not in index:
            found = index.astype(str).get_loc(label)
        else:
            found = index.get_loc(label)
    except (KeyError, TypeError, ValueError, OverflowError, pd.errors.InvalidIndexError):
        return []
    return [int(found)] if isinstance(found, Integral) else np.arange(len(index))[found].tolist()


def future_index(series: Observations, steps: int) -> pd.Index | None:
    """The next `steps` labels, or None where the index follows no rule. Future holidays are not known.

    >>> from acfcore.series import observe
    >>> fridays = pd.Series([3, 1, 4], pd.to_datetime(["2024-02-16", "2024-02-23", "2024-03-01"]))
    >>> future_index(observe(fridays), 2).strftime("%d %b").tolist()
    ['08 Mar', '15 Mar']
    """
    index = pd.RangeIndex(len(series.values)) if series.index is None else series.index
    if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return _next_numbers(index, steps)
    if series.step is None:
        return None
    is_periods = isinstance(index, pd.PeriodIndex)
    try:
        times = _next_times(index.to_timestamp() if is_periods else index, series.step, steps)
    except (ValueError, OverflowError):  # past the last date that pandas can hold
        return None
    if times[-1].year > LAST_YEAR:
        return None
    return (times.to_period(index.freq) if is_periods else times).rename(index.name)


def _next_numbers(index: pd.Index, steps: int) -> pd.Index | None:
    if index.dtype.kind not in "iufm":
        return None
    strides = np.diff(index.to_numpy())
    if not strides[-1] > 0 * strides[-1] or not np.allclose(strides / strides[-1], 1, rtol=1e-3):
        return None
    stride = strides.mean() if index.dtype.kind == "f" else strides[-1]
    return pd.Index(index.to_numpy()[-1] + stride * np.arange(1, steps + 1, dtype=int), name=index.name)


def _next_times(index: pd.DatetimeIndex, step: Step, steps: int) -> pd.DatetimeIndex:
    if index.freq is not None and index.tz is None:
        return pd.date_range(index[-1], periods=steps + 1, freq=index.freq, unit=index.unit)[1:]
    wall, ahead = index.tz_localize(None), np.arange(1, steps + 1) * step.count
    if step.unit in MONTHS:
        ends = wall[-12:].is_month_end.all()
        offsets = (
            pd.DateOffset(months=count * MONTHS[step.unit], day=31 if ends else wall[-1].day)
            for count in ahead.tolist()
        )
        times = pd.DatetimeIndex([wall[-1] + offset for offset in offsets])
    elif step.unit == "trading day":
        times = _open_days(wall, steps) + (wall[-1] - wall[-1].normalize())
    elif step.unit in ("day", "week"):
        times = wall[-1] + pd.to_timedelta(ahead * (NANOSECONDS[step.unit] // DAY), "D")
    elif step.open_days:
        times = _opening_hours(wall, steps)
    else:
        return index[-1] + pd.to_timedelta(ahead * NANOSECONDS[step.unit], "ns")
    return times.tz_localize(index.tz, ambiguous=np.ones(steps, bool), nonexistent="shift_forward")


def _open_days(wall: pd.DatetimeIndex, count: int) -> pd.DatetimeIndex:
    """The next dates on those weekdays that usually have values."""
    seen = np.bincount(wall.day_of_week, minlength=7)
    last = wall[-1].to_datetime64().astype("M8[D]")
    days = np.busday_offset(last, np.arange(1, count + 1), "backward", (seen > seen.max() / 10).tolist())
    return pd.DatetimeIndex(days)


def _opening_hours(wall: pd.DatetimeIndex, steps: int) -> pd.DatetimeIndex:
    hours = np.unique(wall - wall.normalize())
    days = _open_days(wall, steps // len(hours) + 1).insert(0, wall[-1].normalize())
    times = pd.DatetimeIndex((days.to_numpy()[:, None] + hours).ravel())
    return times[times > wall[-1]][:steps]
