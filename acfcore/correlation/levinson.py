"""The Durbin-Levinson recursion: from autocorrelations to partial autocorrelations."""

from dataclasses import dataclass

import numpy as np

from acfcore.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Recursion:
    """Arrays over lags 1..K, which hold NaN past `order`."""

    pacf: FloatArray
    variance_ratio: FloatArray
    ar: FloatArray
    order: int


def durbin_levinson(r: FloatArray) -> Recursion:
    """Run the recursion on the autocorrelations at lags 0..K.

    It ends where a partial autocorrelation would leave (−1, 1), which estimates from a series
    with gaps can cause.
    """
    lags = len(r) - 1
    pacf, ratios, ar = np.full((3, lags), np.nan)
    backwards = r[::-1].copy()
    ratio, order = 1.0, 0
    while order < lags:
        earlier = ar[:order]
        partial = float(r[order + 1] - earlier.dot(backwards[lags - order : lags])) / ratio
        next_ratio = ratio * (1 - partial * partial)
        if not next_ratio > 0:
            break
        earlier -= partial * earlier[::-1]
        ratio = ratios[order] = next_ratio
        ar[order] = pacf[order] = partial
        order += 1
    return Recursion(pacf, ratios, ar, order)
