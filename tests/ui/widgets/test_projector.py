import json

import pytest

from tests.ui.apps import open_link


def figures(block):
    return [json.loads(chart.proto.spec) for chart in block.get("plotly_chart")]


@pytest.mark.parametrize(
    "link",
    [
        "/?sample=nile&lag=3",
        "/?sample=flights&all=1",
        "/identify?sample=lynx",
        "/seasonality?sample=airline",
        "/cross_correlation?sample=sales",
        *(
            f"/lab?view={view}"
            for view in ("simulate", "slide", "gallery", "bands", "quiz", "quiz&about=samples")
        ),
    ],
)
def test_every_page_has_a_large_figure_outside_the_fold(link):
    app = open_link(f"{link}&present=1")
    fold = next(each for each in app.expander if each.label == "Show the reading")
    in_view = [figure for figure in figures(app) if figure not in figures(fold)]
    assert in_view
    assert all(figure["layout"]["font"]["size"] >= 20 for figure in in_view)
    assert "Fitted model" not in json.dumps(in_view)


def test_a_page_with_nothing_to_draw_says_so():
    assert "no plot" in open_link("/cross_correlation?present=1").info[-1].value
