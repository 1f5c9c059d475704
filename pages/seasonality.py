"""Which seasons the series has, their shapes, and how the correlations change with them."""

import streamlit as st

from acfcore import SeriesError
from acfui import shell
from acfui.data.workspace import Workspace
from acfui.views import seasonality
from acfui.widgets import display


def render(data: Workspace) -> None:
    spectrum, compared = seasonality.spectrum(data), seasonality.compared(data)
    if isinstance(compared, SeriesError):
        display.refusal(compared)
        compared = None
    left, right = st.columns([5, 3], gap="medium")
    with left:
        seasonality.overview(data, spectrum, compared)
    with right:
        seasonality.seasons_found(data)
        if compared:
            seasonality.verdict(data, compared)
        seasonality.other_periods(data)
    seasonality.parts(data)
    if compared:
        seasonality.removal(compared)
        seasonality.heat_maps(spectrum, compared)
        data.offer(seasonality.takeaway(data, compared))
    seasonality.details(data, spectrum, compared)


shell.data_page(render, seasonality.settings)
