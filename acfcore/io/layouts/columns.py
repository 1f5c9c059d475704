"""Series in columns, with a row for each time, perhaps stacked under labels."""

import numpy as np
import pyarrow.compute as pc

from acfcore.io.body import Body
from acfcore.io.date_parts import Timing
from acfcore.io.grid import Floats, Integers, Mask
from acfcore.io.header import column_names, distinct_names
from acfcore.io.kinds import Kind
from acfcore.io.layouts.blocks import beside_own_dates, first_table, unfolded
from acfcore.io.layouts.overflow import mend_overflow
from acfcore.io.layouts.undated import note_skipped, undated_body
from acfcore.io.limits import no_series
from acfcore.io.log import Log, quoted
from acfcore.io.moments import MINUTE, share_in_order
from acfcore.io.numbers import parse_numbers
from acfcore.io.options import Options
from acfcore.io.records import Records, read_numbers
from acfcore.io.stacks import find_groups
from acfcore.io.time_columns import find_timing
from acfcore.io.words import names_time
from acfcore.phrases import counted, listed


def read_columns(body: Body, options: Options, log: Log) -> Records:
    header = column_names(body, options.header_row, log)
    body = unfolded(mend_overflow(body, header, log), header, log)
    return _read_table(body, header[: body.width], options, log)


def _read_table(whole: Body, header: list[str], options: Options, outer: Log) -> Records:
    names = distinct_names([name or f"column {n + 1}" for n, name in enumerate(header)])
    body, log = whole, outer.copy()
    timing = find_timing(body, header, names, options, log)
    if timing:
        rows, taken, ticks = np.flatnonzero(timing.dates.known), timing.columns, None
    else:
        if first := first_table(body, None, np.arange(len(body.rows)), outer):
            return _read_table(first, header, options, outer)
        body = undated_body(body, header, log)
        rows, taken, ticks = np.arange(len(body.rows)), [], None
        if options.date_column is None:
            _note_unread_dates(body, names, log)
            taken, ticks = _numbered_axis(body, header)
    times = _time_keys(timing, ticks, rows)
    groups, keys = find_groups(body, header, rows, times, taken) or (None, [])
    if times is not None and not groups and (first := first_table(body, times, rows, outer)):
        return _read_table(first, header, options, outer)

    columns = [column for column in body.columns_of(Kind.NUMBER, Kind.EMPTY) if column not in taken + keys]
    if not (body.kinds[columns] == Kind.NUMBER).any():
        raise no_series("the file has dates, but no column of numbers beside them")
    if timing and len(taken) == 1:
        columns = beside_own_dates(body, taken[0], columns, names, log)
    numbers = read_numbers(body.grid.by_column(body.rows, columns), len(body.rows), body.grid, options, log)
    if timing and len(rows) < len(body.rows):
        has_values = np.asarray(~np.isnan(numbers.values.reshape(len(columns), -1)).all(0))
        _note_left_out(body, timing.dates.known, has_values, log)
    if groups:
        log.note(f"The series are stacked, and told apart by {listed([quoted(names[key]) for key in keys])}.")
    outer.extend(log)
    only = len(columns) == 1 and not header[columns[0]]
    chosen = [_title(header, taken) if only else names[column] for column in columns]
    time_name = header[taken[0]] if len(taken) == 1 else None
    dates = timing.dates if timing else None
    return Records(chosen, numbers, rows, dates, groups, time_name or None, ticks=ticks)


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
    if dates.offsets is not None:
        keys -= dates.offsets.astype(np.int64) * MINUTE
    return np.asarray(keys[rows])


def _numbered_axis(body: Body, header: list[str]) -> tuple[list[int], Floats | None]:
    """A column such as t or Week that numbers the times, and its numbers."""
    for column in body.columns_of(Kind.NUMBER)[:-1][:3]:
        if names_time(header[column]):
            ticks = parse_numbers(pc.replace_substring(body.column(column), ",", ".")).values
            shuffled = np.array_equal(np.unique(np.diff(np.sort(ticks))), [1])
            if not np.isnan(ticks).any() and (share_in_order(ticks) > 0.9 or shuffled):
                return [column], ticks
    return [], None


def _note_left_out(body: Body, dated: Mask, has_values: Mask, log: Log) -> None:
    if (lost := np.flatnonzero(~dated & has_values)).size:
        row = int(body.rows[lost[0]])
        log.note(
            f"Left out {counted(len(lost), 'row')} with numbers but no readable date, "
            f"such as row {row + 1:,}: {quoted(body.grid.line(row))}."
        )
    if (text := np.flatnonzero(~dated & ~has_values)).size:
        note_skipped(body, body.rows[text], log)


def _note_unread_dates(body: Body, names: list[str], log: Log) -> None:
    worded = body.columns_of(Kind.TEXT, Kind.DATE, Kind.SEASON, Kind.CLOCK)
    if suspects := [n for n in worded[:50] if body.kinds[n] != Kind.TEXT or names_time(names[n])]:
        log.note(
            f"Cells such as {quoted(body.column(suspects[0])[0])} do not give each row a date, so the rows "
            "are taken in file order, as equally spaced and oldest first."
        )
