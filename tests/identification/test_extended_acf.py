import numpy as np
import pytest

from acfcore import ArmaModel, SeriesError, eacf
from tests.references import PI, reference, values


@pytest.mark.parametrize("name", ["ma1", "lynx"])
@pytest.mark.parametrize("scale", [1, 1e200])
def test_table_and_symbols_equal_those_of_tsa(name, scale):
    found, expected = eacf(values(name) * scale), reference(name)["eacf"]
    assert found.table.to_numpy() == pytest.approx(np.array(expected["values"]), abs=1e-9)
    assert ["".join(row) for row in found.symbols.to_numpy()] == expected["symbols"]


def test_a_smaller_table_is_part_of_the_larger():
    expected = np.array(reference("lynx")["eacf"]["values"])
    assert eacf(values("lynx"), 2, 3).table.to_numpy() == pytest.approx(expected[:3, :4])
    assert eacf(values("lynx"), 0, 0).table.to_numpy() == pytest.approx(expected[:1, :1])


def test_the_corner_passes_over_a_chance_cross():
    found = eacf(values("ma1"))
    assert found.symbols.loc[0, 5] == "x"
    assert found.corner == (0, 1)
    assert found.verdict.endswith("MA(1).")


@pytest.mark.parametrize(("ar", "ma"), [([], []), ([1.0, -0.6], []), ([0.7], [0.5]), ([], [0.8, 0.5])])
def test_the_corner_is_mostly_the_true_order(ar, ma):
    corners = [eacf(ArmaModel(ar, ma).simulate(400, seed=seed)).corner for seed in range(20)]
    assert corners.count((len(ar), len(ma))) > 10


def test_a_short_series_gets_a_smaller_table():
    found = eacf(PI)
    assert found.table.shape == (5, 5)
    assert "series is short" in found.notes[0]


def test_gaps_shrink_the_table_and_leave_the_corner():
    series = ArmaModel([-0.7]).simulate(1000, seed=1)
    series[np.random.default_rng(1).random(1000) < 0.3] = np.nan
    found = eacf(series)
    assert found.corner == (1, 0)
    assert found.table.loc[0, 0] == pytest.approx(-0.7, abs=0.08)
    assert "few unbroken runs" in found.notes[-1]


def test_bad_input_is_refused_with_its_cause():
    with pytest.raises(SeriesError, match="ar_max must be"):
        eacf(PI, ar_max=500)
    with pytest.raises(SeriesError, match="exact rule"):
        eacf(np.tile([1.0, -1.0], 50))
