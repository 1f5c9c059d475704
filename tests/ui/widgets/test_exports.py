"""Each page's snippet gives that page's numbers."""

import numpy as np

from tests.references import reference
from tests.ui.apps import drawn, open_link


def result_of_snippet(app):
    scope = {}
    exec(app.code[0].value, scope)
    return scope["result"]


def test_the_snippet_of_a_cross_correlation():
    app = open_link("/cross_correlation?sample=sales&series=lead&d=1&lags=8&prewhiten=1", export=True)
    result = result_of_snippet(app)
    np.testing.assert_array_equal(result.table["ccf"], drawn(app, "CCF"))
    assert result.peak_lag == -3


def test_the_snippet_of_the_seasons():
    app = open_link("/seasonality?sample=airline&log=1&lags=3", export=True)
    result = result_of_snippet(app)
    by_month = np.log(reference("airline")["values"]).reshape(-1, 12)
    np.testing.assert_allclose(result.means, by_month.mean(axis=0))
    assert result.acf.shape == (12, 3)
    assert "Seasons (CSV)" in [button.label for button in app.download_button]


def test_the_snippet_of_a_simulated_series():
    app = open_link("/?sample=simulated&ma1=0.5&sine=2&noise=garch&seed=4&d=1", export=True)
    np.testing.assert_allclose(result_of_snippet(app).table["acf"], drawn(app, "ACF"), atol=1e-12)


def test_the_snippet_of_a_fit_prints_the_forecast_of_the_page():
    app = open_link("/identify?sample=airline&log=1&ahead=3", export=True)
    scope = {"print": (printed := []).append}
    exec(app.code[0].value, scope)
    np.testing.assert_allclose(printed[-1].table["forecast"], drawn(app, "Forecast")[-3:])


def test_the_snippet_of_a_fit_does_not_difference_twice():
    result = result_of_snippet(open_link("/identify?sample=airline&log=1&d=1&sd=1", export=True))
    # R: arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1))
    np.testing.assert_allclose(result.table["estimate"], [-0.4018, -0.5569], atol=1e-3)
