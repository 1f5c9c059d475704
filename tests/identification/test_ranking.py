import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.statespace.sarimax import SARIMAX
from statsmodels.tsa.stattools import adfuller

from acfcore import ArmaModel, SeriesError, diagnose, fit, identify, load_sample
from acfcore.identification import ranking
from tests.references import PI, values

AR1 = ArmaModel([0.7])


def airline(period):
    return ArmaModel(ma=[-0.4], seasonal_ma=[-0.6], period=period, d=1, seasonal_d=1)


def orders(candidate):
    return candidate.order, candidate.seasonal_order


def with_gaps(series, share):
    return np.where(np.random.default_rng(0).random(len(series)) < share, np.nan, series)


def test_the_log_airline_series_gets_the_airline_model():
    assert orders(identify(np.log(load_sample("airline"))).candidates[0]) == ((0, 1, 1), (0, 1, 1))


def test_beside_both_differences_each_ar_part_costs_two_points_more():
    for each in identify(load_sample("wine")).candidates:
        (p, _, q), (seasonal_p, _, seasonal_q) = orders(each)
        surcharges = p + q + seasonal_p + seasonal_q + (p > 0) + (seasonal_p > 0)
        assert each.score - each.bic == pytest.approx(2 * surcharges)


def test_ma1_gets_ma1():
    found = identify(load_sample("ma1"))
    assert orders(found.candidates[0]) == ((0, 0, 1), (0, 0, 0))
    assert found.leaders == found.candidates[:1]
    assert found.notes[0].startswith("ARIMA(0,0,1) leads")


@pytest.mark.parametrize(
    "model",
    [
        ArmaModel(mean=40),
        ArmaModel(d=1),
        ArmaModel(d=1, drift=0.5),
        ArmaModel([1.0, -0.6]),
        ArmaModel(ma=[-0.6], d=1),
        ArmaModel([-0.6], [-0.5]),
        ArmaModel(seasonal_ar=[0.7], period=12),
        ArmaModel([0.6], seasonal_ma=[-0.6], period=4, seasonal_d=1),
    ],
    ids=lambda model: model.equation(),
)
def test_the_true_order_mostly_comes_first(model):
    truth = (
        (len(model.ar), model.d, len(model.ma)),
        (len(model.seasonal_ar), model.seasonal_d, len(model.seasonal_ma)),
    )
    firsts = [
        identify(model.simulate(300, seed=seed), period=model.period).candidates[0] for seed in range(8)
    ]
    right = [first for first in firsts if orders(first) == truth]
    assert len(right) >= 6
    assert sum(("with drift" in first.label) == bool(model.drift) for first in right) >= 6


def test_the_criteria_are_those_that_statsmodels_finds():
    for candidate in identify(values("sales")).candidates[:3]:
        trend = "c" if candidate.constant else None
        model = SARIMAX(values("sales"), order=candidate.order, trend=trend, simple_differencing=True)
        expected, (p, _, q) = model.fit(disp=False), candidate.order
        assert (candidate.bic, candidate.aic) == pytest.approx((expected.bic, expected.aic), abs=0.1)
        assert candidate.score == pytest.approx(expected.bic + 2 * (p + q), abs=0.1)


@pytest.mark.parametrize("ma", [[-1.57, 0.614], [-2.0, 1.4, -0.35]])
def test_ma_roots_close_to_the_unit_circle_do_not_stall_the_search(ma):
    for seed in range(10):
        series = ArmaModel(ma=ma).simulate(300, seed=seed)
        at_the_truth = ARIMA(series, order=(0, 0, len(ma)), concentrate_scale=True).loglike([0, *ma])
        true_score = -2 * at_the_truth + (len(ma) + 2) * np.log(300) + 2 * len(ma)
        assert identify(series, d=0).candidates[0].score <= true_score


def test_noise_about_a_wandering_level_is_found_without_a_difference():
    # statsmodels gives this model the best BIC of those with d = 0, at an AR coefficient of 0.99.
    assert orders(identify(load_sample("wine"), d=0).candidates[0]) == ((1, 0, 1), (0, 1, 1))


def test_close_leaders_are_said_to_be_close():
    found = identify(load_sample("nile"))
    assert len(found.leaders) > 1
    assert "cannot be told apart" in found.notes[0]
    assert found.table["behind"].is_monotonic_increasing


@pytest.mark.parametrize(("scale", "shift"), [(1e200, 0), (1e-200, 0), (-1, 1e9)])
def test_scale_and_level_do_not_matter(scale, shift):
    plain, moved = (identify(series).table for series in (values("ma1"), values("ma1") * scale + shift))
    assert list(moved.index) == list(plain.index)
    assert moved["behind"].to_numpy() == pytest.approx(plain["behind"].to_numpy(), abs=0.01)


def test_the_differencing_can_be_fixed():
    found = identify(load_sample("wine"), d=0, seasonal_d=0)
    assert {(each.order[1], each.seasonal_order[1]) for each in found.candidates} == {(0, 0)}
    assert (found.stationarity.d, found.stationarity.seasonal_d) == (1, 1)


def test_period_one_turns_the_season_off():
    assert {each.seasonal_order for each in identify(load_sample("wine"), period=1).candidates} == {(0, 0, 0)}


def test_the_log_is_suggested_and_not_taken():
    found = identify(load_sample("lynx"))
    assert found.notes[-1].startswith("Consider taking logs")
    # R's AICc for ARIMA(2,0,2) on the counts is 1877; on their logs it would be under 200.
    assert found.candidates[0].bic > 1800


def test_an_exact_trend_has_one_candidate():
    found = identify(range(1, 41))
    assert [each.order for each in found.candidates] == [(0, 1, 0)]
    assert "exact trend" in found.notes[0]


def test_gaps_do_not_smooth_the_series():
    """Interpolation would turn this alternating series into another order."""
    series = with_gaps(ArmaModel([-0.7]).simulate(300, seed=1), 0.3)
    assert identify(series).candidates[0].order == (1, 0, 0)


def test_a_million_values_are_bounded_and_it_is_said():
    found = identify(AR1.simulate(1_000_000, seed=1))
    assert found.candidates[0].order == (1, 0, 0)
    assert "only the last 5,000 of the 1,000,000" in " ".join(found.notes)


@pytest.mark.parametrize("period", [52, 168, 365])
def test_long_periods_are_modelled(period):
    found = identify(airline(period).simulate(10 * period, seed=2), period=period)
    assert ((0, 1, 1), (0, 1, 1)) in map(orders, found.candidates[:3])


def test_gaps_too_many_for_a_long_period_are_filled_and_it_is_said():
    found = identify(with_gaps(airline(365).simulate(2000, seed=2), 0.1), period=365)
    assert "gaps from the season and the neighbours" in " ".join(found.notes)


@pytest.mark.parametrize(
    ("series", "options", "words"),
    [
        (PI[:9], {}, "at least 10"),
        ([0.1] * 20, {}, "does not vary"),
        (np.append(AR1.simulate(4000, seed=1), np.zeros(6000)), {}, "do not vary"),
        (PI, {"d": 4}, "d must be"),
        (PI, {"period": 0}, "period must be"),
        (PI, {"seasonal_d": 1}, "needs a season"),
        (PI[:12], {"seasonal_d": 2, "period": 4}, "Too few values"),
    ],
)
def test_bad_input_is_refused_with_its_cause(series, options, words):
    with pytest.raises(SeriesError, match=words):
        identify(series, **options)


def test_a_mistyped_value_is_named_and_leaves_the_model_as_it_was():
    wine = load_sample("wine")
    wine.iloc[80] *= 10
    found = identify(wine)
    assert orders(found.candidates[0]) == ((0, 1, 1), (0, 1, 1))
    assert "1986-09-01" in found.terms["outliers"]
    assert "An outlier at 1986-09" in repr(found)
    assert found.fit().bic == pytest.approx(found.candidates[0].bic, abs=0.5)


def test_the_terms_are_keywords_of_fit_and_can_be_turned_off():
    nile = load_sample("nile")
    found = identify(nile)
    assert fit(nile, found.candidates[0].order, **found.terms).effects == found.fit().effects
    plain = identify(nile, shifts=())
    assert (plain.terms, plain.candidates[0].order) == ({}, (0, 1, 1))  # as in Durbin and Koopman's book


@pytest.mark.parametrize("sample", ["co2", "gold", "load", "wine"])
def test_a_candidate_and_its_fit_have_one_bic(sample):
    series = load_sample(sample)
    found = identify(series)
    best = found.candidates[0]
    own = fit(series, *orders(best), period=best.period or 1, constant=best.constant, **found.terms)
    assert [found.fit().bic, own.bic] == pytest.approx([best.bic] * 2, abs=0.1)


def test_a_long_series_has_one_bic_too():
    found = identify(AR1.simulate(8_000, seed=1))
    assert found.fit().bic == pytest.approx(found.candidates[0].bic, abs=0.1)


def test_a_root_on_the_unit_circle_is_a_finding_and_no_failure():
    lines = (0.1 * np.arange(200) + ArmaModel().simulate(200, seed=seed) for seed in range(30))
    fits = [identify(line, d=1).fit() for line in lines]
    assert all(each.converged for each in fits)
    assert sum("once too often" in " ".join(each.notes) for each in fits) >= 24


def test_tests_of_the_logs_are_named_so():
    growth = 100 * np.exp(np.random.default_rng(1).normal(0.008, 0.02, 300).cumsum())
    with_line = next(test for test in identify(growth).stationarity.tests if test.trend)
    expected = adfuller(np.log(growth), with_line.lags, "ct", autolag=None, result_object=True)
    assert (with_line.series, with_line.statistic) == ("in logs", pytest.approx(expected.statistic))


def test_terms_that_leave_too_little_are_dropped_with_a_note(monkeypatch):
    series = AR1.simulate(12, seed=1)
    assert "do without them" not in " ".join(identify(series).notes)
    monkeypatch.setattr(ranking, "diagnosed_terms", lambda _: {"outliers": range(1, 10)})
    found = identify(series)
    assert found.terms == {}
    assert "do without them" in found.notes[-1]


def test_a_bare_array_has_its_season_found():
    best = identify(np.log(values("airline"))).candidates[0]
    assert best.label == "ARIMA(0,1,1)(0,1,1)[12]"


@pytest.mark.parametrize(("step", "period", "n"), [("MS", 5, 200), ("5min", 288, 700)])
def test_an_odd_or_long_season_is_used(step, period, n):
    series = pd.Series(5 * np.sin(2 * np.pi * np.arange(n) / period) + AR1.simulate(n, seed=1))
    found = identify(series.set_axis(pd.date_range("2000", periods=n, freq=step)))
    best = found.candidates[0]
    assert found.terms == {"seasons": (period,)} or (best.period, best.seasonal_order[1]) == (period, 1)
    assert best.order == (1, 0, 0)


@pytest.mark.parametrize("index", [None, pd.date_range("2000", periods=3000)])
def test_a_rolling_mean_is_a_long_ma(index):
    found = identify(
        pd.Series(np.convolve(ArmaModel().simulate(3006, seed=1), np.ones(7) / 7, "valid"), index)
    )
    assert orders(found.candidates[0]) == ((0, 0, 6), (0, 0, 0))
    assert "smoothed by a rolling mean of 7 steps" in " ".join(found.notes)


def test_a_long_series_near_a_unit_root_is_an_ar1():
    firsts = [identify(ArmaModel([0.99]).simulate(20_000, seed=seed)).candidates[0] for seed in range(3)]
    assert {first.order for first in firsts} == {(1, 0, 0)}


@pytest.mark.parametrize("sample", ["airline", "gdp", "lynx", "nile", "sales", "wine"])
def test_the_differences_are_those_of_the_diagnosis(sample):
    found, best = diagnose(load_sample(sample)), identify(load_sample(sample)).candidates[0]
    assert (best.order[1], best.seasonal_order[1]) == (found.d, found.seasonal_d)


def test_an_autoregression_with_a_cycle_pays_for_two_terms_at_most():
    for ar, surcharge in [([1.6, -0.85], 4), ([0.5, -0.4], 6)]:
        found = {each.order: each for each in identify(ArmaModel(ar).simulate(400, seed=1)).candidates}
        assert found[3, 0, 0].score - found[3, 0, 0].bic == pytest.approx(surcharge)


@pytest.mark.parametrize("period", [4, 12])
def test_a_period_that_is_given_is_not_taken_for_its_double(period):
    model = ArmaModel(seasonal_ar=[-0.7], period=period)
    firsts = [identify(model.simulate(200, seed=seed), period=period).candidates[0] for seed in range(3)]
    assert {(first.period, first.seasonal_order) for first in firsts} == {(period, (1, 0, 0))}
