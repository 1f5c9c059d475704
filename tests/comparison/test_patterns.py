import numpy as np
import pytest

from acfcore import compare
from acfcore.series import sample_columns
from tests.simulated.panels import KINDS, singled_out
from tests.simulated.scenarios import arma


def panel(counts, n=240):
    rng = np.random.default_rng(0)
    return {f"{kind} #{k}": KINDS[kind](rng, n) for kind, count in counts.items() for k in range(count)}


@pytest.mark.parametrize(
    ("kind", "common"),
    [
        ("white noise", "no more autocorrelation than chance gives"),
        ("AR(1), 0.7", "a positive correlation at lag 1"),
        ("random walk", "an ACF that fades slowly"),
        ("season of 12", "a peak at the seasonal lag (12)"),
    ],
)
def test_what_most_have_in_common(kind, common):
    assert compare(panel({kind: 30}), period=12).summary.endswith(f"have {common}; no single one stands out.")


def test_the_stranger_is_named_with_its_pattern():
    assert compare(panel({"season of 12": 11, "random walk": 1}), period=12).summary == (
        "Most series (11 of 12) have a peak at the seasonal lag (12); 'random walk #0' stands out, "
        "with an ACF that fades slowly."
    )


def test_even_groups_are_both_described_and_lie_together():
    series = panel({"season of 12": 6, "random walk": 6, "white noise": 3})
    shuffled = dict(sorted(series.items(), key=lambda item: item[0][-1]))
    result = compare(shuffled, period=12)
    assert result.summary.startswith(
        "The 15 series differ: 6 have a peak at the seasonal lag (12) and 6 have an"
    )
    kinds = [name.split(" #")[0] for name in result.order]
    assert sum(map(str.__ne__, kinds, kinds[1:])) == 2


def test_short_series_that_all_lean_one_way_are_not_just_called_noise():
    rng = np.random.default_rng(0)
    assert "though lag 1 is positive in" in compare({k: arma((0.3,))(rng, 40) for k in range(100)}).summary


@pytest.mark.parametrize("kind", KINDS)
def test_series_of_one_kind_seldom_have_a_standout(kind):
    assert singled_out(kind, None, 20)[1] <= 0.1


def test_the_samples_hint_is_true():
    flights, delays = (
        compare(sample_columns("flights"), measure=each) for each in ("flights", "minutes late")
    )
    assert "a peak at the seasonal lag (7 days)" in flights.summary
    assert "seasonal" not in delays.summary


def test_a_clear_first_lag_is_not_called_noise_when_the_test_over_many_lags_misses_it():
    rng = np.random.default_rng(0)
    table = compare({k: arma((0.3,))(rng, 100) for k in range(60)}, 25).table
    missed = table[(table["p"] > 0.05) & (table["lag_1"] > 0.26)]
    assert set(missed["pattern"]) == {"positive at lag 1"}
