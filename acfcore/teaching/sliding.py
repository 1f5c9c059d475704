"""A series against its own copy, lag by lag: the pairs that each stem of the ACF or the PACF sums up."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray
from acfcore.correlation import Correlogram, correlogram, durbin_levinson

LAGS = 24
# Past this, a student would see that the line does not follow the cloud.
VISIBLE_DIFFERENCE = 0.15


@dataclass(frozen=True, eq=False)
class Slide:
    """One lag. `later[t]` pairs with `earlier[t - lag]`; a value that cannot be had is NaN.

    Both are deviations from the mean. For the PACF they are what the lags between leave unexplained.
    """

    lag: int
    later: FloatArray
    earlier: FloatArray
    stem: float

    @property
    def pairs(self) -> tuple[FloatArray, FloatArray]:
        """The earlier and the later value of each pair."""
        return self.earlier[: len(self.earlier) - self.lag], self.later[self.lag :]

    @property
    def correlation_of_pairs(self) -> float:
        earlier, later = self.pairs
        sizes = np.linalg.norm(earlier) * np.linalg.norm(later)
        return float(earlier @ later / sizes) if sizes else 0.0


@dataclass(frozen=True, eq=False)
class Sliding:
    """The slides from lag 0, and the correlogram whose stems they add."""

    slides: tuple[Slide, ...]
    result: Correlogram
    is_partial: bool

    @property
    def name(self) -> str:
        return "PACF" if self.is_partial else "ACF"

    @property
    def notes(self) -> tuple[str, ...]:
        apart = (s.lag for s in self.slides if abs(s.correlation_of_pairs - s.stem) > VISIBLE_DIFFERENCE)
        if (lag := next(apart, None)) is None:
            return ()
        return (
            f"At lag {lag} the line does not follow the cloud. A stem also counts the values at the two "
            "ends, which have no partner. They matter when a series is short, wanders or has a trend.",
        )


def slide_along(series: pd.Series, *, partial: bool) -> Sliding:
    """For a series without gaps. The PACF takes out the lags between by Durbin-Levinson's own weights."""
    result = correlogram(series, min(LAGS, len(series) // 2))
    deviations = series.to_numpy(dtype=float) - series.mean()
    acf = np.concatenate([[1.0], result.table["acf"]])
    slides = [Slide(0, deviations, deviations, 1.0)]
    for lag, stem in result.table["pacf" if partial else "acf"].dropna().items():
        weights = durbin_levinson(acf[:lag]).ar if partial else np.empty(0)
        earlier = _unexplained(deviations[::-1], weights)[::-1]
        slides.append(Slide(lag, _unexplained(deviations, weights), earlier, stem))
    return Sliding(tuple(slides), result, partial)


def _unexplained(values: FloatArray, weights: FloatArray) -> FloatArray:
    """Each value less its prediction from those just before it."""
    errors = np.convolve(values, np.concatenate([[1.0], -weights]), mode="valid")
    return np.concatenate([np.full(len(weights), np.nan), errors])
