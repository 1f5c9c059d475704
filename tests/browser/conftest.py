import pytest
from playwright.sync_api import expect

from tests.browser.harness import chromium, chromium_path, serve
from tests.browser.visits import LAPTOP, PATIENCE_MS, give_up, settle

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        give_up(
            "Chromium is not on the PATH. Install it (Debian: apt-get install chromium) to run this test."
        )
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with serve() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Open a path or a whole URL as a new visitor. Keywords go to Playwright's `new_context`."""
    contexts, foreign = [], []

    def keep_local(route):
        foreign.append(route.request.url)
        route.abort()

    def open_page(link="/", **options):
        context = browser.new_context(**{"viewport": LAPTOP, **options})
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.route(lambda url: not url.startswith(("http://127.0.0.1:", "blob:", "file:")), keep_local)
        page = context.new_page()
        page.goto(server.url + link if link.startswith("/") else link)
        settle(page)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not foreign, "a page asked something of another host"
