"""The main page in Chromium. Expected numbers are R's: see tests/reference/README.md."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.visits import LAPTOP, ON_A_PHONE, PHONE, drawn, settle, upload, wait_until_drawn
from tests.references import GDP_FILE, reference
from tests.simulated.planted import hourly_load

WINE, GDP = reference("wine"), reference("gdp")


def test_the_first_screen_shows_all_three_plots_and_their_meaning(visit):
    page = visit()
    np.testing.assert_allclose(drawn(page, "series"), WINE["values"])
    wait_until_drawn(page, "ACF", WINE["acf"][1:25])
    wait_until_drawn(page, "PACF", WINE["pacf"][:24])
    plots = page.locator(".js-plotly-plot").bounding_box()
    assert plots["y"] + plots["height"] <= LAPTOP["height"]
    expect(page.get_by_text("season of 12 months")).to_be_in_viewport()


def test_a_control_redraws_the_plots_and_back_undoes_it(visit):
    page = visit("/?sample=gdp")
    page.get_by_role("radiogroup", name="Differences").get_by_role("radio", name="1").click()
    wait_until_drawn(page, "ACF", GDP["diff1"]["acf"][1:25])
    page.wait_for_url("**/?sample=gdp&d=1")
    page.go_back()
    wait_until_drawn(page, "ACF", GDP["acf"][1:25])


def test_an_upload_survives_page_switches(visit):
    page = visit("/?d=1")
    upload(page, "output.csv", GDP_FILE)
    wait_until_drawn(page, "ACF", GDP["diff1"]["acf"][1:25])
    for name in ("Methods", "Lab", "Correlogram"):
        page.get_by_role("link", name=name, exact=True).click()
        expect(page).to_have_title(f"{name} · ACF dashboard")
        settle(page)
    expect(page.get_by_role("heading", name="output.csv")).to_be_visible()
    wait_until_drawn(page, "ACF", GDP["diff1"]["acf"][1:25])


def test_a_click_on_a_stem_shows_its_pairs(visit):
    page = visit()
    tip = page.locator(".subplot.x2y2 .point").nth(11).bounding_box()
    page.mouse.move(tip["x"] + tip["width"] / 2, tip["y"] + tip["height"] / 2)
    expect(page.locator(".hovertext").first).to_contain_text("Lag 12 (12 months)")
    page.mouse.down()
    page.mouse.up()
    wait_until_drawn(page, "pairs", WINE["values"][12:])


@pytest.mark.parametrize(
    "link", ["/", "/identify", "/seasonality", "/cross_correlation?sample=sales", "/lab", "/methods"]
)
def test_nothing_spills_over_the_side_of_a_phone(visit, link):
    main = visit(link, viewport=PHONE).get_by_test_id("stMain")
    assert main.evaluate("main => main.scrollWidth - main.clientWidth") == 0


def test_every_formula_on_the_methods_page_is_typeset(visit):
    page = visit("/methods")
    expect(page.locator(".katex").first).to_be_visible()
    assert page.locator(".katex-error").count() == 0
    assert "$" not in page.get_by_test_id("stMain").inner_text()


def test_a_users_words_stay_text(visit):
    name = "![a](http://example.invalid/a) <b>b</b> :red[c] :smile: $d$ www.example.invalid"
    page = visit()
    upload(page, "*a* $b$ :smile:.csv", GDP_FILE.replace(b"Output", name.encode()))
    expect(page.get_by_role("heading", level=1)).to_have_text("*a* $b$ :smile:.csv")
    expect(page.locator(".annotation-text").first).to_contain_text(name)


def test_an_ordinary_file_name_is_set_as_ordinary_text(visit):
    page = visit()
    upload(page, "my_real_gdp 2024-q1 _v2_.csv", GDP_FILE)
    heading = page.get_by_role("heading", level=1)
    expect(heading).to_have_text("my_real_gdp 2024-q1 _v2_.csv")
    expect(heading.locator("code, em")).to_have_text(["_v2_.csv"])


def test_a_finger_on_the_plots_scrolls_the_page(visit):
    page = visit(**ON_A_PHONE)
    band = page.locator(".nsewdrag").nth(1).bounding_box()
    screen = page.context.new_cdp_session(page)
    for step in range(12):
        finger = {"x": band["x"] + 100, "y": band["y"] + 100 - 20 * step}
        kind = "touchMove" if step else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
    page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 100")


@pytest.mark.parametrize(("scheme", "is_pale"), [("light", False), ("dark", True)])
def test_the_figures_text_follows_the_theme(visit, scheme, is_pale):
    label = visit(color_scheme=scheme).locator(".xtick text").first
    red = label.evaluate("text => Number(getComputedStyle(text).fill.match(/[0-9]+/)[0])")
    assert (red > 150) == is_pale


def test_an_upload_with_steps_keeps_its_legend_on_a_laptops_screen(visit):
    page, load = visit("/?log=1"), hourly_load()
    load.iloc[500] += 30
    upload(page, "load.csv", load.to_csv().encode())
    expect(page.get_by_text("2021-01-24 20:00")).to_be_in_viewport()
    assert page.get_by_test_id("stColumn").locator("code").count() == 0
    expect(page.locator(".legend")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Take all the steps").click()
    expect(page.get_by_role("button", name="1 outlier set aside")).to_be_visible()
    settle(page)
    expect(page.locator(".legend")).to_be_in_viewport(ratio=1)


def test_a_typed_remedy_is_taken_and_a_mistyped_one_is_explained(visit):
    page = visit("/?sample=nile")
    page.get_by_text("Period and more transforms").click()
    for label, typed in [("Remove shifts", "1899"), ("Remove seasons", "often")]:
        page.get_by_role("combobox", name=label).fill(typed)
        page.get_by_role("option", name=f"Add: {typed}").click()
        page.keyboard.press("Escape")
        settle(page)
    expect(page.get_by_text("“Remove seasons” takes up to 4 periods")).to_be_visible()
    assert page.url.endswith("/?sample=nile&shifts=1899")


def test_a_phone_has_the_pages_and_the_main_controls_beside_the_plot(visit):
    page = visit("/?sample=gdp", **ON_A_PHONE)
    expect(page.get_by_role("link", name="Methods")).to_be_in_viewport()
    page.get_by_test_id("stMain").get_by_role("radiogroup", name="Differences").get_by_role(
        "radio", name="1"
    ).tap()
    wait_until_drawn(page, "ACF", GDP["diff1"]["acf"][1:25])
    expect(page.locator(".nsewdrag").nth(1)).to_be_in_viewport(ratio=0.9)


def test_the_lag_table_is_sent_once_it_is_opened_and_then_follows_the_lags(visit):
    page = visit("/?lags=10")
    assert page.get_by_test_id("stDataFrame").count() == 0
    page.locator("summary", has_text="Lag table").click()
    expect(page.get_by_role("grid", include_hidden=True)).to_have_attribute("aria-rowcount", "11")
    page.get_by_role("spinbutton", name="Lags", exact=True).fill("30")
    page.keyboard.press("Enter")
    expect(page.get_by_role("grid", include_hidden=True)).to_have_attribute("aria-rowcount", "31")
