"""The two quizzes: simulated models, and real samples. A link names the questions, and never a guess."""

import json
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from acfcore.figures import as_figure, correlogram_spec, simulation_figure, top_panel
from acfcore.teaching import KINDS, QUESTIONS, QUIZZES, Riddle, answers, question, riddles
from acfui import links, shell, state
from acfui.data import picker
from acfui.data.caching import cached
from acfui.views.lab import parts
from acfui.widgets import browser, controls, display, projector

MODELS = {name: kind.title for name, kind in KINDS.items()}
FIGURE_PIXELS = 560
KEPT_AS = "acf-guesses"
LONGEST_TEXT = 100_000

# The answer that was guessed, by the question's number.
Guesses = dict[int, str]


def draw() -> None:
    with st.sidebar:
        help = "Name the model behind a simulated series, or diagnose a real one."
        about = controls.segments(links.ABOUT, "Questions on", help, links.QUIZ_TOPICS)
        help = "Each number is its own set of questions, the same for everyone who opens its link."
        quiz = controls.number_input(links.QUIZ, "Quiz number", help)
        with projector.at_hand():
            help = "Go to any question of this quiz."
            number = controls.number_input(links.QUESTION, "Question", help, width=projector.control_width())
        if about == "models":
            key, options = answers(quiz), [MODELS] * QUESTIONS
        else:
            key = [each.answer for each in riddles(quiz)]
            options = [dict(each.ask.options) for each in riddles(quiz)]
        guesses = _guesses(f"{about} {quiz}", options)
        help = "Forget your guesses in this quiz. They are kept in this tab until it closes."
        st.button("Start again", on_click=_again, args=[guesses], disabled=not guesses, help=help)

    # The question is no reading: a projector shows it at once, and the reasons after a guess.
    with projector.in_view():
        left, right = st.columns([5, 2], gap="medium")
        if about == "models":
            _model_question(left, right, quiz, number, guesses)
        else:
            _sample_question(left, right, riddles(quiz)[number - 1], number, guesses)
        if number in guesses:
            with right:
                _onward(quiz, key, guesses, number)


def _model_question(
    left: DeltaGenerator, right: DeltaGenerator, quiz: int, number: int, guesses: Guesses
) -> None:
    asked = cached("public", ("quiz", quiz, number), lambda: question(quiz, number))
    guess = guesses.get(number)
    with left:
        if guess:
            parts.model_heading(asked.scenario)
        else:
            _prompt(number, "Which model made this series?")
        figure = simulation_figure(asked.scenario, asked.result, theory=bool(guess))
        display.chart(figure, "question", "A series from a hidden model, with its ACF and PACF.")
    with right:
        if not guess:
            offered = {name: (kind.title, f"It would show {kind.pattern}.") for name, kind in KINDS.items()}
            _options(offered, guesses, number, 120)
            return
        if_wrong = f"Your guess, {MODELS[guess]}, would show {KINDS[guess].pattern}."
        _verdict(MODELS[asked.answer], guess == asked.answer, if_wrong)
        for reason in asked.reasons():
            st.markdown(reason)
        parts.simulator_button(asked.scenario, "open answer")


def _sample_question(
    left: DeltaGenerator, right: DeltaGenerator, riddle: Riddle, number: int, guesses: Guesses
) -> None:
    titles, guess = riddle.ask.options, guesses.get(number)
    with left:
        _prompt(number, riddle.ask.prompt)
        result = cached("public", riddle, riddle.correlogram)
        title = riddle.title
        figure = as_figure(correlogram_spec(result, top=top_panel(result, title, None), height=FIGURE_PIXELS))
        display.chart(figure, "question", f"{title}: the series, its ACF and its PACF.")
    with right:
        if not guess:
            _options(
                {name: (title, "Choose this answer.") for name, title in titles.items()}, guesses, number, 255
            )
            return
        _verdict(f"“{titles[riddle.answer]}”", guess == riddle.answer, f"You chose “{titles[guess]}”.")
        st.markdown(riddle.why)
        help = "Open this series on the Correlogram page, which marks and explains what it finds."
        if st.button("See its diagnosis", on_click=_choose, args=[riddle], help=help):
            shell.switch_to("correlogram")


def _prompt(number: int, words: str) -> None:
    st.markdown(
        f"{'## ' * projector.is_showing()}**Question {number} of {QUESTIONS}.** {words}", anchors=False
    )


def _options(options: Mapping[str, tuple[str, str]], guesses: Guesses, number: int, width: int) -> None:
    """Each has a title and a sentence of help."""
    with st.container(horizontal=True, gap="xsmall"):
        for name, (title, help) in options.items():
            key = f"guess {number} {name}"
            st.button(title, key, help, on_click=guesses.update, args=[{number: name}], width=width)


def _verdict(answer: str, is_right: bool, if_wrong: str) -> None:
    if is_right:
        st.success(f"**Right: {answer}.**")
    else:
        st.warning(f"**The answer is {answer}.** {if_wrong}")


def _onward(quiz: int, key: list[str], guesses: Guesses, number: int) -> None:
    score = sum(guess == key[place - 1] for place, guess in guesses.items())
    order = [*range(number + 1, QUESTIONS + 1), *range(1, number)]
    if to_do := [place for place in order if place not in guesses]:
        st.caption(f"Score so far: {score} of {len(guesses)}.")
        help = "Go to the next question that you have not answered."
        st.button(
            "Next question", type="primary", on_click=state.put, args=[links.QUESTION, to_do[0]], help=help
        )
    else:
        st.markdown(f"**Quiz finished. Score: {score} of {QUESTIONS}.**")
        help = "Go on to the next quiz number."
        st.button("Next quiz", type="primary", on_click=_start, args=[quiz % QUIZZES + 1], help=help)


def _choose(riddle: Riddle) -> None:
    picker.use_sample(riddle.sample)
    links.change_settings({**riddle.transforms, "lags": riddle.lags})


def _again(guesses: Guesses) -> None:
    guesses.clear()
    state.reset(links.QUESTION)


def _start(quiz: int) -> None:
    state.put(links.QUIZ, quiz)
    state.reset(links.QUESTION)


def _guesses(quiz: str, options: Sequence[Collection[str]]) -> Guesses:
    """Change the result to record a guess. The browser's tab keeps them through a reload.

    `options` are the answers on offer in each question.
    """
    quizzes: dict[str, Guesses] = st.session_state.setdefault("guesses", {})
    if not st.session_state.get("guesses_restored") and (text := browser.kept(KEPT_AS)) is not None:
        st.session_state["guesses_restored"] = True
        for name, earlier in _parsed(text).items():
            quizzes.setdefault(name, {}).update(earlier | quizzes.get(name, {}))
    offered = dict(enumerate(options, 1))
    guesses = quizzes.setdefault(quiz, {})  # the same object in every run, as buttons hold on to it
    for number in [number for number, guess in guesses.items() if guess not in offered.get(number, ())]:
        del guesses[number]
    made = {name: each for name, each in quizzes.items() if each}
    # Nothing is written before the tab has told what it holds, or a reload would wipe it.
    browser.keep(KEPT_AS, json.dumps(made) if st.session_state.get("guesses_restored") else None)
    return guesses


def _parsed(text: str) -> dict[str, Guesses]:
    try:
        kept: Any = json.loads(text[:LONGEST_TEXT] or "{}")
        return {name: {int(q): str(guess) for q, guess in each.items()} for name, each in kept.items()}
    except (ValueError, AttributeError, RecursionError):
        state.note("The guesses that this tab had kept could not be read, so they do not count.")
        return {}
