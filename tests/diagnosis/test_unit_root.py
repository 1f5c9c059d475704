import numpy as np
import pytest

from acfcore.diagnosis.unit_root import adf_test, can_be_tested, kpss_test
from tests.references import PI, reference, values

SERIES = ["airline", "gdp", "lynx", "ma1", "oil_returns", "sales", "sunspots", "temperature", "wine"]


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("differences", [0, 1])
def test_statistics_and_lags_equal_those_of_tseries(name, differences):
    block = reference(name)["diff1"] if differences else reference(name)
    series = np.diff(values(name), differences)
    found = {
        "adf": adf_test(series, trend=True),
        "kpss_level": kpss_test(series),
        "kpss_trend": kpss_test(series, trend=True),
    }
    for key, test in found.items():
        assert test.lags == block[key]["lag"]
        assert test.statistic == pytest.approx(block[key]["statistic"], rel=1e-8)
    assert found["kpss_level"].pvalue == pytest.approx(block["kpss_level"]["p"])


def test_the_two_tests_state_opposite_nulls():
    adf, kpss = adf_test(values("sales")), kpss_test(values("sales"))
    assert adf.null_hypothesis == kpss.alternative == "The series has a unit root."
    assert adf.alternative == kpss.null_hypothesis == "The series is stationary about a constant level."
    assert (adf.rejects, kpss.rejects) == (False, True)
    assert not adf.finds_stationary
    assert not kpss.finds_stationary
    assert adf.lag_rule.startswith("5 lagged differences")
    assert kpss.lag_rule.startswith("4 lags")


def test_a_p_value_beyond_the_kpss_table_is_given_as_a_bound():
    assert kpss_test(values("sales")).p_text == "p < 0.01"
    assert kpss_test(values("lynx")).p_text == "p > 0.10"
    assert kpss_test(values("sunspots")).p_text == "p = 0.024"


def test_a_verdict_that_turns_on_one_lag_is_borderline():
    # R's forecast takes one lag here and tseries two, and they disagree.
    note = kpss_test(PI + 0.15 * np.arange(20)).borderline
    assert note == "KPSS is borderline: at 5% it rejects at 0.507 with 1 lag, but not at 0.439 with 2 lags."
    assert not kpss_test(values("sales")).borderline


def test_a_series_with_no_noise_cannot_be_tested():
    assert can_be_tested(PI)
    assert not can_be_tested(PI[:9])
    assert not can_be_tested(np.sin(np.arange(100)))
    assert not can_be_tested(1.05 ** np.arange(100))
