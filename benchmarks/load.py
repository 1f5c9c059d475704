"""The dashboard under use, beside the page in plain_page.py. Both run on loopback, in one run."""

import argparse
import asyncio
import io
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import AsyncExitStack, contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from unittest.mock import patch

import numpy as np
import pandas as pd
import psutil
from playwright.sync_api import Page

import acfcore
from benchmarks.timing import print_row
from benchmarks.visitor import Visitor, visiting
from tests.browser.harness import ROOT, Server, chromium, serve
from tests.browser.visits import settle

CLASS_SIZE = 30
ROUNDS = 2
CHANGES = 15
RERUNS = 1000
RERUNS_A_VISIT = 10

# Gives the milliseconds from the visitor's key to the frame in which the whole page is new.
WATCH_FOR_REDRAW = """() => {
  const picture = () => {
    const image = document.querySelector('[data-testid=stImage] img, [data-testid=stImageContainer] img');
    if (image) return image.complete && image.naturalWidth ? image.currentSrc : null;
    const lines = [...document.querySelectorAll('.js-plotly-plot .subplot.x2y2 .js-line')];
    if (!lines.length || lines[0].closest('.js-plotly-plot').style.visibility === 'hidden') return null;
    return lines.map(line => line.getAttribute('d')).join();
  };
  const state = () => document.querySelector('[data-testid=stApp]').dataset.testScriptState;
  const before = picture();
  let start;
  document.addEventListener('keydown', () => start = performance.now(), {once: true, capture: true});
  const painted = holds => new Promise((resolve, reject) => {
    const look = () => {
      if (!holds()) return;
      changes.disconnect();
      document.removeEventListener('load', look, true);
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    };
    const changes = new MutationObserver(look);
    const attributeFilter = ['d', 'style', 'data-test-script-state'];
    changes.observe(document.body, {subtree: true, attributeFilter});
    document.addEventListener('load', look, true);
    setTimeout(reject, 60000);
  });
  const isNew = () => picture() && picture() !== before;
  window.redrawn = painted(() => state() === 'notRunning' && isNew());
}"""


@contextmanager
def serve_plain_page() -> Iterator[Server]:
    """From an empty folder, so that it runs with Streamlit's default settings."""
    with (
        tempfile.TemporaryDirectory() as folder,
        serve(script=ROOT / "benchmarks" / "plain_page.py", folder=Path(folder)) as server,
    ):
        yield server


def csv_of(rows: int, seed: int = 0) -> bytes:
    values = acfcore.ArmaModel(ar=[0.8]).simulate(rows, seed=seed)
    times = pd.date_range("2020-01-01", periods=rows, freq="h", name="time")
    return str(pd.Series(np.round(100 + np.asarray(values), 3), times, name="load").to_csv()).encode()


def redraw_ms(page: Page, lags: int) -> float:
    field = page.get_by_role("spinbutton", name="Lags", exact=True)
    field.fill(str(lags))
    page.evaluate(WATCH_FOR_REDRAW)
    # The page times itself. Meanwhile Playwright stays idle, or it would take a core from what is measured.
    time.sleep(0.5)
    page.keyboard.press("Enter")
    time.sleep(0.6)
    return float(page.evaluate("window.redrawn"))


def in_the_browser() -> None:
    with serve() as ours, serve_plain_page() as plain, chromium() as browser:

        def opened(server: Server, upload: bytes | None = None) -> Page:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.url)
            page.locator(".main-svg, [data-testid=stMain] img").first.wait_for(timeout=60_000)
            if upload:
                file = page.locator("input[type=file]")
                file.set_input_files({"name": "long.csv", "mimeType": "text/csv", "buffer": upload})
                page.get_by_text("thinned").first.wait_for(timeout=60_000)
            settle(page)
            return page

        long = csv_of(1_000_000)
        cases = {
            "The plain page, wine": (opened(plain), 22),
            "The dashboard, wine": (opened(ours), 22),
            "The dashboard, a million rows": (opened(ours, long), 22),
            "The dashboard, a million rows near its default 1,045 lags": (opened(ours, long), 1022),
        }
        rounds = [
            [redraw_ms(page, first + change) for page, first in cases.values()]
            for change in range(CHANGES + 1)
        ]
    waits = np.median(rounds[1:], axis=0)
    print_row(["Changing the lags", "Whole page, ms", "Plain page ÷ this", "This ÷ wine"], header=True)
    for name, wait in zip(cases, waits, strict=True):
        print_row([name, f"{wait:.0f}", f"{waits[0] / wait:.2f}", f"{wait / waits[1]:.2f}"])


def check_ours(series: pd.Series, visitor: Visitor, d: int, lags: int) -> None:
    expected = acfcore.acf(acfcore.transform(series, d=d), lags)[1:]
    np.testing.assert_allclose(visitor.trace("ACF")["y"], expected, atol=1e-12)


def check_plain(visitor: Visitor, d: int, lags: int) -> None:
    np.testing.assert_equal(visitor.shown("text")[0].body, f"{lags} lags")


async def class_waits(
    server: Server, link: str, check: Callable[[Visitor, int, int], None], d: int
) -> list[float]:
    """No two changes in the whole run ask for the same settings, so none is answered from a cache."""
    first = 12
    async with AsyncExitStack() as stack:
        visitors = [
            await stack.enter_async_context(visiting(server, f"{link}d={d}")) for _ in range(CLASS_SIZE)
        ]
        waits = await asyncio.gather(*(each.set_lags(first + seat) for seat, each in enumerate(visitors)))
    for seat, visitor in enumerate(visitors):
        check(visitor, d, first + seat)
    return waits


def a_class_at_once() -> None:
    content = csv_of(20_000)
    cases = {
        "Wine": ("", acfcore.load_sample("wine")),
        "A host's file of 20,000 values": ("dataset=hours.csv&", acfcore.read(content).series()),
    }
    headings = ["Plain page's median wait, s", "Dashboard's, s", "Its longest, s", "Plain page ÷ dashboard"]
    print_row([f"{CLASS_SIZE} visitors at once", *headings], header=True)
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "hours.csv").write_bytes(content)
        with patch.dict(os.environ, ACF_DATASETS=folder), serve() as ours, serve_plain_page() as plain:
            for name, (link, series) in cases.items():
                theirs: list[float] = []
                mine: list[float] = []
                for d in range(ROUNDS):
                    theirs += asyncio.run(class_waits(plain, link, check_plain, d))
                    mine += asyncio.run(class_waits(ours, link, partial(check_ours, series), d))
                seconds = (f"{each:.2f}" for each in (median(theirs), median(mine), max(mine)))
                print_row([name, *seconds, f"{median(theirs) / median(mine):.1f}"])


def workbook_of(rows: int) -> bytes:
    book = io.BytesIO()
    pd.read_csv(io.BytesIO(csv_of(rows)), parse_dates=["time"]).to_excel(book, index=False)
    return book.getvalue()


async def heavy_visit(server: Server, page: str, name: str, content: bytes) -> float:
    async with visiting(server) as visitor:
        visitor.page = page
        await visitor.rerun()
        return await visitor.upload(name, content)


async def waits_beside(server: Server, work: Callable[[], float]) -> tuple[float, list[float]]:
    """A bystander changes the lags again and again while the work goes on."""
    async with visiting(server) as bystander:
        heavy, waits = asyncio.create_task(asyncio.to_thread(work)), list[float]()
        while not heavy.done():
            waits.append(await bystander.set_lags(10 + len(waits) % 150))
            await asyncio.sleep(0.1)
        return await heavy, waits


def stalls() -> None:
    cases = {
        "A model search on 20,000 hours": ("identify", "hours.csv", csv_of(20_000)),
        "An upload of a million rows": ("", "long.csv", csv_of(1_000_000)),
        "A workbook of 200,000 rows": ("", "long.xlsx", workbook_of(200_000)),
    }
    print_row(["While another visitor runs", "It takes, s", "Median wait, s", "Longest, s"], header=True)
    with serve("--server.enableXsrfProtection=false") as server:
        for name, case in cases.items():
            seconds, waits = asyncio.run(
                waits_beside(server, partial(asyncio.run, heavy_visit(server, *case)))
            )
            print_row([name, f"{seconds:.1f}", f"{median(waits):.2f}", f"{max(waits):.2f}"])


async def short_visit(server: Server, number: int) -> None:
    async with visiting(server, f"d={number % 2}") as visitor:
        if number % 4 < 2:
            await visitor.upload(f"visit{number}.csv", csv_of(50_000, number))
        for change in range(RERUNS_A_VISIT):
            await visitor.set_lags(10 + (number + 7 * change) % 150)


def memory() -> None:
    # Sessions expire after 2 s in place of 120 s, so that the run is long beside their life.
    flags = ["--server.enableXsrfProtection=false", "--server.disconnectedSessionTTL=2"]
    print_row(["Reruns", "Server memory, MB", "÷ the first row"], header=True)
    sizes = []
    with serve(*flags) as server:
        for number in range(1, 2 * RERUNS // RERUNS_A_VISIT + 1):
            asyncio.run(short_visit(server, number))
            if number % 25 == 0:
                sizes.append(psutil.Process(server.pid).memory_info().rss / 1e6)
                print_row([f"{number * RERUNS_A_VISIT:,}", f"{sizes[-1]:.0f}", f"{sizes[-1] / sizes[0]:.2f}"])


def main() -> None:
    parts = {"browser": in_the_browser, "class": a_class_at_once, "stalls": stalls, "memory": memory}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for part in [parts[only]] if only else parts.values():
        part()
        print()


if __name__ == "__main__":
    main()
