"""The periodogram."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import fft

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.correlation.filters import bridged
from acfcore.display import Displayed
from acfcore.series import Step
from acfcore.series.observations import Observations, observe
from acfcore.series.transforms import transform

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Periodogram(Displayed):
    """How the variance about a straight line is spread over cycles of each length.

    `table` is indexed by frequency, in cycles a step. Its `period` is the reciprocal, and its `power` is
    relative to the variance, so that white noise averages 1. `diagnose` tells which peaks are seasons.
    """

    table: pd.DataFrame
    step: Step | None
    notes: tuple[str, ...]

    def plot(self) -> "Figure":
        """Draw the power against the length of the cycle."""
        from acfcore.figures import periodogram_figure

        return periodogram_figure(self)

    def _heading(self) -> str:
        return "The highest points of the periodogram"

    def _frame(self) -> pd.DataFrame:
        return self.table.nlargest(5, "power")


def periodogram(x: SeriesLike) -> Periodogram:
    """Compute the periodogram of `x` less its linear trend.

    Parameters
    ----------
    x : array-like or pandas.Series
        The series. Each gap is filled with what its neighbours suggest.

    Returns
    -------
    Periodogram

    Examples
    --------
    >>> periodogram([0, 5, 1, 4, 0, -3] * 20).table.nlargest(1, "power")["period"].tolist()
    [6.0]

    Reference: Bloomfield (2000), Fourier Analysis of Time Series, 2nd edition.
    """
    series = observe(x)
    values, notes = _detrended(series), series.notes
    if series.has_gaps:
        notes += ("For the periodogram, each gap is bridged with what its neighbours suggest.",)
    n = len(values)
    frequencies = np.arange(1, n // 2 + 1) / n
    power = np.abs(fft.rfft(values)[1:]) ** 2 / (values @ values or 1.0)
    table = pd.DataFrame({"period": 1 / frequencies, "power": power}, pd.Index(frequencies, name="frequency"))
    return Periodogram(table, series.step, notes)


def _detrended(series: Observations) -> FloatArray:
    remainder = transform(series.values, detrend=True).to_numpy() / series.scale
    filled = bridged(remainder)
    return np.asarray(filled - filled.mean())
