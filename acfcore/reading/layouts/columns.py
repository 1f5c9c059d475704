"""Series in columns, with a row for each time, perhaps stacked under labels."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from acfcore.phrases import counted, listed
from acfcore.reading.body import EDGE_ROWS, Body, fitting_rows
from acfcore.reading.grid import Floats, Integers, Mask, matches
from acfcore.reading.header import column_names, distinct_names
from acfcore.reading.kinds import Kind, kinds_in
from acfcore.reading.layouts.overflow import mend_overflow
from acfcore.reading.limits import no_series
from acfcore.reading.log import Log, quoted
from acfcore.reading.numbers import parse_numbers
from acfcore.reading.options import Options
from acfcore.reading.records import Records, read_numbers
from acfcore.reading.stacks import find_groups
from acfcore.reading.time_columns import Timing, find_timing
from acfcore.reading.words import names_time

_SUMMARY = r"(?i)^(grand )?(totals?|sum|summe|gesamt|mean|average|avg|median|min|max|count|std|sd)\b\W*$"


def read_columns(body: Body, options: Options, log: Log) -> Records:
    header = column_names(body, options.header_row, log)
    body = mend_overflow(body, header, log)
    header = header[: body.width]
    names = distinct_names([name or f"column {n + 1}" for n, name in enumerate(header)])
    timing = find_timing(body, header, names, options, log)
    if timing and len(timing.dates.distinct()) < 2 and options.date_column is None:
        timing = None
        log.choose("date_column", 0, log.choices["date_column"].options)
    if timing is None:
        body = _undated_body(body, header, log)
        if options.date_column is None:
            _note_unread_dates(body, names, log)
    taken = timing.columns if timing else []
    axis = None if timing or options.date_column is not None else _numbered_axis(body, header)
    ticks = None if axis is None else parse_numbers(body.column(axis)).values
    taken = taken if axis is None else [axis]
    rows = np.flatnonzero(timing.dates.known) if timing else np.arange(len(body.rows))
    stack = find_groups(body, header, rows, _time_keys(timing, ticks, rows), taken)
    groups, keys = stack or (None, [])
    columns = _value_columns(body, timing, taken + keys, names, log)
    numbers = read_numbers(body.grid.by_column(body.rows, columns), len(body.rows), body.grid, options, log)
    if timing:
        has_values = ~np.isnan(numbers.values.reshape(len(columns), -1)).all(0)
        _note_left_out(body, timing.dates.known, has_values, log)
    if groups:
        by = listed([quoted(names[key]) for key in keys])
        log.note(f"The rows hold {len(groups.names):,} series, told apart by {by}.")
    only = len(columns) == 1 and not header[columns[0]]
    chosen = [_title(header, taken) if only else names[column] for column in columns]
    time_name = header[taken[0]] if len(taken) == 1 else None
    return Records(
        chosen, numbers, rows, timing.dates if timing else None, groups, time_name or None, ticks=ticks
    )


def _title(header: list[str], taken: list[int]) -> str:
    """The name of a lone unnamed series: a title that stands over the dates, if there is one."""
    titles = [header[column] for column in taken if header[column] and not names_time(header[column])]
    return titles[0] if titles else "value"


def _time_keys(timing: Timing | None, ticks: Floats | None, rows: Integers) -> Integers | None:
    if timing is None:
        return None if ticks is None else ticks.view(np.int64)
    dates = timing.dates
    # A year and its January start together, and are different times all the same.
    keys = dates.times.view(np.int64) + dates.grains
    return np.asarray(
        (keys if dates.offsets is None else keys - dates.offsets.astype(np.int64) * 60 * 10**6)[rows]
    )


def _numbered_axis(body: Body, header: list[str]) -> int | None:
    """A column such as t or Week that numbers the times."""
    numeric = body.columns_of(Kind.NUMBER)
    for column in numeric[: min(3, len(numeric) - 1)]:
        if names_time(header[column]):
            ticks = parse_numbers(body.column(column)).values
            strides = np.diff(ticks)
            in_order = max(np.mean(strides >= 0), np.mean(strides <= 0)) > 0.9 if len(strides) else False
            shuffled = np.array_equal(np.unique(np.diff(np.sort(ticks))), [1])
            if not np.isnan(ticks).any() and (in_order or shuffled):
                return column
    return None


def _value_columns(
    body: Body, timing: Timing | None, taken: list[int], names: list[str], log: Log
) -> list[int]:
    columns = [column for column in body.columns_of(Kind.NUMBER, Kind.EMPTY) if column not in taken]
    numeric = [column for column in columns if body.kinds[column] == Kind.NUMBER]
    if not numeric:
        raise no_series("the file has dates, but no column of numbers beside them")
    if timing and len(timing.columns) == 1:
        own = timing.columns[0]
        # Tables side by side each have dates of their own.
        others = [n for n in body.columns_of(Kind.DATE)[:50] if n != own and n < numeric[-1]]
        apart = [n for n in others if any(min(n, own) < column < max(n, own) for column in numeric)]
        apart = [n for n in apart if _are_other_dates(body, own, n)]
        left = max((n for n in apart if n < own), default=None)
        end = min((n for n in apart if n > own), default=body.width)
        kept = [column for column in columns if (left is None or column > own) and column < end]
        if apart and set(kept) & set(numeric):
            log.note(
                f"The columns after {listed([quoted(names[n]) for n in apart])} have dates of their own, and "
                "were left out. To read them, choose that date column."
            )
            return kept
    return columns


def _are_other_dates(body: Body, own: int, other: int) -> bool:
    first, second = body.column(own), body.column(other)
    return len(second.unique()) > len(first.unique()) / 50 + 2 and not first.equals(second)


def _note_left_out(body: Body, dated: Mask, has_values: Mask, log: Log) -> None:
    if (lost := np.flatnonzero(~dated & has_values)).size:
        row = int(body.rows[lost[0]])
        log.note(
            f"Left out {counted(len(lost), 'row')} with numbers but no readable date, "
            f"such as row {row + 1:,}: {quoted(body.grid.line(row))}."
        )
    if (text := np.flatnonzero(~dated & ~has_values)).size:
        _note_skipped(body, body.rows[text], log)


def _note_skipped(body: Body, rows: Integers, log: Log) -> None:
    example = quoted(body.grid.line(int(rows[0])))
    log.note(f"Skipped {counted(len(rows), 'row')} of text in or under the data, such as {example}.")


def _note_unread_dates(body: Body, names: list[str], log: Log) -> None:
    worded = body.columns_of(Kind.TEXT, Kind.DATE, Kind.SEASON, Kind.CLOCK)
    suspects = [n for n in worded[:50] if body.kinds[n] != Kind.TEXT or names_time(names[n])]
    if suspects:
        log.note(
            f"Cells such as {quoted(body.column(suspects[0])[0])} in {quoted(names[suspects[0]])} do "
            "not give "
            "each row a date, so the rows are taken in file order, as equally spaced and oldest first."
        )


def _undated_body(body: Body, header: list[str], log: Log) -> Body:
    """Without dates to tell data from other rows: drop the footer and any repeated header, and place blanks."""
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
        _note_skipped(body, rows[~keep], log)
    _refuse_prose(body)
    return replace(body, rows=_with_blanks(body, rows[keep], log))


def _refuse_prose(body: Body) -> None:
    sample = body.rows[:200]
    cells = kinds_in(body.grid, sample, min(body.width, 100))
    ragged = np.mean(body.grid.widths[sample] == np.median(body.grid.widths[sample])) < 0.8
    wordy = (cells == Kind.TEXT).sum() > (cells == Kind.NUMBER).sum()
    if wordy and (
        (body.grid.separator == "space" and ragged) or (cells == Kind.NUMBER).sum(0).max() < len(sample) / 2
    ):
        raise no_series("the file is mostly words")


def _with_blanks(body: Body, rows: Integers, log: Log) -> Integers:
    """In a lone column a blank row is an empty cell, unless blanks just space the rows out."""
    blanks = np.flatnonzero(body.grid.filled[rows[0] : rows[-1]] == 0) + rows[0]
    if not len(blanks):
        return rows
    lone = np.count_nonzero(body.kinds) == 1
    if lone and len(blanks) < 0.9 * (len(rows) - 1):
        log.note(
            f"Took {counted(len(blanks), 'blank row')} among the values as missing, first row "
            f"{blanks[0] + 1:,}."
        )
        return np.sort(np.concatenate([rows, blanks]))
    log.note(f"Skipped {counted(len(blanks), 'blank row')} among the values.")
    return rows
