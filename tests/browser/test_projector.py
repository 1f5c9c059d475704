import io

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.browser.harness import serve
from tests.browser.visits import settle

SCREEN = {"width": 1920, "height": 1080}
FILLS = """() => [...document.querySelectorAll('.js-plotly-plot')]
  .filter(plot => !plot.closest('details')).map(plot => plot.getBoundingClientRect())
  .some(box => box.width > 0.85 * innerWidth && box.height > 0.65 * innerHeight
    && box.bottom <= innerHeight)"""
TICK_SIZE = """() => [...document.querySelectorAll('.xtick text')]
  .map(text => parseFloat(getComputedStyle(text).fontSize))[0]"""


def tick_size(page):
    """Found and measured in one step, as a redraw replaces the ticks."""
    return page.wait_for_function(TICK_SIZE).json_value()


def scanned(page):
    image = page.get_by_role("img", name="The link as a QR code")
    expect(image).to_be_in_viewport(ratio=0.99)
    settle(page)
    return zxingcpp.read_barcode(Image.open(io.BytesIO(image.screenshot()))).text


def test_the_class_guesses_first(visit):
    page = visit("/?sample=gdp", viewport=SCREEN)
    reading, usual = page.get_by_text("trend").filter(visible=True), tick_size(page)
    expect(reading.first).to_be_visible()
    page.get_by_text("Projector").click()
    page.wait_for_url("**present=1**")
    page.wait_for_function(FILLS)
    settle(page)
    assert tick_size(page) >= 1.8 * usual
    expect(page.get_by_text("Standard error", exact=True).first).not_to_be_in_viewport()
    expect(reading).to_have_count(0)

    page.get_by_text("Show the reading").click()
    expect(reading.first).to_be_visible()
    page.get_by_text("Take logs", exact=True).first.click()
    page.wait_for_url("**log=1**")
    expect(reading).to_have_count(0)

    page.set_viewport_size({"width": 1280, "height": 720})
    page.wait_for_function(FILLS)


@pytest.mark.parametrize("link", ["/lab?", "/lab?view=slide&", "/cross_correlation?sample=sales&"])
def test_other_pages_fill_the_screen(visit, link):
    visit(f"{link}present=1").wait_for_function(FILLS)


def test_a_refusal_is_not_hidden(visit):
    expect(visit("/?present=1&dataset=none.csv").get_by_text("no data file called")).to_be_visible()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_qr_code_holds_the_link(visit, server, theme):
    page = visit("/?sample=gdp&d=1&present=1", color_scheme=theme)
    page.get_by_role("button", name="Share").click()
    assert scanned(page) == f"{server.url}/?sample=gdp&d=1&present=1"


def test_a_link_leaves_out_the_frame_of_community_cloud(visit):
    with serve("--server.baseUrlPath=~/+") as cloud:
        for path in ("/?d=1", "/lab?ar1=0.5"):
            page = visit(f"{cloud.url}/~/+{path}")
            page.get_by_role("button", name="Share").click()
            assert scanned(page) == cloud.url + path
