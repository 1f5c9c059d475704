"""The series, its ACF and PACF, and what they mean."""

import streamlit as st

from acfui import shell
from acfui.data.workspace import Workspace
from acfui.views import correlogram
from acfui.widgets import sidebar


def render(data: Workspace) -> None:
    left, right = st.columns([3, 1])  # quarters let the figure be drawn once; see docs/performance.md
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


shell.data_page(render, controls, is_quick=True)
