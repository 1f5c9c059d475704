"""Put two series on the same time steps."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from acfcore.arrays import SeriesLike
from acfcore.errors import SeriesError
from acfcore.phrases import counted
from acfcore.series import Step
from acfcore.series.observations import FEWEST_VALUES, Observations, observe
from acfcore.series.step import MONTHS

DAILY = ("day", "trading day")


@dataclass(frozen=True, eq=False)
class Pair:
    """Two columns of equal length, from the first time at which both have a value to the last."""

    x: Observations
    y: Observations
    names: tuple[str, str]
    step: Step | None
    period: int | None
    notes: tuple[str, ...]


def align(x: SeriesLike, y: SeriesLike, period: int | None = None) -> Pair:
    """Match two pandas Series by their dates or row numbers, and anything else by position."""
    x, y = (s.iloc[:, 0] if isinstance(s, pd.DataFrame) and s.shape[1] == 1 else s for s in (x, y))
    y, names = _in_zone_of(x, y), _names(x, y)
    first, second = observe_named(x, names[0]), observe_named(y, names[1])
    notes = tuple[str, ...]()
    if not (isinstance(x, pd.Series) and isinstance(y, pd.Series) and _is_dated(first) == _is_dated(second)):
        if _is_dated(first) != _is_dated(second):
            notes += ("Only one series has dates, so the two are paired row by row.",)
        shared = _index_by_position(x, y, x if _is_dated(first) else y if _is_dated(second) else None, names)
        first, second = (observe(_labelled(series, shared)) for series in (x, y))
    step = _common_step(first, second, names)
    # Trading days and calendar days have different weeks, so the period is that of the step in use.
    period = (second if step and step != first.step else first).period(period)
    frame = _side_by_side(first, second, step, names)
    notes += _own_notes(first, second, names) + _overlap_notes(frame, first, second, names)
    where = " where the two overlap" if len(frame) < max(len(first.values), len(second.values)) else ""
    first, second = (observe_named(frame[side].to_numpy(), names[side] + where) for side in (0, 1))
    return Pair(first, second, names, step, period, notes)


def observe_named(series: SeriesLike, name: str) -> Observations:
    """`observe`, with errors that say which of the two series is at fault."""
    try:
        return observe(series)
    except SeriesError as error:
        raise SeriesError(f"For {name}: {error}") from None


def _names(x: SeriesLike, y: SeriesLike) -> tuple[str, str]:
    first, second = (
        str(series.name) if isinstance(series, pd.Series) and series.name not in (None, "") else default
        for series, default in [(x, "x"), (y, "y")]
    )
    return (f"{first} (x)", f"{second} (y)") if first == second else (first, second)


def _in_zone_of(x: SeriesLike, y: SeriesLike) -> SeriesLike:
    """Days are matched by their local dates, unless the two series mark the very same instants."""
    if not (isinstance(x, pd.Series) and isinstance(y, pd.Series)):
        return y
    zones = [getattr(series.index, "tz", None) for series in (x, y)]
    if None in zones or zones[0] == zones[1]:
        return y
    own, other = x.index, y.index.tz_convert(zones[0])
    overlap = min(((a >= b.min()) & (a <= b.max())).sum() for a, b in [(own, other), (other, own)])
    return y.set_axis(other) if other.isin(own).sum() >= max(1, 0.9 * overlap) else y


def _is_dated(series: Observations) -> bool:
    return series.step is not None or isinstance(series.index, pd.DatetimeIndex | pd.PeriodIndex)


def _index_by_position(x: SeriesLike, y: SeriesLike, dated: object, names: tuple[str, str]) -> pd.Index:
    lengths = np.shape(x)[0], np.shape(y)[0]
    if lengths[0] != lengths[1]:
        raise SeriesError(
            f"The lengths differ ({lengths[0]:,} for {names[0]}, {lengths[1]:,} for {names[1]}), and without "
            "dates on both it is unknown which values belong together. Give both dates, or one length."
        )
    return dated.index if isinstance(dated, pd.Series) else pd.RangeIndex(lengths[0])


def _labelled(series: SeriesLike, index: pd.Index) -> pd.Series:
    return pd.Series(
        np.ma.ravel(series) if np.ma.isMaskedArray(series) else np.ravel(np.asarray(series)), index=index
    )


def _common_step(x: Observations, y: Observations, names: tuple[str, str]) -> Step | None:
    if x.step is None or y.step is None:
        return None
    if x.step.count == y.step.count == 1 and x.step.unit in DAILY and y.step.unit in DAILY:
        return x.step if x.step.unit == "trading day" else y.step
    if x.step.describe() != y.step.describe():
        raise SeriesError(
            f"The series have different steps: {x.step.describe()} for {names[0]} and {y.step.describe()} "
            f"for {names[1]}. Aggregate the finer one to the other's step."
        )
    return x.step


def _keyed(series: Observations, step: Step | None) -> pd.Series:
    """Indexed so that one time has one label: a month may be dated by its first day or by its last."""
    values = series.as_series()
    if isinstance(values.index, pd.PeriodIndex):
        values = values.to_timestamp()
    if step is None or not isinstance(times := values.index, pd.DatetimeIndex):
        return values
    if step.unit in MONTHS:
        return values.set_axis(times.year if step.unit == "year" else _months(times, step))
    return values.set_axis(times.tz_localize(None).normalize()) if step.unit in (*DAILY, "week") else values


def _months(times: pd.DatetimeIndex, step: Step) -> pd.PeriodIndex:
    return times.tz_localize(None).to_period("Q" if step.unit == "quarter" else "M")


def _side_by_side(
    x: Observations, y: Observations, step: Step | None, names: tuple[str, str]
) -> pd.DataFrame:
    first, second = _keyed(x, step), _keyed(y, step)
    index = first.index
    if not index.equals(second.index):
        index = _shared_index(first.index, second.index, step, _is_dated(x))
        first, second = first.reindex(index), second.reindex(index)
    frame = pd.DataFrame({0: first.to_numpy(), 1: second.to_numpy()})
    complete = np.flatnonzero(frame.notna().all(axis=1))
    if len(complete) < FEWEST_VALUES:
        raise SeriesError(
            f"The series do not overlap enough: both have a value at {counted(len(complete), 'time')}, and "
            f"a correlation needs {FEWEST_VALUES}. {_span(x, names[0])}. {_span(y, names[1])}. "
            "Choose series that cover the same times. If their dates fall between each other's, aggregate "
            "both to a longer step."
        )
    return frame.iloc[complete[0] : complete[-1] + 1]


def _shared_index(x: pd.Index, y: pd.Index, step: Step | None, is_dated: bool) -> pd.Index:
    if not (x.is_unique and y.is_unique):
        raise SeriesError(
            "Some times or labels repeat, so the two series cannot be matched. Aggregate each to a "
            "regular step, or pass plain arrays to pair them row by row."
        )
    if (getattr(x, "tz", None) is None) != (getattr(y, "tz", None) is None):
        raise SeriesError(
            "Only one series has a time zone, so their times cannot be matched. Give both a zone, or neither."
        )
    if not is_dated and pd.api.types.is_integer_dtype(x) and pd.api.types.is_integer_dtype(y):
        return x.union(y)
    if step is None or step.unit == "trading day":
        return x[x.isin(y)]
    return x


def _span(series: Observations, name: str) -> str:
    ends = series.as_series().index[[0, -1]].astype(str)
    return f"The values of {name} run from {ends[0]} to {ends[1]}"


def _own_notes(x: Observations, y: Observations, names: tuple[str, str]) -> tuple[str, ...]:
    return tuple(
        note if note in other.notes else f"For {name}: {note}"
        for series, other, name in [(x, y, names[0]), (y, x, names[1])]
        for note in series.notes
    )


def _overlap_notes(
    frame: pd.DataFrame, x: Observations, y: Observations, names: tuple[str, str]
) -> tuple[str, ...]:
    lost = [
        f"{counted(count, 'value')} of {name}"
        for series, kept, name in zip((x, y), frame.count(), names, strict=True)
        if (count := series.n_observed - int(kept))
    ]
    if not lost:
        return ()
    return (f"The series share {len(frame):,} time steps, which leaves out {' and '.join(lost)}.",)
