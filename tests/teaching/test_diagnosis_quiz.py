import hashlib
from functools import cache

import pytest

import acfcore
from acfcore.teaching import QUESTIONS, QUIZZES, riddles
from acfcore.teaching.diagnosis_quiz import HOLDS, RIDDLES, SCALE


@cache
def diagnosis(sample):
    return acfcore.diagnose(acfcore.load_sample(sample))


def diagnosed_answer(riddle):
    found, done = diagnosis(riddle.sample), riddle.transforms
    if riddle.ask is SCALE:
        return "log" if found.log else "plain"
    if riddle.ask is HOLDS:
        if (found.outliers or found.shifts) and not found.seasons:
            return "outlier" if found.outliers else "shift"
        if found.d or found.detrend:
            return "both" if found.seasons else "trend"
        return {0: "cycle" if found.cycles else None, 1: "season", 2: "seasons"}[len(found.seasons)]
    if done.get("d", 0) != found.d:
        return "fewer" if done.get("d", 0) > found.d else "difference"
    return (
        "season" if found.seasons and not done.get("seasonal_d") else "shift" if found.shifts else "nothing"
    )


@pytest.mark.parametrize("riddle", RIDDLES, ids=lambda each: f"{each.sample} {each.answer}")
def test_the_dashboard_does_not_contradict_an_answer(riddle):
    assert riddle.answer in riddle.ask.options
    assert diagnosed_answer(riddle) == riddle.answer
    assert riddle.correlogram().period is None


def test_no_question_comes_twice_and_no_sample_twice_running():
    for quiz in range(1, QUIZZES + 1):
        asked = riddles(quiz)
        assert len({id(each) for each in asked}) == QUESTIONS
        assert all(asked[i].sample != asked[i - 1].sample for i in range(1, QUESTIONS))


def test_every_number_keeps_its_questions():
    """Links to these quizzes are handed out, so this digest of them as first set may never change."""
    asked = [
        (each.sample, dict(each.transforms), each.lags, list(each.ask.options), each.answer)
        for quiz in range(1, QUIZZES + 1)
        for each in riddles(quiz)
    ]
    assert hashlib.sha256(repr(asked).encode()).hexdigest()[:16] == "2f257630c9287a9e"
