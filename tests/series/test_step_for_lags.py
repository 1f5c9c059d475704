import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from acfcore.series.aggregation import step_for_lags
from tests.simulated.uneven import SAMPLINGS, both_ways, truth


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_the_acf_at_the_step_offered_is_the_known_one(sampling):
    rng = np.random.default_rng(0)
    steps, timed, _ = zip(*(both_ways(sampling, rng, 10) for _ in range(8)), strict=True)
    assert set(steps) == {"day"}
    assert_allclose(np.mean([each.table["acf"] for each in timed], axis=0), truth(10), atol=0.08)


def test_a_logger_fitted_late_does_not_set_the_step_for_the_years_before():
    by_hand, logged = pd.date_range("1980", "2005", freq="SMS"), pd.date_range("2006", "2013")
    assert step_for_lags(by_hand.append(logged)) == "month"


def test_repeated_days_are_days():
    assert step_for_lags(pd.date_range("2020", periods=60).repeat(7)) == "day"


def test_times_within_a_few_seconds_have_no_step():
    assert step_for_lags(pd.to_datetime(np.arange(50) ** 2, unit="ms")) is None
