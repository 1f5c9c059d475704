"""Step 3: the model's coefficients, and the test of its residuals."""

import streamlit as st

from acfcore.arima import NOT_CONVERGED
from acfcore.export import coefficient_table, fit_summary
from acfcore.identification import Check
from acfui.data.study import Study
from acfui.views.identify import answer
from acfui.widgets import display
from acfui.widgets.display import literal


def draw(study: Study, check: Check) -> None:
    found = check.fit
    left, right = st.columns(2, gap="medium")
    with left:
        table = coefficient_table(found)
        if len(table):
            st.table(table.map(literal), hide_index=True, border="horizontal")
        st.markdown(fit_summary(found))
    with right:
        st.markdown(f"**{check.headline}** {check.evidence}")
        said = (NOT_CONVERGED, *study.evidence.notes, *check.notes)
        display.notes([*answer.effects(study, found), *(note for note in found.notes if note not in said)])
