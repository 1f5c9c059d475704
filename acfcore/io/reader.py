"""`read`, and its way from bytes to a Dataset, with the choice among members and sheets."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, TypeVar

from acfcore.errors import SeriesError
from acfcore.io import limits, tidy
from acfcore.io.dataset import Bound, Dataset
from acfcore.io.formats import (
    Format,
    Member,
    decode,
    decompressed,
    format_of,
    members_of,
    sheets_in,
    text_grid,
)
from acfcore.io.grid import Cells, Grid, Sheet, spread
from acfcore.io.kinds import Kind, kinds_of
from acfcore.io.layouts import Records, distinct_names, read_layout
from acfcore.io.limits import FEWEST_VALUES, no_series
from acfcore.io.options import Options
from acfcore.io.selection import list_series, with_one_frequency
from acfcore.io.trail import Trail, quoted
from acfcore.phrases import listed

Part = TypeVar("Part", Member, Sheet)
_MOST_TRIED = 20
File = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO


def read(
    source: File,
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
    data = _from_bytes(_bytes_of(source), options).between(start, end)
    # Build the first series now, so that a keyword that does not fit it is refused here.
    data.notes_for(None)
    return data


def _from_bytes(data: bytes, options: Options) -> Dataset:
    """The series in a file, or in the likeliest member of an archive."""
    data = decompressed(data)
    members = None if format_of(data) else members_of(data)
    if members is None:
        _refuse_unused("member", options.member, "an archive, so it has no members")
        return _from_file(data, options, Trail())
    largest = max((member.size for member in members if not member.is_about_the_data), default=0)
    likeliest = sorted(members, key=lambda member: (member.is_about_the_data, member.size < largest / 4))
    unpacked = 0

    def read_member(member: Member, trail: Trail) -> Dataset:
        nonlocal unpacked
        limits.check_unpacked(unpacked)
        unpacked += limits.MOST_BYTES  # which is what a member that turns out too large has cost
        inner = decompressed(member.load())
        unpacked += len(inner) - limits.MOST_BYTES
        if len(members) > 1:
            note = f"Read {quoted(member.name)}, one of {len(members):,} files in the archive."
            rivals = [each for each in members if each.size >= largest / 4 and not each.is_about_the_data]
            trail.note(note)
            if options.member is None and len(rivals) > 1:
                trail.doubt("member", note)
        if not format_of(inner) and members_of(inner) is not None:
            raise no_series("the archive holds another archive, which needs unpacking first")
        return _from_file(inner, options, trail)

    return _first_readable("member", options.member, members, likeliest, read_member, Trail())


def _from_file(data: bytes, options: Options, trail: Trail) -> Dataset:
    if not data or data.isspace():
        raise no_series("the file is empty")
    if form := format_of(data):
        if options.encoding:
            trail.note(f"A {form.name} is not text, so the encoding that was given does not apply.")
        return _from_sheets(sheets_in(data, form), form, options, trail)
    if options.sheet is None and (dataset := _from_tidy_text(data, options, trail)):
        return dataset
    text = decode(data, options.encoding, trail)
    if form := _format_of_text(text):
        return _from_sheets(sheets_in(text.encode(errors="replace"), form), form, options, trail)
    _refuse_unused("sheet", options.sheet, "a workbook, so it has no sheets")
    return _from_grid(text_grid(text, options.separator, trail), options, trail)


def _format_of_text(text: str) -> Format | None:
    return format_of(text[: 2**14].encode(errors="replace"), is_text=True)


def _refuse_unused(keyword: str, given: object, reason: str) -> None:
    if given is not None:
        raise SeriesError(f"The file is not {reason}. Leave out {keyword}.")


def _from_tidy_text(data: bytes, options: Options, outer: Trail) -> Dataset | None:
    if not (head := tidy.head_of(data)):
        return None
    trail = Trail()
    try:
        if _format_of_text(text := decode(head, options.encoding, trail)):
            return None
        grid = text_grid(text, options.separator, trail)
        first_records = read_layout(grid, options, trail)
    except SeriesError:  # The rest of the file may hold what its head lacks.
        return None
    if not (records := tidy.whole_file(data, grid, first_records, trail)):
        return None
    outer.extend(trail)
    return _dataset(records, grid, options, outer)


def _from_sheets(sheets: list[Sheet], form: Format, options: Options, outer: Trail) -> Dataset:
    if sheets and sheets[0].name is None:
        _refuse_unused("sheet", options.sheet, "a workbook, so it has no sheets")
    elif form.name != "workbook":
        names = distinct_names([str(sheet.name) for sheet in sheets])
        sheets = [sheet._replace(name=name) for sheet, name in zip(sheets, names, strict=True)]

    def read_sheet(sheet: Sheet, trail: Trail) -> Dataset:
        if len(sheets) > 1:
            part = "sheet" if form.name == "workbook" else "table"
            trail.note(f"Read the {part} {quoted(sheet.name)}, one of {len(sheets):,} in the {form.name}.")
        trail.note(*filter(None, [sheet.note]))
        stated = options if options.period is not None else replace(options, period=sheet.period)
        return _from_grid(_unpacked(sheet.grid, options, trail), stated, trail)

    return _first_readable("sheet", options.sheet, sheets, _with_data(sheets), read_sheet, outer)


def _first_readable(
    keyword: str,
    wanted: str | int | None,
    parts: Sequence[Part],
    likeliest: Sequence[Part],
    read: Callable[[Part, Trail], Dataset],
    outer: Trail,
) -> Dataset:
    """Of sheets or members, the one that is wanted, or else the first that holds a series."""
    first_error, passed_over = None, list[str]()
    for part in likeliest[:_MOST_TRIED] if wanted is None else [_named(keyword, wanted, parts)]:
        trail = outer.copy()
        if part.name is not None:
            trail.choose(keyword, part.name, [str(each.name) for each in [*likeliest, *parts]])
        if passed_over:
            trail.note(
                f"No series could be read from {listed(passed_over, 3)}, so another {keyword} was taken. "
                f"Choose {'it' if len(passed_over) == 1 else 'one'} as the {keyword} to see why."
            )
        try:
            return read(part, trail)
        except SeriesError as error:
            passed_over.append(quoted(part.name))
            where = f"In {quoted(part.name)}: " if keyword == "member" else ""
            first_error = first_error or SeriesError(f"{where}{error}")
    raise first_error or no_series(f"the file has no {keyword}s")


def _named(keyword: str, wanted: str | int, parts: Sequence[Part]) -> Part:
    by_position = {str(n): part for n, part in enumerate(parts, 1)}
    if found := next((part for part in parts if part.name == wanted), by_position.get(str(wanted))):
        return found
    names = listed([quoted(part.name) for part in parts], 10)
    raise SeriesError(f"There is no {keyword} {quoted(wanted)}. The file has {names or 'none'}.")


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
        if options.separator:
            trail.note("The file's cells are already apart, so the separator that was given does not apply.")
        return grid
    return text_grid("\n".join(grid.cells.to_pylist()), options.separator, trail)


def _from_grid(grid: Grid, options: Options, trail: Trail) -> Dataset:
    return _dataset(read_layout(grid, options, trail), grid, options, trail)


def _dataset(records: Records, grid: Grid, options: Options, trail: Trail) -> Dataset:
    records = with_one_frequency(records, options.frequency, trail)
    return Dataset(
        records, list_series(records, options.aggregate == "count"), options, trail, grid.preview()
    )


def _bytes_of(source: File) -> bytes:
    """The bytes of a path, a buffer or an open file, read no further than the limit."""
    if isinstance(source, bytes | bytearray | memoryview):
        limits.check_bytes(memoryview(source).nbytes)
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        return _from_path(source)
    if not hasattr(source, "read"):
        raise SeriesError(f"read takes a path, bytes or a binary file, not a {type(source).__name__}.")
    try:
        if getattr(source, "seekable", bool)():
            source.seek(0)
        return _drained(source)
    except (OSError, ValueError) as error:
        if isinstance(error, SeriesError):
            raise
        raise SeriesError(f"The file could not be read ({error}). Open it in binary mode, 'rb'.") from error


def _from_path(source: str | os.PathLike[str]) -> bytes:
    name = os.fspath(source)
    if "://" in name[:12]:
        raise SeriesError("read does not fetch addresses. Download the file, and give its path.")
    if "\n" in name:
        raise SeriesError("A str is taken as a path. To read the text itself, pass text.encode().")
    try:
        path = Path(name).expanduser()
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return _drained(file)
    except SeriesError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise SeriesError(f"{name[:200]!r} could not be opened ({cause}). Check the path.") from error


def _drained(file: BinaryIO) -> bytes:
    pieces: list[bytes] = []
    size = 0
    while piece := file.read(limits.MOST_BYTES + 1 - size):
        pieces.append(piece.encode() if isinstance(piece, str) else piece)
        size += len(pieces[-1])
        limits.check_bytes(size)
    return b"".join(pieces)
