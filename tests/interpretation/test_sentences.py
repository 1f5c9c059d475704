"""Sentences that once contradicted the plot beside them."""

import numpy as np
import pandas as pd
import pytest

from acfcore import ArmaModel, correlogram, diagnose, interpret, transform


def daily(values):
    return pd.Series(values, pd.date_range("2019-01-01", periods=len(values)))


def wave(n, period):
    return np.sin(2 * np.pi * np.arange(n) / period)


def of_kind(findings, kind):
    (finding,) = (each for each in findings if each.kind == kind)
    return finding


def at_the_end(x):
    found = diagnose(x)
    return interpret(transform(x, **found.keywords), diagnosis=found, **found.keywords)


def test_the_drift_of_a_straight_trend_is_its_slope_whatever_the_two_ends(rng):
    x = 0.5 * np.arange(200) + 10 * rng.normal(size=200)
    x[[0, -1]] = 20, 80
    said = of_kind(at_the_end(x), "conclusion").evidence
    assert float(said.split("rises by about ")[1].split()[0]) == pytest.approx(0.5, abs=0.03)


def test_a_slow_trend_under_a_season_is_given_by_the_year(rng):
    x = daily(10 * wave(2_200, 365.25) + np.arange(2_200) / 365.25 + rng.normal(size=2_200))
    said = of_kind(at_the_end(x), "conclusion").evidence
    size, every = said.split("rises by about ")[1].split(maxsplit=1)
    assert (float(size), every[:7]) == (pytest.approx(1, abs=0.05), "a year.")


def test_the_fall_of_a_seasons_acf_is_not_put_down_to_the_level(rng):
    x = 20 * wave(700, 24) + 0.4 * rng.normal(size=700).cumsum()
    trend = of_kind(interpret(x), "trend")
    assert (trend.lags, "fades slowly" in trend.evidence) == ((), False)


def test_one_summer_is_not_passed_off_as_a_trend_without_a_word(rng):
    weather = -10 * np.cos(2 * np.pi * np.arange(365) / 365) + ArmaModel([0.6]).simulate(365, seed=1)
    assert "a yearly season would look the same" in interpret(daily(weather))[0].evidence
    assert "yearly" not in interpret(weather)[0].evidence


def test_a_year_beside_a_week_peaks_at_52_weeks(rng):
    x = daily(3 * wave(1_500, 7) + 2 * wave(1_500, 365.25) + rng.normal(size=1_500))
    assert interpret(correlogram(x, 400))[0].lags == (7, 364)


def test_an_outlier_that_only_the_differences_would_feel_is_not_said_to_distort_this_acf(rng):
    x = (1 + rng.normal(size=300)).cumsum() + 25 * (np.arange(300) == 150)
    assert "would distort the ACF of the differences" in of_kind(interpret(x), "outliers").evidence
    assert (
        "distorts every lag"
        in of_kind(interpret(transform(x, d=1), d=1, diagnosis=diagnose(x)), "outliers").evidence
    )


def test_a_season_that_the_acf_hides_is_called_weak_and_does_not_come_first():
    x = ArmaModel([0.8]).simulate(3_000, seed=1) + 0.3 * wave(3_000, 7)
    first, second, *_ = interpret(daily(x))
    assert (first.kind, second.headline) == ("ar", "There is a weak season of 1 week.")


def test_what_a_moving_season_leaves_is_no_cycle():
    swing = ArmaModel([2 * 0.98 * np.cos(2 * np.pi / 24), -(0.98**2)]).simulate(1_400, seed=1)
    found = diagnose(
        pd.Series(100 * wave(1_400, 24) + swing, pd.date_range("2024", periods=1_400, freq="h")), period=24
    )
    assert (found.seasons[0].period, found.cycles) == (24, ())


def test_the_largest_of_the_extreme_values_is_named():
    x = np.random.default_rng(5).standard_cauchy(400)
    (finding,) = (each for each in interpret(x) if each.kind in ("heavy-tails", "outliers"))
    assert f"step {np.abs(x).argmax()}" in finding.evidence + finding.headline


def test_a_shift_on_the_log_scale_is_given_as_a_round_percentage(rng):
    x = np.where(np.arange(300) < 150, 100, 872) * np.exp(0.01 * rng.standard_normal(300))
    assert "rises by about 770%" in of_kind(interpret(x), "level-shift").evidence


def test_a_year_of_hours_is_read_whole():
    x = ArmaModel(ar=[0.6]).simulate(8_784, seed=1)
    assert "bound the work" not in of_kind(interpret(x), "ar").evidence


def test_a_trend_that_the_seasonal_difference_removes_is_still_mentioned():
    yearly = ArmaModel(period=12, seasonal_d=1, drift=0.3).simulate(240, seed=0) + 5 * np.sin(
        np.arange(240) * np.pi / 6
    )
    series = pd.Series(np.asarray(yearly), pd.date_range("2000", periods=240, freq="MS"))
    reading = {each.kind: each for each in interpret(series)}
    assert "seasonal" in reading
    assert "trend" in reading
