"""Read a correlogram in plain sentences, with the evidence and the next step."""

from acfcore.interpretation.findings import Advice, Finding, Reading
from acfcore.interpretation.priority import interpret

__all__ = ["Advice", "Finding", "Reading", "interpret"]
