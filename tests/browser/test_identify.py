import numpy as np
from playwright.sync_api import expect

from tests.browser.visits import LAPTOP, drawn, settle, wait_until_drawn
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
