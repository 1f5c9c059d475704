"""Which ARIMA model? The three steps of the Box-Jenkins method."""

import streamlit as st

from acfui import shell
from acfui.data.workspace import Workspace
from acfui.views.identify import answer, candidates, check, stationarity
from acfui.views.identify.study import Study


def render(data: Workspace) -> None:
    study = Study.of(data)
    top = st.container(horizontal=True, gap="xsmall")
    with top:
        answer.best_model(study)
    stationarity.draw(study)
    if study.evidence.noiseless:
        return
    candidates.draw(study)
    diagnosis = check.draw(study)
    with top:
        answer.outcome(study, diagnosis)


def controls(data: Workspace) -> None:
    candidates.source_of_differences(Study.of(data))


shell.data_page(render, controls)
