"""The one finding on a series at uneven times, whose lags count rows and so name no order or season."""

from dataclasses import replace

import numpy as np
import pandas as pd

from acfcore.interpretation.findings import Advice, Finding, advise
from acfcore.phrases import counted
from acfcore.series import Observations, step_for_lags
from acfcore.series.aggregation import aggregate, parse_step

_UNITS = {"year": 31_557_600, "day": 86_400, "hour": 3600, "minute": 60, "second": 1, "millisecond": 0.001}
# With so many rows to a step, they may well be a log of events.
_CROWDED = 5
_NOTHING_TO_READ = "No order or season can be read from that."


def irregular(series: Observations) -> Finding:
    """Its advice holds keywords of `read`."""
    found = Finding("irregular", "The times are uneven, so the lags count rows, not time.", _NOTHING_TO_READ)
    if not isinstance(series.index, pd.DatetimeIndex):
        remedy = "Average the values over a regular step, or drop their times to accept row order."
        return replace(found, evidence=f"{found.evidence} {remedy}")
    times = series.index[~np.isnan(series.values)]
    seconds = (times[1:] - times[:-1]).total_seconds().to_numpy()
    spacing = f"Rows lie from {_duration(seconds.min())} to {_duration(seconds.max())} apart."
    if not seconds.min():
        spacing = f"In {counted(int(np.sum(seconds == 0)), 'row')} the time is that of the row before."
    remedy, advice = "The times span too little for any step.", tuple[Advice, ...]()
    totals = tuple[Advice, ...]()
    if step := step_for_lags(times):
        remedy = f"With one mean for each {step}, lags are real time, and a step with no value is a gap."
        advice = (advise(f"Take the mean of each {step}", step=step),)
        if len(times) >= _CROWDED * aggregate(pd.Series(1.0, times), parse_step(step), "count").count():
            remedy += " If the rows are events, such as sales, sum or count them instead."
            totals = tuple(
                advise(f"{how.title()} them", step=step, aggregate=how) for how in ("sum", "count")
            )
    by_rows = (*totals, advise("Accept row order", row_order=True))
    return replace(
        found, evidence=f"{spacing} {found.evidence} {remedy}", advice=advice, alternatives=by_rows
    )


def _duration(seconds: float) -> str:
    unit = next(
        (unit for unit, size in _UNITS.items() if seconds >= 2 * size or seconds == size), "millisecond"
    )
    count = round(seconds / _UNITS[unit])
    return counted(count, unit) if count else "under a millisecond"
