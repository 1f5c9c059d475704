"""Build one series from the records: oldest first, on a regular calendar where there is one."""

from dataclasses import replace

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray
from acfcore.errors import SeriesError
from acfcore.io.dates import steady_times
from acfcore.io.layouts import Records
from acfcore.io.numbers import without_sentinels
from acfcore.io.options import Options
from acfcore.io.selection import Place, bookkeeping
from acfcore.io.trail import Trail, quoted
from acfcore.phrases import counted
from acfcore.series import Step, infer_step, regularise
from acfcore.series.aggregation import (
    EMPTIES,
    STEPS,
    SUMMARIES,
    aggregate,
    parse_step,
    suitable_steps,
    with_empty_steps,
)
from acfcore.series.calendars import slots_of


def build_series(
    records: Records, place: Place, options: Options, trail: Trail
) -> tuple[pd.Series, Step | None]:
    """The series at this place, from its first value to its last."""
    column, rows = place
    if column is None:
        values = np.ones(len(rows))
    else:
        values = without_sentinels(records.matrix[column].take(rows), options.keep_sentinels, trail)
        _question_counter(records, column, trail)
    inside = _span_of_values(values)
    if not inside.stop:
        raise SeriesError("Every value looks like a code for a missing value. To use them, keep the codes.")
    if column is not None:
        trail.note(*records.numbers.notes(column * records.matrix.shape[1], rows, inside))
    if empty := len(values) - (inside.stop - inside.start):
        trail.note(f"Left out {counted(empty, 'missing value')} at the start or end.")
    if records.dates is None:
        if options.needs_dates:
            raise SeriesError("The file has no dates to aggregate by. Leave out step, aggregate and empty.")
        if records.ticks is not None:
            ticks = records.ticks[rows]
            if (first := ticks[~np.isnan(values)].min()) and pd.Index(ticks).is_unique:
                column_name = quoted(records.time_name)
                trail.note(f"Steps are counted from 0: step 0 is where {column_name} is {first:.10g}.")
            values = _along_axis(values, ticks, records.time_name, trail)
        return trimmed(pd.Series(values)).reset_index(drop=True), None
    times = steady_times(records.dates.take(rows[inside]), trail).rename(records.time_name or "date")
    dated = pd.Series(values[inside], times, copy=False)
    return _counted(dated, options, trail) if column is None else _spaced(dated, options, trail)


def _question_counter(records: Records, column: int, trail: Trail) -> None:
    if (what := bookkeeping(records, column)) and "date_column" in trail.choices:
        trail.doubt(
            "date_column",
            f"{quoted(records.names[column])} looks like {what}, not like a measurement. If so, its "
            "correlogram shows only that it rises or falls steadily. Check the series and the date column.",
        )


def _counted(events: pd.Series, options: Options, trail: Trail) -> tuple[pd.Series, Step | None]:
    """The number of rows in each step."""
    if options.row_order or options.aggregate not in (None, "count"):
        raise SeriesError(
            "This series counts the file's rows in each step, so there is nothing else to take of them. "
            "Leave out aggregate and row_order."
        )
    result = _aggregated(events.sort_index(), replace(options, aggregate="count"), trail)
    if options.aggregate is None:
        trail.choose("aggregate", "count", ())
    if options.step is None and options.aggregate is None:
        trail.doubt(
            "step",
            "No column is a measurement, so the file was read as a log of events: the series counts its "
            f"rows in each {trail.choices['step'].value}.",
        )
    return result


def trimmed(series: pd.Series) -> pd.Series:
    """Without the gaps at its ends."""
    return series.iloc[_span_of_values(series.to_numpy())]


def _span_of_values(values: FloatArray) -> slice:
    present = ~np.isnan(values)
    if not present.any():
        return slice(0, 0)
    return slice(int(present.argmax()), len(values) - int(present[::-1].argmax()))


def _spaced(dated: pd.Series, options: Options, trail: Trail) -> tuple[pd.Series, Step | None]:
    own = Trail()
    series, step, notes = _regular(dated, own)
    remarks = notes[:-1] if step is None and len(series) > 1 else notes
    if options.step or options.aggregate or (options.empty and step is None):
        # Rows that are alike may be separate events, so none is dropped from a sum or a count.
        return _aggregated(dated.sort_index(kind="stable"), options, trail)
    if options.row_order:
        trail.choose("row_order", True, (False, True))
        trail.note("The values were put in time order and taken as equally spaced, whatever their dates.")
        return trimmed(dated.sort_index(kind="stable")).reset_index(drop=True), None
    trail.note(*own.notes, *remarks)
    if step is None and len(series) > 1:
        trail.choose("step", None, [*suitable_steps(series.index), *STEPS], notes[-1])
        trail.choose("aggregate", None, SUMMARIES)
        trail.choose("row_order", False, (False, True), notes[-1])
    elif step:
        trail.choose("step", None, suitable_steps(series.index) if len(series) < 10**5 else STEPS)
        if step.unit == "trading day":
            kept = " Weekdays listed with no value stay as gaps." if series.hasnans else ""
            trail.note(
                f"The dates are trading days, so weekends and holidays with no row are not gaps.{kept}"
            )
        if series.hasnans or options.empty:
            _choose_empty(int(series.isna().sum()), options, trail)
            series = with_empty_steps(series, options.empty or "gap")
    return trimmed(series), step


def _regular(dated: pd.Series, trail: Trail) -> tuple[pd.Series, Step | None, tuple[str, ...]]:
    """Regularise, less the rows that say nothing: exact repeats, and empty rows off the calendar."""
    series, step, notes = regularise(dated)
    if step is None and series.index.has_duplicates:
        again = pd.DataFrame({"time": dated.index, "value": dated.to_numpy()}).duplicated().to_numpy()
        if again.any() and (single := regularise(dated[~again]))[1] is not None:
            trail.note(f"Dropped {counted(int(again.sum()), 'row')} with the same time and value as another.")
            dated, (series, step, notes) = dated[~again], single
    if dated.count() < len(dated) * (0.85 if step else 1):
        own = infer_step(dated.index[dated.notna()])
        if own is not None and own != step:
            trail.note(f"The values are {own.describe()} apart, so the empty rows between them are not gaps.")
            return regularise(dated.dropna())
    return series, step, notes


def _aggregated(series: pd.Series, options: Options, trail: Trail) -> tuple[pd.Series, Step | None]:
    summary = options.aggregate or {"zero": "sum", "carry": "last"}.get(options.empty or "", "mean")
    suitable = suitable_steps(series.index, adds_up=(adds_up := summary in ("sum", "count")))
    step = parse_step(words := options.step or suitable[0])
    result = aggregate(series, step, summary, options.empty or "gap")
    trail.choose("step", words, [*suitable, *STEPS])
    trail.choose("aggregate", summary, SUMMARIES)
    what, each = "last value" if summary == "last" else summary, step.describe().removeprefix("1 ")
    trail.note(f"Took the {what} over each {each}, from {counted(series.count(), 'value')}.")
    found = infer_step(result.index)
    n_empty = len(result) - aggregate(series, step, "count").count()
    if n_empty or options.empty:
        _choose_empty(n_empty, options, trail)
    if n_empty and options.empty in (None, "gap"):
        note = f"No value falls in {counted(n_empty, 'step')}, which the series has as gaps."
        if adds_up and options.empty is None:
            trail.doubt("empty", f"{note} If nothing happened then, they should be zeros.")
        else:
            trail.note(note)
    if found and found.unit == "trading day":
        trail.note("No value falls at weekends, so the days are taken as trading days.")
    if adds_up:
        trail.note(f"The first and last {summary}s may cover only part of a step.")
    return result, found


def _choose_empty(n_empty: int, options: Options, trail: Trail) -> None:
    trail.choose("empty", options.empty or "gap", EMPTIES)
    if n_empty and options.empty in ("zero", "carry"):
        filling = "zero" if options.empty == "zero" else "the value of the step before"
        trail.note(f"Filled {counted(n_empty, 'empty step')} with {filling}.")


def _along_axis(values: FloatArray, ticks: FloatArray, name: str | None, trail: Trail) -> FloatArray:
    """Order the values by a column that numbers the times, with gaps where numbers are skipped."""
    strides = np.diff(ticks)
    if not len(strides) or (strides[0] > 0 and np.allclose(strides, strides[0], rtol=0.1, atol=0)):
        return values
    order = np.argsort(ticks, kind="stable")
    strides = np.diff(ticks[order])
    if not strides.all():
        trail.note(
            f"The numbers in {quoted(name)} repeat, so the rows are taken in file order, as equally spaced."
        )
        return values
    if (np.diff(order) < 0).any():
        trail.note(f"The rows were put in the order of {quoted(name)}.")
    steps = np.minimum(strides / np.quantile(strides, 0.4, method="lower"), 1e9)
    slots = slots_of(np.rint(steps).astype(np.int64)) if np.abs(steps - np.rint(steps)).max() <= 0.1 else None
    if slots is None:
        note = f"The numbers in {quoted(name)} are not equally spaced, so lags count rows, not time."
        trail.doubt("date_column", note)
        return values[order]
    spaced = np.full(slots[-1] + 1, np.nan)
    spaced[slots] = values[order]
    if absent := len(spaced) - len(values):
        trail.note(
            f"The numbers in {quoted(name)} skip {counted(absent, 'step')}, which the series has as gaps."
        )
    return spaced
