"""One series in time: its checked values, step, period and gaps, its transforms, and the samples."""

from acfcore.series.aggregation import evened, step_for_lags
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
    transform,
    unscale,
    without,
    without_spans,
)

__all__ = [
    "FEWEST_CYCLES", "LOCAL_CLOCK", "LONGEST_FREE_PATTERN", "TRANSFORM_FIELDS", "Clock", "Effects",
    "Observations", "Pattern", "Settings", "Spell", "Step", "calendar_name", "calendar_periods", "catalogue",
    "checked_periods", "checked_power", "checked_seasons", "checked_shifts", "checked_spells", "clock",
    "estimate_effects", "evened", "future_index", "infer_step", "label_texts", "labels_at", "less_line",
    "line_up", "load_sample", "local_times", "observe", "positions_of", "regularise", "rescale",
    "sample_columns", "season_numbers", "seasonal_period", "span_of_times", "span_words", "spans_of",
    "staircase", "step_for_lags", "time_labels", "time_words", "too_large", "transform", "unscale",
    "wall_times", "without", "without_spans",
]  # fmt: skip
