import numpy as np
import pandas as pd
import pytest
from scipy.stats import skew
from statsmodels.stats.diagnostic import acorr_ljungbox

from acfcore import ArmaModel, fit, load_sample
from acfcore.arima import maximise
from acfcore.arima.residuals import shape_of
from acfcore.identification.check import check_fit
from acfcore.series import observe
from tests.references import PI, values


def test_the_airline_model_passes_with_two_degrees_of_freedom_fewer():
    found = fit(np.log(load_sample("airline")), (0, 1, 1), (0, 1, 1))
    check = check_fit(found)
    expected = acorr_ljungbox(found.residuals, [24], model_df=2).iloc[0]
    assert check.residuals.test.pvalue == pytest.approx(expected["lb_pvalue"])
    assert check.headline == "The residuals look like white noise."
    assert "With p + q + P + Q = 2 taken off, it has 22 degrees of freedom" in check.evidence


def test_the_start_up_residual_cannot_hide_a_bad_model():
    series = 1000 + np.cumsum(np.tile([1] * 5 + [-1] * 5, 4))
    check = check_fit(fit(series, (0, 1, 0)), 5)
    assert check.headline == "The residuals are not white noise."
    assert "68.3 over 5 lags" in check.evidence


def test_a_season_that_the_model_misses_is_pointed_out():
    check = check_fit(fit(load_sample("wine"), (0, 1, 1)))
    assert check.headline == "The residuals are not white noise."
    assert "12" in check.notes[0]


def test_a_pass_that_most_lag_counts_would_reverse_is_called_narrow():
    check = check_fit(fit(np.log(load_sample("gnp")), (1, 1, 0), (0, 1, 1)))
    pvalues = acorr_ljungbox(check.fit.residuals, 20, model_df=2)["lb_pvalue"]
    assert pvalues[20] > 0.05 > pvalues.median()
    assert check.headline == "The residuals only just pass as white noise."


def test_theory_is_that_of_the_fitted_coefficients():
    found = fit(values("gdp"), (1, 1, 0))
    phi, (sample, acf, pacf) = found.table.loc["ar1", "estimate"], check_fit(found, 3).comparison
    assert acf == pytest.approx([phi, phi**2, phi**3])
    assert pacf == pytest.approx([phi, 0, 0])
    assert sample.mean == pytest.approx(np.diff(values("gdp")).mean())


def test_changing_variance_is_not_blamed_on_the_model():
    # testcorr's robust test finds no correlation in these returns at lag 5, where Ljung-Box does.
    check = check_fit(fit(values("oil_returns"), (0, 0, 0)), 5)
    assert check.residuals.test.pvalue < 0.05
    assert "variance changes" in check.headline


def test_too_few_lags_give_no_verdict():
    check = check_fit(fit(PI, (1, 0, 1)), 2)
    assert check.headline == "The residuals cannot be tested."
    assert "no degree of freedom" in check.evidence


def test_gaps_that_leave_no_differences_leave_the_residual_test():
    series = ArmaModel(d=1).simulate(200, seed=1)
    series[1::2] = np.nan
    check = check_fit(fit(series, (0, 1, 0)))
    assert check.comparison is None
    assert check.residuals.test.df == 10


def test_a_fit_that_did_not_converge_gets_no_pass(monkeypatch):
    monkeypatch.setattr(maximise, "FULL", maximise.FULL._replace(most_steps=1))
    assert check_fit(fit(values("sunspots"), (4, 1, 4))).headline == "The fit did not converge."


def test_a_large_residual_is_named_and_bars_a_pass():
    logs = np.log(load_sample("airline"))
    assert check_fit(fit(logs, (0, 1, 1), (0, 1, 1))).passes
    logs.iloc[-1] -= 0.4
    found = fit(logs, (0, 1, 1), (0, 1, 1))
    check, size = check_fit(found), found.residuals.iloc[-1] / np.sqrt(np.mean(found.residuals[:-1] ** 2))
    assert not check.passes
    assert check.headline == "The residuals show no clear autocorrelation, but one is too large."
    assert f"The residual at 1960-12 (−{-size:.1f} SD) is too large" in " ".join(check.notes)
    assert "1960-12" in " ".join(found.notes)


def test_large_residuals_do_not_hide_each_other():
    series = ArmaModel().simulate(45, seed=1)
    series[[7, 20, 33]] = 30
    assert np.abs(series - series.mean()).max() < 4 * series.std()
    assert sorted(check_fit(fit(series, (0, 0, 0), constant=False)).large) == [7, 20, 33]


def test_residuals_far_from_normal_bar_a_pass():
    coin = np.random.default_rng(1).integers(2, size=300)
    check = check_fit(fit(coin, (0, 0, 0)))
    assert check.headline == "The residuals show no clear autocorrelation, but they are far from normal."
    assert "tails are light (kurtosis 1.0, against 3)" in check.notes[-1]
    waits = np.random.default_rng(1).exponential(size=300)
    assert f"lean to high values (skewness {skew(waits):.1f}" in check_fit(fit(waits, (0, 0, 0))).notes[-1]


@pytest.mark.parametrize("n", [20, 200, 3000])
def test_normal_residuals_are_seldom_accused(n):
    series, draws = observe(np.arange(n)), np.random.default_rng(n).normal(size=(200, n))
    assert sum(bool(shape_of(pd.Series(each), series, 0).notes) for each in draws) <= 16


def test_a_fit_and_a_model_draw_their_own_acf():
    found = fit(values("gdp"), (1, 1, 0))
    phi = found.table.loc["ar1", "estimate"]
    for figure, name in [(found.plot(), "Fitted model"), (found.arma.plot(5), "ACF")]:
        assert next(figure.select_traces({"name": name})).y[:2] == pytest.approx([phi, phi**2])
