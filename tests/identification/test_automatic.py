import numpy as np
import pandas as pd
import pytest

from acfcore import ArmaModel, SeriesError, fit, forecast, load_sample

TIME = np.arange(66.0)


def test_the_passengers_are_forecast_on_their_log_and_come_back_in_their_units():
    table = forecast(load_sample("airline"), 2).table
    # R: exp(predict(arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), 2)$pred)
    assert table["forecast"].tolist() == pytest.approx([450.42, 425.72], abs=0.02)
    assert table.columns.tolist() == ["forecast", "low", "high"]


def test_two_seasons_go_on():
    times = pd.date_range("2024-01-01", periods=168 * 7, freq="h")
    truth = pd.Series(100 + 10 * np.sin(2 * np.pi * times.hour / 24) - 6 * (times.day_of_week >= 5), times)
    ahead = forecast(truth[:-168] + ArmaModel([0.6]).simulate(168 * 6, seed=1), 168)
    assert (ahead.table["forecast"] - truth[-168:]).abs().mean(skipna=False) < 0.7


def test_a_steady_mean_or_drift_loses_little_by_the_hedge():
    for model, order in [(ArmaModel([0.6], mean=50), (1, 0, 0)), (ArmaModel(d=1, drift=1), (0, 1, 0))]:
        found = fit(model.simulate(500, seed=1), order)
        plain, hedged = (found.forecast(20, hedge=hedge).table for hedge in (False, True))
        assert (hedged - plain).abs().max().max() < 0.1 * (plain["high"] - plain["low"]).max()


def test_the_hedge_follows_a_drift_that_has_moved():
    series = np.cumsum(np.repeat([1.0, 3.0], 20) + ArmaModel(sigma=0.3).simulate(40, seed=1))
    found, truth = fit(series, (0, 1, 0), constant=True), series[-1] + 3 * 10
    plain, hedged = (found.forecast(10, hedge=hedge).table.iloc[-1] for hedge in (False, True))
    assert plain["high"] < truth < hedged["high"]
    assert hedged["forecast"] - plain["forecast"] == pytest.approx(5, abs=1)


@pytest.mark.parametrize(("jump", "share"), [(15, 0.5), (2000, 0)])
def test_an_odd_last_value_counts_by_half_unless_it_is_gross(jump, share):
    series = ArmaModel(d=1, drift=2).simulate(60, seed=1)
    usual = series[-2] + 4
    series[-1] += jump
    ahead = fit(series, (0, 1, 0), outliers=[59]).forecast(1, hedge=True).table["forecast"].item()
    assert ahead == pytest.approx(usual + share * jump, abs=1.5)


@pytest.mark.parametrize(
    "whole",
    [
        0 * TIME + 7,
        3 * TIME,
        TIME**2,
        1.1**TIME,
        TIME % 6,
        TIME % 6 + TIME,
        np.sin(TIME * np.pi / 6),
        TIME > 30,
    ],
    ids=["constant", "line", "parabola", "growth", "season", "season on a line", "sine", "step"],
)
def test_a_series_with_no_noise_is_carried_on(whole):
    table = forecast(whole[:60] * 1.0, 6).table
    assert table["forecast"].tolist() == pytest.approx(whole[60:] * 1.0, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("n", [3, 5, 9, 10, 11, 14, 25])
@pytest.mark.parametrize("period", [None, 4, 12])
def test_a_short_series_gets_a_sober_forecast(n, period):
    for seed in range(3):
        series = 100 + ArmaModel(d=1).simulate(n, seed=seed)
        ahead, low, high = forecast(series, 6, period=period).table.to_numpy().T
        assert (low < ahead).all()
        assert (ahead < high).all()
        assert np.abs(ahead - series[-1]).max() <= 2 * np.ptp(series)


@pytest.mark.parametrize(
    ("series", "options", "words"),
    [([1, 2], {}, "only 2 values"), (TIME, {"period": 0}, "period"), (TIME, {"alpha": 0}, "alpha")],
)
def test_bad_input_is_refused_with_its_cause(series, options, words):
    with pytest.raises(SeriesError, match=words):
        forecast(series, 3, **options)


def test_counts_are_not_forecast_below_zero():
    counts = np.random.default_rng(1).poisson(0.4, 120)
    assert fit(counts, (0, 0, 0)).forecast(3).table["low"].max() < 0
    ahead = forecast(counts, 3)
    assert ahead.table["low"].tolist() == [0, 0, 0]
    assert "never been below zero" in " ".join(ahead.notes)


def test_a_drift_that_was_left_out_counts_by_half():
    series = ArmaModel(ma=[-0.3], d=1, drift=0.1).simulate(80, seed=2)
    without, with_drift = (fit(series, (0, 1, 1), constant=constant) for constant in (False, True))
    expected = (without.forecast(9).table["forecast"] + with_drift.forecast(9).table["forecast"]) / 2
    assert without.forecast(9, hedge=True).table["forecast"].tolist() == pytest.approx(
        expected.tolist(), abs=0.01
    )


def test_a_shop_that_is_shut_on_sundays_sells_nothing_on_the_next():
    days = pd.date_range("2021", periods=730)
    sales = pd.Series((200 + ArmaModel(sigma=5).simulate(730, seed=1)) * np.linspace(1, 2, 730), days)
    ahead = forecast(sales.mask(days.day_of_week == 6, 0), 14)
    is_sunday = ahead.table.index.day_of_week == 6
    assert (ahead.table[is_sunday] == 0).all().all()
    assert (ahead.table[~is_sunday] > 300).all().all()
    assert "always been zero" in " ".join(ahead.notes)


def test_there_is_no_doubt_of_the_sun_at_night():
    times, rng = pd.date_range("2024-06-01", periods=24 * 30, freq="h"), np.random.default_rng(1)
    sun = np.maximum(-np.cos(2 * np.pi * times.hour / 24), 0) * rng.uniform(0.3, 1, len(times))
    table = forecast(pd.Series(sun + rng.uniform(0, 2e-4, len(times)), times), 24).table
    assert table["high"].iloc[[0, 3, 22]].tolist() == [0, 0, 0]
    assert table["high"].iloc[12] - table["low"].iloc[12] > 0.2


def test_zeros_that_meet_by_chance_close_no_month():
    months = pd.date_range("2020", periods=48, freq="MS")
    for seed in range(10):
        demand = pd.Series(np.random.default_rng(seed).poisson(0.4, 48), months)
        assert (fit(demand, (0, 0, 0)).forecast(12).table["high"] > 0).all()
