from xml.etree import ElementTree

import numpy as np
import pandas as pd
from playwright.sync_api import expect

import acfcore
from tests.browser.visits import export, wait_until_drawn
from tests.references import reference

GDP = reference("gdp")["diff1"]


def test_the_report_opens_offline(visit, tmp_path):
    report = export(visit("/?sample=gdp&d=1"), "Correlogram report (HTML)", tmp_path)
    page = visit("/methods").context.new_page()
    page.context.set_offline(True)
    page.goto(report.as_uri())
    wait_until_drawn(page, "ACF", GDP["acf"][1:25])
    for text in (
        "US real GDP",
        "1 difference",
        "FRED",
        f"acfcore {acfcore.__version__}",
        f"{GDP['acf'][1]:.4f}",
    ):
        expect(page.locator("body")).to_contain_text(text, use_inner_text=True)


def test_the_numbers_download_as_csv(visit, tmp_path):
    page = visit("/?sample=gdp&d=1&lags=20")
    table = pd.read_csv(export(page, "Lag table (CSV)", tmp_path))
    np.testing.assert_allclose(table["pacf"], GDP["pacf"][:20], atol=1e-9)
    series = pd.read_csv(export(page, "Series (CSV)", tmp_path), index_col="date")
    np.testing.assert_allclose(series.iloc[:, 0], np.diff(reference("gdp")["values"]), atol=1e-9)


def test_the_figures_download_as_png_and_svg(visit, tmp_path):
    page = visit()
    assert export(page, "Figures (PNG)", tmp_path).read_bytes().startswith(b"\x89PNG")
    svg = ElementTree.parse(export(page, "Figures (SVG)", tmp_path)).getroot()
    assert "partial autocorrelation" in "".join(svg.itertext())


def test_the_identify_page_exports_the_series_with_all_its_transforms(visit, tmp_path):
    page = visit("/identify?sample=gdp&log=1&d=1")
    series = pd.read_csv(export(page, "Series (CSV)", tmp_path), index_col="date")
    np.testing.assert_allclose(series.iloc[:, 0], np.diff(np.log(reference("gdp")["values"])), atol=1e-12)
