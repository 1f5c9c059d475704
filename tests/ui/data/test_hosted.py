import os
from urllib.parse import quote

import numpy as np
import pytest

from acfui.data import folder, hosted
from tests.references import GDP_FILE, reference
from tests.ui.apps import drawn, open_link, query, run, traces, upload, words

DIFFERENCES = reference("gdp")["diff1"]["acf"][1:21]


@pytest.fixture
def datasets(tmp_path, monkeypatch):
    place = tmp_path / "datasets"
    (place / "answers").mkdir(parents=True)
    for path in (
        place / "week3.csv",
        place / "answers" / "key.csv",
        place / ".draft.csv",
        tmp_path / "out.csv",
    ):
        path.write_bytes(GDP_FILE)
    monkeypatch.setenv("ACF_DATASETS", str(place))
    return place


def test_a_short_link_opens_the_file_on_every_page(datasets):
    app = open_link("/?dataset=week3.csv&d=1&lags=20")
    np.testing.assert_allclose(drawn(app, "ACF"), DIFFERENCES, atol=1e-9)
    assert query(app) == {"dataset": "week3.csv", "d": "1", "lags": "20"}
    assert "wine" not in words(app).lower()
    for page in ("identify", "seasonality"):
        assert open_link(f"/{page}?dataset=week3.csv").title[0].value == "week3.csv"


def test_the_menu_goes_to_and_from_the_file(datasets):
    app = run(open_link("/?sample=lynx&log=1").selectbox(key="source").select("dataset week3.csv"))
    assert query(app) == {"dataset": "week3.csv"}
    assert query(run(app.selectbox(key="source").select("nile"))) == {"sample": "nile"}
    assert "dataset" not in query(upload(open_link("/?dataset=week3.csv"), "mine.csv", GDP_FILE))


def test_it_is_read_once_for_all_and_again_when_it_changes(datasets, monkeypatch):
    readings, read = [], hosted.read
    monkeypatch.setattr(hosted, "read", lambda path: readings.append(path) or read(path))
    for link in ("", "&d=1", "&start=1980"):
        open_link(f"/?dataset=week3.csv{link}")
    assert len(readings) == 1
    (datasets / "week3.csv").write_text("x\n" + "3\n1\n4\n1\n5\n9\n2\n6\n" * 3)
    assert len(drawn(open_link("/?dataset=week3.csv"), "series")) == 24


@pytest.mark.parametrize(
    "name",
    ["../out.csv", "answers/key.csv", "./week3.csv", "{}/week3.csv", ".draft.csv", "answers", "", "a\0"],
)
def test_a_link_picks_only_from_the_listing(datasets, name):
    app = open_link(f"/?dataset={quote(name.format(datasets))}")
    assert "has no data file called" in app.error[0].value
    assert not traces(app)
    assert query(run(app.selectbox(key="source").select("wine"))) == {}


def test_the_listing(datasets):
    for name in ("week10.XLSX", "README.txt", "~$week10.xlsx", "catalogue.toml", "notes.md"):
        (datasets / name).touch()
    (datasets / "folder.csv").mkdir()
    if os.name == "posix":
        (datasets / "away.csv").symlink_to(datasets.parent / "out.csv")
    assert list(folder.listing()) == ["week3.csv", "week10.XLSX"]


@pytest.mark.parametrize("heading", ['["week3.csv"]', "[week3.csv]", "[week3]"])
def test_the_catalogue(datasets, heading):
    entry = '\ntitle = "Output"\nunit = "dollars"\ncredit = "Our [office](x)"\n'
    (datasets / "catalogue.toml").write_text(heading + entry, "utf-8-sig")
    app = open_link("/?dataset=week3.csv")
    assert app.title[0].value == "Output" == app.selectbox(key="source").options[0]
    assert "dollars" in app.get("plotly_chart")[0].proto.spec
    assert "Our `[office](x)`" in words(app)
    assert not app.warning


@pytest.mark.parametrize(("text", "said"), [("[week3", "could not be read"), ("[week3]\ntitel='A'", "titel")])
def test_a_faulty_catalogue_is_named_and_the_data_still_open(datasets, text, said):
    (datasets / "catalogue.toml").write_text(text)
    app = open_link("/?dataset=week3.csv")
    assert said in app.warning[0].value
    assert len(drawn(app, "series")) == 203


def test_an_unreadable_file_is_refused_by_name_with_the_overrides_at_hand(datasets):
    (datasets / "words.csv").write_text("just\nsome\nwords\n")
    app = open_link("/?dataset=words.csv", reading=True)
    assert "words.csv" in app.error[0].value
    assert str(datasets) not in words(app)
    assert app.selectbox(key="sep")


def test_a_folder_that_cannot_be_read_is_logged_once(datasets, monkeypatch, caplog):
    assert folder.listing()
    monkeypatch.delenv("ACF_DATASETS")
    monkeypatch.setattr(folder, "SITE", datasets)
    assert folder.listing() == {}
    assert not caplog.records
    monkeypatch.setenv("ACF_DATASETS", str(datasets / "mistyped"))
    assert folder.listing() == folder.listing() == {}
    assert ["mistyped could not be read" in message for message in caplog.messages] == [True]


@pytest.mark.skipif(os.name != "posix", reason="It needs a symbolic link.")
def test_a_file_that_cannot_be_looked_at_is_logged(datasets, caplog):
    (datasets / "loop.csv").symlink_to("loop.csv")
    assert list(folder.listing()) == ["week3.csv"]
    assert "loop.csv could not be read" in caplog.text
