"""Find the body of a table among its titles, headers and footers."""

from dataclasses import dataclass

import numpy as np

from acfcore.arrays import BoolArray, IntArray
from acfcore.errors import SeriesError
from acfcore.io.grid import Cells, Grid, filled_down, spread
from acfcore.io.kinds import Kind, Kinds, kinds_in
from acfcore.io.limits import check_series, no_series

# Titles and notes are looked for in so many rows at each end.
EDGE_ROWS = 2000
_SAMPLE_ROWS, _SAMPLE_CELLS = 400, 200_000


@dataclass(frozen=True, eq=False)
class Body:
    """The rows from the first of the data to the end of the file, and what each column mostly holds."""

    grid: Grid
    rows: IntArray
    kinds: Kinds

    @property
    def width(self) -> int:
        return len(self.kinds)

    def column(self, column: int) -> Cells:
        return self.grid.column(column, self.rows)

    def carried(self, column: int) -> Cells:
        """A column in which each cell holds for the empty ones below, even from a row above the data."""
        return filled_down(self.grid.column(column, np.arange(len(self.grid)))).take(self.rows)

    def columns_of(self, *kinds: Kind) -> list[int]:
        return [int(column) for column in np.flatnonzero(np.isin(self.kinds, kinds))]


def find_body(grid: Grid, header_row: int | None) -> Body:
    """The body under the given header row, or else where the rows start to look like most rows."""
    rows = grid.content_rows
    if header_row is not None and header_row > len(grid):
        raise SeriesError(f"header_row is {header_row}, but the file has only {len(grid):,} rows.")
    rows = rows[rows >= (header_row or 0)]
    if not len(rows):
        raise no_series("there is nothing under that header row" if header_row else "the file has no data")
    kinds = _column_kinds(grid, rows)
    head = rows[: min(EDGE_ROWS, max(3, _SAMPLE_CELLS // len(kinds)))]
    if grid.has_names:
        return Body(grid, rows, kinds)
    cells = kinds_in(grid, head, len(kinds))
    fits = fitting_rows(cells, kinds)
    if _is_numbered_header(grid, int(head[0])) and header_row is None:
        fits[0] = False
    if not fits.any():
        raise no_series("no rows of numbers could be told from the text around them")
    return Body(grid, rows[_first_row(cells, kinds, fits, header_row is None) :], kinds)


def fitting_rows(cells: Kinds, kinds: Kinds) -> BoolArray:
    """Which rows hold what their columns mostly hold."""
    if (dated := np.flatnonzero(kinds == Kind.DATE)).size:
        first = cells[:, dated[0]]
        others = np.delete(cells, dated[0], axis=1)
        # A year among months counts, if it has values beside it.
        year = (first == Kind.NUMBER) & np.isin(others, (Kind.NUMBER, Kind.MISSING)).any(1)
        return np.asarray((first == Kind.DATE) | year)
    values = cells[:, kinds == Kind.NUMBER]
    numbers = np.isin(values, (Kind.NUMBER, Kind.MISSING)).sum(1)
    return np.asarray((numbers > (values > Kind.NUMBER).sum(1)) & (values[:, 0] <= Kind.NUMBER))


def _column_kinds(grid: Grid, rows: IntArray) -> Kinds:
    sample = rows[spread(len(rows), _SAMPLE_ROWS)]
    width = int(np.quantile(grid.widths[sample], 0.95, method="higher"))
    check_series(width)
    cells = kinds_in(grid, sample[spread(len(sample), max(5, _SAMPLE_CELLS // width))], width)
    numeric = (cells == Kind.NUMBER).any(1)
    dated = (cells == Kind.DATE).any(1)
    if not numeric.any() and len(rows) > len(sample):
        # The values are few and far between, so look where the rows are fullest.
        fullest = rows[np.argsort(-grid.filled[rows], kind="stable")[: len(cells)]]
        cells = kinds_in(grid, fullest, width)
        numeric, dated = (cells == Kind.NUMBER).any(1), (cells == Kind.DATE).any(1)
    if dated.sum() >= max(3, 0.8 * len(cells)) and not (numeric & dated).any():
        cells = cells[dated]  # A log of events needs no numbers.
    elif not numeric.any():
        raise no_series("the file has no column of numbers")
    else:
        both = numeric & dated
        cells = cells[both if both.sum() >= max(3, 0.3 * numeric.sum()) else numeric]
    counts = np.array([(cells == kind).sum(0) for kind in Kind])
    kinds: Kinds = (counts[Kind.NUMBER :].argmax(0) + Kind.NUMBER).astype(np.int8)
    kinds[(kinds == Kind.NUMBER) & (counts[Kind.DATE] >= 0.3 * counts[Kind.NUMBER])] = Kind.DATE
    kinds[counts[Kind.NUMBER :].sum(0) == 0] = Kind.EMPTY
    if not np.isin(kinds, (Kind.NUMBER, Kind.DATE)).any():
        raise no_series("the file has no column of numbers")
    return kinds


def _is_numbered_header(grid: Grid, row: int) -> bool:
    """The header that pandas writes over unnamed columns: ',0,1,2'."""
    cells = grid.row(row, 50)
    return len(cells) > 1 and cells == ["", *map(str, range(len(cells) - 1))]


def _first_row(cells: Kinds, kinds: Kinds, fits: BoolArray, header_unknown: bool) -> int:
    """The first row that fits, unless it is a stray number or date above the header."""
    first = int(fits.argmax())
    is_header = (cells[:, np.isin(kinds, (Kind.NUMBER, Kind.DATE))] >= Kind.SEASON).mean(1) > 0.7
    if header_unknown and is_header.any():
        headers = np.flatnonzero(is_header)
        later = headers[headers > first]
        # With one column of numbers, any title looks like a header, and so does a garbled value.
        trusted = len(kinds) > 1 and np.count_nonzero(np.isin(kinds, (Kind.NUMBER, Kind.DATE))) > 1
        if len(later) and (headers[0] > first or trusted):
            above, below = fits[: later[0]].sum(), fits[later[0] :].sum()
            if above <= (5 if trusted and headers[0] > first else 1) and below >= 3 * above:
                return int(later[0] + fits[later[0] :].argmax())
    return first
