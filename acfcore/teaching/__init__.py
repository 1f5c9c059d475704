"""What the Lab shows: simulated series, a gallery of them, sliding copies, false alarms and two quizzes."""

from acfcore.teaching.alarms import PER_LAG, ROBUST_BAND, WHOLE_PLOT, false_alarms
from acfcore.teaching.diagnosis_quiz import Riddle, riddles
from acfcore.teaching.gallery import Exhibit, exhibits
from acfcore.teaching.quiz import KINDS, QUESTIONS, QUIZZES, answers, question
from acfcore.teaching.scenario import MOST_SEED, Scenario
from acfcore.teaching.sliding import slide_along

__all__ = [
    "KINDS", "MOST_SEED", "PER_LAG", "QUESTIONS", "QUIZZES", "ROBUST_BAND", "WHOLE_PLOT", "Exhibit", "Riddle",
    "Scenario", "answers", "exhibits", "false_alarms", "question", "riddles", "slide_along",
]  # fmt: skip
