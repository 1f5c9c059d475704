"""What each sample is in the catalogue to teach."""

import pytest

from acfcore import diagnose, identify
from acfcore.interpretation import interpret
from acfcore.series.samples import catalogue, load_sample

BOTH = {"d": 1, "seasonal_d": 1}
LESSONS = [
    ("wine", {}, ["seasonal"], "0.80, 0.70 and 0.60 at lags 12, 24 and 36"),
    ("wine", {"seasonal_d": 1}, ["trend"], "models fit better after a difference"),
    ("wine", BOTH, ["ma", "seasonal-term"], "MA(1)"),
    ("gdp", {}, ["trend"], "fades slowly"),
    ("gdp", {"d": 1}, ["ar", "logs"], "AR(2)"),
    ("gdp", {"log": True, "d": 1}, ["ar", "split"], "rises by about 0.78% a quarter"),
    ("gnp", {}, ["trend", "seasonal"], "4 quarters"),
    ("gnp", {"d": 1}, ["logs", "seasonal"], "alternates in sign"),
    ("gnp", BOTH, ["ma", "logs"], "take logs"),
    ("airline", {}, ["trend", "seasonal"], "take logs first"),
    ("airline", {"log": True, "d": 1}, ["seasonal"], "12 months"),
    ("airline", {"log": True, **BOTH}, ["ma", "seasonal-term"], "−0.39 at lag 12"),
    ("sunspots", {}, ["cycle", "ar"], "about 11 years"),
    ("lynx", {}, ["cycle", "ar", "logs"], "about 9.6 years"),
    ("lynx", {"log": True}, ["cycle", "ar"], "AR(2)"),
    ("nile", {}, ["level-shift"], "drops once, at 1899"),
    ("nile", {"d": 1}, ["ma"], "MA(1)"),
    ("co2", {}, ["trend", "seasonal"], "1 year"),
    # By the exact likelihood, MA(2) and ARMA(1, 2) lead the small models, and are within 0.2 in BIC.
    ("co2", BOTH, ["ma", "seasonal-term", "split"], "ARMA(1, 2) fits about as well"),
    ("temperature", {}, ["seasonal"], "1 day"),
    ("temperature", {"remove_seasonal_means": True}, ["ar"], "AR(1)"),
    ("oil", {}, ["trend"], "unit root"),
    ("oil", {"log": True, "d": 1}, ["white-noise", "changing-variance"], "By the robust SE, lags 1,"),
    ("oil", {"log": True, "d": 1, "se": "robust"}, ["white-noise", "changing-variance"], "allows for it"),
    ("sales", {}, ["trend"], "fades slowly"),
    ("sales", {"d": 1}, ["mixed"], "ARMA(1, 1)"),
    ("load", {}, ["seasonal"], "seasons of 1 day and 1 week"),
    ("weather", {}, ["seasonal"], "a season of 1 year"),
    ("gold", {}, ["outliers", "trend"], "1987-12-15 is out of line"),
    ("ma1", {}, ["ma", "chance"], "spike at lag 6 is probably chance"),
]


@pytest.mark.parametrize(("name", "settings", "kinds", "words"), LESSONS)
def test_lesson(read, name, settings, kinds, words):
    findings = read(load_sample(name), **settings)
    assert [finding.kind for finding in findings[: len(kinds)]] == kinds
    assert words in " ".join(finding.text for finding in findings)


@pytest.mark.parametrize("name", ["sunspots", "lynx", "gdp", "oil", "nile", "sales", "ma1"])
@pytest.mark.parametrize("d", [0, 1])
def test_no_season_is_invented_with_or_without_dates(read, name, d):
    series = load_sample(name)
    for x in (series, series.to_numpy()):
        assert "seasonal" not in [finding.kind for finding in read(x, d=d)]


@pytest.mark.parametrize("name", ["wine", "gnp", "airline", "co2", "temperature"])
def test_the_season_is_found_without_dates(name):
    (season,) = diagnose(load_sample(name).to_numpy()).seasons
    assert round(season.period) == catalogue()[name].period
    assert "seasonal" in [finding.kind for finding in interpret(load_sample(name).to_numpy())]


@pytest.mark.parametrize("name", catalogue())
def test_every_path_of_advice_ends_at_a_stationary_reading(read, follow, name):
    series = load_sample(name)
    for end in follow(series):
        assert not {"trend", "seasonal"} & {finding.kind for finding in read(series, **end)}


def test_the_airline_advice_leads_to_the_airline_model(follow):
    ends = follow(load_sample("airline"), log=True)
    assert all(end == {"log": True, **BOTH} for end in ends)


@pytest.mark.parametrize("name", catalogue())
def test_the_first_buttons_lead_to_the_suggested_log_and_differences(follow, name):
    series = load_sample(name)
    found, best = diagnose(series), identify(series).candidates[0]
    assert follow(series)[0] == found.keywords
    assert (best.order[1], best.seasonal_order[1]) == (found.d, found.seasonal_d)


@pytest.mark.parametrize("name", catalogue())
def test_one_button_takes_all_the_steps(name):
    series = load_sample(name)
    keywords, button = diagnose(series).keywords, interpret(series).all_steps
    assert (dict(button.changes) if button else None) == (keywords if len(keywords) > 1 else None)


def test_a_difference_at_a_longer_lag_counts_as_a_seasonal_one(read, follow):
    co2, gnp = load_sample("co2"), load_sample("gnp")
    assert [finding.text for finding in read(co2, d=1, diff_lag=52)] == [
        finding.text for finding in read(co2, seasonal_d=1)
    ]
    assert follow(gnp, d=1, diff_lag=4) == [{**BOTH, "diff_lag": 1, "period": 4, "log": True}] * 2
    assert follow(load_sample("sales"), diff_lag=4) == [{"d": 1, "diff_lag": 1}]
