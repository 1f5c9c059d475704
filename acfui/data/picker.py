"""The top of the sidebar: choose a sample or a file of the host's, upload a file or paste cells."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from acfcore import Dataset, SeriesError
from acfcore.io import EXTENSIONS
from acfcore.series import catalogue
from acfui import links, state
from acfui.data import folder, hosted, uploads
from acfui.data.sources import Source, link_source, sample_source, simulated_source
from acfui.widgets import controls
from acfui.workarounds import server

OWN_DATA = "own"
HOSTED = "dataset "  # before a file's name in the menu, where it could be taken for a sample's


def current_source() -> Source:
    """Raises SeriesError if the data cannot be had. A sample never stands in for them."""
    if upload := uploads.in_use():
        return uploads.upload_source(upload)
    if name := _own_name():
        if token := state.get(links.DATA):
            try:
                return link_source(token, name)
            except SeriesError as damage:
                state.note(str(damage))
        state.keep_all()
        raise MissingFileError(
            f"This link was made with {name}, and does not bring the data. Upload or paste them in the "
            "sidebar, and the link's settings will apply. You can also choose a sample there."
        )
    if (name := hosted.linked_name()) is not None:
        return hosted.hosted_source(folder.named(name))
    sample = state.get(links.SAMPLE)
    if sample is None:
        raise SeriesError("The files that this dashboard was started on have gone. Choose other data.")
    return simulated_source() if sample == links.SIMULATED else sample_source(sample)


def file_in_use() -> Callable[[], Dataset] | None:
    """What reads the visitor's or the host's file, if the data come from one."""
    if upload := uploads.in_use():
        return partial(uploads.dataset_of, upload)
    name = None if _own_name() else hosted.linked_name()
    file = folder.listing().get(name) if name else None
    return partial(hosted.dataset_of, file) if file else None


class MissingFileError(SeriesError):
    """The link names a file that this visitor has not given yet."""


def use_sample(sample: str | None, tokens: Mapping[str, str] | None = None) -> None:
    """Show a sample as it is, or with these link parameters. Call this from a callback."""
    uploads.forget_data_choices()
    state.reset(*links.TRANSFORMS, links.LAGS, links.PACF_LAGS, links.OF, links.MODEL_DF)
    state.put(links.SAMPLE, sample)
    state.put_tokens(tokens or {})


def draw(source: Source | None) -> None:
    _draw_data_list()
    if source and len(source.names) > 1:
        controls.select(
            links.SERIES,
            "Series",
            "These data hold several series. Type to search them.",
            {name: name for name in source.names},
            automatic=source.names[0],
            after=lambda: state.reset(links.ALL, links.MEASURE, *links.EVENTS),
        )


def draw_own_data(*, is_needed: bool) -> None:
    """Every page has these, in the same place, so that an upload goes on through a page switch."""
    with st.expander("Your own data", is_needed, type="compact").container(gap=None):
        # No ending is barred, since a format is told from its content, and instruments invent their own.
        help = f"Any table in text, or {', '.join(EXTENSIONS)}. It is held in memory, and never saved."
        st.file_uploader(
            "Upload a file", key="uploader", on_change=_on_upload, help=help, label_visibility="collapsed"
        )
        with (
            paste := st.popover("Paste from a spreadsheet", type="tertiary", key="paste", on_change="rerun")
        ):
            if paste.open:
                _draw_paste_form()
        # While the server does not know that the uploader holds a file, it would not notice its removal.
        if "received_file" in st.session_state and st.session_state["uploader"] is None:
            server.ask_for_widgets(_on_upload)


def _own_name() -> str | None:
    """What the link calls the data, if they are no sample."""
    marks = [state.get(links.FILE), state.get(links.DATA), state.get(links.FILE_DIGEST)]
    return None if marks == [None] * 3 else marks[0] or "unnamed data"


def _draw_data_list() -> None:
    upload, linked_name = uploads.held(), _own_name()
    own_name = linked_name or (upload and upload.name)
    hosted_name = None if linked_name else hosted.linked_name()
    labels = {OWN_DATA: own_name} if own_name else {}
    labels |= {HOSTED + name: file.title for name, file in folder.listing().items()}
    chosen = (
        OWN_DATA if linked_name else state.get(links.SAMPLE) if hosted_name is None else HOSTED + hosted_name
    )
    labels |= {name: sample.title for name, sample in catalogue().items()}
    if chosen == links.SIMULATED:
        labels[links.SIMULATED] = "Simulated in the Lab"
    st.session_state["source"] = chosen if chosen in labels else None
    st.selectbox(
        "Data",
        list(labels),
        index=0 if chosen in labels else None,
        format_func=labels.__getitem__,
        key="source",
        on_change=_on_choice,
        help="A sample, a file of the host's, or your own data. A new choice clears the transforms and lags.",
    )


def _draw_paste_form() -> None:
    with st.form("paste_form", border=False):
        st.text_area(
            "Cells or numbers",
            key="pasted",
            height=180,
            help="Copy one or more columns, with or without dates and headers, and paste them here.",
        )
        st.form_submit_button(
            "Use these data", on_click=_on_paste, help="Read the text as if it were a file."
        )


def _on_choice() -> None:
    chosen, upload = st.session_state["source"], uploads.held()
    if chosen and chosen.startswith(HOSTED):
        use_sample(None, {links.DATASET.name: chosen.removeprefix(HOSTED)})
    elif chosen != OWN_DATA:
        use_sample(chosen)
    elif upload:
        uploads.forget_data_choices()
        uploads.select(upload)


def _on_upload() -> None:
    if file := st.session_state["uploader"]:
        # After `st.switch_page` the browser's next message announces the same file again.
        if file.file_id != st.session_state.get("received_file"):
            st.session_state["received_file"] = file.file_id
            uploads.receive(file.name, file.getvalue())
    else:
        st.session_state.pop("received_file", None)
        if (upload := uploads.held()) and upload.name != uploads.PASTED:
            uploads.discard()


def _on_paste() -> None:
    uploads.receive(uploads.PASTED, st.session_state["pasted"].encode(errors="replace"))
    st.session_state["paste"] = False
