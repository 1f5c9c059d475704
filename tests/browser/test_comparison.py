from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from acfcore import compare, load_sample
from acfcore.series import sample_columns
from tests.browser.visits import settle, wait_until_drawn

LINK = "/?sample=flights&all=1"


def opened(page):
    page.wait_for_url(lambda url: "all=1" not in url)
    settle(page)
    name = parse_qs(urlsplit(page.url).query)["series"][0]
    wait_until_drawn(page, "series", load_sample("flights", name).to_numpy())
    return name


def test_a_click_on_the_heat_map_opens_that_row(visit):
    page = visit(LINK)
    box = page.locator(".nsewdrag").first.bounding_box()
    place = box["x"] + 0.7 * box["width"], box["y"] + 6.5 / 30 * box["height"]
    page.mouse.move(*place)
    page.locator(".hovertext").wait_for()
    page.mouse.click(*place)
    assert opened(page) == compare(sample_columns("flights"), measure="flights").order[6]


def test_a_click_on_the_sorted_table_opens_that_row(visit):
    page = visit(LINK)
    grid = page.get_by_test_id("stDataFrame").last
    grid.scroll_into_view_if_needed()
    grid.click(position={"x": 172, "y": 17})  # the heading "Lag 1"
    page.wait_for_timeout(1000)
    grid.click(position={"x": 25, "y": 52})
    assert opened(page) == compare(sample_columns("flights"), measure="flights").table["lag_1"].idxmin()
    expect(page.locator("h1")).to_be_in_viewport()
