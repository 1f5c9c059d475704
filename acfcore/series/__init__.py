"""One series in time: its checked values, step, period and gaps, its transforms, and the samples."""

from acfcore.series.observations import Observations, line_up, observe
from acfcore.series.samples import catalogue, load_sample, sample_columns
from acfcore.series.settings import TRANSFORM_FIELDS, Settings
from acfcore.series.step import Step
from acfcore.series.timeline import infer_step, regularise, seasonal_period, time_labels
from acfcore.series.transforms import less_line, transform

__all__ = [
    "TRANSFORM_FIELDS", "Observations", "Settings", "Step", "catalogue", "infer_step", "less_line",
    "line_up",
    "load_sample", "observe", "regularise", "sample_columns", "seasonal_period", "time_labels", "transform",
]  # fmt: skip
