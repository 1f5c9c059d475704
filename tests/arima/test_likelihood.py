import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.statespace.sarimax import SARIMAX

from acfcore.arima.likelihood import Likelihood
from acfcore.arima.orders import Differencing, Terms, is_stable

NOISE = np.random.default_rng(7).normal(size=400)


def kalman_deviance(values, order, seasonal_order, coefficients):
    model = SARIMAX(values, order=order, seasonal_order=seasonal_order, concentrate_scale=True)
    return -2 * model.loglike(np.array(coefficients))


@pytest.mark.parametrize(
    ("terms", "coefficients"),
    [
        (Terms(ar=2), [1.0, -0.6]),
        (Terms(ma=2), [-1.0, 0.6]),
        (Terms(3, 1), [0.6, -0.5, 0.4, 0.7]),
        (Terms(1, 3), [-0.8, 0.3, 0.2, 0.1]),
        (Terms(1, 1, 1, 1), [0.5, 0.3, 0.8, -0.4]),
        (Terms(0, 1, 2, 0), [0.5, 0.3, 0.4]),
    ],
)
@pytest.mark.parametrize("gaps", [[], [20, 21, 22, 90]])
def test_deviance_equals_that_of_the_kalman_filter(terms, coefficients, gaps):
    values = NOISE[:120].copy()
    values[gaps] = np.nan
    ours = Likelihood(values, Differencing(0, 0, 4), 0, False).evaluate(terms, np.array(coefficients))
    p, q, seasonal_p, seasonal_q = terms
    expected = kalman_deviance(values, (p, 0, q), (seasonal_p, 0, seasonal_q, 4), coefficients)
    assert ours.deviance == pytest.approx(expected, abs=1e-5)


def test_gaps_in_a_differenced_series_lose_no_more_than_themselves():
    values = NOISE[:100].cumsum()
    values[[10, 11, 50]] = np.nan
    ours = Likelihood(values, Differencing(1, 0, 1), 1, False).evaluate(Terms(ar=1), np.array([0.4]))
    # statsmodels stands in a variance of 1e6 for the unknown start.
    assert ours.deviance == pytest.approx(kalman_deviance(values, (1, 1, 0), (0, 0, 0, 0), [0.4]), abs=1e-3)


@pytest.mark.parametrize(
    ("terms", "coefficients", "error"),
    [(Terms(0, 0, 1, 1), [0.5, 0.3], 1e-6), (Terms(1, 0, 0, 1), [0.5, -0.5], 2)],
)
def test_a_long_period_is_exact_alone_and_close_beside_ordinary_terms(terms, coefficients, error):
    ours = Likelihood(NOISE, Differencing(0, 0, 30), 0, False).evaluate(terms, np.array(coefficients))
    seasonal = (terms.seasonal_ar, 0, terms.seasonal_ma, 30)
    assert ours.deviance == pytest.approx(
        kalman_deviance(NOISE, (terms.ar, 0, 0), seasonal, coefficients), abs=error
    )


def test_conditional_deviance_is_a_density_of_the_later_differences():
    """With the mean integrated out, it is the density of all the differences over that of the first two."""
    values = NOISE[:30] + 5
    likelihood = Likelihood(values, Differencing(0, 0, 1), 3, True)
    ours = likelihood.conditional_deviance(likelihood.evaluate(Terms(ar=1), np.array([0.6])))
    covariance, changes = toeplitz(arma_acovf([1, -0.6], [1, -1], 29)), np.diff(values)
    deviances = [
        2 * multivariate_normal(cov=variance * covariance[:2, :2]).logpdf(changes[:2])
        - 2 * multivariate_normal(cov=variance * covariance).logpdf(changes)
        for variance in np.linspace(0.3, 1.5, 121)
    ]
    assert ours == pytest.approx(min(deviances), abs=0.005)


@given(st.lists(st.floats(-2, 2).map(lambda number: round(number, 3)), min_size=1, max_size=4))
def test_stability_agrees_with_the_roots(coefficients):
    largest = np.abs(np.roots([1, *(-c for c in coefficients)])).max()
    assert abs(largest - 1) < 1e-3 or is_stable(coefficients) == (largest < 1)
