"""Run the stages of reading, from bytes to a Dataset."""

from acfcore.errors import SeriesError
from acfcore.io import tidy
from acfcore.io.columnar import parquet_grid, stata_grid
from acfcore.io.dataset import Dataset
from acfcore.io.decoding import decode
from acfcore.io.grid import Grid
from acfcore.io.layouts import read_layout
from acfcore.io.limits import no_series
from acfcore.io.log import Log, quoted
from acfcore.io.options import Options
from acfcore.io.ranking import list_series, with_one_frequency
from acfcore.io.records import Records
from acfcore.io.separators import text_grid
from acfcore.io.source import Source, container, load
from acfcore.io.window import Bound
from acfcore.io.workbooks import Workbook

_MOST_SHEETS_TRIED = 20


def read(
    source: Source,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    date_column: str | int | None = None,
    day_first: bool | None = None,
    frequency: str | None = None,
    keep_sentinels: bool | None = None,
    step: str | None = None,
    aggregate: str | None = None,
    row_order: bool | None = None,
    period: int | None = None,
    start: Bound = None,
    end: Bound = None,
) -> Dataset:
    """Read the time series in a text file, a workbook, or a Parquet or Stata file.

    `source` is a path, bytes or a binary file. Each keyword overrides a guess, and the result's `notes` say
    what was decided. docs/file-formats.md describes the forms that are understood, and the limits.

    sheet: a sheet's name, or its position from 1.
    header_row: the row of names, counted from 1; 0 if there is none.
    separator: 'comma', 'semicolon', 'tab', 'pipe', 'space', or 'none' for one column; or the character.
    decimal: 'point' or 'comma'; or the character.
    encoding: a name such as 'utf-8' or 'cp1252'.
    layout: 'columns', 'rows' (dates across), 'seasons' (year by month or quarter) or 'run' (bare numbers).
    date_column: a column's name, or its position from 1; 0 for no dates.
    day_first: whether 01/02/2020 is the first of February.
    frequency: which of several stacked frequencies to read, such as 'quarter'.
    keep_sentinels: True to keep codes such as -99.99 as data.
    step, aggregate: take the 'mean', 'sum' or 'last' over each step, such as 'day' or '15 minutes'.
    row_order: True to sort by time, then drop the dates and take the rows as equally spaced.
    period: the number of values in a seasonal cycle; 0 for none.
    start, end: the range to keep, as in `Dataset.between`.

    >>> data = read("Monat;Umsatz\\nMärz 2024;1.250,5\\nJanuar 2024;980\\nDezember 2023;1.100".encode())
    >>> data.series().tolist(), data.period
    ([1100.0, 980.0, nan, 1250.5], 12)
    """
    options = Options(
        sheet, header_row, separator, decimal, encoding, layout, date_column,
        day_first, frequency, keep_sentinels, step, aggregate, row_order, period,
    )  # fmt: skip
    data = _from_bytes(load(source), options).between(start, end)
    # Build the first series now, so that a keyword that does not fit it is refused here.
    data.notes_for(None)
    return data


def _from_bytes(data: bytes, options: Options) -> Dataset:
    if not data or data.isspace():
        raise no_series("the file is empty")
    kind, log = container(data), Log()
    if kind == "workbook":
        return _from_workbook(Workbook(data), options)
    if options.sheet is not None:
        raise SeriesError("The file is not a workbook, so it has no sheets. Leave out sheet.")
    if kind != "text":
        return _from_grid(parquet_grid(data) if kind == "parquet" else stata_grid(data), options, log)
    return _from_tidy_text(data, options) or _from_grid(_text_grid(data, options, log), options, log)


def _text_grid(data: bytes, options: Options, log: Log) -> Grid:
    return text_grid(decode(data, options.encoding, log), options.separator, log)


def _from_tidy_text(data: bytes, options: Options) -> Dataset | None:
    if not (head := tidy.head_of(data)):
        return None
    log = Log()
    try:
        grid = _text_grid(head, options, log)
        first_records = read_layout(grid, options, log)
    except SeriesError:  # The rest of the file may hold what its head lacks.
        return None
    records = tidy.whole_file(data, grid, first_records, log)
    return _dataset(records, grid, options, log) if records else None


def _from_workbook(book: Workbook, options: Options) -> Dataset:
    """The sheet asked for, or else the first that holds a series."""
    names = book.with_data() if options.sheet is None else [book.named(options.sheet)]
    first_error = None
    for name in names[:_MOST_SHEETS_TRIED]:
        log = Log()
        log.choose("sheet", name, [*names, *book.names])
        if len(book.names) > 1:
            log.note(f"Read the sheet {quoted(name)}, one of {len(book.names):,} in the workbook.")
        try:
            return _from_grid(_unpacked(book.grid(name), options, log), options, log)
        except SeriesError as error:
            first_error = first_error or error
    raise first_error or no_series("the workbook has no sheets")


def _unpacked(grid: Grid, options: Options, log: Log) -> Grid:
    """A CSV file opened under the wrong separator leaves each whole line in a sheet's first column."""
    if not len(grid) or grid.widths.max() > 1:
        return grid
    return text_grid("\n".join(grid.cells.to_pylist()), options.separator, log)


def _from_grid(grid: Grid, options: Options, log: Log) -> Dataset:
    return _dataset(read_layout(grid, options, log), grid, options, log)


def _dataset(records: Records, grid: Grid, options: Options, log: Log) -> Dataset:
    records = with_one_frequency(records, options.frequency, log)
    return Dataset(records, list_series(records), options, log, grid.preview())
