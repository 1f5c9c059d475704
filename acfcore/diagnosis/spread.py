"""Whether a series swings more widely at higher levels, which a log would cure."""

import math

import numpy as np

from acfcore.arrays import FloatArray, IntArray
from acfcore.series import less_line

FEWEST_CHANGES = 24
LEAST_WIDENING = 1.5


def log_advice(values: FloatArray) -> tuple[bool, str]:
    """Whether to take logs, and why.

    The changes from one value to the next are compared between the highest and the lowest third of
    the levels, before and after the log: the range-mean plot in two numbers.

    >>> log_advice(np.exp(np.arange(100) / 30 + np.random.default_rng(0).normal(0, 0.1, 100)))[0]
    True

    Reference: Box and Cox (1964), Journal of the Royal Statistical Society B 26.
    """
    if np.nanmin(values) <= 0:
        return False, "The series has values at or below zero, so it has no log."
    logs = np.log(values)
    pairs = np.flatnonzero(~np.isnan(np.diff(logs)))
    if len(pairs) < FEWEST_CHANGES:
        return False, "The series is too short to tell whether its spread grows with its level."
    third = len(pairs) // 3
    by_level = pairs[np.argsort(logs[pairs] + logs[pairs + 1], kind="stable")]
    low, high = by_level[:third], by_level[-third:]
    plain, logged = (_widening(np.diff(form), low, high) for form in (values / np.nanmax(values), logs))
    # A mean absolute deviation of m normal values has a relative standard error of 0.76/√m.
    chance = math.exp(3 * 0.76 * math.sqrt(2 / third))
    widens = plain > max(LEAST_WIDENING, chance)
    evidence = f"Changes are {plain:.3g} times as wide at high levels as at low ones"
    if widens and abs(math.log(logged)) < 0.8 * math.log(plain):
        return True, f"{evidence}, and {logged:.2g} times after a log."
    if plain > LEAST_WIDENING and _off_line(logs) < min(0.1, _off_line(values / np.nanmax(values)) / 2):
        return True, f"{evidence}, and the series moves by a steady percentage: its log is nearer a line."
    if widens:
        return False, f"{evidence}, but the log does little to even them ({logged:.2g} times)."
    return False, "The spread does not clearly grow with the level."


def _off_line(values: FloatArray) -> float:
    """The share of the variance that a straight line in time leaves."""
    return float(np.nanvar(less_line(values)) / np.nanvar(values))


def _widening(changes: FloatArray, low: IntArray, high: IntArray) -> float:
    # The floor makes two spreads that are mere rounding count as equal.
    narrow, wide = (np.abs(part - part.mean()).mean() + 1e-12 for part in (changes[low], changes[high]))
    return float(wide / narrow)
