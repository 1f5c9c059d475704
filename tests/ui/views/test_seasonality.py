import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.references import reference
from tests.simulated.planted import daily_weather, hourly_load
from tests.ui.apps import drawn, open_link, press, query, run, traces, upload, words


def names(app):
    return [trace.get("name") for trace in traces(app)]


def test_the_page_draws_perarmas_means_and_every_part():
    app = open_link("/seasonality?sample=temperature", season_tables=True)
    perarma = reference("temperature")["perarma"]
    assert_allclose(drawn(app, "means"), perarma["permest"]["pmean"])
    assert_allclose(app.dataframe[1].value, np.array(perarma["peracf"]["Rho"])[:, 1:])
    assert drawn(app, "means", "x")[14] == "14:00"
    assert {"periodogram", "periodic ACF", "periodic PACF"} <= set(names(app))
    assert names(app).count("ACF") == 2
    assert "It is highest for 18:00 and lowest for 09:00." in words(app)
    assert query(app) == {"sample": "temperature"}


def test_a_cycle_is_not_offered_as_a_season():
    app = open_link("/seasonality?sample=lynx")
    assert "means" not in names(app)
    assert "That is no season" in words(app)
    assert len(drawn(run(app.number_input(key="period_of_seasons").set_value(10)), "means")) == 10


def test_no_period_and_no_season():
    app = open_link("/seasonality?sample=nile")
    assert "No season stands out" in words(app)
    assert "set it in the sidebar" in words(app)


def test_each_season_is_shown_and_can_be_compared():
    app = upload(open_link("/seasonality"), "load.csv", hourly_load().to_csv().encode())
    assert "There are 2 seasons: a day and a week" in words(app)
    assert {"a day", "a week", "remainder", "A day and its harmonics"} <= set(names(app))
    assert len(drawn(app, "means")) == 24
    assert len(drawn(press(app, "Use period 168"), "means")) == 168


def test_the_season_that_is_there_is_compared_in_place_of_the_dates_own():
    app = upload(open_link("/seasonality"), "weather.csv", daily_weather().to_csv().encode())
    assert len(drawn(app, "means")) == 365


def test_too_few_cycles_keeps_the_periodogram_and_its_way_out():
    app = open_link("/seasonality?period=10000")
    assert "Too few cycles" in app.error[0].value
    assert "periodogram" in names(app)
    assert query(press(app, "Use period 12")) == {}


def test_a_trend_does_not_hide_the_season():
    app = open_link("/seasonality?sample=gnp")
    assert "There is one season: a year" in words(app)
    assert "The mean changes with the season" in words(app)
    assert "highest for Q4 and lowest for Q1" in words(open_link("/seasonality?sample=gnp&d=1"))


@pytest.mark.parametrize("setting", ["sd=1", "smeans=1", "seasons=12"])
def test_a_season_removed_in_the_sidebar_is_pointed_out(setting):
    assert query(press(open_link(f"/seasonality?{setting}"), "Put the season back")) == {}


def test_controls_reach_the_heat_maps_and_the_link():
    app = open_link("/seasonality", more_transforms=True)
    for key, value in {"lags": 5, "alpha": 0.01, "period_of_seasons": 6}.items():
        app = run(app.number_input(key=key).set_value(value))
    assert query(app) == {"lags": "5", "alpha": "0.01", "period": "6"}
    assert drawn(app, "periodic ACF", "x").tolist() == [1, 2, 3, 4, 5]
    assert "of 30 cells" in words(app)
    assert "p < 0.01" in names(app)


def test_a_transform_that_fails_gives_its_message():
    assert "above zero" in open_link("/seasonality?sample=ma1&log=1&period=4").error[0].value
