"""Every number and spike that a finding quotes is in the correlogram that the reader sees."""

import re

import pytest

from acfcore import diagnose, transform
from acfcore.correlation import correlogram
from acfcore.interpretation import interpret
from acfcore.phrases import p_value
from acfcore.series.samples import catalogue, load_sample
from tests.simulated.scenarios import arma, clear_scenarios, other_scenarios


def check_marks(finding, table):
    """Each value is that of the stem which is marked for it, and the shape is as the words say."""
    quoted = re.findall(r"((?:−?\d\.\d+(?:, | and )?)+) at lags? ((?:\d+(?:, | and )?)+)", finding.evidence)
    column = "pacf" if finding.pacf_lags else "acf"
    for values, lags in quoted if finding.lags or finding.pacf_lags else ():
        for value, lag in zip(re.findall(r"−?\d\.\d+", values), re.findall(r"\d+", lags), strict=False):
            assert int(lag) in finding.lags + finding.pacf_lags
            assert float(value.replace("−", "-")) == pytest.approx(table[column][int(lag)], abs=0.0051)
    if "fades slowly" in finding.evidence:
        assert (table["acf"].loc[: finding.lags[-1]] > 0.1).all()
        assert finding.lags[-1] >= 4
    if "peaks at" in finding.evidence:
        for lag in finding.lags:
            reach = max(1, round(min(lag, 400) / 8))
            assert table["acf"][lag] > max(0, table["acf"].loc[lag - reach : lag + reach].max() - 0.021)


def check_claims(findings, result):
    """Returns how many lists of chance spikes there were."""
    table, lists = result.table, 0
    for finding in findings:
        check_marks(finding, table)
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


@pytest.mark.parametrize("name", catalogue())
def test_each_sentence_on_a_sample_is_true_of_its_plot_at_every_step(name):
    series = load_sample(name)
    found, done = diagnose(series), {}
    for keyword, value in [(None, None), *found.keywords.items()]:
        done |= {keyword: value} if keyword else {}
        result = correlogram(transform(series, **done), min(400, len(series) // 3))
        findings = interpret(result, diagnosis=found, **done)
        check_claims(findings, result)
    assert findings.is_finished


def test_a_mean_that_was_left_in_is_named(rng):
    (finding,) = interpret(correlogram(load_sample("nile"), center=False))
    assert finding.advice[0].changes == (("center", True),)
    assert interpret(correlogram(arma((0.7,))(rng, 3000), center=False))[0].kind == "ar"
