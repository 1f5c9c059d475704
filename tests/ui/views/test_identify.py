import numpy as np
import pytest

from acfcore import ArmaModel
from acfcore.arima import estimators
from acfcore.series.samples import catalogue
from tests.references import reference
from tests.ui.apps import drawn, open_link, press, query, run, traces, upload, words

AIRLINE = "ARIMA(0,1,1)(0,1,1)[12]"


def table(app, column):
    return next(each.value for each in app.table if column in each.value)


def estimates(app):
    rows = table(app, "Estimate").set_index("Coefficient")["Estimate"]
    return {name: float(text.replace("−", "-")) for name, text in rows.items()}


def with_values(values):
    content = "\n".join(["value", *map(repr, np.asarray(values, float).tolist())]).encode()
    return upload(open_link("/identify"), "series.csv", content)


@pytest.mark.parametrize("sample", catalogue())
def test_every_sample_goes_through_the_three_steps(sample):
    app = open_link(f"/identify?sample={sample}")
    assert [header.value for header in app.header] == ["1. Stationarity", "2. Candidates", "3. Check"]
    assert len(app.get("plotly_chart")) == 4
    assert not app.error
    assert not app.warning


def test_the_advice_leads_from_the_passengers_to_the_airline_model():
    app = open_link("/identify?sample=airline")
    assert "**Take logs first.**" in words(app)
    app = press(app, "Take logs")
    assert f"The best candidate is {AIRLINE}" in words(app)
    assert "The sidebar sets no d or D" in words(app)

    app = press(app, "Difference once and at lag 12")
    assert query(app) == {"sample": "airline", "log": "1", "d": "1", "sd": "1"}
    assert "(d = 1 and D = 1) is counted in these orders" in words(app)
    # R's arima(log(AirPassengers), c(0, 1, 1), c(0, 1, 1)).
    assert estimates(app) == pytest.approx({"ma1": -0.4018, "sma1": -0.5569}, abs=2e-4)
    assert drawn(app, "Ljung-Box p", "x").tolist() == list(range(3, 25))
    assert not [button for button in app.button if button.label.startswith("Difference")]


def test_the_tests_are_shown_with_their_nulls_and_lag_rules():
    app = open_link("/identify?sample=sales")
    rows, expected = table(app, "Null hypothesis"), reference("sales")["kpss_level"]
    assert rows.loc[0, "Null hypothesis"] == "The series has a unit root."
    assert rows.loc[1, "Result at 5%"].endswith(f"{expected['statistic']:.3f}, {expected['lag']} lags")
    assert "the cube root of n − 1" in words(app)


def test_the_eacf_is_that_of_tsa_with_its_corner_marked():
    app = open_link("/identify?sample=ma1")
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
    app = open_link(f"/identify?sample=nile&{link}")
    assert {label.split(",")[1] for label in table(app, "Score")["Model"]} == {str(d)}
    assert said in words(app)


def test_a_model_is_picked_or_set_freely_and_its_link_restores_it():
    app = open_link("/identify?sample=lynx")
    app = run(app.selectbox(key="model").select("ARIMA(2,0,1)"))
    assert query(app)["model"] == "2-0-1"
    app = run(app.selectbox(key="model_q").select(2))
    assert query(app)["model"] == "2-0-2"

    app = open_link("/identify?sample=lynx&model=2-0-2")
    expected = list(reference("lynx")["auto_arima"]["coef"].values())
    assert list(estimates(app).values()) == pytest.approx(expected, rel=2e-3)
    assert "Step 3 checks ARIMA(2,0,2)." in words(app)


def test_the_drift_can_be_left_out():
    app = open_link("/identify?sample=gdp&model=0-1-1")
    assert list(estimates(app)) == ["ma1", "drift"]
    app = run(app.checkbox(key="const").uncheck())
    assert list(estimates(app)) == ["ma1"]
    assert query(app)["const"] == "0"


def test_a_model_chosen_for_one_series_is_not_kept_for_the_next():
    app = open_link("/identify?model=1-1-1-0-1-1")
    app = run(app.selectbox(key="source").select("nile"))
    assert query(app) == {"sample": "nile"}
    assert not app.error


@pytest.mark.parametrize("token", ["1-1", "99-0-0", "-1-0-0", "a-b-c", "0-1-1-0-1-9"])
def test_a_bad_model_in_a_link_gives_a_note_and_the_best_candidate(token):
    app = open_link(f"/identify?sample=ma1&model={token}")
    assert "was left out" in app.warning[0].value
    assert list(estimates(app)) == ["ma1", "mean"]


def test_a_refused_model_can_be_changed():
    app = open_link("/identify?sample=nile&model=0-1-1-0-0-1")
    assert "needs a period" in app.error[0].value
    assert not run(app.selectbox(key="model_seasonal_q").select(0)).error


def test_a_fit_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(estimators, "MOST_ITERATIONS", 1)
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
    assert [header.value for header in app.header] == ["1. Stationarity"]
    assert not app.table


def test_a_long_series_says_what_was_bounded():
    app = with_values(ArmaModel([0.7]).simulate(30_000, seed=1))
    assert "only the last 5,000 of the 30,000" in words(app)
    assert "only the last 20,000 of the 30,000" in words(app)
