"""The controls of the Correlogram page. Expected numbers are R's: see tests/reference/README.md."""

import numpy as np
import pytest

from tests.references import reference
from tests.ui.apps import drawn, lag_table, open_link, press, query, run, traces, words

FOLDS = {"more_transforms": True, "more_bands": True}


def assert_draws(app, block):
    acf, pacf = drawn(app, "ACF"), drawn(app, "PACF")
    lags = min(len(acf), block["max_lag"])
    np.testing.assert_allclose(acf[:lags], block["acf"][1 : lags + 1], atol=1e-9)
    np.testing.assert_allclose(pacf[:lags], block["pacf"][:lags], atol=1e-9)


def test_the_first_screen_is_wine_and_says_what_it_shows():
    app = open_link()
    assert_draws(app, reference("wine"))
    assert "season" in words(app)
    assert "White noise is rejected" in words(app)
    assert query(app) == {}


def test_one_difference_removes_the_slow_decay_of_gdp():
    app = open_link("/?sample=gdp")
    assert drawn(app, "ACF")[9] > 0.8
    press(app, "Difference once")
    assert_draws(app, reference("gdp")["diff1"])
    assert query(app) == {"sample": "gdp", "d": "1"}


def test_controls_change_the_plots_and_the_link():
    app = open_link()
    run(app.button_group(key="d").set_value(1))
    run(app.button_group(key="sd").set_value(1))
    run(app.number_input(key="lags").set_value(24))
    run(app.selectbox(key="se").set_value("simple"))
    block = reference("wine")["diff1_sdiff"]
    assert_draws(app, block)
    np.testing.assert_allclose(lag_table(app)["se"], np.full(24, block["n"] ** -0.5))
    assert query(app) == {"d": "1", "sd": "1", "lags": "24", "se": "simple"}


def test_a_default_leaves_the_link():
    app = open_link("/?lags=10&se=simple&d=0&sample=wine")
    run(app.number_input(key="lags").set_value(44))
    run(app.selectbox(key="se").set_value("bartlett"))
    assert query(app) == {}


def test_a_setting_outlives_the_closing_of_its_fold():
    app = open_link("/?alpha=0.01", more_bands=True)
    app.session_state["more_bands"] = False
    assert query(run(app)) == {"alpha": "0.01"}


def test_a_preset_takes_over_the_lags_and_bands():
    app = open_link("/?lags=5&se=robust", **FOLDS)
    run(app.selectbox(key="preset").set_value("r"))
    assert query(app) == {"preset": "r"}
    np.testing.assert_allclose(lag_table(app)["band"], np.full(22, 1.959964 / np.sqrt(176)), rtol=1e-6)


def test_another_sample_starts_without_the_transforms():
    app = open_link("/?d=1&lags=5&period=6&se=robust")
    run(app.selectbox(key="source").set_value("lynx"))
    assert query(app) == {"sample": "lynx", "se": "robust"}


@pytest.mark.parametrize(("hidden", "shown"), [("acf", "PACF"), ("pacf", "ACF")])
def test_either_plot_can_be_turned_off(hidden, shown):
    names = {trace.get("name") for trace in traces(open_link(f"/?{hidden}=0"))}
    assert names & {"ACF", "PACF"} == {shown}


def test_too_many_lags_are_cut_with_a_note():
    app = open_link("/?lags=500")
    assert len(drawn(app, "ACF")) == 175
    assert "175 are used, not 500" in words(app)


def test_gaps_are_noted():
    app = open_link("/?sample=co2")
    assert_draws(app, reference("co2"))
    assert "Gaps keep their place" in words(app)


def test_a_refused_transform_keeps_the_controls_that_undo_it():
    app = open_link("/?sample=ma1&log=1&lags=7")
    assert "Turn the log off" in app.error[0].value
    run(app.checkbox(key="log").uncheck())
    assert not app.error
    assert len(drawn(app, "ACF")) == 7


def test_a_typed_lag_shows_its_pairs():
    app = run(open_link().number_input(key="lag").set_value(12))
    wine = reference("wine")["values"]
    np.testing.assert_array_equal(drawn(app, "pairs", "x"), wine[:-12])
    np.testing.assert_array_equal(drawn(app, "pairs"), wine[12:])
    assert query(press(app, "Close the scatter")) == {}


def test_the_summary_and_the_snippet_give_the_effective_size_or_a_reason(capsys):
    assert "no effective sample size: the series is not stationary" in words(open_link("/?sample=gdp"))
    app = open_link("/?sample=gdp&log=1&d=1", export=True)
    exec(app.code[0].value, {})
    (line,) = [line for line in capsys.readouterr().out.splitlines() if "are worth about" in line]
    assert line.startswith("These 202 values")
    assert line in words(app)
    assert "effective sample size" not in words(open_link("/?sample=gdp&of=squares"))


def test_a_tiny_p_value_is_not_shown_as_zero():
    app = open_link("/?sample=gdp")
    assert set(lag_table(app)["q_p as text"]) == {"< 0.001"}
    assert "q_p" not in app.dataframe[-1].proto.column_order
