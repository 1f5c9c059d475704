"""What a series holds: its scale, seasons, outliers and shifts, and the differences that it needs."""

from acfcore.diagnosis.diagnosis import Diagnosis, Workings, diagnose, workings_of
from acfcore.diagnosis.differencing import TIE, VISIBLE_WANDERING, choose_d
from acfcore.diagnosis.levels import Slow, measure_slow
from acfcore.diagnosis.scale import Scale
from acfcore.diagnosis.stationarity import Stationarity, examine_season, stretch_for, summarise
from acfcore.diagnosis.survey import Survey
from acfcore.diagnosis.treatment import DIFFERENCE, MODEL, SUBTRACT, Season
from acfcore.diagnosis.unit_root import LEVEL, UnitRootTest

__all__ = [
    "DIFFERENCE", "LEVEL", "MODEL", "SUBTRACT", "TIE", "VISIBLE_WANDERING", "Diagnosis", "Scale", "Season",
    "Slow", "Stationarity", "Survey", "UnitRootTest", "Workings", "choose_d", "diagnose", "examine_season",
    "measure_slow", "stretch_for", "summarise", "workings_of",
]  # fmt: skip
