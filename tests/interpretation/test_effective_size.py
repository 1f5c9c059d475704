import math

import numpy as np
import pytest
from arviz_stats.base import array_stats

from acfcore import SeriesError, compare, effective_sample_size, load_sample, transform
from tests.simulated.scenarios import arma, repeating, sloped, summed


def draw(process, n, seed=0):
    return process(np.random.default_rng(seed), n)


@pytest.mark.parametrize("phi", [-0.5, 0.0, 0.5, 0.9])
def test_an_ar1_agrees_with_the_formula_and_with_arviz(phi):
    x = draw(arma((phi,)), 40_000)
    found = effective_sample_size(x)
    assert found.autocorrelation_time == pytest.approx((1 + phi) / (1 - phi), rel=0.12)
    assert found.size == pytest.approx(array_stats.ess(x[np.newaxis], method="mean"), rel=0.03)
    assert found.se_of_mean == pytest.approx(x.std(ddof=1) / math.sqrt(found.size))
    assert found.summary.startswith("These 40,000 values are worth about")
    assert "rough" not in found.summary


def test_gaps_thin_the_correlation_out():
    # With a share q kept at random, the mean's variance is that of τ = 1 + 2qφ/(1 − φ).
    x = np.where(np.random.default_rng(1).uniform(size=40_000) < 0.5, draw(arma((0.8,)), 40_000), np.nan)
    assert effective_sample_size(x).autocorrelation_time == pytest.approx(5, rel=0.12)


@pytest.mark.parametrize("scale", [1e200, 1e-200])
def test_the_scale_changes_only_the_error(scale):
    x = draw(arma((0.5,)), 500)
    plain, scaled = effective_sample_size(x), effective_sample_size(scale * x)
    assert (scaled.size, scaled.se_of_mean / scale) == pytest.approx((plain.size, plain.se_of_mean))


@pytest.mark.parametrize(
    ("process", "n", "reason"),
    [
        (summed(arma()), 1000, "not stationary"),
        (sloped(arma(), 3), 1000, "not stationary"),
        (lambda rng, n: arma()(rng, n) + 3 * (np.arange(n) > n / 2), 400, "not stationary"),
        (repeating("sine", 12, arma()), 400, "season"),
        (arma((0.7,)), 100, "too short"),
        (arma(), 30, "too short"),
        (arma(), 4, "too short"),
    ],
    ids=range(7),
)
def test_a_reason_takes_the_place_of_a_number(process, n, reason):
    found = effective_sample_size(draw(process, n))
    assert np.isnan([found.size, found.autocorrelation_time, found.se_of_mean]).all()
    assert reason in found.summary
    assert found.summary in found.notes


def test_the_remedy_brings_a_number():
    assert effective_sample_size(transform(load_sample("nile"), shifts=["1899"])).size > 50


def test_a_difference_of_noise_is_capped_and_a_wave_is_called_rough():
    capped = effective_sample_size(np.diff(draw(arma(), 1001)))
    assert capped.size == pytest.approx(3000)
    assert "capped" in capped.summary
    assert "rough" in effective_sample_size(draw(arma((1.2, -0.8)), 3000)).summary


def test_a_constant_is_refused():
    with pytest.raises(SeriesError, match="does not vary"):
        effective_sample_size([1.0] * 100)


def test_the_table_of_many_series_has_the_same_numbers():
    series = {n: draw(arma((0.6,)), n, n) for n in (40, 700, 1500)}
    series[1500][100:300] = np.nan
    expected = [effective_sample_size(x).size for x in series.values()]
    assert np.isfinite(expected).tolist() == [False, True, True]
    np.testing.assert_allclose(compare(series).table["effective_size"], expected)
