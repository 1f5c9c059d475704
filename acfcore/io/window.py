"""Narrow a series to a range of dates, or of rows if it has no dates."""

import re
from datetime import date, datetime

import numpy as np
import pandas as pd

from acfcore.errors import SeriesError
from acfcore.io.options import count

Bound = str | int | date | None
_WRITTEN = re.compile(r"(?!0000)\d{4}(-?Q[1-4]|-\d\d(-\d\d([ T]\d\d(:\d\d){1,2})?)?)?", re.ASCII)


def narrowed(series: pd.Series, start: Bound, end: Bound) -> pd.Series:
    """The part from `start` to `end`, both included: an end of '1990' takes in all of that year."""
    if isinstance(series.index, pd.DatetimeIndex):
        wall = series.index.tz_localize(None).as_unit("us").to_numpy()
        first = 0 if start is None else np.searchsorted(wall, _span("start", start)[0])
        last = None if end is None else np.searchsorted(wall, _span("end", end)[1], "right")
    else:
        first = 0 if start is None else np.searchsorted(series.index, _row("start", start) - 1)
        last = None if end is None else np.searchsorted(series.index, _row("end", end))
    return series.iloc[first:last]


def _row(keyword: str, bound: Bound) -> int:
    number = int(bound) if isinstance(bound, str) and re.fullmatch("[0-9]{1,9}", bound) else bound
    return count(f"With no dates, {keyword} counts values from 1, and", number, least=1)


def _span(keyword: str, bound: Bound) -> tuple[np.datetime64, np.datetime64]:
    """The first and last moments that a bound covers."""
    if isinstance(bound, datetime) and not pd.isna(bound):
        moment = np.datetime64(bound.replace(tzinfo=None), "us")
        return moment, moment
    try:
        if _WRITTEN.fullmatch(str(bound)):
            period = pd.Period(str(bound))
            return np.datetime64(period.start_time, "us"), np.datetime64(period.end_time, "us")
    except ValueError:
        pass
    raise SeriesError(f"{keyword} must be a date such as '1990', '1990-06' or '1990-06-30', not {bound!r}.")
