"""The fast path for a long CSV file that has names, ISO dates in order, plain numbers and nothing else.

The general stages read the head of the file. If that needed no decision, Arrow reads all the rows in one
pass, and the first cell that is not plain sends the file back to the general stages.
"""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from acfcore.io.dates import Dates
from acfcore.io.grid import Grid
from acfcore.io.kinds import Kind, kinds_in
from acfcore.io.layouts import Records, is_id
from acfcore.io.limits import MOST_CELLS, check_cells
from acfcore.io.options import SEPARATORS
from acfcore.io.trail import Trail

HEAD_BYTES = 2**14
_PLAIN = {"encoding": "utf-8", "layout": "columns", "header_row": 1, "decimal": "point"}


def head_of(data: bytes) -> bytes:
    """The first lines of a file that is long enough to gain by the fast path; else nothing."""
    return data[: data.rfind(b"\n", 0, HEAD_BYTES) + 1] if len(data) > 16 * HEAD_BYTES else b""


def whole_file(data: bytes, grid: Grid, head: Records, trail: Trail) -> Records | None:
    """The records of the whole file, given what its head gave. None if it is not tidy."""
    if head.dates is None or not _needed_no_decision(grid, head, trail):
        return None
    width = len(head.names) + 1
    dated = np.flatnonzero(kinds_in(grid, [1], width)[0] == Kind.DATE)
    if len(dated) != 1 or len(grid.cells) * len(data) / HEAD_BYTES > MOST_CELLS:
        return None
    types = [pa.timestamp("us") if column == dated[0] else pa.float64() for column in range(width)]
    if (table := _typed_table(data, SEPARATORS[grid.separator or "comma"], types)) is None:
        return None
    check_cells(table.num_rows * width)
    columns = table.columns
    stamps = columns.pop(dated[0])
    times = stamps.to_numpy()
    values = pa.chunked_array([chunk for column in columns for chunk in column.chunks]).to_numpy()
    n_empty, ticks = sum(column.null_count for column in columns), times.view(np.int64)
    if stamps.null_count or np.count_nonzero(np.isfinite(values)) + n_empty < len(values):
        return None
    if not ((ticks[1:] > ticks[:-1]).all() or (ticks[1:] < ticks[:-1]).all()):
        return None
    numbers = replace(head.numbers, values=values)
    return replace(head, numbers=numbers, rows=np.arange(len(times)), dates=Dates.of(times))


def _needed_no_decision(grid: Grid, head: Records, trail: Trail) -> bool:
    if trail.notes or len(head.numbers.remarked) or any(map(is_id, head.names)):
        return False
    if any(
        keyword not in trail.choices or trail.choices[keyword].value != _PLAIN[keyword] for keyword in _PLAIN
    ):
        return False
    # Where no comma separates the cells, only a fraction in the head shows the point to be a decimal mark.
    has_fractions = bool((head.numbers.values % 1 > 0).any())
    return grid.separator == "comma" or (grid.separator in ("tab", "semicolon", "pipe") and has_fractions)


def _typed_table(data: bytes, mark: str, types: list[pa.DataType]) -> pa.Table | None:
    from pyarrow import csv

    schema = {str(column): kind for column, kind in enumerate(types)}
    try:
        return csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(skip_rows=1, column_names=list(schema)),
            csv.ParseOptions(delimiter=mark),
            csv.ConvertOptions(column_types=schema, null_values=[""]),
        )
    except pa.ArrowInvalid:
        return None
