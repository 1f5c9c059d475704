"""The Share control: a link that restores this page, with the visitor's data if they wish."""

from urllib.parse import urlencode, urlsplit

import streamlit as st

from acfcore import SeriesError
from acfcore.export import pack
from acfui import links, state
from acfui.data.workspace import Workspace
from acfui.widgets import exports, projector
from acfui.widgets.display import literal

LONGEST_LINK = 8000  # hosts and mail programs cut longer ones
LONGEST_SCANNED = 400  # a code of 69 squares a side; a finer one is hard to scan across a room
CODE_PIXELS, PROJECTED_CODE_PIXELS = 220, 420
# Community Cloud shows the dashboard in a frame at this path. The address that visitors know has none.
CLOUD_FRAME = "/~/+"
OWN_MACHINE = ("localhost", "127.0.0.1", "::1")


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
    try:
        link = _link_with_data(data, query)
    except SeriesError as error:
        st.warning(literal(str(error)))
        exports.report_button(data, key="report_instead")
        return
    if len(link) <= LONGEST_LINK:
        counted = " This host has Streamlit's usage statistics on, which report the link when it is opened."
        st.warning(
            "Whoever has this link has the data." + counted * st.get_option("browser.gatherUsageStats")
        )
        _show(link, f"It opens with no file needed, and has {len(link):,} characters.")
    else:
        st.warning(
            f"With these data the link would pass {LONGEST_LINK:,} characters, and could be cut on its way. "
            "Send the report instead, or narrow the date range."
        )
        exports.report_button(data, key="report_instead")


def _link_with_data(data: Workspace, query: dict[str, str]) -> str:
    token = pack({name: data.original(name) for name in dict.fromkeys([data.name, *data.names_used])})
    about_the_file = {parameter.name for parameter in (*links.READING, links.FILE_DIGEST, links.SERIES)}
    kept = {name: value for name, value in query.items() if name not in about_the_file}
    # The data go last, so that a link that is cut short keeps its settings.
    return _url({**kept, links.DATA.name: token})


def _url(query: dict[str, str]) -> str:
    """The browser's own address, so that a sub-path or a proxy needs no configuration."""
    address = f"{st.context.url or ''}/".replace(f"{CLOUD_FRAME}/", "/", 1).rstrip("/")
    address += "" if state.page() else "/"
    return f"{address}?{urlencode(query)}" if query else address


def _show(link: str, explanation: str) -> None:
    if len(link) <= LONGEST_SCANNED:
        width = PROJECTED_CODE_PIXELS if projector.is_on() else CODE_PIXELS
        st.container(horizontal_alignment="center").image(
            _code(link), width=width, alt="The link as a QR code."
        )
    else:
        explanation += " It is too long for a QR code."
    if urlsplit(link).hostname in OWN_MACHINE:
        explanation += " This address works only on this computer: host the dashboard to reach others."
    st.code(link, language=None, wrap_lines=True, height=120 if len(link) > 240 else "content")
    st.caption(explanation)


def _code(link: str) -> str:
    """Black on white in either theme, as not every phone reads a light code on a dark ground."""
    import segno

    return str(segno.make_qr(link, error="L").png_data_uri(scale=12, border=4, light="white"))
