from urllib.parse import urlsplit

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from acfcore import acf, compare, load_sample
from acfcore.export import comparison_table
from acfcore.series import sample_columns
from tests.references import PI
from tests.ui.apps import drawn, open_link, press, query, run, traces, upload, words

SHOPS = pd.DataFrame({"flat": 1.0, "=Ely": PI, "*Rye*": PI[::-1] ** 2, "Hay": PI % 4})
FILE = SHOPS.set_axis(pd.date_range("2020-01", periods=20, freq="MS", name="date")).to_csv().encode()


def table(app):
    return app.dataframe[-1].value.set_index("series")


def snippet_result(app):
    app.session_state["export"] = True
    exec(run(app).code[0].value, names := {})
    return names["result"]


def test_one_series_has_no_such_view():
    app = open_link("/?sample=wine&all=1")
    assert len(drawn(app, "ACF"))
    assert not [button for button in app.button if button.label.startswith("Compare")]


def test_there_and_back_under_the_sidebars_transforms():
    app = press(open_link("/?sample=flights&d=1"), "Compare all 30 series")
    assert query(app) == {"sample": "flights", "d": "1", "all": "1"}
    assert_allclose(table(app).loc["BOS", "lag_1"], acf(load_sample("flights", "BOS: flights").diff(), 1)[1])
    assert "all" not in query(press(app, "Back to one series"))


def test_a_link_restores_the_measure_the_total_and_the_overlay_and_the_snippet_agrees():
    overlay = "BOS: minutes late%0ATotal: minutes late"
    app = open_link(f"/?sample=flights&all=1&measure=minutes late&total=1&lags=9&overlay={overlay}")
    result = compare(sample_columns("flights"), 9, measure="minutes late", total=True)
    assert [trace["name"] for trace in traces(app) if trace.get("showlegend")] == ["BOS", "Total"]
    assert_allclose(table(app)["lag_1"], result.table["lag_1"])
    assert_allclose(snippet_result(app).acf, result.acf)


def test_the_total_opens_like_any_series():
    app = open_link("/?sample=flights&total=1&series=Total: flights")
    total = sum(series for name, series in sample_columns("flights").items() if name.endswith("flights"))
    assert_allclose(drawn(app, "series"), total)
    assert snippet_result(app).mean == total.mean()


def test_bad_tokens_are_explained():
    app = open_link("/?sample=flights&all=1&measure=cargo&overlay=nowhere")
    assert "measure=cargo was left out" in words(app)
    assert "Not laid over the others: 'nowhere'" in words(app)


def test_an_upload_with_a_constant_series_and_its_link_with_data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "shops.csv").write_bytes(FILE)
    app = upload(open_link("/"), "shops.csv", FILE)
    app = press(run(app.selectbox(key="series").set_value("flat")), "Compare all 4 series")
    shown = table(app)
    assert "does not vary" in shown.loc["flat", "remark"]
    assert_allclose(snippet_result(app).table["lag_1"], shown["lag_1"])
    for key in ("share", "share_data"):
        app.session_state["share"] = app.session_state[key] = True
    link = next(code.value for code in run(app).code if "data=1." in code.value)
    again = open_link(f"/?{urlsplit(link).query}")
    assert_allclose(table(again).loc[shown.index, "lag_1"], shown["lag_1"])
    assert np.isfinite(snippet_result(again).acf.loc["Hay"]).all()


def test_names_stay_text_in_a_spreadsheet():
    exported = comparison_table(compare(SHOPS, 2))
    assert exported.index[1] == "'=Ely"
    assert_allclose(exported.loc["Hay", ["acf_1", "acf_2"]].astype(float), acf(PI % 4, 2)[1:])


def test_the_lags_control_starts_at_the_comparisons_own_default():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 3)), columns=["a", "b", "c"])
    frame.iloc[20:, :2] = np.nan
    app = upload(open_link("/"), "shops.csv", frame.to_csv(index=False).encode())
    app = run(app.selectbox(key="series").select("c"))
    alone = app.number_input(key="lags").value
    assert press(app, "Compare all 3 series").number_input(key="lags").value == compare(frame).lags != alone
