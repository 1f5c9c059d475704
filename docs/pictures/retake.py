"""Retake every picture of the manual: `python -m docs.pictures.retake`, with Chromium on the PATH."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from acfui.shell import SIDEBAR_PIXELS
from tests.browser.harness import chromium, serve
from tests.browser.visits import LAPTOP, PATIENCE_MS, settle

FOLDER = Path(__file__).parent
TALL = {**LAPTOP, "height": 1800}
COLOURS = 128  # a palette keeps the files small


def save(page: Page, name: str, *, sidebar: bool = False, top: float = 0, bottom: float = 0) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)  # for tooltips to fade and folds to slide
    settle(page)
    window, left = page.viewport_size, 0 if sidebar else SIDEBAR_PIXELS + 1
    clip = {
        "x": left,
        "y": top,
        "width": window["width"] - left,
        "height": (bottom or window["height"]) - top,
    }
    picture = Image.open(io.BytesIO(page.screenshot(clip=clip))).convert("RGB")
    palette = picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    palette.save(FOLDER / f"{name}.png", optimize=True)


def click(page: Page, words: str) -> None:
    page.get_by_text(words).locator("visible=true").first.click()
    page.wait_for_timeout(500)
    settle(page)


def top_of(page: Page, words: str) -> float:
    return page.get_by_text(words).first.bounding_box()["y"]


def readme(page: Page, url: str) -> None:
    page.goto(f"{url}/?sample=load")
    page.get_by_text("Remove both seasons").first.wait_for()
    save(page, "diagnosis", sidebar=True)


def tutorial(page: Page, url: str) -> None:
    page.goto(url)
    settle(page)
    page.locator("input[type=file]").set_input_files(FOLDER.parent / "passengers.csv")
    click(page, "How this file was read")
    page.set_viewport_size({**LAPTOP, "height": 870})
    save(page, "file", sidebar=True)
    page.set_viewport_size(LAPTOP)
    click(page, "How this file was read")
    save(page, "raw")
    click(page, "Take all the steps")
    save(page, "steps")
    click(page, "Go on to Identify")
    page.get_by_text("4. Forecast").wait_for()
    page.set_viewport_size(TALL)
    settle(page)
    answer, folds = top_of(page, "The best candidate"), top_of(page, "1. Stationarity")
    save(page, "model", top=answer - 24, bottom=folds - 16)
    save(page, "forecast", top=top_of(page, "Steps ahead") - 8, bottom=top_of(page, "Refitted") + 110)
    page.set_viewport_size(LAPTOP)
    page.get_by_role("button", name="Share").click()
    click(page, "Put the data in the link")
    save(page, "share", bottom=440)


def main() -> None:
    with serve() as server, chromium() as browser:
        for walk in (readme, tutorial):
            page = browser.new_page(viewport=LAPTOP, color_scheme="light")
            page.set_default_timeout(PATIENCE_MS)
            walk(page, server.url)
            page.close()


if __name__ == "__main__":
    main()
