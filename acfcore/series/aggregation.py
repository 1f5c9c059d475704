"""Turn values at irregular or repeated times into a series with a regular step."""

import re

import numpy as np
import pandas as pd

from acfcore.errors import SeriesError
from acfcore.series.step import MONTHS, NANOSECONDS, Step, step_of_duration, step_of_months
from acfcore.series.timeline import regularise

SUMMARIES = ("mean", "sum", "last", "count")
EMPTIES = ("gap", "zero", "carry")
STEPS = ("second", "minute", "5 minutes", "15 minutes", "hour", "day", "week", "month", "quarter", "year")
STEPS_PER_VALUE, FEWEST_FILLED, MANY_PAIRS = 50, 5, 200
# A few rows must not grow into millions of empty steps. More rows may make twice their number of steps.
MOST_STEPS = 1_000_000
_A_MONDAY = np.datetime64("1970-01-05", "us")
_AVERAGE_MONTH = 2_629_746 * 10**9


def parse_step(words: object) -> Step:
    """The step named by words such as 'day' or '15 minutes'."""
    units = "second|minute|hour|day|week|month|quarter|year"
    match = re.fullmatch(rf"(?:([1-9]\d{{0,2}}) ?)?({units})s?", words) if isinstance(words, str) else None
    if not match:
        raise SeriesError(f"step must be a length of time such as 'day' or '15 minutes', not {words!r}.")
    count, unit = int(match[1] or 1), match[2]
    return (
        step_of_months(count * MONTHS[unit])
        if unit in MONTHS
        else step_of_duration(count * NANOSECONDS[unit])
    )


def suitable_steps(times: pd.DatetimeIndex, *, adds_up: bool = False) -> list[str]:
    """The steps that suit these sorted times, starting with the finest that leaves few gaps.

    For a sum or count, which `adds_up`, the quiet hours of a day would be gaps, so hardly any may be empty.
    """
    filled = {}
    for words in STEPS:
        if 2 <= _n_steps(times, parse_step(words)) <= 2 * len(times):
            bins = _bins(times, parse_step(words))
            filled[words] = (np.count_nonzero(np.diff(bins)) + 1) / (bins[-1] - bins[0] + 1)
    strict = STEPS[: STEPS.index("day")] if adds_up else ()
    return sorted(filled, key=lambda words: filled[words] < (0.95 if words in strict else 0.65)) or ["day"]


def step_for_lags(times: pd.DatetimeIndex) -> str | None:
    """The finest step at which these sorted times make pairs at lag 1, early and late in their span.

    Long silences do not count against a step, so readings that come in bursts keep their detail.

    >>> minutes = np.add.outer(24_000 * np.arange(6), 50 * np.arange(30)).ravel()
    >>> step_for_lags(pd.to_datetime(minutes, unit="m"))
    'hour'
    """
    shares = {}
    for words in STEPS:
        if _n_steps(times, step := parse_step(words)) > min(MOST_STEPS, STEPS_PER_VALUE * len(times)):
            continue
        filled = np.unique(_bins(times, step))
        if len(filled) < FEWEST_FILLED:
            break
        has_next, is_early = np.diff(filled) == 1, filled[:-1] < (filled[0] + filled[-1]) / 2
        shares[words] = min(has_next[half].mean() for half in (is_early, ~is_early) if half.any())
        if shares[words] >= (1 / 3 if has_next.sum() >= MANY_PAIRS else 1 / 2):
            return words
    return max(shares, key=shares.__getitem__, default=None)


def aggregate(series: pd.Series, step: Step, summary: str, empty: str = "gap") -> pd.Series:
    """The mean, sum, last or count of the values in each step, labelled by its start.

    Weeks start on Monday. `empty` says what a step with no value becomes, as in `with_empty_steps`.

    >>> times = pd.to_datetime(["2020-01-03", "2020-01-20", "2020-03-09"])
    >>> aggregate(pd.Series([1.0, 2.0, 5.0], times), parse_step("month"), "sum").tolist()
    [3.0, nan, 5.0]
    """
    series = series.dropna()
    if _n_steps(series.index, step) > (most := max(MOST_STEPS, 2 * len(series))):
        raise SeriesError(
            f"A step of {step.describe()} would make more than {most:,} values. Choose a longer step."
        )
    summaries = series.groupby(_bins(series.index, step)).agg(summary).astype(float)
    if step == parse_step("day") and empty == "gap":
        open_days, found, _ = regularise(_labelled(summaries, step, series.index))
        if found and found.unit == "trading day":
            return open_days
    every = np.arange(summaries.index[0], summaries.index[-1] + 1)
    return with_empty_steps(regularise(_labelled(summaries.reindex(every), step, series.index))[0], empty)


def evened(series: pd.Series, words: str | None) -> pd.Series:
    """The mean over each such step, or with no step the rows without their dates."""
    return aggregate(series, parse_step(words), "mean") if words else series.reset_index(drop=True)


def with_empty_steps(series: pd.Series, empty: str) -> pd.Series:
    """Each gap left as a 'gap', set to 'zero', or made to 'carry' the value before it."""
    return series if empty == "gap" else series.fillna(0.0) if empty == "zero" else series.ffill()


def _n_steps(times: pd.DatetimeIndex, step: Step) -> float:
    unit = MONTHS[step.unit] * _AVERAGE_MONTH if step.unit in MONTHS else NANOSECONDS[step.unit]
    return float((times[-1] - times[0]).total_seconds() * 1e9 / (unit * step.count))


def _bins(times: pd.DatetimeIndex, step: Step) -> np.typing.NDArray[np.int64]:
    wall = times.tz_localize(None).as_unit("us").to_numpy()
    if times.tz is not None and step.unit in ("second", "minute", "hour"):
        # Winter time all year, so that a change of the clocks neither empties a step nor fills one twice.
        universal = times.tz_convert(None).as_unit("us").to_numpy()
        wall = universal + (wall - universal).min()
    if step.unit in MONTHS:
        return np.asarray(wall.astype("M8[M]").astype(np.int64) // (step.count * MONTHS[step.unit]))
    return np.asarray((wall - _A_MONDAY).astype(np.int64) // (step.count * NANOSECONDS[step.unit] // 1000))


def _labelled(summaries: pd.Series, step: Step, like: pd.DatetimeIndex) -> pd.Series:
    bins = summaries.index.to_numpy() * step.count
    if step.unit in MONTHS:
        starts = (bins * MONTHS[step.unit]).astype("M8[M]").astype("M8[us]")
    else:
        starts = _A_MONDAY + (bins * (NANOSECONDS[step.unit] // 1000)).astype("m8[us]")
    return summaries.set_axis(pd.DatetimeIndex(starts, name=like.name))
