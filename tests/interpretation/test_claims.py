"""Every claim of every finding is true of the correlogram beside it.

The conditions here are written afresh from the correlogram's table, as a reader would check them.
"""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from acfcore import ArmaModel, correlogram, diagnose, identify, interpret, load_sample, transform
from acfcore.interpretation import claims
from acfcore.series import catalogue


def columns(table, claim):
    names = ["acf", "band", "band_all"] if claim.panel == "ACF" else ["pacf", "pacf_band", "pacf_band_all"]
    return (table[name] for name in names)


def cuts_off(r, band, whole, lags):
    last = lags[-1]
    is_outside = r.abs() > band
    return is_outside[last] and not is_outside[last + 1] and not (r.abs() > whole).loc[last + 1 :].any()


CONDITIONS = {
    claims.NoLargeSpike: lambda r, band, whole, lags: not (r.abs() > np.maximum(whole, 0.3)).any(),
    claims.ChanceSpikes: lambda r, band, whole, lags: r.abs().between(band, whole)[lags].all(),
    claims.ClearSpikes: lambda r, band, whole, lags: (r.abs() > whole)[lags].all(),
    claims.CutsOff: cuts_off,
    claims.FadesSlowly: lambda r, band, whole, lags: lags[-1] >= 4 and r.loc[: lags[-1]].min() > 0.1,
    claims.DiesAway: lambda r, band, whole, lags: r[1] < 0.9 and r.loc[:10].min() < 0.3,
    claims.Peaks: lambda r, band, whole, lags: all(
        r[lag] > 0 and r[lag] >= r.loc[lag - 1 : lag + 1].max() - 0.02 for lag in lags
    ),
    claims.ComesBack: lambda r, band, whole, lags: lags[0] < lags[1] and r[lags[1]] > max(r[lags[0]], 0),
    claims.FallsStraight: lambda r, band, whole, lags: (
        r.loc[: lags[1]].is_monotonic_decreasing and abs(r[lags[1]]) < 0.3
    ),
    claims.Lingers: lambda r, band, whole, lags: r[lags[1]] > max(r[1] ** lags[1], band[lags[1]]),
    claims.StartsNegative: lambda r, band, whole, lags: r[1] < -0.2,
}


def noise(n, seed):
    return np.random.default_rng(seed).normal(size=n)


def daily(values):
    return pd.Series(values, pd.date_range("2003", periods=len(values)))


def moving_week(seed):
    swing = np.sin(2 * np.pi * np.arange(520) / 7) * (10 + 0.1 * noise(520, seed + 100).cumsum())
    return daily(100 + noise(520, seed).cumsum() + swing)


def waves(seed):
    t = np.arange(900)
    return daily(
        np.random.default_rng(seed).poisson((18 + 8 * np.sin(t / 45) ** 9) ** 2) * (1 - 0.2 * (t % 7 > 4))
    )


def long_memory(seed):
    weights = np.cumprod(np.append(1, (np.arange(2_999) + 0.35) / np.arange(1, 3_000)))
    return np.convolve(noise(6_000, seed), weights)[3_000:6_000]


SIMULATED = {
    "noise": lambda seed: noise(300, seed),
    "stormy": lambda seed: noise(200, seed) * np.repeat([1, 12, 1], [150, 15, 35]),
    "AR(2)": lambda seed: ArmaModel([0.6, -0.4]).simulate(300, seed=seed),
    "MA(1)": lambda seed: ArmaModel(ma=[0.6]).simulate(300, seed=seed),
    "weak MA(1)": lambda seed: ArmaModel(ma=[0.25]).simulate(200, seed=seed),
    "walk": lambda seed: noise(300, seed).cumsum(),
    "shift": lambda seed: noise(200, seed) + np.repeat([0, 4], 100),
    "smoothed": lambda seed: np.convolve(noise(600, seed), np.ones(6), "valid"),
    "differenced noise": lambda seed: np.diff(noise(300, seed)),
    "long memory": long_memory,
    "moving week": moving_week,
    "waves": waves,
}
CASES = [*catalogue(), *((kind, seed) for kind in SIMULATED for seed in range(3))]


@cache
def readings(case):
    """The series, its diagnosis, and the table and the reading before each step and after the last."""
    series = load_sample(case) if isinstance(case, str) else SIMULATED[case[0]](case[1])
    found = diagnose(series)
    steps, seen = list(found.keywords.items()), []
    for done in (dict(steps[:count]) for count in range(len(steps) + 1)):
        if "period" in found.keywords:
            done["period"] = found.keywords["period"]
        result = correlogram(transform(series, **done))
        seen.append((result.table, interpret(result, diagnosis=found, **done)))
    return series, found, seen


@pytest.mark.parametrize("case", CASES, ids=str)
def test_each_claim_is_true_of_the_plot_and_the_last_reading_agrees_with_identify(case):
    series, found, seen = readings(case)
    for table, reading in seen:
        for finding in reading:
            assert finding.claims or finding.kind not in ("white-noise", "chance", "long-memory"), finding
            for claim in finding.claims:
                assert CONDITIONS[type(claim)](*columns(table, claim), list(claim.lags)), (claim, finding)

    scale = {name: value for name, value in found.keywords.items() if name in ("log", "box_cox")}
    leaders = identify(transform(series, **scale)).leaders
    named = {tuple(map(bool, each.order)) for each in seen[-1][1] if each.order}
    assert not named or named & {(bool(each.order[0]), bool(each.order[2])) for each in leaders}


def test_every_kind_of_claim_has_a_condition_and_is_made():
    cases = ["wine", "sunspots", "lynx", *((kind, 0) for kind in SIMULATED)]
    made = {
        type(claim)
        for case in cases
        for _, reading in readings(case)[2]
        for each in reading
        for claim in each.claims
    }
    assert made == set(CONDITIONS) == set(claims.Claim.__subclasses__())


def test_a_large_spike_is_not_called_uncorrelated_although_the_robust_se_excuses_it():
    values = 0.1 * noise(200, 0)
    values[[150, 151, 152, 162, 163, 164]] += [-3, -5, -2, 3, 5, 2]
    found = diagnose(noise(200, 0))
    assert correlogram(values).table["acf"][12] < -0.4
    assert "white-noise" not in [each.kind for each in interpret(values, diagnosis=found)]


def test_our_own_seasonal_difference_is_no_rolling_mean():
    series = moving_week(0)
    reading = interpret(transform(series, seasonal_d=1), diagnosis=diagnose(series), seasonal_d=1)
    assert claims.FallsStraight not in {type(claim) for each in reading for claim in each.claims}


def test_waves_are_no_steady_level():
    for _, reading in readings(("waves", 0))[2]:
        assert "steady level" not in repr(reading)


def test_what_no_short_model_explains_is_not_summed_up_as_if_all_were_well():
    values = ArmaModel([0.3, 0, 0, 0, 0, 0, 0, 0.3, -0.4]).simulate(2_000, seed=0) + np.repeat([0, 9], 1_000)
    found = diagnose(values, period=1)
    last = interpret(transform(values, **found.keywords), diagnosis=found, period=1, **found.keywords)[-1]
    assert (last.kind, last.headline) == (
        "conclusion",
        "The steps leave correlation that no short model explains.",
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_level_that_hardly_comes_back_is_differenced_beside_a_moving_season(seed):
    values = ArmaModel([0.94], seasonal_ma=[-0.5], period=7, seasonal_d=1).simulate(520, seed=seed)
    found = diagnose(daily(np.asarray(values) + 30 * (np.arange(520) % 7 > 4)))
    assert (found.d, found.seasonal_d) == (1, 1)
