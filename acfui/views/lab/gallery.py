"""The gallery: the classic correlograms side by side."""

import streamlit as st
from plotly.graph_objects import Figure

from acfcore.figures import exhibit_figure
from acfcore.teaching import Exhibit, exhibits
from acfui.data.caching import cached
from acfui.views.lab import parts
from acfui.widgets import display


def draw() -> None:
    with st.sidebar:
        n, seed = parts.length_and_seed()
    st.markdown(
        "**Each kind of model leaves its own shape.** All are driven by the same shocks. "
        "Stems are the sample, orange diamonds the theory."
    )
    for card, exhibit in parts.in_cards(exhibits(n, seed), border=True):
        scenario = exhibit.scenario
        with card.container(gap="xsmall", height="stretch"):
            st.markdown(f"**{exhibit.title}**  \n${scenario.equations()[0]}$")
            display.chart(_figure(exhibit), f"figure {exhibit.title}", f"{exhibit.title}. {exhibit.notice}")
            st.markdown(exhibit.notice)
            st.space("stretch")
            parts.simulator_button(scenario, f"open {exhibit.title}")


def _figure(exhibit: Exhibit) -> Figure:
    scenario = exhibit.scenario
    return cached(
        "public", ("exhibit", scenario), lambda: exhibit_figure(scenario, scenario.correlogram(exhibit.lags))
    )
