import numpy as np
import pandas as pd
import pytest

from acfcore import correlogram, diagnose, effective_sample_size, interpret, read, transform
from tests.simulated.uneven import SAMPLINGS, uneven_file

NOISE = np.random.default_rng(0).normal(size=300)
TIMES = pd.to_datetime(np.random.default_rng(1).integers(3600, 200_000, 300).cumsum(), unit="s")


def kinds(x, **keywords):
    return [finding.kind for finding in interpret(x, **keywords)]


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_it_is_the_only_finding_until_a_step_or_row_order_is_chosen(sampling):
    file = uneven_file(sampling, np.random.default_rng(0))
    series = read(file).series()
    (finding,) = interpret(series)
    assert [finding.kind] == kinds(correlogram(series)) == kinds(transform(series, d=1), d=1) == ["irregular"]
    assert [dict(each.changes) for each in (*finding.advice, *finding.alternatives)] == [
        {"step": "day"},
        {"row_order": True},
    ]
    for advice in (*finding.advice, *finding.alternatives):
        assert "irregular" not in kinds(read(file, **dict(advice.changes)).series())


def test_a_pattern_in_the_rows_is_no_season_and_has_no_effective_size():
    series = pd.Series(NOISE + 3 * np.sin(np.arange(300) * np.pi / 6), TIMES)
    assert [season.period for season in diagnose(series.to_numpy()).seasons] == [12]
    assert diagnose(series).seasons == ()
    assert "uneven" in effective_sample_size(series).summary


def test_the_evidence_gives_the_spacing():
    times = pd.Timestamp("2020") + pd.to_timedelta(np.resize([20, 55, 190, 4320], 40).cumsum(), unit="min")
    assert "from 20 minutes to 3 days apart" in interpret(pd.Series(NOISE[:40], times))[0].evidence
    repeated = pd.Series(NOISE, pd.date_range("2020", periods=100).repeat(3))
    assert "In 200 rows the time is that of the row before" in interpret(repeated)[0].evidence


@pytest.mark.parametrize(
    "index", [TIMES - TIMES[0], pd.to_datetime(TIMES.as_unit("s").asi8 // 10, unit="us")], ids=range(2)
)
def test_times_for_which_there_is_no_step_get_no_such_button(index):
    (finding,) = interpret(pd.Series(NOISE, index))
    assert (finding.kind, finding.advice) == ("irregular", ())


def test_absent_dates_and_trading_days_are_not_uneven():
    days = pd.Series(NOISE, pd.date_range("2020", periods=300))
    for series in (days.sample(240, random_state=0), days[days.index.day_of_week < 5]):
        assert "irregular" not in kinds(series)


def test_a_crowded_log_may_be_summed_or_counted():
    draw = np.random.default_rng(0)
    times = pd.Timestamp("2021") + pd.to_timedelta(np.sort(draw.integers(0, 90 * 86_400, 900)), "s")
    (finding,) = interpret(correlogram(pd.Series(draw.gamma(3, size=900), times)))
    assert [dict(each.changes) for each in finding.alternatives[:2]] == [
        {"step": "day", "aggregate": "sum"},
        {"step": "day", "aggregate": "count"},
    ]
