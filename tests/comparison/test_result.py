import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from statsmodels.stats.multitest import multipletests

from acfcore import SeriesError, acf, compare, transform, white_noise_test
from tests.references import PI, reference, values
from tests.simulated.scenarios import arma

NAMES = ["wine", "co2", "lynx", "oil_returns"]


def noise(count, n=120, seed=0):
    return pd.DataFrame(np.random.default_rng(seed).standard_normal((n, count))).add_prefix("s")


@pytest.mark.parametrize("container", [dict, pd.DataFrame])
def test_series_of_unlike_lengths_equal_r(container):
    result = compare(container({name: pd.Series(values(name)) for name in NAMES}), 40)
    assert (result.acf.index.tolist(), result.acf.columns.tolist()) == (NAMES, list(range(1, 41)))
    for name in NAMES:
        assert_allclose(result.acf.loc[name], reference(name)["acf"][1:], atol=1e-11)
        assert result.table.loc[name, "n"] == reference(name)["n"]
    for name in ("wine", "lynx"):
        test = reference(name)["ljung_box"]
        found = result.table.loc[name, ["q", "p"]].astype(float)
        assert_allclose(found, [test["statistic"][39], test["p_upper"][39]], rtol=1e-8)


@given(st.integers(0, 10**6), st.integers(6, 90), st.floats(0, 0.5), st.sampled_from([1, 1e200, 1e-200]))
def test_each_row_is_that_series_alone(seed, n, missing, scale):
    frame = noise(4, n, seed).cumsum() * scale
    frame["s1"] += 1e7 * scale
    frame.iloc[3:] = frame.iloc[3:].mask(np.random.default_rng(seed).uniform(size=(n - 3, 4)) < missing)
    result = compare(frame, 5)
    for name, column in frame.items():
        alone = acf(column, 5)[1:]
        assert_allclose(result.acf.loc[name].iloc[: len(alone)], alone, atol=1e-9)
        assert result.acf.loc[name].iloc[len(alone) :].isna().all()
        assert_allclose(result.table.loc[name, "p"], white_noise_test(column, 5).pvalue, rtol=1e-6)


def test_the_correction_is_holms_over_the_series_that_were_tested():
    frame = noise(40).assign(flat=1.0, ar=arma((0.4,))(np.random.default_rng(1), 120))
    table = compare(frame, 10).table.drop("flat")
    assert_allclose(table["p_adjusted"], multipletests(table["p"], method="holm")[1])


def test_a_bad_series_gets_a_remark_and_does_not_stop_the_rest():
    frame = pd.DataFrame({"good": PI, "flat": 0.1, "empty": np.nan, "endless": np.inf, "words": "a"})
    frame["two"] = pd.Series([1.0, 2.0])
    for data in (frame, frame.drop(columns="words")):
        result = compare(data, 3)
        assert_allclose(result.acf.loc["good"], acf(PI, 3)[1:])
        assert result.acf.drop("good").isna().all(axis=None)
        said = {"flat": "does not vary", "empty": "no values", "endless": "infinite", "two": "only 2 values"}
        assert [name for name, words in said.items() if words not in result.table["remark"][name]] == []
        assert "There is no ACF for 'flat', 'empty'" in " ".join(result.notes)


def test_with_no_usable_series_the_first_reason_is_given():
    with pytest.raises(SeriesError, match="For a: The series does not vary"):
        compare(pd.DataFrame({"a": [1] * 9, "b": 2}))


def test_transforms_apply_to_each_series_and_may_refuse_one():
    months = pd.date_range("1980-01", periods=176, freq="MS")
    frame = pd.DataFrame({"wine": values("wine"), "negative": -values("wine")}, months)
    assert_allclose(
        compare(frame, 40, d=1, seasonal_d=1).acf,
        [reference("wine")["diff1_sdiff"]["acf"][1:]] * 2,
        atol=1e-11,
    )
    result = compare(frame, 5, log=True, remove_seasons=[12])
    assert_allclose(
        result.acf.loc["wine"], acf(transform(frame["wine"], log=True, remove_seasons=[12]), 5)[1:]
    )
    assert "log needs values above zero" in result.table.loc["negative", "remark"]


def test_the_default_lags_reach_the_season_and_the_table_has_it_anyway():
    frame = noise(2, 143).set_axis(pd.date_range("2010-02-05", periods=143, freq="7D"))
    assert compare(frame).lags == 54
    assert_allclose(compare(frame, 3).table["seasonal"], [acf(frame[name], 52)[52] for name in frame])
    assert compare(frame, period=1).table["seasonal"].isna().all()


def test_too_many_lags_are_cut_with_a_note_and_too_much_work_is_refused():
    result = compare(noise(2, 10), 50)
    assert result.lags == 9
    assert "only 9 lags" in result.notes[0]
    with pytest.raises(SeriesError, match="limit"):
        compare(noise(2), period=10**9)


def test_the_heat_map_is_bounded_and_keeps_the_standouts():
    frame = noise(700, 60).assign(walk=lambda frame: frame["s0"].cumsum() + np.arange(60))
    result = compare(frame)
    assert (len(result.table), len(set(result.order))) == (701, 500)
    assert result.order[0] == "walk"
    assert result.plot().data[0].z.shape == (500, 15)
    assert "draws 500 of the 701" in " ".join(result.notes)


def test_an_overlay_draws_each_acf_and_refuses_what_it_cannot():
    result = compare(noise(7).assign(flat=0).rename(columns={"s0": "<b>"}), 5)
    first, second = result.plot(["<b>", "s3"]).data[2:]
    assert (first.name, first.marker.symbol != second.marker.symbol) == ("&lt;b&gt;", True)
    assert_allclose(second.y, result.acf.loc["s3"])
    for names, reason in [(result.acf.index[:7], "1 to 6"), (["s9"], "none of"), (["flat"], "does not vary")]:
        with pytest.raises(SeriesError, match=reason):
            result.plot(names)


@pytest.mark.parametrize("overlay", [None, ["s0", "s1"]])
def test_the_figures_are_valid_plotly(overlay):
    figure = compare(noise(40), total=True).plot(overlay)
    assert len(type(figure)(figure.to_dict()).data) == (4 if overlay else 2)
