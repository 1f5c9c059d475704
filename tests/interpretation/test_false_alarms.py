import pytest

from tests.simulated.noises import NOISES, alarm_rates

REPEATS = 300
# A true 5% passes this less than once in a hundred runs of 300 series.
ABOUT_FIVE_PERCENT = 0.083


@pytest.mark.parametrize("noise", NOISES)
def test_the_robust_band_and_test_keep_their_level_where_the_per_lag_band_does_not(noise):
    rates = alarm_rates(noise, REPEATS)
    assert rates["robust whole-plot band"] <= ABOUT_FIVE_PERCENT
    assert rates["robust test"] <= ABOUT_FIVE_PERCENT
    assert rates["per-lag band"] > 0.5
    usual = rates[["whole-plot band", "Ljung-Box"]]
    if noise in ("GARCH", "variance jump"):
        assert (usual > 2 * ABOUT_FIVE_PERCENT).all()
    else:
        assert (usual <= ABOUT_FIVE_PERCENT).all()


def test_the_robust_band_still_finds_a_real_correlation():
    assert alarm_rates("independent", 100, theta=0.2)["robust whole-plot band"] > 0.75
