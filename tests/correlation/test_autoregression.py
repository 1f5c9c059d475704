import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.api import OLS, add_constant
from statsmodels.tsa.ar_model import AutoReg, ar_select_order

from acfcore import ArmaModel
from acfcore.correlation import coefficients_of, fit_autoregression, partials_of

SERIES = ArmaModel([0.9, -0.5], mean=7).simulate(300, seed=1)


@given(st.lists(st.floats(-2, 2).map(lambda number: round(number, 3)), min_size=1, max_size=4))
def test_the_step_down_agrees_with_the_roots_and_the_step_up_undoes_it(coefficients):
    largest = np.abs(np.roots([1, *(-c for c in coefficients)])).max()
    partials = partials_of(np.array(coefficients))
    assert abs(largest - 1) < 1e-3 or (partials is not None) == (largest < 1)
    if partials is not None:
        assert coefficients_of(partials) == pytest.approx(coefficients, abs=1e-9)


def test_the_fit_and_its_order_are_those_of_statsmodels():
    found, expected = fit_autoregression(SERIES, [1, 2, 12]), AutoReg(SERIES, [1, 2, 12]).fit()
    assert [found.constant, *found.coefficients] == pytest.approx(expected.params)
    assert found.residuals(SERIES) == pytest.approx(expected.resid)
    chosen = fit_autoregression(SERIES, range(1, 9), penalty=2)
    assert chosen.lags.tolist() == ar_select_order(SERIES, 8, "aic").ar_lags


def test_a_gap_costs_the_rows_that_it_enters():
    gappy = np.where(np.arange(300) % 10 == 3, np.nan, SERIES)
    expected = OLS(gappy[1:], add_constant(gappy[:-1]), missing="drop").fit()
    assert fit_autoregression(gappy, [1]).coefficients[0] == pytest.approx(expected.params[1])
