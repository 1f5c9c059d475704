"""One visitor's settings, kept in step with the URL.

The URL holds every token, and the links between pages carry them, so that each step is one entry in the
browser's history. A shared link holds only those that its page read.
"""

from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from acfcore.phrases import listed
from acfui.parameters import DECLARED, Parameter

T = TypeVar("T")

# Mail programs and social sites add these to a link.
TRACKING_PREFIXES = ("utm_", "fbclid", "gclid")


@dataclass
class _Link:
    tokens: dict[str, str] = field(default_factory=dict)
    read: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)
    in_url: dict[str, str] | None = None
    page: str | None = None
    changed_by_visitor: bool = False


# A run reads its link a hundred times, and asking the session each time would take a twentieth of the run.
_of_this_run: ContextVar[_Link | None] = ContextVar("link", default=None)


def _link() -> _Link:
    link: _Link | None = _of_this_run.get() or st.session_state.get("link")
    if link is None:
        link = st.session_state["link"] = _Link()
    return link


def get(parameter: Parameter[T]) -> T:
    """The parameter's value. A bad token gives the default, and a note."""
    link = _link()
    link.read.add(parameter.name)
    token = link.tokens.get(parameter.name)
    if token is None:
        return parameter.default
    try:
        value = parameter.parse(token)
    except ValueError:
        reject(parameter, parameter.expects)
        return parameter.default
    if value == parameter.default:
        del link.tokens[parameter.name]
    return value


def keep_all() -> None:
    """Leave a shared link whole, although this run cannot use all of it."""
    _link().read.update(_link().tokens)


def put(parameter: Parameter[T], value: T) -> None:
    """Set a parameter. Call this from a callback, so that the whole run sees the new value."""
    is_default = value is None or value == parameter.default
    put_tokens({parameter.name: None if is_default else parameter.token(value)})


def put_tokens(tokens: Mapping[str, str | None]) -> None:
    """Set parameters as a link would; None restores the default."""
    link = _link()
    link.changed_by_visitor = True
    link.notes.clear()
    link.tokens = {name: token for name, token in {**link.tokens, **tokens}.items() if token is not None}


def reset(*parameters: Parameter[Any]) -> None:
    put_tokens({parameter.name: None for parameter in parameters})


def reject(parameter: Parameter[Any], expects: str) -> None:
    """Drop a value that cannot be used, and tell the visitor what could."""
    token = _link().tokens.pop(parameter.name, "")
    note(f"The link's {parameter.name}={_shortened(token)} was left out: it must be {expects}.")


def note(sentence: str) -> None:
    """Say something about the link, above the page, until the visitor changes a setting."""
    if sentence not in _link().notes:
        _link().notes.append(sentence)


def tokens() -> dict[str, str]:
    """All the visitor's settings, for a link to another page."""
    return dict(_link().tokens)


def query() -> dict[str, str]:
    """The parameters that restore what has been drawn so far in this run."""
    link = _link()
    return {name: token for name, token in link.tokens.items() if name in link.read}


def page() -> str:
    """The page's URL path, which is empty for the home page."""
    return _link().page or ""


def begin_run(page: str) -> None:
    """Take the settings from the URL if it is news: a new visit, or the browser's Back button."""
    _of_this_run.set(None)
    link, url = _link(), st.query_params.to_dict()
    _of_this_run.set(link)
    emptied_by_page_switch = link.page not in (None, page) and not url
    if url != link.in_url and not emptied_by_page_switch and not link.changed_by_visitor:
        link.tokens = dict(url)
        link.notes.clear()
    link.in_url, link.page, link.read = url, page, set()


def end_run() -> list[str]:
    """Write the URL, and return the notes on the link."""
    link = _link()
    unknown = [name for name in link.tokens if name not in DECLARED]
    link.tokens = {name: token for name, token in link.tokens.items() if name in DECLARED}
    if mistaken := [_shortened(name) for name in unknown if not name.startswith(TRACKING_PREFIXES)]:
        note(f"This page has no setting called {listed(mistaken)}. The link may have been cut or edited.")
    if link.tokens != link.in_url:
        st.query_params.from_dict(link.tokens)
    link.in_url, link.changed_by_visitor = tokens(), False
    return link.notes


def _shortened(token: str) -> str:
    return token if len(token) <= 30 else f"{token[:29]}…"
