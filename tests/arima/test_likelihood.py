"""The engine beside statsmodels' Kalman filter, which shares no code with it, and beside dense algebra."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal, t
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.statespace.sarimax import SARIMAX

from acfcore import ArmaModel, fit
from acfcore.arima import likelihood as likelihoods
from acfcore.arima.likelihood import Likelihood
from acfcore.arima.orders import ArmaOrder, Differencing
from acfcore.correlation import coefficients_of

NOISE = np.random.default_rng(7).normal(size=400)
N, STEPS, PERIOD = 90, 9, 4
GAPS = {
    "none": [],
    "in the first cycle": [1, 2, 6],
    "a long run": list(range(30, 55)),
    "near the end": [N - 5, N - 3, N - 2],
    "scattered": list(range(3, N - 1, 7)) + list(range(5, N - 1, 9)),
}


def oracle(values, columns, order, seasonal_order, parameters):
    """With an exactly diffuse start. The last parameter is σ²."""
    seasonal = (*seasonal_order, PERIOD * any(seasonal_order))
    exog = columns if columns.size else None
    return SARIMAX(values, exog, order, seasonal, use_exact_diffuse=True).filter(parameters, cov_type="none")


def informative_log_likelihood(filtered):
    diffuse = filtered.filter_results.forecasts_error_diffuse_cov
    return filtered.llf if diffuse is None else filtered.llf_obs[diffuse[0, 0] < 1e-8].sum()


@settings(max_examples=60, phases=[Phase.generate])
@given(
    order=st.tuples(st.integers(0, 2), st.integers(0, 1), st.integers(0, 2)),
    seasonal_order=st.tuples(*[st.integers(0, 1)] * 3),
    gaps=st.sampled_from(sorted(GAPS)),
    has_outlier=st.booleans(),
    has_shift=st.booleans(),
    seed=st.integers(0, 999),
)
def test_a_fit_and_its_forecast_are_those_of_the_kalman_filter(
    order, seasonal_order, gaps, has_outlier, has_shift, seed
):
    rng, time = np.random.default_rng(seed), np.arange(N + STEPS)
    sizes = (order[0], order[2], seasonal_order[0], seasonal_order[2])
    ar, ma, seasonal_ar, seasonal_ma = (coefficients_of(rng.uniform(-0.7, 0.7, size)) for size in sizes)
    parts = {"seasonal_ar": seasonal_ar, "seasonal_ma": -seasonal_ma, "seasonal_d": seasonal_order[1]}
    values = ArmaModel(ar, -ma, period=PERIOD, d=order[1], **parts).simulate(N, seed=seed)
    columns = np.column_stack([time == 20, time >= 62])[:, [has_outlier, has_shift]] * 1.0
    values += 6 * columns[:N].sum(axis=1)
    values[GAPS[gaps]] = np.nan

    terms = {"outliers": [20] * has_outlier, "shifts": [62] * has_shift}
    found = fit(values, order, seasonal_order, period=PERIOD, constant=False, **terms)
    arma, effects = np.split(found.table["estimate"].to_numpy(), [sum(sizes)])
    estimates = np.concatenate([effects, arma, [found.model.sigma**2]])
    expected = oracle(values, columns[:N], order, seasonal_order, estimates)
    assert found.converged
    assert found.log_likelihood == pytest.approx(informative_log_likelihood(expected), abs=2e-3)
    errors = expected.standardized_forecasts_error[0][found.residuals.dropna().index]
    assert found.residuals.dropna().to_numpy() / found.model.sigma == pytest.approx(errors, abs=2e-3)

    # No small move of any estimate gains, by the oracle's own likelihood.
    if found.arma.is_invertible and np.abs(found.arma.inverse_ar_roots).max(initial=0) < 0.98:
        for move in 0.003 * np.vstack([np.eye(len(estimates)), -np.eye(len(estimates))]):
            moved = oracle(values, columns[:N], order, seasonal_order, estimates + move)
            assert informative_log_likelihood(moved) < found.log_likelihood + 3e-3

    table, ahead = (
        found.forecast(STEPS).table,
        expected.get_forecast(STEPS, exog=columns[N:] if effects.size else None),
    )
    assert table["forecast"].to_numpy() == pytest.approx(ahead.predicted_mean, abs=2e-3)
    if not effects.size:  # The oracle takes the regression as known, and so its limits are narrower.
        n = found.residuals.count()
        reach = t.ppf(0.975, n - len(arma)) * np.sqrt(n / (n - len(arma))) * ahead.se_mean
        assert (table["high"] - table["forecast"]).to_numpy() == pytest.approx(reach, rel=1e-3)


@pytest.mark.parametrize(("d", "length"), [(0, 700), (1, 700), (2, 100)])
def test_a_very_long_gap_costs_no_accuracy(d, length):
    """The reference integrates the gaps out of the dense normal density."""
    values, gaps = ArmaModel([0.5], d=d).simulate(1000, seed=1), np.arange(150, 150 + length)
    factor = np.linalg.cholesky(toeplitz(arma_acovf([1, -0.5], [1], 1000 - d)))
    whitened = np.linalg.solve(factor, np.diff(np.column_stack([np.eye(1000)[:, gaps], values]), d, axis=0))
    triangle, n = np.abs(np.linalg.qr(whitened, mode="r").diagonal()), 1000 - d - length
    expected = n * (1 + np.log(2 * np.pi * triangle[-1] ** 2 / n))
    expected += 2 * np.log(factor.diagonal()).sum() + 2 * np.log(triangle[:-1]).sum()
    values[gaps] = np.nan
    ours = Likelihood(values, Differencing(d, 0, 1), False).evaluate(ArmaOrder(ar=1), np.array([0.5]))
    assert ours.deviance == pytest.approx(expected, abs=5e-3)


@pytest.mark.parametrize(
    ("order", "coefficients", "error"),
    [(ArmaOrder(0, 0, 1, 1), [0.5, 0.3], 1e-6), (ArmaOrder(1, 0, 0, 1), [0.5, -0.5], 2)],
)
def test_the_approximation_for_long_periods_is_close(order, coefficients, error, monkeypatch):
    seasonal = (order.seasonal_ar, 0, order.seasonal_ma, 30)
    model = SARIMAX(NOISE, order=(order.ar, 0, 0), seasonal_order=seasonal, concentrate_scale=True)
    expected, ours = (
        -2 * model.loglike(np.array(coefficients)),
        Likelihood(NOISE, Differencing(0, 0, 30), False),
    )
    assert ours.evaluate(order, np.array(coefficients)).deviance == pytest.approx(expected, abs=1e-6)
    monkeypatch.setattr(likelihoods, "MOST_EXACT_WORK", 0)
    ours = Likelihood(NOISE, Differencing(0, 0, 30), False)
    assert not ours.is_exact(order)
    assert ours.evaluate(order, np.array(coefficients)).deviance == pytest.approx(expected, abs=error)


def test_the_deviance_of_later_values_is_a_density_of_the_later_differences():
    """With the mean integrated out, it is the density of all the differences over that of the first two."""
    values = NOISE[:30] + 5
    likelihood = Likelihood(values, Differencing(0, 0, 1), True)
    ours = likelihood.deviance_of(np.arange(30) >= 3, ArmaOrder(ar=1), np.array([0.6]))
    covariance, changes = toeplitz(arma_acovf([1, -0.6], [1, -1], 29)), np.diff(values)
    deviances = [
        2 * multivariate_normal(cov=variance * covariance[:2, :2]).logpdf(changes[:2])
        - 2 * multivariate_normal(cov=variance * covariance).logpdf(changes)
        for variance in np.linspace(0.3, 1.5, 121)
    ]
    assert ours == pytest.approx(min(deviances), abs=0.005)


def test_an_ma_unit_root_beside_long_gaps_can_be_evaluated():
    values = np.random.default_rng(1).normal(size=5000)
    values[np.r_[100:900, 2000:2700, 3000:5000:3]] = np.nan
    # With θ = −1 the differences are those of white noise, whose variance is known.
    found = Likelihood(values, Differencing(1, 0, 1), False).evaluate(ArmaOrder(ma=1), np.array([-1.0]))
    assert np.sum(found.residuals**2) == pytest.approx(
        np.nansum((values - np.nanmean(values)) ** 2), rel=1e-3
    )
