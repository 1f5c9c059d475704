"""The visitor's own file or pasted text. It is held in their session's memory, and nowhere else."""

import hashlib
from dataclasses import dataclass, field

import streamlit as st

import acfcore
from acfui import links, state
from acfui.caching import cached
from acfui.sources import Source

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
    return upload if upload and upload.name == name and upload.digest.startswith(digest or "") else None


def receive(name: str, content: bytes) -> None:
    """Hold a new file, and show it. If a link was waiting for it, that link's choices stay."""
    upload = Upload(name[:200], hashlib.sha256(content).hexdigest(), content)
    was_awaited = state.get(links.FILE) is not None and state.get(links.DATA) is None and in_use() is None
    expected = state.get(links.FILE_DIGEST) or ""
    st.session_state["upload"] = upload
    if not was_awaited:
        forget_data_choices()
    select(upload)
    if was_awaited and not upload.digest.startswith(expected):
        state.note("This is not the very file that the link was made with, so the results may differ.")


def select(upload: Upload) -> None:
    state.reset(links.SAMPLE, links.DATA)
    state.put(links.FILE, upload.name)
    state.put(links.FILE_DIGEST, upload.digest[:8])


def discard() -> None:
    if in_use():
        forget_data_choices()
    st.session_state.pop("upload", None)


def forget_data_choices() -> None:
    """Drop the choices that make sense only for the data they were made on."""
    state.reset(links.FILE, links.FILE_DIGEST, links.DATA, links.SERIES, links.PERIOD, links.CHOSEN_LAG)


def upload_source(upload: Upload) -> Source:
    dataset = cached("file", upload.digest, lambda: acfcore.read(upload.content), "Reading the file")
    return Source(
        key=f"file {upload.digest}",
        title=upload.name,
        names=tuple(dataset.names),
        series=dataset.series,
        code=lambda name: f"x = acfcore.read({upload.name!r}).series({name!r})",
        credit="",
        is_private=True,
    )
