"""Add to each row's day the time that another column gives."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.io.body import Body
from acfcore.io.dates import parse_dates
from acfcore.io.grid import Floats, joined, matches, spread
from acfcore.io.kinds import Kind
from acfcore.io.log import Log
from acfcore.io.moments import DAY, MINUTE, Dates
from acfcore.io.numbers import parse_numbers
from acfcore.io.words import date_part, names_time, words_of

_LOOKED_AT = 60
# Times that could pass for dates, and how to spell them plainly: 18.30.00, and 00 - 01 for an hour.
_DISGUISED = {r"^([0-2]?\d)\.([0-5]\d)\.([0-5]\d)$": r"\1:\2:\3", r"^([0-2]?\d)\pZ*-\pZ*[0-2]?\d$": r"\1:00"}
_STEPS_IN_A_DAY = (24, 48, 96, 144, 288)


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
        if column not in used and (
            body.kinds[column] == Kind.CLOCK
            or (
                may_be_disguised
                and matches(body.grid.column(column, sample), "|".join(_DISGUISED)).mean() > 0.8
            )
        ):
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


def _minutes(numbers: Floats, part: str) -> Floats | None:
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
    times = parse_dates(joined([pa.repeat("1970-01-01", len(clock)), clock]), False, Log())
    after_midnight = np.where(times.known, times.times.astype(np.int64), np.nan)
    return Dates(dates.shifted(after_midnight).times, dates.grains, times.offsets), columns
