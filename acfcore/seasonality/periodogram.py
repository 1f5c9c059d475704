"""The periodogram, and the period that it suggests."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import fft

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.display import Displayed
from acfcore.phrases import counted
from acfcore.seasonality.lines import find_lines
from acfcore.seasonality.suggestion import FEWEST_CYCLES, Cycle, suggest
from acfcore.series import Step
from acfcore.series.observations import Observations, observe
from acfcore.series.transforms import transform

FEWEST_SEARCHED = 16
MOST_SEARCHED = 2_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Periodogram(Displayed):
    """How the variance about a straight line is spread over cycles of each length.

    `table` is indexed by frequency, in cycles a step. Its `period` is the reciprocal, and its `power` is
    relative to the variance, so that white noise averages 1. The attribute `period` is the suggested
    seasonal period, or None; `summary` says it in a sentence, and `remarks` say how far to trust it.
    """

    table: pd.DataFrame
    period: int | None
    step: Step | None
    summary: str
    remarks: tuple[str, ...]
    notes: tuple[str, ...]

    def _heading(self) -> str:
        return " ".join([self.summary, *self.remarks])

    def _frame(self) -> pd.DataFrame:
        return self.table.nlargest(5, "power")


def periodogram(x: SeriesLike) -> Periodogram:
    """Compute the periodogram of `x` less its linear trend, and suggest a period from the values alone.

    Parameters
    ----------
    x : array-like or pandas.Series
        The series. Gaps are bridged by straight lines.

    Returns
    -------
    Periodogram

    Examples
    --------
    >>> periodogram([0, 5, 1, 4, 0, -3] * 20).period
    6

    Reference: Bloomfield (2000), Fourier Analysis of Time Series, 2nd edition.
    """
    series = observe(x)
    values, notes = _detrended(series), series.notes
    if series.has_gaps:
        notes += ("For the periodogram, each gap is bridged by a straight line.",)
    n, cycle = len(values), None
    if not values.any():
        summary = "No period is suggested: the series is a straight line."
    elif series.n_observed < FEWEST_SEARCHED:
        summary = f"No period is suggested: the search needs at least {FEWEST_SEARCHED} values."
    else:
        if n > MOST_SEARCHED:
            notes += (f"The search for a period covers the last {MOST_SEARCHED:,} values.",)
        cycle = suggest(find_lines(values[-MOST_SEARCHED:]))
        summary = _summary(cycle, series)
    frequencies = np.arange(1, n // 2 + 1) / n
    power = np.abs(fft.rfft(values)[1:]) ** 2 / (values @ values or 1.0)
    table = pd.DataFrame({"period": 1 / frequencies, "power": power}, pd.Index(frequencies, name="frequency"))
    period = cycle.period if cycle else None
    return Periodogram(table, period, series.step, summary, _remarks(cycle), notes)


def _detrended(series: Observations) -> FloatArray:
    remainder = transform(series.values, detrend=True).to_numpy() / series.scale
    present = np.flatnonzero(~np.isnan(remainder))
    bridged: FloatArray = np.interp(np.arange(len(remainder)), present, remainder[present])
    bridged -= bridged.mean()
    return bridged


def _summary(cycle: Cycle | None, series: Observations) -> str:
    if cycle is None:
        longest = min(len(series.values), MOST_SEARCHED) // FEWEST_CYCLES
        return f"No period is suggested: no cycle of 2 to {longest:,} steps stands out from the background."
    span = series.step.describe(cycle.period) if series.step else counted(cycle.period, "step")
    if series.step and series.step.count > 1:
        span = f"{cycle.period:,} steps ({span})"
    return f"The periodogram suggests a period of {'about ' * cycle.is_rough}{span}."


def _remarks(cycle: Cycle | None) -> tuple[str, ...]:
    if cycle is None:
        return ()
    notes = []
    if cycle.strongest and (times := round(cycle.period / cycle.strongest)) > 1:
        notes.append(
            f"Its strongest wave, of {cycle.strongest:,.1f} steps, is a harmonic: it fits {times} times "
            f"into {cycle.period:,}."
        )
    if cycle.length != cycle.period:
        notes.append(
            f"The cycle is about {cycle.length:,.2f} steps long, so seasons counted in whole cycles of "
            f"{cycle.period:,} drift out of step with it."
        )
    if cycle.is_rough:
        notes.append("So long a period may be some steps out. If you know the true one, use that.")
    if not cycle.is_steady:
        notes.append(
            "The peak is broad: the cycle varies in length or strength, as a fixed season does not. "
            "An AR model may describe it better than seasonal means."
        )
    return tuple(notes)
