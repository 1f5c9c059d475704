import numpy as np
import pytest
from scipy import stats

from acfcore.arima.process import draw_shocks


def test_garch_shocks_follow_the_recursion_written_out():
    variance, expected = 1.0, []
    for normal in draw_shocks("normal", (3000,), 4):
        expected.append(normal * variance**0.5)
        variance = 0.05 + 0.2 * expected[-1] ** 2 + 0.75 * variance
    assert draw_shocks("garch", (3000,), 4) == pytest.approx(expected, rel=1e-10)


def test_heavy_tails_are_students_t_scaled_to_variance_one():
    shocks = draw_shocks("heavy-tailed", (20_000,), 1)
    assert stats.kstest(shocks, stats.t(3, scale=1 / np.sqrt(3)).cdf).pvalue > 0.01
