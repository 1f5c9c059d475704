import copy

import pytest
from plotly.graph_objects import Figure

import acfcore
from acfcore.figures import correlogram_spec, cross_figure, enlarged

WINE = acfcore.load_sample("wine")


def pixels(layout, axis):
    low, high = layout[axis]["domain"]
    return (high - low) * (layout["height"] - layout["margin"]["t"] - layout["margin"]["b"])


def test_it_fills_the_height_with_larger_type_and_the_same_numbers():
    spec = correlogram_spec(acfcore.correlogram(WINE))
    before = Figure(copy.deepcopy(spec))
    large = Figure(enlarged(spec, 2, 900))
    assert Figure(spec) == before
    assert large.layout.height == 900
    assert large.layout.xaxis2.tickfont.size == 2 * before.layout.xaxis2.tickfont.size
    assert [str(trace.y) for trace in large.data] == [str(trace.y) for trace in before.data]
    tops = [large.layout[axis].domain[1] for axis in ("yaxis", "yaxis2", "yaxis3")]
    assert [note.y for note in large.layout.annotations if note.yref == "paper"] == pytest.approx(tops)


@pytest.mark.parametrize(("lags", "side_by_side"), [(36, True), (80, False)])
def test_a_short_acf_and_pacf_stand_side_by_side(lags, side_by_side):
    spec = correlogram_spec(acfcore.correlogram(WINE, lags))
    layout = enlarged(spec, 1.4, 600, is_wide=True)["layout"]
    assert (layout["yaxis2"]["domain"] == layout["yaxis3"]["domain"]) == side_by_side
    assert (layout["xaxis2"]["domain"][1] < layout["xaxis3"]["domain"][0]) == side_by_side
    assert not side_by_side or pixels(layout, "yaxis2") > 1.5 * pixels(spec["layout"], "yaxis2")


def test_a_low_window_scrolls_rather_than_crush_the_panels():
    layout = enlarged(correlogram_spec(acfcore.correlogram(WINE)), 1, 50)["layout"]
    assert pixels(layout, "yaxis2") > 70


@pytest.mark.parametrize("height", [450, 600, 900])
def test_the_labels_of_a_low_panel_do_not_touch(height):
    figure = cross_figure(acfcore.cross_correlogram(WINE, WINE), [("x", WINE), ("y", WINE)])
    layout = enlarged(figure.to_dict(), 1.45, height)["layout"]
    for axis in ("yaxis", "yaxis2", "yaxis3"):
        assert pixels(layout, axis) / layout[axis]["nticks"] > 1.2 * layout[axis]["tickfont"]["size"] > 15
