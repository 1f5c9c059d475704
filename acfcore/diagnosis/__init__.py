"""What a series holds: its scale, seasons, outliers and shifts, and the differences that it needs."""

from acfcore.diagnosis.stationarity import Stationarity
from acfcore.diagnosis.unit_root import LEVEL, UnitRootTest

__all__ = ["LEVEL", "Stationarity", "UnitRootTest"]
