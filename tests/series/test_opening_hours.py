"""A day of opening hours is shorter than 24 hours of steps, and its week has only the open days."""

import numpy as np
import pandas as pd
import pytest

from acfcore import diagnose, interpret, periodic_correlogram, transform
from acfcore.series import observe, span_words

DAYS = pd.bdate_range("2024-01-03", periods=100).delete([17, 43, 44])  # with three holidays
TIMES = pd.DatetimeIndex([day + pd.Timedelta(hours=hour) for day in DAYS for hour in range(9, 17)])[3:]
BY_HOUR_AND_WEEKDAY = pd.Series(-0.5 * (TIMES.hour - 12.0) ** 2 + 4 * (TIMES.day_of_week == 0), TIMES)


def test_the_seasons_are_a_day_and_a_week_of_open_steps():
    calls = BY_HOUR_AND_WEEKDAY + np.random.default_rng(0).normal(size=len(TIMES))
    assert [(season.period, season.name) for season in diagnose(calls).seasons] == [(8, "day"), (40, "week")]
    assert "1 day and 1 week" in interpret(calls)[0].headline


def test_a_holiday_does_not_slide_the_week():
    noise = np.random.default_rng(0).normal(scale=0.01, size=len(TIMES))
    assert transform(BY_HOUR_AND_WEEKDAY + noise, remove_seasons=(8, 40)).std() < 0.02


@pytest.mark.parametrize(
    ("lags", "words"),
    [(3, "3 hours"), (8, "1 day"), (11, "1 day and 3 hours"), (24, "3 days"), (40, "1 week")],
)
def test_lags_are_named_in_open_days(lags, words):
    assert span_words(observe(BY_HOUR_AND_WEEKDAY).step, lags) == words


def test_the_places_in_a_week_have_names():
    noise = np.random.default_rng(0).normal(scale=0.01, size=len(TIMES))
    assert periodic_correlogram(BY_HOUR_AND_WEEKDAY + noise, 40).means.idxmax() == "Mon 12:00"
