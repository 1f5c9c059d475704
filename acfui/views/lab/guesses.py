"""A student's guesses. The browser's tab keeps them through a reload, and a link never carries them."""

import json
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

import streamlit as st

from acfui.widgets import browser

NAME = "acf-guesses"
LONGEST_TEXT = 100_000

# The answer that was guessed, by the question's number.
Guesses = dict[int, str]


def of(quiz: str, options: Sequence[Collection[str]]) -> Guesses:
    """Change the result to record a guess. `options` are the answers on offer in each question."""
    quizzes: dict[str, Guesses] = st.session_state.setdefault("guesses", {})
    if not st.session_state.get("guesses_restored") and (text := browser.kept(NAME)) is not None:
        st.session_state["guesses_restored"] = True
        for name, earlier in _parsed(text).items():
            quizzes.setdefault(name, {}).update(earlier | quizzes.get(name, {}))
    offered = dict(enumerate(options, 1))
    guesses = quizzes.setdefault(quiz, {})  # the same object in every run, as buttons hold on to it
    for number in [number for number, guess in guesses.items() if guess not in offered.get(number, ())]:
        del guesses[number]
    made = {name: each for name, each in quizzes.items() if each}
    # Nothing is written before the tab has told what it holds, or a reload would wipe it.
    browser.keep(NAME, json.dumps(made) if st.session_state.get("guesses_restored") else None)
    return guesses


def _parsed(text: str) -> dict[str, Guesses]:
    with suppress(ValueError, AttributeError, RecursionError):
        kept: Any = json.loads(text[:LONGEST_TEXT])
        return {name: {int(q): str(guess) for q, guess in each.items()} for name, each in kept.items()}
    return {}
