"""The URL, the browser's history and an upload, through page switches and restarts. Numbers are R's."""

import pytest
from playwright.sync_api import expect

from tests.browser.harness import serve
from tests.browser.visits import settle, upload, wait_until_drawn
from tests.references import GDP_FILE, reference

WINE, GDP = reference("wine"), reference("gdp")


def go_to(page, name):
    page.get_by_role("link", name=name, exact=True).click()
    is_on(page, name)


def is_on(page, name):
    expect(page).to_have_title(f"{name} · ACF dashboard")
    settle(page)


def difference_once(page):
    page.get_by_role("radiogroup", name="Differences").get_by_role("radio", name="1").click()


def test_a_cold_server_knows_the_settings_of_every_page(visit):
    with serve() as cold:
        page = visit(f"{cold.url}/?sample=sales&prewhiten=1")
        assert page.get_by_text("no setting called").count() == 0
        go_to(page, "Cross-correlation")
        expect(page.get_by_role("checkbox", name="Prewhiten")).to_be_checked()


@pytest.mark.parametrize("is_upload", [False, True], ids=["sample", "upload"])
def test_back_and_forward_step_between_pages_and_keep_the_data(visit, is_upload):
    page = visit("/?d=1&lags=24" if is_upload else "/?sample=gdp&d=1&lags=24")
    if is_upload:
        upload(page, "output.csv", GDP_FILE)
    first = page.url
    for name in ("Seasonality", "Methods"):
        go_to(page, name)
    for step, name in [(page.go_back, "Seasonality"), (page.go_back, "Correlogram")]:
        step()
        is_on(page, name)
    assert page.url == first
    wait_until_drawn(page, "ACF", GDP["diff1"]["acf"][1:25])
    page.go_forward()
    is_on(page, "Seasonality")
    expect(page.get_by_role("heading", level=1)).to_contain_text("output.csv" if is_upload else "GDP")


@pytest.mark.parametrize("is_restart", [False, True], ids=["new tab", "tab left open"])
@pytest.mark.parametrize("is_upload", [False, True], ids=["click", "upload"])
def test_the_first_action_on_a_fresh_server_counts(visit, is_restart, is_upload):
    def act():
        if is_upload:
            upload(page, "output.csv", GDP_FILE)
            expect(page.get_by_role("heading", level=1)).to_have_text("output.csv")
        else:
            difference_once(page)
            wait_until_drawn(page, "ACF", GDP["diff1"]["acf"][1:21])

    with serve() as first:
        page = visit(f"{first.url}/?sample=gdp")
        if not is_restart:
            act()
            return
    app = page.get_by_test_id("stApp")
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    with serve(port=first.port):
        expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
        settle(page)
        act()


@pytest.mark.parametrize("elsewhere", ["Seasonality", "Lab"])
def test_an_upload_goes_on_through_a_page_switch_and_can_still_be_removed(visit, elsewhere):
    page, held_back = visit(), []
    page.route("**/upload_file/**", lambda route: held_back.append(route), times=1)
    upload(page, "output.csv", GDP_FILE)
    go_to(page, elsewhere)
    held_back[0].continue_()
    page.wait_for_url("**file=output.csv**")
    go_to(page, "Correlogram")
    wait_until_drawn(page, "ACF", GDP["acf"][1:21])
    page.get_by_role("button", name="Remove output.csv").click()
    wait_until_drawn(page, "ACF", WINE["acf"][1:21])


def test_the_choices_made_on_an_upload_outlive_a_button_that_opens_another_page(visit):
    rows = [f"{value},{value * 7 % 101}" for value in WINE["values"]]
    page = visit("/?file=two.csv&series=rest")
    upload(page, "two.csv", "\n".join(["bottles,rest", *rows]).encode())
    page.get_by_role("button", name="Go on to Identify").click()
    is_on(page, "Identify")
    page.get_by_role("button", name="Export").click()
    expect(page.get_by_test_id("stPopoverBody")).to_contain_text(".series('rest')")


@pytest.mark.parametrize("is_removed", [False, True], ids=["kept", "removed"])
def test_an_upload_can_be_removed_straight_after_a_button_that_opens_another_page(visit, is_removed):
    page = visit()
    upload(page, "noise.csv", "\n".join(str(value * 7 % 101) for value in WINE["values"]).encode())
    page.get_by_role("button", name="Go on to Identify").click()
    is_on(page, "Identify")
    page.wait_for_timeout(1500)
    if is_removed:
        page.get_by_role("button", name="Remove noise.csv").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("wine" if is_removed else "noise.csv")


def test_the_controls_show_the_settings_after_several_page_switches(visit):
    page = visit("/?sample=sales&log=1&d=1")
    for name in ("Cross-correlation", "Seasonality", "Cross-correlation", "Correlogram"):
        go_to(page, name)
        page.wait_for_timeout(500)
        assert page.get_by_role("checkbox", name="Take logs").is_checked(), name
        assert page.get_by_role("radiogroup", name="Differences").get_by_role("radio", name="1").is_checked()
