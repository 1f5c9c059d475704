"""The formulas, typeset from the manual's page on methods."""

import streamlit as st

from acfui import SITE, shell


def render() -> None:
    _title, _, text = (SITE / "docs" / "methods.md").read_text(encoding="utf-8").partition("\n")
    st.container(width=820).markdown(text)
    with st.sidebar:
        headings = [line.removeprefix("## ") for line in text.splitlines() if line.startswith("## ")]
        st.markdown("\n\n".join(f"[{heading}](#{heading.lower().replace(' ', '-')})" for heading in headings))


shell.plain_page("Methods", render, has_figures=False)
