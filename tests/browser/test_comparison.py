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


def test_a_heading_only_sorts_and_a_button_opens_its_row(visit):
    page = visit(LINK)
    grid = page.get_by_test_id("stDataFrame")
    grid.scroll_into_view_if_needed()
    box = grid.bounding_box()
    page.mouse.click(box["x"] + 232, box["y"] + 17)  # the heading "Lag 1"
    page.wait_for_timeout(2000)
    settle(page)
    assert "all=1" in page.url
    page.mouse.move(box["x"] + 30, box["y"] + 87)  # the second row's button
    page.wait_for_timeout(300)
    page.mouse.click(box["x"] + 30, box["y"] + 87)
    assert (
        opened(page)
        == compare(sample_columns("flights"), measure="flights").table["lag_1"].nsmallest(2).index[1]
    )
    expect(page.locator("h1")).to_be_in_viewport()
