import numpy as np
import pytest
from playwright.sync_api import expect

from acfcore import ArmaModel
from tests.browser.visits import LAPTOP, drawn, settle, wait_until_drawn


def test_a_slider_morphs_the_picture_and_a_click_sends_the_series(visit):
    page = visit("/lab")
    assert drawn(page, "Theory") == pytest.approx(0.7 ** np.arange(1, 25))
    figure = page.locator(".js-plotly-plot").first.bounding_box()
    assert figure["y"] + figure["height"] <= LAPTOP["height"] + 10
    page.get_by_role("slider", name="AR φ₁").press("ArrowRight")
    wait_until_drawn(page, "Theory", 0.75 ** np.arange(1, 25))

    page.get_by_role("button", name="Correlogram").click()
    expect(page.get_by_role("heading", name="Simulated series")).to_be_visible()
    page.wait_for_url(lambda url: "sample=simulated" in url)
    expected = ArmaModel([0.75]).simulate(500, seed=1)
    wait_until_drawn(page, "series", expected)
    assert drawn(visit(page.url), "series") == pytest.approx(expected)


def test_a_fold_stays_open_while_its_slider_passes_zero(visit):
    page = visit("/lab?ar1=0&sar1=0.05&season=2")
    for seasonal_ar in (0, -0.05):
        page.get_by_role("slider", name="Seasonal AR").press("ArrowLeft")
        wait_until_drawn(page, "Theory", [0, seasonal_ar])
        settle(page)


def test_a_link_shared_after_a_guess_gives_the_same_question_unanswered(visit):
    lecturer = visit("/lab?view=quiz&q=9")
    lecturer.get_by_role("button", name="MA(1)", exact=True).click()
    expect(lecturer.get_by_text("Right: MA(1).")).to_be_visible()
    wait_until_drawn(lecturer, "Theory", [0.9 / (1 + 0.9**2), 0])

    student = visit(lecturer.url)
    expect(student.get_by_text("Which model made this series?")).to_be_visible()
    assert drawn(student, "ACF").tolist() == drawn(lecturer, "ACF").tolist()
