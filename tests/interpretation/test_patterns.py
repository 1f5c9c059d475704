"""Simulated series, whose true kind is known."""

import numpy as np
import pandas as pd
import pytest

from acfcore.correlation import correlogram
from acfcore.interpretation import interpret
from tests.simulated.noises import garch, independent, variance_jump
from tests.simulated.scenarios import Scenario, arma, clear_scenarios, mistakes

noise = arma()


def kinds(x, **options):
    return [finding.kind for finding in interpret(x, **options)]


@pytest.mark.parametrize("kind", ["white-noise", "trend", "seasonal", "ar", "ma"])
def test_clear_cases_are_named_nine_times_in_ten(rng, kind):
    scenarios = [scenario for scenario in clear_scenarios() if scenario.kind == kind]
    repeats = 150 // len(scenarios)
    wrong = sum(mistakes(scenario, rng, repeats, 300).total() for scenario in scenarios)
    assert wrong <= 0.1 * repeats * len(scenarios)


@pytest.mark.parametrize(
    ("ar", "ma", "name"),
    [((0.6, -0.5), (), "AR(2)"), ((), (0.8, 0.6, 0.5), "MA(3)"), ((0.7,), (0.6,), "ARMA(1, 1)")],
)
def test_the_order_is_named(rng, ar, ma, name):
    assert name in interpret(arma(ar, ma)(rng, 2000))[0].headline


@pytest.mark.parametrize("lags", [1, 2, 5, 299])
def test_the_diagnosis_does_not_depend_on_the_lags_shown(rng, lags):
    assert kinds(arma(ma=(0.8, 0.6, 0.5))(rng, 300), lags=lags)[0] == "ma"
    assert kinds(np.cumsum(noise(rng, 300) + 0.3), lags=lags)[0] == "trend"
    assert kinds(noise(rng, 300) + 4 * (np.arange(300) % 12 == 0), lags=lags)[0] == "seasonal"


def test_a_season_beyond_the_plot_asks_for_more_lags(rng):
    x = noise(rng, 300) + 3 * np.sin(np.arange(300) * np.pi / 12)
    assert "Show at least 24 lags" in interpret(x, lags=10)[0].evidence


def test_a_period_of_one_rules_a_season_out(rng):
    x = noise(rng, 300) + 3 * np.sin(np.arange(300) * np.pi / 6)
    (finding,) = interpret(x, period=1)
    assert (finding.kind, finding.advice[0].changes) == ("cycle", (("period", 12),))


def test_a_wave_of_no_whole_length_is_a_cycle(rng):
    first = interpret(noise(rng, 300) + 3 * np.sin(2 * np.pi * np.arange(300) / 9.5))[0]
    assert (first.kind, first.headline) == ("cycle", "There is a cycle of about 9.5 steps.")


def test_a_season_is_found_where_the_dates_suggest_another(rng):
    days = pd.date_range("2020-01-01", periods=300)
    first = interpret(pd.Series(noise(rng, 300) + 3 * (np.arange(300) % 10 < 3), days))[0]
    assert dict(first.advice[0].changes) == {"remove_seasons": (10,)}


def test_overdifferencing_is_conditional_unless_a_difference_is_known(rng):
    x = np.diff(noise(rng, 300))
    unknown, known = interpret(x), interpret(x, d=1)
    assert [finding.kind for finding in unknown[:2]] == ["overdifferenced", "ma"]
    assert unknown[0].headline.startswith("If ")
    assert not unknown[0].advice
    assert [advice.changes for advice in known[0].advice] == [(("d", 0),)]


def test_a_line_is_subtracted_and_one_who_differences_it_is_told_so(rng, follow, read):
    x = noise(rng, 300) + np.arange(300) / 20
    assert follow(x) == [{"detrend": True}]
    last = read(x, d=1)[-1]
    assert "noise about a straight trend" in last.headline
    assert "rises by about 0.0" in last.evidence
    assert dict(last.alternatives[0].changes) == {"d": 0, "detrend": True}


def test_two_differences_are_reached_and_not_passed(rng, follow):
    twice = np.cumsum(np.cumsum(noise(rng, 300)))
    assert follow(twice) == [{"d": 2}]
    assert follow(np.cumsum(twice)) == [{"d": 2}]
    assert follow(np.cumsum(noise(rng, 300) + 0.3), d=2) == [{"d": 1}]


def test_outliers_are_named_and_the_rest_is_not_called_noise(rng):
    x = arma((0.7,))(rng, 300)
    x[[50, 200]] = 90, -70
    (finding,) = interpret(x)
    assert finding.headline == "2 values are out of line with the rest."
    assert "step 50 (90) and step 200 (−70)" in finding.evidence
    assert finding.advice[0].changes == (("outliers", (50, 200)),)
    assert kinds(x, of="normal-scores")[0] == "ar"


def test_the_squares_tell_of_the_variance(rng):
    def alarms(rows):
        return sum(kinds(row, of="squares") == ["changing-variance"] for row in rows)

    assert alarms(garch(rng, 100)) >= 85
    assert alarms(variance_jump(rng, 20)) == 20
    assert alarms(independent(rng, 400)) <= 0.03 * 400


def test_squares_that_barely_fail_the_test_without_clustering_are_put_down_to_chance(rng):
    results = [correlogram(row, of="squares") for row in independent(rng, 200)]
    findings = [interpret(result)[0] for result in results if 0.001 < result.test.pvalue < 0.05]
    steady = [finding for finding in findings if finding.kind == "steady-variance"]
    assert len(steady) > len(findings) / 2
    assert all("may be chance" in finding.evidence for finding in steady)


def test_a_weak_season_is_found_without_its_period(rng):
    readings = [interpret(arma((0,) * 11 + (0.5,))(rng, 300))[0] for _ in range(30)]
    assert sum(finding.kind == "seasonal" and "12" in finding.headline for finding in readings) >= 27


def test_seasonal_peaks_are_no_outliers(rng):
    assert kinds(noise(rng, 520) + 30 * (np.arange(520) % 52 == 9)) == ["seasonal"]


def test_changing_variance_is_not_mistaken_for_correlation(rng):
    readings = [kinds(noise(rng, 500) * np.repeat([1, 1, 1, 1, 5], 100)) for _ in range(40)]
    assert sum({"white-noise", "changing-variance"} <= set(found) for found in readings) >= 36


def test_a_correlated_series_is_not_said_to_change_its_variance(rng):
    assert sum("changing-variance" in kinds(arma((0.8,))(rng, 300)) for _ in range(40)) <= 1


def test_a_weak_term_leaves_the_evidence_split(rng):
    assert sum("split" in kinds(arma((0.25,))(rng, 300)) for _ in range(40)) >= 20


def test_gaps_do_not_change_the_kind(rng):
    scenarios = list(clear_scenarios())
    wrong = sum(mistakes(scenario, rng, 2, 400, missing=0.1).total() for scenario in scenarios)
    assert wrong <= 0.07 * 2 * len(scenarios)


def test_gaps_do_not_turn_a_strong_ar_into_an_ma(rng):
    scenario = Scenario("ar", "AR(2)", arma((1.0, -0.5)))
    assert mistakes(scenario, rng, 40, 300, missing=0.1).total() <= 4


def test_a_series_that_is_mostly_gaps_is_called_unsure(rng):
    assert "gaps" in kinds(np.where(rng.uniform(size=900) < 0.7, np.nan, noise(rng, 900)))


def test_a_long_outage_is_no_trend(rng):
    x = noise(rng, 400)
    x[100:250] = np.nan
    assert kinds(x)[0] == "white-noise"


def test_a_long_series_is_judged_as_a_whole_and_says_what_was_bounded(rng):
    n = 300_000
    assert kinds(noise(rng, n) + np.linspace(0, 1, n)) == ["trend"]
    faint = interpret(arma(ma=(0, 0.015))(rng, n))[0]
    assert faint.kind in ("ar", "ma")
    assert "the first 40 lags" in faint.evidence
    spoilt = arma((0.7,))(rng, n)
    spoilt[10] = 1e5
    assert kinds(spoilt) == ["outliers"]
