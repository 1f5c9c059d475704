"""Put a series in time order on a regular calendar, and tell its step and period."""

import numpy as np
import pandas as pd

from acfcore.arrays import IntArray
from acfcore.errors import SeriesError
from acfcore.phrases import counted, listed
from acfcore.series.calendars import Calendar, fit_calendar, slots_of
from acfcore.series.indexes import as_times, doubts_about, single_level
from acfcore.series.step import MONTHS, NANOSECONDS, Step, step_of_duration, step_of_offset

# The key in Series.attrs of a period that the user chose, held with the step that it was chosen for.
CHOSEN_PERIOD = "chosen_period"
# That of a zone whose clock the series follows, though its index has no zone and is all in winter time.
LOCAL_CLOCK = "local_clock"
REMEDY = "Lags count rows, not time. For lags in time, aggregate to a regular step, such as a daily mean."

Regular = tuple[pd.Series, Step | None, tuple[str, ...]]


def infer_step(index: pd.Index | None) -> Step | None:
    """The step between the dates of an index. None if it has no dates, or they are irregular.

    >>> infer_step(pd.to_datetime(["2020-01-31", "2020-02-29", "2020-04-30"]))
    Step(unit='month', count=1, period=12)
    """
    if isinstance(index, pd.DatetimeIndex) and (step := step_of_offset(index.freq)):
        return step
    if index is None:
        return None
    if _holds_years(index):
        return _year_step(index)
    if isinstance(index, pd.TimedeltaIndex):
        return _regular_durations(pd.Series(0.0, index))[1]
    times = as_times(index)
    if times is None:
        return None
    times = times.dropna() if times.hasnans else times
    calendar = fit_calendar(times if times.is_monotonic_increasing else times.sort_values())
    return calendar.step if calendar else None


def seasonal_period(series: object) -> int | None:
    """The number of values in a seasonal cycle, told from the dates of a series.

    It is 4 for quarters, 12 for months, 52 for weeks, 7 for days, 5 for trading days, and the number of
    values in a day for hours and minutes (the natural periods of Hyndman and Athanasopoulos,
    Forecasting: Principles and Practice). Yearly, irregular and undated series have none. A period that was
    given to `read` comes first.

    Parameters
    ----------
    series : pandas.Series, pandas.DataFrame or array_like
        The series, whose index holds its dates.

    Returns
    -------
    int or None
        The period, or None if the dates imply none.

    Examples
    --------
    >>> seasonal_period(pd.Series(range(8), pd.period_range("2020Q1", periods=8, freq="Q")))
    4
    """
    if isinstance(series, str | bytes):
        raise SeriesError("seasonal_period needs a series, not text. acfcore.read gets one from a file.")
    if not isinstance(series, pd.Series | pd.DataFrame):
        return None
    step = infer_step(series.index)
    match series.attrs.get(CHOSEN_PERIOD):
        case (period, chosen_for) if chosen_for == (step and step.describe()):
            return int(period) if period > 1 else None
    return step.period if step else None


def regularise(series: pd.Series) -> Regular:
    """The series oldest first with NaN at absent dates, its step, and notes on what was done.

    Days on which a market is closed are not absent. Times that repeat or are irregular are only sorted, and
    have no step. Row numbers that skip, as after `dropna`, leave gaps too.

    >>> dates = pd.to_datetime(["2020-04-01", "2020-02-01", "2020-01-01"])
    >>> regularise(pd.Series([4.0, 2.0, 1.0], dates))[0].tolist()
    [1.0, 2.0, nan, 4.0]
    """
    index = series.index
    if isinstance(index, pd.DatetimeIndex) and (step := step_of_offset(index.freq)) and index.freq.n > 0:
        return series, step, ()
    if isinstance(index, pd.MultiIndex) and (level := single_level(index)) is not index:
        return regularise(series.set_axis(level))
    if _holds_years(index):
        return _regular_years(series)
    if isinstance(index, pd.TimedeltaIndex):
        return _regular_durations(series)
    times = as_times(index)
    if times is None:
        return _by_row_numbers(series)
    dated, notes = _in_time_order(series.set_axis(times))
    calendar = fit_calendar(dated.index)
    if calendar is not None:
        notes += filter(None, [calendar.note])
        dated, absent = _filled(dated, calendar)
        notes += [_absence(time_labels(absent[:4], calendar.step), len(absent))] if len(absent) else []
    elif len(dated) > 1:
        notes.append(irregularity(dated.index))
    if isinstance(index, pd.PeriodIndex):
        dated = dated.set_axis(dated.index.to_period(index.freq))
    return dated, calendar.step if calendar else None, tuple(notes)


def time_labels(times: pd.DatetimeIndex, step: Step | None = None) -> list[str]:
    """A few times as text, as exact as the step needs."""
    unit = step.unit if step else None
    if unit == "quarter":
        return [f"{time.year} Q{time.quarter}" for time in times]
    has_hours = unit in ("hour", "minute") or (times != times.normalize()).any()
    exactness = 19 if times.second.any() else 16 if has_hours else 10
    return [time.isoformat(" ")[: {"year": 4, "month": 7}.get(unit or "", exactness)] for time in times]


def irregularity(times: pd.DatetimeIndex) -> str:
    """Why these sorted times have no step, and the remedy."""
    strides = np.diff(times.asi8)
    if (repeats := np.flatnonzero(strides == 0)).size:
        first = time_labels(times[repeats[:1]])[0]
        return (
            f"The times are not equally spaced: an earlier time comes again in "
            f"{counted(len(repeats), 'row')}, first at {first}. {REMEDY}"
        )
    start, end = time_labels(times[strides.argmax() :][:2])
    return f"The times are not equally spaced: the longest interval is from {start} to {end}. {REMEDY}"


def _in_time_order(series: pd.Series) -> tuple[pd.Series, list[str]]:
    notes = []
    if series.index.hasnans:
        notes.append(f"Left out {counted(int(series.index.isna().sum()), 'row')} with no date.")
        series = series[series.index.notna()]
    if series.index.is_monotonic_increasing:
        return series, notes
    if series.index.is_monotonic_decreasing:
        return series.iloc[::-1], [*notes, "The dates ran newest first, so the order was reversed."]
    return series.sort_index(kind="stable"), [*notes, "The dates were out of order, so they were sorted."]


def _filled(series: pd.Series, calendar: Calendar) -> tuple[pd.Series, pd.DatetimeIndex]:
    """The series on every slot of its calendar, and the times that were absent."""
    index = series.index
    if calendar.slots is None or calendar.labels is None:
        return series.set_axis(_with_frequency(index, calendar.step)), index[:0]
    every = pd.DatetimeIndex(calendar.labels().astype(f"M8[{index.unit}]"))
    if index.tz is not None and calendar.on_wall_clock:
        every = every.tz_localize(index.tz, ambiguous=np.ones(len(every), bool), nonexistent="shift_forward")
    ticks = every.as_unit(index.unit).asi8.copy()
    ticks[calendar.slots] = index.asi8
    every = pd.DatetimeIndex(ticks.astype(f"M8[{index.unit}]"), name=index.name)
    if index.tz is not None:
        every = every.tz_localize("UTC").tz_convert(index.tz)
    filled = series.set_axis(calendar.slots).reindex(pd.RangeIndex(len(every)))
    return filled.set_axis(_with_frequency(every, calendar.step)), every.delete(calendar.slots)


def _with_frequency(index: pd.DatetimeIndex, step: Step) -> pd.DatetimeIndex:
    """The index with its pandas frequency set where it has one, so that the step is known at a glance."""
    if step.unit in MONTHS:
        edge = "S" if index[0].day == 1 else "E"
        anchor = "" if step.unit == "month" else f"-{index[0].month_name()[:3].upper()}"
        frequency = f"{step.count}{step.unit[0].upper()}{edge}{anchor}"
    elif step.unit in ("week", "day"):
        frequency = f"{step.count * (7 if step.unit == 'week' else 1)}D"
    elif step.unit in NANOSECONDS:
        frequency = pd.Timedelta(step.count * NANOSECONDS[step.unit], "ns")
    else:
        return index
    try:
        even = pd.date_range(index[0], periods=len(index), freq=frequency, unit=index.unit, name=index.name)
    except ValueError:  # A wall-clock time that a clock change skips or repeats.
        return index
    return even if np.array_equal(even.asi8, index.asi8) else index


def _absence(first_few: list[str], n_absent: int) -> str:
    which = listed([*first_few[:3], f"{n_absent - 3:,} more"] if n_absent > 4 else first_few)
    outcome = "is absent and counts as a gap" if n_absent == 1 else "are absent and count as gaps"
    return f"{counted(n_absent, 'date')} {outcome}: {which}."


def _holds_years(index: pd.Index) -> bool:
    """Whether an index of whole numbers is one of years. An unnamed range may be a slice of row numbers."""
    if not pd.api.types.is_integer_dtype(index.dtype) or not 1 < len(index) < 3000 or index.hasnans:
        return False
    if str(index.name).lower() in ("year", "years", "yr"):
        return bool(index.min() > 0 and index.max() < 3000)
    return not isinstance(index, pd.RangeIndex) and bool(index.min() >= 1500 and index.max() <= 2200)


def _year_step(index: pd.Index) -> Step | None:
    strides = np.diff(np.sort(index.to_numpy(np.int64)))
    stride = int(strides.min())
    if stride == 0 or (strides % stride).any() or slots_of(strides // stride) is None:
        return None
    return Step("year", stride)


def _regular_years(series: pd.Series) -> Regular:
    step = _year_step(series.index)
    series, notes = _in_time_order(series)
    if step is None:
        return series, None, (*notes, f"The years repeat or are not equally spaced. {REMEDY}")
    years = np.arange(series.index[0], series.index[-1] + 1, step.count, dtype=np.int64)
    every = pd.Index(years, name=series.index.name)
    if len(absent := every.difference(series.index)):
        notes.append(_absence([str(year) for year in absent[:4]], len(absent)))
    return series.reindex(every), step, tuple(notes)


def _regular_durations(series: pd.Series) -> Regular:
    series, notes = _in_time_order(series)
    if (found := _on_even_ticks(series, series.index.asi8)) is None:
        return series, None, (*notes, f"The times are not equally spaced. {REMEDY}")
    filled, stride = found
    filled.index = pd.TimedeltaIndex(
        filled.index.to_numpy().astype(series.index.dtype), name=series.index.name
    )
    if absent := len(filled) - len(series):
        notes.append(f"The times skip {counted(absent, 'step')}, which the series has as gaps.")
    return filled, step_of_duration(pd.Timedelta(stride, series.index.unit).value), tuple(notes)


def _by_row_numbers(series: pd.Series) -> Regular:
    """Rows keep their order, which may be that of a column of dates that the series no longer has."""
    index = series.index
    if (
        pd.api.types.is_integer_dtype(index.dtype)
        and not isinstance(index, pd.RangeIndex)
        and not index.hasnans
    ):
        found = _on_even_ticks(series, index.to_numpy(np.int64))
        if found and (absent := len(found[0]) - len(series)):
            note = (
                f"The row numbers skip {counted(absent, 'row')}, as after dropna(), and these count as gaps. "
                "To close them up, pass series.to_numpy()."
            )
            return found[0], None, (note,)
    return series, None, doubts_about(index)


def _on_even_ticks(series: pd.Series, ticks: IntArray) -> tuple[pd.Series, int] | None:
    """The series at every tick from its first to its last, and their stride. None unless they rise evenly."""
    strides = np.diff(ticks)
    if not len(strides) or strides.min() <= 0:
        return None
    stride = int(np.gcd.reduce(strides))
    if slots_of(strides // stride) is None:
        return None
    every = pd.Index(np.arange(ticks[0], ticks[-1] + 1, stride), name=series.index.name)
    return series.set_axis(ticks).reindex(every), stride
