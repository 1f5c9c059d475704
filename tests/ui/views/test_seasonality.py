import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.references import reference
from tests.ui.apps import drawn, open_link, press, query, run, traces, words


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
    assert "F(23, 1416) = 14.12" in words(app)
    assert query(app) == {"sample": "temperature"}


def test_without_a_period_one_click_takes_the_suggestion():
    app = open_link("/seasonality?sample=lynx")
    assert "means" not in names(app)
    app = press(app, "Use period 10")
    assert query(app)["period"] == "10"
    assert len(drawn(app, "means")) == 10


def test_no_period_and_no_suggestion():
    app = open_link("/seasonality?sample=nile")
    assert "No period is suggested" in words(app)
    assert "set it in the sidebar" in words(app)


def test_too_few_cycles_keeps_the_periodogram_and_its_way_out():
    app = open_link("/seasonality?period=10000")
    assert "Too few cycles" in app.error[0].value
    assert "periodogram" in names(app)
    assert query(press(app, "Use period 12")) == {}


def test_a_trend_that_hides_the_season_can_be_differenced_away():
    app = press(open_link("/seasonality?sample=gnp"), "Difference once")
    assert "highest for Q4 and lowest for Q1" in words(app)


@pytest.mark.parametrize("setting", ["sd=1", "smeans=1"])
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
