import json

import numpy as np
import pytest
from plotly.graph_objects import Figure

from acfcore import ArmaModel, acf
from acfcore.export import snippet
from acfcore.series.settings import Settings
from acfcore.teaching import riddles
from acfcore.teaching.gallery import EXHIBITS
from acfcore.teaching.quiz import KINDS, QUESTIONS, answers
from acfcore.teaching.scenario import Scenario
from acfui.links import SCENARIO, VIEWS
from acfui.widgets import browser
from tests.ui.apps import drawn, open_link, press, query, run, traces, words

EVERYTHING = (
    "ar1=0.5&ar2=-0.3&ma1=0.4&ma2=0.2&int=1&sar1=0.3&sma1=-0.5&sint=1&season=4&level=2&trend=0.1&sine=1.5"
    "&wave=7&noise=garch&sigma=2&n=120&seed=9"
    "&outlier=20&spell=-6&shift=2&sine2=1&wave2=20"
)


def test_the_first_screen_sets_ar1_theory_over_its_sample():
    app = open_link("/lab")
    assert drawn(app, "ACF") == pytest.approx(acf(drawn(app, "series"), 24)[1:])
    assert drawn(app, "Theory") == pytest.approx(0.7 ** np.arange(1, 25))
    assert drawn(app, "AR", "x") == pytest.approx([0.7])
    assert r"x_t = 0.7\,x_{t-1} + e_t" in words(app)
    assert query(app) == {}


def test_a_slider_changes_the_model_and_the_link_but_not_the_shocks():
    app = open_link("/lab?ar1=0")
    shocks = drawn(app, "series")
    run(app.slider(key="ma1").set_value(0.5))
    assert drawn(app, "series")[1:] == pytest.approx(shocks[1:] + 0.5 * shocks[:-1])
    assert drawn(app, "Theory")[:2] == pytest.approx([0.4, 0])
    assert query(app) == {"ar1": "0", "ma1": "0.5"}


def test_every_setting_has_a_control_that_the_link_sets():
    app = open_link(f"/lab?{EVERYTHING}")
    widgets = [*app.slider, *app.number_input, *app.selectbox, *app.segmented_control]
    shown = {widget.key: widget.value for widget in widgets if widget.key != "view"}
    assert shown == {each.name: each.parse(query(app)[each.name]) for each in SCENARIO.values()}


@pytest.mark.parametrize("view", VIEWS)
def test_every_control_has_help_and_every_figure_is_valid(view):
    app = open_link(f"/lab?view={view}&{EVERYTHING}")
    assert all(widget.help for widget in [*app.slider, *app.number_input, *app.selectbox, *app.button])
    assert all(Figure(json.loads(chart.proto.spec)).data for chart in app.get("plotly_chart"))


@pytest.mark.parametrize(
    ("link", "explanation", "has_theory"),
    [
        ("ar1=0.9&ar2=0.3", "not stationary but explosive", False),
        ("ar1=2&ar2=1&sar1=1&int=2&sint=1&n=2000", "scaled down", False),
        ("ar1=1", "unit root", False),
        ("ar1=0&ma1=2", "(MA 0.500) has the same autocorrelations", True),
        ("ma1=-0.65", "nearly cancel", True),
        ("sigma=0&trend=0.1", "no shocks", False),
    ],
)
def test_awkward_models_are_drawn_and_explained(link, explanation, has_theory):
    app = open_link(f"/lab?{link}")
    assert explanation in words(app)
    assert all(np.isfinite(drawn(app, name)).all() for name in ("series", "ACF", "PACF"))
    assert any(trace.get("name") == "Theory" for trace in traces(app)) == has_theory


def test_differences_are_drawn_as_roots_on_the_circle():
    app = open_link("/lab?sint=1&season=4")
    roots = drawn(app, "Integration", "x") + 1j * drawn(app, "Integration")
    assert roots == pytest.approx([1, 1j, -1, -1j])


@pytest.mark.parametrize(
    "link", ["n=1000000", "ar1=nan", "view=bands&draws=99999", "view=quiz&q=11", "view=x"]
)
def test_a_link_out_of_range_gives_a_note_and_a_working_page(link):
    app = open_link(f"/lab?{link}")
    assert "was left out" in app.warning[0].value
    assert len(drawn(app, "ACF")) >= 20


@pytest.mark.parametrize("page", ["Correlogram", "Identify", "Seasonality"])
def test_one_click_sends_the_series_and_leaves_old_transforms_behind(page):
    app = open_link("/lab?sar1=0.6&n=200&log=1")
    press(app, page)
    assert app.title[0].value == "Simulated series"
    assert query(app) == {"sample": "simulated", "sar1": "0.6", "n": "200"}
    assert not app.error


def test_a_link_restores_the_simulated_series_on_another_page():
    in_lab, as_data = open_link(f"/lab?{EVERYTHING}"), open_link(f"/?sample=simulated&{EVERYTHING}")
    assert drawn(as_data, "series").tolist() == drawn(in_lab, "series").tolist()
    assert drawn(open_link("/?sample=simulated"), "series") == pytest.approx(
        ArmaModel([0.7]).simulate(500, 1)
    )


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        Scenario(ar2=0.3, sma1=0.5, d=1, level=1.0, trend=0.1, sine=2.0, sigma=0.5, noise="garch", seed=4),
        Scenario(level=2.0, sine=1.0, wave=5, sigma=0.0),
    ],
)
def test_the_python_gives_the_same_series(scenario):
    names = {}
    exec(snippet(scenario.python(), Settings(), "x"), names)
    assert names["x"].tolist() == scenario.series().tolist()


def test_the_gallery_draws_every_exhibit_and_opens_one_in_the_simulator():
    app = open_link("/lab?view=gallery&seed=5&sine=3")
    assert len(app.get("plotly_chart")) == len(EXHIBITS)
    assert "A constant has no ACF" in words(app)
    run(app.button(key="open MA(1)").click())
    assert query(app) == {"ar1": "0", "ma1": "0.8", "seed": "5"}
    assert drawn(app, "series") == pytest.approx(ArmaModel(ma=[0.8]).simulate(500, 5))


def test_a_constant_is_drawn_without_a_correlogram_and_cannot_be_sent():
    app = run(open_link("/lab?view=gallery").button(key="open Constant").click())
    assert set(drawn(app, "series")) == {5}
    assert [trace["name"] for trace in traces(app)] == ["series"]
    assert "0/0" in words(app)
    assert not app.button


def test_the_bands_are_tested_on_the_chosen_noise():
    app = open_link("/lab?view=bands")
    assert drawn(app, "Per-lag band")[-1] == pytest.approx(1 - 0.95**20, abs=0.05)
    assert drawn(app, "Whole-plot band")[-1] < 0.06
    run(app.selectbox(key="noise").set_value("garch"))
    assert drawn(app, "Whole-plot band")[-1] > 0.15
    assert [metric.value for metric in app.metric] == [f"{drawn(app, m.label)[-1]:.1%}" for m in app.metric]


def test_before_the_guess_only_the_data_differ_between_questions():
    def all_but_the_data(number):
        app = open_link(f"/lab?view=quiz&q={number}")
        (chart,) = app.get("plotly_chart")
        assert set(query(app)) <= {"view", "q"}
        layout = json.loads(chart.proto.spec)["layout"]
        names = [trace.get("name") for trace in traces(app)]
        buttons = [(button.label, button.help, button.proto.type) for button in app.button]
        return words(app).replace(f"Question {number} ", ""), chart.proto.alt, layout, names, buttons

    first, *others = (all_but_the_data(answers(1).index(kind) + 1) for kind in KINDS)
    assert all(other == first for other in others)


def test_a_guess_shows_the_answer_and_stays_out_of_the_link():
    app = press(open_link("/lab?view=quiz"), "MA(1)")
    assert "The answer is AR(1)" in app.warning[0].value
    assert "The PACF cuts off after lag 1" in words(app)
    assert drawn(app, "Theory")[:2] == pytest.approx([0.8, 0.64])
    assert query(app) == {"view": "quiz"}
    asked = drawn(app, "series")
    assert drawn(press(app, "Open in the simulator"), "series").tolist() == asked.tolist()


def test_a_whole_quiz_is_scored_from_wherever_it_starts():
    app = press(open_link("/lab?view=quiz&quiz=2&q=10"), "White noise")
    for answer in answers(2)[: QUESTIONS - 1]:
        press(press(app, "Next question"), KINDS[answer].title)
        assert app.success
    assert "Score: 9 of 10" in words(app)
    press(app, "Next quiz")
    assert query(app) == {"view": "quiz", "quiz": "3"}
    assert "Question 1 of 10" in words(app)


def test_a_question_on_a_real_series_leads_to_its_diagnosis():
    riddle = riddles(1)[0]
    wrong = next(title for name, title in riddle.ask.options.items() if name != riddle.answer)
    app = press(open_link("/lab?view=quiz&about=samples"), wrong)
    assert riddle.ask.options[riddle.answer] in app.warning[0].value
    assert riddle.why in words(app)
    assert query(app) == {"view": "quiz", "about": "samples"}
    asked = drawn(app, "ACF")
    assert "Score so far" not in words(press(app, "Start again"))
    app = press(press(app, wrong), "See its diagnosis")
    np.testing.assert_allclose(drawn(app, "ACF"), asked, atol=1e-9)


@pytest.mark.parametrize(
    ("kept", "score"),
    [
        ('{"models 1": {"1": "ar1", "2": "x", "11": "ar1"}}', "1 of 1"),
        ("[1]", None),
        ('{"models 1": 3', None),
        ("", None),
    ],
)
def test_what_a_tab_kept_is_checked(monkeypatch, kept, score):
    monkeypatch.setattr(browser, "kept", lambda name: kept)
    shown = words(open_link("/lab?view=quiz"))
    assert f"Score so far: {score}" in shown if score else "Which model" in shown
    assert ("could not be read" in shown) == bool(kept and not score)
