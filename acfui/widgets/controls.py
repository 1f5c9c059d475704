"""Widgets that show a URL parameter and change it. Each needs a sentence of help.

Each takes Streamlit's own options, and two more. Where the parameter's default is None, `automatic` is the
value that then applies; choosing that value again takes the parameter out of the link. `after` is called
on a change. A widget's key is its parameter's name, unless one is given.
"""

import time
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import streamlit as st

from acfui import links, state
from acfui.parameters import Parameter

T = TypeVar("T")

# The browser may load a widget late, and it starts at its default unless a run is still sending its value.
SECONDS_TO_MOUNT = 10


def checkbox(parameter: Parameter[T], label: str, help: str, automatic: bool = False, **options: Any) -> T:
    st.checkbox(label, help=help, **_bound(parameter, automatic, **options))
    return state.get(parameter)


def toggle(parameter: Parameter[bool], label: str, help: str) -> None:
    st.toggle(label, help=help, **_bound(parameter))


def number_input(parameter: Parameter[T], label: str, help: str, **options: Any) -> T:
    """Bounded as the parameter is. A limit that moved with the data would reset the widget."""
    low, high = _bounds(parameter)
    st.number_input(label, low, high, None, help=help, **_bound(parameter, **options))
    return state.get(parameter)


def text_input(parameter: Parameter[str | None], label: str, help: str, **options: Any) -> None:
    st.text_input(label, help=help, **_bound(parameter, "", **options))


def slider(parameter: Parameter[T], label: str, help: str, **options: Any) -> T:
    low, high = _bounds(parameter)
    options["format"] = _legible("%g" if isinstance(low, float) else "%d")
    st.slider(label, low, high, help=help, **_bound(parameter, **options))
    return state.get(parameter)


def select(parameter: Parameter[T], label: str, help: str, labels: Mapping[Any, str], **options: Any) -> T:
    """A drop-down list. Its `labels` are shown as plain text, so they may be a user's words."""
    st.selectbox(
        label, list(labels), format_func=labels.__getitem__, help=help, **_bound(parameter, **options)
    )
    return state.get(parameter)


def segments(parameter: Parameter[T], label: str, help: str, labels: Mapping[Any, str], **options: Any) -> T:
    """A row of buttons, one of which is always on. Its `labels` are Markdown."""
    options["format_func"] = {value: _legible(words) for value, words in labels.items()}.__getitem__
    st.segmented_control(label, list(labels), required=True, help=help, **_bound(parameter, **options))
    return state.get(parameter)


def several(
    parameter: Parameter[tuple[Any, ...]], label: str, help: str, offered: Mapping[Any, str], **options: Any
) -> None:
    """A list to pick from or to type into. `offered` maps each suggested item to its plain label."""
    key, chosen = parameter.name, [parameter.item_token(item) for item in state.get(parameter)]
    labels = {token: token for token in chosen} | {
        parameter.item_token(item): words for item, words in offered.items()
    }

    def store() -> None:
        try:
            state.put(
                parameter, parameter.parse(",".join(st.session_state[key])) if st.session_state[key] else ()
            )
        except ValueError:
            state.note(f"“{label}” takes {parameter.expects}.")

    st.session_state[key] = chosen
    options |= {"format_func": lambda token: labels.get(token, token), "on_change": store}
    st.multiselect(label, list(labels), key=key, help=help, accept_new_options=True, **options)


def step_button(label: str, help: str, changes: Mapping[str, Any], **options: Any) -> None:
    """A button that sets fields of Settings, or keywords of `read`."""
    st.button(label, help=help, on_click=links.change_settings, args=[changes], **options)


def fold(label: str, key: str, draw: Callable[[], None]) -> None:
    """An expander whose content is drawn only while it is open."""
    with (expander := st.expander(label, key=key, on_change="rerun")):
        if expander.open:
            draw()


def mark_sent() -> None:
    """Call this when a run has reached its end. What a run that is cut short wrote may never be shown."""
    unsent, now = st.session_state.get("unsent", {}), time.monotonic()
    for key in [key for key, until in unsent.items() if until <= now]:
        del unsent[key]


def _bound(
    parameter: Parameter[Any], automatic: Any = None, after: Callable[[], None] | None = None, **options: Any
) -> dict[str, Any]:
    value, key = state.get(parameter), options.get("key") or parameter.name
    value = automatic if value is None else value
    # Writing an unchanged value would undo what the visitor is typing or dragging.
    unsent = st.session_state.setdefault("unsent", {})
    # On another page the same key is a new widget, which knows nothing of the value.
    pages = st.session_state.setdefault("page_of_widget", {})
    is_new = key not in st.session_state or pages.get(key) != state.page()
    if is_new or st.session_state[key] != value or key in unsent:
        st.session_state[key], pages[key] = value, state.page()
        unsent[key] = time.monotonic() + SECONDS_TO_MOUNT if is_new else unsent.get(key, 0.0)

    def store() -> None:
        unsent.pop(key, None)
        chosen = st.session_state[key]
        state.put(parameter, None if parameter.default is None and chosen == automatic else chosen)
        if after:
            after()

    return options | {"key": key, "on_change": store}


def _legible(markdown: str) -> str:
    """On a dark page, a blue that suits white-lettered buttons is too dim for text."""
    return f":gray[{markdown}]" if st.context.theme.type == "dark" else markdown


def _bounds(parameter: Parameter[Any]) -> tuple[Any, Any]:
    if parameter.bounds is None:
        raise TypeError(f"{parameter.name} is not a numeric parameter")
    return parameter.bounds
