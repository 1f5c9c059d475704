"""Find the dates of a table's rows, in one column or spread over several."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.errors import SeriesError
from acfcore.phrases import listed
from acfcore.reading.body import Body
from acfcore.reading.date_parts import add_time_of_day, dates_from_parts
from acfcore.reading.dates import parse_dates
from acfcore.reading.grid import Cells, filled_down, lengths, spread
from acfcore.reading.kinds import Kind
from acfcore.reading.log import Log, quoted
from acfcore.reading.moments import Dates
from acfcore.reading.numeric_dates import numeric_dates
from acfcore.reading.options import Options
from acfcore.reading.words import date_part, names_time

_MOST_CANDIDATES = 8


@dataclass(frozen=True, eq=False)
class Timing:
    """Dates, the columns that they came from, and what was decided on the way."""

    dates: Dates
    columns: list[int]
    log: Log = field(default_factory=Log)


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
    offered = [
        names[column] for column in range(min(body.width, 50)) if _may_hold_dates(body, header, column)
    ]
    log.choose("date_column", names[timing.columns[0]] if timing else 0, [*offered, 0])
    if timing is None:
        return None
    dates, extra = add_time_of_day(body, header, timing.dates, timing.columns)
    columns = timing.columns + extra
    log.extend(timing.log)
    if len(columns) > 1:
        log.note(f"The dates were put together from {listed([quoted(names[n]) for n in columns], 6)}.")
    elif len(body.columns_of(Kind.DATE)) > 1 or body.kinds[columns[0]] == Kind.NUMBER:
        log.note(f"The dates come from {quoted(names[columns[0]])}.")
    return Timing(dates, columns)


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
    for dates, columns in dates_from_parts(body, header):
        if column == columns[0]:
            return Timing(dates, columns)
    return _from_column(body, column, True, options)


def _candidates(body: Body, header: list[str], options: Options) -> Iterator[Timing | None]:
    """Readings of the dates, with the more trustworthy first."""
    written = body.columns_of(Kind.DATE)
    for column in written[:_MOST_CANDIDATES]:
        yield _from_column(body, column, True, options)
    for dates, columns in dates_from_parts(body, header):
        yield Timing(dates, columns)
    numeric = body.columns_of(Kind.NUMBER)
    if len(numeric) < 2:
        return
    named = [column for column in numeric[:200] if names_time(header[column])]
    for column in named[:_MOST_CANDIDATES]:
        if date_part(header[column]) not in ("hour", "minute", "second", "day of year"):
            yield _from_column(body, column, True, options)
    for column in numeric[: 1 if written or named else 2]:
        if column not in named:
            yield _from_column(body, column, False, options)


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


def _from_column(body: Body, column: int, trusted: bool, options: Options) -> Timing | None:
    cells, log = body.column(column), Log()
    if body.kinds[column] == Kind.NUMBER:
        dates = numeric_dates(cells, trusted, options.day_first, log)
    else:
        if _is_given_once(body, cells):
            cells = filled_down(cells)
        dates = parse_dates(cells, options.day_first, log, european=body.grid.separator == "semicolon")
    if dates is None:
        return None
    sample = spread(len(cells), 1000)
    filled = np.count_nonzero(lengths(cells.take(sample)))
    return Timing(dates, [column], log) if dates.known[sample].sum() > 0.5 * filled else None


def _is_given_once(body: Body, cells: Cells) -> bool:
    """Whether the date stands only in the first row of its day, beside times of day or labels."""
    return bool(body.columns_of(Kind.CLOCK, Kind.TEXT)) and np.mean(lengths(cells) == 0) >= 0.45
