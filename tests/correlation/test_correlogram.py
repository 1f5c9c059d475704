"""Inputs that trip other tools. Four-decimal values were worked from the formulas in docs/methods.md."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from acfcore import SeriesError, acf, acovf, correlogram, pacf, white_noise_test
from tests.references import PI

GAPPY = np.array([1, -1, np.nan, -1, 1, -1, np.nan, -1, 1, -1, 1, -1])
FOUR_DECIMALS = {"rtol": 0, "atol": 5e-5}


def said(result):
    return " ".join(result.notes)


def test_a_pure_wave_keeps_its_pacf_within_one():
    expected = [0.6667, -0.7250, -0.2451, -0.3310, 0.4123]
    assert_allclose(pacf([0, 1, 2, 1, 0, -1, -2, -1] * 2, 5)[1:], expected, **FOUR_DECIMALS)


def test_the_pacf_goes_past_half_the_length():
    expected = [-0.1441, -0.0532, 0.2684, -0.4275, -0.1570, -0.1677]
    assert_allclose(pacf(PI[:10], 6)[1:], expected, **FOUR_DECIMALS)


def test_a_leading_gap_is_trimmed():
    result = correlogram(pd.Series(PI).diff(), 3)
    assert result.n == 19
    assert_allclose(result.table["acf"], [-0.4106, -0.0976, 0.1242], **FOUR_DECIMALS)
    assert "Trimmed 1 missing value" in said(result)


@pytest.mark.parametrize(
    "x",
    [GAPPY, pd.Series(GAPPY, pd.date_range("2020-01", periods=12, freq="MS")).dropna()],
    ids=["nan", "absent"],
)
def test_gaps_keep_their_place(x):
    result = correlogram(x, 2, se="white-noise")
    assert_allclose(result.table["acf"], [-0.875, 0.6042], **FOUR_DECIMALS)
    assert (result.n, result.n_observed) == (12, 10)
    assert "2 gaps" in said(result)
    variances = np.array([7 / 8**2, 6 / 8**2]) * 10 / 12  # 7 complete pairs at lag 1, and 6 at lag 2
    assert_allclose(result.table["se"] ** 2, variances)
    assert_allclose(result.table["q"], np.cumsum(result.table["acf"] ** 2 / variances))


def test_the_pacf_ends_where_gaps_break_the_recursion():
    result = correlogram(GAPPY, 11)
    partial = result.table["pacf"]
    assert partial.dropna().abs().max() < 1
    assert f"PACF stops before lag {partial.isna().idxmax()}" in said(result)


def test_a_lag_with_no_pairs_has_no_estimate_and_no_degree_of_freedom():
    result = correlogram(np.column_stack([PI, np.full(20, np.nan)]).ravel(), 4)
    assert result.table["acf"].isna().tolist() == [True, False, True, False]
    assert result.test.df == 2
    assert "no pair of values at lag 1 and 3" in said(result)


def test_too_many_lags_are_cut_with_a_note():
    result = correlogram(PI[:10], 10)
    assert result.table.index.tolist() == list(range(1, 10))
    assert "only 9 lags" in said(result)
    assert len(acf(PI[:10], 10**12)) == 10


@pytest.mark.parametrize(
    "x",
    [
        [0.1] * 20,
        np.zeros(5),
        np.diff(np.linspace(0, 2, 21)),
        np.diff(1000 + 0.1 * np.arange(500)),
        [1e200] * 4,
    ],
)
def test_a_series_that_does_not_vary_is_refused(x):
    with pytest.raises(SeriesError, match="does not vary"):
        correlogram(x)


def test_small_variation_about_a_large_mean_counts():
    # NIST's NumAcc4 construction; its certified lag-1 autocorrelation is −0.999.
    assert_allclose(acf([10000000.2, *[10000000.1, 10000000.3] * 500], 1)[1], -0.999, rtol=1e-10)
    assert_allclose(acf(PI + 1e15, 5), acf(PI, 5), atol=1e-12)


@pytest.mark.parametrize("scale", [1e200, 1e-200, 1e307, 1e-310, 1e100])
@pytest.mark.parametrize("se", ["bartlett", "robust"])
def test_extreme_scales(scale, se):
    result, expected = correlogram(PI * scale, 5, se=se), correlogram(PI, 5, se=se)
    assert_allclose(result.table, expected.table, rtol=1e-9)
    assert_allclose([result.mean / scale, result.test.pvalue], [4.85, expected.test.pvalue], rtol=1e-9)


def test_a_variance_that_cannot_be_stored_is_named():
    assert "too large or too small" in said(correlogram(PI * 1e200))
    with pytest.raises(SeriesError, match="Rescale"):
        acovf(PI * 1e-200)


def test_a_straight_line():
    assert_allclose(acf([1, 2, 3, 4, 5], 4), [1, 0.4, -0.1, -0.4, -0.4])
    table = correlogram(range(1, 21), 4).table
    assert_allclose(table["band"], [0.4383, 0.6853, 0.8116, 0.8817], **FOUR_DECIMALS)
    assert table["ci_high"].max() < 1


def test_the_default_shows_two_days_of_hourly_values():
    hours = pd.Series(np.tile(np.arange(24), 5), pd.date_range("2024-01-01", periods=120, freq="h"))
    assert correlogram(hours).lags == 48
    assert correlogram(hours, period=1).lags == 30


def test_residuals_lose_degrees_of_freedom():
    test = white_noise_test(PI, 5, model_df=2)
    assert_allclose([test.statistic, test.df, test.pvalue], [3.0257, 3, 0.3877], **FOUR_DECIMALS)
    assert correlogram(PI, 5, model_df=2).table["q_p"].isna().tolist() == [True, True, False, False, False]
    assert "no p-value" in said(white_noise_test(PI, 2, model_df=2))


def test_the_acf_and_the_pacf_have_their_own_lags_and_alpha():
    table = correlogram(PI, 4, se="simple", alpha=0.1, pacf_lags=8, pacf_alpha=0.01).table
    assert table.count()[["acf", "pacf"]].tolist() == [4, 8]
    quantiles = stats.norm.isf([0.05, 0.05 / 4, 0.005, 0.005 / 8])
    assert_allclose(table.loc[1, ["band", "band_all", "pacf_band", "pacf_band_all"]], quantiles / np.sqrt(20))


def test_an_adjusted_acf_past_one_is_named_and_leaves_the_tests_alone():
    adjusted, usual = correlogram(range(10), 9, adjusted=True), correlogram(range(10), 9)
    assert "past ±1" in said(adjusted)
    assert_allclose(adjusted.table[["pacf", "q"]], usual.table[["pacf", "q"]])


def test_squares_and_normal_scores():
    assert_allclose(correlogram(PI, 5, of="squares").table["acf"], acf((PI - 4.85) ** 2, 5)[1:])
    scores = stats.norm.ppf((stats.rankdata(PI) - 0.375) / 20.25)
    assert_allclose(correlogram(np.exp(5 * PI), 5, of="normal-scores").table["acf"], acf(scores, 5)[1:])
    with pytest.raises(SeriesError, match="squares do not vary"):
        correlogram([1, -1] * 5, of="squares")


def test_the_robust_test_says_when_it_bounds_its_lags():
    test = white_noise_test(np.random.default_rng(1).normal(size=600), 300, method="robust")
    assert (test.lags, test.df) == (100, 100)
    assert "first 100 of the 300 lags" in said(test)


@pytest.mark.parametrize(
    ("x", "keywords", "message"),
    [
        ([], {}, "no values"),
        ([np.nan] * 5, {}, "no values"),
        ([1, 2], {}, "only 2 values"),
        ([1, 2, np.inf, 4], {}, "number 3 is infinite"),
        (["a", "b", "c"], {}, "real numbers"),
        ([1j, 2, 3], {}, "real numbers"),
        (pd.Series(pd.date_range("2020", periods=5)), {}, "real numbers"),
        (np.ones((4, 4)), {}, "one dimension"),
        (None, {}, "one dimension"),
        (PI, {"lags": 0}, "lags must be a whole number of 1 or more"),
        (PI, {"lags": 2.5}, "lags must be"),
        (PI, {"alpha": 5}, "alpha must lie between 0 and 1"),
        (PI, {"se": "Bartlet"}, "'bartlett', 'white-noise', 'simple', 'robust'"),
        (PI, {"preset": "excel"}, "preset must be one of"),
        (PI, {"model_df": -1}, "model_df must be"),
    ],
)
def test_bad_input_names_its_cause(x, keywords, message):
    with pytest.raises(SeriesError, match=message):
        correlogram(x, **keywords)


@pytest.mark.parametrize(
    "x",
    [
        [None if np.isnan(value) else value for value in GAPPY],
        pd.Series(GAPPY).astype("Int64"),
        np.ma.masked_equal(np.nan_to_num(GAPPY, nan=99), 99),
        pd.DataFrame({"x": GAPPY}),
    ],
)
def test_every_way_to_mark_a_gap(x):
    assert_allclose(acf(x, 1), [1, -0.875])


def test_a_notebook_shows_a_table_and_keeps_names_as_text():
    html = correlogram(pd.Series(PI, name="<b>x</b>"), 2)._repr_html_()
    assert "<table" in html
    assert "&lt;b&gt;x" in html
