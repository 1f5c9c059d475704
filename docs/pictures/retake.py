"""Retake every picture of the manual: `python -m docs.pictures.retake`, with Chromium on the PATH."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page

from tests.browser.harness import chromium, serve
from tests.browser.visits import LAPTOP, PATIENCE_MS, settle

FOLDER = Path(__file__).parent
SIDEBAR_PIXELS = 280
COLOURS = 128  # a palette makes a screenshot a third of the size


def save(page: Page, name: str, *, sidebar: bool = False, top: float = 0, bottom: float = 0) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)  # for tooltips to fade and folds to slide
    settle(page)
    window, left = page.viewport_size, 0 if sidebar else SIDEBAR_PIXELS
    clip = {"x": left, "y": top, "width": window["width"] - left, "height": (bottom or window["height"]) - top}
    picture = Image.open(io.BytesIO(page.screenshot(clip=clip))).convert("RGB")
    palette = picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    palette.save(FOLDER / f"{name}.png", optimize=True)


def click(page: Page, words: str) -> None:
    page.get_by_text(words).locator("visible=true").first.click()
    page.wait_for_timeout(500)
    settle(page)


def edges(part: Locator) -> tuple[float, float]:
    box = part.bounding_box()
    return box["y"] - 12, box["y"] + box["height"] + 12


def readme(page: Page, url: str) -> None:
    page.goto(f"{url}/?sample=load")
    page.get_by_role("button", name="Take all the steps").or_(page.get_by_text("Try this")).first.wait_for()
    save(page, "diagnosis", sidebar=True)


def tutorial(page: Page, url: str) -> None:
    page.goto(url)
    settle(page)
    click(page, "Your own data")
    page.locator("input[type=file]").set_input_files(FOLDER.parent / "passengers.csv")
    click(page, "How this file was read")
    save(page, "file", sidebar=True)
    click(page, "How this file was read")
    save(page, "raw")
    print(page.get_by_test_id("stMain").inner_text())
    click(page, "Take all the steps")
    save(page, "steps")
    print(page.get_by_test_id("stMain").inner_text())
    click(page, "Go on to Identify")
    page.get_by_text("4. Forecast").wait_for()
    save(page, "model")
    print(page.get_by_test_id("stMain").inner_text())
    page.set_viewport_size({**LAPTOP, "height": 1800})
    page.wait_for_timeout(1000)
    top, bottom = edges(page.get_by_text("4. Forecast"))[0], edges(page.get_by_text("flatters it"))[1]
    save(page, "forecast", top=top, bottom=bottom + 30)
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
