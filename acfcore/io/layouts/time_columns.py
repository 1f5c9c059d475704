"""Find the dates of a table's rows, in one column or spread over several."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.arrays import FloatArray
from acfcore.errors import SeriesError
from acfcore.io.dates import DAY, MINUTE, Dates, numeric_dates, parse_dates
from acfcore.io.grid import Cells, filled_down, joined, lengths, matches, spread
from acfcore.io.kinds import Kind
from acfcore.io.layouts.body import Body
from acfcore.io.layouts.date_parts import Timing, dates_from_parts
from acfcore.io.numbers import parse_numbers
from acfcore.io.options import Options
from acfcore.io.trail import Trail, quoted
from acfcore.io.vocabulary import date_part, is_time_word, names_time, words_of
from acfcore.phrases import listed

_MOST_CANDIDATES = 8
_LOOKED_AT = 60
# Times that could pass for dates, and how to spell them plainly: 18.30.00, and 00 - 01 for an hour.
_DISGUISED = {r"^([0-2]?\d)\.([0-5]\d)\.([0-5]\d)$": r"\1:\2:\3", r"^([0-2]?\d)\pZ*-\pZ*[0-2]?\d$": r"\1:00"}
_STEPS_IN_A_DAY = (24, 48, 96, 144, 288)


def find_timing(
    body: Body, header: list[str], names: list[str], options: Options, trail: Trail
) -> Timing | None:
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
        timing = None if is_constant else Timing(dates, timing.columns + extra, timing.trail)
    offered = [names[n] for n in range(min(body.width, 50)) if _may_hold_dates(body, header, n)]
    trail.choose("date_column", names[timing.columns[0]] if timing else 0, [*offered, 0])
    if timing is None:
        return None
    columns = timing.columns
    trail.extend(timing.trail)
    if len(columns) > 1:
        trail.note(f"The dates were put together from {listed([quoted(names[n]) for n in columns], 6)}.")
    elif len(body.columns_of(Kind.DATE)) > 1 or (
        body.kinds[columns[0]] == Kind.NUMBER and not is_time_word(header[columns[0]])
    ):
        trail.note(f"The dates come from {quoted(names[columns[0]])}.")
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
    if len(numeric) == 1 and not written and _dates_alone(body, header[numeric[0]], numeric[0]):
        yield _from_column(body, header, numeric[0], options)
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


def _dates_alone(body: Body, name: str, column: int) -> bool:
    """Whether the only column of numbers holds the times of events. Short ones may be durations."""
    is_long = np.median(lengths(body.grid.column(column, body.rows[:100]))) >= 8
    return date_part(name) == "year" or (is_time_word(name) and name.lower() != "data" and bool(is_long))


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
    cells, trail = body.column(column), Trail()
    if body.kinds[column] == Kind.NUMBER:
        dates = numeric_dates(cells, trusted, options.day_first, trail, header[column])
    else:
        if _is_given_once(body, cells):
            cells = filled_down(cells)
        european, timed = body.grid.separator == "semicolon", has_time_of_day(body, header, [column])
        dates = parse_dates(cells, options.day_first, trail, european=european, timed=timed)
    if dates is None:
        return None
    sample = spread(len(cells), 1000)
    filled = np.count_nonzero(lengths(cells.take(sample)))
    return Timing(dates, [column], trail) if dates.known[sample].sum() > 0.5 * filled else None


def _is_given_once(body: Body, cells: Cells) -> bool:
    """Whether the date stands only in the first row of its day, beside times of day or labels."""
    return bool(body.columns_of(Kind.CLOCK, Kind.TEXT) and np.mean(lengths(cells) == 0) >= 0.45)


def has_time_of_day(body: Body, header: list[str], used: list[int]) -> bool:
    return _clock_column(body, header, used) is not None or "hour" in _numbered_parts(body, header, used)


def add_time_of_day(body: Body, header: list[str], dates: Dates, used: list[int]) -> tuple[Dates, list[int]]:
    """Days that repeat, with the time of day added; and the columns that gave it."""
    clock, parts = _clock_column(body, header, used), _numbered_parts(body, header, used)
    if (clock is None and not parts) or dates.grains.min() != DAY:
        return dates, []
    sample = dates.times[dates.known][:20_000]
    if len(np.unique(sample)) == len(sample) or (sample > sample.astype("M8[D]")).any():
        return dates, []
    if clock is not None:
        return _with_clock(body, dates, clock)
    first = "hour" if "hour" in parts else "step"
    minutes = _minutes(parse_numbers(body.column(parts[first])).values, first) if first in parts else None
    if minutes is None:
        return dates, []
    finer = [part for part in ("minute", "second") if part in parts and first == "hour"]
    for part, size in zip(finer, (1, 1 / 60), strict=False):
        more = parse_numbers(body.column(parts[part])).values
        minutes = minutes + np.where((more >= 0) & (more <= 60), more, np.nan) * size
    return dates.shifted(minutes * MINUTE), [parts[part] for part in (first, *finer)]


def _clock_column(body: Body, header: list[str], used: list[int]) -> int | None:
    sample = body.rows[spread(len(body.rows), 100)]
    for column in body.columns_of(Kind.CLOCK, Kind.DATE, Kind.TEXT)[:_LOOKED_AT]:
        may_be_disguised = column - 1 in used and (names_time(header[column]) or not header[column])
        cells = body.grid.column(column, sample)
        is_disguised = may_be_disguised and matches(cells, "|".join(_DISGUISED)).mean() > 0.8
        if column not in used and (body.kinds[column] == Kind.CLOCK or is_disguised):
            return column
    return None


def _numbered_parts(body: Body, header: list[str], used: list[int]) -> dict[str, int]:
    """The columns of numbers whose names say hour, minute, second, or a step of the day."""
    parts: dict[str, int] = {}
    for column in body.columns_of(Kind.NUMBER)[:-1][:_LOOKED_AT]:
        words, part = words_of(header[column]), date_part(header[column])
        if words[:1] == ["time"] and words[1:] in ([], ["utc"], ["gmt"]):
            part = "hour"
        elif words in (["mm"], ["mn"]):
            part = "minute"
        elif {"period", "interval", "slot", "block"} & set(words):
            part = "step"
        if part in ("hour", "minute", "second", "step") and column not in used:
            parts.setdefault(part, column)
    return parts


def _minutes(numbers: FloatArray, part: str) -> FloatArray | None:
    """Minutes after midnight, from the steps of a day counted from 1, or hours as 18, 1830 or 183000."""
    present = numbers[~np.isnan(numbers)]
    if not len(present) or present.min() < 0 or (top := present.max()) > 240_000:
        return None
    if part == "step":
        # The day on which the clocks go back has one hour more.
        steps = [count for count in _STEPS_IN_A_DAY if top in (count, count + count // 24)]
        return (numbers - 1) * 1440 / steps[0] if steps else None
    if top > 2400:
        return numbers // 10_000 * 60 + numbers // 100 % 100 + numbers % 100 / 60
    if top > 99:
        return numbers // 100 * 60 + numbers % 100
    return numbers * 60 if top <= 25 else None


def _with_clock(body: Body, dates: Dates, column: int) -> tuple[Dates, list[int]]:
    columns = [column]
    if column + 1 < body.width and str(body.column(column + 1)[0]).upper() in ("AM", "PM"):
        columns.append(column + 1)
    clock = joined([body.column(column) for column in columns])
    if body.kinds[column] != Kind.CLOCK:
        for pattern, plainly in _DISGUISED.items():
            clock = pc.replace_substring_regex(clock, pattern, plainly)
    times = parse_dates(joined([pa.repeat("1970-01-01", len(clock)), clock]), False, Trail())
    after_midnight = np.where(times.known, times.times.astype(np.int64), np.nan)
    return Dates(dates.shifted(after_midnight).times, dates.grains, times.offsets), columns
