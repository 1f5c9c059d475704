"""List the series in a set of records, with the one that a person most likely means first."""

from dataclasses import replace

import numpy as np

from acfcore.errors import SeriesError
from acfcore.phrases import listed
from acfcore.reading import limits
from acfcore.reading.grid import Floats, Integers, Mask, spread
from acfcore.reading.header import distinct_names
from acfcore.reading.log import Log
from acfcore.reading.options import FREQUENCIES
from acfcore.reading.records import Groups, Records
from acfcore.reading.stacks import is_id
from acfcore.reading.words import is_time_word, names_time, words_of

# Where a series is: its column, and the positions of its rows.
Place = tuple[int, Integers]

_WORTH = {
    3: "close closing last schluss schlusskurs cloture dernier cierre ultimo chiusura fechamento slot settle",
    2: "value values valeur valor valore wert waarde obsvalue observation y",
    1: "price prix preis precio sales",
    -1: "volume vol volumen change chg count n error err sd se std stdev unc uncertainty lower upper weight",
    -2: "flag flags status quality qc lat latitude lon long longitude elevation decimals decimal mult "
    "unnamed row rownames no nr num obs rank line serial zip fips",
}
_WORTH_OF = {word: worth for worth, words in _WORTH.items() for word in words.split()}
_JUDGED = 500


def with_one_frequency(records: Records, wanted: str | None, log: Log) -> Records:
    """Keep the rows of one frequency, where yearly, quarterly and monthly rows are stacked."""
    if records.dates is None:
        return records
    grains = records.dates.grains[records.rows]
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
    note = f"The file has rows by {listed(present)}. Only the {keep.sum():,} by {taken} were read."
    log.choose("frequency", taken, offered, None if wanted or len(offered) < 2 else note)
    log.note(note)
    groups = records.groups and Groups(records.groups.codes[keep], records.groups.names)
    return replace(records, rows=records.rows[keep], groups=groups)


def list_series(records: Records) -> dict[str, Place]:
    """Each series that has enough values, by name, the likeliest first."""
    present = ~np.isnan(records.matrix)
    in_use = present if len(records.rows) == present.shape[1] else present[:, records.rows]
    counts = in_use.sum(1)
    columns = np.flatnonzero(counts >= limits.FEWEST_VALUES).tolist()
    if records.ranked and len(columns) > 1:
        judged = sorted(
            columns[:_JUDGED], key=lambda n: _merit(records, n, counts[n] / counts.max()), reverse=True
        )
        columns = judged[:1] + [n for n in judged[1:] if not _is_row_names(records, n)] + columns[_JUDGED:]
    elif columns:
        # Of like series, start with the first that is not mostly gaps.
        columns.sort(key=lambda n: bool(counts[n] < counts.max() / 2))
    places = (
        _grouped(records, columns, present)
        if records.groups
        else [(records.names[n], (n, records.rows)) for n in columns]
    )
    if not places:
        raise limits.no_series(f"no column has {limits.FEWEST_VALUES} or more numbers")
    return dict(
        zip(distinct_names([name for name, _ in places]), (place for _, place in places), strict=True)
    )


def _grouped(records: Records, columns: list[int], present: Mask) -> list[tuple[str, Place]]:
    assert records.groups is not None
    codes, labels = records.groups.codes, records.groups.names
    columns = columns[:1] + [n for n in columns[1:] if _merit(records, n, 1)[0]]
    limits.check_series(len(columns) * len(labels))
    sizes = np.bincount(codes, minlength=len(labels))
    members = np.split(records.rows[np.argsort(codes, kind="stable")], np.cumsum(sizes)[:-1])
    places = []
    for column in columns:
        counts = np.bincount(codes, present[column, records.rows], len(labels))
        for group in np.flatnonzero(counts >= limits.FEWEST_VALUES):
            label = labels[group] or "no label"
            name = f"{label}: {records.names[column]}" if len(columns) > 1 else label
            places.append((name, (column, members[group])))
    return places


def _merit(records: Records, column: int, fullness: float) -> tuple[bool, bool, int]:
    """Whether a column measures something, whether it is mostly filled, and what its name is worth."""
    name, values = records.names[column], records.matrix[column, records.rows[:2000]]
    words = words_of(name)
    worths = [_WORTH_OF.get(word, 0) for word in words]
    worth = _WORTH_OF.get("".join(words)) or (
        min(worths) if min(worths, default=0) < 0 and max(worths) < 2 else max(worths, default=0)
    )
    if worth == 3 and {"prev", "previous"} & set(words):
        worth = 0
    if is_time_word(name) or is_id(name):
        worth = min(worth, -2)
    everywhere = records.matrix[column, records.rows[spread(len(records.rows), 2000)]]
    varies = len(np.unique(everywhere[~np.isnan(everywhere)])) != 1
    measures = varies and not _is_bookkeeping(values, records) and not (names_time(name) and _rises(values))
    return measures, fullness > 0.2, worth


def _is_row_names(records: Records, column: int) -> bool:
    unnamed = records.names[column] in ("column 1", "Unnamed: 0")
    return unnamed and _is_bookkeeping(records.matrix[column, records.rows[:2000]], records)


def _rises(values: Floats) -> bool:
    present = values[~np.isnan(values)]
    return bool((present[1:] >= present[:-1]).all() or (present[1:] <= present[:-1]).all())


def _is_bookkeeping(values: Floats, records: Records) -> bool:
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
