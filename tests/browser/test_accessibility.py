"""axe-core finds nothing serious on any page, in either theme."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.visits import ON_A_PHONE

LINKS = [
    "/?sd=1&lag=12&mistake=1",
    "/?sample=ma1&log=1",
    "/?sample=flights&all=1",
    "/?present=1",
    "/identify?sample=airline&log=1",
    "/seasonality?sd=1",
    "/cross_correlation?sample=sales",
    "/lab",
    "/lab?view=quiz",
    "/methods",
]


def serious_faults(page):
    return [
        (fault["id"], node["html"][:150], node["failureSummary"][:250])
        for fault in Axe().run(page).response["violations"]
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("link", LINKS)
def test_a_page(visit, link, scheme):
    assert serious_faults(visit(link, color_scheme=scheme, viewport={"width": 1366, "height": 2400})) == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("link", ["/", "/lab", "/methods"])
def test_a_page_on_a_phone(visit, link, scheme):
    assert serious_faults(visit(link, color_scheme=scheme, **ON_A_PHONE)) == []
