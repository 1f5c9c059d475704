"""What a series holds: its scale, seasons, outliers, spells and shifts, and the differences that it needs."""

from acfcore.diagnosis import thresholds
from acfcore.diagnosis.diagnosis import (
    Diagnosis,
    Workings,
    best_order,
    diagnose,
    order_search,
    remarks_on,
    scale_steps,
    surprises_of,
    workings_of,
)
from acfcore.diagnosis.differences import choose_d
from acfcore.diagnosis.level import Bend, SlowMovement, measure_slow
from acfcore.diagnosis.scale import Scale
from acfcore.diagnosis.score import Block
from acfcore.diagnosis.stationarity import Stationarity, examine, stretch_for, summarise
from acfcore.diagnosis.structure import Departure, Structure
from acfcore.diagnosis.surprises import Surprise
from acfcore.diagnosis.thresholds import TIE
from acfcore.diagnosis.treatment import DIFFERENCE, MODEL, SUBTRACT, Season, differences_for
from acfcore.diagnosis.unit_root import LEVEL, UnitRootTest

__all__ = [
    "DIFFERENCE", "LEVEL", "MODEL", "SUBTRACT", "TIE", "Bend", "Block", "Departure", "Diagnosis", "Scale",
    "Season", "SlowMovement", "Stationarity", "Structure", "Surprise", "UnitRootTest", "Workings",
    "best_order", "choose_d", "diagnose", "differences_for", "examine", "measure_slow", "order_search",
    "remarks_on", "scale_steps", "stretch_for", "summarise", "surprises_of", "thresholds", "workings_of",
]  # fmt: skip
