"""A calendar effect as it was estimated, and the choice of its columns."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from acfcore.arrays import FloatArray, IntArray
from acfcore.series.calendar_terms import (
    MONTHLY_TERMS,
    Column,
    calendar_words,
    columns_of,
    worth_of_days,
)
from acfcore.series.seasons import Clock
from acfcore.series.stepwise import forward_selection


@dataclass(frozen=True, eq=False)
class CalendarEffect:
    """One calendar term, such as "easter": the columns that were `kept`, and their `coefficients`."""

    name: str
    times: Clock
    kept: tuple[Column, ...]
    coefficients: FloatArray

    @property
    def words(self) -> str:
        return calendar_words(self.name)

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(column.label for column in self.kept)

    @cached_property
    def values(self) -> FloatArray:
        return np.asarray(_table(self.kept, len(self.times.steps)) @ self.coefficients)

    @cached_property
    def worth(self) -> dict[str, float]:
        """What each kind of day adds. Special days share columns, so theirs is the whole effect there."""
        by_label = dict(zip(self.labels, self.coefficients.tolist(), strict=True))
        if self.name in MONTHLY_TERMS:
            return worth_of_days(by_label)
        rows = defaultdict(list)
        for column in self.kept:
            rows[column.kind].append(column.rows)
        return {kind: float(self.values[np.concatenate(each)].mean()) for kind, each in rows.items()}

    def is_among(self, names: Sequence[str]) -> bool:
        """A region's holidays do for its country's."""
        return any(name.startswith(self.name) for name in names)

    @property
    def degrees(self) -> int:
        """The number of coefficients, if the hours of one kind of day count as one."""
        return len({column.kind for column in self.kept})

    @property
    def places(self) -> IntArray:
        """Where it shows: in the months near its largest, or once on each day with half its usual size."""
        sizes = np.abs(self.values)
        if not self.kept or self.times.dates is None:
            return np.zeros(0, np.int64)
        if self.name in MONTHLY_TERMS:
            return np.flatnonzero(sizes > 0.75 * sizes.max())
        usual = self.worth[self.kept[0].kind]  # the required columns come first
        rows = np.flatnonzero(sizes > abs(usual) / 2)
        by_day = pd.Series(sizes[rows], rows).groupby(self.times.dates[rows].astype("M8[D]"))
        return np.asarray(by_day.idxmax(), np.int64)

    def columns(self, times: Clock) -> FloatArray:
        """At any times, for another regression."""
        offered = {column.label: column for column in columns_of(self.name, times)}
        absent = Column("", np.zeros(0, np.int64), np.zeros(0))
        return np.asarray(
            _table([offered.get(label, absent) for label in self.labels], len(times.steps)).toarray()
        )


class Offer:
    """All the columns of some calendar terms, at the `rows` that have a value."""

    def __init__(self, names: Sequence[str], times: Clock, rows: IntArray):
        self._names, self._times = names, times
        self._columns = [(name, column) for name in names for column in columns_of(name, times)]
        self.table = _table([column for _, column in self._columns], len(times.steps))[rows]
        self._required = [place for place, (_, column) in enumerate(self._columns) if column.is_required]
        is_present = np.isin(np.arange(len(times.steps)), rows)
        self._optional = [
            place
            for place, (_, column) in enumerate(self._columns)
            if not column.is_required
            and (column.is_named or _returns(times, column.rows[is_present[column.rows]]))
        ]

    def coefficients(self, products: FloatArray, n: int) -> FloatArray:
        """Zero for a column that is left out. `products` are those of the columns, with the values last."""
        kept, sizes = (
            forward_selection(products, n, self._required, self._optional),
            np.zeros(len(self._columns)),
        )
        if kept:
            sizes[kept] = linalg.lstsq(products[np.ix_(kept, kept)], products[kept, -1])[0]
        return sizes

    def effects(self, coefficients: FloatArray) -> tuple[CalendarEffect, ...]:
        def effect(name: str) -> CalendarEffect:
            own = [place for place in np.flatnonzero(coefficients) if self._columns[place][0] == name]
            return CalendarEffect(
                name, self._times, tuple(self._columns[place][1] for place in own), coefficients[own]
            )

        return tuple(map(effect, self._names))


def _returns(times: Clock, rows: IntArray) -> bool:
    """Whether the rows lie in more than one month's time."""
    return bool(len(rows) and times.dates is not None and np.ptp(times.dates[rows]) > np.timedelta64(31, "D"))


def _table(columns: Sequence[Column], n: int) -> sparse.csr_array:
    starts = np.cumsum([0, *(len(column.rows) for column in columns)])
    values = np.concatenate([np.zeros(0), *(column.values for column in columns)])
    rows = np.concatenate([np.zeros(0, np.int64), *(column.rows for column in columns)])
    return sparse.csc_array((values, rows, starts), (n, len(columns))).tocsr()
