"""Split text into a grid of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.io.grid import Cells, Grid, Integers, flattened, matches
from acfcore.io.limits import check_cells
from acfcore.io.options import SEPARATORS

Pieces = tuple[list[Cells], Integers]

_BATCH = 20_000
_MOST_ALIGNED = 100_000


def lines_of(text: str) -> Cells:
    check_cells(text.count("\n"))
    return pc.split_pattern(pa.array([text.rstrip("\n")]), "\n").flatten()


def split(lines: Cells, separator: str) -> Grid:
    """The grid that this separator makes. Arrow splits the lines after the last one with intricate quotes."""
    if separator == "none":
        return Grid.of([_unquoted(pc.utf8_trim_whitespace(lines))], np.ones(len(lines)), separator)
    mark = SEPARATORS[separator]
    if separator == "space":
        return _split_on_spaces(lines)
    check_cells(len(lines) + pc.sum(pc.count_substring(lines, mark)).as_py())
    return _grid(lines, mark, separator)


def split_plainly(lines: Cells, mark: str) -> Pieces:
    """The fast path, for lines whose quotes hold no separator and no other quote."""
    rows = pc.split_pattern(lines, mark)
    return [_unquoted(rows.flatten())], rows.value_lengths().to_numpy()


def split_with_quotes(lines: Cells, mark: str) -> Pieces:
    """The general path. A quote left open must not swallow the rows below, so then each line stands alone."""
    try:
        return _collected(csv.reader(_each(lines), delimiter=mark, skipinitialspace=True, strict=True))
    except csv.Error:
        return _collected(_alone(line[:-1], mark) for line in _each(lines))


def _grid(lines: Cells, mark: str, separator: str) -> Grid:
    cut = 0
    if _has_quotes(lines):
        cell = f'(?: *"[^"\\{mark}]*"|[^"\\{mark}]*)' if mark != " " else '(?:"[^" ]*"|[^" ]*)'
        intricate = np.flatnonzero(~matches(lines, f"^{cell}(?:\\{mark}{cell})*$"))
        cut = int(intricate[-1]) + 1 if len(intricate) else 0
    head, head_widths = split_with_quotes(lines[:cut], mark)
    tail, tail_widths = split_plainly(lines[cut:], mark)
    return Grid.of(head + tail, np.concatenate([head_widths, tail_widths]), separator)


def _has_quotes(cells: Cells) -> bool:
    data = cells.buffers()[2]
    return data is not None and b'"' in data.to_pybytes()


def _unquoted(cells: Cells) -> Cells:
    return pc.ascii_trim(cells, '" ') if _has_quotes(cells) else cells


def _each(lines: Cells) -> Iterator[str]:
    for start in range(0, len(lines), _BATCH):
        yield from (line + "\n" for line in lines[start : start + _BATCH].to_pylist())


def _alone(line: str, mark: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
    except csv.Error:  # A cell past the csv module's size limit.
        return line.split(mark)


def _collected(rows: Iterator[list[str]]) -> Pieces:
    pieces = []
    widths: list[int] = []
    while batch := [row or [""] for row in islice(rows, _BATCH)]:
        pieces.append(flattened(batch))
        widths += map(len, batch)
    return pieces, np.array(widths, np.int64)


def _split_on_spaces(lines: Cells) -> Grid:
    # In fixed-width text a long negative number leaves no space before it, as in 12.5-999.9.
    trimmed = pc.ascii_trim_whitespace(pc.replace_substring_regex(lines, r"(\d)(-\d*\.)", r"\1 \2"))
    check_cells(len(lines) + pc.sum(pc.count_substring_regex(trimmed, r"\s+")).as_py())
    if _has_quotes(lines):
        return _grid(pc.replace_substring_regex(trimmed, r"\s+", " "), " ", "space")
    rows = pc.ascii_split_whitespace(trimmed)
    grid = Grid.of([rows.flatten()], rows.value_lengths().to_numpy(), "space")
    return _aligned(grid, lines) if len(grid.cells) <= 10 * _MOST_ALIGNED else grid


def _aligned(grid: Grid, lines: Cells) -> Grid:
    """In fixed-width text a blank leaves no cell, so put the cells of short rows under their own columns."""
    rows = np.flatnonzero(matches(lines, r"^\s*[-+.]?\d") & ~grid.is_comment)
    if not 3 <= len(rows) <= _MOST_ALIGNED:
        return grid
    counts = np.bincount(grid.widths[rows])
    width = int(np.flatnonzero(counts >= counts.max() / 4)[-1])
    short, full = rows[grid.widths[rows] < width], rows[grid.widths[rows] == width]
    if not len(short) or width > 200:
        return grid
    check_cells(len(grid) * width)
    spans = np.array([s for s in map(_spans, lines.take(full[:200]).to_pylist()) if len(s) == width])
    if not len(spans) or (spans[:, 1:, 0].min(0) < spans[:, :-1, 1].max(0)).any():
        return grid
    edges = (spans[:, 1:, 0].min(0) + spans[:, :-1, 1].max(0)) / 2
    cells = [grid.row(row) for row in range(len(grid))]
    for row, line in zip(short, lines.take(short).to_pylist(), strict=True):
        columns = np.searchsorted(edges, [(start + end) / 2 for start, end in _spans(line)])
        if len(columns) == len(cells[row]) and (np.diff(columns) > 0).all():
            placed = dict(zip(columns.tolist(), cells[row], strict=True))
            cells[row] = [placed.get(column, "") for column in range(columns[-1] + 1)]
    return Grid.of([flattened(cells)], [len(row) for row in cells], "space")


def _spans(line: str) -> list[tuple[int, int]]:
    return [word.span() for word in re.finditer(r"\S+", line.expandtabs(), re.ASCII)]
