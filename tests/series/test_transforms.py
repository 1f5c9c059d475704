import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from acfcore import SeriesError, acf, load_sample, transform
from tests.references import PI


def test_the_steps_run_in_order_and_keep_the_dates():
    airline = load_sample("airline")
    expected = np.log(airline)
    time = np.arange(144)
    expected -= np.polyval(np.polyfit(time, expected, 1), time)
    expected -= expected.groupby(expected.index.month).transform("mean")
    expected = expected.diff(3).diff(3).diff(12).dropna()
    steps = {"detrend": True, "remove_seasonal_means": True, "d": 2, "diff_lag": 3, "seasonal_d": 1}
    result = transform(airline, log=True, remove_mean=True, **steps)
    pd.testing.assert_series_equal(result, expected - expected.mean(), atol=1e-12)


def test_a_difference_across_an_absent_date_is_a_gap():
    months = pd.Series([1.0, 2, 4, 8, 16, 32], pd.date_range("2020-01", periods=6, freq="MS"))
    assert_allclose(transform(months.drop(months.index[2]), d=1), [1, np.nan, np.nan, 8, 16])


def test_a_trend_is_fitted_around_gaps():
    x = np.array([1, np.nan, 4, 3, np.nan, 9, 8])
    time = np.flatnonzero(~np.isnan(x))
    assert_allclose(transform(x, detrend=True), x - np.polyval(np.polyfit(time, x[time], 1), np.arange(7)))


def test_weekday_means_survive_holidays():
    days = load_sample("oil").index
    x = pd.Series(10.0 * days.day_of_week, days)
    assert not transform(x, remove_seasonal_means=True).any()


@pytest.mark.parametrize(
    ("x", "steps"),
    [
        (np.linspace(0, 2, 21), {"d": 1}),
        (1e9 + 0.1 * np.arange(50), {"d": 1}),
        (0.3 * np.arange(50) ** 2, {"d": 2}),
        (7 + 0.1 * np.arange(5000), {"detrend": True}),
        (1.01 ** np.arange(80), {"log": True, "d": 1}),
        (np.tile([0.1, 0.7, 0.3], 30), {"remove_seasonal_means": True, "period": 3}),
    ],
)
def test_rounding_left_by_an_exact_pattern_gets_no_correlogram(x, steps):
    with pytest.raises(SeriesError, match="does not vary"):
        acf(transform(x, **steps))


def test_extreme_scales_pass_through():
    assert_allclose(transform(PI * 1e307, detrend=True) / 1e307, transform(PI, detrend=True))


def test_the_input_is_not_changed_or_shared():
    x = PI.copy()
    result = transform(x)
    result.iloc[0] = -1
    assert x[0] == 3


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ({"log": True}, "2 values at or below zero"),
        ({"seasonal_d": 1}, "needs a seasonal period"),
        ({"remove_seasonal_means": True, "period": 12}, "two full cycles"),
        ({"d": 2, "diff_lag": 10}, "takes 20 values"),
        ({"d": -1}, "d must be a whole number from 0 to 10"),
    ],
)
def test_refusals(steps, message):
    with pytest.raises(SeriesError, match=message):
        transform(PI - 1, **steps)
