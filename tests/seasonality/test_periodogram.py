import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from acfcore import load_sample
from acfcore.seasonality.periodogram import periodogram
from tests.simulated.seasons_and_pairs import NOISES, false_periods, periods_found


def wave(n, length):
    return np.sin(2 * np.pi * np.arange(n) / length)


def noise(n):
    return np.random.default_rng(0).normal(size=n)


@pytest.mark.parametrize("n", [175, 176])
def test_power_equals_scipys_over_the_variance(n):
    x = load_sample("wine").to_numpy()[:n]
    frequencies, power = signal.periodogram(x, detrend="linear", return_onesided=False)
    table = periodogram(x).table
    assert_allclose(table.index, np.abs(frequencies[1 : n // 2 + 1]))
    assert_allclose(table["power"], power[1 : n // 2 + 1] / signal.detrend(x).var())


# The calendar's periods, and the textbook cycles of the sunspots and the lynx.
PERIODS = {"wine": 12, "airline": 12, "gnp": 4, "co2": 52, "temperature": 24, "sunspots": 11, "lynx": 10}


@pytest.mark.parametrize("name", [*PERIODS, "gdp", "nile", "oil", "sales", "ma1"])
def test_the_samples_without_their_dates(name):
    assert periodogram(load_sample(name).to_numpy()).period == PERIODS.get(name)


@pytest.mark.parametrize(
    ("name", "words"), [("wine", "is a harmonic"), ("sunspots", "peak is broad"), ("lynx", "about 9.6")]
)
def test_remarks(name, words):
    assert words in " ".join(periodogram(load_sample(name)).remarks)


@pytest.mark.parametrize("kind", NOISES)
def test_noise_is_seldom_given_a_period(kind):
    assert false_periods(kind, n=200, repeats=40) <= 0.075


@pytest.mark.parametrize("pattern", ["sine", "jagged", "one spike"])
@pytest.mark.parametrize(("period", "cycles"), [(7, 12), (12, 12), (168, 6)])
def test_the_period_is_found_and_not_a_harmonic_or_a_multiple(pattern, period, cycles):
    assert periods_found(pattern, period, cycles, repeats=10) >= 0.9


def test_a_jagged_year_is_found_exactly_and_a_smooth_one_is_called_rough():
    jagged = periodogram(np.resize(np.random.default_rng(1).normal(size=365), 1460) + noise(1460))
    assert jagged.summary == "The periodogram suggests a period of 365 steps."
    smooth = periodogram(wave(1460, 365) + noise(1460))
    assert abs(smooth.period - 365) <= 7
    assert "about" in smooth.summary


@pytest.mark.parametrize(("length", "width"), [(52.1775, 0.02), (30.44, 0.03), (12.4, 0.12)])
def test_a_sharp_cycle_of_no_whole_length_is_rounded_and_not_multiplied(length, width):
    phase = np.arange(2000) / length % 1
    result = periodogram(8 * np.exp(-(((phase - 0.5) / width) ** 2)) + noise(2000))
    assert result.period == round(length)
    assert "drift out of step" in " ".join(result.remarks)


@pytest.mark.parametrize("x", [wave(96, 12), wave(96, 12) * 1e200, wave(96, 12) + np.arange(96) ** 2 / 100])
def test_a_clean_wave_at_any_scale_and_under_a_curved_trend(x):
    assert periodogram(x).period == 12


def test_gaps_are_bridged_with_a_note():
    result = periodogram(np.where(noise(240) > 1, np.nan, wave(240, 12)))
    assert result.period == 12
    assert "bridged" in result.notes[-1]


def test_the_period_is_given_in_the_dates_unit():
    series = pd.Series(wave(960, 96) + noise(960) / 9, pd.date_range("2024", periods=960, freq="15min"))
    assert "96 steps (24 hours)" in periodogram(series).summary


@pytest.mark.parametrize(
    ("x", "reason"),
    [
        ([1, 3, 2], "at least 16 values"),
        (np.arange(50) / 10, "straight line"),
        (np.arange(100) ** 2, "no cycle of 2 to 33"),
        ([0] * 50 + [1] * 50, "no cycle"),
        (np.eye(100)[40], "no cycle"),
    ],
)
def test_no_period_comes_with_its_reason(x, reason):
    result = periodogram(x)
    assert result.period is None
    assert reason in result.summary
