"""The series, its ACF and PACF, and what they mean."""

import streamlit as st

from acfui import correlogram, shell, sidebar
from acfui.workspace import Workspace


def render(data: Workspace) -> None:
    left, right = st.columns([5, 2], gap="medium")
    with left:
        correlogram.plots(data)
    with right:
        correlogram.spike(data)
        correlogram.reading(data)
    correlogram.about_sample(data)
    correlogram.summary(data)
    correlogram.table(data)


def controls(data: Workspace) -> None:
    sidebar.lags_and_bands(data)
    correlogram.spike_chooser()


shell.data_page(render, controls)
