"""Spells, surprises and changes of slope, in series whose truth is built in."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA

from acfcore import (
    ArmaModel,
    diagnose,
    effective_sample_size,
    fit,
    forecast,
    identify,
    interpret,
    load_sample,
    transform,
)
from acfcore.diagnosis import remarks_on, selection
from acfcore.identification import check_fit


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def pandemic(seed=0):
    """It halves in March 2020, is down by 92% in April, and is back two years later."""
    t = np.arange(180)
    usual = 1000 * np.exp(0.003 * t + 0.2 * np.sin(np.pi * (t - 3) / 6) + 0.02 * noise(180, seed))
    months = pd.date_range("2012", periods=180, freq="MS")
    return pd.Series(usual * np.interp(t, [97, 98, 99, 123], [1, 0.5, 0.08, 1]), months)


@pytest.mark.parametrize("seed", range(3))
def test_a_collapse_and_its_recovery_are_one_spell_and_the_first_sentence(seed):
    found = diagnose(pandemic(seed))
    ((first, last),) = found.spells
    assert first == pd.Timestamp("2020-03")
    assert pd.Timestamp("2021-10") <= last <= pd.Timestamp("2022-06")
    assert (found.outliers, found.shifts) == ((), ())
    assert found.unusual.loc[0, ["start", "end"]].tolist() == [first, last]
    finding = interpret(pandemic(seed), diagnosis=found)[0]
    assert (finding.kind, finding.advice[0].changes) == ("spell", (("spells", found.keywords["spells"]),))
    assert "From 2020-03 to" in finding.headline
    assert any(f"{depth}% less" in finding.evidence for depth in (91, 92, 93))


def test_a_spell_does_not_spoil_the_forecast_unless_it_is_left_in():
    series = pandemic()
    with_it, without = (forecast(series[:"2022"], 12, spells=spells) for spells in (None, ()))
    errors = [(each.table["forecast"] / series["2023"] - 1).abs().mean() for each in (with_it, without)]
    assert errors[0] < 0.05 < errors[1]
    assert "A spell from 2020-03" in with_it.notes[0]
    assert with_it.history.notna().all()


def test_a_spell_that_has_not_ended_is_said_to_be_so_and_hedged():
    series = pandemic()[:"2020-12"]
    found = diagnose(series)
    assert found.spells == ((pd.Timestamp("2020-03"), series.index[-1]),)
    assert "has not come back" in interpret(series, diagnosis=found)[0].headline
    ahead = forecast(series, 6)
    assert pandemic()["2021-01":"2021-06"].between(ahead.table["low"], ahead.table["high"]).all()
    assert "has not ended" in " ".join(ahead.notes)


def test_in_a_model_a_spell_is_a_run_of_gaps():
    series = ArmaModel([0.6], mean=50).simulate(200, seed=1)
    series[80:100] -= 20
    found = fit(series, (1, 0, 0), spells=[(80, 99)])
    expected = ARIMA(np.where((np.arange(200) // 20) == 4, np.nan, series), order=(1, 0, 0)).fit()
    assert found.log_likelihood == pytest.approx(expected.llf, abs=1e-3)
    assert (found.effects[0].kind, found.effects[0].size) == ("spell", pytest.approx(-22, abs=2))
    assert identify(series).terms == {"spells": ((80, 99),)}
    assert identify(series, spells=()).terms == {}


@pytest.mark.parametrize("length", [3, 40, 400])
def test_a_dead_sensor_is_one_event_however_long(length):
    series = 50 + ArmaModel([0.8]).simulate(2_000, seed=length)
    series[900 : 900 + length] = 0
    assert diagnose(series).keywords == {"spells": ((900, 899 + length),)}


def test_a_fall_that_takes_weeks_is_found_on_means():
    days = np.arange(1_500)
    dip = np.interp(days, [700, 730, 760, 860], [0, -12, -12, 0])
    ((first, last),) = diagnose(100 + dip + ArmaModel([0.7]).simulate(1_500, seed=1)).spells
    assert first == pytest.approx(700, abs=20)
    assert last == pytest.approx(860, abs=40)


def test_a_burn_in_is_a_spell_at_the_start_and_bars_an_effective_size():
    chain = ArmaModel([0.9]).simulate(5_000, seed=0)
    chain[:150] += 40 * np.exp(-np.arange(150) / 30)
    ((first, last),) = diagnose(chain).spells
    assert first == 0
    assert 30 < last < 150
    assert "starts far above" in interpret(chain)[0].headline
    assert "burn-in" in effective_sample_size(chain).summary


def test_short_dips_do_not_hide_seven_steps():
    rng = np.random.default_rng(0)
    levels = np.repeat([0, 0, 0, 0, 6, 8, 2, 6, 3, 7, 0, 0, 0, 0, 0], 45) + rng.normal(size=675)
    found = diagnose(levels - 13 * np.convolve(rng.random(675) < 0.007, [1, 1, 1], "same"))
    assert found.shifts == pytest.approx(range(180, 451, 45), abs=3)


@pytest.mark.parametrize("seed", range(3))
def test_a_step_up_and_down_in_a_staircase_is_no_spell(seed):
    levels = np.repeat([0, 7, 0, 12, 3], [300, 90, 45, 100, 200])
    found = diagnose(levels + np.random.default_rng(seed).normal(size=len(levels)))
    assert found.spells == ()
    assert found.shifts == pytest.approx((300, 390, 435, 535), abs=1)


def test_two_dips_a_year_apart_have_no_echoes():
    days = pd.date_range("2021", periods=1_064)
    shop = pd.Series(200 + 20 * (days.day_of_week >= 5) + 5 * noise(1_064), days)
    found = diagnose(shop.mask((days.month == 12) & (days.day == 25), 20))
    assert found.outliers == (pd.Timestamp("2021-12-25"), pd.Timestamp("2022-12-25"))


def test_the_largest_surprise_is_listed_where_heavy_tails_explain_it():
    values = np.random.default_rng(4).standard_t(3, 3_000)
    found, largest = diagnose(values), int(np.abs(values).argmax())
    assert found.outliers == ()
    assert found.unusual.loc[0].tolist() == [largest, largest, pytest.approx(values[largest], abs=0.5)]
    assert len(found.unusual) == 5
    assert f"step {largest:,}" in remarks_on(found)[0]
    assert check_fit(fit(values, (0, 0, 0))).large[0] == largest


def test_normal_noise_seldom_has_anything_unusual():
    assert sum(len(diagnose(noise(200, seed)).unusual) > 0 for seed in range(20)) <= 2
    assert diagnose(load_sample("gdp")).unusual.columns.tolist() == ["start", "end", "size"]


def test_a_swift_fall_that_lasts_is_the_first_sentence():
    steps = np.arange(1_000)
    series = 100 + ArmaModel(d=1).simulate(1_000, seed=2) - np.clip(steps - 500, 0, 20) * 3
    finding = interpret(series)[0]
    assert finding.kind == "unusual"
    assert "falls sharply between step 50" in finding.headline or "step 49" in finding.headline


@pytest.mark.parametrize(
    ("slopes", "words"),
    [((1, -1), "rises until about step 1"), ((0, 1), "is nearly level until about step 1")],
)
def test_a_clear_change_of_slope_is_named(slopes, words):
    series = np.cumsum(np.repeat(slopes, [120, 180])) + 3 * noise(300)
    assert words in interpret(series)[0].headline


def test_a_smooth_curve_has_no_change_of_slope():
    assert "changes its slope" not in interpret(np.arange(300) ** 2 / 300 + 3 * noise(300))[0].headline


def test_a_total_that_has_levelled_off_stays_level():
    daily = np.random.default_rng(0).poisson(200 * np.exp(-(((np.arange(100) - 45) / 22) ** 2)) + 0.5)
    assert forecast(daily.cumsum(), 30).table["forecast"].iloc[-1] < 1.05 * daily.sum()


def test_two_zeros_do_not_rule_out_the_log_and_its_button_sets_them_aside():
    steps = np.arange(1_000)
    counts = np.exp(6 + 0.1 * noise(1_000).cumsum()).round() * (steps > 1)
    found = diagnose(counts)
    assert (found.log, found.spells[0]) == (True, (0, 1))
    (button,) = (
        each for finding in interpret(counts) for each in finding.advice if each.label == "Take logs"
    )
    assert transform(counts, **dict(button.changes)).count() <= 998
    assert np.isfinite(forecast(counts, 3).table).all().all()


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    series = noise(400)
    series[30::40] = 5.0 ** np.arange(2, 12)
    assert (len(diagnose(series).outliers), diagnose(series).notes) == (10, ())
    monkeypatch.setattr(selection, "MOST_ROUNDS", 1)
    assert "cut short" in diagnose(series).notes[0]


def test_a_stormy_stretch_is_no_spell_and_no_shift():
    found = [diagnose(noise(500, seed) * np.repeat([1, 5], [400, 100])) for seed in range(30)]
    assert sum(bool(each.spells or each.shifts) for each in found) <= 2


def test_a_new_level_with_wider_swings_is_a_shift_and_no_spell_that_has_not_ended():
    found = diagnose(noise(2_000) * np.repeat([1, 3], [1_500, 500]) + np.repeat([0, 30], [1_500, 500]))
    assert (found.shifts, found.spells) == ((1_500,), ())


def test_a_price_that_takes_off_is_seldom_taken_for_a_spell():
    """It jumps, and from then on it climbs, with steps four times as wide."""
    drift = np.repeat([0, 25, 1], [900, 1, 299])
    prices = (
        300 + (noise(1_200, seed) * np.repeat([1, 4], [900, 300]) + drift).cumsum() for seed in range(20)
    )
    assert sum(bool(diagnose(each).spells) for each in prices) <= 5
