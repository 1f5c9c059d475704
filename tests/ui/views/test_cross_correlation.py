from urllib.parse import urlsplit

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from tests.references import reference
from tests.ui.apps import drawn, open_link, press, query, run, upload, words

R_CCF = reference("sales")["ccf_diff"]["ccf"]
NOISE = np.random.default_rng(0).normal(size=60).round(2)
IMAGE = "![x](y.png)"


def with_table(columns, link="/cross_correlation"):
    table = pd.DataFrame(columns, pd.date_range("2001", periods=60, freq="MS", name="date"))
    app = open_link(link)
    return run(app.file_uploader(key="uploader").set_value(("mine.csv", table.to_csv().encode(), "text/csv")))


def test_with_one_series_it_says_what_it_needs_and_offers_the_sample():
    app = open_link("/cross_correlation")
    assert "needs two" in app.info[0].value
    app = press(app, "Use the sales sample")
    assert query(app) == {"sample": "sales", "d": "1"}
    assert "lead moves 3 steps before sales" in words(app)


def test_it_draws_rs_numbers_and_swapping_the_series_mirrors_them():
    app = open_link("/cross_correlation?sample=sales&d=1&lags=20")
    assert_allclose(drawn(app, "CCF"), R_CCF, atol=1e-12)
    app = run(app.selectbox(key="series").select("lead"))
    assert_allclose(drawn(app, "CCF"), R_CCF[::-1], atol=1e-12)
    assert "lead moves 3 steps before sales" in words(app)


def test_the_warning_offers_prewhitening():
    app = open_link("/cross_correlation?sample=sales")
    assert "Both series are autocorrelated" in app.warning[0].value
    app = press(app, "Prewhiten both")
    assert not app.warning
    assert query(app)["prewhiten"] == "1"
    assert app.number_input(key="lags").value == drawn(app, "CCF", "x")[-1]
    assert "**lead moves 3 steps before sales.**" in words(app)


def test_any_series_of_a_file_can_be_second_and_its_name_stays_text():
    app = with_table({"price": NOISE, "other": NOISE[::-1], IMAGE: np.roll(NOISE, 2)})
    app = run(app.selectbox(key="series").select("price"))
    app = run(app.selectbox(key="with").select(IMAGE))
    assert f"price moves 2 months before `{IMAGE}.`" in words(app)
    app = run(app.selectbox(key="source").select("sales"))
    assert query(app) == {"sample": "sales"}
    assert "left out" not in words(app)


def test_a_link_with_data_carries_both_series():
    app = with_table({"a": NOISE, "b": NOISE[::-1], "c": np.roll(NOISE, 4)})
    app = run(app.selectbox(key="with").select("c"))
    app.session_state["share"] = app.session_state["share_data"] = True
    link = run(app).code[0].value
    assert "a moves 4 months before c" in words(open_link(f"/cross_correlation?{urlsplit(link).query}"))


def test_an_unknown_second_series_gives_a_note_and_a_working_page():
    app = open_link("/cross_correlation?sample=sales&with=nothing&prewhiten=1")
    assert "with=nothing was left out" in app.warning[0].value
    assert "lead moves 3 steps before sales" in words(app)


def test_a_series_against_itself_is_pointed_out():
    assert "against itself" in open_link("/cross_correlation?sample=sales&with=sales").info[0].value


def test_a_refusal_names_the_series_at_fault_and_leaves_the_controls():
    app = with_table({"price": NOISE + 9, "change": NOISE})
    app = run(app.checkbox(key="log").check())
    assert app.error[0].value.startswith("For change: The log needs values above zero")
    assert app.selectbox(key="with").options


def test_no_overlap():
    early = np.arange(60) < 30
    app = with_table({"old": np.where(early, NOISE, np.nan), "new": np.where(early, np.nan, NOISE)})
    assert "do not overlap" in app.error[0].value


def test_a_note_on_one_series_says_which():
    rows = [
        f"{1900 + n},{a},{b if n >= 7 else ''}"
        for n, (a, b) in enumerate(zip(NOISE, NOISE[::-1], strict=True))
    ]
    text = words(
        upload(open_link("/cross_correlation"), "prices.csv", "\n".join(["year,eggs,nails", *rows]).encode())
    )
    assert "nails: Left out 7 missing values" in text
    assert "This is" not in text


def test_the_lags_control_starts_at_the_lags_that_are_drawn():
    app = open_link("/cross_correlation?sample=sales&d=1")
    lags = app.number_input(key="lags").value
    assert len(drawn(app, "CCF")) == 2 * lags + 1
    assert lags != open_link("/?sample=sales&d=1").number_input(key="lags").value
