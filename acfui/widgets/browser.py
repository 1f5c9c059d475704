"""Two things that only the browser knows: the room in its window, and what a tab kept through a reload.

The scripts draw nothing, and a page works without their answers.
"""

from typing import Any, NamedTuple

import streamlit as st

# It looks twice a second, since no event tells that the controls above it have wrapped.
MEASURE = """export default ({parentElement, data, setStateValue}) => {
  let told = data;
  const report = () => {
    let top = parentElement.host.getBoundingClientRect().top;
    for (let outer = parentElement.host; outer; outer = outer.parentElement) top += outer.scrollTop;
    const room = [innerWidth, innerHeight, Math.round(top)];
    if (room.some((pixels, i) => Math.abs(pixels - told[i]) > 8)) setStateValue("room", told = room);
  };
  const timer = setInterval(report, 500);
  return () => clearInterval(timer);
}"""
KEEP = """export default ({data: {name, text}, setStateValue}) => {
  if (text === null) setStateValue("kept", sessionStorage.getItem(name) ?? "");
  else sessionStorage.setItem(name, text);
}"""
MOST_PIXELS = 10_000


class Room(NamedTuple):
    """The window's size, and how far down the page the question was asked. All in CSS pixels."""

    width: int = 1366
    height: int = 768
    top: int = 150


def room() -> Room:
    """A laptop's, until the browser has answered."""
    match _answer("window", "room"):
        case [int(), int(), int()] as pixels if all(0 <= each <= MOST_PIXELS for each in pixels):
            st.session_state["room"] = Room(*pixels)
    known: Room = st.session_state.get("room", Room())
    return known


def measure() -> None:
    """Ask for the room at this place in the page."""
    _run("window", MEASURE, list(room()), "room")


def kept(name: str) -> str | None:
    """The text that this tab was keeping under the name when `keep` first asked; None until it answers."""
    text = _answer(name, "kept")
    return text if isinstance(text, str) else None


def keep(name: str, text: str | None) -> None:
    """Have the tab keep the text until it closes. None asks for what it has."""
    _run(name, KEEP, {"name": name, "text": text}, "kept")


def _answer(key: str, field: str) -> Any:
    return (st.session_state.get(f"browser {key}") or {}).get(field)


def _run(key: str, script: str, data: Any, field: str) -> None:
    # Defining it again unchanged costs nothing, and it must be defined in whichever runtime is running.
    component = st.components.v2.component(field, js=script)
    callback: dict[str, Any] = {f"on_{field}_change": lambda: None}
    component(key=f"browser {key}", data=data, **callback)
