import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from acfcore import acf, pacf
from acfcore.correlation import kernel

METHODS = [kernel.by_dot_products, kernel.by_matrix_products, kernel.by_block_spectra, kernel.by_one_spectrum]
SEEDS = st.integers(0, 2**32 - 1)
# Lengths on either side of each place where a method starts a new piece.
LENGTHS = st.integers(2, 200) | st.builds(
    int.__add__, st.sampled_from([8192, 16_384, 32_768, 65_536, 131_072]), st.integers(-300, 40)
)


def plain_sums(x, lags):
    return [np.sum(x[: len(x) - lag] * x[lag:]) for lag in range(lags + 1)]


@pytest.mark.parametrize("method", METHODS)
@given(seed=SEEDS, n=LENGTHS, lags=st.integers(0, 90))
def test_every_method_equals_the_plain_sum(method, seed, n, lags):
    x, lags = np.random.default_rng(seed).normal(3, 1, n), min(lags, n - 1)
    assert_allclose(method(x, lags, 2.5), plain_sums(x - 2.5, lags), rtol=0, atol=1e-12 * n)


@pytest.mark.parametrize(
    ("n", "lags", "method"),
    [
        (50_000, 5, METHODS[0]),
        (50_000, 40, METHODS[1]),
        (140_000, 2100, METHODS[2]),
        (3000, 2999, METHODS[3]),
    ],
)
def test_each_method_is_reached_and_counts_pairs_exactly(n, lags, method):
    present = np.random.default_rng(n).random(n) < 0.7
    assert kernel.choose_method(n, lags) is method
    assert np.rint(kernel.lagged_products(present, lags)).tolist() == plain_sums(present, lags)


@given(
    seed=SEEDS,
    shift=st.integers(-(10**12), 10**12),
    power=st.integers(-250, 250),
    sign=st.sampled_from([1, -1]),
)
def test_shift_and_scale_change_nothing(seed, shift, power, sign):
    x = np.random.default_rng(seed).integers(-50, 50, 60).astype(float)
    assert_allclose(acf(x + shift, 20), acf(x, 20), atol=1e-11)
    assert_allclose(acf(x * sign * 10.0**power, 20), acf(x, 20), atol=1e-12)


@given(seed=SEEDS, n=st.integers(3, 150), sums=st.integers(0, 3), gap_share=st.sampled_from([0, 0, 0.3]))
def test_the_pacf_stays_within_one(seed, n, sums, gap_share):
    random = np.random.default_rng(seed)
    x = random.normal(size=n)
    for _ in range(sums):
        x = x.cumsum()
    x[3:][random.random(n - 3) < gap_share] = np.nan
    partial = pacf(x, n - 1)[1:]
    assert not (np.abs(partial) >= 1).any()
    assert gap_share or not np.isnan(partial).any()
