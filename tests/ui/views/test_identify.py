import numpy as np
import pytest

import acfcore
from acfcore import ArmaModel
from acfcore.arima import maximise
from acfcore.series.samples import catalogue
from tests.references import reference
from tests.ui.apps import drawn, open_link, press, query, run, traces, upload, words

AIRLINE = "ARIMA(0,1,1)(0,1,1)[12]"
STEPS = {"step_1": True, "step_2": True, "step_3": True}


def with_steps(link):
    return open_link(link, **STEPS)


def with_steps_again(app):
    """A test's run forgets which folds were open, though a browser does not."""
    for key, value in STEPS.items():
        app.session_state[key] = value
    return run(app)


def table(app, column):
    return next(each.value for each in app.table if column in each.value)


def estimates(app):
    rows = table(app, "Estimate").set_index("Coefficient")["Estimate"]
    return {name: float(text.replace("−", "-").replace(",", "")) for name, text in rows.items()}


def with_values(values):
    content = "\n".join(["value", *map(repr, np.asarray(values, float).tolist())]).encode()
    return with_steps_again(upload(open_link("/identify?sample=ma1"), "series.csv", content))


@pytest.mark.parametrize("sample", catalogue())
def test_every_sample_goes_through_the_steps(sample):
    app = with_steps(f"/identify?sample={sample}")
    steps = [fold.label for fold in app.main.expander] + [header.value for header in app.header]
    assert [step.split(":")[0] for step in steps] == [
        "1. Stationarity",
        "2. Candidates",
        "3. Estimates",
        "4. Forecast",
    ]
    assert len(app.get("plotly_chart")) == 6
    assert not app.error
    assert not app.warning


def test_the_advice_leads_from_the_passengers_to_the_airline_model():
    app = with_steps("/identify?sample=airline")
    assert "**Take logs first.**" in words(app)
    app = with_steps_again(press(app, "Take logs"))
    assert f"The best candidate is {AIRLINE}" in words(app)
    assert "The sidebar sets no d or D" in words(app)

    app = with_steps_again(press(app, "Difference once and at lag 12"))
    assert query(app) == {"sample": "airline", "log": "1", "d": "1", "sd": "1"}
    assert "(d = 1 and D = 1) is counted in these orders" in words(app)
    # R's arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)).
    assert estimates(app) == pytest.approx({"ma1": -0.4018, "sma1": -0.5569}, abs=2e-4)
    assert drawn(app, "Ljung-Box p", "x").tolist() == list(range(3, 25))
    assert not [button for button in app.button if button.label.startswith("Difference")]


def test_the_tests_are_shown_with_their_nulls_and_lag_rules():
    app = with_steps("/identify?sample=sales")
    rows, expected = table(app, "Null hypothesis"), reference("sales")["kpss_level"]
    assert rows.loc[0, "Null hypothesis"] == "The series has a unit root."
    assert rows.loc[1, "Result at 5%"].endswith(f"{expected['statistic']:.3f}, {expected['lag']} lags")
    assert "the cube root of n − 1" in words(app)


def test_the_eacf_is_that_of_tsa_with_its_corner_marked():
    app = with_steps("/identify?sample=ma1")
    cells = next(trace for trace in traces(app) if trace.get("name") == "EACF")["text"]
    assert "".join(cells).replace("<b>x</b>", "x") == "".join(reference("ma1")["eacf"]["symbols"])
    assert (drawn(app, "Corner").tolist(), drawn(app, "Corner", "x").tolist()) == ([0], [1])


@pytest.mark.parametrize(
    ("link", "d", "said"),
    [
        ("d=2", 2, "Step 1 suggests d = 1."),
        ("diffs=sidebar", 0, "these models take no difference"),
        ("d=2&diffs=suggested", 1, "The sidebar's differencing is set aside"),
        ("d=1&dlag=2", 0, "not counted in the orders: 1 difference at lag 2"),
    ],
)
def test_it_is_said_which_differences_the_orders_count(link, d, said):
    app = with_steps(f"/identify?sample=nile&terms=0&{link}")
    assert {label.split(",")[1] for label in table(app, "Score")["Model"]} == {str(d)}
    assert said in words(app)


def test_a_model_is_picked_or_set_freely_and_its_link_restores_it():
    app = with_steps("/identify?sample=lynx")
    app = run(app.selectbox(key="model").select("ARIMA(2,0,1)"))
    assert query(app)["model"] == "2-0-1"
    app = run(app.selectbox(key="model_q").select(2))
    assert query(app)["model"] == "2-0-2"

    app = with_steps("/identify?sample=lynx&model=2-0-2")
    expected = list(reference("lynx")["auto_arima"]["coef"].values())
    assert list(estimates(app).values()) == pytest.approx(expected, rel=2e-3)
    assert "You chose ARIMA(2,0,2)." in words(app)


def test_the_drift_can_be_left_out():
    app = with_steps("/identify?sample=gdp&model=0-1-1")
    assert list(estimates(app)) == ["ma1", "drift"]
    app = with_steps_again(app.checkbox(key="const").uncheck().run())
    assert list(estimates(app)) == ["ma1"]
    assert query(app)["const"] == "0"


def test_a_model_chosen_for_one_series_is_not_kept_for_the_next():
    app = with_steps("/identify?model=1-1-1-0-1-1")
    app = run(app.selectbox(key="source").select("nile"))
    assert query(app) == {"sample": "nile"}
    assert not app.error


@pytest.mark.parametrize("token", ["1-1", "99-0-0", "-1-0-0", "a-b-c", "0-1-1-0-1-9"])
def test_a_bad_model_in_a_link_gives_a_note_and_the_best_candidate(token):
    app = with_steps(f"/identify?sample=ma1&model={token}")
    assert "was left out" in app.warning[0].value
    assert list(estimates(app)) == ["ma1", "mean"]


def test_a_refused_model_can_be_changed():
    app = with_steps("/identify?sample=nile&model=0-1-1-0-0-1")
    assert "needs a period" in app.error[0].value
    assert not run(app.selectbox(key="model_seasonal_q").select(0)).error


def test_a_fit_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(maximise, "FULL", maximise.FULL._replace(most_steps=1))
    app = with_values(reference("sunspots")["values"])
    for order, size in {"p": 4, "d": 1, "q": 4}.items():
        app = run(app.selectbox(key=f"model_{order}").select(size))
    assert "did not converge" in app.warning[0].value


@pytest.mark.parametrize(
    ("values", "said"), [(range(1, 41), "exact trend"), (np.sin(range(99)), "exact rule")]
)
def test_a_series_without_noise_stops_at_step_one(values, said):
    app = with_values(values)
    assert said in words(app)
    assert not app.main.expander[1:]
    assert not app.header
    assert not app.table


def test_a_long_series_says_what_was_bounded():
    app = with_values(ArmaModel([0.7]).simulate(30_000, seed=1))
    assert "only the last 5,000 of the 30,000" in words(app)
    assert "only the last 20,000 of the 30,000" in words(app)


def test_the_answer_comes_before_any_table():
    app = open_link("/identify?sample=nile")
    said = words(app)
    assert "The best candidate is ARIMA(0,0,0), with a shift." in said
    # The mean of 1871-1898 is 1097.75, and that of the later years 849.97.
    assert "y_t = 1098 + e_t" in said
    assert "A shift at 1899: the level falls by 248." in said
    assert "Passes" in said
    assert not app.table
    assert drawn(app, "Forecast") == pytest.approx(849.97, rel=0.01)


@pytest.mark.parametrize("steps", ["log=1", "log=1&d=1&sd=1&demean=1"])
def test_the_forecast_is_in_the_series_own_units_and_dates(steps):
    app = open_link(f"/identify?sample=airline&ahead=2&{steps}")
    # R: exp(predict(arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)), 2)$pred)
    assert drawn(app, "Forecast") == pytest.approx([450.42, 425.72], abs=0.02)
    assert drawn(app, "Forecast", "x").tolist() == ["1961-01-01", "1961-02-01"]
    assert "On the last 2 values, the model" in words(app)


def test_the_page_forecasts_as_the_function_does():
    expected = acfcore.forecast(acfcore.load_sample("gdp"), 8).table["forecast"]
    app = open_link("/identify?sample=gdp&log=1&ahead=8")
    assert drawn(app, "Forecast") == pytest.approx(expected.to_numpy(), rel=1e-4)
    plain = run(app.checkbox(key="hedge").uncheck())
    assert query(plain)["hedge"] == "0"
    assert "hedged" not in words(plain)


def test_what_the_sidebar_removes_becomes_a_term():
    app = with_steps("/identify?sample=nile&outliers=1913&detrend=1")
    assert {"shift at 1899", "outlier at 1913", "trend"} <= set(estimates(app))
    assert drawn(app, "Forecast").min() > 700


def test_a_link_that_names_a_model_means_it_alone_and_a_choice_keeps_the_terms():
    # R: arima(Nile, c(0, 1, 1))
    assert estimates(with_steps("/identify?sample=nile&model=0-1-1")) == pytest.approx(
        {"ma1": -0.7329}, abs=2e-4
    )
    app = run(open_link("/identify?sample=nile").selectbox(key="model").select("ARIMA(1,0,0)"))
    assert query(app) == {"sample": "nile", "model": "1-0-0", "terms": "1"}
    assert "A shift at 1899" in words(app)


def test_a_large_residual_is_named_and_ringed_and_the_model_does_not_pass():
    values = ArmaModel([0.5]).simulate(200, seed=1) + 12 * np.eye(1, 200, 70)[0]
    app = with_values(values)
    assert "An outlier at step 70" in words(app)
    app = run(app.checkbox(key="terms").uncheck())
    assert "Does not pass" in words(app)
    assert "step 70" in words(app)
    assert 70 in drawn(app, "Too large", "x")
