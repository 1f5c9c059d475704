"""The README's start commands, which the other browser tests leave out by naming an address themselves."""

import re
import sys

import psutil
from playwright.sync_api import expect

from tests.browser.harness import ROOT, free_port, listening
from tests.browser.visits import settle, wait_until_drawn
from tests.references import GDP_FILE, reference


def test_every_start_command_goes_through_the_launcher():
    assert "streamlit run" not in (ROOT / "README.md").read_text("utf-8")
    assert re.search(r"^run:.*\n\t\S+python -m acfui ", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE)


def test_the_launcher_opens_a_file_on_loopback(visit, tmp_path, monkeypatch):
    monkeypatch.delenv("STREAMLIT_SERVER_ADDRESS", raising=False)
    (tmp_path / "my output.csv").write_bytes(GDP_FILE)
    port = free_port()
    flags = ["--server.port", str(port), "--server.headless=true"]
    with listening([sys.executable, "-m", "acfui", *flags, str(tmp_path / "my output.csv")], port) as server:
        sockets = psutil.Process(server.pid).net_connections()
        assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]

        page = visit(f"{server.url}/?d=1")
        wait_until_drawn(page, "ACF", reference("gdp")["diff1"]["acf"][1:21])
        page.wait_for_url("**dataset=my+output.csv**")

        page = visit(f"{server.url}/?sample=wine")
        page.reload()
        settle(page)
        expect(page.get_by_role("heading", name="Australian wine sales")).to_be_visible()
