"""Fill in what single dates leave unsaid, such as the century, from the rest of their column."""

from dataclasses import dataclass

import numpy as np

from acfcore.io.grid import Integers
from acfcore.io.moments import DAY, Dates, assemble, first_mondays, full_years

_A_LEAP_YEAR = 2000
_SAMPLE = 5000


@dataclass(frozen=True, eq=False)
class Written:
    """The fields, such as year and month, of the dates in some rows."""

    rows: Integers
    numbers: dict[str, Integers]
    has_short_year: bool


def complete(parts: list[Written], size: int) -> list[str]:
    """Complete the fields in place, and say what was assumed."""
    notes = _give_centuries([part for part in parts if part.has_short_year], size)
    notes += _give_years([part for part in parts if "year" not in part.numbers], size)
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


def _gathered(parts: list[Written], name: str, size: int) -> tuple[Integers, Integers]:
    """The rows of these parts in file order, and one of their fields."""
    values = np.full(size, -1)
    for part in parts:
        values[part.rows] = part.numbers[name]
    rows = np.flatnonzero(values >= 0)
    return rows, values[rows]


def _set_years(parts: list[Written], rows: Integers, years: Integers) -> None:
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


def _name_parts(parts: list[dict[str, Integers]]) -> None:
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


def _count_weeks(parts: list[dict[str, Integers]]) -> list[str]:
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
