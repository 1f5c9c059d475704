"""Find the dates of a table's rows, in one column or spread over several."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.errors import SeriesError
from acfcore.io.body import Body
from acfcore.io.date_parts import Timing, dates_from_parts
from acfcore.io.dates import parse_dates
from acfcore.io.grid import Cells, filled_down, lengths, spread
from acfcore.io.kinds import Kind
from acfcore.io.log import Log, quoted
from acfcore.io.numeric_dates import numeric_dates
from acfcore.io.options import Options
from acfcore.io.time_of_day import add_time_of_day, has_time_of_day
from acfcore.io.words import date_part, is_time_word, names_time
from acfcore.phrases import listed

_MOST_CANDIDATES = 8


def find_timing(body: Body, header: list[str], names: list[str], options: Options, log: Log) -> Timing | None:
    """The dates of the rows. `header` has the file's own names, and `names` those shown to the user."""
    column = _position(options.date_column, names)
    timing = None
    if column is None:
        timing = _best(_candidates(body, header, options), len(body.rows))
    elif column >= 0:
        timing = _told(body, header, column, options)
        if timing is None:
            raise SeriesError(
                f"The column {quoted(names[column])} holds no dates that can be read, but cells such as "
                f"{quoted(body.column(column)[0])}. Choose another date column, or 0 for none."
            )
    if timing:
        dates, extra = add_time_of_day(body, header, timing.dates, timing.columns)
        is_constant = column is None and len(dates.distinct()) < 2
        timing = None if is_constant else Timing(dates, timing.columns + extra, timing.log)
    offered = [names[n] for n in range(min(body.width, 50)) if _may_hold_dates(body, header, n)]
    log.choose("date_column", names[timing.columns[0]] if timing else 0, [*offered, 0])
    if timing is None:
        return None
    columns = timing.columns
    log.extend(timing.log)
    if len(columns) > 1:
        log.note(f"The dates were put together from {listed([quoted(names[n]) for n in columns], 6)}.")
    elif len(body.columns_of(Kind.DATE)) > 1 or (
        body.kinds[columns[0]] == Kind.NUMBER and not is_time_word(header[columns[0]])
    ):
        log.note(f"The dates come from {quoted(names[columns[0]])}.")
    return timing


def _position(wanted: str | int | None, names: list[str]) -> int | None:
    """The position of the column asked for, or -1 for no dates."""
    if wanted is None:
        return None
    if wanted in names:
        return names.index(str(wanted))
    if str(wanted) in map(str, range(len(names) + 1)):
        return int(wanted) - 1
    raise SeriesError(
        f"There is no column {quoted(wanted)} to take dates from. The columns are "
        f"{listed([quoted(name) for name in names[:100]], 10)}; 0 means no dates."
    )


def _may_hold_dates(body: Body, header: list[str], column: int) -> bool:
    return body.kinds[column] == Kind.DATE or column == 0 or names_time(header[column])


def _told(body: Body, header: list[str], column: int, options: Options) -> Timing | None:
    timing = dates_from_parts(body, header)
    return timing if timing and column == timing.columns[0] else _from_column(body, header, column, options)


def _candidates(body: Body, header: list[str], options: Options) -> Iterator[Timing | None]:
    """Readings of the dates, with the more trustworthy first."""
    written = body.columns_of(Kind.DATE)
    for column in written[:_MOST_CANDIDATES]:
        yield _from_column(body, header, column, options)
    yield dates_from_parts(body, header)
    numeric = body.columns_of(Kind.NUMBER)
    if len(numeric) < 2:
        return
    named = [column for column in numeric[:200] if names_time(header[column])]
    for column in named[:_MOST_CANDIDATES]:
        if date_part(header[column]) not in ("hour", "minute", "second", "day_of_year"):
            # A last column called 'time' or 'data' may well be the measurement.
            trusted = column != numeric[-1] or date_part(header[column]) == "year"
            yield _from_column(body, header, column, options, trusted)
    for column in numeric[: 1 if written or named else 2]:
        if column not in named:
            yield _from_column(body, header, column, options, trusted=False)


def _best(candidates: Iterator[Timing | None], n_rows: int) -> Timing | None:
    """The first reading that tells the rows apart, or else the one that does it best."""
    best, most = None, 1.0
    for timing in candidates:
        if timing is None or not timing.dates.known.any():
            continue
        times = timing.dates.times[timing.dates.known]
        ordered = bool((times[1:] > times[:-1]).all())
        distinct = len(times) if ordered else len(pc.unique(pa.array(times.view(np.int64))))
        # The one day of a logger's file is still its date, once the time of day is added.
        if distinct > 1.1 * most or (best is None and distinct == 1):
            best, most = timing, distinct
        if most > 0.9 * n_rows:
            break
    return best


def _from_column(
    body: Body, header: list[str], column: int, options: Options, trusted: bool = True
) -> Timing | None:
    cells, log = body.column(column), Log()
    if body.kinds[column] == Kind.NUMBER:
        dates = numeric_dates(cells, trusted, options.day_first, log)
    else:
        if _is_given_once(body, cells):
            cells = filled_down(cells)
        european, timed = body.grid.separator == "semicolon", has_time_of_day(body, header, [column])
        dates = parse_dates(cells, options.day_first, log, european=european, timed=timed)
    if dates is None:
        return None
    sample = spread(len(cells), 1000)
    filled = np.count_nonzero(lengths(cells.take(sample)))
    return Timing(dates, [column], log) if dates.known[sample].sum() > 0.5 * filled else None


def _is_given_once(body: Body, cells: Cells) -> bool:
    """Whether the date stands only in the first row of its day, beside times of day or labels."""
    return bool(body.columns_of(Kind.CLOCK, Kind.TEXT) and np.mean(lengths(cells) == 0) >= 0.45)
