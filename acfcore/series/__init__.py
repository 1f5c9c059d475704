"""One series in time: its checked values, step, period and gaps, its transforms, and the samples."""

from acfcore.series.aggregation import evened, step_for_lags
from acfcore.series.calendar_effects import CalendarEffect
from acfcore.series.calendar_terms import (
    EASTER,
    LAST_DAY,
    MONTHLY_TERMS,
    MOST_TERMS,
    TRADING_DAYS,
    calendar_choices,
    calendar_words,
    checked_calendar,
    checked_names,
    names_of_dates,
    place_of,
    suits,
)
from acfcore.series.effects import (
    FEWEST_CYCLES,
    LONGEST_FREE_PATTERN,
    Effects,
    Pattern,
    estimate_effects,
    staircase,
)
from acfcore.series.extremes import too_large
from acfcore.series.labels import (
    Spell,
    checked_spells,
    future_index,
    label_texts,
    labels_at,
    positions_of,
    span_of_times,
    spans_of,
    time_words,
)
from acfcore.series.observations import Observations, line_up, observe
from acfcore.series.public_holidays import all_dates, countries, holidays_of
from acfcore.series.samples import catalogue, load_sample, sample_columns
from acfcore.series.seasons import (
    Clock,
    calendar_name,
    calendar_periods,
    clock,
    local_times,
    season_numbers,
    span_words,
    wall_times,
)
from acfcore.series.settings import TRANSFORM_FIELDS, Settings
from acfcore.series.step import Step
from acfcore.series.timeline import LOCAL_CLOCK, infer_step, regularise, seasonal_period, time_labels
from acfcore.series.transforms import (
    checked_periods,
    checked_power,
    checked_seasons,
    checked_shifts,
    less_line,
    rescale,
    seasons_beside,
    transform,
    unscale,
    with_values,
    without,
    without_spans,
)

__all__ = [
    "EASTER", "FEWEST_CYCLES", "LAST_DAY", "LOCAL_CLOCK", "LONGEST_FREE_PATTERN", "MONTHLY_TERMS",
    "MOST_TERMS", "TRADING_DAYS", "TRANSFORM_FIELDS", "CalendarEffect", "Clock", "Effects", "Observations",
    "Pattern", "Settings", "Spell", "Step", "all_dates", "calendar_choices", "calendar_name",
    "calendar_periods", "calendar_words", "catalogue", "checked_calendar", "checked_names", "checked_periods",
    "checked_power", "checked_seasons", "checked_shifts", "checked_spells", "clock", "countries",
    "estimate_effects", "evened", "future_index", "holidays_of", "infer_step", "label_texts", "labels_at",
    "less_line", "line_up", "load_sample", "local_times", "names_of_dates", "observe", "place_of",
    "positions_of", "regularise", "rescale", "sample_columns", "season_numbers", "seasonal_period",
    "seasons_beside", "span_of_times", "span_words", "spans_of", "staircase", "step_for_lags", "suits",
    "time_labels", "time_words", "too_large", "transform", "unscale", "wall_times", "with_values", "without",
    "without_spans",
]  # fmt: skip
