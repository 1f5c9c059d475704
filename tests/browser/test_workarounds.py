"""This fails when Streamlit no longer draws as acfui/workarounds/quick_chart.py expects."""

from tests.browser.visits import drawn, settle

# Each drawing writes the outline of the ACF's band anew.
COUNT_DRAWINGS = """() => {
  window.drawings = 0;
  new MutationObserver(changes => {
    const isBand = node => node.matches?.('.subplot.x2y2 .js-fill');
    if (changes.some(change => isBand(change.target))) window.drawings++;
  }).observe(document.body, {subtree: true, attributeFilter: ['d']});
}"""


def test_a_change_draws_the_main_figure_once(visit):
    page = visit()
    page.evaluate(COUNT_DRAWINGS)
    page.get_by_role("spinbutton", name="Lags", exact=True).fill("30")
    page.keyboard.press("Enter")
    page.wait_for_url("**lags=30")
    settle(page)
    assert len(drawn(page, "ACF")) == 30
    assert page.evaluate("window.drawings") == 1
