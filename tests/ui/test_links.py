import numpy as np
import pytest

from acfui.links import DECLARED
from acfui.shell import PAGES
from tests.references import reference
from tests.ui.apps import drawn, lag_table, open_link, query, run, traces, words


def test_a_full_link_restores_every_setting():
    app = open_link(
        "/?sample=wine&lags=24&d=1&dlag=1&sd=1&period=12&log=1&se=white-noise&alpha=0.05&preset=origin"
    )
    logs = np.log(reference("wine")["values"])
    np.testing.assert_allclose(drawn(app, "series"), np.diff(logs[12:] - logs[:-12]), atol=1e-12)
    lags = np.arange(1, 25)
    np.testing.assert_allclose(lag_table(app)["se"], np.sqrt((163 - lags) / (163 * 165)))
    assert not app.warning


@pytest.mark.parametrize(
    "setting",
    [
        "lags=abc",
        "lags=0",
        "lags=99999999999",
        "lags=",
        "lags=" + "9" * 5000,
        "d=-1",
        "d=1.5",
        "alpha=nan",
        "alpha=2",
        "se=Bartlett",
        "sample=../../etc/passwd",
        "period=1e9",
        "log=maybe",
        "series=absent",
        "lag=100",
        "lagz=3",
    ],
    ids=lambda setting: setting[:20],
)
def test_a_bad_value_falls_back_with_a_note(setting):
    app = open_link(f"/?{setting}")
    assert setting.partition("=")[0] in app.warning[0].value.lower()
    np.testing.assert_allclose(drawn(app, "ACF")[:12], reference("wine")["acf"][1:13], atol=1e-9)


def test_a_mail_programs_tracking_is_dropped_in_silence():
    app = open_link("/?d=1&utm_source=mail")
    assert not app.warning
    assert query(app) == {"d": "1"}


@pytest.mark.parametrize("link", ["file=sales.csv", "check=0123abcd", "data=1.eJw", "file=", "data="])
def test_a_link_without_its_data_asks_for_them_and_shows_no_sample(link):
    app = open_link(f"/?{link}&d=1&lags=5")
    assert "Upload or paste" in words(app)
    assert not traces(app)
    assert query(app).items() >= {"d": "1", "lags": "5"}.items()


def test_settings_follow_the_visitor_from_page_to_page():
    app = open_link("/?sample=gdp&d=1&lags=9")
    for page in ("methods", "correlogram"):
        app.query_params.clear()
        run(app.switch_page(f"pages/{page}.py"))
    assert query(app) == {"sample": "gdp", "d": "1", "lags": "9"}


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("token", ["", "0", "1", "-1", "2", "1e308", "![x](//example.invalid/x)"])
def test_no_value_of_any_parameter_breaks_a_page(page, token):
    open_link(f"/{page}")
    names = sorted(DECLARED.keys() - {"file", "check", "data"})
    app = open_link(f"/{page}?" + "&".join(f"{name}={token}" for name in names))
    assert traces(app) or app.error or app.info or page == "methods"
