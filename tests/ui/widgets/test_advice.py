import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from acfcore import acf, read
from acfcore.export import pack
from tests.simulated.uneven import uneven_file
from tests.ui.apps import drawn, lag_table, open_link, press, query, run, traces, upload, words

FILE = uneven_file("at random", np.random.default_rng(0))
STEP = "Take the mean of each day"


def names_a_model(app):
    return bool(re.search(r"\b(AR|MA|ARMA|ARIMA)\(\d", words(app)))


def test_the_button_makes_lags_real_time_in_the_link_the_table_and_the_snippet(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "well.csv").write_bytes(FILE)
    app = upload(open_link("/"), "well.csv", FILE)
    assert "The times are uneven" in words(app)
    assert not names_a_model(app)
    assert not app.warning
    app = press(app, STEP)
    expected = acf(read(FILE, step="day").series(), 5)[1:]
    assert query(app)["step"] == "day"
    assert_allclose(drawn(app, "ACF")[:5], expected)
    assert "pairs" in lag_table(app)
    app.session_state["export"] = True
    exec(run(app).code[0].value, names := {})
    assert_allclose(names["result"].table["acf"].iloc[:5], expected)


@pytest.mark.parametrize("page", ["identify", "seasonality"])
def test_other_pages_ask_first(page):
    app = upload(open_link(f"/{page}"), "well.csv", FILE)
    assert (names_a_model(app), traces(app)) == (False, [])
    app = press(app, "Accept row order")
    assert query(app)["roworder"] == "1"
    assert traces(app)


def test_data_that_came_in_a_link_can_be_given_a_step_too():
    series = read(FILE).series().iloc[:400].round(2)
    app = press(open_link(f"/?data={pack({'level': series})}"), STEP)
    assert_allclose(drawn(app, "series").astype(float), series.resample("D").mean())
