import numpy as np
import pandas as pd
import pytest

from acfcore.series import future_index, observe

WEEKDAYS = pd.bdate_range("2024-01-01", periods=60)
OPENING_HOURS = pd.DatetimeIndex(
    [day + pd.Timedelta(hours=hour) for day in WEEKDAYS for hour in range(9, 14)]
)


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(5, 45),
        pd.Index(range(1900, 2100, 5), name="year"),
        pd.period_range("2001Q1", periods=40, freq="Q"),
        pd.date_range("2020-01-31", periods=40, freq="ME"),
        pd.date_range("2020-01-01", periods=40, freq="MS") + pd.Timedelta(days=14),
        pd.date_range("2024-03-01", periods=35, freq="D", tz="Europe/London"),
        pd.date_range("2024-10-26", periods=30, freq="h", tz="Europe/London"),
        pd.timedelta_range(0, periods=40, freq="5s"),
        WEEKDAYS.delete(10),
        OPENING_HOURS[:-2],
    ],
)
def test_an_index_that_is_cut_short_is_carried_on_to_its_end(index):
    head = index[:-8].delete([]) if isinstance(index, pd.DatetimeIndex) else index[:-8]
    series = observe(pd.Series(np.arange(len(head), dtype=float), head))
    assert future_index(series, 8).tolist() == index[-8:].tolist()


@pytest.mark.parametrize(
    "index",
    [
        list("abcd"),
        pd.to_datetime(["2020-01-01", "2020-01-02 05:00", "2020-03-09", "2021-01-01"], format="ISO8601"),
        pd.date_range("9990", periods=4, freq="YS", unit="s"),
    ],
)
def test_labels_with_no_rule_or_no_future_give_none(index):
    assert future_index(observe(pd.Series([3.0, 1, 4, 1], index)), 20) is None
