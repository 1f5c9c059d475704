import numpy as np
import pytest

from acfcore import correlogram
from acfcore.arima import NOISES
from acfcore.teaching.alarms import BANDS, EXAMPLES, PER_LAG, ROBUST_BAND, WHOLE_PLOT, false_alarms


def bands_on_the_correlogram_page(values, lags):
    simple, robust = (correlogram(values, lags, se=se).table for se in ("simple", "robust"))
    return simple["acf"], {
        PER_LAG: simple["band"],
        WHOLE_PLOT: simple["band_all"],
        ROBUST_BAND: robust["band_all"],
    }


@pytest.mark.parametrize("noise", NOISES)
def test_the_bands_are_those_of_the_correlogram(noise):
    for example in false_alarms(noise, 120, 15, 100, seed=3).examples:
        r, bands = bands_on_the_correlogram_page(example.values, 15)
        assert example.acf == pytest.approx(r.to_numpy())
        for band in BANDS:
            assert example.half_widths[band] == pytest.approx(bands[band].to_numpy())
        assert example.crossed == [band for band in BANDS if (r.abs() > bands[band]).any()]


@pytest.mark.parametrize("lags", [1, 7, 15])
def test_the_shares_count_the_plots_that_are_crossed(lags):
    alarms = false_alarms("garch", 1000, 15, EXAMPLES, seed=2)
    plots = [bands_on_the_correlogram_page(example.values, lags) for example in alarms.examples]
    for band in BANDS:
        crossed = [(r.abs() > bands[band]).any() for r, bands in plots]
        assert alarms.shares[band][lags - 1] == pytest.approx(np.mean(crossed))


def test_independent_noise_raises_the_alarms_that_theory_expects():
    alarms = false_alarms("normal", 500, 20, 2000, seed=1)
    # Twenty independent tests at 5%. Three standard errors of a share of 2,000 are at most 0.034.
    assert alarms.shares[PER_LAG] == pytest.approx(1 - 0.95 ** np.arange(1, 21), abs=0.04)
    assert alarms.share_of_spikes == pytest.approx(0.05, abs=0.006)
    assert alarms.shares[WHOLE_PLOT] == pytest.approx(np.full(20, 0.05), abs=0.02)
    assert alarms.shares[ROBUST_BAND] == pytest.approx(np.full(20, 0.05), abs=0.02)


def test_only_the_robust_band_holds_under_garch():
    shares = false_alarms("garch", 500, 20, 1000, seed=1).shares
    assert shares[WHOLE_PLOT][-1] > 0.15
    assert shares[ROBUST_BAND][-1] < 0.06


def test_the_seed_decides_the_draws():
    first, more, other = (false_alarms("normal", 50, 5, *each) for each in [(100, 1), (300, 1), (100, 2)])
    assert first.examples[0].values.tolist() == more.examples[0].values.tolist()
    assert first.examples[0].values.tolist() != other.examples[0].values.tolist()


def test_work_and_lags_are_bounded_with_a_note():
    long, short = false_alarms("normal", 2000, 5, 2000, seed=1), false_alarms("normal", 20, 40, 100, seed=1)
    assert (long.draws, short.lags) == (500, 10)
    assert "500 series are drawn, not 2,000" in long.notes[0]
    assert "10 lags, not 40" in short.notes[0]
