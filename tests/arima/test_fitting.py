import numpy as np
import pytest
from scipy.stats import chi2
from statsmodels.tsa.arima.model import ARIMA

from acfcore import ArmaModel, SeriesError, fit, load_sample, white_noise_test
from acfcore.arima import maximise
from tests.references import PI, reference, values

AIRLINE = (0, 1, 1), (0, 1, 1)


def fit_as_r_did(name):
    chosen, period = reference(name)["auto_arima"], reference(name)["period"]
    constant = "intercept" in chosen["coef"]
    return fit(values(name), chosen["order"], chosen["seasonal"], period=period, constant=constant), chosen


def aicc(found):
    k = len(found.table) + 1
    return found.aic + 2 * k * (k + 1) / (found.residuals.count() - k - 1)


@pytest.mark.parametrize(
    "name", ["airline", "gdp", "lynx", "ma1", "oil_returns", "sales", "sunspots", "temperature"]
)
def test_coefficients_and_aicc_equal_those_of_r(name):
    found, chosen = fit_as_r_did(name)
    assert found.converged
    assert [key.replace("intercept", "mean") for key in chosen["coef"]] == list(found.table.index)
    assert found.table["estimate"].tolist() == pytest.approx(
        list(chosen["coef"].values()), abs=1e-3, rel=1e-4
    )
    assert aicc(found) == pytest.approx(chosen["aicc"], abs=0.01)


def test_of_two_peaks_the_fit_is_at_least_as_high_as_that_of_r():
    found, chosen = fit_as_r_did("wine")
    assert chosen["aicc"] - 1 < aicc(found) < chosen["aicc"] + 0.01


def test_the_airline_model():
    series = np.log(load_sample("airline"))
    found = fit(series, *AIRLINE)
    # R's arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), the example of its help page.
    assert found.table["estimate"].tolist() == pytest.approx([-0.4018, -0.5569], abs=2e-4)
    assert found.table["se"].tolist() == pytest.approx([0.0896, 0.0731], abs=2e-4)
    assert found.log_likelihood == pytest.approx(244.7, abs=0.01)
    assert found.residuals.index.equals(series.index[13:])
    assert found.equation() == r"(1 - B)(1 - B^{12})\,x_t = (1 - 0.402\,B)(1 - 0.557\,B^{12})\,e_t"
    assert not any("approximation" in note or "rough" in note for note in found.notes)


def test_the_start_up_residual_is_dropped():
    series = 1000 + np.cumsum(np.tile([1] * 5 + [-1] * 5, 4))
    residuals = fit(series, (0, 1, 0)).residuals
    assert residuals.to_numpy() == pytest.approx(np.diff(series))
    assert white_noise_test(residuals, 5).statistic == pytest.approx(68.317, abs=1e-3)


def test_the_residual_test_loses_a_degree_of_freedom_for_each_arma_coefficient():
    table = fit(values("lynx"), (1, 0, 1)).residual_correlogram(5).table
    assert table["q_p"].iloc[:2].isna().all()
    assert table.loc[5, "q_p"] == pytest.approx(chi2.sf(table.loc[5, "q"], 3))


@pytest.mark.parametrize("scale", [1e200, 1e-200, 2e304])
def test_scale_changes_only_what_has_units(scale):
    plain, scaled = fit(values("lynx"), (2, 0, 0)), fit(values("lynx") * scale, (2, 0, 0))
    assert scaled.table["t"].tolist() == pytest.approx(plain.table["t"].tolist(), rel=1e-3)
    assert scaled.model.mean / scale == pytest.approx(plain.model.mean, rel=1e-4)
    assert scaled.model.sigma / scale == pytest.approx(plain.model.sigma, rel=1e-4)


def test_a_drift_is_kept_only_where_it_earns_its_place():
    changes = np.diff(values("gdp"))
    drift = fit(values("gdp"), (0, 1, 0)).table.loc["drift"]
    assert drift["estimate"] == pytest.approx(changes.mean())
    assert drift["se"] == pytest.approx(changes.std() / np.sqrt(len(changes)), rel=1e-3)
    assert fit(load_sample("nile"), (0, 1, 0)).table.empty
    assert fit(values("gdp"), (0, 1, 0), constant=False).table.empty


def test_a_seasonal_drift_is_per_time_step():
    series = values("airline")
    found = fit(series, (0, 0, 0), (0, 1, 0), period=12)
    assert found.model.drift == pytest.approx((series[12:] - series[:-12]).mean() / 12)


def test_gaps_keep_their_place():
    series = ArmaModel([0.6], d=1, drift=1.0).simulate(200, seed=4)
    gaps = [5, 6, 50, 120, 121, 122]
    series[gaps] = np.nan
    found = fit(series, (1, 1, 0))
    expected = ARIMA(series, order=(1, 1, 0), trend="t").fit()
    drift, ar, variance = expected.params
    assert found.table["estimate"].tolist() == pytest.approx([ar, drift], abs=2e-3)
    assert found.residuals.index[found.residuals.isna()].tolist() == gaps
    one_step_errors = np.delete(expected.standardized_forecasts_error[0], [0, *gaps]) * np.sqrt(variance)
    assert found.residuals.dropna().to_numpy() == pytest.approx(one_step_errors, abs=0.01)


def test_a_long_series_is_fitted_whole():
    found = fit(ArmaModel([0.5], [0.4]).simulate(20_000, seed=1), (1, 0, 1))
    assert found.table["estimate"].tolist() == pytest.approx([0.5, 0.4, 0], abs=0.05)
    assert found.notes == ()


def test_a_fit_that_runs_out_of_steps_says_so(monkeypatch):
    monkeypatch.setattr(maximise, "FULL", maximise.FULL._replace(most_steps=1))
    found = fit(values("sunspots"), (4, 1, 4))
    assert not found.converged
    assert found.notes[0].startswith("The fit did not converge")


def test_one_difference_too_many_is_noticed():
    found = fit(ArmaModel().simulate(200, seed=1), (0, 1, 1))
    assert "once too often" in found.notes[0]
    assert np.isfinite(found.table.to_numpy()).all()


def test_a_lag_in_both_the_ordinary_and_the_seasonal_part_is_fitted():
    model = ArmaModel([0.5, -0.5], seasonal_ar=[0.5], period=2)
    found = fit(model.simulate(2000, seed=1), (2, 0, 0), (1, 0, 0), period=2, constant=False)
    assert found.table["estimate"].tolist() == pytest.approx([0.5, -0.5, 0.5], abs=0.08)


def test_a_long_series_with_a_long_period_is_bounded_and_it_is_said():
    model = ArmaModel(ma=[-0.4], seasonal_ma=[-0.6], period=365, d=1, seasonal_d=1)
    found = fit(model.simulate(100_000, seed=1), *AIRLINE, period=365)
    assert found.table["estimate"].tolist() == pytest.approx([-0.4, -0.6], abs=0.03)
    assert "only the last 20,000 of the 100,000" in " ".join(found.notes)


@pytest.mark.parametrize(
    ("series", "arguments", "options", "words"),
    [
        (PI, [(1, 0)], {}, "three whole numbers"),
        (PI, [1], {}, "three whole numbers"),
        (PI, [(1, 0, 0), (0, 1, 1, 12)], {}, "period is given apart"),
        (PI, [(-1, 0, 0)], {}, "p in order"),
        (PI, [(500, 0, 0)], {}, "from 0 to 24"),
        (PI, [(1, 0, 0), (1, 0, 0)], {}, "needs a period"),
        (PI, [(6, 0, 6)], {}, "at least 28 values"),
        (PI, AIRLINE, {"period": 52}, "0 can be used"),
        (PI, [(0, 2, 0)], {"constant": True}, "quadratic trend"),
        (range(40), [(0, 1, 1)], {}, "exact trend"),
    ],
)
def test_bad_input_is_refused_with_its_cause(series, arguments, options, words):
    with pytest.raises(SeriesError, match=words):
        fit(series, *arguments, **options)
