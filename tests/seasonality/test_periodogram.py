import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from acfcore import load_sample
from acfcore.seasonality.periodogram import periodogram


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


def test_gaps_are_bridged_with_a_note():
    result = periodogram(np.where(noise(240) > 1, np.nan, wave(240, 12)))
    assert result.table.nlargest(1, "power")["period"].tolist() == [12]
    assert "bridged" in result.notes[-1]
