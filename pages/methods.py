"""The formulas, typeset from the manual's page on methods."""

import re

import streamlit as st

from acfui import SITE, shell


def _inline(displayed: re.Match[str]) -> str:
    """A displayed formula is cut on a phone, where an inline one wraps."""
    formulas = " ".join(displayed[1].split()).split(r"\qquad")
    return " &emsp; ".join(rf"$\displaystyle {formula.strip()}$" for formula in formulas)


def render() -> None:
    _title, _, text = (SITE / "docs" / "methods.md").read_text(encoding="utf-8").partition("\n")
    st.container(width=820).markdown(re.sub(r"\$\$\n(.*?)\n\$\$", _inline, text, flags=re.DOTALL))
    with st.sidebar:
        headings = [line.removeprefix("## ") for line in text.splitlines() if line.startswith("## ")]
        st.markdown("\n\n".join(f"[{heading}](#{heading.lower().replace(' ', '-')})" for heading in headings))


shell.plain_page("Methods", render, has_figures=False)
