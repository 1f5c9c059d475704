"""Read a column of text as dates, settling from the whole column what single cells leave open."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from acfcore.arrays import IntArray
from acfcore.errors import SeriesError
from acfcore.io.dates.fields import DAY, MONTH, NAT, Dates, assemble, first_mondays, full_years
from acfcore.io.dates.forms import ORDERS, DateForm, Fields, date_form
from acfcore.io.grid import Cells, lengths
from acfcore.io.stencils import Bytes, by_stencil, byte_rows, byte_span, whole_numbers
from acfcore.io.trail import Trail, quoted

_DAY_FIRST = {"dmy": True, "mdy": False}
_A_LEAP_YEAR = 2000
_SAMPLE = 5000


@dataclass(frozen=True, eq=False)
class _Group:
    """The cells of one stencil."""

    stencil: str
    form: DateForm
    rows: IntArray
    matrix: Bytes

    def numbers(self, fields: Fields) -> dict[str, IntArray]:
        found = {}
        for name, place in fields.items():
            if isinstance(place, int):
                found[name] = np.full(len(self.rows), place)
            else:
                found[name] = whole_numbers(self.matrix, byte_span(self.stencil, place))
                if name == "fraction":
                    found[name] *= 10 ** (6 - (place[1] - place[0]))
        if "era" in found:
            found["year"] = found.pop("era") + found.pop("year_of_era")
        return found


@dataclass(frozen=True, eq=False)
class _Attempt:
    order: str
    dates: Dates
    notes: list[str]


def parse_dates(
    cells: Cells, day_first: bool | None, trail: Trail, *, european: bool = False, timed: bool = False
) -> Dates:
    """The dates in these cells.

    Where nothing else tips the balance, a `european` file has the day first, and dates that are `timed` in
    another column are days apart, not months.
    """
    dates, has_order = _iso_dates(cells), False
    if dates is None:
        groups = [
            _Group(stencil, form, rows, byte_rows(cells, rows))
            for stencil, rows in by_stencil(cells)
            if (form := date_form(stencil))
        ]
        open_groups = [group for group in groups if group.form.is_open]
        orders = _orders(open_groups[0], european) if open_groups else ["ymd"]
        readings = [_read(groups, order, len(cells)) for order in orders]
        has_order = len(readings) > 1
        taken = (
            _settle(readings, cells, open_groups[0], day_first, timed, trail) if has_order else readings[0]
        )
        trail.note(*taken.notes)
        dates = taken.dates
        if len(open_groups) == len(groups):
            return dates
    return _unswapped(dates, cells, None if has_order else day_first, trail)


def _unswapped(dates: Dates, cells: Cells, day_first: bool | None, trail: Trail) -> Dates:
    if (mended := with_swaps_undone(dates)) is None:
        return dates
    row = int((mended.known & (mended.times != dates.times)).argmax())
    note = (
        f"The dates make a calendar only with day and month changed over, so {quoted(cells[row])} was read "
        f"as {mended.times[row].astype('M8[D]')}."
    )
    if "day_first" not in trail.choices:
        trail.choose("day_first", day_first is not False, (True, False), note if day_first is None else None)
    if day_first is False:
        return dates
    trail.note(note)
    return mended


def _iso_dates(cells: Cells) -> Dates | None:
    """The fast path: every cell is an ISO date, with or without a time, and has no offset."""
    if not len(cells) or lengths(cells).min() < 10:
        return None
    try:
        cells[:100].cast(pa.timestamp("us"))
        return Dates.of(cells.cast(pa.timestamp("us")).to_numpy())
    except pa.ArrowInvalid:
        return None


def _orders(commonest: _Group, european: bool) -> list[str]:
    """The orders worth trying, with the customary one for this punctuation first."""
    american = "/" in commonest.stencil and (not european or "afternoon" in commonest.form.clock)
    orders = ["mdy", "dmy", "ymd", "my", "packed"] if american else [*ORDERS, "my", "packed"]
    if "year" not in commonest.form.readings.get("dmy", {}) or commonest.stencil.strip("0") == "":
        orders.sort(key=lambda order: order not in ("ymd", "my"))
    return [order for order in orders if order in commonest.form.readings]


def _read(groups: list[_Group], order: str, size: int) -> _Attempt:
    parts = []
    for group in groups:
        if fields := group.form.readings.get(order if group.form.is_open else "ymd"):
            year = fields.get("year")
            is_short = isinstance(year, tuple) and year[1] - year[0] <= 2
            parts.append(Written(group.rows, group.numbers(fields | group.form.clock), is_short))
    notes = complete(parts, size)
    times, grains, offsets = np.full(size, NAT), np.zeros(size, np.int8), None
    for part in parts:
        dates = assemble(part.numbers)
        times[part.rows], grains[part.rows] = dates.times, dates.grains
        if dates.offsets is not None:
            offsets = np.zeros(size, np.int16) if offsets is None else offsets
            offsets[part.rows] = dates.offsets
    return _Attempt(order, Dates(times, grains, offsets), notes)


def _merit(dates: Dates, timed: bool) -> tuple[int, bool, int, bool, bool]:
    """Better readings have more real dates, a regular calendar, fewer absent dates, and run in order."""
    calendar = dates.calendar()
    absent = calendar.n_absent if calendar else 0
    # The first of each of a few months is commoner than the first few days of January.
    monthly = calendar is not None and calendar.step.unit in ("month", "quarter")
    return (
        int(dates.known.sum()),
        calendar is not None,
        -absent,
        dates.share_in_order() == 1,
        monthly != timed,
    )


def _settle(
    readings: list[_Attempt], cells: Cells, group: _Group, day_first: bool | None, timed: bool, trail: Trail
) -> _Attempt:
    merits = {reading.order: _merit(reading.dates, timed) for reading in readings}
    taken = max(readings, key=lambda reading: merits[reading.order])
    by_order = {reading.order: reading for reading in readings}
    if group.form.readings.get("dmy") == group.form.readings.get("mdy"):
        return taken
    if day_first is not None:
        return _as_told(by_order["dmy" if day_first else "mdy"], taken, cells, trail)
    if taken.order not in _DAY_FIRST:
        if group.stencil[:8].strip("0") and taken.dates.known.any():
            trail.note(f"Dates such as {_example(taken, cells)}.")
        return taken
    other = by_order["mdy" if taken.order == "dmy" else "dmy"]
    is_open = merits[taken.order][:2] == merits[other.order][:2] and taken.dates.known.any()
    first, second = ("day", "month") if taken.order == "dmy" else ("month", "day")
    note = f"The {first} comes first: dates such as {_example(taken, cells, other)}."
    doubt = f"{note} They could also be read with the {second} first." if is_open else None
    trail.choose("day_first", _DAY_FIRST[taken.order], (True, False), doubt)
    trail.note(doubt or note)
    return taken


def _as_told(reading: _Attempt, best: _Attempt, cells: Cells, trail: Trail) -> _Attempt:
    if (lost := np.flatnonzero(best.dates.known & ~reading.dates.known)).size:
        first = "day" if reading.order == "dmy" else "month"
        example = quoted(cells[lost[0]])
        raise SeriesError(
            f"{example} is not a date with the {first} first. Change day_first, or leave it out."
        )
    trail.choose("day_first", _DAY_FIRST[reading.order], (True, False))
    return reading


def _example(reading: _Attempt, cells: Cells, other: _Attempt | None = None) -> str:
    telling = reading.dates.known
    if other is not None and (differs := telling & (reading.dates.times != other.dates.times)).any():
        telling = differs
    row = int(telling.argmax())
    unit = "M8[M]" if reading.dates.grains[row] == MONTH else "M8[D]"
    return f"{quoted(cells[row])} were read as {reading.dates.times[row].astype(unit)}"


@dataclass(frozen=True, eq=False)
class Written:
    """The fields, such as year and month, of the dates in some rows."""

    rows: IntArray
    numbers: dict[str, IntArray]
    has_short_year: bool


def complete(parts: list[Written], size: int) -> list[str]:
    """Complete the fields in place, and say what was assumed."""
    notes = _give_centuries([part for part in parts if part.has_short_year], size)
    notes += _give_years([part for part in parts if "year" not in part.numbers], size)
    _find_fractions([part.numbers for part in parts if "day" in part.numbers and "hour" not in part.numbers])
    _name_parts([part.numbers for part in parts if "part" in part.numbers])
    return notes + _count_weeks([part.numbers for part in parts if "week" in part.numbers])


def with_swaps_undone(dates: Dates) -> Dates | None:
    """The dates with day and month changed over wherever they can be, if only that makes a calendar.

    A spreadsheet set for the other order turns 01/02/2020 into a wrong date, and leaves 13/02/2020 as text.
    """
    sample = dates.take(np.flatnonzero(dates.known[:_SAMPLE]))
    if len(sample.times) < 13 or sample.grains.max() != DAY:
        return None
    if sample.share_in_order() == 1 and sample.calendar():
        return None
    mended = _swapped(sample)
    return _swapped(dates) if mended.share_in_order() == 1 and mended.calendar() else None


def _swapped(dates: Dates) -> Dates:
    days, months = dates.times.astype("M8[D]"), dates.times.astype("M8[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    day = (days - months).astype(np.int64)
    swapped = assemble({"year": year + 1970, "month": day + 1, "day": month + 1})
    times = np.where(swapped.known, swapped.times + (dates.times - days), dates.times)
    return Dates(times, dates.grains, dates.offsets)


def _gathered(parts: list[Written], name: str, size: int) -> tuple[IntArray, IntArray]:
    """The rows of these parts in file order, and one of their fields."""
    values = np.full(size, -1)
    for part in parts:
        values[part.rows] = part.numbers[name]
    rows = np.flatnonzero(values >= 0)
    return rows, values[rows]


def _set_years(parts: list[Written], rows: IntArray, years: IntArray) -> None:
    for part in parts:
        part.numbers["year"] = years[np.searchsorted(rows, part.rows)]


def _give_centuries(parts: list[Written], size: int) -> list[str]:
    if not parts:
        return []
    rows, short = _gathered(parts, "year", size)
    years = full_years(short)
    _set_years(parts, rows, years)
    span = " to ".join(map(str, np.unique([years.min(), years.max()])))
    return [f"The years have no century, and were read as {span}."]


def _give_years(parts: list[Written], size: int) -> list[str]:
    """Start a new year wherever January follows December, with any 29 February in a leap year."""
    if not parts:
        return []
    (rows, month), (_, day) = _gathered(parts, "month", size), _gathered(parts, "day", size)
    turns = np.diff(month, prepend=month[0])
    passed = np.cumsum((turns == -11).astype(int) - (turns == 11))
    leap_days = passed[(month == 2) & (day == 29)]
    _set_years(parts, rows, passed + (_A_LEAP_YEAR - leap_days[0] if len(leap_days) else _A_LEAP_YEAR + 1))
    return ["The dates have no year, so the years shown are only placeholders."]


def _find_fractions(parts: list[dict[str, IntArray]]) -> None:
    """In Korea 2018.1/4 is the first quarter, which looks like 4 January until the whole column is seen."""
    if parts and all((numbers["day"] == 4).all() for numbers in parts):
        months, years = (np.concatenate([numbers[name] for numbers in parts]) for name in ("month", "year"))
        if set(np.unique(months)) == {1, 2, 3, 4} and np.ptp(years):
            for numbers in parts:
                numbers["quarter"], _ = numbers.pop("month"), numbers.pop("day")


def _name_parts(parts: list[dict[str, IntArray]]) -> None:
    """Decide what the 02 in 2001-02 is: a month, a quarter, a week, or the year in which a season ends."""
    if not parts:
        return
    year, part = (np.concatenate([numbers[name] for numbers in parts]) for name in ("year", "part"))
    present, several_years = set(np.unique(part).tolist()), year.min() < year.max()
    name = "month"
    if several_years and (part == (year + 1) % 100).all():
        name = "ignored"
    elif len(present - set(range(14))) > 3 and max(present) <= 53:
        name = "week"
    elif several_years and present in ({1, 2, 3, 4}, {1, 2}):
        name = "quarter" if 4 in present else "half"
    for numbers in parts:
        numbers[name] = numbers.pop("part")


def _count_weeks(parts: list[dict[str, IntArray]]) -> list[str]:
    """Not every calendar puts week 53 where ISO does, so a year has one if and only if the file says so."""
    if not parts:
        return []
    year, week = (np.concatenate([numbers[name] for numbers in parts]) for name in ("year", "week"))
    years = np.arange(max(1, year.min()), year.max() + 1)
    if len(years) < 2:
        return []
    iso = first_mondays(years)
    lengths = np.where(np.isin(years, year[week == 52]), 52 * 7, np.diff(iso, append=0))
    lengths[np.isin(years, year[week == 53])] = 53 * 7
    mondays = iso[0] + np.cumsum(lengths) - lengths
    for numbers in parts:
        numbers["first_monday"] = mondays.take(numbers["year"] - years[0], mode="clip")
    if (mondays == iso).all():
        return []
    return ["The weeks were counted on from year to year, so the dates shown are only approximate."]
