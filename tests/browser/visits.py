"""Reading what a page has drawn."""

import os

import numpy as np
import pytest
from playwright.sync_api import Page

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
ON_A_PHONE = {
    "viewport": PHONE,
    "has_touch": True,
    "is_mobile": True,
    "user_agent": "Mozilla/5.0 (iPhone) Mobile",
}
PATIENCE_MS = 60_000

IS_IDLE = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('[data-testid=stMain] [data-testid=stElementContainer]')
    && !document.querySelector('[data-testid=stSkeleton], [data-stale=true]')
    && !document.querySelector('[data-testid=stPlotlyChart]:not(:has(.main-svg))')"""
TRACES = """([name, axis]) => [...document.querySelectorAll('.js-plotly-plot')]
    .flatMap(plot => plot._fullData ?? []).filter(t => t.name === name).map(t => Array.from(t[axis]))"""


def give_up(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def settle(page: Page) -> None:
    """Wait until the script has run and its figures are drawn."""
    for _ in range(2):
        page.wait_for_timeout(200)
        page.wait_for_function(IS_IDLE)


def drawn(page, name, axis="y"):
    """The values of the first trace of this name, such as "ACF", "PACF" or "series"."""
    return np.array(page.evaluate(TRACES, [name, axis])[0])


def wait_until_drawn(page, name, expected, tolerance=1e-9):
    """Wait for a trace to start with these values, and fail with the difference if it never does."""
    for _ in range(PATIENCE_MS // 100):
        found = next(iter(page.evaluate(TRACES, [name, "y"])), [])[: len(expected)]
        if len(found) == len(expected) and np.allclose(found, expected, rtol=0, atol=tolerance):
            return
        page.wait_for_timeout(100)
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance)


def upload(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)
    settle(page)


def export(page, label, folder):
    """Save a file from the Export menu, and close the menu again."""
    page.get_by_role("button", name="Export").click()
    settle(page)
    with page.expect_download() as download:
        page.get_by_test_id("stPopoverBody").get_by_role("button", name=label).click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    page.keyboard.press("Escape")
    settle(page)
    return path
