"""A bare run of numbers, several to a line, as in textbook files and R's printed vectors."""

import re

import numpy as np
import pyarrow as pa

from acfcore.arrays import FloatArray, IntArray
from acfcore.io.dates import Dates, numeric_dates
from acfcore.io.grid import Grid, lengths, matches
from acfcore.io.kinds import Kind, kinds_of
from acfcore.io.layouts.records import Records, read_numbers
from acfcore.io.limits import no_series
from acfcore.io.numbers import parse_numbers
from acfcore.io.options import LAYOUTS, Options
from acfcore.io.trail import Trail
from acfcore.phrases import counted

_LOOKED_AT, _WIDEST = 300, 60
_POSITION = r"^\[\d+\]$"
_R_HEADING = re.compile(r"Start = (?:c\( ?)?(\d{4})(?:,? (\d\d?)\))? End = .* Frequency = (1|4|12)\b")


def looks_like_run(grid: Grid, options: Options, trail: Trail) -> bool:
    """Whether the lines are one series wrapped, not columns. Where either is possible, `trail` says so."""
    rows = _numeric_rows(grid, grid.content_rows[:_LOOKED_AT], options)
    if not len(rows) or grid.has_names or options.header_row or grid.filled[rows].max() < 2:
        return False
    if matches(grid.column(0, rows[:1]), _POSITION)[0]:
        return True
    filled, above = grid.filled[rows], grid.content_rows[grid.content_rows < rows[0]]
    if len(rows) < 0.5 * min(len(grid.content_rows), _LOOKED_AT) and len(rows) > 1:
        return False
    if len(rows) == 1:
        return len(grid.content_rows) <= 3 and filled[0] >= 3
    if len(above) and abs(grid.filled[above[-1]] - filled.max() + 0.5) < 1 and options.header_row is None:
        return False
    width = min(int(filled.max()), _WIDEST)
    cells = grid.by_row(rows, np.arange(width))
    values = parse_numbers(cells, "comma" if matches(cells, ",").any() else "point").values.reshape(-1, width)
    if width < 3 or _has_an_axis(grid, rows, values):
        return False
    last = _numeric_rows(grid, grid.content_rows[-20:], options)
    ragged = grid.widths[rows].min() < grid.widths[rows].max() or (
        len(last) and grid.filled[last[-1]] < filled.max()
    )
    is_run = _columns_are_alike(values) and bool(ragged or width >= 5 or len(rows) < 3)
    if _columns_are_alike(values) and not is_run:
        doubt = (
            "The unnamed columns were read as separate series. If the numbers run on from line to "
            "line, choose the layout 'run'."
        )
        trail.choose("layout", "columns", ("run", *LAYOUTS), doubt)
    return is_run


def read_run(grid: Grid, options: Options, trail: Trail) -> Records:
    rows = _numeric_rows(grid, grid.content_rows, options)
    if not len(rows):
        raise no_series("no line is a run of numbers")
    inside = np.zeros(len(grid), bool)
    inside[rows[0] : rows[-1] + 1] = ~grid.is_comment[rows[0] : rows[-1] + 1]
    cells = grid.cells[:-1].filter(np.repeat(inside, grid.widths))
    # An empty cell between two values is a gap; one that pads the end of a line is not.
    ends = np.cumsum(grid.widths[inside])
    filled = np.flatnonzero(lengths(cells) > 0)
    line = np.searchsorted(ends, np.arange(len(cells)), "right")
    following = filled[np.minimum(np.searchsorted(filled, np.arange(len(cells))), len(filled) - 1)]
    kept = (line[following] == line) & (following >= np.arange(len(cells))) & ~matches(cells, _POSITION)
    cells = cells.filter(pa.array(kept & ((lengths(cells) > 0) | (grid.separator != "space"))))
    note = "The numbers were read as one series, along each line and then down."
    if options.layout is None and len(rows) > 1 and not matches(grid.column(0, rows[:1]), _POSITION)[0]:
        trail.choose(
            "layout", "run", LAYOUTS, f"{note} If each column is a series, choose the layout 'columns'."
        )
    else:
        trail.choose("layout", "run", LAYOUTS)
        trail.note(note)
    if skipped := len(grid.content_rows) - np.count_nonzero(inside[grid.content_rows]):
        trail.note(f"Skipped {counted(int(skipped), 'row')} of text around the numbers.")
    numbers = read_numbers(cells, len(cells), grid, options, trail)
    return Records(["value"], numbers, np.arange(len(cells)), _printed_dates(grid, int(rows[0]), len(cells)))


def _numeric_rows(grid: Grid, rows: IntArray, options: Options) -> IntArray:
    """The rows whose first cells are all numbers."""
    rows = rows[rows >= (options.header_row or 0)]
    width = min(int(grid.widths[rows].max(initial=1)), _WIDEST if len(rows) <= _LOOKED_AT else 3)
    cells = grid.by_row(rows, np.arange(width))
    kinds = np.where(matches(cells, _POSITION), Kind.EMPTY, kinds_of(cells)).reshape(-1, width)
    return rows.compress((kinds <= Kind.NUMBER).all(1) & (kinds == Kind.NUMBER).any(1))


def _has_an_axis(grid: Grid, rows: IntArray, values: FloatArray) -> bool:
    """Whether the first column counts the rows, stays the same, or holds dates."""
    strides = np.diff(values[:, 0])
    counts = len(rows) > 2 and np.mean(np.isin(strides, (0, 1, -1))) >= 0.9 and (values[:, 0] % 1 == 0).all()
    counts = counts or (len(rows) > 5 and strides[0] > 0 and np.allclose(strides, strides[0], rtol=0.01))
    return bool(counts) or (
        len(rows) > 2
        and numeric_dates(grid.column(0, rows), False, None, Trail()) is not None
        and not _columns_are_alike(values)
    )


def _columns_are_alike(values: FloatArray) -> bool:
    """In a run, the step from the end of a line to the start of the next is like any other step."""
    with np.errstate(all="ignore"):
        within, wrap = np.abs(np.diff(values)), np.abs(values[1:, 0] - values[:-1, -1])
        down = np.abs(np.diff(values, axis=0))
    within, wrap, down = (steps[np.isfinite(steps)] for steps in (within, wrap, down))
    if not (len(within) and len(wrap) and len(down)):
        return True
    full = values[np.isfinite(values).all(1)]
    if len(full) >= 3:
        low, high = full.min(0), full.max(0)
        if (
            (low[1:] > 3 * np.abs(high[:-1]))
            | (low[:-1] > 3 * np.abs(high[1:]))
            | (low == high)[1:] & (len(full) > 5)
        ).any():
            return False
    return bool(
        np.median(wrap) <= 4 * np.quantile(within, 0.75) and np.median(within) <= 3 * np.quantile(down, 0.75)
    )


def _printed_dates(grid: Grid, first: int, size: int) -> Dates | None:
    """The dates that R states over a printed yearly series."""
    match = _R_HEADING.search(" ".join(grid.line(row) for row in range(max(0, first - 5), first)))
    if not match or size > 5000:
        return None
    months = 12 // int(match[3])
    start = (int(match[1]) - 1970) * 12 + (int(match[2] or 1) - 1) * months
    return Dates.of((start + months * np.arange(size)).astype("M8[M]"))
