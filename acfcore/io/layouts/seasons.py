"""Year-by-month and year-by-quarter tables, either way round, unrolled into one series."""

import numpy as np
import pandas as pd

from acfcore.io.grid import Grid, Integers, filled_down, joined
from acfcore.io.header import log_header
from acfcore.io.kinds import Kind, kinds_in
from acfcore.io.layouts.rows import date_rows, head_rows
from acfcore.io.layouts.year_rows import Table, headed_table, running_on, seasons_among, unheaded_table
from acfcore.io.log import Log, quoted
from acfcore.io.moments import MONTH, QUARTER, YEAR, Dates
from acfcore.io.options import Options
from acfcore.io.records import Groups, Records, read_numbers
from acfcore.phrases import listed

_WORDS = {12: "month", 4: "quarter"}


def read_seasons(grid: Grid, options: Options, log: Log) -> Records | None:
    table = headed_table(grid, head_rows(grid, options), options) or _years_across(grid, options)
    table = table or unheaded_table(grid, options, log)
    if table is None:
        return None
    log_header(table.header, int(table.rows.min()), log)
    season = _WORDS[table.seasons]
    log.note(f"The table of years by {season}s was read as one series, {season} after {season}.")
    if table.left_out:
        log.note(f"Left out what is not a {season}: {listed([quoted(name) for name in table.left_out], 6)}.")
    if table.positions.max() > table.seasons:
        log.note(
            f"The table's years run from {season} {table.positions.min()} of the year named into the next."
        )
    cells = grid.at(table.rows, table.columns)
    numbers = read_numbers(cells, len(cells), grid, options, log)
    months = (table.years - 1970) * 12 + (table.positions - 1) * (12 // table.seasons)
    dates = Dates.of(months.astype("M8[M]"), MONTH if table.seasons == 12 else QUARTER)
    groups = _groups(grid, table, months)
    order = np.argsort(months, kind="stable")
    groups = groups and Groups(groups.codes[order], groups.names)
    return Records(["value"], numbers, order, dates, groups, ranked=False)


def _groups(grid: Grid, table: Table, months: Integers) -> Groups | None:
    """Where years repeat, the labels beside them, or else the order of the tables, tell the series apart."""
    if len(np.unique(months)) == len(months):
        return None
    rows, which = np.unique(table.rows, return_inverse=True)
    columns = [grid.column(column, rows) for column in table.label_columns]
    columns = [cells for cells in columns if 1 < len(cells.unique()) <= len(rows) / 2]
    if columns:
        labels = joined([filled_down(cells) for cells in columns], ", ").take(which).dictionary_encode()
        return Groups(labels.indices.to_numpy().astype(np.int64), labels.dictionary.to_pylist())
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
