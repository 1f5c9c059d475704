"""What a series holds: its scale, seasons, outliers and shifts, and the differences that it needs."""

from acfcore.diagnosis.diagnosis import (
    DIFFERENCE,
    MODEL,
    SUBTRACT,
    Diagnosis,
    Season,
    diagnose,
    diagnose_on_scale,
)
from acfcore.diagnosis.differencing import TIE, choose_d
from acfcore.diagnosis.levels import Slow, measure_slow
from acfcore.diagnosis.stationarity import Stationarity, stretch_for
from acfcore.diagnosis.unit_root import LEVEL, UnitRootTest

__all__ = [
    "DIFFERENCE", "LEVEL", "MODEL", "SUBTRACT", "TIE", "Diagnosis", "Season", "Slow", "Stationarity",
    "UnitRootTest", "choose_d", "diagnose", "diagnose_on_scale", "measure_slow", "stretch_for",
]  # fmt: skip
