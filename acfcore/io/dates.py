"""Read a column of text as dates, settling from the whole column what single cells leave open."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from acfcore.errors import SeriesError
from acfcore.io.date_context import Written, complete, with_swaps_undone
from acfcore.io.date_forms import ORDERS, DateForm, Fields, date_form
from acfcore.io.grid import Cells, Integers, lengths
from acfcore.io.log import Log, quoted
from acfcore.io.moments import MONTH, NAT, Dates, assemble
from acfcore.io.shapes import Bytes, by_shape, byte_rows, byte_span, whole_numbers

_DAY_FIRST = {"dmy": True, "mdy": False}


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


def parse_dates(
    cells: Cells, day_first: bool | None, log: Log, *, european: bool = False, timed: bool = False
) -> Dates:
    """The dates in these cells.

    Where nothing else tips the balance, a `european` file has the day first, and dates that are `timed` in
    another column are days apart, not months.
    """
    dates, has_order = _iso_dates(cells), False
    if dates is None:
        groups = [
            _Group(shape, form, rows, byte_rows(cells, rows))
            for shape, rows in by_shape(cells)
            if (form := date_form(shape))
        ]
        open_groups = [group for group in groups if group.form.is_open]
        orders = _orders(open_groups[0], european) if open_groups else ["ymd"]
        readings = [_read(groups, order, len(cells)) for order in orders]
        has_order = len(readings) > 1
        taken = _settle(readings, cells, open_groups[0], day_first, timed, log) if has_order else readings[0]
        log.note(*taken.notes)
        dates = taken.dates
        if len(open_groups) == len(groups):
            return dates
    return _unswapped(dates, cells, None if has_order else day_first, log)


def _unswapped(dates: Dates, cells: Cells, day_first: bool | None, log: Log) -> Dates:
    if (mended := with_swaps_undone(dates)) is None:
        return dates
    row = int((mended.known & (mended.times != dates.times)).argmax())
    note = (
        f"The dates make a calendar only with day and month changed over, so {quoted(cells[row])} was read "
        f"as {mended.times[row].astype('M8[D]')}."
    )
    if "day_first" not in log.choices:
        log.choose("day_first", day_first is not False, (True, False), note if day_first is None else None)
    if day_first is False:
        return dates
    log.note(note)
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
    american = "/" in commonest.shape and (not european or "afternoon" in commonest.form.clock)
    orders = ["mdy", "dmy", "ymd", "my", "packed"] if american else [*ORDERS, "my", "packed"]
    if "year" not in commonest.form.readings.get("dmy", {}) or commonest.shape.strip("0") == "":
        orders.sort(key=lambda order: order not in ("ymd", "my"))
    return [order for order in orders if order in commonest.form.readings]


def _read(groups: list[_Group], order: str, size: int) -> _Reading:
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
    return _Reading(order, Dates(times, grains, offsets), notes)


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
    readings: list[_Reading], cells: Cells, group: _Group, day_first: bool | None, timed: bool, log: Log
) -> _Reading:
    merits = {reading.order: _merit(reading.dates, timed) for reading in readings}
    taken = max(readings, key=lambda reading: merits[reading.order])
    by_order = {reading.order: reading for reading in readings}
    if group.form.readings.get("dmy") == group.form.readings.get("mdy"):
        return taken
    if day_first is not None:
        return _as_told(by_order["dmy" if day_first else "mdy"], taken, cells, log)
    if taken.order not in _DAY_FIRST:
        if group.shape[:8].strip("0") and taken.dates.known.any():
            log.note(f"Dates such as {_example(taken, cells)}.")
        return taken
    other = by_order["mdy" if taken.order == "dmy" else "dmy"]
    is_open = merits[taken.order][:2] == merits[other.order][:2] and taken.dates.known.any()
    first, second = ("day", "month") if taken.order == "dmy" else ("month", "day")
    note = f"The {first} comes first: dates such as {_example(taken, cells, other)}."
    doubt = f"{note} They could also be read with the {second} first." if is_open else None
    log.choose("day_first", _DAY_FIRST[taken.order], (True, False), doubt)
    log.note(doubt or note)
    return taken


def _as_told(reading: _Reading, best: _Reading, cells: Cells, log: Log) -> _Reading:
    if (lost := np.flatnonzero(best.dates.known & ~reading.dates.known)).size:
        first = "day" if reading.order == "dmy" else "month"
        example = quoted(cells[lost[0]])
        raise SeriesError(
            f"{example} is not a date with the {first} first. Change day_first, or leave it out."
        )
    log.choose("day_first", _DAY_FIRST[reading.order], (True, False))
    return reading


def _example(reading: _Reading, cells: Cells, other: _Reading | None = None) -> str:
    telling = reading.dates.known
    if other is not None and (differs := telling & (reading.dates.times != other.dates.times)).any():
        telling = differs
    row = int(telling.argmax())
    unit = "M8[M]" if reading.dates.grains[row] == MONTH else "M8[D]"
    return f"{quoted(cells[row])} were read as {reading.dates.times[row].astype(unit)}"
