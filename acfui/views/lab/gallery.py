"""The gallery: the classic correlograms side by side."""

import streamlit as st
from plotly.graph_objects import Figure

from acfcore.figures import exhibit_figure
from acfcore.teaching import Exhibit, exhibits
from acfui.data.caching import cached
from acfui.views.lab import parts
from acfui.widgets import display, projector


def draw() -> None:
    with st.sidebar:
        n, seed = parts.length_and_seed()
    st.markdown(
        "**Each kind of model leaves its own shape.** All are driven by the same shocks. "
        "Stems are the sample, orange diamonds the theory."
    )
    with projector.in_view():
        for number, (card, exhibit) in enumerate(parts.in_cards(exhibits(n, seed), border=True), 1):
            with card.container(gap="xsmall", height="stretch"):
                _card(exhibit, number)


def _card(exhibit: Exhibit, number: int) -> None:
    key = f"figure {exhibit.title}"
    if projector.hides_reading():
        st.header(f"Model {number}", anchor=False)
        display.chart(_figure(exhibit), key, f"The series, ACF and PACF of model {number}.")
        return
    st.markdown(f"**{exhibit.title}**  \n${exhibit.scenario.equations()[0]}$")
    display.chart(_figure(exhibit), key, f"{exhibit.title}. {exhibit.notice}")
    st.markdown(exhibit.notice)
    st.space("stretch")
    parts.simulator_button(exhibit.scenario, f"open {exhibit.title}")


def _figure(exhibit: Exhibit) -> Figure:
    scenario = exhibit.scenario
    return cached(
        "public", ("exhibit", scenario), lambda: exhibit_figure(scenario, scenario.correlogram(exhibit.lags))
    )
