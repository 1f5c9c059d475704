import numpy as np
import pytest

from acfcore import ArmaModel, diagnose, load_sample
from tests.references import PI, reference

TIME = np.arange(300.0)
NOISE = np.random.default_rng(3).normal(size=300)


def stationarity(x, period=None):
    return diagnose(x, period=period).stationarity


@pytest.mark.parametrize("name", ["airline", "gnp", "temperature", "wine"])
def test_a_season_has_one_strength_and_it_is_near_that_of_r(name):
    found = diagnose(load_sample(name))
    assert found.stationarity.seasonal_strength == found.seasons[0].strength
    if name != "gnp":  # R's is by STL, which lets the pattern move and so finds it a little stronger.
        assert found.seasons[0].strength == pytest.approx(
            reference(name)["nsdiffs"]["seasonal_strength"], abs=0.1
        )


@pytest.mark.parametrize(
    ("name", "log", "d", "seasonal_d"),
    [
        ("wine", False, 1, 1),
        ("gdp", True, 1, 0),
        ("gnp", True, 1, 1),
        ("lynx", True, 0, 0),
        ("sunspots", False, 0, 0),
        ("sales", False, 1, 0),
        ("temperature", False, 0, 0),
        ("ma1", False, 0, 0),
    ],
)
def test_samples_get_their_textbook_treatment(name, log, d, seasonal_d):
    found = stationarity(load_sample(name))
    assert (found.log, found.d, found.seasonal_d) == (log, d, seasonal_d)


@pytest.mark.parametrize(
    ("series", "period", "orders", "words"),
    [
        (np.arange(1, 41), None, (1, 0), "exact trend"),
        (np.arange(1, 31), None, (1, 0), "exact trend"),
        (1e6 + 0.1 * TIME, 12, (1, 0), "exact trend"),
        (np.where(TIME == 7, np.nan, TIME) * 1e200, None, (1, 0), "exact trend"),
        (0.3 * TIME**2, None, (2, 0), "parabola"),
        (np.tile(PI[:12], 10) + 0.7 * TIME[:120], 12, (0, 1), "exact seasonal"),
    ],
)
def test_an_exact_pattern_is_named_and_not_tested(series, period, orders, words):
    found = stationarity(series, period=period)
    assert found.exact
    assert (found.d, found.seasonal_d) == orders
    assert found.tests == ()
    assert words in found.notes[-1]


def test_a_trend_with_the_faintest_noise_is_not_exact():
    assert not stationarity(TIME + 1e-9 * NOISE).exact
    assert not stationarity(TIME + 1e-6 * NOISE).noiseless


@pytest.mark.parametrize("series", [np.sin(TIME), 1.05**TIME, (-1) ** TIME[:20], TIME % 7])
def test_a_series_that_follows_a_rule_is_not_tested(series):
    found = stationarity(series)
    assert found.noiseless
    assert found.tests == ()
    assert "exact rule" in found.notes[0]


def test_a_borderline_result_is_named():
    found = stationarity(PI + 0.15 * np.arange(20))
    assert found.borderline
    assert "0.507 with 1 lag, but not at 0.439 with 2 lags" in found.notes[0]
    assert "only 20 values" in found.notes[-1]


def test_noise_about_a_line_gets_a_line_and_a_walk_with_drift_a_difference():
    assert diagnose(0.05 * TIME + NOISE).keywords == {"detrend": True}
    lines = [diagnose(0.05 * TIME + ArmaModel([0.7]).simulate(300, seed=seed)) for seed in range(10)]
    assert sum(each.keywords == {"detrend": True} for each in lines) >= 9
    walks = [diagnose(ArmaModel(d=1, drift=0.5).simulate(300, seed=seed)) for seed in range(10)]
    assert sum(each.keywords == {"d": 1} for each in walks) >= 9


def test_a_twice_summed_series_is_differenced_twice():
    assert stationarity(NOISE.cumsum().cumsum()).d == 2


def test_a_unit_root_masked_by_a_negative_ma_term_is_found():
    draws = [ArmaModel(ma=[-0.8], d=1).simulate(200, seed=seed) for seed in range(20)]
    assert sum(stationarity(draw).d == 1 for draw in draws) >= 18


@pytest.mark.parametrize(
    ("series", "log"),
    [
        (np.exp(TIME / 100 + 0.1 * NOISE), True),
        (np.exp(NOISE), True),
        (10 + TIME + NOISE, False),
        (100 + NOISE.cumsum(), False),
        (np.exp(TIME / 100 + 0.1 * NOISE) - 2, False),
    ],
)
def test_the_log_is_suggested_where_spread_grows_with_level(series, log):
    assert stationarity(series).log is log


def test_a_season_with_too_few_cycles_is_set_aside():
    found = stationarity(NOISE, period=168)
    assert found.period is None
    assert "504 values" in found.seasonal_reason
