import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.visits import LAPTOP, PHONE, drawn, export, settle, wait_until_drawn
from tests.references import reference


def test_from_the_passengers_to_the_airline_model(visit):
    page = visit("/identify?sample=airline")
    page.get_by_role("button", name="Take logs", exact=True).click()
    answer = page.get_by_text("The best candidate is ARIMA(0,1,1)(0,1,1)[12]")
    expect(answer).to_be_in_viewport()
    settle(page)
    plot = page.locator(".js-plotly-plot").first.bounding_box()
    assert plot["y"] + plot["height"] <= LAPTOP["height"]

    # The airline model's ACF in closed form, at the coefficients that R's arima finds.
    first, seasonal = (theta / (1 + theta**2) for theta in (-0.4018, -0.5569))
    theory = [first, *np.zeros(9), first * seasonal, seasonal, first * seasonal, 0]
    wait_until_drawn(page, "Fitted model", theory, tolerance=2e-4)


def test_the_forecast_downloads_and_the_report_holds_all_that_was_done(visit, tmp_path):
    page = visit("/identify?sample=airline&log=1&ahead=2")
    expected = [450.42, 425.72]  # R's predict for the airline model, as passengers
    with page.expect_download() as download:
        page.get_by_role("button", name="Forecast (CSV)").click()
    table = pd.read_csv(download.value.path(), index_col="date")
    assert table["forecast"].to_dict() == pytest.approx(
        dict(zip(["1961-01-01", "1961-02-01"], expected, strict=True)), abs=0.02
    )

    page.get_by_role("link", name="Correlogram").click()
    settle(page)
    report = export(page, "Full report (HTML)", tmp_path)
    page.context.set_offline(True)
    page.goto(report.as_uri())
    assert page.locator("h2").all_inner_texts()[:4] == ["Diagnosis", "Correlogram", "Model", "Forecast"]
    wait_until_drawn(page, "Forecast", expected, tolerance=0.02)


def test_a_long_equation_wraps_on_a_phone(visit):
    page = visit("/identify?sample=sunspots&model=9-0-0", viewport=PHONE)
    pieces = page.locator(".katex-html > span").evaluate_all(
        "all => all.map(e => e.getBoundingClientRect().right)"
    )
    assert len(pieces) > 9
    assert max(pieces) <= PHONE["width"]


def test_choosing_a_candidate_changes_the_link_and_the_check(visit):
    page = visit("/identify?sample=ma1")
    np.testing.assert_allclose(drawn(page, "ACF"), reference("ma1")["acf"][1:21], atol=1e-9)
    assert drawn(page, "Ljung-Box p", "x")[0] == 2

    page.locator(".st-key-model input").scroll_into_view_if_needed()
    settle(page)
    page.locator(".st-key-model input").click()
    page.get_by_role("option", name="ARIMA(0,0,2)").click()
    page.wait_for_url("**model=0-0-2*")
    settle(page)
    assert drawn(page, "Ljung-Box p", "x")[0] == 3
    assert np.flatnonzero(drawn(page, "Fitted model")).tolist() == [0, 1]
