import numpy as np
import pytest
from scipy import special, stats

from acfcore.diagnosis.tails import log_chances


@pytest.mark.parametrize("degrees", [1.5, 2, 3])
def test_many_errors_leave_the_chance_of_their_own_t_distribution(degrees):
    """Expected: the number of ways to choose k errors, times the k-th power of SciPy's tail probability."""
    n, largest = 20_000, stats.t.isf([1e-6, 3e-6], degrees, scale=0.7)
    others = np.abs(stats.t.ppf((np.arange(n - 2) + 0.5) / (n - 2), degrees, scale=0.7))
    tails = 2 * stats.t.sf(largest / 0.7, degrees)
    expected = np.log(special.comb(n, [1, 2]) * tails ** [1, 2])
    assert log_chances(largest, others) == pytest.approx(expected, abs=0.5)


def test_a_few_normal_errors_do_not_rule_heavy_tails_out():
    def chance(n):
        return log_chances(np.array([6.0]), np.abs(stats.norm.ppf((np.arange(n) + 0.5) / n)))[0]

    assert chance(30) > np.log(1_000 * 30 * 2 * stats.norm.sf(6))
    assert chance(2_000) < chance(30)
