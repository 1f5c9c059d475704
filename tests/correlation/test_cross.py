import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from numpy.testing import assert_allclose
from scipy import signal, stats
from statsmodels.tsa.ar_model import AutoReg, ar_select_order

from acfcore import SeriesError, acf, cross_correlogram, load_sample, transform
from acfcore.correlation.cross import whiten
from tests.references import PI, reference
from tests.simulated.seasons_and_pairs import false_leads

SALES, LEAD = (transform(load_sample("sales", name), d=1) for name in ("sales", "lead"))


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def test_equals_rs_ccf():
    expected, result = reference("sales")["ccf_diff"], cross_correlogram(SALES, LEAD, 20)
    assert result.table.index.tolist() == expected["lags"]
    assert_allclose(result.table["ccf"], expected["ccf"], atol=1e-12)
    assert_allclose(result.table["band"], stats.norm.ppf(0.975) / np.sqrt(149))
    assert_allclose(result.table["band_all"], stats.norm.isf(0.025 / 41) / np.sqrt(149))
    assert "lead moves 3 steps before sales" in result.headline


def test_two_lone_spikes():
    a, b = pd.Series(np.eye(12)[3], name="a"), pd.Series(np.eye(12)[5], name="b")
    for result, lag in [(cross_correlogram(a, b), -2), (cross_correlogram(b, a), 2)]:
        # By hand, in 144ths: the ten products add up to 121 + 9, and the squares to 121 + 11.
        assert result.table.loc[lag, "ccf"] == pytest.approx(130 / 132)
        assert result.table.index[0] == -result.table.index[-1] < -2
        assert "a moves 2 steps before b" in result.summary
        assert "one pair" in result.warning


@pytest.mark.parametrize("seed", range(5))
def test_with_gaps_it_is_the_plain_sum_as_in_rs_na_pass(seed):
    x, y = noise(60, seed), noise(60, seed + 9)
    x[[5, 6, 30 + seed]], y[[9, 40]] = np.nan, np.nan
    u, v = (pd.Series((each - np.nanmean(each)) / np.nanstd(each)) for each in (x, y))
    products = {lag: u.shift(-lag) * v for lag in range(-20, 21)}
    expected = [each.sum() / (each.count() + abs(lag)) for lag, each in products.items()]
    assert_allclose(cross_correlogram(x, y, 20).table["ccf"], expected, atol=1e-12)


def test_a_series_with_itself_gives_its_acf_at_any_scale():
    result = cross_correlogram(PI * 1e200, 5e-200 - PI * 1e-200, 5)
    assert_allclose(result.table["ccf"], -np.r_[acf(PI, 5)[:0:-1], acf(PI, 5)], atol=1e-12)
    assert "at the same time" in result.headline
    assert "opposite directions" in result.evidence


def test_too_many_lags_and_lags_with_no_pair():
    assert "only 19 lags" in cross_correlogram(PI, PI[::-1], 50).notes[-1]
    x, y = (np.where(np.arange(41) % 2, np.nan, noise(41, seed)) for seed in (1, 2))
    result = cross_correlogram(x, y, 2)
    assert result.table["ccf"].isna().tolist() == [False, True, False, True, False]
    assert "lag −1 and 1" in result.notes[-1]


def test_prewhitening_equals_statsmodels_autoregression():
    x = stats.zscore(SALES.to_numpy())
    residuals, order = whiten(x, None, "x")
    assert order == len(ar_select_order(x, 21, ic="aic").ar_lags)
    assert_allclose(residuals[order:], AutoReg(x, order).fit().resid, atol=1e-10)


def test_the_warning_needs_both_series_autocorrelated_and_goes_with_prewhitening():
    assert "Both series are autocorrelated" in cross_correlogram(SALES, LEAD).warning
    assert cross_correlogram(SALES, noise(149)).warning is None
    whitened = cross_correlogram(SALES, LEAD, prewhiten=True)
    assert (whitened.headline, whitened.warning) == ("lead moves 3 steps before sales.", None)


def test_prewhitening_finds_the_lag_between_two_random_walks():
    shocks = noise(305)
    result = cross_correlogram(shocks[5:].cumsum(), (shocks[:-5] + noise(300, 1)).cumsum(), prewhiten=True)
    assert result.peak_lag == -5
    assert result.table.loc[-5, "ccf"] == pytest.approx(0.5**0.5, abs=0.07)


def test_a_long_season_is_warned_of_and_prewhitened_once_the_period_is_given():
    x, y = (signal.lfilter([1], [1, *[0] * 51, -0.8], noise(1000, seed)) for seed in (1, 2))
    assert "still autocorrelated" in cross_correlogram(x, y, prewhiten=True).warning
    assert cross_correlogram(x, y, prewhiten=True, period=52).warning is None


@pytest.mark.parametrize("kind", ["AR(1), 0.9", "random walk"])
def test_unrelated_series_fool_the_raw_bands_but_not_the_prewhitened_ones(kind):
    rates = false_leads(kind, n=200, repeats=100)
    assert rates["raw"] > 0.5
    assert rates["raw, unwarned"] == 0
    assert rates["prewhitened"] <= 0.09  # 5%, and two standard errors
    assert 0.03 < rates["prewhitened, per lag"] < 0.06


def test_extremes_that_meet_by_chance_are_warned_of():
    x, y = noise(200), noise(200, 1)
    x[50], y[57] = 15, -15
    assert "one pair" in cross_correlogram(x, y).warning
    assert cross_correlogram(x, noise(200, 1) + 2 * np.roll(x, 7)).warning is None


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        ([1] * 30, {}, "For y: The series does not vary"),
        (noise(31), {}, "lengths differ"),
        (range(30), {"prewhiten": True}, "past of y predicts it exactly"),
        ([*PI[:10], *[np.nan] * 20], {"prewhiten": True}, "at least 20 values"),
        (noise(30), {"lags": -1}, "lags must be"),
        (noise(30), {"alpha": 0}, "alpha must"),
    ],
)
def test_refusals(y, options, message):
    with pytest.raises(SeriesError, match=message):
        cross_correlogram(noise(30), y, **options)


@pytest.mark.parametrize("lags", [0, 5, 140])
def test_the_figure_is_valid_and_names_stay_text(lags):
    figure = go.Figure(cross_correlogram(SALES.rename("<b>$x$"), LEAD, lags).plot().to_dict())
    sides = [shape.label.text for shape in figure.layout.shapes if shape.label.text]
    assert sides == ["← &lt;b&gt;&#36;x&#36; first", "lead first →"]
    assert next(figure.select_traces({"name": "CCF"})).text[lags].endswith("at the same time")


@pytest.mark.parametrize("order", [1, -1])
def test_a_shared_season_is_not_read_as_a_lead(order):
    noise, hours = np.random.default_rng(0).normal(size=(2, 2000)), np.arange(2000)
    pair = [
        np.sin(2 * np.pi * (hours - delay) / 24) + each for delay, each in zip((0, 3), noise, strict=True)
    ]
    result = cross_correlogram(*pair[::order], 60)
    assert result.peak_lag
    assert "do not tell which series moves first" in result.headline


def test_a_lead_between_autocorrelated_series_is_still_named():
    x = signal.lfilter([1], [1, -0.8], np.random.default_rng(0).normal(size=505))
    assert "moves 5 steps before" in cross_correlogram(x[5:], x[:-5]).headline
