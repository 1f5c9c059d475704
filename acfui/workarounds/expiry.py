"""Let go of a closed tab's data on time, even on a server that nobody visits.

Streamlit drops an expired session only when it next stores another, and ends it only when Python collects
it. An idle process collects nothing, and Streamlit's own loop holds on to the last session that it served.
"""

import gc
from contextlib import suppress

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.app_session import AppSession

SWEEP_SECONDS = 10


@st.cache_resource(show_spinner=False)
def start_sweeping() -> None:
    """Once for a server. Should Streamlit change, sessions go when it drops them itself."""
    with suppress(AttributeError, RuntimeError):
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


def _empty(session: AppSession) -> None:
    session.shutdown()  # its uploads, downloads and caches
    session.session_state.clear()
    session._fragment_storage.clear()
    session._client_state.Clear()  # its link and pasted text
