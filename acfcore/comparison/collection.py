"""Turn whatever the caller passes as many series into named rows of values, each on its calendar."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, IntArray, SeriesLike
from acfcore.correlation import spans
from acfcore.errors import SeriesError, one_of
from acfcore.io import Dataset
from acfcore.phrases import listed
from acfcore.series import Observations, Step, line_up
from acfcore.series.indexes import as_times, single_level

ManySeries: TypeAlias = pd.DataFrame | pd.Series | Dataset | Mapping[Any, SeriesLike] | FloatArray
Name = TypeVar("Name", bound=Hashable)
_JOIN = ": "  # between a key and a measure, as `read` names stacked series


@dataclass(frozen=True, eq=False)
class Collection:
    """Row i holds the series `names[i]` at the times `indexes[i]`.

    A series that could not be had is an empty row, with the reason under its number in `refusals`.
    """

    names: list[Hashable]
    rows: Sequence[FloatArray] | FloatArray
    indexes: list[pd.Index | None]
    step: Step | None
    period: int | None
    is_uneven: bool
    notes: tuple[str, ...] = ()
    refusals: dict[int, str] = field(default_factory=dict)

    def series(self, number: int) -> pd.Series:
        if number in self.refusals:
            raise SeriesError(self.refusals[number])
        return pd.Series(self.rows[number], self.indexes[number], name=self.names[number], copy=True)

    def lengths(self) -> IntArray:
        """Each series' steps from its first value to its last."""
        if isinstance(self.rows, np.ndarray):
            return spans(np.isnan(self.rows))
        return np.array([spans(np.isnan(row)) if len(row) else 0 for row in self.rows])

    def each(self, change: Callable[[pd.Series], pd.Series]) -> "Collection":
        """Every series after a transform. One that it refuses does not stop the rest."""
        changed = _one_by_one(self.names, lambda number: change(self.series(number)))
        return replace(self, rows=changed.rows, indexes=changed.indexes, refusals=changed.refusals)

    def with_total(self, name: str) -> "Collection":
        """The sum as a last row. It has a gap wherever one series has, or it would jump there."""
        parts = [self.series(n) for n, row in enumerate(self.rows) if not np.isnan(row).all()]
        if not all(part.index.is_unique for part in parts):
            raise SeriesError(
                "Some times repeat, so the series cannot be added up. Aggregate them to a step."
            )
        if len({(part.index.dtype.kind, getattr(part.index, "tz", None) is None) for part in parts}) > 1:
            raise SeriesError("The series are dated in different ways, so they cannot be added up.")
        frame = pd.concat(parts, axis=1, ignore_index=True, sort=True)
        total, notes = frame.sum(axis=1, skipna=False), self.notes
        if total.count() < (times := int(frame.notna().any(axis=1).sum())):
            notes += (
                f"The total needs a value from every series: {total.count():,} of {times:,} times have that.",
            )
        rows, indexes = [*self.rows, total.to_numpy()], [*self.indexes, total.index]
        return replace(self, names=[*self.names, name], rows=rows, indexes=indexes, notes=notes)


def measures_of(names: Sequence[Name]) -> dict[str, list[Name]]:
    """The series of each measure, if the names are those of a table stacked by a key.

    >>> measures_of(["Ely: sales", "Rye: sales", "Ely: staff", "Rye: staff"])
    {'sales': ['Ely: sales', 'Rye: sales'], 'staff': ['Ely: staff', 'Rye: staff']}
    """
    measures: dict[str, list[Name]] = {}
    for name in names:
        measures.setdefault(str(name).partition(_JOIN)[2], []).append(name)
    return measures if "" not in measures and len(measures) < len(names) else {}


def key_of(name: Hashable, measure: str | None) -> str:
    """A series' name without the measure that all have."""
    return str(name).removesuffix(f"{_JOIN}{measure}") if measure else str(name)


def total_name(names: Sequence[Hashable], measure: str | None) -> str:
    """A name for the sum that none of these series has."""
    key, suffix = "Total", f"{_JOIN}{measure}" if measure else ""
    while key + suffix in names:
        key += " of all"
    return key + suffix


def collect(data: ManySeries | Collection, measure: str | None = None) -> Collection:
    """All the series in `data`, or those of one measure."""
    if isinstance(data, Collection):
        return data
    if isinstance(data, Dataset):
        names = _of_measure(data.names, measure)
        return _one_by_one(names, lambda number: data.series(str(names[number])))
    if isinstance(data, Mapping):
        named = {_JOIN.join(map(str, key)) if isinstance(key, tuple) else key: data[key] for key in data}
        names = _of_measure(list(named), measure)
        return _one_by_one(names, lambda number: named[names[number]])
    frame, notes = _wide(_as_frame(data))
    if measure is not None:
        frame = frame[_of_measure(frame.columns.tolist(), measure)]
    return _on_one_calendar(frame, notes)


def _of_measure(names: Sequence[Hashable], measure: str | None) -> list[Hashable]:
    if not names:
        raise SeriesError("There is no series to compare. Pass a table with a column for each.")
    if measure is None:
        return list(names)
    if not (measures := measures_of(names)):
        raise SeriesError(
            "These series are not stacked by a key, so they have no measures. Leave measure out."
        )
    return measures[one_of("measure", measure, measures)]


def _one_by_one(names: list[Hashable], series_at: Callable[[int], SeriesLike]) -> Collection:
    found: dict[int, Observations] = {}
    refusals = {}
    for number in range(len(names)):
        try:
            found[number] = line_up(series_at(number))
        except SeriesError as error:
            refusals[number] = str(error)
    if not found:
        raise SeriesError(
            f"For {names[0]}: {refusals[0]}" + " No other series can be used either." * (len(names) > 1)
        )
    spacings = Counter((each.step, each.own_period, each.is_uneven) for each in found.values())
    (step, period, is_uneven), count = spacings.most_common(1)[0]
    notes: tuple[str, ...] = ()
    if count < len(found):
        others = [names[n] for n, each in found.items() if (each.step, each.is_uneven) != (step, is_uneven)]
        said = f"The times of {listed(others, 3)} have another step, so their lags mean another length."
        notes = (said,) if others else ()
    rows = [found[n].values if n in found else np.empty(0) for n in range(len(names))]
    indexes = [found[n].index if n in found else None for n in range(len(names))]
    return Collection(names, rows, indexes, step, period, is_uneven, notes, refusals)


def _as_frame(data: object) -> pd.DataFrame:
    if isinstance(data, pd.Series):
        return data.to_frame()
    if isinstance(data, np.ndarray) and data.ndim == 2:
        return pd.DataFrame(data)
    if not isinstance(data, pd.DataFrame):
        raise SeriesError(
            f"compare needs a DataFrame with a column for each series, or a Dataset from acfcore.read, not a "
            f"{type(data).__name__}."
        )
    return data


def _wide(frame: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """A column of dates becomes the index, and series stacked under keys become columns."""
    notes: tuple[str, ...] = ()
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis([_JOIN.join(map(str, levels)) for levels in frame.columns], axis=1)
    if not frame.columns.is_unique:
        twice = frame.columns[frame.columns.duplicated()].unique().tolist()
        raise SeriesError(f"More than one column is called {listed(twice, 3)}. Give each its own name.")
    if frame.index.nlevels > 1:
        with suppress(SeriesError):  # unless its levels are the parts of a date, it stacks series
            if (level := single_level(frame.index)).nlevels == 1:
                frame = frame.set_axis(level)
    others = (
        [] if _is_numeric(frame) else [name for name, kind in frame.dtypes.items() if kind.kind not in "fiub"]
    )
    dates = {name: times for name in others if (times := as_times(pd.Index(frame[name]))) is not None}
    keys = [name for name in others if name not in dates and _is_text(frame[name])]
    if dates and not _holds_times(frame.index.dtype) and frame.index.nlevels == 1:
        name, times = next(iter(dates.items()))
        frame = frame.drop(columns=[name]).set_axis(times)
        notes = (f"The times come from the column {name!r}.",)
    if _holds_times(frame.index.dtype) and frame.index.has_duplicates:
        frame = _unstacked(frame.set_index(keys, append=True) if keys else frame)
    elif frame.index.nlevels > 1:
        frame = _unstacked(frame)
    elif keys:
        notes += (
            f"Each column is one series. If {keys[0]!r} tells stacked series apart, put it in the index.",
        )
    if frame.empty:
        raise SeriesError("The table is empty. Pass one with a column for each series.")
    return frame, notes


def _is_numeric(frame: pd.DataFrame) -> bool:
    return all(kind.kind in "fiub" for kind in set(frame.dtypes))


def _holds_times(kind: Any) -> bool:
    return kind.kind == "M" or isinstance(kind, pd.PeriodDtype)


def _is_text(column: pd.Series) -> bool:
    return isinstance(column.dtype, pd.CategoricalDtype) or pd.api.types.infer_dtype(column) == "string"


def _unstacked(frame: pd.DataFrame) -> pd.DataFrame:
    """Time is the level of dates, or else the last one."""
    index = frame.index
    if index.has_duplicates:
        raise SeriesError(
            "Some times come more than once, so it is unclear which rows make up a series. If they are "
            "stacked, put the key in the index, as in data.set_index(['store', 'date'])."
        )
    levels = range(index.nlevels)
    time = next((n for n in levels if _holds_times(index.levels[n].dtype)), levels[-1])
    wide = frame.unstack([n for n in levels if n != time])
    keys = [", ".join(map(str, labels[1:])) for labels in wide.columns]
    if frame.shape[1] > 1:
        keys = [f"{key}{_JOIN}{labels[0]}" for key, labels in zip(keys, wide.columns, strict=True)]
    wide = wide.set_axis(keys, axis=1)
    # With two keys, unstack makes a column for every pair of them, whether it occurs or not.
    return wide.dropna(axis=1, how="all") if index.nlevels > 2 else wide


def _on_one_calendar(frame: pd.DataFrame, notes: tuple[str, ...]) -> Collection:
    """The dates are judged once, on the row numbers, and every column follows them."""
    names = frame.columns.tolist()
    if not _is_numeric(frame):
        found = _one_by_one(names, lambda number: frame.iloc[:, number])
        return replace(found, notes=notes + found.notes)
    numbers = pd.Series(np.arange(len(frame), dtype=float), frame.index)
    numbers.attrs = frame.attrs
    order, rows = line_up(numbers), frame.to_numpy(float, na_value=np.nan).T
    if not np.array_equal(order.values, numbers):
        rows = np.where(np.isnan(order.values), np.nan, rows[:, np.nan_to_num(order.values).astype(int)])
    indexes = [order.index] * len(names)
    return Collection(
        names, rows, indexes, order.step, order.own_period, order.is_uneven, notes + order.notes
    )
