"""Indexes that are not a plain run of dates give time order, a note or a refusal."""

import numpy as np
import pandas as pd
import pytest

from acfcore import SeriesError, acf, correlogram, cross_correlogram, load_sample, seasonal_period

WINE = load_sample("wine")
NOISE = np.random.default_rng(0).normal(size=400)


def says(series, words):
    return any(words in note for note in correlogram(series).notes)


def test_rows_dropped_from_numbered_rows_are_gaps():
    gappy = WINE.reset_index(drop=True).mask(NOISE[: len(WINE)] > 1)
    np.testing.assert_allclose(acf(gappy.dropna(), 12), acf(gappy, 12))
    assert says(gappy.dropna(), "as after dropna()")


def test_a_lead_survives_dropped_rows():
    x = pd.Series(NOISE).mask(np.roll(NOISE, 50) > 0.7)
    whole, dropped = (
        cross_correlogram(a, b, 5).table for a, b in [(x, x.shift(3)), (x.dropna(), x.shift(3).dropna())]
    )
    pd.testing.assert_frame_equal(dropped, whole)


def test_every_third_row_has_no_gaps():
    assert correlogram(pd.Series(NOISE, np.arange(400) * 3)).notes == correlogram(NOISE).notes


@pytest.mark.parametrize(
    ("index", "words"),
    [
        (np.argsort(NOISE), "out of order"),
        (pd.RangeIndex(400)[::-1], "out of order"),
        (np.arange(400) % 200, "repeat"),
        (np.arange(400) ** 2, "closed up"),
        (np.cumsum(np.abs(NOISE)), "closed up"),
        (sorted(f"week {n}" for n in range(400)), "not read as dates"),
    ],
    ids=range(6),
)
def test_labels_that_cast_doubt_get_a_note(index, words):
    assert says(pd.Series(NOISE, index), words)
    np.testing.assert_allclose(acf(pd.Series(NOISE, index), 3), acf(NOISE, 3))


def test_durations_are_sorted_and_keep_their_gaps():
    whole = pd.Series(NOISE, pd.to_timedelta(np.arange(400), "h")).mask(NOISE > 1.5)
    shuffled = whole.dropna().sample(frac=1, random_state=0)
    np.testing.assert_allclose(acf(shuffled, 5), acf(whole.to_numpy(), 5))
    assert seasonal_period(shuffled) == 24


@pytest.mark.parametrize(
    "form", ["%b %Y", "%B %Y", "%b-%y", "%Y-%b", "%YM%m", "%m/%Y", "%d %b %Y", "%Y/%m/%d"]
)
def test_written_dates_sorted_as_text_come_back_in_time_order(form):
    texts = WINE.set_axis(WINE.index.strftime(form)).sort_index()
    np.testing.assert_allclose(acf(texts, 12), acf(WINE, 12))


def test_written_quarters_come_back_in_time_order():
    texts = pd.Series(NOISE[:40], [f"Q{n % 4 + 1} {1990 + n // 4}" for n in range(40)]).sort_index()
    np.testing.assert_allclose(acf(texts, 4), acf(NOISE[:40], 4))


@pytest.mark.parametrize("swapped", [False, True])
def test_a_stacked_panel_is_refused_and_one_of_its_series_is_not(swapped):
    panel = pd.DataFrame({"a": WINE, "b": WINE * 2, "c": WINE * 3}).stack()
    panel = panel.swaplevel() if swapped else panel
    with pytest.raises(SeriesError, match=r"stacked.*compare"):
        acf(panel)
    np.testing.assert_allclose(
        acf(panel.xs("b", level=int(not swapped), drop_level=False), 12), acf(WINE, 12)
    )


def test_years_and_months_as_levels_are_one_series():
    levels = pd.MultiIndex.from_arrays([WINE.index.year, WINE.index.month], names=["Year", "Month"])
    np.testing.assert_allclose(acf(WINE.set_axis(levels)[::-1], 12), acf(WINE, 12))


@pytest.mark.parametrize("frequency", ["D", "B", "MS"])
def test_a_series_against_itself_in_another_zone(frequency):
    x = pd.Series(NOISE, pd.date_range("1990", periods=400, freq=frequency, tz="UTC"))
    for pair in [(x, x.tz_convert("America/New_York")), (x.tz_convert("America/New_York"), x)]:
        pd.testing.assert_frame_equal(
            cross_correlogram(*pair, 3).table, cross_correlogram(pair[0], pair[0], 3).table
        )


def test_local_midnights_in_two_zones_are_matched_by_date():
    x = pd.Series(NOISE, pd.date_range("2020", periods=400))
    zoned = cross_correlogram(x.tz_localize("UTC"), x.tz_localize("Europe/London"), 3)
    pd.testing.assert_frame_equal(zoned.table, cross_correlogram(x, x, 3).table)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_matrices_and_masked_objects():
    for matrix in (np.matrix(NOISE), np.matrix(NOISE).T):
        np.testing.assert_allclose(acf(matrix, 3), acf(NOISE, 3))
    masked = np.ma.array(NOISE.astype(object), mask=NOISE > 1)
    np.testing.assert_allclose(acf(masked, 3), acf(np.where(NOISE > 1, np.nan, NOISE), 3))
