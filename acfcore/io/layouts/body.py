"""Find the body of a table among its titles and footers, and name its columns from the rows above."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from acfcore.errors import SeriesError
from acfcore.io.grid import PREVIEW_ROWS, Cells, Grid, Integers, Mask, filled_down, spread
from acfcore.io.kinds import Kind, Kinds, kinds_in
from acfcore.io.limits import check_series, no_series
from acfcore.io.trail import Trail
from acfcore.io.words import is_time_word, names_time
from acfcore.phrases import counted

# Titles and notes are looked for in so many rows at each end.
EDGE_ROWS = 2000
_SAMPLE_ROWS, _SAMPLE_CELLS = 400, 200_000
_MOST_HEADER_ROWS = 40
_LONGEST_NAME = 200


@dataclass(frozen=True, eq=False)
class Body:
    """The rows from the first of the data to the end of the file, and what each column mostly holds."""

    grid: Grid
    rows: Integers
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


def fitting_rows(cells: Kinds, kinds: Kinds) -> Mask:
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


def _column_kinds(grid: Grid, rows: Integers) -> Kinds:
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


def _first_row(cells: Kinds, kinds: Kinds, fits: Mask, header_unknown: bool) -> int:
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


def column_names(body: Body, header_row: int | None, trail: Trail) -> list[str]:
    """A name for each column, empty where the file gives none."""
    start = int(body.rows[0])
    row = _guess_row(body) if header_row is None else header_row - 1
    note_header(row, start, trail)
    if row < 0:
        return [""] * body.width
    names = _cells(body, row)
    # Under a merged heading, or where names repeat, the rows next to the header tell the columns apart.
    values = body.columns_of(Kind.NUMBER)
    if row + 1 < start and not all(names[column] for column in values[1:]):
        names = _filled_across(names)
    for other in [*range(row + 1, min(start, row + 4)), row - 1]:
        if other >= 0 and len({names[column] for column in values}) < len(values):
            more = _filled_across(_cells(body, other)) if other < row else _cells(body, other)
            pairs = zip(more, names, strict=True) if other < row else zip(names, more, strict=True)
            longer = [" ".join(filter(None, pair)) for pair in pairs]
            if len({longer[column] for column in values}) > len({names[column] for column in values}):
                names = [longer[n] if body.kinds[n] == Kind.NUMBER else name for n, name in enumerate(names)]
    for column, name in enumerate(_cells(body, start - 1) if row + 1 < start else []):
        if names_time(name) and not names_time(names[column]) and (column == 0 or not names[column]):
            names[column] = name
    return names


def note_header(row: int, start: int, trail: Trail) -> None:
    """Record the header row, or -1 for none, and the first row of data. Both count from 0."""
    trail.choose("header_row", row + 1, range(max(min(start + 2, PREVIEW_ROWS), row + 2)))
    if row < 0 and start:
        trail.note(f"Skipped {counted(start, 'row')} above the data; none of them names the columns.")
    elif start > 1:
        trail.note(f"The names come from row {row + 1:,}, and the data start in row {start + 1:,}.")


def distinct_names(names: list[str]) -> list[str]:
    """The names on one line each, with a number added to any that repeats."""
    names = [" ".join(name[:_LONGEST_NAME].split()) for name in names]
    seen, taken = Counter[str](), set(names)
    for position, name in enumerate(names):
        seen[name] += 1
        while seen[name] > 1 and names[position] in taken:
            names[position] = f"{name} ({seen[name]})"
            seen[name] += names[position] in taken
        taken.add(names[position])
    return names


def _guess_row(body: Body) -> int:
    grid, start = body.grid, int(body.rows[0])
    above = np.arange(max(0, start - _MOST_HEADER_ROWS), start)
    above = above[grid.filled[above] > 0]
    if not len(above) or grid.has_names:
        return 0 if grid.has_names else -1
    values = (body.columns_of(Kind.NUMBER) or body.columns_of(Kind.DATE))[:50]
    times = body.columns_of(Kind.DATE)[:1] or [0]
    kinds = kinds_in(grid, above, values[-1] + 1)
    merits = {}
    for row, row_kinds in zip(above.tolist(), kinds, strict=True):
        cells = _cells(body, row)
        named = [cells[column] for column in values if cells[column] and row_kinds[column] != Kind.MISSING]
        if named and _may_be_header(body, row, start):
            over_dates = is_time_word(cells[times[0]]) and body.width > 1
            wordy = bool((row_kinds[values] > Kind.NUMBER).any()) or row == above[-1]
            varied = len(set(named)) * 2 > len(values)
            merits[row] = (len(named) * 2 > len(values), wordy, varied, varied and over_dates)
    if not merits:
        return int(above[-1]) if len(above) == 1 and _is_short_header(body, int(above[-1])) else -1
    best = [row for row, merit in merits.items() if merit == max(merits.values())]
    # Of equals take the top of the last unbroken stack, as units and codes come under the names.
    if merits[best[-1]][3]:
        return next(row for row in best if best[-1] - row == len(best) - 1 - best.index(row))
    if body.width == 1 or grid.is_comment[best[-1]]:
        return best[-1]
    return next(row for row in best if grid.filled[row : best[-1]].all() and not grid.is_comment[row])


def _may_be_header(body: Body, row: int, start: int) -> bool:
    """Split on spaces or behind a comment sign, a sentence has cells too, but not one for each column."""
    grid = body.grid
    if grid.separator != "space" and not grid.is_comment[row]:
        return True
    width, usual = len(_own_cells(body, row)), int(np.median(grid.widths[body.rows[:100]]))
    if grid.is_comment[row]:
        return width == usual and start - row <= 3 and len(grid.line(row)) < 25 * width
    return usual - 1 - _has_split_dates(body) <= width <= max(usual, body.width) and start - row <= 4


def _is_short_header(body: Body, row: int) -> bool:
    return body.grid.separator != "space" and not body.grid.is_comment[row] and body.width > 1


def _own_cells(body: Body, row: int) -> list[str]:
    cells = body.grid.row(row, body.width + 2)
    if body.grid.is_comment[row]:
        cells[0] = cells[0].lstrip("#/% ")
        return cells[1:] if not cells[0] and body.grid.separator == "space" else cells
    return cells


def _cells(body: Body, row: int) -> list[str]:
    """A row's cells, one for each column. R writes no name over its row names, so those shift right."""
    cells = _own_cells(body, row)
    usual = int(body.grid.widths[body.rows[:20]].max())
    used = int(np.flatnonzero(body.kinds)[-1]) + 1
    if len(cells) == used - 1 == usual - 1 and body.grid.separator:
        if body.kinds[1] == Kind.CLOCK:
            cells.insert(1, "")
        elif _has_row_names(body) and not (names_time(cells[0]) and body.kinds[0] == Kind.DATE):
            cells.insert(0, "")
    elif len(cells) == used - 2 and _has_split_dates(body):
        cells = ["", "", *cells]
    if body.grid.separator == "space":
        cells = [cell.rstrip(",") for cell in cells]
    return (cells + [""] * body.width)[: body.width]


def _has_split_dates(body: Body) -> bool:
    """Whether rows open with 'Jan 1974' or '1974 Q1', cut in two at the space."""
    return body.grid.separator == "space" and Kind.SEASON in body.kinds[:2]


def _has_row_names(body: Body) -> bool:
    first = body.grid.column(0, body.rows[:20]).to_pylist()
    if body.kinds[0] != Kind.NUMBER:
        return True
    counts = [int(text) for text in first if text.isascii() and text.isdigit() and len(text) < 10]
    return len(counts) > len(first) / 2 and bool((np.diff(counts) > 0).all())


def _filled_across(cells: list[str]) -> list[str]:
    return list(filled_down(pa.array(cells, pa.string())).to_pylist())
