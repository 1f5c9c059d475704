import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from acfcore import SeriesError, acf, compare, read
from tests.references import PI

MONTHS = pd.date_range("2020-01", periods=20, freq="MS", name="date")
WIDE = pd.DataFrame({"Ely": PI, "Rye": PI[::-1] ** 2}, MONTHS)
LONG = WIDE.melt(var_name="shop", value_name="sales", ignore_index=False).reset_index()
TWO_MEASURES = LONG.assign(staff=np.arange(40.0) % 7)
EXPECTED = [acf(WIDE[name], 4)[1:] for name in WIDE]


@pytest.mark.parametrize(
    "data",
    [
        WIDE.reset_index(),
        WIDE.iloc[::-1],
        WIDE.sample(frac=1, random_state=1),
        WIDE.to_period(),
        WIDE.astype("Int64"),
        LONG,
        LONG.astype({"date": str}),
        WIDE.set_axis(pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month], names=["year", "month"])),
        LONG.set_index(["shop", "date"]),
        LONG.set_index(["date", "shop"])["sales"],
        read(LONG.to_csv(index=False).encode()),
        read(WIDE.to_csv().encode()),
    ],
    ids=range(12),
)
def test_every_shape_of_the_same_table(data):
    result = compare(data, 4)
    assert_allclose(result.acf.loc[["Ely", "Rye"]], EXPECTED)
    assert (len(result.acf), result.period) == (2, 12)


def test_an_absent_date_is_a_gap_in_every_series():
    result = compare(WIDE.drop(MONTHS[5]), 4)
    assert_allclose(result.acf.loc["Ely"], acf(np.where(np.arange(20) == 5, np.nan, PI), 4)[1:])
    assert result.table[["n", "n_observed"]].to_numpy().tolist() == [[20, 19]] * 2


def test_the_callers_table_is_left_alone():
    array = WIDE.to_numpy().copy(order="F")
    compare(array)
    assert_allclose(array, WIDE)


@pytest.mark.parametrize(
    "data", [TWO_MEASURES, read(TWO_MEASURES.to_csv(index=False).encode())], ids=range(2)
)
def test_a_measure_and_its_total(data):
    assert len(compare(data).acf) == 4
    result = compare(data, 4, measure="sales", total=True)
    assert result.acf.index.tolist() == ["Ely: sales", "Rye: sales", "Total: sales"]
    assert_allclose(result.total, WIDE.sum(axis=1))
    assert_allclose(result.acf, [*EXPECTED, acf(WIDE.sum(axis=1), 4)[1:]])
    with pytest.raises(SeriesError, match="'sales', 'staff'"):
        compare(data, measure="profit")


def test_a_total_does_not_jump_when_a_series_starts_late():
    late = WIDE.assign(Rye=WIDE["Rye"].iloc[4:], Total=1.0, Shut=np.nan)
    result = compare(late, total=True)
    assert (result.total.name, result.total.count()) == ("Total of all", 16)
    assert "16 of 20 times" in " ".join(result.notes)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (LONG.assign(shop=[1] * 20 + [2] * 20), "put the key in the index"),
        (WIDE.set_axis(["a", "a"], axis=1), "More than one column"),
        (pd.DataFrame(), "empty"),
        ({}, "no series"),
        ([1, 2, 3], "DataFrame"),
    ],
    ids=range(5),
)
def test_refusals(data, reason):
    with pytest.raises(SeriesError, match=reason):
        compare(data)


def test_uneven_times_name_no_season_and_give_no_size():
    times = pd.to_datetime(np.random.default_rng(0).uniform(0, 1e9, 400).round(), unit="s").sort_values()
    result = compare(pd.DataFrame(np.random.default_rng(0).normal(size=(400, 2)), times))
    assert result.table[["seasonal", "effective_size"]].isna().all(axis=None)
    assert "uneven" in " ".join(result.notes)


def test_pairs_as_names_are_a_key_and_a_measure():
    result = compare({(shop, "sales"): WIDE[shop] for shop in WIDE}, measure="sales")
    assert sorted(result.order) == ["Ely: sales", "Rye: sales"]


def test_series_dated_in_different_ways_have_no_total():
    with pytest.raises(SeriesError, match="cannot be added up"):
        compare({"local": WIDE["Ely"], "UTC": WIDE["Rye"].tz_localize("UTC")}, total=True)
