"""Seasons, by the calendar and by search."""

import numpy as np
import pandas as pd
import pytest

from acfcore import ArmaModel, diagnose, load_sample
from tests.simulated.seasons_and_pairs import NOISES, false_periods, periods_found


def wave(n, length):
    return np.sin(2 * np.pi * np.arange(n) / length)


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def periods(x):
    return [season.period for season in diagnose(x).seasons]


def dated(values, step, start="2016-01-04"):
    return pd.Series(values, pd.date_range(start, periods=len(values), freq=step))


# The calendar's periods. The sunspots and the lynx have the textbook cycles of 11 and 9.6 years instead.
PERIODS = {"wine": [12], "airline": [12], "gnp": [4], "co2": [52.18], "temperature": [24], "load": [48, 336]}


@pytest.mark.parametrize("name", [*PERIODS, "gdp", "nile", "oil", "sales", "ma1", "sunspots", "lynx"])
def test_the_samples_without_their_dates(name):
    assert periods(load_sample(name).to_numpy()) == PERIODS.get(name, [])


@pytest.mark.parametrize(("name", "length"), [("sunspots", 11), ("lynx", 9.6)])
def test_a_cycle_is_no_season(name, length):
    assert diagnose(load_sample(name)).cycles == pytest.approx([length], abs=0.1)


@pytest.mark.parametrize("n", [100, 300])
def test_a_strong_autoregressive_cycle_seldom_passes_for_a_season(n):
    draws = [ArmaModel([1.6, -0.9]).simulate(n, seed=seed) for seed in range(40)]
    assert sum(bool(diagnose(draw).seasons) for draw in draws) <= 2


def test_three_swings_of_an_autoregression_are_no_season():
    draws = (ArmaModel([1.5, -0.9]).simulate(32, seed=seed) for seed in range(20))
    assert sum(bool(periods(x)) for x in draws) <= 1


@pytest.mark.parametrize("kind", NOISES)
def test_noise_is_seldom_given_a_period(kind):
    assert false_periods(kind, n=200, repeats=40) <= 0.075


@pytest.mark.parametrize("pattern", ["sine", "jagged", "one spike"])
@pytest.mark.parametrize(("period", "cycles"), [(7, 12), (12, 12), (168, 6)])
def test_the_period_is_found_and_not_a_harmonic_or_a_multiple(pattern, period, cycles):
    assert periods_found(pattern, period, cycles, repeats=10) >= 0.9


def test_a_jagged_year_is_found_exactly_and_a_smooth_one_roughly():
    assert periods(np.resize(noise(365, 1), 1460) + noise(1460)) == [365]
    assert periods(wave(1460, 365) + noise(1460)) == pytest.approx([365], abs=7)


@pytest.mark.parametrize(("length", "width"), [(52.1775, 0.02), (30.44, 0.03), (12.4, 0.12)])
def test_a_sharp_season_of_no_whole_length_is_not_rounded_or_multiplied(length, width):
    phase = np.arange(2000) / length % 1
    x = 8 * np.exp(-(((phase - 0.5) / width) ** 2)) + noise(2000)
    assert periods(x) == pytest.approx([length], abs=0.02)


@pytest.mark.parametrize("x", [wave(96, 12), wave(96, 12) * 1e200, wave(96, 12) + np.arange(96) ** 2 / 100])
def test_a_clean_wave_at_any_scale_and_under_a_curved_trend(x):
    assert periods(x) == [12]


@pytest.mark.parametrize(
    "x", [[1, 3, 2], np.arange(50) / 10, np.arange(100) ** 2, [0] * 50 + [1] * 50, np.eye(100)[40]]
)
def test_no_period(x):
    assert periods(x) == []


def test_days_have_a_week_and_a_year_at_once():
    x = dated(10 * wave(1461, 365.25) + 3 * (np.arange(1461) % 7 > 4) + noise(1461), "D")
    found = diagnose(x)
    assert [(season.period, season.name, season.is_fixed) for season in found.seasons] == [
        (7, "week", True),
        (365.25, "year", True),
    ]
    assert found.keywords == {"remove_seasons": (7, 365.25)}


@pytest.mark.parametrize("seed", range(3))
def test_a_year_of_days_is_the_calendars(seed):
    x = dated(10 * wave(1461, 365.25) + 3 * ArmaModel([0.7]).simulate(1461, seed=seed), "D")
    assert diagnose(x).keywords == {"remove_seasons": (365.25,)}


def test_hours_have_a_day_and_a_week_with_dates_or_without():
    x = 5 * wave(1344, 24) - 3 * (np.arange(1344) // 24 % 7 > 4) + noise(1344)
    assert periods(dated(x, "h")) == periods(x) == [24, 168]


def test_two_unrelated_periods_are_both_found():
    assert periods(3 * wave(600, 12) + 3 * wave(600, 5) + noise(600)) == [5, 12]


def test_a_fixed_season_is_subtracted_a_wandering_one_differenced_and_a_fading_one_modelled():
    draws = {
        "subtract": lambda seed: 3 * wave(360, 12) + ArmaModel([0.5]).simulate(360, seed=seed),
        "difference": lambda seed: ArmaModel(seasonal_ma=[-0.5], seasonal_d=1, period=12).simulate(
            360, seed=seed
        ),
        "model": lambda seed: ArmaModel(seasonal_ar=[0.6], period=12).simulate(360, seed=seed),
    }
    for remedy, draw in draws.items():
        found = [diagnose(dated(draw(seed), "MS")).seasons[0] for seed in range(5)]
        assert [(season.remedy, season.is_fixed) for season in found] == [(remedy, remedy == "subtract")] * 5


def test_a_period_of_one_rules_seasons_out():
    assert diagnose(load_sample("wine"), period=1).seasons == ()


def test_a_few_years_of_a_fixed_monthly_pattern_about_a_steady_level_are_not_differenced():
    months = pd.date_range("2001", periods=96, freq="MS")
    draws = [
        pd.Series(7 * wave(96, 12) + ArmaModel([0.2]).simulate(96, seed=seed), months) for seed in range(12)
    ]
    assert sum(diagnose(draw).seasonal_d for draw in draws) <= 1
