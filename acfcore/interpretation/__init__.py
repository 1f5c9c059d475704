"""Read a correlogram in plain sentences, with the evidence and the next step."""

from acfcore.interpretation.effective_size import EffectiveSampleSize, effective_sample_size, size_beside
from acfcore.interpretation.findings import Advice, Finding, Reading
from acfcore.interpretation.priority import interpret
from acfcore.interpretation.uneven import irregular

__all__ = [
    "Advice", "EffectiveSampleSize", "Finding", "Reading", "effective_sample_size", "interpret", "irregular",
    "size_beside",
]  # fmt: skip
