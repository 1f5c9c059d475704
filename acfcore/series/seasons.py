"""Which season each value belongs to."""

import numpy as np

from acfcore.arrays import IntArray
from acfcore.series.observations import Observations


def season_numbers(series: Observations, period: int) -> IntArray:
    """Seasons from 0 to period − 1, where 0 is the season of the first value."""
    step = series.step
    if step and step.unit == "trading day" and period == step.period and series.index is not None:
        # A holiday takes a day out of the count, so the position alone would drift off the weekday.
        weekdays: IntArray = np.unique(series.index.day_of_week, return_inverse=True)[1]
        return (weekdays - int(weekdays[0])) % period
    return np.arange(len(series.values)) % period
