import json
import re
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest

import acfcore
from acfui.data import uploads
from tests.io.formats.files import zipped
from tests.references import GDP_FILE, PI, reference
from tests.ui.apps import drawn, lag_table, open_link, press, query, run, traces, upload, words

GDP = reference("gdp")
# The first twelve days of January, or the first days of twelve months.
TWO_WAYS = ("day,y\n" + "".join(f"{day:02}/01/2020,{PI[day]}\n" for day in range(1, 13))).encode()


def with_file(content=GDP_FILE, name="output.csv", link="/", **session):
    return upload(open_link(link, **session), name, content)


def shared_link(app, *, with_data):
    app.session_state["share"] = True
    run(run(app).checkbox(key="share_data").set_value(with_data))
    return f"/?{urlsplit(app.code[-1].value).query}" if app.code else None


def assert_draws_gdp_differences(app):
    np.testing.assert_allclose(drawn(app, "ACF")[:20], GDP["diff1"]["acf"][1:21], atol=1e-9)


def test_an_upload_is_drawn_and_described():
    app = with_file(link="/?d=1")
    assert_draws_gdp_differences(app)
    assert "203 values, every quarter from 1959 Q1 to 2009 Q3" in app.expander[0].label


def test_pasted_cells_are_drawn():
    app = open_link(paste=True)
    app.text_area(key="pasted").set_value("\n".join(f"{2000 + t}\t{x}" for t, x in enumerate(PI)))
    np.testing.assert_array_equal(drawn(press(app, "Use these data"), "series"), PI)


def test_a_file_is_parsed_once(monkeypatch):
    calls = []
    monkeypatch.setattr(uploads, "read", lambda content: calls.append(1) or acfcore.read(content))
    app = with_file()
    run(app.number_input(key="lags").set_value(7))
    run(app.button_group(key="d").set_value(1))
    assert len(calls) == 1


@pytest.mark.parametrize(
    "content", [b"", b"Dear all,\nthe figures follow next week.", b"\x89PNG\r\n\x1a\n\0\0"]
)
def test_a_bad_file_is_refused_and_nothing_is_lost(content):
    app = with_file(content, link="/?d=1&lags=20")
    assert app.error
    assert not traces(app)
    assert_draws_gdp_differences(upload(app, "output.csv", GDP_FILE))


def test_a_sample_and_back_again():
    app = with_file()
    run(app.selectbox(key="source").set_value("lynx"))
    assert query(app) == {"sample": "lynx"}
    run(app.selectbox(key="source").set_value("own"))
    np.testing.assert_allclose(drawn(app, "series"), GDP["values"])


def test_an_ambiguous_date_is_named_and_the_other_reading_offered():
    app = with_file(TWO_WAYS)
    before = drawn(app, "series", "x")[1]
    assert "month" in app.warning[0].value
    press(app, next(button.label for button in app.button if button.label.startswith("Use ")))
    assert {before[:7], drawn(app, "series", "x")[1][:7]} == {"2020-01", "2020-02"}
    assert not app.warning


def test_the_date_range_narrows_the_series_and_can_be_undone():
    app = with_file(reading=True)
    run(app.text_input(key="start").set_value("1960"))
    run(app.text_input(key="end").set_value("1969"))
    np.testing.assert_allclose(drawn(app, "series"), GDP["values"][4:44])
    run(app.text_input(key="end").set_value("soon"))
    assert "soon" in app.error[0].value
    assert len(drawn(press(app, "Undo my overrides"), "series")) == GDP["n"]


def test_every_override_on_offer_gives_a_plot_or_a_message():
    app = with_file(reading=True)
    for key in ("sep", "layout", "header", "datecol", "decimal", "step"):
        for place in range(min(5, len(app.selectbox(key=key).options))):
            tried = run(with_file(reading=True).selectbox(key=key).select_index(place))
            assert traces(tried) or tried.error


def test_a_link_without_the_data_waits_for_the_file():
    link = shared_link(with_file(link="/?d=1&lags=20"), with_data=False)
    other = open_link(link)
    assert "output.csv" in other.info[0].value
    assert not traces(other)
    assert_draws_gdp_differences(upload(other, "renamed.csv", GDP_FILE))
    assert not other.warning
    assert "not the very file" in upload(open_link(link), "output.csv", GDP_FILE[:-20]).warning[0].value


def test_a_link_with_the_data_opens_for_another_visitor():
    app = with_file(link="/?d=1&lags=20")
    link = shared_link(app, with_data=True)
    assert "Whoever has this link has the data" in words(app)
    other = open_link(link)
    assert_draws_gdp_differences(other)
    np.testing.assert_array_equal(drawn(other, "series", "x"), drawn(app, "series", "x"))

    cut = open_link(link[:-40])
    assert "cut short" in words(cut)
    assert not traces(cut)


def test_data_too_long_for_a_link_get_the_report_instead():
    app = with_file("\n".join(map(str, np.random.default_rng(1).normal(size=2000))).encode())
    assert shared_link(app, with_data=True) is None
    assert "8,000 characters" in words(app)
    assert "Correlogram report (HTML)" in [button.label for button in app.download_button]


@pytest.mark.parametrize(
    "link", ["/?d=1&sd=1&log=1&se=robust&lags=9", "/?preset=perarma&of=squares&smeans=1"]
)
@pytest.mark.parametrize("origin", ["sample", "file", "link"])
def test_the_snippet_gives_the_numbers_on_the_page(origin, link, tmp_path, monkeypatch):
    name = 'it\'s "mine".csv'
    (tmp_path / name).write_bytes(GDP_FILE)
    app = open_link(link) if origin == "sample" else with_file(name=name, link=link)
    if origin == "link":
        app = open_link(shared_link(app, with_data=True))
    app.session_state["export"] = True
    code, scope = run(app).code[0].value, {}
    monkeypatch.chdir(tmp_path)
    exec(code, scope)
    table = scope["result"].table
    pd.testing.assert_frame_equal(
        table, lag_table(app).set_index("lag")[table.columns], check_index_type=False
    )


def test_a_users_words_are_never_markdown():
    markup = "![x](//example.invalid/x.png)"
    rows = "".join(f"{2000 + t},{x},{x * x}\n" for t, x in enumerate(PI))
    app = with_file(f"year,{markup},b{markup}\n{rows}".encode(), f"{markup}.csv", reading=True)
    assert markup in words(app)
    assert "example.invalid" not in re.sub(r"`[^`]*`", "", words(app))


def test_a_log_in_an_archive_is_summed_with_zeros_and_the_snippet_agrees(tmp_path, monkeypatch):
    rows = [
        f"2020-01-{day:02} {hour}:{day:02},{PI[day]}" for day in range(1, 20) if day != 5 for hour in (9, 17)
    ]
    content = zipped({"a.csv": GDP_FILE, "b.csv": "\n".join(["when,total", *rows])})
    app = with_file(content, "till.zip", "/?file=till.zip&member=b.csv&step=day&agg=sum")
    press(app, "Use zeros")
    expected = [2 * PI[day] * (day != 5) for day in range(1, 20)]
    np.testing.assert_array_equal(drawn(app, "series"), expected)
    assert query(app)["empty"] == "zero"
    app.session_state["export"] = True
    (tmp_path / "till.zip").write_bytes(content)
    monkeypatch.chdir(tmp_path)
    exec(run(app).code[0].value, names := {})
    assert names["x"].tolist() == expected


def test_a_series_with_no_name_goes_by_that_of_its_file():
    app = upload(open_link(), "rain.txt", b"3\n1\n4\n1\n5\n9\n2\n6")
    layout = json.loads(app.get("plotly_chart")[0].proto.spec)["layout"]
    assert layout["annotations"][0]["text"] == "<b>Series</b>  rain.txt"


def test_data_that_cannot_be_packed_get_the_true_reason(monkeypatch):
    monkeypatch.setattr("acfcore.export.packing.MOST_VALUES", 100)
    app = with_file()
    app.session_state["share"] = True
    app.session_state["share_data"] = True
    assert "too long to travel in a link" in words(run(app))
    assert "8,000 characters" not in words(app)
    assert app.download_button(key="report_instead")
