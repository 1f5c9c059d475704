import numpy as np
import pandas as pd
import pytest

from acfcore import SeriesError
from acfcore.series.aggregation import aggregate, parse_step, suitable_steps


def events(days):
    draw = np.random.default_rng(0)
    seconds = np.sort(draw.integers(0, days * 86_400, 300))
    return pd.Series(draw.normal(size=300), pd.Timestamp("2020-01-01") + pd.to_timedelta(seconds, "s"))


@pytest.mark.parametrize("summary", ["mean", "sum", "last"])
@pytest.mark.parametrize(
    ("words", "rule", "days"),
    [("15 minutes", "15min", 3), ("day", "D", 200), ("week", "W-MON", 900), ("quarter", "QS", 900)],
)
def test_summaries_equal_those_of_pandas_resample(words, rule, days, summary):
    bins = events(days).resample(rule, closed="left", label="left")
    expected = bins.agg(summary).where(bins.count() > 0)
    found = aggregate(events(days), parse_step(words), summary)
    assert found.index.tolist() == expected.index.tolist()
    np.testing.assert_allclose(found, expected)


def test_weekends_without_trades_are_not_gaps():
    trades = events(40)
    assert len(aggregate(trades[trades.index.day_of_week < 5], parse_step("day"), "last")) == 28


@pytest.mark.parametrize(("days", "words"), [(3, "hour"), (60, "day"), (900, "week")])
def test_the_first_suitable_step_is_the_finest_with_few_gaps(days, words):
    assert suitable_steps(events(days).index)[0] == words


def test_a_step_that_would_make_too_many_values_is_refused():
    with pytest.raises(SeriesError, match="longer step"):
        aggregate(events(900), parse_step("second"), "mean")


def test_steps_in_words():
    assert parse_step("120 minutes").describe() == "2 hours"
    assert parse_step("3 months").describe(4) == "4 quarters"
    spans = [parse_step("15 minutes").describe(lags) for lags in (0, 5, 96, 672)]
    assert spans == ["0 minutes", "75 minutes", "24 hours", "168 hours"]


def test_a_change_of_the_clocks_leaves_every_hour_its_own_values():
    times = pd.date_range("2021-03-01", "2021-11-30 23:30", freq="30min", tz="Europe/Berlin")
    assert set(aggregate(pd.Series(1.0, times), parse_step("hour"), "count")) == {2}
