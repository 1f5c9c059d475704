"""From a finding to its remedy, and back: buttons, steps, controls, links and the snippet."""

import numpy as np
import pytest

import acfcore
from acfui.data import workspace
from tests.simulated.planted import broken_noise, daily_weather, hourly_load
from tests.ui.apps import drawn, open_link, press, query, run, traces, upload, words


def opened(series, link="/", **session):
    return upload(open_link(link, **session), "planted.csv", series.to_csv().encode())


def steps(app):
    return [button.label for button in app.button if (button.key or "").startswith("undo ")]


def names(app):
    return {trace.get("name") for trace in traces(app)}


def test_one_button_takes_every_step_and_each_can_be_taken_back():
    app = opened(broken_noise())
    assert drawn(app, "outliers", "x").tolist() == ["2021-02-23"]
    assert not steps(app)
    press(app, "Take all the steps")
    assert query(app).items() >= {"outliers": "2021-02-23", "shifts": "2021-06-03"}.items()
    assert steps(app) == ["1 outlier set aside", "1 shift removed"]
    assert not {"outliers", "trend"} & names(app)
    left = drawn(app, "series").astype(float)
    assert np.flatnonzero(np.isnan(left)).tolist() == [50]
    assert np.nanmean(left[:150]) == pytest.approx(np.mean(left[150:]), abs=0.05)  # it was 4 lower
    assert steps(press(app, "1 outlier set aside")) == ["1 shift removed"]
    assert "outliers" in names(app)


def test_a_finished_reading_leads_on_to_identify_with_its_steps():
    app = open_link("/?sample=nile")
    assert "Go on to Identify" not in [button.label for button in app.button]
    run(next(button for button in app.button if button.proto.type == "primary").click())
    press(app, "Go on to Identify")
    assert "ARIMA" in words(app)
    assert query(app) == {"sample": "nile", "shifts": "1899-01-01"}


@pytest.mark.parametrize(
    ("tokens", "keywords"),
    [
        ("boxcox=0.5", {"box_cox": 0.5}),
        ("seasons=12,5.5", {"remove_seasons": [5.5, 12]}),
        ("outliers=1985-03-01,1990-07", {"outliers": ["1985-03-01", "1990-07-01"]}),
        ("shifts=1988-01-01&log=1", {"shifts": ["1988-01-01"], "log": True}),
    ],
)
def test_a_remedy_in_a_link_is_drawn_and_in_the_snippet(tokens, keywords):
    app, names_set = open_link(f"/?{tokens}", export=True), {}
    expected = acfcore.transform(acfcore.load_sample("wine"), **keywords)
    np.testing.assert_allclose(drawn(app, "series").astype(float), expected)
    exec(app.code[0].value, names_set)
    np.testing.assert_allclose(names_set["result"].table["acf"], drawn(app, "ACF"))


def test_the_controls_offer_what_was_found_and_take_what_is_typed():
    app = opened(hourly_load(), more_transforms=True)
    assert app.multiselect(key="seasons").options == ["24 (a day)", "168 (a week)"]
    run(app.multiselect(key="seasons").set_value(["168", "24"]))
    assert query(app)["seasons"] == "24,168"
    run(app.checkbox(key="log").check())
    run(app.number_input(key="boxcox").set_value(0.5))
    assert steps(app) == ["square root", "seasons of 1 day and 1 week removed"]
    assert not steps(press(app, "Undo all"))


def test_a_time_that_the_series_lacks_is_named_and_can_be_taken_back():
    app = open_link("/?outliers=1066")
    assert "1066" in app.error[0].value
    assert not press(app, "1 outlier set aside").error


def test_remedies_do_not_follow_to_other_data():
    assert not steps(opened(daily_weather(), "/?outliers=1985-03-01&shifts=1988-01-01&seasons=12"))


def test_the_default_lags_reach_the_longest_season_until_it_is_removed():
    app = opened(daily_weather(), export=True)
    assert 365 < len(drawn(app, "ACF")) == app.number_input(key="lags").value
    assert f"lags={len(drawn(app, 'ACF'))}" in app.code[0].value
    run(next(button for button in app.button if button.proto.type == "primary").click())
    assert len(drawn(app, "ACF")) == acfcore.correlogram(daily_weather()).lags < 365
    assert len(drawn(opened(daily_weather(), "/?preset=r"), "ACF")) == 33  # 10 log10(n), as R has it


def test_the_diagnosis_is_made_once_and_after_the_first_figure(monkeypatch):
    events = []

    def noting(name):
        real = getattr(workspace, name)
        monkeypatch.setattr(workspace, name, lambda *args, **more: events.append(name) or real(*args, **more))

    app = open_link("/")
    noting("diagnose")
    noting("correlogram_spec")
    upload(app, "new.csv", (hourly_load() + 1).to_csv().encode())  # no other test has it cached
    assert events[:2] == ["correlogram_spec", "diagnose"]
    for lags in range(10, 22):
        run(app.number_input(key="lags").set_value(lags))
    press(app, "Remove both seasons")
    run(app.button_group(key="d").set_value(1))
    run(app.switch_page("pages/seasonality.py"))
    assert events.count("diagnose") == 1


def test_one_button_sets_a_spell_aside_and_the_link_the_model_and_the_snippet_keep_it():
    app = open_link("/?sample=childcare")
    assert "From 2020-03 to" in words(app)
    app = press(app, "Set the spell aside")
    assert query(app)["spells"].startswith("2020-03-01..202")
    typed = open_link("/?sample=childcare&spells=2020-03..2022-12")
    assert np.isnan(drawn(typed, "series").astype(float)).sum() == 34
    assert "A spell from 2020-03 to 2022-12" in words(
        open_link("/identify?sample=childcare&spells=2020-03..2022-12")
    )


def test_the_lab_adds_a_spell_that_the_diagnosis_finds():
    assert "From step 351 to step 400" in words(open_link("/?sample=simulated&spell=-12"))


def test_holidays_are_marked_removed_by_a_button_and_kept_by_the_link_and_the_model():
    app = open_link("/?sample=transit")
    assert "The dips fall on the United States' public holidays" in words(app).replace("\\", "")
    assert "calendar" in names(app)
    app = press(app, "Remove the holidays")
    assert query(app)["calendar"] == "holidays-US"
    assert "calendar" not in names(app)
    assert "public holidays in Illinois" in words(
        open_link("/identify?sample=transit&calendar=holidays-US-IL")
    )


def test_the_list_of_calendar_effects_offers_other_countries_and_the_regions():
    options = open_link("/?sample=transit", more_transforms=True).multiselect(key="calendar").options
    assert options[0] == "United States: holidays"
    assert {"Illinois, United States: holidays", "Germany: holidays"} <= set(options)


def test_a_calendar_effect_that_is_unknown_or_does_not_apply_is_explained():
    assert "such as trading" in words(open_link("/?calendar=eastern"))
    assert "a step of a day or less" in words(open_link("/?calendar=holidays-DE"))
