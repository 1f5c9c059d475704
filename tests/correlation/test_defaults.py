import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa import stattools

from acfcore import correlogram, load_sample
from tests.references import FOLDER, reference

Z = 1.959963984540054  # R: qnorm(0.975)


def test_statplus_worked_example():
    # The table in the StatPlus manual, to the digits that it prints.
    table = correlogram(pd.read_csv(FOLDER / "statplus_table.csv")["value"], preset="statplus").table.head(3)
    assert_allclose(table["acf"], [-0.20543, 0.17318, -0.26770], atol=1e-5)
    assert_allclose(table["se"], [0.13245, 0.13793, 0.14169], atol=1e-5)
    assert_allclose(table["pacf"], [-0.20543, 0.13675, -0.22226], atol=1e-5)
    assert_allclose(table["q"], [2.534, 4.368, 8.831], atol=1e-3)
    # tanh(atanh(−0.20543) ± 1.96/√54); the manual's own limits use 0.52 in place of 1.96.
    assert_allclose(table.loc[1, ["ci_low", "ci_high"]], [-0.44232, 0.05826], atol=1e-5)


def test_origin_has_two_standard_errors_and_the_chi_squared_test():
    result = correlogram(load_sample("wine"), 40, preset="origin")
    assert_allclose(result.table["band"], 2 * result.table["se"])
    assert_allclose(result.table["pacf_band"], 2 / np.sqrt(176))
    assert_allclose(result.test.statistic, reference("wine")["box_pierce"]["statistic"][-1])


def test_perarma_divides_by_the_pairs_and_has_flat_bands():
    table = correlogram(load_sample("temperature"), 48, preset="perarma").table
    assert_allclose(table["acf"], reference("temperature")["perarma"]["demeaned"]["acf"]["normflg3"][1:])
    assert_allclose(table["band"], Z / np.sqrt(1440))


def test_statsmodels_bands():
    wine = load_sample("wine")
    expected = stattools.acf(wine, nlags=23, alpha=0.05, result_object=True)
    table = correlogram(wine, preset="statsmodels").table
    assert_allclose(table["band"], (expected.confint[:, 1] - expected.acf)[1:])


@pytest.mark.parametrize(
    ("sample", "preset", "lags"),
    [
        ("wine", None, 44),
        ("sunspots", None, 62),
        ("co2", None, 104),
        ("co2", "origin", 92),
        ("wine", "r", 22),
        ("wine", "statsmodels", 23),
    ],
)
def test_default_lags(sample, preset, lags):
    assert len(correlogram(load_sample(sample), preset=preset).table) == lags


def test_an_argument_beside_a_preset_wins_even_if_it_is_the_usual_default():
    wine = load_sample("wine")
    usual = correlogram(wine, 30).table
    pd.testing.assert_frame_equal(correlogram(wine, 30, preset="r", se="bartlett").table, usual)
    pd.testing.assert_frame_equal(correlogram(wine, 30, preset="origin", alpha=0.05).table, usual)
    given = correlogram(wine, 30, preset="perarma", se="bartlett", adjusted=False)
    pd.testing.assert_frame_equal(given.table, usual)
