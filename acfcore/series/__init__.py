"""The spacing of a series in time: its step, its seasonal period, and its absent dates."""

from acfcore.series.step import Step
from acfcore.series.timeline import infer_step, regularise, seasonal_period

__all__ = ["Step", "infer_step", "regularise", "seasonal_period"]
