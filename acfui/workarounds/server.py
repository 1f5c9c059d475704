"""A server that has just started, and the way it takes uploads."""

from threading import Event

import streamlit as st
from starlette.formparsers import MultiPartParser

# Streamlit's web server would pass any upload over 1 MB through a temporary file. Zero means never.
MultiPartParser.spool_max_size = 0

_warm = Event()


def rerun_if_cold() -> None:
    """Call this after `st.navigation`.

    Until its first such call, a server runs `pages/` in its own way. Widgets drawn then get other
    identities than in every later run, so the visitor's first use of one would be lost.
    """
    if not _warm.is_set():
        _warm.set()
        st.rerun()


@st.fragment(run_every=86_400)
def rerun_on_reconnection() -> None:
    """A browser asks a restarted server for its page only if a timer is set. Else no control is known."""
