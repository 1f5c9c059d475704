"""How every page shows a figure, a note and a refusal."""

from collections.abc import Iterable
from typing import Any

import streamlit as st
from plotly.graph_objects import Figure

from acfcore import SeriesError
from acfcore.figures.style import PLOTLY_CONFIG
from acfui.safe_text import literal


def chart(figure: Figure, key: str, alt: str, **options: Any) -> Any:
    """`alt` tells a screen reader what the figure shows."""
    return st.plotly_chart(figure, key=key, alt=alt, config=PLOTLY_CONFIG, **options)


def notes(sentences: Iterable[str]) -> None:
    if lines := [f"- {literal(sentence)}" for sentence in sentences]:
        st.markdown("\n".join(lines))


def refusal(error: SeriesError) -> None:
    st.error(literal(str(error)))
