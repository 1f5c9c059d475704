"""`transform`'s remedies: Box-Cox, seasons by the calendar, outliers and shifts."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from acfcore import SeriesError, load_sample, transform
from acfcore.series import Settings, Step, span_words


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


@pytest.mark.parametrize("power", [-1, 0, 0.5, 2])
def test_box_cox_equals_scipys(power):
    wine = load_sample("wine")
    assert_allclose(transform(wine, box_cox=power), stats.boxcox(wine, power))


def test_a_root_takes_zeros_and_the_log_points_to_it():
    assert transform([0, 1, 4, 9], box_cox=0.5).tolist() == pytest.approx([-2, 0, 2, 4])
    with pytest.raises(SeriesError, match=r"Box-Cox power 0\.5"):
        transform([0, 1, 4, 9], log=True)


def test_two_seasons_go_at_once_and_the_level_stays():
    times = pd.date_range("2024-01-01", periods=24 * 7 * 10, freq="h")
    errors = 0.1 * noise(len(times))
    busy = (times.day_of_week < 5) & (times.hour >= 8) & (times.hour < 18)
    rest = transform(pd.Series(50 + 9 * busy + errors, times), remove_seasons=[168, 24])
    assert np.abs(rest - errors - 50 - 9 * busy.mean()).max() < 0.15


def test_a_clock_change_does_not_slide_the_day():
    times = pd.date_range("2023-03-01", "2023-11-30", freq="h", tz="Europe/Berlin")
    series = pd.Series(10.0 * (times.hour == 8) + 0.1 * noise(len(times)), times)
    for keywords in ({"remove_seasons": [24]}, {"remove_seasonal_means": True}):
        assert transform(series, **keywords).std() == pytest.approx(0.1, abs=0.01)


@pytest.mark.parametrize("period", [52, 52.18])
def test_years_of_53_weeks_do_not_slide_the_year(period):
    times = pd.date_range("1950-01-01", "2020-01-01", freq="W")
    series = pd.Series(10 * np.cos(2 * np.pi * times.day_of_year / 365.25) + noise(len(times)), times)
    assert transform(series, remove_seasons=[period]).std() == pytest.approx(1, abs=0.05)


def test_a_holiday_does_not_slide_the_week_of_a_market():
    days = pd.bdate_range("2020-01-01", periods=600).delete(np.arange(20, 600, 45))
    series = pd.Series(5.0 * (days.day_of_week == 0) + 0.1 * noise(len(days)), days)
    assert transform(series, remove_seasons=[5]).std() == pytest.approx(0.1, abs=0.01)


def test_a_fractional_period_needs_no_dates():
    errors = noise(1000)
    rest = transform(9 * np.sin(2 * np.pi * np.arange(1000) / 30.44) + errors, remove_seasons=[30.44])
    assert (rest - errors).std() < 0.15


def test_a_trend_leaves_no_sawtooth_in_the_season():
    line = np.arange(48.0)
    assert_allclose(transform(line + np.tile([3, -1, -4, 2], 12), remove_seasons=[4]), line, atol=1e-5)


def test_an_exact_pattern_leaves_an_exact_constant():
    assert np.ptp(transform(np.arange(120) % 12, remove_seasons=[12])) == 0


@pytest.mark.parametrize("label", [1899, "1899", "1899-01-01", pd.Timestamp("1899")])
def test_the_niles_shift_is_the_difference_of_its_two_means(label):
    nile = load_sample("nile")
    # Cobb (1978): 1097.75 before 1899, and 849.97 from then on.
    assert (nile - transform(nile, shifts=[label]))[-72:].tolist() == pytest.approx([-247.8] * 72, abs=2)


def test_a_shift_in_a_random_walk_is_the_size_of_its_jump():
    walk = noise(500).cumsum() + 20 * (np.arange(500) >= 300)
    assert (walk - transform(walk, shifts=[300])).iloc[-1] == pytest.approx(walk[300] - walk[299], abs=0.5)


def test_an_outlier_becomes_a_gap_before_the_log_is_taken():
    assert_allclose(transform([1, 2, -99, 4], outliers=[2], log=True), np.log([1, 2, np.nan, 4]))


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"box_cox": 3}, "from −2 to 2"),
        ({"box_cox": 0.5, "log": True}, "Turn one of them off"),
        ({"remove_seasons": 12}, "a list"),
        ({"remove_seasons": [1]}, "2 steps or more"),
        ({"remove_seasons": [float("nan")]}, "2 steps or more"),
        ({"remove_seasons": [120]}, "two full cycles"),
        ({"outliers": "1985-03"}, "a list"),
        ({"outliers": ["1885-03"]}, "runs from 1980-01-01 to 1994-08-01"),
        ({"outliers": [1985]}, "no time of this series"),
        ({"spells": ["1985-01", "1985-06"]}, "pairs of a first and a last time"),
        ({"spells": [("1985-06", "1985-01")]}, "ends before it starts"),
        ({"spells": [("1985-06", "2020-01")]}, "lists 2020-01, which is no time"),
        ({"spells": [("1980", "1994")]}, "No value is left"),
        ({"shifts": ["1980-01"]}, "no value on one side"),
    ],
)
def test_refusals(keywords, words):
    with pytest.raises(SeriesError, match=words):
        transform(load_sample("wine"), **keywords)


def test_a_spell_becomes_a_gap_and_a_month_stands_for_all_its_days():
    weather = load_sample("weather")
    rest = transform(weather, spells=[("2013-02", "2013-03"), ("2014-05-01", "2014-05-03")])
    assert rest.index[rest.isna()].strftime("%Y-%m").value_counts().to_dict() == {
        "2013-03": 31,
        "2013-02": 28,
        "2014-05": 3,
    }
    assert np.flatnonzero(transform(np.arange(9.0), spells=[(3, 5)]).isna()).tolist() == [3, 4, 5]


def test_steps_are_named_in_the_calendars_words_and_can_be_taken_back():
    steps = Settings(remove_seasons=(24, 168), outliers=("2024-01-01",), d=1).steps(Step("hour", 1, 24))
    assert steps == [
        ("1 outlier set aside", {"outliers": ()}),
        ("seasons of 1 day and 1 week removed", {"remove_seasons": ()}),
        ("1 difference", {"d": 0}),
    ]
    assert span_words(Step("minute", 1, 1440), 1440) == "1 day"
