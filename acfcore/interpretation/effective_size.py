"""What the correlation costs: how many independent values a series is worth, for its mean."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from acfcore.arrays import SeriesLike
from acfcore.correlation import (
    BARTLETT,
    LaggedSums,
    autocorrelation_times,
    critical_value,
    lagged_sums,
    lags_for_time,
    shortest_time,
    values_needed,
)
from acfcore.display import Displayed
from acfcore.errors import SeriesError
from acfcore.interpretation.findings import Finding, Reading
from acfcore.interpretation.priority import interpret
from acfcore.phrases import amount
from acfcore.series import Observations, observe

# The findings beside which a number would mislead, and why.
OBJECTIONS = {
    "irregular": "the times are uneven. Choose a step first",
    "gaps": "the gaps leave too few pairs of values",
    "uncentred": "the mean is taken as a known zero",
    "trend": "the series is not stationary, so it has no one mean. Remove the trend first",
    "spell": "the series has a spell off its path, such as a sampler's burn-in. Set that aside first",
    "level-shift": "the series is not stationary, as its level shifts. Remove the shift first",
    "seasonal": "the series has a season, and counts as not stationary until that is removed",
    "seasonal-term": "it would miss the correlation at the seasonal lag. Fit a model instead",
    "long-memory": "the series has long memory, so its correlations add up without end",
}


@dataclass(frozen=True, eq=False, repr=False)
class EffectiveSampleSize(Displayed):
    """How precise the mean of a correlated series is.

    Attributes
    ----------
    size : float
        How many independent values would give as precise a mean: `n` / τ.
    autocorrelation_time : float
        τ = 1 + 2 Σ r_k, in steps.
    se_of_mean : float
        The standard error of the mean, s √(τ/n). `se_if_independent` is the usual s/√n.
    summary : str
        The same in a sentence. Where the first three are NaN, it says why, and so does a note.
    """

    size: float
    autocorrelation_time: float
    se_of_mean: float
    se_if_independent: float
    n: int
    mean: float
    summary: str
    notes: tuple[str, ...]

    def _heading(self) -> str:
        return "Effective sample size"

    def _paragraphs(self) -> list[str]:
        return [] if self.summary in self.notes else [self.summary]


def effective_sample_size(
    x: SeriesLike, *, period: int | None = None, reading: Reading | None = None
) -> EffectiveSampleSize:
    """Say how many independent values a series is worth, and how large the error of its mean really is.

    There is no number for a series that `interpret` finds not stationary, or that has fewer than 50 τ values.

    Parameters
    ----------
    x : array_like or pandas.Series
        The series, such as one chain of a sampler's draws. NaN is a gap.
    period : int, optional
        A seasonal period to check for, beside those of the dates. 1 rules seasons out.
    reading : Reading, optional
        What `interpret` said of `x`, if you have it. It then decides whether `x` is stationary.

    Returns
    -------
    EffectiveSampleSize
        With `size`, `autocorrelation_time` and `se_of_mean`, which are NaN if `summary` says why.

    References
    ----------
    Geyer (1992), Statistical Science 7.

    Examples
    --------
    For an AR(1), τ is (1 + φ)/(1 − φ).

    >>> from acfcore import ArmaModel, load_sample
    >>> round(effective_sample_size(ArmaModel([0.5]).simulate(50_000, seed=1)).autocorrelation_time)
    3
    >>> effective_sample_size(load_sample("gdp")).size
    nan
    """
    series = observe(x)
    if reading is not None and not isinstance(reading, Reading):
        raise SeriesError(f"reading must be a result of acfcore.interpret, not {str(reading)[:40]!r}.")
    return size_beside(reading or interpret(series, period=period), series)


def size_beside(reading: Iterable[Finding], series: Observations) -> EffectiveSampleSize:
    """For a caller that has the reading of this series already."""
    n, sums = series.n_observed, lagged_sums(series, lags_for_time(len(series.values)))
    observed = np.array([float(n)])
    times = autocorrelation_times(sums.r[np.newaxis], sums.sizes[np.newaxis] / n, observed)
    usual = math.sqrt(sums.sums[0] / (n - 1) / n) * series.scale
    reason = next((OBJECTIONS[finding.kind] for finding in reading if finding.kind in OBJECTIONS), None)
    if reason is None and n < (needed := float(values_needed(times)[0])):
        length = f"{amount(needed, 2)} values or more" if math.isfinite(needed) else "far more values"
        reason = f"the series is too short. To measure it would take {length}, and there are {n:,}"
    if reason:
        said = f"There is no effective sample size: {reason}."
        return EffectiveSampleSize(
            math.nan, math.nan, math.nan, usual, n, series.mean, said, (said, *series.notes)
        )

    time = float(times[0])
    error = usual * math.sqrt(time)
    summary = f"These {n:,} values are worth about {amount(n / time, 2)} independent ones"
    summary += ", as they tend to alternate" * (time < 0.8)
    summary += f", and the mean's true standard error is {amount(error, 2)}"
    summary += f", not {amount(usual, 2)}." if abs(error / usual - 1) > 0.1 else "."
    notes = series.notes
    if time == shortest_time(observed)[0]:
        summary += " The mean may be more precise still: the size is capped at n log10(n)."
    elif _has_later_correlation(sums):
        summary += " That is rough, as it leaves out correlations that come after the ACF first dies away."
    return EffectiveSampleSize(n / time, time, error, usual, n, series.mean, summary, notes)


def _has_later_correlation(sums: LaggedSums) -> bool:
    """Geyer's sum suits an ACF that fades for good, as a sampler's does, and no wave or echo."""
    r = np.nan_to_num(sums.r)
    end = 2 * int(np.argmax(r[:-1:2] + r[1::2] <= 0))
    band = np.maximum(critical_value(0.01, len(r)) * BARTLETT.of_acf(sums), 0.1)
    return bool((np.abs(r[1:]) > band)[max(end - 1, 0) :].any())
