"""Put dates together from columns that each hold a part: year, month, day."""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.arrays import IntArray
from acfcore.io.dates import Dates, assemble, full_years, parse_dates, season_of
from acfcore.io.grid import Cells, filled_down, joined, matches
from acfcore.io.kinds import Kind, kinds_of
from acfcore.io.layouts.body import Body
from acfcore.io.numbers import parse_numbers
from acfcore.io.trail import Trail
from acfcore.io.vocabulary import date_part, names_time

_LOOKED_AT = 60
_CHAINS = (("month", "day"), ("day_of_year",), ("week",), ("month",), ("quarter",), ("day",))
_UNNAMED_PARTS = (("month", 12), ("day", 31), ("hour", 24), ("minute", 59))
_YEAR = r"(?:^|.*\D)((?:1[5-9]|20)\d\d)(?:\D.*|$)"


@dataclass(frozen=True, eq=False)
class Timing:
    """Dates, the columns that they came from, and what was decided on the way."""

    dates: Dates
    columns: list[int]
    trail: Trail = field(default_factory=Trail)


def dates_from_parts(body: Body, header: list[str]) -> Timing | None:
    """The dates that a year and its companions make."""
    parts: dict[str, int] = {}
    for column, name in enumerate(header[:_LOOKED_AT]):
        if (part := date_part(name)) and body.kinds[column] in (Kind.NUMBER, Kind.SEASON, Kind.EMPTY):
            parts.setdefault(part, column)
    seasons = [column for column in body.columns_of(Kind.SEASON) if column < _LOOKED_AT]
    seasons.sort(key=lambda column: -_seasons_in_a_year(body, column))
    year = parts["year"] if "year" in parts else _unnamed_year(body, header, seasons)
    if year is None:
        return _under_year_headings(body, seasons[0]) if seasons else None
    years = _whole(body.carried(year))
    if (known := years >= 0).any() and years.max() < 100:
        years[known] = full_years(years[known])
    if seasons:
        return _with_named_seasons(body, header, years, [year, seasons[0]], parts.get("day"))
    chain = next((chain for chain in _CHAINS if "year" in parts and parts.keys() >= set(chain)), None)
    if chain is None:
        return _with_unnamed_parts(body, header, years, year)
    columns, trail = [year, *(parts[part] for part in chain)], Trail()
    if chain == ("week",):
        weeks = _whole(body.column(parts["week"]))
        dates = parse_dates(joined([_texts(years), _texts(weeks)], " W"), None, trail)
    else:
        fields = {part: _whole(body.carried(parts[part])) for part in chain[:-1]}
        fields["day_of_year" if chain == ("day",) else chain[-1]] = _whole(body.column(columns[-1]))
        dates = assemble({"year": years, **fields})
    return Timing(dates, columns, trail) if dates.known.mean() > 0.5 else None


def _whole(cells: Cells) -> IntArray:
    """Whole numbers, with -1 for anything else."""
    values = parse_numbers(cells).values
    return np.where((values == np.rint(values)) & (np.abs(values) < 1e6), values, -1).astype(np.int64)


def _texts(numbers: IntArray) -> Cells:
    return pc.if_else(numbers < 0, "?", pa.array(numbers).cast(pa.string()))


def _seasons_in_a_year(body: Body, column: int) -> int:
    labels = body.grid.column(column, body.rows[:20]).to_pylist()
    return max((season[0] for season in map(season_of, labels) if season), default=0)


def _under_year_headings(body: Body, column: int) -> Timing | None:
    """Months or quarters whose year is given once above them, alone as in a pivot table or as '2019 Jan'."""
    cells = body.grid.column(column, np.arange(max(0, body.rows[0] - 1), len(body.grid)))
    has_year = matches(cells, _YEAR)
    if has_year.sum() < 2:
        return None
    years = filled_down(pc.if_else(has_year, pc.replace_substring_regex(cells, _YEAR, r"\1"), ""))
    written = pc.if_else(kinds_of(cells) == Kind.SEASON, joined([years, cells]), cells)
    dates = parse_dates(written.take(body.rows - max(0, body.rows[0] - 1)), None, Trail())
    return Timing(dates, [column]) if dates.known.mean() > 0.5 else None


def _unnamed_year(body: Body, header: list[str], seasons: list[int]) -> int | None:
    for column in body.columns_of(Kind.NUMBER)[:-1][:4]:
        beside_seasons = any(abs(column - season) <= 2 for season in seasons)
        if beside_seasons or not header[column] or names_time(header[column]):
            years = _whole(filled_down(body.grid.column(column, body.rows[:2000])))
            plausible = (years >= 1500) & (years <= 2200)
            repeats = np.count_nonzero(np.diff(years[plausible]) == 0)
            if plausible.mean() > 0.7 and repeats >= 0.4 * len(years):
                return column
    return None


def _with_named_seasons(
    body: Body, header: list[str], years: IntArray, columns: list[int], day: int | None
) -> Timing:
    labels = body.column(columns[1])
    if day is None and not any(header) and abs(columns[0] - columns[1]) <= 2:
        beside = [n for n in range(max(0, min(columns) - 1), max(columns) + 2) if n not in columns]
        day = next((n for n in beside if n < body.width - 1 and _holds_days(body, n, labels)), None)
    if day is None:
        return Timing(parse_dates(joined([_texts(years), labels]), None, Trail()), columns)
    written = joined([_texts(years), filled_down(labels), body.column(day)])
    return Timing(parse_dates(written, None, Trail()), [*columns, day])


def _holds_days(body: Body, column: int, months: Cells) -> bool:
    days = _whole(body.column(column))
    usable = np.mean((days >= 1) & (days <= 31)) > 0.9
    repeats = months[1:].to_numpy(zero_copy_only=False) == months[:-1].to_numpy(zero_copy_only=False)
    return bool(usable and (repeats.mean() > 0.5 or np.ptp(days[days > 0]) <= 3))


def _with_unnamed_parts(body: Body, header: list[str], years: IntArray, year: int) -> Timing | None:
    """Try the columns after the year, then those before it in either order, as month, day and so on."""
    dated = years[years > 0]
    if len(np.unique(dated)) > 0.7 * len(dated) or not len(dated):
        return None
    after = list(range(year + 1, min(year + 5, max(body.columns_of(Kind.NUMBER), default=0))))
    for beside in (after, [year - 1, year - 2][:year], [year - 2, year - 1] if year >= 2 else []):
        timing = _extended(body, header, years, year, beside)
        if timing and timing.dates.known[years > 0].mean() > 0.9:
            return timing
    return None


def _extended(body: Body, header: list[str], years: IntArray, year: int, beside: list[int]) -> Timing | None:
    """Add one column after another to the years, for as long as the dates repeat."""
    fields, columns, timing = {"year": years}, [year], None
    for (part, most), column in zip(_UNNAMED_PARTS, beside, strict=False):
        if (header[column] and not names_time(header[column])) or (part == "day" and "month" not in fields):
            break
        numbers = _whole(body.column(column))
        if np.ptp(years[years > 0]) and (np.diff(numbers) == 1).all():
            break  # row numbers: a part of a date would start again in a new year
        top = int(np.quantile(numbers[years > 0], 0.999, method="higher"))
        if part == "month" and top > 13:
            part, most = ("week", 53) if top <= 53 else ("day_of_year", 366)
        elif part == "month" and top == 4 and np.ptp(years[years > 0]):
            part = "quarter"
        if top > most + (part == "month") or np.mean(numbers[years > 0] < 0) > 0.1:
            break
        fields[part], columns = numbers, [*columns, column]
        timing = Timing(assemble(fields), columns)
        if timing.dates.share_in_order() < 0.9:
            return None
        times = timing.dates.times
        if np.mean(times[1:] == times[:-1]) < 0.1:
            break
    return timing
