import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from acfcore import SeriesError, cross_correlogram

NOISE = np.random.default_rng(0).normal(size=100)


def dated(name, start, freq, values=NOISE, **options):
    return pd.Series(values, pd.date_range(start, periods=len(values), freq=freq, **options), name=name)


@pytest.mark.parametrize(
    ("a", "b", "span"),
    [
        (dated("a", "2000-01", "MS"), dated("b", "2000-04", "MS"), "3 months"),
        (dated("a", "2000-01", "MS"), dated("b", "2000-04", "ME")[::-1], "3 months"),
        (dated("a", "2000-01", "QS").to_period(), dated("b", "2000-04", "QE"), "1 quarter"),
        (dated("a", "1900", "YS"), dated("b", "1902", "YE"), "2 years"),
        (dated("a", "2000", "h", tz="Asia/Tokyo"), dated("b", "2000", "h", tz="UTC"), "9 hours"),
        (
            dated("a", "2000-01-03", "B").asfreq("D").fillna(0),
            dated("b", "2000-01-10", "B"),
            "5 trading days",
        ),
        (pd.Series(NOISE, name="a"), pd.Series(NOISE, range(4, 104), name="b"), "4 steps"),
    ],
)
def test_series_are_matched_by_time_and_not_by_row(a, b, span):
    result = cross_correlogram(a, b)
    assert result.headline == f"a moves {span} before b."
    assert any("The series share" in note for note in result.notes)


def test_an_absent_date_is_a_gap():
    a, b = dated("a", "2000", "MS"), dated("b", "2000", "MS", NOISE[::-1])
    expected = cross_correlogram(np.where(np.arange(100) == 40, np.nan, NOISE), NOISE[::-1], 9)
    result = cross_correlogram(a.drop(a.index[40]), b, 9)
    assert_allclose(result.table, expected.table)
    assert any(note.startswith("For a: The series has 1 gap") for note in result.notes)


def test_leading_gaps_in_arrays_do_not_shift_one_series():
    result = cross_correlogram(np.r_[np.nan, np.nan, NOISE[2:]], np.r_[NOISE[:-1], np.nan])
    assert (result.n, result.peak_lag) == (97, 0)


def test_dates_on_one_side_only_pair_by_row_with_a_note():
    result = cross_correlogram(dated("a", "2000", "MS"), np.roll(NOISE, 2))
    assert result.headline == "a moves 2 months before y."
    assert "row by row" in result.notes[0]


@pytest.mark.parametrize(
    ("b", "message"),
    [
        (dated("b", "2010", "h"), "do not overlap.*a run from 2000-01-01.*b run from 2010-01-01"),
        (dated("b", "2000-01-01 00:30", "h"), "fall between each other's"),
        (dated("b", "2000", "D"), "different steps: 1 hour for a and 1 day for b"),
        (dated("b", "2000", "h", tz="UTC"), "Only one series has a time zone"),
        (pd.concat([dated("b", "2000", "h")] * 2), "repeat"),
        (dated("b", "2000-01-05", "h", np.r_[np.zeros(10), NOISE]), "b where the two overlap.*does not vary"),
    ],
)
def test_series_that_cannot_be_matched(b, message):
    with pytest.raises(SeriesError, match=message):
        cross_correlogram(dated("a", "2000", "h"), b)
