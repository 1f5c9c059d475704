"""The visitor's own file or pasted text. It is held in their session's memory, and nowhere else."""

import hashlib
from dataclasses import dataclass, field

import streamlit as st

from acfcore import Dataset, SeriesError, read
from acfui import links, state
from acfui.data.caching import cached
from acfui.data.sources import Source, file_source, link_source

PASTED = "Pasted data"


@dataclass(frozen=True)
class Upload:
    name: str
    digest: str
    content: bytes = field(repr=False)


def held() -> Upload | None:
    upload: Upload | None = st.session_state.get("upload")
    return upload


def in_use() -> Upload | None:
    """The upload, if it is the file that the link names."""
    upload = held()
    name, digest = state.get(links.FILE), state.get(links.FILE_DIGEST)
    is_named = upload and upload.name == name and upload.digest.startswith(digest or "")
    return upload if is_named and state.get(links.DATA) is None else None


def receive(name: str, content: bytes) -> None:
    """Hold a new file, and show it. If a link was waiting for it, that link's choices stay."""
    upload = Upload(name[:200], hashlib.sha256(content).hexdigest(), content)
    was_awaited = state.get(links.FILE) is not None and in_use() is None and not _came_in_link()
    expected = state.get(links.FILE_DIGEST) or ""
    st.session_state["upload"] = upload
    if not was_awaited:
        forget_data_choices()
    select(upload)
    if was_awaited and not upload.digest.startswith(expected):
        state.note("This is not the very file that the link was made with, so the results may differ.")


def _came_in_link() -> bool:
    try:
        return bool(link_source(state.get(links.DATA) or "", ""))
    except SeriesError:
        return False


def select(upload: Upload) -> None:
    state.reset(links.SAMPLE, links.DATASET, links.DATA)
    state.put(links.FILE, upload.name)
    state.put(links.FILE_DIGEST, upload.digest[:8])


def discard() -> None:
    if in_use():
        forget_data_choices()
    st.session_state.pop("upload", None)


def forget_data_choices() -> None:
    """Drop the choices that make sense only for the data they were made on."""
    state.reset(links.FILE, links.FILE_DIGEST, links.DATASET, links.DATA, links.PERIOD, links.CHOSEN_LAG)
    state.reset(links.SEASONS, links.CALENDAR, *links.EVENTS)
    state.reset(links.SERIES, links.SECOND_SERIES, *links.COMPARISON, *links.READING)


def dataset_of(upload: Upload) -> Dataset:
    """The file is parsed once for each set of overrides, whatever else changes."""
    overrides = links.overrides()
    return cached(
        "file", (upload.digest, overrides), lambda: read(upload.content, **overrides), "Reading the file"
    )


def upload_source(upload: Upload) -> Source:
    name, advice = upload.name, ""
    if name == PASTED:
        name, advice = "pasted.txt", "# Save the pasted text as pasted.txt first.\n"
    identity = f"file {upload.digest}"
    return file_source(dataset_of(upload), identity, name, advice, title=upload.name, is_private=True)
