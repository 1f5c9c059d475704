"""The quiz. Its link names the questions, and never a guess."""

import streamlit as st

from acfcore.figures import simulation_figure
from acfcore.teaching import KINDS, QUESTIONS, QUIZZES, Question, answers, question
from acfui import links, state
from acfui.data.caching import cached
from acfui.views.lab import guesses as kept
from acfui.views.lab import parts
from acfui.views.lab.guesses import Guesses
from acfui.widgets import controls, display


def draw() -> None:
    with st.sidebar:
        help = "Each number is its own set of questions, the same for everyone who opens its link."
        quiz = controls.number_input(links.QUIZ, "Quiz number", help)
        number = controls.number_input(links.QUESTION, "Question", "Go to any question of this quiz.")
    asked = cached("public", ("quiz", quiz, number), lambda: question(quiz, number))
    with st.sidebar:
        guesses = kept.of(f"models {quiz}", [list(KINDS)] * QUESTIONS)
    is_answered = number in guesses

    left, right = st.columns([5, 2], gap="medium")
    with left:
        if is_answered:
            parts.model_heading(asked.scenario)
        else:
            st.markdown(f"**Question {number} of {QUESTIONS}.** Which model made this series?")
        figure = simulation_figure(asked.scenario, asked.result, theory=is_answered)
        display.chart(figure, "question", "A series from a hidden model, with its ACF and PACF.")
    with right:
        if is_answered:
            _answer(asked, guesses[number])
            _onward(quiz, guesses, number)
            parts.simulator_button(asked.scenario, "open answer")
        else:
            _options(guesses, number)


def _options(guesses: Guesses, number: int) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for name, kind in KINDS.items():
            st.button(
                kind.title,
                key=f"guess {number} {name}",
                on_click=guesses.update,
                args=[{number: name}],
                help=f"It would show {kind.pattern}.",
                width=120,
            )


def _answer(asked: Question, guess: str) -> None:
    true, guessed = KINDS[asked.answer], KINDS[guess]
    if guess == asked.answer:
        st.success(f"**Right: {true.title}.**")
    else:
        st.warning(
            f"**The answer is {true.title}.** Your guess, {guessed.title}, would show {guessed.pattern}."
        )
    for reason in asked.reasons():
        st.markdown(reason)


def _onward(quiz: int, guesses: Guesses, number: int) -> None:
    score = sum(guess == answers(quiz)[place - 1] for place, guess in guesses.items())
    order = [*range(number + 1, QUESTIONS + 1), *range(1, number)]
    if to_do := [place for place in order if place not in guesses]:
        st.caption(f"Score so far: {score} of {len(guesses)}.")
        help = "Go to the next question that you have not answered."
        st.button(
            "Next question", type="primary", on_click=state.put, args=[links.QUESTION, to_do[0]], help=help
        )
    else:
        st.markdown(f"**Quiz finished. Score: {score} of {QUESTIONS}.**")
        st.button(
            "Next quiz",
            type="primary",
            on_click=_start,
            args=[quiz % QUIZZES + 1],
            help="Get ten new questions.",
        )


def _start(quiz: int) -> None:
    state.put(links.QUIZ, quiz)
    state.reset(links.QUESTION)
