from dataclasses import replace

import numpy as np
import pytest
from statsmodels.tsa.stattools import acf

import acfcore
from acfcore.teaching import Scenario

PLAIN = Scenario(ar1=0.7, n=300)
ALL = replace(PLAIN, outlier=40.0, shift=-3.0, sine2=1.5, wave2=20)


def test_additions_leave_the_shocks_and_the_theory_alone():
    t = np.arange(1, 301)
    expected = 40 * (t == 100) - 3 * (t > 150) + 1.5 * np.sin(np.pi * t / 10)
    np.testing.assert_allclose(ALL.series() - PLAIN.series(), expected, atol=1e-12)
    np.testing.assert_allclose(ALL.theory(3)[0], [0.7, 0.49, 0.343])
    assert ALL.name == "AR(1) with an outlier, a shift and a second season"
    assert ALL.correlogram().lags == 40


@pytest.mark.parametrize("scenario", [ALL, Scenario(sigma=0, shift=2.0), Scenario(sine=1.0, outlier=-5.0)])
def test_the_python_gives_the_series(scenario):
    names = {"np": np, "acfcore": acfcore}
    exec(scenario.python(), names)
    np.testing.assert_allclose(names["x"], scenario.series())


def test_the_note_quotes_the_lag_that_moved_most():
    hit = replace(PLAIN, outlier=60.0)
    before, after = acf(PLAIN.series())[1], acf(hit.series())[1]
    assert after < before / 4
    assert hit.notes[0] == f"With an outlier, the ACF at lag 1 goes from {before:.2f} to {after:.2f}."


@pytest.mark.parametrize("addition", ["outlier", "spell", "shift", "sine2"])
def test_the_note_starts_from_the_series_without_the_addition(addition):
    hit = replace(PLAIN, **{addition: -8.0})
    lags = hit.correlogram().lags
    before, after = acf(PLAIN.series(), nlags=lags), acf(hit.series(), nlags=lags)
    lag = np.abs(after - before).argmax()
    said = f"at lag {lag} goes from {before[lag]:.2f} to {after[lag]:.2f}."
    assert hit.notes[0].replace("−", "-").endswith(said)


def test_a_constant_with_a_shift_has_a_correlogram():
    step = Scenario(sigma=0, shift=2.0, n=100)
    assert step.name == "shift"
    assert step.correlogram().table["acf"][1] == pytest.approx(0.97)  # 98 like pairs less 1 unlike, of 100
