import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from numpy.testing import assert_allclose

from acfcore import SeriesError, correlogram, load_sample
from acfcore.correlation import lag_pairs
from acfcore.figures import lag_scatter_figure
from acfcore.figures.series import MOST_POINTS, positions_to_draw
from tests.references import PI, reference


def named(figure, name):
    return next(trace for trace in figure.data if trace.name == name)


@pytest.mark.parametrize(
    "options", [{}, {"preset": "statplus"}, {"lags": 400, "se": "robust"}, {"pacf_lags": 3}]
)
def test_figures_pass_the_validation_that_building_them_skips(options):
    result = correlogram(load_sample("co2"), **options)
    assert len(named(go.Figure(result.plot(title="t").to_dict()), "ACF").text) == result.lags
    assert go.Figure(lag_scatter_figure(lag_pairs(result, 2)).to_dict()).data


def test_stems_show_the_estimates_on_one_scale_and_fill_marks_significance():
    figure = correlogram(load_sample("wine"), 40, preset="r").plot()
    expected = np.array(reference("wine")["acf"][1:])
    assert_allclose(named(figure, "ACF").y, expected)
    assert_allclose(named(figure, "PACF").y, reference("wine")["pacf"])
    filled = np.array(named(figure, "ACF").marker.symbol) == "circle"
    assert filled.tolist() == (np.abs(expected) > 1.96 / np.sqrt(176)).tolist()
    assert figure.layout.yaxis2.range == figure.layout.yaxis3.range
    assert {12, 24, 36} <= set(figure.layout.xaxis2.tickvals)


def test_hover_and_legend():
    figure = correlogram(load_sample("wine"), preset="origin").plot()
    assert named(figure, "ACF").text[0] == "Lag 1 (1 month)<br>ACF 0.185<br>SE 0.0754<br>p = 0.014"
    legend = [trace.name for trace in figure.data if trace.showlegend]
    assert legend == ["±2 SE per-lag band, if only earlier lags matter", "95% whole-plot band"]


@pytest.mark.parametrize(("se", "null"), [("simple", "independent noise"), ("robust", "uncorrelated noise")])
def test_the_legend_names_the_null(se, null):
    figure = correlogram(PI, se=se).plot()
    assert next(trace.name for trace in figure.data if trace.showlegend) == f"95% per-lag band, if {null}"


@pytest.mark.parametrize("x", [load_sample("gdp"), np.arange(6.0)], ids=["a trend", "six values"])
def test_no_band_is_drawn_past_one(x):
    result = correlogram(x, 100 if len(x) > 6 else 5)
    assert result.table["band_all"].max() > 1
    figure = result.plot(series=False)
    assert max(np.nanmax(np.abs(trace.y), initial=0) for trace in figure.data) <= 1
    assert figure.layout.yaxis.range[1] < 1.15


def test_title_colours_and_panels():
    result = correlogram(pd.Series(PI, name="<a href='x'>$y$</a>"))
    figure = result.plot(title="<b>mine", colors=["black", "pink", "red"], pacf=False)
    assert figure.layout.title.text == "&lt;b&gt;mine"
    assert "&lt;a href='x'&gt;&#36;y" in figure.layout.annotations[0].text
    assert named(figure, "ACF").marker.color == "black"
    assert named(figure, "95% whole-plot band").line.color == "red"
    assert "PACF" not in [trace.name for trace in figure.data]
    with pytest.raises(SeriesError, match="CSS colours"):
        result.plot(colors=["no such colour"])
    with pytest.raises(SeriesError, match="empty"):
        result.plot(series=False, acf=False, pacf=False)


def test_the_figure_can_be_changed_like_any_other():
    figure = correlogram(PI).plot().update_layout(title_text="mine", font_size=20)
    figure.add_hline(y=0.5, line_color="red")
    spec = go.Figure(figure.to_dict()).to_dict()["layout"]
    assert (spec["title"]["text"], spec["font"]["size"]) == ("mine", 20)


@pytest.mark.parametrize("n", [MOST_POINTS + 1, 100_003])
def test_thinning_keeps_extremes_even_beside_gaps(n):
    x = np.random.default_rng(0).normal(size=n)
    x[[700, 701, 1500, n - 2]] = 50, np.nan, -50, 40
    x[2000:2300] = np.nan
    kept = positions_to_draw(x)
    assert len(kept) <= MOST_POINTS + 2
    assert {0, 700, 1500, n - 2, n - 1} <= set(kept)
    assert np.isnan(x[kept]).any()


def test_the_scatter_pairs_each_value_with_an_earlier_one():
    pairs = lag_pairs(correlogram([1, 2, np.nan, 8, 16, 32], 3), 2)
    assert (pairs.earlier.tolist(), pairs.later.tolist()) == ([2, 8], [8, 32])
