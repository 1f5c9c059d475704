"""The series, its ACF and PACF, and what they mean."""

import streamlit as st

from acfui import shell
from acfui.data.workspace import Workspace
from acfui.views import comparison, correlogram
from acfui.widgets import sidebar


def render(data: Workspace) -> None:
    (all_series if comparison.is_chosen(data) else one_series)(data)


def one_series(data: Workspace) -> None:
    left, right = st.columns([5, 3])  # whole pixels let the figure be drawn once
    with right:
        comparison.invitation(data)
    with left:
        correlogram.plots(data)
    with right:
        correlogram.spike(data)
        correlogram.reading(data)
        correlogram.about_sample(data)
    correlogram.summary(data)
    correlogram.table(data)


def all_series(data: Workspace) -> None:
    left, right = st.columns([3, 1])
    words = right.container()
    with right:
        comparison.choices(data)
    with left:
        result = comparison.estimate(data)
        comparison.heat_map(data, result)
    with words:
        comparison.reading(data, result)
    comparison.overlay(result)
    comparison.table(data, result)


def controls(data: Workspace) -> None:
    if comparison.is_chosen(data):
        comparison.settings(data)
        return
    sidebar.lags_and_bands(data)
    correlogram.spike_chooser()


shell.data_page(render, controls, is_quick=True, takes_uneven=True)
