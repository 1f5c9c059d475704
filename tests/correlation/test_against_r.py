"""Every estimate against R, perARMA and testcorr. tests/reference/README.md names the calls."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from acfcore import acf, acovf, correlogram, load_sample, pacf, transform, white_noise_test
from tests.references import reference, values

COMPLETE = ["airline", "gdp", "lynx", "ma1", "oil_returns", "sales", "sunspots", "temperature", "wine"]
TRANSFORMS = {None: {}, "diff1": {"d": 1}, "diff1_sdiff": {"d": 1, "seasonal_d": 1}}
# Rounding alone separates the two programs; the recursion magnifies it to about 1e-12.
CLOSE = {"rtol": 1e-9, "atol": 1e-11}


def blocks(names):
    return [(name, key) for name in names for key in TRANSFORMS if key is None or key in reference(name)]


def series_and_expected(name, key):
    x = transform(values(name), period=reference(name)["period"], **TRANSFORMS[key])
    return x, reference(name)[key] if key else reference(name)


@pytest.mark.parametrize(("name", "key"), blocks([*COMPLETE, "co2"]))
def test_estimates(name, key):
    x, r = series_and_expected(name, key)
    lags = r["max_lag"]
    result = correlogram(x, lags)
    assert result.n == r["n"]
    assert_allclose([result.mean, result.variance], [r["mean"], r["variance"]], **CLOSE)
    assert_allclose(acf(x, lags), r["acf"], **CLOSE)
    assert_allclose(acovf(x, lags), r["acov"], rtol=1e-9)
    assert_allclose(pacf(x, lags), [1, *r["pacf"]], **CLOSE)
    assert_allclose(result.table["acf"], r["acf"][1:], **CLOSE)
    assert_allclose(result.table["pacf"], r["pacf"], **CLOSE)


@pytest.mark.parametrize(("name", "key"), blocks(COMPLETE))
def test_portmanteau_tests_and_ar_model(name, key):
    x, r = series_and_expected(name, key)
    lags, n = r["max_lag"], r["n"]
    table = correlogram(x, lags).table
    assert_allclose(table["q"], r["ljung_box"]["statistic"], rtol=1e-9)
    assert_allclose(table["q_p"], r["ljung_box"]["p_upper"], rtol=1e-9, atol=1e-300)
    assert_allclose(table["ar"], r["ar_yw"]["coef"], **CLOSE)
    # ar.yw scales the prediction variance by n / (n − K − 1).
    prediction_variance = table["variance_ratio"].iloc[-1] * r["acov"][0] * n / (n - lags - 1)
    assert_allclose(prediction_variance, r["ar_yw"]["var_pred"], rtol=1e-9)
    for method in ("ljung-box", "box-pierce"):
        test, expected = white_noise_test(x, 10, method=method), r[method.replace("-", "_")]
        assert_allclose(
            [test.statistic, test.pvalue], [expected["statistic"][9], expected["p_upper"][9]], 1e-9
        )
        assert test.df == 10


@pytest.mark.parametrize(
    ("key", "steps"),
    [
        ("raw", {}),
        ("demeaned", {"remove_mean": True}),
        ("periodic_demeaned", {"remove_seasonal_means": True}),
    ],
)
def test_the_four_normalisations_of_perarma(key, steps):
    x, expected = transform(load_sample("temperature"), **steps), reference("temperature")["perarma"][key]
    for flag, (estimate, adjusted) in enumerate([(acovf, False), (acf, False), (acovf, True), (acf, True)]):
        assert_allclose(
            estimate(x, 48, adjusted=adjusted, center=False), expected["acf"][f"normflg{flag}"], **CLOSE
        )
    assert_allclose(pacf(x, 40, center=False)[1:], expected["pacf"], **CLOSE)


def test_robust_inference_equals_testcorr():
    x, expected = transform(load_sample("oil"), log=True, d=1), reference("oil_returns")["testcorr"]
    table = correlogram(x, 40, se="robust").table
    assert_allclose(table["t"], expected["ttilde"], **CLOSE)
    assert_allclose(table["band"], np.array(expected["rcb"])[:, 1], **CLOSE)
    assert_allclose(table["pacf_se"], table["se"])
    tests = [white_noise_test(x, lags, method="robust") for lags in range(1, 41)]
    assert_allclose([test.statistic for test in tests], expected["qtilde"], **CLOSE)
    assert_allclose([test.pvalue for test in tests], expected["pvqtilde"], **CLOSE)
    assert_allclose(correlogram(x, 40, se="robust").test.statistic, expected["qtilde"][-1], **CLOSE)
