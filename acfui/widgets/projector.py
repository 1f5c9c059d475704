"""The projector view: large plots, the main controls above them, and the words folded away.

A page needs to know nothing of it. The shell draws the page inside `show`, which is a closed fold, and
`display.chart` lifts each figure out of that onto the stage. An open fold holds the page as it is laid out.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import streamlit as st
from plotly.graph_objects import Figure
from streamlit.delta_generator import DeltaGenerator

from acfcore.figures import as_figure, enlarged
from acfui import links, state
from acfui.widgets import browser, controls

# A window of this size has type of the usual size, and a larger one has it in proportion.
USUAL_WIDTH, USUAL_HEIGHT, MOST_ZOOM = 700, 530, 3.0
NARROW_PIXELS, ONE_ROW_PIXELS = 700, 1200
FOLD_PIXELS, WORDS_PIXELS = 42, 70
CONTROL_PIXELS = 135
LEAST_MAIN_PIXELS = 500  # pages put a lower figure in a narrow column, where its panels must stay stacked
MOST_STRETCH = 2.0


@dataclass(frozen=True)
class _Show:
    bar: DeltaGenerator
    stage: DeltaGenerator
    room: browser.Room
    hides_reading: bool
    lifts_figures: bool
    staged: list[str] = field(default_factory=list)


_show: ContextVar[_Show | None] = ContextVar("show", default=None)
_phone_bar: ContextVar[DeltaGenerator | None] = ContextVar("phone_bar", default=None)


def is_on() -> bool:
    return state.get(links.PRESENT)


def switch() -> None:
    help = "Fill the screen with large plots, and hide the reading until it is asked for."
    controls.toggle(links.PRESENT, "Projector", help)


def is_showing() -> bool:
    return _show.get() is not None


def hides_reading() -> bool:
    current = _show.get()
    return bool(current and current.hides_reading)


def at_hand(usual: DeltaGenerator | None = None) -> AbstractContextManager[Any]:
    """Controls drawn in here move to the bar above the plots, since the sidebar is closed."""
    current = _show.get()
    return current.bar if current else _phone_bar.get() or usual or nullcontext()


@contextmanager
def bar_above_the_page() -> Iterator[None]:
    """A phone has its main controls `at_hand` too, since its open sidebar covers the plots."""
    before = _phone_bar.set(st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"))
    try:
        yield
    finally:
        _phone_bar.reset(before)


def control_width() -> int | Literal["stretch"]:
    """For a control `at_hand` that would otherwise fill its row."""
    return CONTROL_PIXELS if is_showing() or _phone_bar.get() else "stretch"


@contextmanager
def in_view() -> Iterator[None]:
    """What is drawn in here is never folded away, and its figures stay where they are put."""
    current = _show.get()
    if current is None:
        yield
        return
    current.staged.append("part")
    place = current.stage if current.hides_reading else nullcontext()
    with place, _showing(replace(current, lifts_figures=False)):
        yield


@contextmanager
def show(header: DeltaGenerator, subject: object) -> Iterator[None]:
    """Fold away what is drawn in here. The fold closes again for each new `subject`, for a new guess."""
    room = browser.room()
    row = st.container()
    bar = (header if room.width > ONE_ROW_PIXELS else row).container(
        horizontal=True, vertical_alignment="center"
    )
    with row.container(gap=None):
        browser.measure()
        key = f"shown {hash(repr(subject))}"
        fold = st.expander("Show the reading", key=key, on_change="rerun", type="compact")
        stage = st.container()
    current = _Show(bar, stage, room, not fold.open, not fold.open)
    with fold, _showing(current):
        yield
    if current.hides_reading and not current.staged:
        stage.info("This page has no plot for these data. Show the reading to see why.")


def placed(figure: Figure, *, is_reading: bool) -> tuple[AbstractContextManager[Any], Figure]:
    """Where to draw a figure, and the figure to draw there."""
    current = _show.get()
    if current is None:
        return nullcontext(), figure
    spec = figure.to_dict()
    width, height, top = current.room
    zoom = min(max(1, min(width / USUAL_WIDTH, height / USUAL_HEIGHT)), MOST_ZOOM)
    free, natural = height - top - FOLD_PIXELS, spec["layout"]["height"] * zoom
    is_wide = width > max(height, NARROW_PIXELS)
    if current.lifts_figures and not is_reading:
        fitted = min(free, MOST_STRETCH * natural) if is_wide else natural
        current.staged.append("figure")
        return current.stage, as_figure(enlarged(spec, zoom, round(fitted), is_wide=is_wide))
    is_main = spec["layout"]["height"] >= LEAST_MAIN_PIXELS
    fitted = min(free - WORDS_PIXELS, natural) if is_wide else natural
    return nullcontext(), as_figure(enlarged(spec, zoom, round(fitted), is_wide=is_wide and is_main))


@contextmanager
def _showing(current: _Show) -> Iterator[None]:
    before = _show.set(current)
    try:
        yield
    finally:
        _show.reset(before)
