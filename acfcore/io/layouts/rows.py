"""Dates across the top, and a series in each row."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from acfcore.arrays import IntArray
from acfcore.io.dates import Dates, numeric_dates, parse_dates
from acfcore.io.grid import Cells, Grid, filled_down, is_worded, joined, lengths, matches, spread
from acfcore.io.kinds import Kind, kinds_in, kinds_of
from acfcore.io.layouts.records import Records, read_numbers
from acfcore.io.limits import FEWEST_VALUES, check_series
from acfcore.io.options import Options
from acfcore.io.trail import Trail

_HEAD_ROWS, _HEAD_COLUMNS = 60, 300


def read_rows(grid: Grid, options: Options, trail: Trail) -> Records | None:
    for row, last, dates, own in date_rows(grid, options):
        columns = np.flatnonzero(dates.known)
        below = grid.content_rows[grid.content_rows > last]
        below = below[grid.widths[below] > columns[0]]
        sample = kinds_of(grid.by_row(below[spread(len(below), 200)], columns[spread(len(columns), 200)]))
        if (sample == Kind.NUMBER).sum() < max(FEWEST_VALUES, int((sample > Kind.NUMBER).sum())):
            continue
        if options.layout is None and len(below) > len(columns) and _has_dates_down(grid, below):
            return None
        check_series(len(below))
        trail.extend(own)
        trail.choose("header_row", row + 1, range(row + 2))
        trail.note(f"The dates run across row {row + 1:,}, and each row under it is a series.")
        # R and pandas may leave out the cell over the labels, which puts the dates one place to the left.
        shift = int(columns[0] == 0 and np.median(grid.widths[below]) == grid.widths[row] + 1)
        numbers = read_numbers(grid.by_row(below, columns + shift), len(columns), grid, options, trail)
        names = _row_labels(grid, below, int(columns[0]) + shift)
        return Records(names, numbers, np.arange(len(columns)), dates.take(columns), ranked=False)
    return _undated_rows(grid, options, trail)


def _has_dates_down(grid: Grid, rows: IntArray) -> bool:
    cells = grid.column(0, rows[:100])
    return bool(np.mean(kinds_of(cells) == Kind.DATE) > 0.8 and len(cells.unique()) > 0.8 * len(cells))


def _undated_rows(grid: Grid, options: Options, trail: Trail) -> Records | None:
    """A label and then its values along each row, as textbooks print them."""
    rows = grid.content_rows[grid.content_rows >= (options.header_row or 0)]
    rows = rows[grid.filled[rows] >= FEWEST_VALUES]
    width = int(grid.widths[rows].max(initial=0))
    if not len(rows) or (options.layout is None and width <= max(6, 2 * len(rows))):
        return None
    check_series(len(rows))
    kinds = kinds_in(grid, rows, min(width, 12))
    numeric = (kinds[:, 1:] == Kind.NUMBER).sum(1) > (kinds[:, 1:] > Kind.NUMBER).sum(1)
    labelled = bool(matches(grid.column(0, rows[numeric]), r"^\pL").all())
    if not numeric.any():
        return None
    # Under a row of names, a few long rows are still a table of columns.
    named = (kinds[~numeric, 1:] == Kind.TEXT).any() and not _is_numbered(grid.row(int(rows[0]), 12)[1:])
    if options.layout is None and (named or not labelled or (kinds[numeric, 0] != Kind.TEXT).any()):
        return None
    trail.note("Each row was read as a series, from left to right.")
    rows, first = rows[numeric], int(labelled)
    numbers = read_numbers(grid.by_row(rows, np.arange(first, width)), width - first, grid, options, trail)
    return Records(_row_labels(grid, rows, first), numbers, np.arange(width - first))


def _is_numbered(names: list[str]) -> bool:
    """Whether names differ only in their numbers, as V1, V2 and V3 do."""
    return len({name.rstrip("0123456789") for name in names}) == 1


def date_rows(
    grid: Grid, options: Options, fewest: int = FEWEST_VALUES
) -> Iterator[tuple[int, int, Dates, Trail]]:
    """Rows near the top that hold dates: the first and last row of each such header, and its dates."""
    head = head_rows(grid, options)
    width = min(int(grid.widths[head].max(initial=0)), _HEAD_COLUMNS)
    if width < fewest:
        return
    kinds = kinds_in(grid, head, width)
    for position, row in enumerate(head.tolist()):
        written, numeric, seasons = (
            (kinds[position] == kind).sum() for kind in (Kind.DATE, Kind.NUMBER, Kind.SEASON)
        )
        if written + numeric + seasons < 1 or seasons >= FEWEST_VALUES:
            continue
        everything = np.arange(grid.widths[row : row + 2].max())
        cells, trail = grid.at(row, everything), Trail()
        under = position + 1 < len(head) and (kinds[position + 1] == Kind.SEASON).sum() >= FEWEST_VALUES
        if under:
            labels = grid.at(head[position + 1], everything)
            dates = parse_dates(joined([filled_down(cells), labels]), None, trail)
            if _are_a_time_axis(dates, True):
                yield row, int(head[position + 1]), dates, trail
        elif written >= max(FEWEST_VALUES, numeric / 3):
            dates = parse_dates(cells, options.day_first, trail, european=grid.separator == "semicolon")
            if _are_a_time_axis(dates, True):
                yield row, row, dates, trail
        elif numeric >= fewest:
            told = options.layout == "rows"
            found = numeric_dates(cells, told, options.day_first, trail)
            if found is None and written:
                found = parse_dates(cells, options.day_first, trail)
            if (
                found is not None
                and _are_a_time_axis(found, False, fewest)
                and found.known.sum() >= 0.8 * numeric
            ):
                yield row, row, found, trail
            elif numeric > 1 + 0.5 * np.count_nonzero(kinds[position] > Kind.NUMBER):
                return


def head_rows(grid: Grid, options: Options) -> IntArray:
    """The rows in which a header may stand."""
    if options.header_row is None:
        return grid.content_rows[: 1 if grid.has_names else _HEAD_ROWS]
    rows = grid.content_rows[grid.content_rows >= options.header_row - 1]
    return rows[: 2 if options.header_row else 0]


def _row_labels(grid: Grid, rows: IntArray, width: int) -> list[str]:
    """A name for each row, from as few of its first `width` cells as tell the rows apart."""
    columns = [grid.column(column, rows) for column in range(min(width, 20))]
    columns = [cells for cells in columns if lengths(cells).any()]
    if len(columns) > 1 and len(joined(columns).unique()) < 0.9 * len(rows):
        columns = [filled_down(cells) for cells in columns]
    columns.sort(key=_poorness)
    chosen: list[Cells] = []
    told_apart = 1
    for cells in columns:
        count = len(joined([*chosen, cells], ", ").unique())
        if count > told_apart and told_apart < (len(rows) if len(rows) < 20 else 0.98 * len(rows)):
            chosen, told_apart = [*chosen, cells], count
    labels = joined(chosen or columns[:1] or [pa.repeat("", len(rows))], ", ").to_pylist()
    return [label.strip(", ") or f"row {row + 1}" for label, row in zip(labels, rows, strict=True)]


def _poorness(cells: Cells) -> tuple[bool, bool, bool]:
    """Words make better names than codes, codes than numbers, and any of them than blanks."""
    numeric = bool(np.mean(kinds_of(cells[:50]) == Kind.NUMBER) > 0.5)
    return numeric, bool(np.mean(lengths(cells) == 0) > 0.2), not is_worded(cells)


def _are_a_time_axis(dates: Dates, written: bool, fewest: int = FEWEST_VALUES) -> bool:
    """Distinct dates in order. Three columns of dates in a row of data are seldom both."""
    times, grains = dates.times[dates.known], dates.grains[dates.known]
    if len(times) < fewest:
        return False
    strides = np.diff(times[grains == np.bincount(grains).argmax()].astype(np.int64))
    if not len(strides) or np.mean(strides == 0) > 0.2:
        return False
    return bool(max(np.mean(strides > 0), np.mean(strides < 0)) >= (0.75 if written else 0.9))
