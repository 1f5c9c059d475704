"""Series in columns, with a row for each time, perhaps stacked under labels."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from acfcore.arrays import BoolArray, FloatArray, IntArray
from acfcore.io.dates import MINUTE, share_in_order
from acfcore.io.grid import matches
from acfcore.io.kinds import Kind, kinds_in
from acfcore.io.layouts.body import EDGE_ROWS, Body, fitting_rows
from acfcore.io.layouts.date_parts import Timing
from acfcore.io.layouts.headers import column_names, distinct_names
from acfcore.io.layouts.records import Groups, Records, read_numbers
from acfcore.io.layouts.repairs import beside_own_dates, first_table, mend_overflow, unfolded
from acfcore.io.layouts.stacks import find_groups, is_id
from acfcore.io.layouts.time_columns import find_timing
from acfcore.io.limits import FEWEST_VALUES, no_series
from acfcore.io.numbers import parse_numbers
from acfcore.io.options import Options
from acfcore.io.trail import Trail, quoted
from acfcore.io.vocabulary import names_time
from acfcore.phrases import counted, listed

_DATE_LIKE = r"^\D{0,15}((19|20)\d\d\D{1,12}\d|\d\d?\D{1,12}(19|20)\d\d\b|\d\d?[-/.]\w{1,9}[-/.]\d\d)"
_SUMMARY = r"(?i)^(grand )?(totals?|sum|summe|gesamt|mean|average|avg|median|min|max|count|std|sd)\b\W*$"


def read_columns(body: Body, options: Options, trail: Trail) -> Records:
    header = column_names(body, options.header_row, trail)
    body = unfolded(mend_overflow(body, header, trail), header, trail)
    return _read_table(body, header[: body.width], options, trail)


def _read_table(whole: Body, header: list[str], options: Options, outer: Trail) -> Records:
    names = distinct_names([name or f"column {n + 1}" for n, name in enumerate(header)])
    body, trail = whole, outer.copy()
    timing = find_timing(body, header, names, options, trail)
    if timing:
        rows, taken, ticks = np.flatnonzero(timing.dates.known), timing.columns, None
    elif not body.columns_of(Kind.NUMBER):
        raise no_series("the file has no column of numbers")
    else:
        if first := first_table(body, None, np.arange(len(body.rows)), outer):
            return _read_table(first, header, options, outer)
        body = undated_body(body, header, trail)
        rows, taken, ticks = np.arange(len(body.rows)), [], None
        if options.date_column is None:
            _note_unread_dates(body, names, trail)
            taken, ticks = _numbered_axis(body, header)
            _note_uneven_axis(body, header, trail)
    times = _time_keys(timing, ticks, rows)
    groups, keys = find_groups(body, header, rows, times, taken, trail) or (None, [])
    if times is not None and not groups and (first := first_table(body, times, rows, outer)):
        return _read_table(first, header, options, outer)

    columns = [column for column in body.columns_of(Kind.NUMBER, Kind.EMPTY) if column not in taken + keys]
    if not (body.kinds[columns] == Kind.NUMBER).any():
        columns = []
    elif timing and len(taken) == 1:
        columns = beside_own_dates(body, taken[0], columns, names, trail)
    numbers = read_numbers(body.grid.by_column(body.rows, columns), len(body.rows), body.grid, options, trail)
    if timing and len(rows) < len(body.rows):
        has_values = np.asarray(~np.isnan(numbers.values.reshape(len(columns), len(body.rows))).all(0))
        _note_left_out(body, timing.dates.known, has_values, trail)
    if groups:
        trail.note(
            f"The series are stacked, and told apart by {listed([quoted(names[key]) for key in keys])}."
        )
        _note_short_groups(groups, trail)
    outer.extend(trail)
    only = len(columns) == 1 and not header[columns[0]]
    chosen = [_title(header, taken) if only else names[column] for column in columns]
    time_name = header[taken[0]] if len(taken) == 1 else None
    dates = timing.dates if timing else None
    return Records(
        chosen,
        numbers,
        rows,
        dates,
        groups,
        time_name or None,
        ticks=ticks,
        first_row=int(body.rows[0]),
        is_fully_named=names == header,
    )


def _title(header: list[str], taken: list[int]) -> str:
    """The name of a lone unnamed series: a title that stands over the dates, if there is one."""
    titles = [header[column] for column in taken if header[column] and not names_time(header[column])]
    return titles[0] if titles else "value"


def _time_keys(timing: Timing | None, ticks: FloatArray | None, rows: IntArray) -> IntArray | None:
    if timing is None:
        return None if ticks is None else ticks.view(np.int64)
    dates = timing.dates
    # A year and its January start together, and are different times all the same.
    keys = dates.times.view(np.int64) + dates.grains
    if dates.offsets is not None:
        keys -= dates.offsets.astype(np.int64) * MINUTE
    return np.asarray(keys[rows])


def _numbered_axis(body: Body, header: list[str]) -> tuple[list[int], FloatArray | None]:
    """A column such as t or Week that numbers the times, and its numbers."""
    for column in body.columns_of(Kind.NUMBER)[:-1][:3]:
        if names_time(header[column]):
            ticks = parse_numbers(pc.replace_substring(body.column(column), ",", ".")).values
            shuffled = np.array_equal(np.unique(np.diff(np.sort(ticks))), [1])
            if not np.isnan(ticks).any() and (share_in_order(ticks) > 0.9 or shuffled):
                return [column], ticks
    return [], None


def _note_uneven_axis(body: Body, header: list[str], trail: Trail) -> None:
    if header[0] or body.columns_of(Kind.NUMBER)[0] != 0 or len(body.columns_of(Kind.NUMBER)) < 2:
        return
    strides = np.diff(parse_numbers(body.grid.column(0, body.rows[:2000])).values)
    if len(strides) >= 20 and strides.min() > 0 and strides.max() > 1.25 * strides.min():
        trail.doubt(
            "date_column",
            "The first column only rises, as times do, but by uneven steps. The rows are taken as equally "
            "spaced, so lags count rows, not time.",
        )


def _note_short_groups(groups: Groups, trail: Trail) -> None:
    """A slip in a label takes its row out of the series that it was meant for."""
    if len(short := np.flatnonzero(np.bincount(groups.codes) < FEWEST_VALUES)):
        labels = listed([quoted(groups.names[group]) for group in short[:1000]], 3)
        trail.note(
            f"Too few rows make a series under {labels}. Check the spelling if they belong to another."
        )


def _note_left_out(body: Body, dated: BoolArray, has_values: BoolArray, trail: Trail) -> None:
    if (lost := np.flatnonzero(~dated & has_values)).size:
        row = int(body.rows[lost[0]])
        note = (
            f"Left out {counted(len(lost), 'row')} with numbers but no readable date, "
            f"such as row {row + 1:,}: {quoted(body.grid.line(row))}."
        )
        trail.note(note)
        if len(lost) > max(3, 0.1 * has_values.sum()):
            trail.doubt("date_column", note)
    if (text := np.flatnonzero(~dated & ~has_values)).size:
        note_skipped(body, body.rows[text], trail)


def _note_unread_dates(body: Body, names: list[str], trail: Trail) -> None:
    worded = body.columns_of(Kind.TEXT, Kind.DATE, Kind.SEASON, Kind.CLOCK)
    sample = body.rows[:50]
    for column in worded[:50]:
        cells = body.grid.column(column, sample)
        is_like_dates = body.kinds[column] != Kind.TEXT or matches(cells, _DATE_LIKE).mean() > 0.8
        if (is_like_dates and not is_id(names[column])) or names_time(names[column]):
            trail.doubt(
                "date_column",
                f"Cells such as {quoted(cells[0])} do not give each row a date, so the rows are taken in "
                "file order, as equally spaced and oldest first. If that is wrong, write the dates in a form "
                "such as 2020-03-31.",
            )
            return


def undated_body(body: Body, header: list[str], trail: Trail) -> Body:
    """The body less its footer and any repeated header, and with the blank rows that are gaps."""
    grid, rows = body.grid, body.rows
    tail = rows[-min(EDGE_ROWS, 200_000 // body.width + 2) :]
    undated = np.where(body.kinds == Kind.DATE, Kind.TEXT, body.kinds)
    fits = fitting_rows(kinds_in(grid, tail, body.width), undated)
    for column in body.columns_of(Kind.TEXT, Kind.SEASON, Kind.CLOCK, Kind.EMPTY, Kind.DATE)[:2]:
        fits &= ~matches(grid.column(column, tail), _SUMMARY)
    keep = rows <= tail[np.flatnonzero(fits)[-1]] if fits.any() else np.ones(len(rows), bool)
    first = body.columns_of(Kind.NUMBER)[0]
    if header[first]:
        keep &= (
            ~pc.equal(body.column(first), header[first]).to_numpy(zero_copy_only=False)
            | header[first].isdigit()
        )
    if not keep.all():
        note_skipped(body, rows[~keep], trail)
    _refuse_prose(body)
    return replace(body, rows=_with_blanks(body, rows[keep], trail))


def _refuse_prose(body: Body) -> None:
    sample = body.rows[:200]
    cells = kinds_in(body.grid, sample, min(body.width, 100))
    ragged = np.mean(body.grid.widths[sample] == np.median(body.grid.widths[sample])) < 0.8
    wordy = (cells == Kind.TEXT).sum() > (cells == Kind.NUMBER).sum()
    if wordy and (
        (body.grid.separator == "space" and ragged) or (cells == Kind.NUMBER).sum(0).max() < len(sample) / 2
    ):
        raise no_series("the file is mostly words")


def _with_blanks(body: Body, rows: IntArray, trail: Trail) -> IntArray:
    """In a lone column a blank row is an empty cell, unless blanks just space the rows out."""
    blanks = np.flatnonzero(body.grid.filled[rows[0] : rows[-1]] == 0) + rows[0]
    if not len(blanks):
        return rows
    lone = np.count_nonzero(body.kinds) == 1
    if lone and len(blanks) < 0.9 * (len(rows) - 1):
        trail.note(
            f"Took {counted(len(blanks), 'blank row')} among the values as missing, first row "
            f"{blanks[0] + 1:,}."
        )
        return np.sort(np.concatenate([rows, blanks]))
    trail.note(f"Skipped {counted(len(blanks), 'blank row')} among the values.")
    return rows


def note_skipped(body: Body, rows: IntArray, trail: Trail) -> None:
    example = quoted(body.grid.line(int(rows[0])))
    trail.note(
        f"Skipped {counted(len(rows), 'row')} of text{':' if len(rows) == 1 else ', such as'} {example}."
    )
