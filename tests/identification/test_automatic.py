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
