"""Put dates together from columns that each hold a part: year, month, day, time of day."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from acfcore.reading.body import Body
from acfcore.reading.dates import parse_dates
from acfcore.reading.grid import Cells, Integers, filled_down, joined, spread
from acfcore.reading.kinds import Kind
from acfcore.reading.log import Log
from acfcore.reading.moments import DAY, MINUTE, Dates, assemble, full_years
from acfcore.reading.numbers import parse_numbers
from acfcore.reading.words import date_part, names_time, words_of

_LOOKED_AT = 60
_UNNAMED_PARTS = (("month", 12), ("day", 31), ("hour", 24), ("minute", 59))


def dates_from_parts(body: Body, header: list[str]) -> Iterator[tuple[Dates, list[int]]]:
    """The dates that a year column and its companions make, with those columns."""
    parts: dict[str, int] = {}
    for column, name in enumerate(header[:_LOOKED_AT]):
        if (part := date_part(name)) and body.kinds[column] in (Kind.NUMBER, Kind.SEASON):
            # MM is the month, and after the hour it is the minute.
            parts.setdefault(
                "minute" if part == "month" and "hour" in parts and part in parts else part, column
            )
    seasons = [column for column in body.columns_of(Kind.SEASON) if column < _LOOKED_AT]
    year = parts["year"] if "year" in parts else _unnamed_year(body, header, seasons)
    if year is None:
        return
    fields, columns = {"year": _years(body.column(year))}, [year]
    if seasons:
        yield from _with_named_seasons(body, header, fields, [year, seasons[0]], parts)
    elif "year" in parts and len(parts) > 1:
        for chain in (("month", "day"), ("day of year",), ("week",), ("month",), ("quarter",), ("day",)):
            if all(part in parts for part in chain):
                named = {part: _whole(body.column(parts[part]), part != chain[-1]) for part in chain}
                keys = ["day of year"] if chain == ("day",) else chain
                fields |= {key.replace(" ", "_"): named[part] for key, part in zip(keys, chain, strict=True)}
                if (dates := assemble(fields)).known.mean() > 0.5:
                    yield dates, columns + [parts[part] for part in chain]
                return
    else:
        yield from _with_unnamed_parts(body, header, fields, year)


def add_time_of_day(body: Body, header: list[str], dates: Dates, used: list[int]) -> tuple[Dates, list[int]]:
    """Days that repeat, with the time of day from another column added; and the columns that gave it."""
    sample = spread(len(dates.times) - 1, 2000)
    repeats = (dates.times[sample] == dates.times[sample + 1]).any()
    clocks = [column for column in body.columns_of(Kind.CLOCK) if column not in used]
    if dates.grains.min() != DAY or not (repeats or (clocks and len(dates.distinct()) < dates.known.sum())):
        return dates, []
    if (dates.times[sample] > dates.times[sample].astype("M8[D]")).any():
        return dates, []
    if clocks:
        return _with_clock(body, dates, clocks[0])
    parts = {}
    for column in reversed(body.columns_of(Kind.NUMBER)[:_LOOKED_AT]):
        if column not in used:
            part = "hour" if words_of(header[column]) == ["time"] else date_part(header[column])
            parts["minute" if part == "month" and "mm" in header[column].lower() else part] = column
    if "hour" not in parts:
        return dates, []
    hours = parse_numbers(body.column(parts["hour"])).values
    if np.nanmax(hours) > 2400 or np.nanmin(hours) < 0:
        return dates, []
    minutes = hours // 100 * 60 + hours % 100 if np.nanmax(hours) > 99 else hours * 60
    if np.nanmax(minutes) > 25 * 60:
        return dates, []
    found = [part for part in ("minute", "second") if part in parts]
    for part in found:
        more = parse_numbers(body.column(parts[part])).values
        minutes = minutes + np.where((more >= 0) & (more <= 60), more, np.nan) / (
            1 if part == "minute" else 60
        )
    return dates.shifted(minutes * MINUTE), [parts[part] for part in ("hour", *found)]


def _with_clock(body: Body, dates: Dates, column: int) -> tuple[Dates, list[int]]:
    columns = [column]
    if column + 1 < body.width and str(body.column(column + 1)[0]).upper() in ("AM", "PM"):
        columns.append(column + 1)
    clock = joined([body.column(column) for column in columns])
    times = parse_dates(joined([pa.repeat("1970-01-01", len(clock)), clock]), None, Log())
    after_midnight = np.where(times.known, times.times.astype(np.int64), np.nan)
    return Dates(dates.shifted(after_midnight).times, dates.grains, times.offsets), columns


def _whole(cells: Cells, given_once: bool = False) -> Integers:
    """Whole numbers, with -1 for anything else. One that is `given_once` holds for the empty cells below."""
    values = parse_numbers(filled_down(cells) if given_once else cells).values
    return np.where((values == np.rint(values)) & (np.abs(values) < 1e6), values, -1).astype(np.int64)


def _years(cells: Cells) -> Integers:
    years = _whole(cells, given_once=True)
    if (known := years >= 0).any() and years.max() < 100:
        years[known] = full_years(years[known])
    return years


def _unnamed_year(body: Body, header: list[str], seasons: list[int]) -> int | None:
    sample = body.rows[:2000]
    for column in body.columns_of(Kind.NUMBER)[:4]:
        beside_seasons = any(abs(column - season) <= 2 for season in seasons)
        if beside_seasons or not header[column] or names_time(header[column]):
            years = _whole(body.grid.column(column, sample), given_once=True)
            plausible = (years >= 1500) & (years <= 2200)
            if plausible.mean() > 0.7 and np.count_nonzero(np.diff(years[plausible]) == 0) >= 0.4 * len(
                years
            ):
                return column
    return None


def _with_named_seasons(
    body: Body, header: list[str], fields: dict[str, Integers], columns: list[int], parts: dict[str, int]
) -> Iterator[tuple[Dates, list[int]]]:
    labels = body.column(columns[1])
    day = parts.get("day")
    if day is None and not any(header) and abs(columns[0] - columns[1]) <= 2:
        beside = [n for n in range(max(0, min(columns) - 1), max(columns) + 2) if n not in columns]
        day = next((n for n in beside if n < body.width - 1 and _holds_days(body, n, labels)), None)
    pieces = [pa.array(fields["year"]).cast(pa.string()), filled_down(labels) if day is not None else labels]
    if day is not None:
        pieces, columns = [*pieces, body.column(day)], [*columns, day]
    yield parse_dates(joined(pieces), None, Log()), columns


def _holds_days(body: Body, column: int, months: Cells) -> bool:
    days = _whole(body.column(column))
    usable = np.mean((days >= 1) & (days <= 31)) > 0.9
    repeats = months[1:].to_numpy(zero_copy_only=False) == months[:-1].to_numpy(zero_copy_only=False)
    return bool(usable and (repeats.mean() > 0.5 or np.ptp(days[days > 0]) <= 3))


def _with_unnamed_parts(
    body: Body, header: list[str], fields: dict[str, Integers], year: int
) -> Iterator[tuple[Dates, list[int]]]:
    """Take the columns beside the year as month, day, hour and minute for as long as the dates repeat."""
    rows = np.flatnonzero(fields["year"] > 0)
    if len(np.unique(fields["year"][rows])) > 0.7 * len(rows):
        return
    after = [
        n for n in range(year + 1, year + 5) if n < body.width - 1 or n < body.columns_of(Kind.NUMBER)[-1]
    ]
    for beside in (after, [year - 1, year - 2][:year], [year - 2, year - 1] if year >= 2 else []):
        found, columns, dates = dict(fields), [year], None
        for (part, most), column in zip(_UNNAMED_PARTS, beside, strict=False):
            numbers = _whole(body.column(column))
            if header[column] and not names_time(header[column]):
                break
            top = int(np.quantile(numbers[rows], 0.999, method="higher"))
            if part == "month" and top > 13:
                part, most = ("week", 53) if top <= 53 else ("day_of_year", 366)
            elif part == "month" and top == 4 and len(np.unique(fields["year"][rows])) > 1:
                part = "quarter"
            if top > most + (part == "month") or np.mean(numbers[rows] < 0) > 0.1:
                break
            if part == "day" and "month" not in found:
                continue
            found[part], columns = numbers, [*columns, column]
            dates = assemble(found)
            strides = np.diff(dates.times[dates.known].astype(np.int64))
            if not len(strides) or max(np.mean(strides >= 0), np.mean(strides <= 0)) < 0.9:
                dates = None
                break
            if np.mean(strides == 0) < 0.1:
                break
        if dates is not None and dates.known[rows].mean() > 0.9:
            yield dates, columns
            return
