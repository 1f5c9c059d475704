"""What a series holds: its scale, seasons, outliers and shifts, and the differences that it needs."""

from acfcore.diagnosis.differencing import TIE, choose_d
from acfcore.diagnosis.stationarity import Stationarity, examine
from acfcore.diagnosis.unit_root import LEVEL, UnitRootTest

__all__ = ["LEVEL", "TIE", "Stationarity", "UnitRootTest", "choose_d", "examine"]
