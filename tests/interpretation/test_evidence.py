"""Every number and spike that a finding quotes is in the correlogram that the reader sees."""

import re

import pytest

from acfcore.correlation import correlogram
from acfcore.interpretation import interpret
from acfcore.phrases import p_value
from acfcore.series.samples import load_sample
from tests.simulated.scenarios import arma, clear_scenarios, other_scenarios


def check_claims(findings, result):
    """Returns how many lists of chance spikes there were."""
    table, lists = result.table, 0
    for finding in findings:
        for name, value, lag in re.findall(r"The (P?ACF) is (\S+) at lag (\d+)", finding.evidence):
            drawn = table[name.lower()][int(lag)]
            assert float(value.replace("−", "-")) == pytest.approx(drawn, abs=0.0051)
        if re.search("(Ljung-Box|Box-Pierce|The robust test) gives", finding.evidence):
            assert p_value(result.test.pvalue) in finding.evidence
        if finding.kind == "chance":
            name, prefix = ("pacf", "pacf_") if "PACF" in finding.headline else ("acf", "")
            rows = table.loc[[int(lag) for lag in re.findall(r"\b\d+\b(?! more)", finding.headline)]]
            assert rows[name].abs().between(rows[f"{prefix}band"], rows[f"{prefix}band_all"]).all()
            assert f"of {table[name].count()} lags" in finding.evidence
            lists += 1
    return lists


@pytest.mark.parametrize("se", ["bartlett", "white-noise", "simple", "robust"])
def test_a_series_is_read_with_the_given_lags_and_bands(rng, se):
    lists = 0
    for scenario in [*clear_scenarios(), *other_scenarios()]:
        x = scenario.draw(rng, 200)
        options = {"lags": int(rng.integers(1, 60)), "alpha": rng.choice([0.01, 0.05, 0.1]), "se": se}
        lists += check_claims(interpret(x, period=scenario.period, **options), correlogram(x, **options))
    assert lists >= 10


@pytest.mark.parametrize(
    "options",
    [
        {"preset": "origin"},
        {"preset": "perarma"},
        {"se": "robust"},
        {"pacf_lags": 15, "pacf_alpha": 0.2, "model_df": 2},
    ],
)
def test_a_correlogram_is_quoted_as_it_stands(rng, options):
    lists = 0
    for scenario in clear_scenarios():
        result = correlogram(scenario.draw(rng, 200), period=scenario.period, **options)
        lists += check_claims(interpret(result), result)
    assert lists >= 10


def test_a_series_and_its_correlogram_read_alike(rng):
    for scenario in clear_scenarios():
        x = scenario.draw(rng, 200)
        assert interpret(correlogram(x, period=scenario.period)) == interpret(x, period=scenario.period)


def test_a_mean_that_was_left_in_is_named(rng):
    (finding,) = interpret(correlogram(load_sample("nile"), center=False))
    assert finding.advice[0].changes == (("center", True),)
    assert interpret(correlogram(arma((0.7,))(rng, 3000), center=False))[0].kind == "ar"
