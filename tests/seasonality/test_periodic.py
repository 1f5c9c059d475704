import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from acfcore import ArmaModel, SeriesError, load_sample, periodic_correlogram, transform
from acfcore.seasonality import wording
from tests.references import reference, values
from tests.simulated.seasons_and_pairs import marked_cells

PERARMA = reference("temperature")["perarma"]


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def notes(result):
    return " ".join(result.notes)


@pytest.fixture(scope="module")
def temperature():
    return periodic_correlogram(load_sample("temperature"), 24, 24)


def test_means_and_anova_equal_rs(temperature):
    assert_allclose(temperature.means, PERARMA["permest"]["pmean"], rtol=1e-12)
    anova = temperature.anova
    assert_allclose([anova.statistic, anova.pvalue], list(PERARMA["anova_factor"].values()), rtol=1e-9)
    assert anova.df == (23, 1416)


def test_intervals_are_perarmas_with_root_n_for_its_root_n_minus_one(temperature):
    theirs = np.diff(PERARMA["permest"]["pmci"]).ravel()
    ours = temperature.table["ci_high"] - temperature.table["ci_low"]
    assert_allclose(ours, theirs * np.sqrt(59 / 60), rtol=1e-9)


def test_periodic_acf_equals_perarmas(temperature):
    assert_allclose(temperature.acf, np.array(PERARMA["peracf"]["Rho"])[:, 1:], atol=1e-12)


@pytest.mark.parametrize("column", range(13))
def test_periodic_pacf_equals_perarmas_once_indexed_by_the_earlier_value(temperature, column):
    # perARMA's row s pairs x[s − j] with x[s + 1], except in column 0, where it pairs x[s − 1] with x[s].
    theirs = np.array(PERARMA["perpacf"]["ppa"])[:, column]
    assert_allclose(temperature.pacf[column + 1], np.roll(theirs, -max(column, 1)), atol=1e-9)


def test_the_acf_before_and_after_equals_perarmas(temperature):
    for ours, key in [(temperature.before, "demeaned"), (temperature.after, "periodic_demeaned")]:
        assert_allclose(ours.table["acf"].iloc[:48], PERARMA[key]["acf"]["normflg1"][1:], atol=1e-12)


@pytest.mark.parametrize("seed", range(4))
def test_with_gaps_and_a_broken_cycle_all_equals_the_plain_calculation(seed):
    period, x = 3 + seed, noise(203, seed).cumsum()
    x[np.random.default_rng(seed).integers(1, 200, 15)] = np.nan
    result = periodic_correlogram(x, period, 4)
    groups = [pd.Series(x[season::period]).dropna() for season in range(period)]
    assert_allclose(result.anova.pvalue, stats.f_oneway(*groups).pvalue)
    limits = [stats.ttest_1samp(group, 0).confidence_interval() for group in groups]
    assert_allclose(result.table[["ci_low", "ci_high"]], limits)
    rest = x - np.resize([group.mean() for group in groups], len(x))
    for season, lag in np.ndindex(period, 4):
        runs = np.array([rest[t : t + lag + 2] for t in range(season, len(x) - lag - 1, period)])
        ends = runs[:, [0, -1]]
        assert_allclose(result.acf.iloc[season, lag], cosine(ends[~np.isnan(ends).any(axis=1)]))
        whole = runs[~np.isnan(runs).any(axis=1)]
        ends, between = whole[:, [0, -1]], whole[:, 1:-1]
        r, df = cosine(ends - between @ np.linalg.pinv(between) @ ends), len(whole) - 2 - lag
        assert_allclose(result.pacf.iloc[season, lag], r, atol=1e-9)
        assert_allclose(
            result.pacf_p.iloc[season, lag], 2 * stats.t.sf(abs(r) * (df / (1 - r * r)) ** 0.5, df)
        )


def cosine(columns):
    return columns[:, 0] @ columns[:, 1] / np.linalg.norm(columns, axis=0).prod()


def test_a_periodic_ar1_shows_in_its_own_season_and_cuts_off():
    x = noise(8000)
    x[2::4] += 0.75 * x[1::4]  # a correlation of 0.75 / √(1 + 0.75²) = 0.6
    result = periodic_correlogram(x, 4, 3)
    expected = np.zeros((4, 3))
    expected[1, 0] = 0.6
    assert_allclose(result.acf, expected, atol=0.07)
    assert_allclose(result.pacf, expected, atol=0.07)


@pytest.mark.parametrize("kind", ["independent", "heavy tails"])
def test_about_one_cell_in_twenty_is_marked_in_noise(kind):
    assert marked_cells(kind, cycles=20, repeats=40)[["ACF", "PACF"]].between(0.03, 0.065).all()


@pytest.mark.parametrize(("factor", "shift"), [(1e200, 0), (1e-200, 0), (-3, 1e6)])
def test_scale_and_shift_change_only_the_means(temperature, factor, shift):
    result = periodic_correlogram(values("temperature") * factor + shift, 24, 24)
    assert_allclose(result.means, temperature.means * factor + shift)
    assert_allclose(result.pacf, temperature.pacf, atol=1e-7)
    assert_allclose(result.anova.statistic, temperature.anova.statistic)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (noise(35), {"period": 12}, "Too few cycles.*36 values.*has 35"),
        (noise(35), {}, "need a period"),
        (load_sample("wine"), {"period": 1}, "need a period"),
        (noise(35), {"period": 2.5}, "period must be a whole number"),
        (noise(35), {"period": 4, "lags": 0}, "lags must be"),
        (noise(35), {"period": 4, "alpha": 5}, "alpha must"),
        (noise(40_000), {"period": 11_000}, "limit of 10,080"),
        ([1, np.nan, 2, np.nan, 4, np.nan, 3], {"period": 2}, "fewer than two seasons"),
        ([5] * 40, {"period": 4}, "does not vary"),
    ],
)
def test_refusals(x, options, message):
    with pytest.raises(SeriesError, match=message):
        periodic_correlogram(x, **options)


def test_a_constant_season_blanks_only_the_cells_that_use_it():
    result = periodic_correlogram(np.where(np.arange(80) % 4 == 1, 0.1, noise(80)), 4, 2)
    blank = [[True, False], [True, True], [False, False], [False, True]]
    assert result.acf.isna().to_numpy().tolist() == result.pacf.isna().to_numpy().tolist() == blank
    assert "never varies in season 2" in notes(result)


def test_a_season_with_no_values_has_no_mean():
    result = periodic_correlogram(np.where(np.arange(80) % 4 == 1, np.nan, noise(80)), 4)
    assert result.means.isna().tolist() == [False, True, False, False]
    assert result.anova.df == (2, 57)
    assert "too few values for an interval in season 2" in notes(result)


def test_an_exact_repeat_has_means_and_no_correlations():
    result = periodic_correlogram([0.1, 0.2, 0.7] * 10, 3)
    assert_allclose(result.means, [0.1, 0.2, 0.7])
    assert (result.after, result.anova.pvalue) == (None, 0)
    assert result.acf.isna().to_numpy().all()
    assert "repeats exactly" in notes(result)


def test_the_work_is_bounded_and_says_so():
    result = periodic_correlogram(noise(60_000), 2000, 20_000)
    assert result.acf.shape == (2000, 50)
    assert "limited to 50 lags" in notes(result)
    assert periodic_correlogram(noise(2000), 4, 300).pacf.shape == (4, 100)


def test_summaries():
    assert "highest for Dec and lowest for Jan" in periodic_correlogram(load_sample("wine")).summary
    assert "highest for Jul and lowest for Nov" in periodic_correlogram(load_sample("airline")).summary
    assert "no more than chance" in periodic_correlogram(transform(load_sample("gdp"), d=1)).summary


@pytest.mark.parametrize(
    ("x", "period", "words"),
    [
        (noise(1200) + np.resize([3, 0, 1, -2], 1200), 4, "inside the band"),
        (noise(1460), 365, "is itself enough"),
        (transform(noise(1200), seasonal_d=1, period=4), 4, "seasonal difference"),
        (load_sample("wine"), 12, "may change from cycle to cycle"),
        (load_sample("airline"), 12, "trend"),
    ],
)
def test_what_is_said_of_the_acf_without_the_means(x, period, words):
    result = periodic_correlogram(x, period)
    assert words in wording.on_removal(result.before, result.after, period, drifts=result.drifts)


@pytest.mark.parametrize(("ar", "period"), [([0.0], 12), ([-0.7], 4), ([0.5, -0.5], 12), ([0.9], 52)])
def test_the_test_of_the_means_keeps_its_level_under_autocorrelation(ar, period):
    draws = (ArmaModel(ar).simulate(5 * max(period, 30), seed=seed) for seed in range(100))
    assert sum(periodic_correlogram(x, period, lags=1).pvalue < 0.05 for x in draws) <= 10
