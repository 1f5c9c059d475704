"""Run the stages from bytes to a Dataset, choosing among an archive's files and a file's sheets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from acfcore.errors import SeriesError
from acfcore.io import limits, tidy
from acfcore.io.dataset import Dataset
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


def dataset_in(data: bytes, options: Options) -> Dataset:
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
    first_error = None
    for part in likeliest[:_MOST_TRIED] if wanted is None else [_named(keyword, wanted, parts)]:
        trail = outer.copy()
        if part.name is not None:
            trail.choose(keyword, part.name, [str(each.name) for each in [*likeliest, *parts]])
        try:
            return read(part, trail)
        except SeriesError as error:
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
