"""What the server does not do by itself: know every widget, keep uploads in memory, and let go of them."""

import gc
import logging
from collections.abc import Callable
from itertools import count
from threading import Event

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit.runtime import Runtime
from streamlit.runtime.app_session import AppSession

# Streamlit's web server would pass any upload over 1 MB through a temporary file. Zero means never.
MultiPartParser.spool_max_size = 0

_warm = Event()
SWEEP_SECONDS = 10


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


def ask_for_widgets(then: Callable[[], None]) -> None:
    """Have the browser send its widgets' states, which `st.switch_page` forgets. `then` runs once it has."""
    calls = count()

    @st.fragment(run_every=0.5)
    def wait() -> None:
        if next(calls):
            then()
            st.rerun()

    wait()


@st.cache_resource(show_spinner=False)
def start_sweeping() -> None:
    """Once for a server. Should Streamlit change, sessions go when it drops them itself.

    It does so only when it next stores another, and ends one only when Python collects it. An idle process
    collects nothing, and Streamlit's own loop holds on to the last session that it served.
    """
    try:
        runtime = Runtime.instance()
        # Sessions may only be touched from the server's own loop.
        loop, manager = runtime._get_async_objs().eventloop, runtime._session_mgr
        interval = min(SWEEP_SECONDS, max(1, st.get_option("server.disconnectedSessionTTL")))
        known: dict[str, AppSession] = {}

        def sweep() -> None:
            live = {each.session.id: each.session for each in manager.list_sessions()}
            expired = known.keys() - live.keys()
            known.update(live)
            for name in expired:
                _empty(known.pop(name))
            if expired:
                gc.collect()
            loop.call_later(interval, sweep)

        loop.call_soon_threadsafe(sweep)
    except (AttributeError, RuntimeError) as error:
        logging.getLogger(__name__).warning(
            "Expired sessions cannot be emptied with this Streamlit (%s). An upload may stay in memory until "
            "a later visit.",
            error,
        )


def _empty(session: AppSession) -> None:
    session.shutdown()  # its uploads, downloads and caches
    session.session_state.clear()
    session._fragment_storage.clear()
    session._client_state.Clear()  # its link and pasted text
