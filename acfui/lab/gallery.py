"""The gallery: the classic correlograms side by side."""

from dataclasses import replace

import streamlit as st

from acfcore.figures.lab import exhibit_figure
from acfcore.teaching.gallery import EXHIBITS, LAGS
from acfui import display
from acfui.caching import cached
from acfui.lab import parts

ACROSS = 3


def draw() -> None:
    with st.sidebar:
        n, seed = parts.length_and_seed()
    st.markdown(
        "**Each kind of model leaves its own shape.** All are driven by the same shocks. "
        "Stems are the sample, orange diamonds the theory."
    )
    scenarios = [replace(exhibit.scenario, n=n, seed=seed) for exhibit in EXHIBITS]
    figures = cached(
        "public", ("gallery", n, seed), lambda: [exhibit_figure(s, s.correlogram(LAGS)) for s in scenarios]
    )
    rows = [st.columns(ACROSS, border=True) for _ in range(0, len(EXHIBITS), ACROSS)]
    cards = [card for row in rows for card in row]
    for card, exhibit, scenario, figure in zip(cards, EXHIBITS, scenarios, figures, strict=True):
        with card.container(gap="xsmall", height="stretch"):
            st.markdown(f"**{exhibit.title}**  \n${scenario.equations()[0]}$")
            display.chart(figure, f"figure {exhibit.title}", f"{exhibit.title}. {exhibit.notice}")
            st.markdown(exhibit.notice)
            st.space("stretch")
            parts.simulator_button(scenario, f"open {exhibit.title}")
