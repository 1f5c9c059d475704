"""What the reading says is what the picture shows."""

import re

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from acfcore import correlogram, diagnose, interpret, load_sample, transform
from acfcore.figures import Marks, correlogram_spec
from acfcore.phrases import signed
from acfcore.series import Settings, catalogue
from tests.simulated.planted import broken_noise, daily_weather, hourly_load


def figure_of(x, lags=None, **keywords):
    found, result = diagnose(x), correlogram(transform(x, **keywords), lags)
    findings = interpret(result, diagnosis=found, **keywords)
    quoted = {
        "ACF": tuple(lag for each in findings for lag in each.lags),
        "PACF": tuple(lag for each in findings for lag in each.pacf_lags),
    }
    spec = correlogram_spec(result, marks=Marks(found, Settings(period=result.period, **keywords), quoted))
    return go.Figure(spec), findings


def named(figure, name):
    return next(figure.select_traces({"name": name}), None)


def guide_lines(figure):
    paths = [shape.path for shape in figure.layout.shapes if shape.xref == "x2" and shape.path]
    return sorted({int(lag) for path in paths for lag in re.findall(r"M(\d+),", path)})


@pytest.mark.parametrize("keywords", [{}, {"d": 1}], ids=["as it is", "differenced"])
def test_an_outlier_and_a_shift_are_marked_where_they_are(keywords):
    figure, _ = figure_of(broken_noise(), **keywords)
    ring = named(figure, "outliers")
    assert list(ring.x) == ["2021-02-23"]
    assert ring.y[0] == transform(broken_noise(), **keywords)["2021-02-23"]
    assert [shape.x0 for shape in figure.layout.shapes if shape.name == "shift"] == ["2021-06-03"]


def test_the_level_steps_with_the_shift():
    level = named(figure_of(broken_noise())[0], "trend")
    is_after = np.array(level.x) >= "2021-06-03"
    np.testing.assert_allclose(level.y, 4 * is_after, atol=0.3)


@pytest.mark.parametrize("keywords", [{}, {"log": True}, {"box_cox": 0.5}])
def test_the_trend_runs_through_the_series_on_the_scale_shown(keywords):
    figure, _ = figure_of(load_sample("airline"), **keywords)
    yearly = pd.Series(named(figure, "series").y).rolling(12, center=True).mean().dropna()
    np.testing.assert_allclose(np.array(named(figure, "trend").y)[yearly.index], yearly, rtol=0.06)


def test_a_season_is_striped_from_new_year_or_drawn_as_its_swing():
    stripes = next(each for each in figure_of(daily_weather())[0].layout.shapes if each.name == "season")
    assert re.findall(r"M(\d+-\d+-\d+)", stripes.path) == ["2022-01-01", "2024-01-01", "2026-01-01"]
    many_cycles = 3 * np.sin(2 * np.pi * np.arange(2000) / 10 + np.pi / 10) + np.random.default_rng(0).normal(
        size=2000
    )
    edges = [np.mean(trace.y) for trace in figure_of(many_cycles)[0].select_traces({"name": "season"})]
    assert edges == pytest.approx([-3, 3], abs=0.2)


def test_guide_lines_are_only_for_a_season_that_is_there():
    assert guide_lines(figure_of(load_sample("gdp"))[0]) == []
    assert guide_lines(figure_of(daily_weather(), 400)[0]) == [365]
    assert guide_lines(figure_of(hourly_load(), 50)[0]) == [24, 48]
    assert guide_lines(figure_of(hourly_load(), 50, remove_seasons=(24, 168))[0]) == []


@pytest.mark.parametrize("sample", catalogue())
@pytest.mark.parametrize("is_remedied", [False, True])
def test_a_ringed_stem_is_in_the_words_and_a_quoted_value_is_on_a_ring(sample, is_remedied):
    x = load_sample(sample)
    keywords = {
        name: value for name, value in diagnose(x).keywords.items() if is_remedied and name != "period"
    }
    figure, findings = figure_of(x, **keywords)
    text, values = " ".join(each.text for each in findings), set()
    for name in ("ACF", "PACF"):
        if rings := named(figure, f"quoted {name}"):
            np.testing.assert_array_equal(rings.y, np.array(named(figure, name).y)[np.array(rings.x) - 1])
            # An AR order is shown by its whole run of stems, of which the words give the ends.
            lags = rings.x if name == "ACF" else [min(rings.x), max(rings.x)]
            assert [lag for lag in lags if not re.search(rf"\b{lag:,}\b", text)] == [], text
            values |= {(lag, signed(value)) for lag, value in zip(rings.x, rings.y, strict=True)}
    quoted = {
        (int(lag.replace(",", "")), r) for r, lag in re.findall(r"(−?\d\.\d\d) at lag (\d[\d,]*\b)", text)
    }
    assert quoted <= values, text


@pytest.mark.parametrize(
    ("freq", "lags", "words"),
    [
        ("min", 3000, {1440: "1 day", 2880: "2 days"}),
        ("h", 210, {24: "1 day", 168: "1 week"}),
        ("D", 457, {365: "1 year"}),
        ("MS", 30, {12: "1 year", 24: "2 years"}),
    ],
)
def test_lag_axes_name_days_weeks_and_years(freq, lags, words):
    x = pd.Series(np.random.default_rng(0).normal(size=3100), pd.date_range("1900", periods=3100, freq=freq))
    axis = correlogram(x, lags).plot().layout.xaxis3
    ticks = zip(axis.tickvals, axis.ticktext, strict=True)
    assert {lag: text.partition("<br>")[2] for lag, text in ticks if "<br>" in text} == words


def test_the_parts_that_are_drawn_add_up_to_the_series():
    figure = diagnose(load_sample("temperature").iloc[:290]).plot()
    assert go.Figure(figure.to_dict()).data
    parts = [np.array(named(figure, name).y) for name in ("trend", "a day", "remainder")]
    np.testing.assert_allclose(sum(parts), named(figure, "series").y)
