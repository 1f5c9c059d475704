"""Controls and text that several of the Lab's views share."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from acfcore.teaching import Scenario
from acfui import links
from acfui.widgets import controls

T = TypeVar("T")

ACROSS = 3
NOISE_LABELS = {"normal": "Normal", "heavy-tailed": "Heavy-tailed", "garch": "GARCH (changing variance)"}


def noise() -> str:
    help = (
        "All three are uncorrelated. Heavy tails (Student's t, 3 degrees of freedom) bring outliers; "
        "under GARCH, large shocks come in clusters."
    )
    return controls.select(links.NOISE, "Noise", help, NOISE_LABELS)


def length_and_seed() -> tuple[int, int]:
    help = "The length of a series. Four times as many values halve the bands."
    n = controls.slider(links.N, "Length n", help, step=10)
    help = "Each seed gives its own random shocks, and always the same ones. Step it for another sample."
    return n, controls.number_input(links.SEED, "Seed", help)


def in_cards(items: Sequence[T], *, border: bool = False) -> Iterator[tuple[DeltaGenerator, T]]:
    """Give each item a place in rows of three, which a phone stacks in order."""
    for start in range(0, len(items), ACROSS):
        yield from zip(st.columns(ACROSS, border=border), items[start : start + ACROSS], strict=False)


def model_heading(scenario: Scenario) -> None:
    """The name and the equations. These are inline, because a displayed one cannot wrap on a phone."""
    name = scenario.name
    help = "$e_t$ is the shock at time $t$. $B$ goes one step back: $Bx_t = x_{t-1}$."
    help += " A condition in square brackets is 1 where it holds, and otherwise 0." * bool(scenario.additions)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{name[0].upper()}{name[1:]}**", help=help, width="content")
        for latex in scenario.equations():
            st.markdown(rf"$\large {latex}$", width="content")


def simulator_button(scenario: Scenario, key: str) -> None:
    st.button(
        "Open in the simulator",
        key=key,
        on_click=links.open_in_simulator,
        args=[scenario],
        help="Take this very series to the simulator, and change its model there.",
    )
