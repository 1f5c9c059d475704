"""Uneven times: a page that would name an order, a season or a lead first asks for a step."""

import streamlit as st

from acfcore.interpretation import irregular
from acfcore.series import line_up
from acfui import links
from acfui.data.workspace import Workspace
from acfui.widgets import projector
from acfui.widgets.display import literal

HELP = "You can change this under “How this file was read”, or go Back."


def ask(data: Workspace) -> None:
    finding = data.cached("irregular", lambda: irregular(line_up(data.original())))
    with projector.in_view():
        st.info(f"**{literal(finding.headline)}** {literal(finding.evidence)}")
        with st.container(horizontal=True, gap="xsmall"):
            for advice in (*finding.advice, *finding.alternatives):
                st.button(
                    advice.label,
                    type="primary" if advice in finding.advice else "secondary",
                    on_click=links.change_settings,
                    args=[dict(advice.changes)],
                    help=HELP,
                )
