"""Rank ARIMA orders for a series, and check the model that is chosen."""

from acfcore.identification.automatic import forecast
from acfcore.identification.check import Check, check_fit, usual_lags
from acfcore.identification.extended_acf import ExtendedAcf, eacf
from acfcore.identification.ranking import (
    NO_TERMS,
    Candidate,
    Identification,
    diagnosed_terms,
    differenced,
    identify,
    ranked,
)
from acfcore.identification.wording import differences_in_words, in_words, smoothing_note, terms_in_words

__all__ = [
    "NO_TERMS", "Candidate", "Check", "ExtendedAcf", "Identification", "check_fit", "diagnosed_terms",
    "differenced", "differences_in_words", "eacf", "forecast", "identify", "in_words", "ranked",
    "smoothing_note", "terms_in_words", "usual_lags",
]  # fmt: skip
