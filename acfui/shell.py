"""The frame around every page: navigation, the link, the sidebar's data and transforms, and sharing."""

from collections.abc import Callable
from contextvars import ContextVar

import streamlit as st

from acfcore import SeriesError
from acfui import data_picker, display, links, sharing, sidebar, state
from acfui.safe_text import literal
from acfui.site_folder import SITE
from acfui.workspace import Workspace, open_workspace

# Each file name is also the page's URL path. The first page is the home page.
PAGES = {
    "correlogram": "Correlogram",
    "identify": "Identify",
    "seasonality": "Seasonality",
    "cross_correlation": "Cross-correlation",
    "lab": "Lab",
    "methods": "Methods",
}
ICON = str(SITE / "pages" / "icon.svg")

_running = ContextVar("shell_is_running", default=False)


def start() -> None:
    """Run the page that the URL names."""
    page = st.navigation([page_named(name) for name in PAGES], position="top")
    st.set_page_config(page_title=f"{page.title} · ACF dashboard", page_icon=ICON, layout="wide")
    state.begin_run(page.url_path)
    running = _running.set(True)
    try:
        page.run()
    finally:
        _running.reset(running)


def page_named(name: str) -> st.Page:
    """For `st.switch_page` and `st.page_link`."""
    return st.Page(SITE / "pages" / f"{name}.py", title=PAGES[name], default=name == "correlogram")


def plain_page(title: str, render: Callable[[], None]) -> None:
    """Draw a page that needs none of the visitor's data."""
    _frame(lambda: (title, None), lambda _: render())


def data_page(
    render: Callable[[Workspace], None], controls: Callable[[Workspace], None] | None = None
) -> None:
    """Draw a page on the chosen data. `controls` adds the page's own to the foot of the sidebar."""

    def prepare() -> tuple[str, Workspace]:
        settings, source = links.current_settings(), None
        with st.sidebar.container(gap="xsmall"):
            try:
                source = data_picker.current_source()
                data = open_workspace(source, settings)
            finally:
                data_picker.draw(source)
            sidebar.transforms(data)
            if controls:
                controls(data)
        return source.title, data

    _frame(prepare, lambda data: render(data) if data else None)


def _frame(
    prepare: Callable[[], tuple[str, Workspace | None]], render: Callable[[Workspace | None], None]
) -> None:
    if not _running.get():
        # A deep link to a cold server runs the page without app.py. Starting here runs it again, inside.
        start()
        return
    header = st.container(horizontal=True, vertical_alignment="center")
    link_notes = st.container()
    data = None
    try:
        title, data = prepare()
        header.title(literal(title), anchor=False)
        render(data)
    except data_picker.MissingFileError as missing:
        st.info(literal(str(missing)))
    except SeriesError as error:
        display.refusal(error)
    for note in state.end_run():
        link_notes.warning(literal(note))
    with header:
        sharing.draw(data)
