"""Dates: from cells, written or numeric, to times on one steady clock."""

from acfcore.io.dates.clock_changes import steady_times
from acfcore.io.dates.fields import (
    DAY,
    MINUTE,
    MONTH,
    QUARTER,
    YEAR,
    Dates,
    assemble,
    full_years,
    share_in_order,
)
from acfcore.io.dates.forms import date_form, is_clock, season_of
from acfcore.io.dates.numeric import numeric_dates
from acfcore.io.dates.written import parse_dates

__all__ = [
    "DAY",
    "MINUTE",
    "MONTH",
    "QUARTER",
    "YEAR",
    "Dates",
    "assemble",
    "date_form",
    "full_years",
    "is_clock",
    "numeric_dates",
    "parse_dates",
    "season_of",
    "share_in_order",
    "steady_times",
]
