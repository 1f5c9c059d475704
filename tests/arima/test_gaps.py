"""Real series with gaps at the start, in a long run and at the end, beside R's `forecast::Arima`."""

import numpy as np
import pytest
from scipy.stats import t

from acfcore import fit, load_sample
from tests.references import reference

CASES = reference("gaps")


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_coefficients_likelihood_and_forecast_are_those_of_r(case):
    values = load_sample(case["sample"]).to_numpy(copy=True)
    values = np.log(values) if case["log"] else values
    values[np.subtract(case["gaps"], 1)] = np.nan
    found = fit(values, case["order"], case["seasonal"], period=case["period"], constant=case["constant"])
    assert found.table["estimate"].tolist() == pytest.approx(case["coefficients"], abs=5e-4)
    assert found.log_likelihood == pytest.approx(case["log_likelihood"], abs=2e-3)

    table, sigma = found.forecast(12).table, found.model.sigma
    assert table["forecast"].tolist() == pytest.approx(case["forecast"], abs=0.002 * sigma)
    if not case["constant"]:  # R's limits take the constant as known.
        n = found.residuals.count()
        df = n - found.model_df
        errors = (table["high"] - table["forecast"]) / t.ppf(0.975, df) / np.sqrt(n / df)
        assert (errors / sigma).tolist() == pytest.approx(case["se_over_sigma"], rel=1e-3)
