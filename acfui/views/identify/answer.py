"""The page's one point, above the steps that lead to it."""

import streamlit as st

from acfcore.identification import Check
from acfcore.phrases import counted
from acfui.views.identify.study import Study


def best_model(study: Study) -> None:
    if study.evidence.noiseless:
        st.markdown("**The series has no noise, so there is no ARIMA model to identify.**")
        return
    best, *close = study.identification().leaders
    rivals = f", with {counted(len(close), 'other')} close behind" if close else ""
    if study.suggests_log:
        st.markdown(f"**Take logs first.** Without them the best candidate is {best.label}{rivals}.")
    else:
        st.markdown(f"**The best candidate is {best.label}{rivals}.**")


def outcome(study: Study, check: Check) -> None:
    is_best = check.fit.label == study.identification().candidates[0].label
    st.markdown(check.headline if is_best else f"Step 3 checks {check.fit.label}. {check.headline}")
