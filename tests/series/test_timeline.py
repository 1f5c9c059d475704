import numpy as np
import pandas as pd
import pytest

from acfcore import seasonal_period
from acfcore.series import Step, infer_step, regularise

# The periods are the natural ones in Hyndman and Athanasopoulos, Forecasting: Principles and Practice.
STEPS = {
    "YE": Step("year"),
    "5YS": Step("year", 5),
    "2QS": Step("quarter", 2, 2),
    "QE-NOV": Step("quarter", 1, 4),
    "MS": Step("month", 1, 12),
    "ME": Step("month", 1, 12),
    "BME": Step("month", 1, 12),
    "4W": Step("week", 4, 13),
    "W": Step("week", 1, 52),
    "D": Step("day", 1, 7),
    "B": Step("trading day", 1, 5),
    "3h": Step("hour", 3, 8),
    "15min": Step("minute", 15, 96),
    "7min": Step("minute", 7),
    "s": Step("second"),
}


def bare(frequency, n=40, **keywords):
    """Dates that do not carry their frequency."""
    return pd.DatetimeIndex(list(pd.date_range("1990-01-01", periods=n, freq=frequency, **keywords)))


def counting(index):
    return pd.Series(np.arange(len(index), dtype=float), index)


@pytest.mark.parametrize("frequency", STEPS)
def test_the_step_is_told_from_the_frequency_or_from_the_dates(frequency):
    assert infer_step(pd.date_range("1990", periods=9, freq=frequency)) == STEPS[frequency]
    assert infer_step(bare(frequency)) == STEPS[frequency]
    assert infer_step(bare(frequency).delete([3, 17, 18])[::-1]) == STEPS[frequency]


@pytest.mark.parametrize("frequency", [frequency for frequency in STEPS if "B" not in frequency])
@pytest.mark.parametrize("unit", ["s", "us", "ns"])
def test_absent_dates_come_back_as_gaps(frequency, unit):
    whole = counting(bare(frequency).as_unit(unit))
    series, _, notes = regularise(whole.drop(whole.index[[3, 17]]).sample(frac=1, random_state=0))
    pd.testing.assert_series_equal(series, whole.mask(whole.isin([3, 17])), check_freq=False)
    assert "2 dates are absent" in notes[-1]


def test_holidays_are_closed_up_but_a_lost_month_is_a_gap():
    days = bare("B", 200)
    assert not regularise(counting(days.delete([9, 50, 51])))[0].hasnans
    assert regularise(counting(days.delete(range(50, 72))))[0].isna().sum() == 22


def test_a_week_that_ends_on_thursday():
    days = pd.bdate_range("2020", periods=60, freq="C", weekmask="Sun Mon Tue Wed Thu")
    assert infer_step(pd.DatetimeIndex(list(days))) == Step("trading day", 1, 5)


def test_opening_hours_make_the_period():
    hours = bare("h", 24 * 12)
    series, step, notes = regularise(counting(hours[(hours.hour >= 9) & (hours.hour < 17)]))
    assert (len(series), step) == (96, Step("hour", 1, 8))
    assert "taken as closed" in notes[0]


def test_a_wandering_clock_is_regular_and_said_to_wander():
    index = bare("10min") + pd.to_timedelta(np.random.default_rng(0).integers(0, 20, 40), "s")
    _, step, notes = regularise(counting(index))
    assert step == Step("minute", 10, 144)
    assert "nearly" in notes[0]


@pytest.mark.parametrize("frequency", ["h", "D"])
def test_summer_time_makes_no_gap(frequency):
    index = bare(frequency, 3000, tz="Europe/Paris")
    series, step, _ = regularise(counting(index.delete(5)))
    assert series.index.equals(index)
    assert (step, series.isna().sum()) == (infer_step(bare(frequency)), 1)


@pytest.mark.parametrize("days", [[0, 1, 1, 2, 3], [0, 3, 4, 11, 13, 30, 31], [0, 1, 2, 3, 90_000]])
def test_repeated_or_irregular_times_have_no_step(days):
    series, step, notes = regularise(counting(pd.to_datetime(days, unit="D")))
    assert (len(series), step, seasonal_period(series)) == (len(days), None, None)
    assert "not equally spaced" in notes[-1]


@pytest.mark.parametrize(
    "index",
    [
        pd.PeriodIndex(["2020Q1", "2020Q2", "2020Q4"], freq="Q"),
        pd.Index(["2020-01", "2020-02", "2020-04"]),
        pd.Index([1990, 1991, 1993]),
    ],
)
def test_periods_iso_text_and_years_are_dates_too(index):
    np.testing.assert_array_equal(regularise(counting(index))[0], [0, 1, np.nan, 2])


@pytest.mark.parametrize("index", [pd.Index([1, 2, 3]), pd.Index(["a", "c", "b"]), pd.RangeIndex(1990, 1993)])
def test_other_labels_are_left_alone(index):
    series, step, notes = regularise(counting(index))
    assert (series.index.equals(index), step, notes) == (True, None, ())


def test_what_has_no_dates_has_no_period():
    assert seasonal_period([1, 2, 3]) is None
