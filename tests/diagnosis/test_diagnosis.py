"""Outliers, shifts, the scale and the memory, on series whose truth is known, with the reading of each."""

import numpy as np
import pandas as pd
import pytest

from acfcore import ArmaModel, diagnose, interpret, load_sample, transform
from tests.simulated.events import CLEAN, false_findings, fractional_noise, placed_right


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def kinds(x):
    return [finding.kind for finding in interpret(x)]


@pytest.mark.parametrize("kind", CLEAN)
def test_a_clean_series_seldom_gets_a_season_or_an_event(kind):
    assert false_findings(kind, n=300, repeats=40).max() <= 0.1  # a true 3% passes this 99 times in 100


@pytest.mark.parametrize("event", ["outlier", "shift", "spell"])
def test_an_outlier_a_shift_and_a_spell_are_placed_right(event):
    assert placed_right(event, "noise", n=300, repeats=40) >= 0.9


def test_a_mistyped_month_is_named_with_its_size():
    wine = load_sample("wine")
    true, wine["1987-06-01"] = wine["1987-06-01"], 10 * wine["1987-06-01"]
    found, first = diagnose(wine), interpret(wine)[0]
    assert found.keywords == {"outliers": ("1987-06-01",), "seasonal_d": 1, "d": 1}
    assert found.outliers == (pd.Timestamp("1987-06-01"),)
    assert found.outlier_sizes == pytest.approx([9 * true], rel=0.05)
    assert first.headline == "The value at 1987-06 is out of line with the rest."


@pytest.mark.parametrize("seed", range(5))
def test_an_outlier_is_no_reason_for_logs(seed):
    x = 20 + ArmaModel([0.7]).simulate(200, seed=seed) + 42 * (np.arange(200) == 77)
    assert diagnose(x).keywords == {"outliers": (77,)}
    assert kinds(x)[0] == "outliers"


def test_a_code_for_a_missing_value_does_not_rule_the_log_out():
    airline = load_sample("airline")
    airline.iloc[100] = -999
    assert diagnose(airline).keywords == {"outliers": ("1957-05-01",), "log": True, "seasonal_d": 1, "d": 1}
    first = interpret(airline)
    assert transform(airline, **dict(first.all_steps.changes)).count() == 144 - 13 - 4


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("wanders", [False, True])
def test_a_last_value_that_collapses_is_doubted(seed, wanders):
    x = 100 + 5 * np.arange(24) + (noise(24, seed).cumsum() if wanders else noise(24, seed))
    x[-1] -= 40
    found = diagnose(x)
    assert 23 in found.outliers
    assert found.d + found.detrend == 1
    assert "cannot be told" in found.notes[-1]
    assert "At the very end" in interpret(x)[0].evidence


def test_zeros_but_for_one_value_have_no_acf_to_read():
    (finding,) = interpret(5 * np.eye(100)[40])
    assert finding.headline == "No ACF can be read: but for 1 value, the series is constant."


def test_noise_raised_over_its_middle_third_has_two_shifts():
    x = noise(300) + 3 * (np.arange(300) // 100 == 1)
    found = diagnose(x)
    assert found.keywords == {"shifts": (100, 200)}
    assert found.shift_sizes == pytest.approx([3, -3], abs=0.4)
    assert kinds(x) == ["level-shift"]


def test_many_shifts_and_a_shift_in_a_long_series():
    levels = np.repeat([0, 4, -1, 5, 1, 6, 2, -3], 80)
    assert diagnose(noise(640) + levels).shifts == pytest.approx(range(80, 640, 80), abs=1)
    assert diagnose(noise(50_000) + 3 * (np.arange(50_000) >= 31_234)).shifts == pytest.approx(
        [31_234], abs=1
    )


def test_a_jump_in_a_random_walk_is_a_shift_beside_a_difference():
    assert diagnose(noise(300).cumsum() + 15 * (np.arange(300) >= 120)).keywords == {"shifts": (120,), "d": 1}


@pytest.mark.parametrize("seed", range(4))
def test_a_gradual_rise_and_a_stormy_spell_are_no_shifts(seed):
    time = np.arange(400)
    assert diagnose(6 * np.tanh((time - 200) / 50) + noise(400, seed)).shifts == ()
    assert diagnose(noise(400, seed) * np.where(abs(time - 200) < 25, 6, 1)).keywords == {}


def test_counts_with_zeros_get_a_root():
    counts = np.random.default_rng(1).poisson(np.linspace(0.5, 80, 400))
    assert counts.min() == 0
    assert (diagnose(counts).log, diagnose(counts).box_cox) == (False, 0.5)


@pytest.mark.parametrize("seed", range(4))
def test_counts_without_zeros_get_a_root_too_and_a_steady_percentage_a_log(seed):
    # The root evens a Poisson variance, and the log a constant coefficient of variation (Bartlett, 1947).
    rng, level = np.random.default_rng(seed), 20 + 900 * np.sin(np.linspace(0, np.pi, 600)) ** 4
    assert diagnose(rng.gamma(level**0.8, level**0.2)).box_cox == 0.5
    assert diagnose(rng.poisson(level)).box_cox == 0.5
    assert diagnose(rng.gamma(50, level / 50)).log


def test_a_summer_that_is_warmer_and_more_changeable_gets_no_log():
    year = np.sin(2 * np.pi * np.arange(3653) / 365.25)
    degrees = pd.Series(20 + 8 * year + (2 + year) * noise(3653), pd.date_range("2010", periods=3653))
    assert diagnose(degrees).keywords == {"remove_seasons": (365.25,)}


@pytest.mark.parametrize("seed", range(8))
def test_rare_sales_are_intermittent_and_get_the_robust_se(seed):
    rng = np.random.default_rng(seed)
    sales = rng.poisson(3, 500) * (rng.uniform(size=500) < 0.04)
    findings = interpret(sales)
    assert (diagnose(sales).keywords, diagnose(sales).seasons) == ({}, ())
    assert [finding.kind for finding in findings[:2]] == ["intermittent", "white-noise"]
    assert findings[0].advice[0].changes == (("se", "robust"),)


def test_fractional_noise_has_long_memory_and_an_autoregression_has_none():
    rng = np.random.default_rng(0)
    draws = [fractional_noise(rng, 2000, 0.4) for _ in range(10)]
    assert sum(kinds(x)[0] == "long-memory" for x in draws) >= 9
    assert np.median([diagnose(x).long_memory or 0 for x in draws]) == pytest.approx(0.4, abs=0.04)
    assert not any(diagnose(ArmaModel([phi]).simulate(2000, seed=1)).long_memory for phi in (0.3, 0.6, 0.9))


@pytest.mark.parametrize("seed", range(3))
def test_a_rolling_mean_of_noise_is_named(seed):
    smoothed = pd.Series(noise(3006, seed)).rolling(7).mean()
    assert "MA(6) process, as if smoothed by a rolling mean of 7" in interpret(smoothed)[0].headline


def test_a_long_ar1_near_a_unit_root_is_an_ar1():
    readings = [interpret(ArmaModel([0.99]).simulate(20_000, seed=seed))[0] for seed in range(10)]
    assert sum("an AR(1)" in finding.headline for finding in readings) >= 9


def test_where_the_evidence_is_split_a_difference_is_only_an_alternative():
    draws = [ArmaModel([0.85]).simulate(90, seed=seed) for seed in range(15)]
    split = [
        each for x in draws for each in interpret(x) if "differencing at lag 1 is split" in each.headline
    ]
    assert len(split) >= 3
    assert all(not each.advice and dict(each.alternatives[0].changes) == {"d": 1} for each in split)


def test_the_last_finding_names_the_drift():
    walk = pd.Series(
        np.exp((0.02 + 0.01 * noise(120)).cumsum()), pd.date_range("1990", periods=120, freq="QS")
    )
    reading = interpret(transform(walk, log=True, d=1), log=True, d=1)
    assert reading.is_finished
    assert reading[-1].headline == "In all, the log of the series is a random walk."
    assert (
        f"rises by about {100 * np.expm1(np.diff(np.log(walk)).mean()):.1f}% a quarter"
        in reading[-1].evidence
    )


@pytest.mark.parametrize("name", ["airline", "wine", "gdp", "nile", "load"])
def test_equal_values_get_equal_advice_and_it_does_not_undo_the_diagnosis(name):
    steps = diagnose(load_sample(name)).keywords
    rest = transform(load_sample(name), **steps)
    reading = interpret(rest, **steps)
    assert reading == interpret(rest.copy(), **steps)
    assert reading.is_finished


@pytest.mark.parametrize("name", ["airline", "nile", "load", "gold"])
def test_the_parts_add_up_to_the_series_on_its_scale(name):
    series = load_sample(name)
    found = diagnose(series)
    on_scale = transform(series, log=found.log).dropna()
    np.testing.assert_allclose(found.parts.drop(columns="series").sum(axis=1)[on_scale.index], on_scale)


def test_runs_of_zeros_from_a_failed_sensor_are_spells_and_no_shifts():
    kelvin = 280 + 5 * np.sin(2 * np.pi * np.arange(2_000) / 24) + ArmaModel([0.9]).simulate(2_000, seed=1)
    kelvin[[*range(700, 704), *range(1_200, 1_209)]] = 0
    found = diagnose(kelvin)
    assert (found.spells, found.outliers, found.shifts, found.d) == (((700, 703), (1_200, 1_208)), (), (), 0)
    assert "step 700 to step 703" in interpret(kelvin)[0].text


def test_a_code_is_found_in_a_series_that_seldom_changes():
    rate = np.repeat(5 + noise(60).cumsum().round(1) / 4, 5)
    rate[122] = -999
    assert diagnose(rate).outliers == (122,)


def test_each_split_of_a_share_with_heavy_tails_is_a_shift():
    returns = 0.012 * np.random.default_rng(3).standard_t(4, 2_500)
    returns[[400, 1_100, 2_000]] -= np.log(2)
    found = diagnose(100 * np.exp(np.cumsum(returns + 0.002)))
    assert (found.shifts, found.outliers, found.d) == ((400, 1_100, 2_000), (), 1)


def test_several_holidays_do_not_hide_each_other():
    holidays = [0, 148, 184, 246, 326, 358]
    births = 100 + noise(365)
    births[holidays] -= [7, 9, 8, 8.5, 7.5, 9.5]
    assert diagnose(births).outliers == tuple(holidays)


def test_a_kink_too_small_to_see_in_a_smooth_series_is_no_outlier():
    smooth = ArmaModel([1.96, -0.97]).simulate(600, seed=2)
    steepest = int(np.abs(np.diff(smooth))[20:-20].argmax()) + 20
    smooth[steepest] += 10
    assert diagnose(smooth).outliers == ()


@pytest.mark.parametrize(
    ("name", "place"), [("weather", 1_225), ("flights", 199), ("gnp", 100), ("oil", 900)]
)
def test_a_shift_that_is_added_to_a_real_series_is_found(name, place):
    series = load_sample(name)
    series.iloc[place:] += 3 * series.std()
    assert series.index[place] in diagnose(series).shifts


@pytest.mark.parametrize("seed", range(4))
def test_a_shift_is_found_beside_long_memory(seed):
    x = fractional_noise(np.random.default_rng(seed), 1_500, 0.3)
    assert diagnose(x + 4 * x.std() * (np.arange(1_500) >= 1_000)).shifts == pytest.approx([1_000], abs=1)


def test_a_shift_leaves_no_echo_a_season_away():
    hours = np.arange(840)
    x = 3 * np.tile(noise(168, 1), 5) + noise(840) + 20 * (hours >= 500)
    assert diagnose(pd.Series(x, pd.date_range("2024", periods=840, freq="h"))).shifts == (
        pd.Timestamp("2024") + pd.Timedelta(hours=500),
    )


def test_sunshine_that_is_zero_all_night_is_not_intermittent():
    hours = np.arange(24 * 60)
    sun = np.maximum(np.sin(2 * np.pi * hours / 24) - 0.3, 0) * np.random.default_rng(0).uniform(
        0.5, 1, len(hours)
    )
    found = diagnose(sun)
    assert np.mean(sun == 0) > 0.55
    assert (found.intermittent, [season.period for season in found.seasons]) == (False, [24])


def test_a_level_that_is_most_of_the_acf_is_taken_out_however_small():
    draws = [ArmaModel(ma=[-0.95], d=1).simulate(500, seed=seed) for seed in range(12)]
    # Some of these levels happen to run straight, and then a line is as good as a difference.
    assert sum(found.d or found.detrend for found in map(diagnose, draws)) >= 9
