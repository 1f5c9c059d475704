"""Run the stages of reading, from bytes to a Dataset."""

from acfcore.errors import SeriesError
from acfcore.io import tidy
from acfcore.io.dataset import Bound, Dataset
from acfcore.io.formats import Source, decode, format_of, load, text_grid
from acfcore.io.grid import Cells, Grid, Sheet, spread
from acfcore.io.kinds import Kind, kinds_of
from acfcore.io.layouts import Records, read_layout
from acfcore.io.limits import FEWEST_VALUES, no_series
from acfcore.io.options import Options
from acfcore.io.ranking import list_series, with_one_frequency
from acfcore.io.trail import Trail, quoted
from acfcore.phrases import listed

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
    empty: str | None = None,
    member: str | int | None = None,
) -> Dataset:
    """Read the time series in a file: text, a workbook, JSON, a statistics program's own, or an archive.

    Each keyword overrides a guess, and None leaves the guess to the reader. docs/file-formats.md describes
    the forms that are understood, and the limits.

    Parameters
    ----------
    source : path, bytes or binary file
        The file. Its format is told from its content, not from its name.
    sheet : str or int, optional
        A sheet's name, or its position from 1. The tables of a JSON, R, MATLAB or NumPy file count as sheets.
    header_row : int, optional
        The row of names, counted from 1; 0 if there is none.
    separator : str, optional
        'comma', 'semicolon', 'tab', 'pipe', 'space', or 'none' for one column; or the character.
    decimal : str, optional
        'point' or 'comma'; or the character.
    encoding : str, optional
        A name such as 'utf-8' or 'cp1252'.
    layout : {'columns', 'rows', 'seasons', 'run'}, optional
        Series in columns, dates across the top, years by months or quarters, or a bare run of numbers.
    date_column : str or int, optional
        A column's name, or its position from 1; 0 for no dates.
    day_first : bool, optional
        Whether 01/02/2020 is the first of February.
    frequency : str, optional
        Which of several stacked frequencies to read, such as 'quarter'.
    keep_sentinels : bool, optional
        True to keep codes such as -99.99 as data.
    step : str, optional
        The length of time to aggregate over, such as 'day' or '15 minutes'.
    aggregate : {'mean', 'sum', 'last', 'count'}, optional
        What to take of the values in each step. A log of events with no measurement is counted unasked.
    row_order : bool, optional
        True to sort by time, then drop the dates and take the rows as equally spaced.
    period : int, optional
        The number of values in a seasonal cycle; 0 for none.
    start, end : str, date or int, optional
        The range to keep, as in `Dataset.between`.
    empty : {'gap', 'zero', 'carry'}, optional
        What a step with no value becomes: a gap (the default), zero, or the value of the step before.
    member : str or int, optional
        In a zip or tar archive, the name of the file to read, or its position from 1.

    Returns
    -------
    Dataset
        The file's series by name, with `notes` that say what was decided.

    Raises
    ------
    SeriesError
        If the file holds no series, is past a limit, or does not fit a keyword.

    Examples
    --------
    >>> data = read("Monat;Umsatz\\nMärz 2024;1.250,5\\nJanuar 2024;980\\nDezember 2023;1.100".encode())
    >>> data.series().tolist(), data.period
    ([1100.0, 980.0, nan, 1250.5], 12)
    """
    options = Options(
        sheet, header_row, separator, decimal, encoding, layout, date_column,
        day_first, frequency, keep_sentinels, step, aggregate, row_order, period, empty, member,
    )  # fmt: skip
    data = _from_bytes(load(source), options).between(start, end)
    # Build the first series now, so that a keyword that does not fit it is refused here.
    data.notes_for(None)
    return data


def _from_bytes(data: bytes, options: Options) -> Dataset:
    if not data or data.isspace():
        raise no_series("the file is empty")
    form, trail = format_of(data), Trail()
    sheets = form.sheets(data) if form else None
    if options.sheet is not None and (sheets is None or any(sheet.name is None for sheet in sheets)):
        raise SeriesError("The file is not a workbook, so it has no sheets. Leave out sheet.")
    if sheets is not None:
        return _from_sheets(sheets, options)
    return _from_tidy_text(data, options) or _from_grid(_text_grid(data, options, trail), options, trail)


def _text_grid(data: bytes, options: Options, trail: Trail) -> Grid:
    return text_grid(decode(data, options.encoding, trail), options.separator, trail)


def _from_tidy_text(data: bytes, options: Options) -> Dataset | None:
    if not (head := tidy.head_of(data)):
        return None
    trail = Trail()
    try:
        grid = _text_grid(head, options, trail)
        first_records = read_layout(grid, options, trail)
    except SeriesError:  # The rest of the file may hold what its head lacks.
        return None
    records = tidy.whole_file(data, grid, first_records, trail)
    return _dataset(records, grid, options, trail) if records else None


def _from_sheets(sheets: list[Sheet], options: Options) -> Dataset:
    """The sheet asked for, or else the first that holds a series."""
    tried = _with_data(sheets) if options.sheet is None else [_named(sheets, options.sheet)]
    first_error = None
    for name, grid, _ in tried[:_MOST_SHEETS_TRIED]:
        trail = Trail()
        if name is not None:
            trail.choose("sheet", name, [str(sheet.name) for sheet in tried + sheets])
        if len(sheets) > 1:
            trail.note(f"Read the sheet {quoted(name)}, one of {len(sheets):,} in the workbook.")
        try:
            return _from_grid(_unpacked(grid, options, trail), options, trail)
        except SeriesError as error:
            first_error = first_error or error
    raise first_error or no_series("the workbook has no sheets")


def _named(sheets: list[Sheet], wanted: str | int) -> Sheet:
    known = {str(n): sheet for n, sheet in enumerate(sheets, 1)}
    if found := next((sheet for sheet in sheets if sheet.name == wanted), known.get(str(wanted))):
        return found
    names = listed([quoted(sheet.name) for sheet in sheets], 10)
    raise SeriesError(f"There is no sheet {quoted(wanted)}. The workbook has {names}.")


def _with_data(sheets: list[Sheet]) -> list[Sheet]:
    """The sheets that hold numbers, in their order but with hidden and much smaller ones last."""
    counts = {sheet.name: _count_numbers(sheet.grid.cells) for sheet in sheets}
    most = max((counts[sheet.name] for sheet in sheets if not sheet.is_hidden), default=0)
    filled = [sheet for sheet in sheets if counts[sheet.name] >= FEWEST_VALUES] or sheets
    return sorted(filled, key=lambda sheet: (sheet.is_hidden, counts[sheet.name] < min(most / 4, 200)))


def _count_numbers(cells: Cells) -> float:
    return float((kinds_of(cells.take(spread(len(cells), 20_000))) == Kind.NUMBER).mean() * len(cells))


def _unpacked(grid: Grid, options: Options, trail: Trail) -> Grid:
    """A CSV file opened under the wrong separator leaves each whole line in a sheet's first column."""
    if not len(grid) or grid.has_names or grid.widths.max() > 1:
        return grid
    return text_grid("\n".join(grid.cells.to_pylist()), options.separator, trail)


def _from_grid(grid: Grid, options: Options, trail: Trail) -> Dataset:
    return _dataset(read_layout(grid, options, trail), grid, options, trail)


def _dataset(records: Records, grid: Grid, options: Options, trail: Trail) -> Dataset:
    records = with_one_frequency(records, options.frequency, trail)
    return Dataset(
        records, list_series(records, options.aggregate == "count"), options, trail, grid.preview()
    )
