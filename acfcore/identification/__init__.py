"""Rank ARIMA orders for a series, and check the model that is chosen."""

from acfcore.identification.check import Check, check_fit, usual_lags
from acfcore.identification.extended_acf import ExtendedAcf, eacf
from acfcore.identification.ranking import Candidate, Identification, identify
from acfcore.identification.words import differences_in_words, in_words

__all__ = [
    "Candidate", "Check", "ExtendedAcf", "Identification", "check_fit", "differences_in_words", "eacf",
    "identify", "in_words", "usual_lags",
]  # fmt: skip
