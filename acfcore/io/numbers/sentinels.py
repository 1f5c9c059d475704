"""Find codes such as -99.99 that stand for a missing value."""

import re

import numpy as np

from acfcore.arrays import FloatArray
from acfcore.io.trail import Trail
from acfcore.phrases import counted, listed

_CODE = re.compile(r"-?9+(\.9+)?|-(7{3,}|8{3,})(\.[78]+)?|-1|-?3276[78]|65535|-?(1|9\.9\d*|3\.4\d*)e\+[23]\d")


def without_sentinels(values: FloatArray, keep: bool | None, trail: Trail) -> FloatArray:
    """The values with NaN for each sentinel, unless they are to be kept."""
    codes = _find_sentinels(values)
    if not codes:
        return values
    coded = np.isin(values, codes)
    what = f"{listed([f'{code:.10g}' for code in codes])} in {counted(int(coded.sum()), 'cell')}"
    if keep:
        trail.choose("keep_sentinels", True, (False, True))
        trail.note(f"Kept {what} as data, though it looks like a code for a missing value.")
        return values
    note = (
        f"Took {what} as a code for a missing value, as it lies apart from the data. If it is real, keep it."
    )
    trail.choose("keep_sentinels", False, (False, True), note if keep is None else None)
    trail.note(note)
    return np.where(coded, np.nan, values)


def _find_sentinels(values: FloatArray, most: int = 3) -> list[float]:
    """The extreme values that are spelt like a code and lie far from the rest."""
    for side in (np.fmin, np.fmax):
        code = float(side.reduce(values)) if len(values) else 0
        # A round number such as -200 may be a code too, if it comes often.
        is_round = code <= -100 and code % 100 == 0 and np.count_nonzero(values == code) >= 5
        if is_round or _CODE.fullmatch(f"{code:.10g}"):
            coded = values == code
            rest = values[~coded & ~np.isnan(values)]
            # A second code may hide the distance of the first, as -99 does for -999.
            inner = _find_sentinels(rest, most - 1) if most > 1 and _is_long(code) else []
            if _lies_apart(code, int(coded.sum()), rest[~np.isin(rest, inner)]):
                return [code, *inner]
    return []


def _is_long(code: float) -> bool:
    return code <= -99 or code >= 999


def _lies_apart(code: float, count: int, rest: FloatArray) -> bool:
    if len(rest) < 3 or rest.min() == rest.max():
        return _is_long(code) and count > 1 and len(rest) == 0
    low, high = float(rest.min()), float(rest.max())
    distance = max(low - code, code - high) / (high - low)
    if code == -1:
        return count >= 5 and low >= 0 and high >= 100
    if count == 1:
        return _is_long(code) and distance > (1 if code < 0 else 5)
    if code < 0:
        return (low >= 0 and (_is_long(code) or distance > 0.2)) or distance > (0.5 if _is_long(code) else 1)
    return code >= 99 and distance > (1 if _is_long(code) else 1.5)
