"""List the series in a set of records, with the one that a person most likely means first."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.errors import SeriesError
from acfcore.io import limits
from acfcore.io.dates import share_in_order
from acfcore.io.grid import spread
from acfcore.io.layouts import Groups, Records, distinct_names, is_id
from acfcore.io.options import FREQUENCIES
from acfcore.io.trail import Trail, quoted
from acfcore.io.vocabulary import is_time_word, names_time, word_set, words_of
from acfcore.phrases import listed

# Where a series is: its column, and the positions of its rows. With no column, it is the count of those rows.
Place = tuple[int | None, IntArray]

_WORTH = {
    4: "close closing schluss schlusskurs cloture cierre chiusura fechamento slot zamkniecie закрытия "
    "收盘 收盘价 收盤價 終値 종가",
    3: "last settle zuletzt dernier ultimo",
    2: "value values valeur valor valore wert waarde obsvalue observation y",
    1: "price prix preis precio sales",
    -1: "volume vol volumen change chg n error err sd se std stdev unc uncertainty lower upper weight",
    -2: "flag flags status quality qc lat latitude lon long longitude elevation decimals decimal mult "
    "unnamed row rownames no nr num obs rank line serial zip fips weekday dayofweek record pid port "
    "coordinate coord beat district ward precinct label identifier 代码 股票代码",
}
_WORTH_OF = {word: worth for worth, words in _WORTH.items() for word in words.split()}
_JUDGED = 500
_TOTALS = word_set("total amount revenue turnover gross net line price sales sum")
_EACH = word_set("unit per each")


def with_one_frequency(records: Records, wanted: str | None, trail: Trail) -> Records:
    """Keep the rows of one frequency, where yearly, quarterly and monthly rows are stacked."""
    if records.dates is None:
        return records
    grains = records.dates.grains
    if not wanted and grains.min() == grains.max():
        return records
    grains = grains[records.rows]
    counts = np.bincount(grains, minlength=len(FREQUENCIES))
    present = [name for name, count in zip(FREQUENCIES, counts, strict=True) if count]
    if wanted and wanted not in present:
        raise SeriesError(f"frequency is '{wanted}', but the file's dates are by {listed(present)}.")
    if len(present) < 2:
        return records
    offered = [name for name in present if counts[FREQUENCIES.index(name)] >= limits.FEWEST_VALUES]
    # A few stray dates are finer than the rest without being a series.
    solid = [name for name in offered if counts[FREQUENCIES.index(name)] >= counts.max() / 10]
    taken = wanted or (solid or present)[0]
    keep = grains == FREQUENCIES.index(taken)
    note = f"The file has rows by {listed(present)}. Only those by {taken} were read."
    trail.choose("frequency", taken, offered, None if wanted or len(offered) < 2 else note)
    trail.note(note)
    groups = records.groups and Groups(records.groups.codes[keep], records.groups.names)
    return replace(records, rows=records.rows[keep], groups=groups)


def list_series(records: Records, counting: bool) -> dict[str, Place]:
    """Each series that has enough values, by name, the likeliest first. `counting` puts the count first."""
    present = ~np.isnan(records.matrix)
    in_use = present if len(records.rows) == present.shape[1] else present[:, records.rows]
    counts = in_use.sum(1)
    columns = np.flatnonzero(counts >= limits.FEWEST_VALUES).tolist()
    fullness = counts / max(1, counts.max(initial=0))
    if records.ranked and len(columns) > 1:
        merits = {n: _merit(records, n, fullness[n]) for n in columns[:_JUDGED]}
        first, *others = sorted(merits, key=lambda n: merits[n], reverse=True)
        columns = [first, *(n for n in others if not _is_a_label(records, n, merits[n])), *columns[_JUDGED:]]
    else:
        # Of like series, start with the first that is not mostly gaps.
        columns.sort(key=lambda n: bool(fullness[n] < 0.5))
    unmeasured = records.ranked and not any(_measures_events(records, n) for n in columns[:_JUDGED])
    is_log = unmeasured and _are_events(records, records.rows)
    if is_log:
        columns = [n for n in columns if not (bookkeeping(records, n) or is_id(records.names[n]))]
    counts_rows = records.dates is not None and (is_log or counting)
    places: list[tuple[str, Place]] = [("count", (None, records.rows))] if counts_rows else []
    if records.groups is None or _are_kinds_of_event(records, records.groups):
        places += [(records.names[n], (n, records.rows)) for n in columns]
    if records.groups:
        places += _grouped(records, records.groups, columns, present, counts_rows, bool(places))
    if not places and records.groups and columns:
        raise limits.no_series(
            f"the rows are stacked under {len(records.groups.names):,} labels, such as "
            f"{quoted(records.groups.names[0])}, and none has {limits.FEWEST_VALUES} values"
        )
    if not places:
        raise limits.no_series(
            f"no column has {limits.FEWEST_VALUES} or more numbers"
            if records.names
            else "the file has dates, but no column of numbers beside them"
        )
    names = distinct_names([name for name, _ in places])
    return {name: place for name, (_, place) in zip(names, places, strict=True)}


def bookkeeping(records: Records, column: int) -> str | None:
    """What a column holds, if it only numbers or dates the rows."""
    name, values = records.names[column], records.matrix[column, records.rows[:2000]]
    if records.ranked and not _is_named_a_measure(name) and np.count_nonzero(~np.isnan(values)) >= 8:
        if is_time_word(name) and _rises(values):
            return "a time"
        if _is_bookkeeping(values, records) or (_is_serial(values) and _are_events(records, records.rows)):
            return "a counter or a time"
    return None


def _are_events(records: Records, rows: IntArray) -> bool:
    """Whether these rows come when something happens, and not one to each step of a calendar."""
    if records.dates is None or len(rows) < limits.FEWEST_VALUES:
        return False
    dates = records.dates.take(rows[:20_000])
    return len(dates.distinct()) < 0.9 * len(dates.times) or dates.calendar() is None


def _measures_events(records: Records, column: int) -> bool:
    """Whether a column could be summed or averaged, as receipt numbers, codes and coordinates cannot."""
    name, values = records.names[column], records.matrix[column, records.rows[:20_000]]
    present = values[~np.isnan(values)]
    if _worth(name) == -2 and ((present % 1 == 0).all() or not (is_id(name) or is_time_word(name))):
        return False
    return _is_named_a_measure(name) or not (_is_serial(values) or (len(present) and (present == 1).all()))


def _is_named_a_measure(name: str) -> bool:
    return _worth(name) > 0 and name != "value"  # which is also what a column with no name is called


def _is_serial(values: FloatArray) -> bool:
    """Whole numbers that go on by one, or stay for the lines of one receipt."""
    strides = np.diff(values[~np.isnan(values)])
    if len(strides) < 12 or (strides % 1).any():
        return False
    strides = strides * np.sign(strides.sum())
    return bool(
        np.mean(strides >= 0) >= 0.98 and np.mean(strides <= 1) >= 0.8 and np.mean(strides == 1) > 0.1
    )


def _are_kinds_of_event(records: Records, groups: Groups) -> bool:
    """Whether the labels sort the events of one log, such as sales by item, so that the whole comes first."""
    largest = records.rows[groups.codes == np.bincount(groups.codes).argmax()]
    if records.dates is None or np.count_nonzero(np.diff(groups.codes)) < 2 * len(groups.names):
        return False
    n_times = len(np.unique(records.dates.times[records.rows]))
    is_panel = 0.8 * n_times <= len(largest) <= n_times
    return not is_panel and _are_events(records, largest)


def _grouped(
    records: Records,
    groups: Groups,
    columns: list[int],
    present: BoolArray,
    counting: bool,
    among_others: bool,
) -> list[tuple[str, Place]]:
    order = np.argsort(groups.codes, kind="stable")
    rows, within = records.rows[order], np.diff(groups.codes[order]) == 0
    # A column that is constant within each group only labels the groups over again.
    columns = [n for n in columns if _changes(records.matrix[n, rows])[within].any()] or columns[:1]
    limits.check_series(len(columns) * len(groups.names))
    sizes = np.bincount(groups.codes, minlength=len(groups.names))
    members = np.split(rows, np.cumsum(sizes)[:-1])
    places: list[tuple[str, Place]] = []
    for column in [None, *columns] if counting else columns:
        measure = "count" if column is None else records.names[column]
        counts = (
            sizes if column is None else np.bincount(groups.codes, present[column, records.rows], len(sizes))
        )
        for group in np.flatnonzero(counts >= limits.FEWEST_VALUES):
            label = groups.names[group] or "no label"
            name = f"{label}: {measure}" if len(columns) > 1 or among_others else label
            places.append((name, (column, members[group])))
    return places


def _changes(values: FloatArray) -> BoolArray:
    return np.asarray((values[1:] != values[:-1]) & ~(np.isnan(values[1:]) & np.isnan(values[:-1])))


class _Merit(NamedTuple):
    measures: bool
    mostly_filled: bool
    worth: float


def _merit(records: Records, column: int, fullness: float) -> _Merit:
    name, values = records.names[column], records.matrix[column, records.rows[:2000]]
    row = records.matrix[column]
    varies = bool(np.nanmin(row) < np.nanmax(row))
    measures = varies and not _is_bookkeeping(values, records) and not (names_time(name) and _rises(values))
    worth = _worth(name)
    # With no dates, a first column that only rises is the axis that the others are measured along.
    if column == 0 and not worth and records.dates is None and records.ticks is None:
        is_axis = (np.diff(values) > 0).all() and (name == "column 1" or len(values) >= 200)
        worth = -1 if is_axis or _is_serial(values) else 0
    looks_coded = worth <= 0 and _looks_coded(row[records.rows[spread(len(records.rows), 2000)]])
    return _Merit(measures, fullness > 0.2, worth - 1.5 * looks_coded)


def _worth(name: str) -> float:
    """How likely a column of this name is the one that a person means."""
    words = words_of(name)
    # T may be a temperature.
    if is_id(name) or (is_time_word(name) and len(name) > 1 and words != ["data"]):
        return -2
    if _TOTALS.issuperset(words or [""]) and words != ["price"]:
        return 1.5
    if _EACH & set(words) and {"price", "cost", "unitprice"} & set(words):
        return 0
    worths = [_WORTH_OF.get(word, 0) for word in words] or [0]
    worth = _WORTH_OF.get("".join(words)) or (
        min(worths) if min(worths) < 0 and max(worths) < 2 else max(worths)
    )
    if worth > 2 and {"prev", "previous"} & set(words):
        return 0
    return worth - 0.5 * bool({"adj", "adjusted"} & set(words[:1]))


def _looks_coded(values: FloatArray) -> bool:
    """Whole numbers of a few kinds, or that seldom change, as quality levels and source numbers do."""
    present = values[~np.isnan(values)]
    if len(present) < 30 or (present != np.rint(present)).any():
        return False
    return bool(len(np.unique(present)) <= 4 or _changes(present).mean() < 0.05)


def _is_a_label(records: Records, column: int, merit: _Merit) -> bool:
    """Row numbers, and ids or coordinates that never change, are not worth offering."""
    name = records.names[column]
    return not merit.measures and (_worth(name) == -2 or name == "column 1")


def _rises(values: FloatArray) -> bool:
    return share_in_order(values[~np.isnan(values)]) == 1


def _is_bookkeeping(values: FloatArray, records: Records) -> bool:
    """Row numbers, and the dates over again as decimal years."""
    present = ~np.isnan(values)
    if present.sum() < 3 or np.abs(values[present]).max() > 1e15:
        return False
    strides = np.diff(values[present])
    if max(np.mean(strides == 1), np.mean(strides == -1)) >= 0.9:
        return True
    if records.dates is None:
        return bool(np.allclose(strides, strides[0], rtol=1e-3, atol=0) and strides[0] != 0)
    years = records.dates.times[records.rows[:2000]].astype("M8[Y]").astype(np.int64) + 1970
    return bool((np.abs(values - years - 0.5)[present] <= 0.6).all())
