"""Each page's snippet gives that page's numbers, and a report says what it lacks."""

import numpy as np
import pytest

from acfcore import SeriesError
from acfui.data.study import Study
from acfui.data.workspace import Workspace
from acfui.widgets import exports
from tests.references import reference
from tests.ui.apps import drawn, open_link, run, upload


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


@pytest.fixture
def report_of(monkeypatch):
    """Gives the HTML behind a page's report button."""
    files = {}
    monkeypatch.setattr(
        exports, "_download", lambda label, build, name, help, key: files.update({key: build})
    )

    def html(app):
        app.session_state["export"] = True
        run(app)
        return files["report"]()

    return html


def refuse(*_):
    raise SeriesError("The series will not do.")


def test_a_report_has_every_part_or_says_why_the_model_is_missing(report_of, monkeypatch):
    app = open_link("/identify?sample=nile")
    html = report_of(app)
    assert all(f"<h2>{part}</h2>" in html for part in ("Diagnosis", "Model", "Forecast"))
    assert "This report has no" not in html
    monkeypatch.setattr(Study, "forecast", refuse)
    assert "This report has no model or forecast. The series will not do." in report_of(app)


def test_a_report_says_why_the_diagnosis_is_missing(report_of, monkeypatch):
    app = open_link("/?sample=nile")
    monkeypatch.setattr(Workspace, "diagnosis", refuse)
    assert "This report has no diagnosis. The series will not do." in report_of(app)


def test_a_report_on_uneven_times_says_that_it_has_no_diagnosis(report_of):
    times = np.datetime64("2020-01-01T00:00:00") + (9770 * np.arange(60) ** 1.3).astype(int)
    content = "t,v\n" + "".join(f"{time},{k * k % 17}\n" for k, time in enumerate(times))
    app = upload(open_link("/"), "uneven.csv", content.encode())
    assert "no diagnosis, because the times are uneven" in report_of(app)
