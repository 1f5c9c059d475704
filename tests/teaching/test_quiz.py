import numpy as np
import pytest
from statsmodels.tsa.stattools import acf, pacf

from acfcore.teaching.quiz import KINDS, LAGS, QUESTIONS, N, QuizPlot, answers, question, read_picture
from acfcore.teaching.scenario import Scenario

NUMBERS = range(1, QUESTIONS + 1)


@pytest.fixture(scope="module")
def questions():
    return [question(quiz, number) for quiz in range(1, 13) for number in NUMBERS]


# These are the first release's own questions. Links that have been handed out rely on them.
@pytest.mark.parametrize(
    ("quiz", "expected"),
    [
        (
            1,
            "ar1 467139 noise 615965 ma2 456298 noise 731905 arma 349119 ma2 901107 walk 581290",
        ),
        (
            999,
            "ma2 93044 seasonal 436591 arma 432261 ma1 156345 ar2 726136 walk 275346 ar1 164637",
        ),
    ],
)
def test_a_quiz_keeps_its_questions_for_good(quiz, expected):
    asked = [question(quiz, number) for number in range(1, 8)]
    assert " ".join(f"{each.answer} {each.scenario.seed}" for each in asked) == expected


def test_a_question_keeps_its_model_for_good():
    assert question(1, 3).scenario == Scenario(ma1=-1.1, ma2=0.9, n=400, seed=456298)


def test_every_quiz_has_every_kind_in_its_own_order():
    quizzes = [tuple(answers(quiz)) for quiz in range(1, 51)]
    assert all(len(quiz) == QUESTIONS and set(quiz) == set(KINDS) for quiz in quizzes)
    assert len(set(quizzes)) == 50


def test_the_textbook_rule_on_statsmodels_numbers_answers_every_question(questions):
    def last_plain_spike(estimates, errors):
        return np.flatnonzero(np.abs(estimates) > 3.08 * errors)[-1]  # 5% over 24 lags; lag 0 always counts

    for asked in questions:
        x = asked.scenario.series().to_numpy()
        r = acf(x, nlags=LAGS)
        q = last_plain_spike(r, np.sqrt(np.append(0, 2 * np.cumsum(r[:-1] ** 2) - 1) / N))  # Bartlett
        p = last_plain_spike(pacf(x, LAGS, method="ldb"), N**-0.5)
        is_shown = {
            "noise": p == q == 0,
            "walk": p == 1 and r[12] > 0.8,
            "ar1": p == 1 and q > 1 and abs(r[12]) < 0.4,
            "ar2": p == 2 and q > 2,
            "ma1": q == 1 and p > 2,
            "ma2": q == 2 and p > 2,
            "arma": p > 2 and q > 2,
            "seasonal": p == asked.scenario.period and q % p == 0,
        }
        assert is_shown[asked.answer], asked.scenario


def test_the_reasons_name_each_chance_spike_in_the_plot_that_cuts_off(questions):
    named = 0
    for asked in (each for each in questions if each.answer in ("ma1", "ma2")):
        table, order = asked.result.table, int(asked.answer[-1])
        strays = table.index[table["acf"].abs() > table["band"]][order:]
        reasons = asked.reasons()
        assert f"the MA order is {order}" in reasons[0]
        assert len(reasons) == 2 + len(strays)
        assert all(f"at lag {lag} is chance" in reasons[-1] for lag in strays)
        named += len(strays)
    assert named


def test_no_seasonal_ticks_give_the_answer_away(questions):
    assert {asked.result.period for asked in questions} == {None}


@pytest.mark.parametrize("scenario", [Scenario(ar1=0.2), Scenario(ar1=0.95), Scenario(ar1=0.7, ma1=-0.5)])
def test_weak_near_unit_and_near_cancelling_models_are_not_read(scenario):
    assert read_picture(scenario.correlogram()) is None


@pytest.mark.parametrize(
    ("spikes", "is_plain"),
    [
        ({1: 0.5}, True),
        ({1: 0.5, 9: 0.12}, True),
        ({1: 0.12}, False),
        ({1: 0.5, 3: 0.12}, False),
        ({1: 0.5, 12: 0.12}, False),
        ({1: 0.5, 9: -0.2}, False),
        ({1: 0.5, 9: 0.12, 17: 0.12}, False),
    ],
)
def test_a_cut_off_allows_one_harmless_chance_spike(spikes, is_plain):
    values = np.array([spikes.get(lag, 0.0) for lag in range(1, 25)])
    assert QuizPlot(values, np.full(24, 0.1), np.full(24, 0.15)).shows_only(1) == is_plain
