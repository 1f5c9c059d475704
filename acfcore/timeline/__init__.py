"""The spacing of a series in time: its step, its seasonal period, and its absent dates."""

from acfcore.timeline.regular import infer_step, regularise, seasonal_period
from acfcore.timeline.step import Step

__all__ = ["Step", "infer_step", "regularise", "seasonal_period"]
