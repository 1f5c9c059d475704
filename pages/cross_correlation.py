"""Whether one of two series moves before the other."""

import streamlit as st

from acfui import shell
from acfui.data.workspace import Workspace
from acfui.views import cross_correlation


def render(data: Workspace) -> None:
    if not cross_correlation.has_two_series(data):
        cross_correlation.ask_for_two_series()
        return
    result = cross_correlation.estimate(data)
    left, right = st.columns([5, 2], gap="medium")
    with left:
        cross_correlation.plots(data, result)
    with right:
        cross_correlation.reading(data, result)
    cross_correlation.details(data, result)
    data.offer(cross_correlation.takeaway(data, result))


shell.data_page(render, cross_correlation.settings)
