"""How every page shows a figure, a note and a refusal, and keeps a user's words from being Markdown."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import streamlit as st
from plotly.graph_objects import Figure

from acfcore import SeriesError
from acfcore.export import Column
from acfcore.figures import PLOTLY_CONFIG
from acfui.widgets import projector

# Words of letters, digits and punctuation that mean nothing in any of Streamlit's Markdown extensions.
_HARMLESS = re.compile(
    r"""(?:[^\W_]|[,;()'"“”‘’%/=±−×√≤≥…?²₂°.]|(?<=[^\W_])[-_](?=[^\W_]))+:?|\d\d(?::\d\d){1,2}[,.;)']*"""
)
_LIST_MARKER = re.compile(r"\d+[.)]|=+")


def is_phone() -> bool:
    """Or a tablet: a screen for fingers."""
    if "is_phone" not in st.session_state:
        agent = st.context.headers.get("User-Agent", "")
        st.session_state["is_phone"] = bool(re.search("Mobi|Android|iPad", agent))
    return bool(st.session_state["is_phone"])


def chart(figure: Figure, key: str, alt: str, *, is_reading: bool = False, **options: Any) -> Any:
    """`alt` is for a screen reader. On a projector, a figure that `is_reading` is hidden with the words."""
    place, figure = projector.placed(figure, is_reading=is_reading)
    with place:
        return st.plotly_chart(figure, key=key, alt=alt, config=PLOTLY_CONFIG, **options)


def table_of_lags(table: pd.DataFrame, columns: Mapping[str, Column], alt: str) -> None:
    config = {"lag": st.column_config.NumberColumn("Lag", pinned=True)}
    cells = table.reset_index()
    order = list(cells)
    for name, column in columns.items():
        if column.format:
            config[name] = st.column_config.NumberColumn(
                column.heading, help=column.meaning, format=column.format
            )
        else:
            # No number format can say "< 0.001", so a column of text stands in for this one.
            order[order.index(name)] = shown = f"{name} as text"
            config[shown] = st.column_config.TextColumn(
                column.heading, help=column.meaning, alignment="right"
            )
            cells[shown] = cells[name].map(column.text)
    st.dataframe(cells, column_order=order, column_config=config, hide_index=True, alt=alt)


def notes(sentences: Iterable[str]) -> None:
    if lines := [f"- {literal(sentence)}" for sentence in sentences]:
        st.markdown("\n".join(lines))


def credit(text: str) -> None:
    if text:
        st.caption(f"Data: {literal(text)}")


def refusal(error: SeriesError) -> None:
    with projector.in_view():
        st.error(literal(str(error)))


def literal(text: str) -> str:
    """Markdown that shows `text` as it is, on one line.

    Backslashes do not stop Streamlit's links, emoji and directives, so a risky word becomes a code span.
    """
    words = text.split()
    return " ".join(
        word if _is_harmless(word, first=not place) else _code(word) for place, word in enumerate(words)
    )


def _is_harmless(word: str, *, first: bool) -> bool:
    if first and _LIST_MARKER.fullmatch(word):
        return False
    return (word in ("+", "<", "-") and not first) or (
        bool(_HARMLESS.fullmatch(word)) and "www." not in word.lower()
    )


def _code(word: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", word)), default=0))
    return f"{fence} {word} {fence}" if "`" in word else f"{fence}{word}{fence}"


def file_stem(name: str) -> str:
    """A name that is safe in a download's file name on every system."""
    return re.sub(r"[\W_]+", "-", name)[:40].strip("-").lower() or "series"
