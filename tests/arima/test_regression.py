import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA

from acfcore import ArmaModel, SeriesError, fit, load_sample

AIRLINE = (0, 1, 1), (0, 1, 1)


def hourly(weeks=8):
    """A daily sine of height 20, weekends lower by 6, and AR(1) noise."""
    times = pd.date_range("2024-01-01", periods=168 * weeks, freq="h")
    seasons = 10 * np.sin(2 * np.pi * times.hour / 24) - 6 * (times.day_of_week >= 5)
    return pd.Series(100 + seasons + ArmaModel([0.6]).simulate(len(times), seed=3), times)


@pytest.mark.parametrize("gaps", [[], [20, 21, 90]])
@pytest.mark.parametrize("d", [0, 1])
def test_the_joint_maximum_is_that_of_statsmodels(d, gaps):
    time = np.arange(160)
    events = np.column_stack([time == 40, time >= 100])
    series = ArmaModel([0.6], [0.3], d=d).simulate(160, seed=2) + events @ [9, -6]
    series[gaps] = np.nan
    found = fit(series, (1, d, 1), constant=not d, outliers=[40], shifts=[100])
    expected = ARIMA(series, events * 1.0, order=(1, d, 1)).fit(cov_type="approx")
    names = ["mean"] * (not d) + ["outlier at step 40", "shift at step 100", "ar1", "ma1"]
    assert found.table.loc[names, "estimate"].tolist() == pytest.approx(expected.params[:-1], abs=3e-3)
    assert found.table.loc[names, "se"].tolist() == pytest.approx(expected.bse[:-1], rel=0.05)
    assert (found.log_likelihood, found.aic) == pytest.approx((expected.llf, expected.aic), abs=0.02)


def test_the_nile_fell_by_the_difference_of_its_two_means():
    nile = load_sample("nile")
    found = fit(nile, (0, 0, 0), shifts=[1899])
    assert found.effects[0].size == pytest.approx(nile.iloc[28:].mean() - nile.iloc[:28].mean())
    assert "A shift at 1899: the level falls by 248." in repr(found)
    assert found.equation().startswith(r"x_t = \text{shift}_t + y_t")


def test_a_fixed_season_with_a_trend_is_the_regression_on_its_months():
    logs = np.log(load_sample("airline"))
    months = np.column_stack([np.arange(144), np.eye(12)[np.arange(144) % 12, 1:]])
    expected = ARIMA(logs.to_numpy(), months, order=(1, 0, 0)).fit(method="innovations_mle")
    found = fit(logs, (1, 0, 0), seasons=[12], trend=True)
    assert found.log_likelihood == pytest.approx(expected.llf, abs=0.01)
    trend, season = found.effects
    assert trend.size == pytest.approx(expected.params[1], rel=1e-3)
    assert season.size == pytest.approx(np.ptp([0, *expected.params[2:13]]), rel=1e-3)
    assert trend.describe(0) == "A steady trend: the level rises by 1% a step."


def test_a_day_and_a_week_leave_the_noise_that_was_added():
    found = fit(hourly(), (1, 0, 0), seasons=[24, 168])
    assert found.model.ar == pytest.approx([0.6], abs=0.06)
    assert found.model.sigma == pytest.approx(1, abs=0.08)
    assert [each.when for each in found.effects] == ["1 day", "1 week"]
    assert found.effects[0].size == pytest.approx(20, abs=1)


def test_hundreds_of_gaps_beside_a_season_are_exact():
    series = hourly(4)
    series.iloc[np.r_[100:300, 310:600:3]] = np.nan
    hours = np.eye(24)[series.index.hour, 1:]
    found = fit(series, (1, 0, 0), seasons=[24])
    expected = ARIMA(series.to_numpy(), hours, order=(1, 0, 0)).fit(method_kwargs={"maxiter": 500})
    assert found.log_likelihood == pytest.approx(expected.llf, abs=0.01)


def test_a_mistyped_value_leaves_the_model_as_it_was():
    wine = load_sample("wine")
    mistyped = wine.copy()
    mistyped.iloc[80] *= 10
    found = fit(mistyped, *AIRLINE, outliers=[wine.index[80]])
    assert found.table["estimate"][:2].tolist() == pytest.approx(
        fit(wine, *AIRLINE).table["estimate"], abs=0.03
    )
    assert found.effects[0].size == pytest.approx(9 * wine.iloc[80], rel=0.03)


def test_a_term_with_nothing_to_explain_is_left_out_with_a_note():
    found = fit(np.log(load_sample("airline")), *AIRLINE, seasons=[12], trend=True)
    assert found.effects == ()
    assert sum("gets no term" in note for note in found.notes) == 2
    assert found.table["estimate"].tolist() == pytest.approx([-0.4018, -0.5569], abs=2e-4)  # R's arima


def test_of_a_long_series_the_end_is_used_and_it_is_said():
    series = ArmaModel([0.5]).simulate(30_000, seed=1) + 5.0 * (np.arange(30_000) >= 25_000)
    found = fit(series, (1, 0, 0), outliers=[5], shifts=[25_000])
    assert [each.size for each in found.effects] == pytest.approx([5], abs=0.1)
    assert "last 20,000 of the 30,000 time steps were used. That leaves out 1 earlier event" in " ".join(
        found.notes
    )


@pytest.mark.parametrize("scale", [1e200, 1e-200])
def test_scale_changes_no_t_value(scale):
    nile = load_sample("nile")
    plain, scaled = (fit(nile * each, (1, 0, 0), shifts=[1899], outliers=[1913]) for each in (1, scale))
    assert scaled.table["t"].tolist() == pytest.approx(plain.table["t"].tolist(), rel=1e-3)


@pytest.mark.parametrize(
    ("series", "terms", "words"),
    [
        (hourly(1), {"seasons": [168]}, "two full cycles"),
        (hourly(1), {"seasons": 24}, "must be a list"),
        (hourly(1), {"outliers": ["1999-01-01"]}, "no time of this series"),
        (hourly(1), {"shifts": ["2024-01-01 00:00"]}, "no value on one side"),
        (hourly(1)[:12], {"outliers": hourly(1).index[:9]}, "needs at least 15 values"),
        (5 * np.eye(1, 40, 9)[0], {"outliers": [9]}, "explain the series exactly"),
    ],
)
def test_bad_terms_are_refused_with_their_cause(series, terms, words):
    with pytest.raises(SeriesError, match=words):
        fit(series, (1, 0, 0), **terms)
