import re

from playwright.sync_api import expect

from tests.browser.visits import drawn, settle, wait_until_drawn
from tests.references import reference


def test_from_one_series_to_the_sample_and_on_to_prewhitening(visit):
    page = visit("/cross_correlation")
    page.get_by_role("button", name="Use the sales sample").click()
    wait_until_drawn(page, "CCF", reference("sales")["ccf_diff"]["ccf"][2:-2])
    assert drawn(page, "CCF", "x").tolist() == list(range(-18, 19))
    expect(page.get_by_text("lead first →")).to_be_in_viewport()

    page.get_by_role("button", name="Prewhiten both").click()
    expect(page).to_have_url(re.compile("prewhiten=1"))
    settle(page)
    assert drawn(page, "CCF", "x")[abs(drawn(page, "CCF")) > 0.3].tolist() == [3]
    expect(page.get_by_text("lead moves 3 steps before sales.", exact=True)).to_be_in_viewport()
