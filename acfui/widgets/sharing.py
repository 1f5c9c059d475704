"""The Share control: a link that restores this page, with the visitor's data if they wish."""

from urllib.parse import urlencode

import streamlit as st

from acfcore import SeriesError
from acfcore.export import pack
from acfui import links, state
from acfui.data.workspace import Workspace
from acfui.widgets import exports

LONGEST_LINK = 8000  # hosts and mail programs cut longer ones


def draw(data: Workspace | None) -> None:
    help = "Get a link that opens this page with every setting as it is now."
    with (share := st.popover("Share", icon=":material/link:", key="share", on_change="rerun", help=help)):
        if not share.open:
            return
        if data and data.source.is_private:
            _draw_for_own_data(data)
        else:
            _show(_url(state.query()), "This link opens the page as you see it now.")


def _draw_for_own_data(data: Workspace) -> None:
    query = state.query()
    came_with_data = query.pop(links.DATA.name, None) is not None
    if not st.checkbox(
        "Put the data in the link",
        came_with_data,
        key="share_data",
        help="The series on this page and its dates travel inside the link. Nothing is stored on the server.",
    ):
        _show(_url(query), "This link holds the settings and the file's name. It will ask for the file.")
        return
    link = _link_with_data(data, query)
    if link and len(link) <= LONGEST_LINK:
        st.warning("Whoever has this link has the data.")
        _show(link, f"It opens with no file needed, and has {len(link):,} characters.")
    else:
        st.warning(
            f"With these data the link would pass {LONGEST_LINK:,} characters, and could be cut on its way. "
            "Send the report instead, or narrow the date range."
        )
        exports.report_button(data, key="report_instead")


def _link_with_data(data: Workspace, query: dict[str, str]) -> str | None:
    try:
        token = pack({name: data.original(name) for name in dict.fromkeys([data.name, *data.names_used])})
    except SeriesError:
        return None
    about_the_file = {parameter.name for parameter in (*links.READING, links.FILE_DIGEST, links.SERIES)}
    kept = {name: value for name, value in query.items() if name not in about_the_file}
    # The data go last, so that a link that is cut short keeps its settings.
    return _url({**kept, links.DATA.name: token})


def _url(query: dict[str, str]) -> str:
    """The browser's own address, so that a sub-path or a proxy needs no configuration."""
    address = (st.context.url or "").rstrip("/") + ("/" if state.on_home_page() else "")
    return f"{address}?{urlencode(query)}" if query else address


def _show(link: str, explanation: str) -> None:
    st.code(link, language=None, wrap_lines=True, height=120 if len(link) > 240 else "content")
    st.caption(explanation)
