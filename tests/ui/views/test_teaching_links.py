"""Each row of docs/teaching.md: its link opens, and its quotes, controls and numbers are on the page."""

import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.ui.apps import drawn, open_link, query, words

TEXT = (Path(__file__).parents[3] / "docs" / "teaching.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| \[.+\]\(http://localhost:8501(\S+)\) \| (.+) \|$", TEXT, re.MULTILINE)
WIDGETS = ("button", "checkbox", "slider", "number_input", "segmented_control", "selectbox")


def test_every_link_is_in_a_row_that_is_checked():
    assert len(ROWS) == TEXT.count("](http://localhost") >= 6


@pytest.mark.parametrize(("link", "description"), ROWS, ids=[link for link, _ in ROWS])
def test_a_link_opens_as_described(link, description):
    app = open_link(link)
    assert not app.error
    assert query(app) == dict(parse_qsl(urlsplit(link).query)), "a setting was dropped"

    quotes = re.findall("“(.+?)”", description)
    controls = re.findall(r"\*\*(.+?)\*\*", description)
    numbers = re.findall(r"(ACF|CCF|theory) is (−?[\d.]+) at lag (\d+)", description)
    assert quotes or controls or numbers, "the row claims nothing that can be checked"

    page = " ".join([words(app), *(metric.value for metric in app.metric)]).lower()
    assert [quote for quote in quotes if quote.lower() not in page] == []
    assert set(controls) <= {widget.label for kind in WIDGETS for widget in getattr(app, kind)}
    for name, value, lag in numbers:
        trace = name.replace("theory", "Theory")
        at_lag = dict(zip(drawn(app, trace, "x"), drawn(app, trace), strict=True))
        assert at_lag[int(lag)] == pytest.approx(float(value.replace("−", "-")), abs=0.005)
