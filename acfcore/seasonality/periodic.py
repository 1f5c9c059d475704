"""Seasonal means, and the ACF and PACF of each season once the means are removed."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, IntArray, SeriesLike
from acfcore.correlation import Correlogram, correlogram, default_lags, settle_lags
from acfcore.display import Displayed
from acfcore.errors import SeriesError, probability
from acfcore.phrases import counted
from acfcore.seasonality import wording
from acfcore.seasonality.cells import periodic_acf, periodic_pacf
from acfcore.seasonality.means import Anova, SeasonalMeans, seasonal_means
from acfcore.seasonality.names import name_seasons
from acfcore.seasonality.peaks import FEWEST_CYCLES
from acfcore.series import estimate_effects, wall_times
from acfcore.series.observations import Observations, observe
from acfcore.series.seasons import season_numbers

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

LONGEST_PERIOD = 10_080  # the minutes in a week
DEFAULT_LAGS = (8, 24)
# Past this period the ordinary ACF shows little more than one cycle, not two.
LONG_PERIOD = 1000
MOST_CELLS = 100_000
MOST_ACF_WORK = 150_000_000
MOST_PACF_LAGS = 100
MOST_PACF_WORK = 3_000_000_000


@dataclass(frozen=True, eq=False, repr=False)
class PeriodicCorrelogram(Displayed):
    """What differs from season to season. Rows are seasons, in calendar order where they have names.

    `table` holds each season's n, mean, sd, ci_low and ci_high. In `acf` and `pacf` the cell of season s
    and lag k is the correlation of a value in season s with the value k steps later; `acf_p` and `pacf_p`
    hold the p-values. A cell that cannot be estimated is NaN, and a note says why. `before` and `after`
    are ordinary correlograms with and without the seasonal means; `after` is None if nothing else varies.
    `pvalue` tests that the seasons have one mean, allowing for a trend and for autocorrelation, which the
    one-way `anova` does not. `drifts` tells whether a trend or a wandering level is left, which
    blurs all the rest.
    """

    table: pd.DataFrame
    anova: Anova
    pvalue: float
    acf: pd.DataFrame
    pacf: pd.DataFrame
    acf_p: pd.DataFrame
    pacf_p: pd.DataFrame
    before: Correlogram
    after: Correlogram | None
    period: int
    alpha: float
    drifts: bool
    notes: tuple[str, ...]

    @property
    def means(self) -> pd.Series:
        return self.table["mean"]

    @property
    def summary(self) -> str:
        """What the seasonal means show, in words."""
        return " ".join(wording.on_means(self.means, self.pvalue, self.alpha))

    def plot(self) -> "Figure":
        """Draw the seasonal means, and the periodic ACF and PACF as heat maps."""
        from acfcore.figures import periodic_figure

        return periodic_figure(self)

    def _heading(self) -> str:
        return self.summary

    def _frame(self) -> pd.DataFrame:
        return self.table.join(self.acf.iloc[:, :3].add_prefix("acf_"))


def periodic_correlogram(
    x: SeriesLike, period: int | None = None, lags: int | None = None, *, alpha: float = 0.05
) -> PeriodicCorrelogram:
    """Estimate the mean, the ACF and the PACF of each season. `period` comes from the dates unless given.

    Parameters
    ----------
    x : array-like or pandas.Series
        The series, with three full cycles or more. Without dates, season 1 is that of the first value.
    period : int, optional
        The number of seasons in a cycle.
    lags : int, optional
        By default one cycle, from 8 to 24.
    alpha : float
        The level of the intervals and the tests.

    Returns
    -------
    PeriodicCorrelogram

    Examples
    --------
    >>> result = periodic_correlogram([1, 12, 2, 14, 3, 16, 2, 14], 2, lags=1)
    >>> result.means.tolist(), result.acf[1].round(2).tolist()
    ([2.0, 14.0], [1.0, 0.0])

    Reference: Hurd and Miamee (2007), Periodically Correlated Random Sequences, and R's perARMA.
    """
    series, alpha = observe(x), probability("alpha", alpha)
    period = _checked_period(series, period)
    seasons = season_numbers(series, period)
    names = name_seasons(series, seasons, period)
    slots = _slots(series, seasons, period) + -names.first % period
    grid = np.full((int(slots[-1]) // period + 1, period), np.nan)
    scaled = series.values / series.scale
    grid.flat[slots] = scaled
    means = seasonal_means(grid)
    _check_coverage(means)

    lags, pacf_lags, lag_notes = _settled_lags(lags, len(series.values), period)
    acf, pacf = periodic_acf(means.deviations, lags), periodic_pacf(means.deviations, pacf_lags)
    spare = np.flatnonzero(np.diff(slots) == 0)
    remainder = means.deviations.ravel()[slots]
    remainder[spare] = scaled[spare] - means.means[slots[spare] % period]
    remainder *= series.scale
    before = _ordinary(series, series.values, period, alpha)
    after = _ordinary(series, remainder, period, alpha) if np.nanmax(np.abs(remainder)) else None
    notes = series.notes + lag_notes
    if len(spare):
        notes += (
            f"Seasons follow the calendar, so the tables leave out {counted(len(spare), 'value')} that a "
            "53rd week, a leap day or a clock change adds to a cycle.",
        )
    if series.step and series.step.unit == "trading day" and slots[-1] - slots[0] >= len(slots):
        notes += ("A holiday keeps its place in the week, so that each cell pairs the same two weekdays.",)
    if after is None:
        notes += (wording.on_removal(before, after, period, drifts=False),)
    else:
        notes += wording.dependence_notes(after) + wording.blank_notes(means, names.index, acf, pacf)
    return PeriodicCorrelogram(
        table=_table(means, names.index, alpha, series.scale),
        anova=means.anova(),
        pvalue=estimate_effects(series, scaled, [period]).patterns[0].p_value,
        acf=_by_lag(acf.r, names.index),
        pacf=_by_lag(pacf.r, names.index),
        acf_p=_by_lag(acf.p_values(), names.index),
        pacf_p=_by_lag(pacf.p_values(), names.index),
        before=before,
        after=after,
        period=period,
        alpha=alpha,
        drifts=after is not None and _drifts(after, period),
        notes=notes,
    )


def _checked_period(series: Observations, given: int | None) -> int:
    period, n = series.period(given), len(series.values)
    if period is None:
        raise SeriesError(
            "Seasons need a period of 2 or more, and this series has none. Set the period, such as 12 for "
            "monthly values."
        )
    if n < FEWEST_CYCLES * period:
        raise SeriesError(
            f"Too few cycles: comparing seasons needs {FEWEST_CYCLES} full cycles, which is "
            f"{FEWEST_CYCLES * period:,} values at period {period:,}, and the series has {n:,}. "
            "Use a shorter period or a longer series."
        )
    if period > LONGEST_PERIOD:
        raise SeriesError(
            f"A period of {period:,} is more seasons than the limit of {LONGEST_PERIOD:,}. "
            "Aggregate the series to a longer step, such as hourly means."
        )
    return period


def _check_coverage(means: SeasonalMeans) -> None:
    if np.sum(means.counts >= FEWEST_CYCLES) < 2:
        raise SeriesError(
            f"The gaps leave fewer than two seasons with {FEWEST_CYCLES} values each, so seasons cannot be "
            "compared. Use another period, or aggregate to a longer step."
        )


def _slots(series: Observations, seasons: IntArray, period: int) -> IntArray:
    """Each value's place in a run of full cycles, in which a skipped season stays empty."""
    steps = np.diff(seasons) % period
    if series.step and series.step.unit == "trading day" and period == series.step.period:
        steps[steps == 0] = period
        steps += period * np.maximum((np.diff(_days(series.index)) - 1) // 7, 0)
    elif period > 4:
        steps[steps > period / 2] -= period  # where the clock goes back by several steps
    return np.maximum.accumulate(np.concatenate([[0], np.cumsum(steps)]))


def _days(index: pd.Index) -> IntArray:
    return np.asarray(wall_times(index), dtype="M8[D]").astype(np.int64)


def automatic_lags(n: int, period: int) -> int:
    """One cycle, within the limits of a readable heat map and of the series."""
    return max(1, min(max(period, DEFAULT_LAGS[0]), DEFAULT_LAGS[1], n - 2 * period, _most_lags(n, period)))


def _most_lags(n: int, period: int) -> int:
    return max(1, min(MOST_CELLS // period, MOST_ACF_WORK // n))


def _settled_lags(asked: int | None, n: int, period: int) -> tuple[int, int, tuple[str, ...]]:
    """The lag counts of the ACF and the PACF."""
    most = _most_lags(n, period)
    lags, notes = settle_lags(asked, n, automatic_lags(n, period))
    if lags > most:
        lags, notes = most, (f"At this length and period the periodic ACF is limited to {most:,} lags.",)
    pacf_lags = min(lags, MOST_PACF_LAGS, max(1, math.isqrt(MOST_PACF_WORK // n)))
    if pacf_lags < lags:
        notes += (f"The periodic PACF is limited to {pacf_lags} lags, to bound its work.",)
    return lags, pacf_lags, notes


def _ordinary(series: Observations, values: FloatArray, period: int, alpha: float) -> Correlogram:
    one_cycle = period + period // 10
    lags = one_cycle if period > LONG_PERIOD else max(default_lags(len(values), period), one_cycle)
    dated = pd.Series(values, index=series.index, name=series.name, copy=False)
    return correlogram(dated, lags, pacf_lags=min(lags, MOST_PACF_LAGS), period=period, alpha=alpha)


def _table(means: SeasonalMeans, seasons: pd.Index, alpha: float, scale: float) -> pd.DataFrame:
    reach = means.half_widths(alpha)
    columns = {"mean": means.means, "sd": means.spreads}
    columns |= {"ci_low": means.means - reach, "ci_high": means.means + reach}
    table = pd.DataFrame(columns, index=seasons) * scale
    table.insert(0, "n", means.counts.astype(int))
    return table


def _by_lag(cells: FloatArray, seasons: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(cells, index=seasons, columns=pd.RangeIndex(1, cells.shape[1] + 1, name="lag"))


def _drifts(after: Correlogram, period: int) -> bool:
    """Whether the values stay strongly correlated over a whole cycle."""
    r = after.table["acf"].iloc[:period]
    return bool(r.iloc[0] > 0.7 and r.min() > 0.2)
