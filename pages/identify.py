"""Which ARIMA model, and what does it foresee? The answer, and then the steps of the Box-Jenkins method."""

import streamlit as st

from acfui import shell
from acfui.data.study import Study
from acfui.data.workspace import Workspace
from acfui.views.identify import answer, candidates, choice, forecast, stationarity
from acfui.widgets.controls import fold


def render(data: Workspace) -> None:
    study = Study.of(data)
    choice.forget_that_of_other_data(study)
    if study.evidence.noiseless:
        st.markdown("**The series has no noise, so there is no ARIMA model to identify.**")
        stationarity.draw(study)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        answer.headline(study)
        choice.draw(study)
    check = answer.checked(study)
    answer.draw(study, check)
    first = "1. Stationarity: the scale, the differences and the unit-root tests"
    third = "3. Estimates: the coefficients and the test of the residuals"
    fold(first, "step_1", lambda: stationarity.draw(study))
    fold("2. Candidates: the ranking and the EACF", "step_2", lambda: candidates.draw(study))
    fold(third, "step_3", lambda: answer.estimates(study, check))
    forecast.draw(study, check)


def controls(data: Workspace) -> None:
    candidates.source_of_differences(Study.of(data))


shell.data_page(render, controls)
