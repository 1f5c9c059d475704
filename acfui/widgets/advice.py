"""A finding's advice as buttons, and the question that uneven times raise on any page."""

import streamlit as st

from acfcore.interpretation import Advice, irregular
from acfcore.series import line_up
from acfui.data.workspace import Workspace
from acfui.widgets import controls, projector
from acfui.widgets.display import literal

HELP = "You can change this under “How this file was read”, or go Back."


def advice_button(advice: Advice, help: str, *, is_main: bool = False) -> None:
    kind = "primary" if is_main else "secondary"
    controls.step_button(literal(advice.label), help, dict(advice.changes), type=kind)


def ask_for_a_step(data: Workspace) -> None:
    """A page that would name an order, a season or a lead needs even times first."""
    finding = data.cached("irregular", lambda: irregular(line_up(data.original())))
    with projector.in_view():
        st.info(f"**{literal(finding.headline)}** {literal(finding.evidence)}")
        with st.container(horizontal=True, gap="xsmall"):
            for advice in (*finding.advice, *finding.alternatives):
                advice_button(advice, HELP, is_main=advice in finding.advice)
