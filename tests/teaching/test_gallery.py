import numpy as np
import pytest

from acfcore import acf, transform
from acfcore.teaching.gallery import LAGS, exhibits
from acfcore.teaching.quiz import read_picture

LONG = {exhibit.title: exhibit.scenario for exhibit in exhibits(n=2000, seed=1)}


@pytest.mark.parametrize(
    ("title", "acf_cut", "pacf_cut"),
    [
        ("White noise", 0, 0),
        ("AR(1)", None, 1),
        ("AR(2)", None, 2),
        ("MA(1)", 1, None),
        ("MA(2)", 2, None),
        ("ARMA(1,1)", None, None),
        ("Seasonal AR(1)", None, 4),
        ("Sine with noise", None, None),
        ("Over-differenced noise", 1, None),
    ],
)
def test_theory_cuts_off_where_the_card_says(title, acf_cut, pacf_cut):
    for theory, cut in zip(LONG[title].theory(LAGS), (acf_cut, pacf_cut), strict=True):
        last = np.flatnonzero(np.abs(np.append(1, theory)) > 1e-12)[-1]
        assert last >= 12 if cut is None else last == cut


def test_a_difference_suits_the_walk_and_is_one_too_many_for_the_trend():
    walk, trend = LONG["Random walk with drift"], LONG["Linear trend"]
    assert read_picture(walk.correlogram(LAGS)) == "walk"
    assert trend.correlogram(LAGS).table["acf"].min() > 0.9
    assert acf(transform(walk.series(), d=1), 1)[1] == pytest.approx(0, abs=0.05)
    assert acf(transform(trend.series(), d=1), 1)[1] == pytest.approx(-0.5, abs=0.05)


def test_over_differenced_noise_is_the_difference_of_the_white_noise():
    expected = LONG["White noise"].series().diff()[1:]
    assert LONG["Over-differenced noise"].series()[1:].tolist() == pytest.approx(expected.tolist())


def test_only_the_constant_has_no_correlogram():
    assert [title for title, scenario in LONG.items() if scenario.correlogram() is None] == ["Constant"]
