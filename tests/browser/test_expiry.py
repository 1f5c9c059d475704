import time

from playwright.sync_api import expect

from tests.browser.harness import ROOT, serve
from tests.browser.visits import upload
from tests.references import GDP_FILE

# The dashboard, with a thread that counts the live objects which hold an upload.
WATCHED = """
import gc, pathlib, threading, time
import streamlit as st
from acfui import shell

KINDS = ("Upload", "UploadedFileRec", "Dataset")

def count():
    while True:
        held = sum(type(each).__name__ in KINDS for each in gc.get_objects())
        pathlib.Path(__file__).with_name("held").write_text(str(held))
        time.sleep(0.5)

@st.cache_resource
def watch():
    gc.disable()  # as on an idle server, where nothing sets a collection off
    threading.Thread(target=count, daemon=True).start()

watch()
shell.start()
"""


def test_an_idle_server_lets_go_of_an_upload(visit, tmp_path, monkeypatch):
    def held_soon(is_wanted):
        for _ in range(100):
            if (text := (tmp_path / "held").read_text()) and is_wanted(int(text)):
                return True
            time.sleep(0.2)
        return False

    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    (tmp_path / "app.py").write_text(WATCHED)
    with serve("--server.disconnectedSessionTTL=1", script=tmp_path / "app.py") as server:
        page = visit(server.url)
        upload(page, "output.csv", GDP_FILE)
        expect(page.get_by_role("heading", name="output.csv")).to_be_visible()
        time.sleep(3)  # an open tab outlasts the sweeps
        assert held_soon(lambda count: count >= 3)
        page.context.close()
        assert held_soon(lambda count: count == 0)
