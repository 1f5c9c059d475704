import os
import sys
import tomllib

import pytest

from acfui import SITE, launcher
from acfui.data import folder


@pytest.fixture
def launch(monkeypatch):
    """The options that go on to Streamlit."""
    monkeypatch.setattr(os, "environ", {})

    def run(*arguments):
        calls = []
        monkeypatch.setattr(launcher.cli, "main", lambda words, prog_name: calls.append(words))
        monkeypatch.setattr(sys, "argv", ["acf-dashboard", *map(str, arguments)])
        launcher.main()
        return calls[0][2:]

    return run


def test_flags_go_on_whole(launch):
    flags = ["--server.port", "8600", "--server.headless=true", "--server.baseUrlPath", "docs", "--", "x"]
    assert launch(*flags) == flags
    assert os.environ["STREAMLIT_SERVER_ADDRESS"] == "127.0.0.1"
    assert folder.PLACE not in os.environ


def test_a_file_is_offered_without_its_neighbours(launch, tmp_path):
    for name in ("one.log", "two.csv"):
        (tmp_path / name).touch()
    assert launch("--server.port", 8600, tmp_path / "one.log") == ["--server.port", "8600"]
    assert list(folder.listing()) == ["one.log"]
    launch(tmp_path)
    assert list(folder.listing()) == ["two.csv"]


@pytest.mark.parametrize(
    ("names", "said"), [(["none.csv"], "no file or folder"), ([""], "no data file"), (["a", "b"], "one file")]
)
def test_a_wrong_path_stops_it_with_a_reason(launch, tmp_path, names, said):
    with pytest.raises(SystemExit, match=said):
        launch(*(tmp_path / name for name in names))


def test_the_configuration_leaves_the_address_and_port_to_the_host():
    server = tomllib.loads((SITE / ".streamlit" / "config.toml").read_text("utf-8"))["server"]
    assert not {"address", "port", "baseUrlPath"} & set(server)
