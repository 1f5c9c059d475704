import re
import shutil
from contextlib import ExitStack

import numpy as np
import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.harness import ROOT, free_port, listening, serve
from tests.browser.visits import drawn, export, give_up, settle, upload, wait_until_drawn
from tests.references import GDP_FILE, reference

DIFFERENCES = reference("gdp")["diff1"]["acf"][1:21]
LARGE_FILE = "\n".join(map(str, np.random.default_rng(0).normal(size=150_000))).encode()


def shared_link(page, *, with_data):
    page.get_by_role("button", name="Share").click()
    if with_data:
        page.get_by_text("Put the data in the link").click()
        expect(page.get_by_text("Whoever has this link has the data.")).to_be_visible()
    settle(page)
    return page.get_by_test_id("stCode").inner_text().strip()


@pytest.fixture
def behind_nginx(browser, tmp_path):
    """The address of two replicas behind the nginx block in the manual."""
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if nginx is None:
        give_up("nginx is not installed. Install it (Debian: apt-get install nginx-light) to run this test.")
    block = re.search(r"```nginx\n(.*?)```", (ROOT / "docs" / "hosting.md").read_text("utf-8"), re.DOTALL)[1]
    with ExitStack() as running:
        for documented in (8501, 8502):
            replica = running.enter_context(serve("--server.baseUrlPath=acf"))
            block = block.replace(f":{documented};", f":{replica.port};")
        port = free_port()
        block = block.replace("listen 80;", f"listen 127.0.0.1:{port};").replace("/var/log/nginx/", "")
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        settings = tmp_path / "nginx.conf"
        settings.write_text(f"daemon off; pid pid; events {{}} http {{ access_log off; {folders}\n{block} }}")
        running.enter_context(listening([nginx, "-p", f"{tmp_path}/", "-e", "stderr", "-c", settings], port))
        yield f"http://127.0.0.1:{port}/acf"


def test_a_deep_link_to_a_cold_server(visit):
    with serve() as cold:
        page = visit(f"{cold.url}/seasonality?sample=gdp&d=1&lags=20")
        page.get_by_role("link", name="Correlogram", exact=True).click()
        wait_until_drawn(page, "ACF", DIFFERENCES)
        settle(page)
        link = shared_link(page, with_data=False)
    with serve() as cold:
        wait_until_drawn(visit(re.sub(r"http://[^/]+", cold.url, link)), "ACF", DIFFERENCES)


def test_replicas_behind_nginx_under_a_sub_path(visit, behind_nginx, tmp_path):
    page = visit(f"{behind_nginx}?d=1&lags=20")
    upload(page, "output.csv", GDP_FILE)
    table = pd.read_csv(export(page, "Lag table (CSV)", tmp_path))
    np.testing.assert_allclose(table["acf"], DIFFERENCES, atol=1e-9)

    link = shared_link(page, with_data=True)
    assert link.startswith(f"{behind_nginx}/?")
    colleague = visit(f"{link}&utm_source={'x' * (7980 - len(link))}")
    wait_until_drawn(colleague, "ACF", DIFFERENCES)
    upload(colleague, "large.csv", LARGE_FILE)
    expect(colleague.get_by_text("was read: 150,000 values")).to_be_visible()
    assert "data=" not in (tmp_path / "acf.log").read_text()


def test_one_visitor_cannot_open_anothers_file(visit):
    owner = visit()
    upload(owner, "output.csv", GDP_FILE)
    owner.wait_for_url("**file=output.csv**")
    other = visit(owner.url)
    expect(other.get_by_text("does not bring the data")).to_be_visible()
    assert other.locator(".js-plotly-plot").count() == 0
    assert len(drawn(owner, "series")) == 203


@pytest.mark.skipif(not psutil.LINUX, reason="only Linux can limit another process's files")
def test_an_upload_needs_no_disk(visit):
    with serve() as server:
        page = visit(server.url)
        psutil.Process(server.pid).rlimit(psutil.RLIMIT_FSIZE, (0, 0))
        upload(page, "large.csv", LARGE_FILE)
        expect(page.get_by_text("was read: 150,000 values")).to_be_visible()


def test_the_host_can_set_the_upload_limit(visit):
    with serve("--server.maxUploadSize=1") as server:
        page = visit(server.url)
        upload(page, "large.csv", LARGE_FILE)
        expect(page.get_by_text(re.compile("must be 1.0 ?MB or smaller"))).to_be_attached()
        assert len(drawn(page, "series")) == reference("wine")["n"]
