import numpy as np
import pandas as pd
import pytest
from scipy.stats import t
from statsmodels.api import OLS
from statsmodels.tsa.arima.model import ARIMA

from acfcore import ArmaModel, SeriesError, fit, load_sample
from acfcore.arima import hold_out, likelihood

AIRLINE = (0, 1, 1), (0, 1, 1)


@pytest.fixture(scope="module")
def airline():
    return fit(np.log(load_sample("airline")), *AIRLINE)


def standard_errors(table, df):
    return ((table["high"] - table["low"]) / 2 / t.ppf(0.975, df)).to_numpy()


def test_the_airline_forecast_is_that_of_r(airline):
    # predict(arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), 12), at 1, 2 and 12 steps.
    table = airline.forecast(12).table.iloc[[0, 1, 11]]
    assert table["forecast"].tolist() == pytest.approx([6.110186, 6.053775, 6.168025], abs=1e-4)
    expected = np.array([0.03671562, 0.04278291, 0.08157070]) * np.sqrt(131 / 129)
    assert standard_errors(table, 129) == pytest.approx(expected, rel=1e-3)
    assert table.index.strftime("%Y-%m").tolist() == ["1961-01", "1961-02", "1961-12"]


def test_the_scale_is_undone(airline):
    logs, own = airline.forecast(3), airline.forecast(3, log=True)
    pd.testing.assert_frame_equal(own.table, np.exp(logs.table))
    assert own.history.tolist() == pytest.approx(load_sample("airline").tolist())
    assert "median" in own.notes[-1]


def test_a_line_with_white_noise_gets_the_prediction_interval_of_least_squares():
    series, line = ArmaModel(mean=5, drift=0.3).simulate(30, seed=1), np.vander(np.arange(36), 2)
    expected = OLS(series, line[:30]).fit().get_prediction(line[30:]).summary_frame(alpha=0.2)
    table = fit(series, (0, 0, 0), trend=True).forecast(6, alpha=0.2).table
    np.testing.assert_allclose(table, expected[["mean", "obs_ci_lower", "obs_ci_upper"]], rtol=1e-4)
    assert table.index.tolist() == list(range(30, 36))


def test_the_limits_of_a_random_walk_allow_for_the_error_of_its_drift():
    # Hyndman and Athanasopoulos, Forecasting: Principles and Practice, section 5.5.
    series, ahead = ArmaModel(d=1, drift=1, mean=1e7).simulate(21, seed=1), np.arange(1, 7)
    table, changes = fit(series, (0, 1, 0), constant=True).forecast(6).table, np.diff(series)
    assert (table["forecast"] - series[-1]).tolist() == pytest.approx(ahead * changes.mean(), rel=1e-4)
    expected = changes.std(ddof=1) * np.sqrt(ahead * (1 + ahead / 20))
    assert standard_errors(table, 19) == pytest.approx(expected, rel=1e-4)


def test_a_shift_is_carried_on_and_an_outlier_is_not_even_beside_gaps():
    time = np.arange(306)
    events = np.column_stack([time == 299, time >= 100]) * 1.0
    series = ArmaModel([0.7], mean=50).simulate(300, seed=5) + events[:300] @ [30, 8]
    series[[150, 297]] = np.nan
    ahead = fit(series, (1, 0, 0), outliers=[299], shifts=[100]).forecast(6)
    expected = ARIMA(series, events[:300], order=(1, 0, 0)).fit().get_forecast(6, exog=events[300:])
    assert ahead.table["forecast"].tolist() == pytest.approx(expected.predicted_mean, abs=0.01)
    assert "no room for a new outlier or shift" in " ".join(ahead.notes)


def test_the_approximation_for_long_periods_is_close_to_the_exact_forecast_and_is_named(monkeypatch):
    series = ArmaModel(ma=[-0.4], seasonal_ma=[-0.6], period=52, d=1, seasonal_d=1).simulate(520, seed=1)
    exact = fit(series, *AIRLINE, period=52).forecast(60)
    monkeypatch.setattr(likelihood, "MOST_EXACT_WORK", 0)
    quick = fit(series, *AIRLINE, period=52).forecast(60)
    assert (quick.table - exact.table).abs().max().max() < 0.02 * (
        exact.table["high"] - exact.table["low"]
    ).max()
    assert ["quick approximation" in " ".join(each.notes) for each in (exact, quick)] == [False, True]


def test_gaps_among_the_last_values_are_not_joined_by_lines():
    wine = load_sample("wine")
    wine["1993-12-01"] = np.nan
    # R's forecast(Arima(wine, c(0, 1, 1), c(0, 1, 1)), 4), with forecast 8.20.
    assert fit(wine, *AIRLINE).forecast(4).table.loc["1994-12-01", "forecast"] == pytest.approx(
        37_499, rel=5e-4
    )


def test_a_month_that_is_never_seen_gets_a_guess_and_a_note():
    logs = np.log(load_sample("airline"))
    ahead = fit(logs.mask(logs.index.month == 5), *AIRLINE).forecast(12)
    april, may, june = ahead.table["forecast"].iloc[3:6]
    assert april - 0.1 < may < june + 0.1
    assert "never has a value at 1 place" in " ".join(ahead.notes)


def test_a_hedge_that_cannot_be_fitted_is_owned_up_to():
    ahead = fit(ArmaModel().simulate(10, seed=1), (3, 0, 0)).forecast(2, hedge=True)
    assert ahead.notes[0].startswith("The forecast is not hedged")


def test_a_week_goes_on_by_the_calendar_across_a_clock_change():
    times = pd.date_range("2024-02-01", "2024-03-30 23:00", freq="h", tz="Europe/Berlin")
    series = pd.Series(20.0 * (times.hour == 8) + ArmaModel().simulate(len(times), seed=1), times)
    table = fit(series, (0, 0, 0), seasons=[24]).forecast(72).table
    assert table.index[table["forecast"] > 10].hour.tolist() == [8, 8, 8]


def test_the_limits_hold_as_often_as_they_say():
    held = []
    for seed in range(60):
        series = ArmaModel(d=1, drift=0.5).simulate(24, seed=seed)
        low, high = fit(series[:14], (0, 1, 0), constant=True).forecast(10, 0.2).table.iloc[-1, 1:]
        held.append(low < series[-1] < high)
    assert np.mean(held) == pytest.approx(0.8, abs=0.1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [({"steps": 0}, "steps"), ({"steps": 10**6}, "steps"), ({"steps": 2, "alpha": 95}, "alpha")],
)
def test_bad_arguments_are_refused(airline, arguments, words):
    with pytest.raises(SeriesError, match=words):
        airline.forecast(**arguments)


def test_the_trial_sees_nothing_of_the_last_values(airline):
    passengers = load_sample("airline")
    trial = hold_out(airline.forecast(24, log=True))
    expected = fit(np.log(passengers[:-24]), *AIRLINE).forecast(24, log=True).table
    np.testing.assert_allclose(trial.forecast.table, expected, rtol=1e-3)
    last_year = np.tile(passengers[-36:-24], 2)
    errors = [np.abs(passengers[-24:] - each).mean() for each in (expected["forecast"], last_year)]
    assert trial.errors == pytest.approx(errors, rel=5e-3)
    assert trial.held == passengers[-24:].between(expected["low"], expected["high"]).sum()
    assert trial.headline == "On the last 24 values, the model beat the seasonal naive forecast."


def test_a_random_walk_draws_with_the_naive_forecast_and_a_mean_loses():
    series = ArmaModel(d=1).simulate(200, seed=3)
    walk, mean = (hold_out(fit(series, (0, d, 0), constant=not d).forecast(500)) for d in (1, 0))
    assert walk.headline == "On the last 50 values, the model drew with the naive forecast."
    assert "lost to" in hold_out(mean.forecast.fit.forecast(3)).headline


def test_a_shift_among_the_last_values_is_not_known_to_the_trial():
    series = ArmaModel().simulate(100, seed=1) + 20.0 * (np.arange(100) >= 95)
    assert hold_out(fit(series, (0, 0, 0), shifts=[95]).forecast(10)).held <= 5


def test_too_short_a_series_gets_no_trial():
    with pytest.raises(SeriesError, match="cannot be tried without its last 2 values"):
        hold_out(fit(ArmaModel().simulate(11, seed=1), (0, 0, 0)).forecast(5))


def test_the_fan_has_the_limits_of_the_table(airline):
    ahead = airline.forecast(5, log=True)
    traces = {trace.name: trace for trace in ahead.plot().data}
    assert traces["Forecast"].y == pytest.approx(ahead.table["forecast"].to_numpy())
    assert traces["95% limits"].y[1:-1] == pytest.approx([*ahead.table["high"], *ahead.table["low"][::-1]])


def test_the_hedge_allows_that_a_line_through_a_short_series_is_a_random_walk():
    """Each walk has a drift. A line is fitted to 20 values, and should hold about 95% of the next six."""
    held = []
    for seed in range(40):
        walk = np.random.default_rng(seed).normal(1, 1, 26).cumsum() + 100
        table = fit(walk[:20], (0, 0, 0), trend=True).forecast(6, hedge=True).table
        held += list((table["low"] <= walk[20:]) & (walk[20:] <= table["high"]))
    assert np.mean(held) > 0.88
