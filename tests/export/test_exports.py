import csv
import io
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest

import acfcore
from acfcore.export import Report, lag_table, series_csv, series_literal, snippet, table_csv
from acfcore.series.settings import Settings
from tests.references import PI, reference

MARKUP = "</script></title><img src=//example.invalid/a.png onerror=alert(1)>"


def tags_of(html):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(html)
    return found


def test_the_lag_table_keeps_full_precision():
    expected = reference("wine")
    result = acfcore.correlogram(acfcore.load_sample("wine"), expected["max_lag"])
    table = pd.read_csv(io.BytesIO(table_csv(lag_table(result))), index_col="lag")
    np.testing.assert_allclose(table["acf"], expected["acf"][1:], atol=1e-12)
    np.testing.assert_allclose(table["acov"], expected["acov"][1:], rtol=1e-10)


@pytest.mark.parametrize("sample", ["wine", "gdp", "co2", "lynx", "oil", "ma1"])
def test_a_saved_series_reads_back_the_same(sample):
    series = acfcore.transform(acfcore.load_sample(sample), d=1)
    back = acfcore.read(series_csv(series, "Größe, 1 difference")).series()
    assert back.name == "Größe, 1 difference"
    np.testing.assert_allclose(back, series, rtol=1e-14)
    assert acfcore.seasonal_period(back) == acfcore.seasonal_period(series)


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "a\n=1", "a;=1", " =1", "a,=1"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_heading_is_a_formula(name, delimiter):
    text = series_csv(pd.Series(PI), name).decode()
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
    assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))]


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(20),
        pd.date_range("2001-01-01", periods=20, freq="QS"),
        pd.date_range("2021-10-31", periods=20, freq="h", tz="Europe/Berlin"),
    ],
)
def test_the_snippet_holds_a_name_as_text_and_the_data_whole(index):
    series = pd.Series(np.where(PI == 6, np.nan, PI / 7), index, name="'); raise SystemExit #\n\"\\")
    scope = {}
    exec(snippet(series_literal(series), Settings(), "acfcore.correlogram(x, 3)"), scope)
    pd.testing.assert_series_equal(scope["x"], series, check_freq=False, check_exact=True)
    assert scope["result"].lags == 3


def test_a_users_markup_stays_text_in_the_report_and_in_a_notebook():
    result = acfcore.correlogram(pd.Series(PI, name=MARKUP))
    figure = result.plot(title=MARKUP)
    report = Report(MARKUP, MARKUP, MARKUP, Settings(), result, figure, (), (MARKUP,), MARKUP)
    for html in (report.html(), result._repr_html_()):
        assert "&lt;img src=" in html
        assert not [tag for tag, attributes in tags_of(html) if {"src", "href"} & set(attributes)]


@pytest.mark.parametrize(("lags", "is_folded"), [(44, False), (100, True)])
def test_only_a_long_lag_table_is_folded(lags, is_folded):
    result = acfcore.correlogram(acfcore.load_sample("wine"), lags)
    html = Report("t", "x", "s", Settings(), result, result.plot(), (), (), "").html()
    assert html.partition("<h2>Lag table</h2>")[2].startswith("<details>") == is_folded


def test_the_report_gives_the_effective_size():
    x = acfcore.load_sample("ma1")
    result = acfcore.correlogram(x)
    report = Report("t", "x", "s", Settings(), result, result.plot(), acfcore.interpret(result), (), "")
    assert f"These 120 values are worth about {acfcore.effective_sample_size(x).size:.0f} " in report.html()
