"""Seasonal means, and the ACF and PACF of each season once the means are removed."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, IntArray, SeriesLike
from acfcore.display import Displayed
from acfcore.errors import SeriesError, probability
from acfcore.estimation.correlogram import Correlogram, correlogram
from acfcore.estimation.lags import default_lags, settle_lags
from acfcore.phrases import counted, listed, p_value, percent, signed
from acfcore.seasonality.cells import Cells, periodic_acf, periodic_pacf
from acfcore.seasonality.means import Anova, SeasonalMeans, seasonal_means
from acfcore.seasonality.names import name_seasons, wall_times
from acfcore.seasons import season_numbers
from acfcore.series import Observations, observe

FEWEST_CYCLES = 3
LONGEST_PERIOD = 10_080  # the minutes in a week
DEFAULT_LAGS = (8, 48)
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
    """

    table: pd.DataFrame
    anova: Anova
    acf: pd.DataFrame
    pacf: pd.DataFrame
    acf_p: pd.DataFrame
    pacf_p: pd.DataFrame
    before: Correlogram
    after: Correlogram | None
    period: int
    alpha: float
    notes: tuple[str, ...]

    @property
    def means(self) -> pd.Series:
        return self.table["mean"]

    @property
    def acf_significant(self) -> pd.DataFrame:
        """Which cells differ from zero, each tested alone at `alpha`."""
        return self.acf_p < self.alpha

    @property
    def pacf_significant(self) -> pd.DataFrame:
        return self.pacf_p < self.alpha

    @property
    def summary(self) -> str:
        """What the seasonal means show, in a sentence."""
        test = f"one-way ANOVA, {p_value(self.anova.pvalue)}"
        if self.anova.pvalue >= self.alpha:
            verdict = f"The {self.period:,} seasonal means differ no more than chance allows ({test})"
            if self.after is not None and _drifts(self.after, self.period):
                return f"{verdict}, but a trend may be hiding them: difference or detrend the series first."
            return f"{verdict}."
        high, low = (
            name if isinstance(name, str) else f"season {name}"
            for name in (self.means.idxmax(), self.means.idxmin())
        )
        return (
            f"The mean changes with the season ({test}): {high} is highest and {low} lowest, and the "
            f"seasons account for {percent(round(self.anova.explained, 2))} of the variance."
        )

    def _heading(self) -> str:
        return self.summary

    def _frame(self) -> pd.DataFrame:
        return self.table.join(self.acf.iloc[:, :3].add_prefix("acf_"))


def periodic_correlogram(
    x: SeriesLike, period: int | None = None, lags: int | None = None, *, alpha: float = 0.05
) -> PeriodicCorrelogram:
    """Estimate the mean, the ACF and the PACF of each season. `period` comes from the dates unless given.

    It needs three full cycles. Without dates, season 1 is that of the first value.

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
    grid.flat[slots] = series.values / series.scale
    means = seasonal_means(grid)
    _check_coverage(means)

    lags, pacf_lags, lag_notes = _settled_lags(lags, len(series.values), period)
    acf, pacf = periodic_acf(means.deviations, lags), periodic_pacf(means.deviations, pacf_lags)
    remainder = means.deviations.ravel()[slots] * series.scale
    before = _ordinary(series, series.values, period, alpha)
    after = _ordinary(series, remainder, period, alpha) if np.nanmax(np.abs(remainder)) else None
    notes = series.notes + names.notes + lag_notes
    if slots[-1] - slots[0] >= len(slots):
        notes += ("A holiday keeps its place in the week, so that each cell pairs the same two weekdays.",)
    if after is None:
        notes += ("The series repeats exactly: without its seasonal means nothing is left to correlate.",)
    else:
        notes += _dependence_notes(after, period) + _blank_notes(means, names.index, acf, pacf)
    return PeriodicCorrelogram(
        table=_table(means, names.index, alpha, series.scale),
        anova=means.anova(),
        acf=_by_lag(acf.r, names.index),
        pacf=_by_lag(pacf.r, names.index),
        acf_p=_by_lag(acf.p_values(), names.index),
        pacf_p=_by_lag(pacf.p_values(), names.index),
        before=before,
        after=after,
        period=period,
        alpha=alpha,
        notes=notes,
    )


def _checked_period(series: Observations, given: int | None) -> int:
    period, n = series.period(given), len(series.values)
    if period is None:
        raise SeriesError(
            "Seasons need a period of 2 or more, and this series has none. Set the period, such as 12 for "
            "monthly values; the periodogram can suggest one."
        )
    if n < FEWEST_CYCLES * period:
        raise SeriesError(
            f"Too few cycles: comparing seasons needs {FEWEST_CYCLES} full cycles ({FEWEST_CYCLES * period:,} "
            f"values at period {period:,}), and the series has {n:,}. Use a shorter period or a longer series."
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
    steps = (np.diff(seasons) - 1) % period + 1
    if series.step and series.step.unit == "trading day" and period == series.step.period:
        steps += period * np.maximum((np.diff(_days(series.index)) - 1) // 7, 0)
    return np.concatenate([[0], np.cumsum(steps)])


def _days(index: pd.Index) -> IntArray:
    return np.asarray(wall_times(index), dtype="M8[D]").astype(np.int64)


def _settled_lags(asked: int | None, n: int, period: int) -> tuple[int, int, tuple[str, ...]]:
    """The lag counts of the ACF and the PACF. By default, a cycle or as much as leaves three pairs."""
    most = max(1, min(MOST_CELLS // period, MOST_ACF_WORK // n))
    default = min(max(period, DEFAULT_LAGS[0]), DEFAULT_LAGS[1], n - FEWEST_CYCLES * period, most)
    lags, notes = settle_lags(asked, n, default)
    if lags > most:
        lags, notes = most, (f"At this length and period the periodic ACF is limited to {most:,} lags.",)
    pacf_lags = min(lags, MOST_PACF_LAGS, max(1, math.isqrt(MOST_PACF_WORK // n)))
    if pacf_lags < lags:
        notes += (f"The periodic PACF is limited to {pacf_lags} lags, to bound its work.",)
    return lags, pacf_lags, notes


def _ordinary(series: Observations, values: FloatArray, period: int, alpha: float) -> Correlogram:
    lags = min(max(default_lags(len(values), period), period), len(values) - 1)
    dated = pd.Series(values, index=series.index, name=series.name, copy=False)
    return correlogram(dated, lags, pacf_lags=min(lags, 1000), period=period, alpha=alpha)


def _table(means: SeasonalMeans, seasons: pd.Index, alpha: float, scale: float) -> pd.DataFrame:
    reach = means.half_widths(alpha)
    columns = {"mean": means.means, "sd": means.spreads}
    columns |= {"ci_low": means.means - reach, "ci_high": means.means + reach}
    table = pd.DataFrame(columns, index=seasons) * scale
    table.insert(0, "n", means.counts.astype(int))
    return table


def _by_lag(cells: FloatArray, seasons: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(cells, index=seasons, columns=pd.RangeIndex(1, cells.shape[1] + 1, name="lag"))


def _dependence_notes(after: Correlogram, period: int) -> tuple[str, ...]:
    first = float(after.table["acf"].iloc[0])
    if not abs(first) > max(0.3, float(after.table["band_all"].iloc[0])):
        return ()
    note = (
        "The intervals and the ANOVA assume independent values, but without the seasonal means the lag-1 "
        f"autocorrelation is {signed(first)}, so take them as rough."
    )
    if _drifts(after, period):
        note += " A trend or a slow drift is left: differencing would sharpen the picture."
    return (note,)


def _drifts(after: Correlogram, period: int) -> bool:
    """Whether the values stay strongly correlated over a whole cycle."""
    r = after.table["acf"].iloc[:period]
    return bool(r.iloc[0] > 0.7 and r.min() > 0.2)


def _blank_notes(means: SeasonalMeans, seasons: pd.Index, acf: Cells, pacf: Cells) -> tuple[str, ...]:
    notes = []
    if sparse := seasons[means.counts < 2].tolist():
        notes.append(f"The gaps leave too few values for an interval in season {listed(sparse)}.")
    if flat := seasons[means.spreads == 0].tolist():
        notes.append(f"The series never varies in season {listed(flat)}, so those cells are blank.")
    if few := int(np.sum(acf.df < 1)):
        notes.append(
            f"The periodic ACF is blank in {counted(few, 'cell')} with fewer than 3 pairs of values."
        )
    if (short := (pacf.df < 1).any(axis=0)).any():
        notes.append(
            f"The periodic PACF has blanks from lag {short.argmax() + 1}: lag k needs k + 2 cycles in which "
            "all the values from one end of the lag to the other are present."
        )
    if (np.isnan(pacf.r) & (pacf.df >= 1) & ~np.isnan(acf.r[:, : pacf.r.shape[1]])).any():
        notes.append("The periodic PACF is blank where the values between leave nothing to explain.")
    return tuple(notes)
