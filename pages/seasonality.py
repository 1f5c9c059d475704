"""Whether the series has a season, its shape, and how the correlations change with it."""

import streamlit as st

from acfcore import SeriesError
from acfui import shell
from acfui.data.workspace import Workspace
from acfui.views import seasonality
from acfui.widgets import display


def render(data: Workspace) -> None:
    spectrum, seasons = seasonality.spectrum(data), seasonality.seasons(data)
    if isinstance(seasons, SeriesError):
        display.refusal(seasons)
        seasons = None
    left, right = st.columns([5, 2], gap="medium")
    with left:
        seasonality.overview(data, spectrum, seasons)
    with right:
        if seasons:
            seasonality.verdict(data, seasons)
        seasonality.suggestion(data, spectrum)
    if seasons:
        seasonality.removal(seasons)
        seasonality.heat_maps(spectrum, seasons)
        data.offer(seasonality.takeaway(data, seasons))
    seasonality.details(data, spectrum, seasons)


shell.data_page(render, seasonality.settings)
