import numpy as np

from acfcore import white_noise_test


def test_the_robust_test_says_when_it_covers_fewer_lags_than_were_asked_for():
    x = np.random.default_rng(0).normal(size=500)
    whole, cut = (white_noise_test(x, lags, method="robust") for lags in (100, 120))
    assert (whole.lags, whole.notes) == (100, ())
    assert (cut.lags, cut.statistic) == (100, whole.statistic)
    assert "first 100 of the 120 lags" in cut.notes[0]
