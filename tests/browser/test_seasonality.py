import numpy as np
from numpy.testing import assert_allclose
from playwright.sync_api import expect

from tests.browser.visits import drawn, upload, wait_until_drawn
from tests.references import reference

HEAT_MAP = """() => [...document.querySelectorAll('.js-plotly-plot')].flatMap(plot => plot._fullData)
    .find(trace => trace.name === 'periodic ACF').z.map(row => Array.from(row))"""


def test_a_link_draws_perarmas_means_and_periodic_acf(visit):
    page, perarma = visit("/seasonality?sample=temperature"), reference("temperature")["perarma"]
    assert_allclose(drawn(page, "means"), perarma["permest"]["pmean"])
    assert_allclose(page.evaluate(HEAT_MAP), np.array(perarma["peracf"]["Rho"])[:, 1:])
    expect(page.get_by_text("It is highest for 18:00 and lowest for 09:00.")).to_be_in_viewport()


def test_numbers_without_dates_get_a_suggested_period(visit):
    weeks = (np.random.default_rng(0).normal(size=(20, 7)) + np.array([0, 1, 1, 2, 5, 9, 3])).round(2)
    page = visit("/seasonality")
    upload(page, "visits.txt", "\n".join(map(str, weeks.ravel())).encode())
    page.get_by_role("button", name="Use period 7").click()
    wait_until_drawn(page, "means", weeks.mean(axis=0))
