"""What a test of autocorrelation misses in the residuals: large ones, and a shape far from normal."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from acfcore.phrases import listed, signed
from acfcore.series import Observations, time_words, too_large

MOST_NAMED = 3
# In a long series the slightest departure is significant, so it must also be this far from 0 and 3.
FAR_SKEWNESS = 1.0
HEAVY_TAILS = 5.0
LIGHT_TAILS = 1.7
# The p-value of the Jarque-Bera test below which the shape is looked at.
FIRM = 0.001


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
    large = (
        Large(row, time_words(series, first + row) if rank < MOST_NAMED else "", size)
        for rank, (row, size) in enumerate(zip(*too_large(residuals.to_numpy()), strict=True))
    )
    values = residuals.dropna().to_numpy() / residuals.abs().max()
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
