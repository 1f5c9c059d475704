"""The cross-correlation of two series, prewhitened or not, and which of them moves first."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import fft

from acfcore.arrays import FloatArray, IntArray, SeriesLike
from acfcore.correlation.alignment import Pair, align, observe_named
from acfcore.correlation.autoregression import fit_autoregression
from acfcore.correlation.bands import table_by_lag, with_bands
from acfcore.correlation.defaults import default_lags, r_rule, settle_lags
from acfcore.correlation.portmanteau import portmanteau
from acfcore.correlation.sums import lagged_sums
from acfcore.display import Displayed
from acfcore.errors import SeriesError, flag, probability
from acfcore.phrases import counted, listed, signed
from acfcore.series import Observations, Step

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

AUTOCORRELATED_BELOW = 0.01
TESTED_LAGS = (10, 25, 60)
ONE_PAIR_SHARE = 1 / 3
RIVAL_SHARE = 0.75  # of the peak: another wave so large is as good a candidate for the lead
FEWEST_TO_WHITEN = 20
HIGHEST_ORDER = 110
VALUES_PER_COEFFICIENT = 5
LEAST_UNEXPLAINED = 1e-18


@dataclass(frozen=True, eq=False, repr=False)
class CrossCorrelogram(Displayed):
    """Cross-correlations at lags −K..K. Lag k pairs x[t+k] with y[t], so y moves first where k > 0.

    `table` has the columns ccf, se, t, p, band and band_all; the bands are half-widths, for one lag and
    for the whole plot, under the null that the series are independent and one is white noise.
    `peak_lag` is the strongest lag beyond the whole-plot band, or None, and `summary` says it in words.
    `warning`, which is also among the notes, is set when autocorrelation or one pair of outliers makes
    the bands unreliable.
    """

    table: pd.DataFrame
    names: tuple[str, str]
    n: int
    lags: int
    alpha: float
    step: Step | None
    period: int | None
    prewhitened: bool
    both_autocorrelated: bool
    peak_lag: int | None
    warning: str | None
    notes: tuple[str, ...]

    @property
    def headline(self) -> str:
        """Which series moves first, such as 'lead moves 3 steps before sales.'"""
        if self.peak_lag is None:
            return "Neither {} nor {} clearly moves first.".format(*self.names)
        if self._rival_lag() is not None:
            return "The correlation comes in waves, which do not tell which series moves first."
        doubt = "On the face of it, " if self.warning else ""
        return f"{doubt}{self._direction(self.peak_lag)}."

    @property
    def evidence(self) -> str:
        if self.peak_lag is None:
            return "No lag passes the whole-plot band."
        r = float(self.table.loc[self.peak_lag, "ccf"])
        if (rival := self._rival_lag()) is not None:
            return (
                f"It is {signed(r)} at lag {signed(self.peak_lag, 0)}, but also "
                f"{signed(float(self.table.loc[rival, 'ccf']))} at lag {signed(rival, 0)}. "
                "A shared season, a cycle or wandering levels can cause that."
            )
        sense = ": they move in opposite directions" if r < 0 else ""
        return f"The strongest correlation is {signed(r)}, at lag {signed(self.peak_lag, 0)}{sense}."

    @property
    def summary(self) -> str:
        return f"{self.headline} {self.evidence}"

    def plot(self) -> "Figure":
        """Draw both sides of the cross-correlation, with its bands."""
        from acfcore.figures import cross_figure

        return cross_figure(self)

    def _rival_lag(self) -> int | None:
        """A lag of the other series' lead, or lag 0, in another wave that is about as large as the peak's."""
        if not (self.peak_lag and self.both_autocorrelated):
            return None
        towards_zero = -1 if self.peak_lag > 0 else 1
        onwards = self.table["ccf"].loc[self.peak_lag :: towards_zero].dropna()
        has_turned = (onwards * onwards.iloc[0] < 0).cummax()
        rivals = onwards[has_turned & (onwards.index * towards_zero >= 0)].abs()
        return int(rivals.idxmax()) if rivals.max() >= RIVAL_SHARE * abs(onwards.iloc[0]) else None

    def _direction(self, lag: int) -> str:
        if lag == 0:
            return "{} and {} move at the same time".format(*self.names)
        leader, follower = self.names if lag < 0 else self.names[::-1]
        span = self.step.describe(abs(lag)) if self.step else counted(abs(lag), "step")
        return f"{leader} moves {span} before {follower}"

    def _heading(self) -> str:
        return self.summary


def cross_correlogram(
    x: SeriesLike,
    y: SeriesLike,
    lags: int | None = None,
    *,
    prewhiten: bool = False,
    alpha: float = 0.05,
    period: int | None = None,
) -> CrossCorrelogram:
    """Correlate x[t+k] with y[t], as R's `ccf` does, and say which series moves first.

    Parameters
    ----------
    x, y : array_like or pandas.Series
        Two pandas Series are aligned on their dates; anything else is paired by position.
    lags : int, optional
        The highest lag on each side of zero. The default grows with n.
    prewhiten : bool, default False
        First replace each series by the residuals of its own autoregression, which may reach back two
        seasonal cycles. Without it, two autocorrelated series often look related when they are not.
    alpha : float, default 0.05
        The significance level of the bands.
    period : int, optional
        The values in one seasonal cycle. It comes from the dates unless given; 1 means none.

    Returns
    -------
    CrossCorrelogram
        With a `table` of a row a lag, `peak_lag`, `summary`, `notes` and `plot()`.

    References
    ----------
    Haugh (1976), Journal of the American Statistical Association 71.

    Examples
    --------
    >>> from acfcore import load_sample
    >>> cross_correlogram(load_sample("sales"), load_sample("sales", "lead"), prewhiten=True).summary
    'lead moves 3 steps before sales. The strongest correlation is 0.96, at lag 3.'
    """
    alpha, prewhiten = probability("alpha", alpha), flag("prewhiten", prewhiten)
    pair = align(x, y, period)
    default = _usual_lags(pair)
    if prewhiten:
        pair = _prewhitened(pair)
    n = len(pair.x.values)
    lags, lag_notes = settle_lags(lags, n, default, least=0)
    table, gap_notes = _table(pair, lags, alpha)
    beyond = table["t"].abs()[table["ccf"].abs() > table["band_all"]]
    peak = int(beyond.idxmax()) if len(beyond) else None
    both = all(_is_autocorrelated(series, pair.period) for series in (pair.x, pair.y))
    warning = _autocorrelation_warning(prewhiten) if both else _outlier_warning(pair, table, peak)
    notes = (*filter(None, [warning]), *pair.notes, *lag_notes, *gap_notes)
    return CrossCorrelogram(
        table=table,
        names=pair.names,
        n=n,
        lags=lags,
        alpha=alpha,
        step=pair.step,
        period=pair.period,
        prewhitened=prewhiten,
        both_autocorrelated=both,
        peak_lag=peak,
        warning=warning,
        notes=tuple(dict.fromkeys(notes)),
    )


def usual_cross_lags(x: SeriesLike, y: SeriesLike, period: int | None = None) -> int:
    return _usual_lags(align(x, y, period))


def _usual_lags(pair: Pair) -> int:
    """R's default, or half of a correlogram's on each side if that is more."""
    n = len(pair.x.values)
    return max(r_rule(n // 2), default_lags(n, pair.period) // 2, 1)


def _prewhitened(pair: Pair) -> Pair:
    (x, x_order), (y, y_order) = (
        whiten(series.standardised(), pair.period, name)
        for series, name in zip((pair.x, pair.y), pair.names, strict=True)
    )
    complete = np.flatnonzero(~np.isnan(x + y))
    if len(complete) < FEWEST_TO_WHITEN // 2:
        raise SeriesError("The gaps leave too few values in a row for prewhitening. Turn it off.")
    span = slice(complete[0], complete[-1] + 1)
    note = (
        f"Prewhitening replaced each series by the residuals of its own autoregression, chosen by AIC: "
        f"AR({x_order}) for {pair.names[0]} and AR({y_order}) for {pair.names[1]}."
    )
    first, second = observe_named(x[span], pair.names[0]), observe_named(y[span], pair.names[1])
    return replace(pair, x=first, y=second, notes=(*pair.notes, note))


def _table(pair: Pair, lags: int, alpha: float) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """With gaps, the complete pairs plus the lag stand for n, as in R's `na.pass`."""
    x, y = pair.x.standardised(), pair.y.standardised()
    every = np.arange(-lags, lags + 1)
    pairs = len(x) - np.abs(every).astype(float)
    if pair.x.has_gaps or pair.y.has_gaps:
        pairs = np.rint(_cross_products(1.0 - np.isnan(x), 1.0 - np.isnan(y), lags))
    sizes = np.where(pairs > 0, pairs + np.abs(every), np.nan)
    ratios = _cross_products(np.nan_to_num(x), np.nan_to_num(y), lags) / sizes
    columns = with_bands("ccf", np.clip(ratios, -1, 1), 1 / np.sqrt(sizes), alpha, with_p=True)
    notes = []
    if empty := [signed(lag, 0) for lag in every[pairs == 0]]:
        notes.append(
            f"No pair of values is left at lag {listed(empty)}, so the gaps allow no estimate there."
        )
    if (np.abs(ratios) > 1 + 1e-9).any():
        notes.append("The gaps push some estimates past ±1; they are shown as ±1.")
    return table_by_lag(columns, -lags), tuple(notes)


def _cross_products(x: FloatArray, y: FloatArray, lags: int) -> FloatArray:
    """Σ x[t+k] y[t] for k = −lags..lags."""
    size = fft.next_fast_len(len(x) + lags, real=True)
    circular = fft.irfft(fft.rfft(x, size) * fft.rfft(y, size).conj(), size)
    return np.concatenate([circular[size - lags :], circular[: lags + 1]])


def _autocorrelation_warning(prewhitened: bool) -> str:
    if prewhitened:
        return (
            "Both series are still autocorrelated after prewhitening, so the bands may mislead. "
            "Remove any seasonal means, or take a seasonal difference, first."
        )
    return (
        "Both series are autocorrelated, so the bands may mislead: unrelated series of this kind can show "
        "large cross-correlations, and a true one spreads to other lags. Turn prewhitening on to check."
    )


def _outlier_warning(pair: Pair, table: pd.DataFrame, peak: int | None) -> str | None:
    """Where both series have heavy tails, their extremes meet at some lag by chance."""
    if peak is None:
        return None
    later, earlier = (pair.x, pair.y) if peak >= 0 else (pair.y, pair.x)
    products = later.standardised()[abs(peak) :] * earlier.standardised()[: len(earlier.values) - abs(peak)]
    share = np.nanmax(products / np.nansum(products))
    r, band = table.loc[peak, ["ccf", "band_all"]]
    if share < ONE_PAIR_SHARE or abs(r) * (1 - share) > band:
        return None
    return (
        "The peak rests on one pair of extreme values, which may have met by chance: without them it is "
        "inside the whole-plot band. Check those values in the two series."
    )


def _is_autocorrelated(series: Observations, period: int | None) -> bool:
    """By Ljung-Box over the first few lags, over enough for an unstated season, and over a known one."""
    reaches = (*TESTED_LAGS, period or 1)
    counts = {max(1, min(lags, len(series.values) // 4)) for lags in reaches}
    sums = lagged_sums(series, max(counts))
    return any(portmanteau(sums, lags, "ljung-box", 0).pvalue < AUTOCORRELATED_BELOW for lags in counts)


def whiten(values: FloatArray, period: int | None, name: str) -> tuple[FloatArray, int]:
    """The residuals of an autoregression, NaN where a past value is missing, and its order.

    The order has the least AIC. `values` are standardised.
    """
    runs = _run_lengths(values)
    observed = int(np.count_nonzero(runs))
    if observed < FEWEST_TO_WHITEN:
        raise SeriesError(
            f"Prewhitening needs at least {FEWEST_TO_WHITEN} values, and {name} has {observed}. Turn it off."
        )
    seasonal = 2 * period + 1 if period and 2 * period < HIGHEST_ORDER else 0
    highest = min(max(r_rule(observed), seasonal), observed // VALUES_PER_COEFFICIENT)
    # Each gap costs as many residuals as the order, so keep to orders that leave half of them.
    highest = min(highest, int(np.median(runs[runs > 0])) - 1)
    order = len(fit_autoregression(values, range(1, highest + 1), penalty=2).lags)
    # The chosen order has more complete rows than the highest, so it is fitted again on those.
    residuals = fit_autoregression(values, range(1, order + 1)).residuals(values)
    if np.nanvar(residuals) < LEAST_UNEXPLAINED:
        raise SeriesError(
            f"The past of {name} predicts it exactly, so prewhitening leaves nothing to correlate. "
            "Turn it off."
        )
    return np.append(np.full(order, np.nan), residuals), order


def _run_lengths(values: FloatArray) -> IntArray:
    """How many values in a row are present, up to and including each time."""
    times = np.arange(len(values))
    return times - np.maximum.accumulate(np.where(np.isnan(values), times, -1))
