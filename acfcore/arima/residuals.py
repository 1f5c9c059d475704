"""What a test of autocorrelation misses in the residuals: large ones, and a shape far from normal."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc, stdtrit

from acfcore.phrases import listed, signed
from acfcore.series import Observations, time_words

# A residual is large beyond this many SDs, or beyond what so many normal values reach in 1 series of 20.
LARGE, CHANCE = 4.0, 0.05
MOST_LARGE_SHARE, MOST_NAMED = 0.05, 3
# In a long series the slightest departure is significant, so it must also be this far from 0 and 3.
FAR_SKEWNESS, HEAVY_TAILS, LIGHT_TAILS, FIRM = 1.0, 5.0, 1.7, 0.001


class Large(NamedTuple):
    """`row` counts the residuals from 0, and `size` is in SDs of those that are not large."""

    row: int
    when: str
    size: float


class Shape(NamedTuple):
    """The `large` residuals, largest first, and the `departure` from normal in words, if there is one."""

    large: tuple[Large, ...]
    departure: str

    @property
    def notes(self) -> tuple[str, ...]:
        count, notes = len(self.large), []
        named = listed([f"{each.when} ({signed(each.size, 1)} SD)" for each in self.large[:MOST_NAMED]])
        if count > MOST_NAMED:
            notes.append(f"{count:,} residuals are too large for normal noise. The largest are at {named}.")
        elif count:
            subject = "The residual at {} is" if count == 1 else "The residuals at {} are"
            notes.append(f"{subject.format(named)} too large for normal noise. Check what happened there.")
        if self.departure:
            notes.append(f"The residuals are far from normal: {self.departure}.")
        return tuple(notes)


def shape_of(residuals: pd.Series, series: Observations, first: int) -> Shape:
    """`first` is the position in `series` of the first residual."""
    rows = np.flatnonzero(residuals.notna())
    values = residuals.to_numpy()[rows] / residuals.abs().max()
    n, order = len(values), np.argsort(-np.abs(values))
    squares = values[order] ** 2
    # Each is measured against the smaller ones alone, so that two large residuals cannot hide each other.
    spreads = np.sqrt(np.cumsum(squares[::-1])[::-1][1:] / np.arange(n - 1, 0, -1))[
        : math.ceil(MOST_LARGE_SHARE * n)
    ]
    limit = max(LARGE, stdtrit(n - 1, 1 - CHANCE / (2 * n)))
    passing = np.flatnonzero((np.sqrt(squares[: len(spreads)]) > limit * spreads) & (spreads > 1e-9))
    count = int(passing[-1]) + 1 if len(passing) else 0
    large = (
        Large(
            int(rows[place]),
            time_words(series, first + int(rows[place])) if rank < MOST_NAMED else "",
            values[place] / spreads[count - 1],
        )
        for rank, place in enumerate(order[:count])
    )
    return Shape(tuple(large), _departure(values - values.mean()))


def _departure(centred: np.ndarray) -> str:
    """By the test of Jarque and Bera (1980), Economics Letters 6."""
    if not centred.any():
        return ""
    skewness, kurtosis = (float(np.mean((centred / centred.std()) ** power)) for power in (3, 4))
    if chdtrc(2, len(centred) * (skewness**2 + (kurtosis - 3) ** 2 / 4) / 6) > FIRM:
        return ""
    signs = []
    if abs(skewness) > FAR_SKEWNESS:
        side = "high" if skewness > 0 else "low"
        signs.append(f"they lean to {side} values (skewness {signed(skewness, 1)}, against 0)")
    if not LIGHT_TAILS < kurtosis < HEAVY_TAILS:
        tails = "heavy" if kurtosis > 3 else "light"
        signs.append(f"their tails are {tails} (kurtosis {kurtosis:,.1f}, against 3)")
    return ", and ".join(signs)
