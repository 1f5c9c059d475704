"""`read`, the way in."""

from acfcore.io.dataset import Bound, Dataset
from acfcore.io.formats import Source, load
from acfcore.io.options import Options
from acfcore.io.stages import dataset_in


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
    data = dataset_in(load(source), options).between(start, end)
    # Build the first series now, so that a keyword that does not fit it is refused here.
    data.notes_for(None)
    return data
