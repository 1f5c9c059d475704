"""Year-by-month and year-by-quarter tables, either way round, unrolled into one series."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from acfcore.arrays import IntArray
from acfcore.errors import SeriesError
from acfcore.io.dates import MONTH, QUARTER, YEAR, Dates, season_of
from acfcore.io.grid import Grid, filled_down, joined
from acfcore.io.kinds import Kind, kinds_in, kinds_of
from acfcore.io.layouts.headers import note_header
from acfcore.io.layouts.records import Groups, Records, read_numbers
from acfcore.io.layouts.rows import date_rows, head_rows
from acfcore.io.numbers import parse_numbers
from acfcore.io.options import LAYOUTS, Options
from acfcore.io.trail import Trail, quoted
from acfcore.io.vocabulary import date_part
from acfcore.phrases import listed

_WIDEST = 60
_MOST_HEADERS = 500
_SPLIT_YEAR = r"^(?:FY ?)?(\d{4})(?:[-/–]\d{2,4})?$"
_INITIALS = "JFMAMJJASOND"
_WORDS = {12: "month", 4: "quarter"}


@dataclass(frozen=True, eq=False)
class Table:
    """For each value, its row and column in the grid, its year, and its position in the year from 1."""

    header: int
    seasons: int
    rows: IntArray
    columns: IntArray
    years: IntArray
    positions: IntArray
    left_out: list[str] = field(default_factory=list)
    label_columns: list[int] = field(default_factory=list)


def seasons_among(labels: list[str]) -> tuple[int, dict[int, int]]:
    """12 or 4, and for each label that names a month or a quarter, its place and its number."""
    found = {place: season for place, label in enumerate(labels) if (season := season_of(label))}
    seasons = 12 if sum(count == 12 for count, _ in found.values()) >= 2 else 4
    return seasons, {
        place: n for place, (count, n) in found.items() if count == seasons and 1 <= n <= seasons
    }


def running_on(positions: list[int], seasons: int) -> IntArray:
    """Positions in a year that starts in April, say, go on past December: 4 to 15."""
    is_a_rotation = (np.diff(positions) % seasons == 1).all() and len(positions) == seasons
    return positions[0] + np.arange(seasons) if is_a_rotation else np.array(positions)


def headed_table(grid: Grid, head: IntArray, options: Options) -> Table | None:
    """A table under the names of months or quarters. R prints a wide one in blocks, each with a header."""
    for row in head.tolist():
        if not 4 <= grid.widths[row] <= _WIDEST or grid.filled[row] < 4:
            continue
        seasons, places = _header(grid.row(row), options.layout == "seasons")
        if len(places) < 4:
            continue
        below = grid.content_rows[grid.content_rows > row]
        headers = [row, *_later_headers(grid, below, next(iter(places)))]
        ends = [*headers[1:], len(grid)]
        blocks = [
            _block(grid, top, below[np.searchsorted(below, top + 1) : np.searchsorted(below, end)], seasons)
            for top, end in zip(headers, ends, strict=True)
        ]
        found = [block for block in blocks if block is not None]
        if not found:
            continue
        arrays = {
            name: np.concatenate([getattr(b, name) for b in found])
            for name in ("rows", "columns", "years", "positions")
        }
        if len(np.unique(arrays["positions"])) == seasons or options.layout == "seasons":
            return Table(
                row, seasons, left_out=found[0].left_out, label_columns=found[0].label_columns, **arrays
            )
    return None


def unheaded_table(grid: Grid, options: Options, trail: Trail) -> Table | None:
    """Rows of a year and twelve values, with no names over them."""
    rows = grid.content_rows
    width = int(np.quantile(grid.filled[rows], 0.7, method="higher"))
    seasons = 4 if options.layout == "seasons" and width in (5, 6) else 12
    if width - seasons not in (1, 2) or options.header_row or grid.has_names:
        return None
    wide = rows[grid.filled[rows] >= width - 1]
    if not len(wide):
        return None
    years = _years(grid, wide, 0)
    if options.layout is None and (years[0] < 0 or years.max() < 1500):
        return None
    if len(rows) > (after := int(np.searchsorted(rows, wide[-1], "right"))) and (
        _years(grid, rows[after : after + 1], 0)[0] == years[-1] + 1
    ):
        wide, years = np.append(wide, rows[after]), np.append(years, years[-1] + 1)
    wide, years = wide[years > 0], years[years > 0]
    if len(years) < 2 or np.mean(np.abs(np.diff(years)) == 1) < 0.9:
        return None
    if options.layout is None:
        doubt = (
            "Each row has a year and twelve unnamed values, which were taken as its months. If they "
            "are separate series, choose the layout 'columns'."
        )
        trail.choose("layout", "seasons", LAYOUTS, doubt)
    places = np.arange(1, seasons + 1)
    spans = np.repeat(wide, seasons), np.tile(places, len(wide)), np.repeat(years, seasons)
    return Table(-1, seasons, *spans, np.tile(places, len(wide)), ["column 14"] if width == 14 else [])


def _header(cells: list[str], told: bool) -> tuple[int, dict[int, int]]:
    """The months or quarters in a row, whether named, numbered after 'Year', or given by initials."""
    labels = [cell.lstrip("0") for cell in cells]
    for start in range(min(4, len(cells))):
        after_year = told or start == 0 or not cells[start - 1] or date_part(cells[start - 1]) == "year"
        for seasons in (12, 4):
            numbered = [str(n) for n in range(1, seasons + 2)]
            ends = labels[start + seasons : start + seasons + 1] != numbered[-1:]
            numeric = labels[start : start + seasons] == numbered[:-1] and ends and after_year
            if numeric or (seasons == 12 and cells[start : start + 12] == list(_INITIALS)):
                return seasons, {start + n: n + 1 for n in range(seasons)}
    seasons, places = seasons_among(cells)
    return (seasons, places) if len(set(places.values())) == len(places) else (seasons, {})


def _later_headers(grid: Grid, rows: IntArray, place: int) -> list[int]:
    seasons = rows[kinds_of(grid.column(place, rows)) == Kind.SEASON]
    return [int(row) for row in seasons[:_MOST_HEADERS]]


def _years(grid: Grid, rows: IntArray, column: int) -> IntArray:
    values = parse_numbers(pc.replace_substring_regex(grid.column(column, rows), _SPLIT_YEAR, r"\1")).values
    is_year = (values == np.rint(values)) & (values >= 1) & (values < 3000)
    return np.where(is_year, values, -1).astype(np.int64)


def _block(grid: Grid, top: int, rows: IntArray, seasons: int) -> Table | None:
    names = grid.row(top, _WIDEST)
    places = _header(names, True)[1] or {n: s[1] for n, name in enumerate(names) if (s := season_of(name))}
    if not len(rows) or not places:
        return None
    # R prints no name over the years.
    if min(places) == 0:
        names, places = ["", *names], {place + 1: number for place, number in places.items()}
    column = _year_column(grid, rows, names[: min(places)])
    if column is None:
        return None
    years = _years(grid, rows, column)
    wordy = (kinds_in(grid, rows, max(places) + 1)[:, list(places)] > Kind.NUMBER).mean(1) >= 0.5
    usable = (years > 0) & ~wordy
    rows, years = rows[usable], years[usable]
    if not len(rows):
        return None
    columns = np.tile(list(places), (len(rows), 1))
    if grid.separator == "space":
        _place_short_rows(grid, rows, columns)
    left_out = [name for n, name in enumerate(names) if name and n > min(places) and n not in places]
    return Table(
        header=top,
        seasons=seasons,
        rows=np.repeat(rows, len(places)),
        columns=columns.ravel(),
        years=np.repeat(years + (2000 if years.max() < 100 else 0), len(places)),
        positions=np.tile(running_on(list(places.values()), seasons), len(rows)),
        left_out=[name for name in left_out if date_part(name) != "year"],
        label_columns=[n for n in range(min(places)) if n != column],
    )


def _year_column(grid: Grid, rows: IntArray, names: list[str]) -> int | None:
    for column in sorted(range(len(names)), key=lambda n: date_part(names[n]) != "year"):
        years = _years(grid, rows[:200], column)
        named = date_part(names[column]) == "year"
        counted = (
            not names[column]
            and grid.separator == "space"
            and np.array_equal(years, np.arange(len(years)) + 1)
        )
        if np.mean(years >= 1500) >= 0.3 or ((named or counted) and np.mean(years > 0) > 0.5):
            return column
    return None


def _place_short_rows(grid: Grid, rows: IntArray, columns: IntArray) -> None:
    """Between spaces, a short first year ends in December, and no middle year may be short."""
    lacking = columns[0, -1] + 1 - grid.widths[rows]
    if len(rows) > 1 and lacking[0] > 0:
        moved = columns[0] - lacking[0]
        columns[0] = np.where(moved >= columns[0, 0], moved, columns[0, -1])
    short = ((lacking > 0) & (grid.filled[rows] == grid.widths[rows]))[1:-1]
    if short.any():
        row = int(rows[short.argmax() + 1])
        raise SeriesError(
            f"Row {row + 1:,}, {quoted(grid.line(row))}, lacks values, and nothing shows which. "
            "Write NA in their places."
        )


def read_seasons(grid: Grid, options: Options, trail: Trail) -> Records | None:
    table = headed_table(grid, head_rows(grid, options), options) or _years_across(grid, options)
    table = table or unheaded_table(grid, options, trail)
    if table is None:
        return None
    note_header(table.header, int(table.rows.min()), trail)
    season = _WORDS[table.seasons]
    trail.note(f"The table of years by {season}s was read as one series, {season} after {season}.")
    if table.left_out:
        trail.note(
            f"Left out what is not a {season}: {listed([quoted(name) for name in table.left_out], 6)}."
        )
    if table.positions.max() > table.seasons:
        trail.note(
            f"The table's years run from {season} {table.positions.min()} of the year named into the next."
        )
    cells = grid.at(table.rows, table.columns)
    numbers = read_numbers(cells, len(cells), grid, options, trail)
    months = (table.years - 1970) * 12 + (table.positions - 1) * (12 // table.seasons)
    dates = Dates.of(months.astype("M8[M]"), MONTH if table.seasons == 12 else QUARTER)
    groups = _groups(grid, table, months)
    order = np.argsort(months, kind="stable")
    groups = groups and Groups(groups.codes[order], groups.names)
    return Records(["value"], numbers, order, dates, groups, ranked=False)


def _groups(grid: Grid, table: Table, months: IntArray) -> Groups | None:
    """Where years repeat, the labels beside them, or else the order of the tables, tell the series apart."""
    if len(np.unique(months)) == len(months):
        return None
    rows, which = np.unique(table.rows, return_inverse=True)
    columns = [grid.column(column, rows) for column in table.label_columns]
    columns = [cells for cells in columns if 1 < len(cells.unique()) <= len(rows) / 2]
    if columns:
        labels = joined([filled_down(cells) for cells in columns], ", ").dictionary_encode()
        names = [label[:200] for label in labels.dictionary.to_pylist()]
        return Groups(labels.indices.to_numpy().astype(np.int64)[which], names)
    repeat = pd.Series(months).groupby(months).cumcount().to_numpy()
    return Groups(repeat, [f"table {number + 1}" for number in range(repeat.max() + 1)])


def _years_across(grid: Grid, options: Options) -> Table | None:
    """Years along the top, and months or quarters down the side."""
    head = grid.content_rows[:100]
    width = min(3, int(grid.widths[head].max(initial=1)))
    counts = (kinds_in(grid, head, width) == Kind.SEASON).sum(0)
    if counts.max(initial=0) < 4:
        return None
    side = int(counts.argmax())
    for row, last, dates, _ in date_rows(grid, options, fewest=2):
        columns = np.flatnonzero(dates.known & (dates.grains == YEAR))
        below = grid.content_rows[grid.content_rows > last][:10_000]
        labels = grid.column(side, below).to_pylist()
        seasons, places = seasons_among(labels)
        if len(columns) < 2 or len(places) < max(seasons, 1):
            continue
        columns += int(columns[0] <= side)
        years = dates.times[dates.known & (dates.grains == YEAR)].astype("M8[Y]").astype(np.int64) + 1970
        rows, size = below[list(places)], len(columns)
        left_out = [label for n, label in enumerate(labels) if n not in places and grid.filled[below[n]] > 2]
        return Table(
            header=row,
            seasons=seasons,
            rows=np.repeat(rows, size),
            columns=np.tile(columns, len(rows)),
            years=np.tile(years, len(rows)),
            positions=np.repeat(running_on(list(places.values()), seasons), size),
            left_out=left_out,
            label_columns=list(range(side)),
        )
    return None
