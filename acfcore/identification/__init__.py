"""Rank ARIMA orders for a series, and check the model that is chosen."""

from acfcore.identification.check import Check, check_fit, usual_lags
from acfcore.identification.extended_acf import ExtendedAcf, eacf
from acfcore.identification.ranking import Candidate, Identification, identify

__all__ = [
    "Candidate", "Check", "ExtendedAcf", "Identification", "check_fit", "eacf", "identify", "usual_lags",
]  # fmt: skip
