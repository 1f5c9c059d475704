"""What the Lab shows: simulated series, a gallery of them, false alarms and a quiz."""

from acfcore.teaching.alarms import PER_LAG, ROBUST, WHOLE_PLOT, false_alarms
from acfcore.teaching.gallery import Exhibit, exhibits
from acfcore.teaching.quiz import KINDS, QUESTIONS, QUIZZES, Question, answers, question
from acfcore.teaching.scenario import MOST_SEED, Scenario

__all__ = ["MOST_SEED", "PER_LAG", "ROBUST", "WHOLE_PLOT", "Scenario", "exhibits", "false_alarms"]
__all__ += ["KINDS", "QUESTIONS", "QUIZZES", "Exhibit", "Question", "answers", "question"]
