"""The frame around every page: navigation, the link, the sidebar's data and transforms, and sharing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from acfcore import SeriesError
from acfui import SITE, links, state
from acfui.data import many, picker, reading_panel
from acfui.data.sources import Source
from acfui.data.workspace import Workspace, open_workspace
from acfui.turns import RUNS
from acfui.widgets import advice, display, exports, projector, sharing, sidebar
from acfui.widgets.controls import mark_sent
from acfui.widgets.display import literal
from acfui.workarounds import server

# Each file name is also the page's URL path. The first page is the home page.
PAGES = {
    "correlogram": "Correlogram",
    "identify": "Identify",
    "seasonality": "Seasonality",
    "cross_correlation": "Cross-correlation",
    "lab": "Lab",
    "methods": "Methods",
}
PAGES_WITHOUT_DATA = ("lab", "methods")
PAGES_WITHOUT_PLOTS = ("methods",)
NAME, PURPOSE = "ACF dashboard", "See how a series depends on its own past"
ICON = str(SITE / "pages" / "icon.svg")
SIDEBAR_PIXELS = 280  # whole pixels let the main figure be drawn once; see docs/architecture.md

Part = Callable[[Workspace], None]

# The top of the sidebar, while the shell runs. A deep link to a cold server runs its page without app.py.
_data_menu: ContextVar[DeltaGenerator | None] = ContextVar("data_menu", default=None)


def start() -> None:
    """Run the page that the URL names. What is drawn here stays in place through a page switch."""
    pages = [page_named(name) for name in PAGES]
    page = st.navigation(pages, position="hidden")
    server.rerun_if_cold()
    server.start_sweeping()
    state.begin_run(page.url_path)
    projects = page.url_path not in PAGES_WITHOUT_PLOTS and projector.is_on()
    st.set_page_config(f"{page.title} · {NAME}", ICON, "wide", "collapsed" if projects else SIDEBAR_PIXELS)
    with RUNS.turn():
        with st.sidebar.container(gap="xsmall"):
            running = _data_menu.set(st.container(gap="xsmall"))
            picker.draw_own_data(is_needed=page.url_path not in PAGES_WITHOUT_DATA)
            server.rerun_on_reconnection()
        # Streamlit's own menu drops the settings from the URL, and hides in a phone's sidebar.
        with (st.sidebar if projects else st).container(
            horizontal=True, vertical_alignment="center", gap="xxsmall"
        ):
            st.markdown(f"**{NAME}**  \n:small[{PURPOSE}]", width="stretch")
            menu = st.container(horizontal=True, width="content", gap="xxsmall")
            carried = state.tokens()
            entries = [menu.page_link(each, query_params=carried) for each in pages]
        try:
            page.run()
        finally:
            _data_menu.reset(running)
        if state.tokens() != carried:  # the page dropped a setting that it could not use
            for entry, each in zip(entries, pages, strict=True):
                entry.page_link(each, query_params=state.tokens())
    mark_sent()


def switch_to(name: str) -> None:
    """Open another page with the settings as they are."""
    st.switch_page(page_named(name), query_params=state.tokens())


def page_named(name: str) -> st.Page:
    """For `st.switch_page` and `st.page_link`."""
    return st.Page(SITE / "pages" / f"{name}.py", title=PAGES[name], default=name == "correlogram")


def plain_page(title: str, render: Callable[[], None], *, has_figures: bool = True) -> None:
    """Draw a page that needs none of the visitor's data."""
    if not _data_menu.get():
        start()
        return
    with _frame(title, None, has_figures=has_figures, can_export=has_figures):
        render()


def data_page(
    render: Part, controls: Part | None = None, *, is_quick: bool = False, takes_uneven: bool = False
) -> None:
    """Draw a page on the chosen data. `controls` adds the page's own to the foot of the sidebar.

    A page that `is_quick` is sent ahead of the sidebar. Any other must not keep the controls waiting.
    Unless it `takes_uneven` times, such a series gets the question of a step in its place.
    """
    if not _data_menu.get():
        start()
        return
    source, data, problem = _open_data()
    if data and data.is_uneven and not takes_uneven:
        render, controls = advice.ask_for_a_step, None
    with _frame(
        source.title if source else "No data yet", data, has_figures=True, can_export=data is not None
    ):
        top = st.container()
        steps = [
            partial(_draw_controls, source, data, controls, top),
            partial(_draw_content, render, data, problem),
        ]
        for step in reversed(steps) if is_quick else steps:
            step()
    if data and data.awaits_diagnosis:
        with suppress(SeriesError):
            data.diagnosis()
        st.rerun()


def _draw_content(render: Part, data: Workspace | None, problem: SeriesError | None) -> None:
    with _refusals_shown():
        if problem:
            raise problem
        if data:
            render(data)


def _draw_controls(
    source: Source | None, data: Workspace | None, controls: Part | None, top: DeltaGenerator
) -> None:
    with _data_menu.get() or st.sidebar:
        picker.draw(source)
    with st.sidebar.container(gap="xsmall"):
        if data:
            sidebar.transforms(data)
        if data and controls:
            controls(data)
    if read_file := picker.file_in_use():
        with top:
            reading_panel.draw(read_file, data)
    if data:
        with top:
            sidebar.steps_taken(data)


def _open_data() -> tuple[Source | None, Workspace | None, SeriesError | None]:
    """As much as can be had, so that the controls which mend a problem are still drawn."""
    settings, source = links.current_settings(), None
    try:
        source = many.with_totals(picker.current_source())
        return source, open_workspace(source, settings), None
    except SeriesError as problem:
        return source, None, problem


@contextmanager
def _frame(title: str, data: Workspace | None, *, has_figures: bool, can_export: bool) -> Iterator[None]:
    """The title and any notes on the link go above the page, and a refusal takes the place of the rest."""
    header = st.container(horizontal=True, vertical_alignment="center")
    projects = has_figures and projector.is_on()
    header.title(literal(title), anchor=False, width="content" if projects else "stretch")
    link_notes = st.container()
    subject = (data.source.key, data.name, data.settings.for_transform()) if data else state.get(links.VIEW)
    usual = projector.bar_above_the_page() if has_figures and display.is_phone() else nullcontext()
    with projector.show(header, (state.page(), subject)) if projects else usual, _refusals_shown():
        yield
    # Last, because the link is made of the parameters that the page has read.
    with header.container(horizontal=True, vertical_alignment="center", width="content", wrap=False):
        if projects or (has_figures and not display.is_phone()):
            projector.switch()
        if can_export and not projects:
            exports.draw(data)
        sharing.draw(data)
    for note in state.end_run():
        link_notes.warning(literal(note))


@contextmanager
def _refusals_shown() -> Iterator[None]:
    try:
        yield
    except picker.MissingFileError as missing:
        with projector.in_view():
            st.info(literal(str(missing)))
    except SeriesError as error:
        display.refusal(error)
