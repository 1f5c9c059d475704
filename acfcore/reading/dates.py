"""Read a column of text as dates, settling from the whole column what single cells leave open."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from acfcore.errors import SeriesError
from acfcore.reading.date_forms import ORDERS, DateForm, Fields, date_form
from acfcore.reading.grid import Cells, Integers, lengths
from acfcore.reading.log import Log, quoted
from acfcore.reading.moments import NAT, Dates, assemble, full_years
from acfcore.reading.shapes import Bytes, by_shape, byte_rows, byte_span, whole_numbers

_DAY_FIRST = {"dmy": True, "mdy": False}
_A_LEAP_YEAR = 2000


@dataclass(frozen=True, eq=False)
class _Group:
    """The cells of one shape."""

    shape: str
    form: DateForm
    rows: Integers
    matrix: Bytes

    def numbers(self, fields: Fields) -> dict[str, Integers]:
        found = {}
        for name, place in fields.items():
            if isinstance(place, int):
                found[name] = np.full(len(self.rows), place)
            else:
                found[name] = whole_numbers(self.matrix, byte_span(self.shape, place))
                if name == "fraction":
                    found[name] *= 10 ** (6 - (place[1] - place[0]))
        return found


@dataclass(frozen=True, eq=False)
class _Reading:
    order: str
    dates: Dates
    notes: list[str]


def parse_dates(cells: Cells, day_first: bool | None, log: Log, *, european: bool = False) -> Dates:
    """The dates in these cells. `european` tips the balance to day first where nothing else does."""
    if (dates := _iso_dates(cells)) is not None:
        return dates
    groups = [
        _Group(shape, form, rows, byte_rows(cells, rows))
        for shape, rows in by_shape(cells)
        if (form := date_form(shape))
    ]
    open_groups = [group for group in groups if group.form.is_open]
    orders = _orders(open_groups, european) if open_groups else ["ymd"]
    readings = [_read(groups, order, len(cells)) for order in orders]
    taken = readings[0]
    if len(readings) > 1:
        taken = _settle(readings, cells, open_groups[0], day_first, log)
    log.note(*taken.notes)
    return taken.dates


def _iso_dates(cells: Cells) -> Dates | None:
    """The fast path: every cell is an ISO date, with or without a time, and has no offset."""
    if not len(cells) or lengths(cells).min() < 10:
        return None
    try:
        cells[:100].cast(pa.timestamp("us"))
        return Dates.of(cells.cast(pa.timestamp("us")).to_numpy())
    except pa.ArrowInvalid:
        return None


def _orders(groups: list[_Group], european: bool) -> list[str]:
    """The orders worth trying, with the customary one for this punctuation first."""
    commonest = groups[0]
    american = "/" in commonest.shape and (not european or "afternoon" in commonest.form.clock)
    orders = ["mdy", "dmy", "ymd", "my", "packed"] if american else [*ORDERS, "my", "packed"]
    if "year" not in commonest.form.readings.get("dmy", {}) or commonest.shape.strip("0") == "":
        orders.sort(key=lambda order: order not in ("ymd", "my"))
    return [order for order in orders if order in commonest.form.readings]


def _read(groups: list[_Group], order: str, size: int) -> _Reading:
    parts = []
    for group in groups:
        fields = group.form.readings.get(order if group.form.is_open else "ymd")
        if fields is None and group.form.readings.keys() == {"dmy", "mdy", "ymd"}:
            fields = group.form.readings["ymd"]
        if fields is not None:
            parts.append((group, fields, group.numbers(fields | group.form.clock)))
    notes = _complete_years(parts, size)
    _name_parts([numbers for _, _, numbers in parts if "part" in numbers])
    times, grains, offsets = np.full(size, NAT), np.zeros(size, np.int8), None
    for group, _, numbers in parts:
        dates = assemble(numbers)
        times[group.rows], grains[group.rows] = dates.times, dates.grains
        if dates.offsets is not None:
            offsets = np.zeros(size, np.int16) if offsets is None else offsets
            offsets[group.rows] = dates.offsets
    return _Reading(order, Dates(times, grains, offsets), notes)


def _complete_years(parts: list[tuple[_Group, Fields, dict[str, Integers]]], size: int) -> list[str]:
    """Give a century to the years that have none, and a year to the dates that have none."""
    short, notes = np.full(size, -1), []
    for group, fields, numbers in parts:
        place = fields.get("year")
        if isinstance(place, tuple) and place[1] - place[0] <= 2:
            short[group.rows] = numbers["year"]
    if (rows := np.flatnonzero(short >= 0)).size:
        short[rows] = full_years(short[rows])
        notes.append(f"The years have no century, and were read as {short[rows].min()} to {short.max()}.")
    yearless = [(group, numbers) for group, _, numbers in parts if "year" not in numbers]
    if yearless:
        _count_years(yearless, short)
        notes.append("The dates have no year, so the years shown are only placeholders.")
    for group, _, numbers in parts:
        if short[group.rows[0]] >= 0:
            numbers["year"] = short[group.rows]
    return notes


def _count_years(parts: list[tuple[_Group, dict[str, Integers]]], years: Integers) -> None:
    """Start a new year wherever January follows December, with any 29 February in a leap year."""
    month, day = np.zeros((2, len(years)), np.int64)
    for group, numbers in parts:
        month[group.rows], day[group.rows] = numbers["month"], numbers["day"]
    rows = np.flatnonzero(month)
    turns = np.diff(month[rows], prepend=month[rows[:1]])
    passed = np.cumsum((turns == -11).astype(int) - (turns == 11))
    leap_days = passed[(month[rows] == 2) & (day[rows] == 29)]
    years[rows] = passed + (_A_LEAP_YEAR - leap_days[0] if len(leap_days) else _A_LEAP_YEAR + 1)
    years[rows] = np.maximum(years[rows], 1)
    for group, numbers in parts:
        numbers["year"] = np.maximum(years[group.rows], 0)


def _name_parts(parts: list[dict[str, Integers]]) -> None:
    """Decide what the 02 in 2001-02 is: a month, a quarter, a week, or the year in which a season ends."""
    if not parts:
        return
    year, part = (np.concatenate([numbers[name] for numbers in parts]) for name in ("year", "part"))
    present = set(np.unique(part).tolist())
    name = "month"
    if len(np.unique(year)) > 1 and (part == (year + 1) % 100).all():
        name = "ignored"
    elif len(present - set(range(14))) > 3 and max(present) <= 53:
        name = "week"
    elif len(np.unique(year)) > 1 and present in ({1, 2, 3, 4}, {1, 2}):
        name = "quarter" if 4 in present else "half"
    for numbers in parts:
        numbers[name] = numbers.pop("part")


def _merit(dates: Dates) -> tuple[int, bool, int, bool]:
    """Better readings have more real dates, then a regular calendar, fewer absent dates, and run in order."""
    calendar = dates.calendar()
    strides = np.diff(dates.times[dates.known].astype(np.int64))
    in_order = bool((strides >= 0).all() or (strides <= 0).all())
    return int(dates.known.sum()), calendar is not None, -calendar.n_absent if calendar else 0, in_order


def _settle(
    readings: list[_Reading], cells: Cells, group: _Group, day_first: bool | None, log: Log
) -> _Reading:
    merits = {reading.order: _merit(reading.dates) for reading in readings}
    ranked = sorted(readings, key=lambda reading: merits[reading.order], reverse=True)
    by_order = {reading.order: reading for reading in readings}
    if group.form.readings.get("dmy") == group.form.readings.get("mdy"):
        return ranked[0]
    if day_first is not None:
        return _as_told(by_order["dmy" if day_first else "mdy"], ranked[0], cells, log)
    taken = ranked[0]
    if taken.order not in _DAY_FIRST:
        if group.shape.strip("0") and taken.dates.known.any():
            log.note(f"Dates such as {_example(taken, cells)}.")
        return taken
    other = by_order["mdy" if taken.order == "dmy" else "dmy"]
    (count, regular, *_), (other_count, other_regular, *_) = merits[taken.order], merits[other.order]
    is_open = count == other_count and regular == other_regular and count > 0
    if merits[taken.order] == merits[other.order] and _is_monthly(other) and not _is_monthly(taken):
        taken, other = other, taken
    first, second = ("day", "month") if taken.order == "dmy" else ("month", "day")
    note = f"The {first} comes first: dates such as {_example(taken, cells, other)}."
    doubt = f"{note} They could also be read with the {second} first." if is_open else None
    log.choose("day_first", _DAY_FIRST[taken.order], (True, False), doubt)
    log.note(doubt or note)
    return taken


def _as_told(reading: _Reading, best: _Reading, cells: Cells, log: Log) -> _Reading:
    if (lost := np.flatnonzero(best.dates.known & ~reading.dates.known)).size:
        first = "day" if reading.order == "dmy" else "month"
        raise SeriesError(
            f"{quoted(cells[lost[0]])} is not a date with the {first} first. Change day_first, or leave "
            "it out."
        )
    log.choose("day_first", _DAY_FIRST[reading.order], (True, False))
    return reading


def _is_monthly(reading: _Reading) -> bool:
    calendar = reading.dates.calendar()
    return calendar is not None and calendar.step.unit in ("month", "quarter")


def _example(reading: _Reading, cells: Cells, other: _Reading | None = None) -> str:
    telling = reading.dates.known
    if other is not None and (differs := telling & (reading.dates.times != other.dates.times)).any():
        telling = differs
    row = int(telling.argmax())
    return f"{quoted(cells[row])} were read as {reading.dates.times[row].astype('M8[D]')}"
