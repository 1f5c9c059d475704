import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from acfcore import load_sample, periodic_correlogram


def dated(start, n, freq, **options):
    index = pd.date_range(start, periods=n, freq=freq, **options)
    return pd.Series(np.random.default_rng(0).normal(size=n), index)


@pytest.mark.parametrize(
    ("series", "period", "form", "first"),
    [
        (dated("2001-05", 50, "MS"), None, "%b", "Jan"),
        (dated("2001-05", 50, "ME"), None, "%b", "Jan"),
        (dated("2001-05", 50, "MS").to_period(), None, "%b", "Jan"),
        (dated("2001-06", 50, "2MS"), None, "%b", "Feb"),
        (dated("2024-02-08", 50, "D"), None, "%a", "Mon"),
        (dated("2024-02-08", 50, "B"), None, "%a", "Mon"),
        (dated("2024-02-08 14:00", 100, "h", tz="Asia/Kolkata"), None, "%H:%M", "00:00"),
        (dated("2024-02-08 14:20", 400, "15min"), None, "%H:%M", "00:05"),
        (dated("2024-02-08 14:00", 600, "h"), 168, "%a %H:%M", "Mon 00:00"),
        (dated("2024-02-08 14:20", 50, "10min"), 6, ":%M", ":00"),
        (load_sample("oil"), 5, "%a", "Mon"),
    ],
)
def test_each_name_goes_with_its_own_values_wherever_the_series_starts(series, period, form, first):
    means = periodic_correlogram(series, period).means
    assert means.index[0] == first
    assert_allclose(means, series.groupby(series.index.strftime(form)).mean()[means.index])


def test_starting_mid_cycle_only_renames_the_rows():
    series = dated("2001-07", 60, "QS")
    named, numbered = periodic_correlogram(series), periodic_correlogram(series.to_numpy(), 4)
    assert named.acf.index.tolist() == ["Q1", "Q2", "Q3", "Q4"]
    assert numbered.acf.index.tolist() == [1, 2, 3, 4]
    assert_allclose(named.acf.loc[["Q3", "Q4", "Q1", "Q2"]], numbered.acf)
    assert_allclose(named.pacf.loc[["Q3", "Q4", "Q1", "Q2"]], numbered.pacf)


def test_a_period_that_is_no_calendar_cycle_is_numbered():
    assert periodic_correlogram(load_sample("wine"), 5).means.index.tolist() == [1, 2, 3, 4, 5]


def test_a_holiday_does_not_pair_monday_with_wednesday():
    series = load_sample("oil").diff().dropna()
    rest = (series - series.groupby(series.index.day_of_week).transform("mean")).asfreq("B")
    pairs = pd.concat([rest, rest.shift(-1)], axis=1)[rest.index.day_of_week == 0].dropna().to_numpy()
    expected = pairs.prod(axis=1).sum() / np.linalg.norm(pairs, axis=0).prod()
    assert_allclose(periodic_correlogram(series, 5).acf.loc["Mon", 1], expected)


@pytest.mark.parametrize(
    ("series", "period", "ends", "spare"),
    [
        # 44 years of 52.18 weeks slide 8 weeks against the count: 4 each way from the middle.
        (load_sample("co2"), 52, ["Week 1", "Week 52"], "8 values"),
        (dated("2011-03-05", 3000, "D"), 365, ["1 Jan", "31 Dec"], "2 values"),
        (dated("2020-01-01", 9000, "h", tz="Europe/Berlin"), 24, ["00:00", "23:00"], "1 value "),
    ],
)
def test_seasons_follow_the_calendar_and_say_what_that_leaves_out(series, period, ends, spare):
    result = periodic_correlogram(series, period, 1)
    assert result.means.index[[0, -1]].tolist() == ends
    assert result.means.index.is_unique
    assert f"leave out {spare}" in " ".join(result.notes)
