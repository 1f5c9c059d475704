import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from numpy.testing import assert_allclose

from acfcore import load_sample, periodic_correlogram, transform
from acfcore.figures import heat_map_figure, overview_figure, removal_figure
from acfcore.seasonality.periodogram import periodogram

NOISE = np.random.default_rng(0).normal(size=60_000)


def named(figure, name):
    return next(figure.select_traces({"name": name}))


@pytest.mark.parametrize(
    ("x", "period"),
    [
        (load_sample("co2"), 52),
        (NOISE[:6], 2),
        ([1, 2, 5] * 5, 3),
        (np.arange(30), 3),
        (np.where(np.arange(1000) % 100 == 1, np.nan, NOISE[:1000]), 100),
        (NOISE, 10_000),
    ],
)
def test_figures_are_valid_and_small(x, period):
    result = periodic_correlogram(x, period)
    overview = overview_figure(transform(x), "title", periodogram(x), result)
    for figure in (overview, removal_figure(result), result.plot()):
        assert len(go.Figure(figure.to_dict()).to_json()) < 1e6
    assert len(named(overview, "periodogram").x) < 2500
    assert len(named(overview, "means").x) < 2500
    assert len(named(result.plot(), "periodic ACF").y) <= 400


def test_dots_mark_the_significant_cells():
    result = periodic_correlogram(load_sample("wine"), alpha=0.01)
    dots = named(heat_map_figure(result, "PACF"), "p < 0.01")
    p = result.pacf_p.stack()
    assert list(zip(dots.y, dots.x, strict=True)) == p[p < 0.01].index.tolist() != []


def test_a_dense_map_colours_only_the_significant_cells():
    result = periodic_correlogram(NOISE[:3000], 100)
    marked = named(heat_map_figure(result, "ACF"), "marked")
    assert_allclose(marked.z, result.acf.where(result.acf_p < 0.05), rtol=1e-6)


@pytest.mark.parametrize(
    ("freq", "period", "places", "labels"),
    [
        ("h", 168, ("Mon 00:00", "Tue 00:00"), ("Mon", "Tue")),
        ("D", 365, ("1 Jan", "1 Feb"), ("Jan", "Feb")),
        ("h", 24, ("00:00", "03:00"), ("00:00", "03:00")),
    ],
)
def test_many_seasons_are_labelled_at_natural_places(freq, period, places, labels):
    series = pd.Series(NOISE[:1200], pd.date_range("2021-03-04", periods=1200, freq=freq))
    axis = periodic_correlogram(series, period, 1).plot().layout.xaxis
    assert (tuple(axis.tickvals[:2]), tuple(axis.ticktext[:2])) == (places, labels)


def test_thinning_keeps_the_periodograms_peak():
    x = NOISE + np.sin(2 * np.pi * np.arange(len(NOISE)) / 3)
    drawn = named(overview_figure(transform(x), "", periodogram(x), None), "periodogram")
    assert drawn.x[np.argmax(drawn.y)] == pytest.approx(3)
