import numpy as np
import pytest
from playwright.sync_api import expect

from acfcore import ArmaModel
from tests.browser.visits import LAPTOP, drawn, settle, wait_until_drawn
from tests.references import reference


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


def test_a_quiz_survives_a_reload(visit):
    page = visit("/lab?view=quiz&q=9")
    page.get_by_role("button", name="MA(1)", exact=True).click()
    expect(page.get_by_text("Score so far: 1 of 1.")).to_be_visible()
    for _ in range(2):
        settle(page)
        page.reload()
        expect(page.get_by_text("Right: MA(1).")).to_be_visible()


@pytest.mark.parametrize(("link", "column"), [("", "acf"), ("&partial=1", "pacf")])
def test_the_copy_slides_with_no_word_to_the_server(visit, link, column):
    page = visit(f"/lab?view=slide{link}")
    page.context.set_offline(True)
    page.get_by_text("Play", exact=True).click(force=True)
    value = reference("sunspots")[column][3 if column == "acf" else 2]
    expect(page.get_by_text(f"Lag 3: {value:.2f}".replace("-", "−"))).to_be_visible()


def test_the_animation_follows_the_chosen_series(visit):
    page = visit("/lab?view=slide")
    page.get_by_role("radio", name="PACF").click()
    settle(page)
    page.get_by_text("Play", exact=True).click(force=True)
    expect(page.get_by_text("Lag 2: −0.68")).to_be_visible()  # R: pacf(sunspots)
