"""The cross-correlation of two series, and which of them moves first."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import fft

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.display import Displayed
from acfcore.errors import SeriesError, probability
from acfcore.estimation.alignment import Pair, align, observe_named
from acfcore.estimation.bands import critical_value, two_sided_p
from acfcore.estimation.lags import default_lags, r_rule, settle_lags
from acfcore.estimation.moments import moments
from acfcore.estimation.portmanteau import portmanteau
from acfcore.estimation.prewhitening import FEWEST_VALUES, whiten
from acfcore.phrases import counted, listed, signed
from acfcore.series import Observations
from acfcore.timeline import Step

AUTOCORRELATED_BELOW = 0.01
TESTED_LAGS = 10


@dataclass(frozen=True, eq=False, repr=False)
class CrossCorrelogram(Displayed):
    """Cross-correlations at lags −K..K. Lag k pairs x[t+k] with y[t], so y moves first where k > 0.

    `table` has the columns ccf, se, t, p, band and band_all; the bands are half-widths, for one lag and
    for the whole plot, under the null that the series are independent and one is white noise.
    `peak_lag` is the strongest lag beyond the whole-plot band, or None, and `summary` says it in words.
    `warning`, which is also among the notes, is set when autocorrelation makes the bands unreliable.
    """

    table: pd.DataFrame
    names: tuple[str, str]
    n: int
    lags: int
    alpha: float
    step: Step | None
    prewhitened: bool
    peak_lag: int | None
    summary: str
    warning: str | None
    notes: tuple[str, ...]

    def direction(self, lag: int) -> str:
        """What a correlation at this lag means, such as 'lead moves 3 steps before sales'."""
        return _direction(lag, self.names, self.step)

    def _heading(self) -> str:
        return self.summary

    def _frame(self) -> pd.DataFrame:
        return self.table


def cross_correlogram(
    x: SeriesLike, y: SeriesLike, lags: int | None = None, *, prewhiten: bool = False, alpha: float = 0.05
) -> CrossCorrelogram:
    """Correlate x[t+k] with y[t] for k from −`lags` to `lags`, as R's `ccf` does.

    Two pandas Series are aligned on their dates; anything else is paired by position. `prewhiten`
    first replaces each series by the residuals of its own autoregression, without which two
    autocorrelated series often look related when they are not.

    >>> spike = np.eye(12)
    >>> cross_correlogram(pd.Series(spike[3], name="a"), pd.Series(spike[5], name="b")).summary
    'a moves 2 steps before b (r = 0.98 at lag −2).'

    Reference: Haugh (1976), Journal of the American Statistical Association 71.
    """
    alpha = probability("alpha", alpha)
    pair = align(x, y)
    period = pair.step.period if pair.step else None
    if prewhiten:
        pair = _prewhitened(pair, period)
    n = len(pair.x.values)
    lags, lag_notes = settle_lags(lags, n, max(default_lags(n, period), r_rule(n // 2)), least=0)
    table, gap_notes = _table(pair, lags, alpha)
    beyond = table["t"].abs()[table["ccf"].abs() > table["band_all"]]
    peak = int(beyond.idxmax()) if len(beyond) else None
    warning = _warning(pair, period, prewhiten)
    notes = (*filter(None, [warning]), *pair.notes, *lag_notes, *gap_notes)
    return CrossCorrelogram(
        table=table,
        names=pair.names,
        n=n,
        lags=lags,
        alpha=alpha,
        step=pair.step,
        prewhitened=bool(prewhiten),
        peak_lag=peak,
        summary=_summary(table, peak, pair, is_doubtful=warning is not None),
        warning=warning,
        notes=tuple(dict.fromkeys(notes)),
    )


def _prewhitened(pair: Pair, period: int | None) -> Pair:
    (x, x_order), (y, y_order) = (
        whiten(series.standardised(), period, name)
        for series, name in zip((pair.x, pair.y), pair.names, strict=True)
    )
    complete = np.flatnonzero(~np.isnan(x + y))
    if len(complete) < FEWEST_VALUES // 2:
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
    r, se = np.clip(ratios, -1, 1), 1 / np.sqrt(sizes)
    columns = {"ccf": r, "se": se, "t": r / se, "p": two_sided_p(r / se)}
    columns |= {"band": critical_value(alpha) * se, "band_all": critical_value(alpha, len(every)) * se}
    notes = []
    if empty := every[pairs == 0].tolist():
        notes.append(
            f"No pair of values is left at lag {listed(empty)}, so the gaps allow no estimate there."
        )
    if (np.abs(ratios) > 1 + 1e-9).any():
        notes.append("The gaps push some estimates past ±1; they are shown as ±1.")
    return pd.DataFrame(columns, pd.RangeIndex(-lags, lags + 1, name="lag")), tuple(notes)


def _cross_products(x: FloatArray, y: FloatArray, lags: int) -> FloatArray:
    """Σ x[t+k] y[t] for k = −lags..lags."""
    size = fft.next_fast_len(len(x) + lags, real=True)
    circular = fft.irfft(fft.rfft(x, size) * fft.rfft(y, size).conj(), size)
    return np.concatenate([circular[size - lags :], circular[: lags + 1]])


def _direction(lag: int, names: tuple[str, str], step: Step | None) -> str:
    if lag == 0:
        return f"{names[0]} and {names[1]} move at the same time"
    leader, follower = names if lag < 0 else names[::-1]
    span = step.describe(abs(lag)) if step else counted(abs(lag), "step")
    return f"{leader} moves {span} before {follower}"


def _summary(table: pd.DataFrame, peak: int | None, pair: Pair, *, is_doubtful: bool) -> str:
    if peak is None:
        return "Neither {} nor {} clearly moves first: no lag passes the whole-plot band.".format(*pair.names)
    r = float(table.loc[peak, "ccf"])
    sense = ", in opposite directions" if r < 0 else ""
    sentence = f"{_direction(peak, pair.names, pair.step)}{sense} (r = {signed(r)} at lag {signed(peak, 0)})"
    return f"{sentence}, if the bands can be trusted." if is_doubtful else f"{sentence}."


def _warning(pair: Pair, period: int | None, prewhitened: bool) -> str | None:
    if not all(_is_autocorrelated(series, period) for series in (pair.x, pair.y)):
        return None
    if prewhitened:
        return (
            "Both series are still autocorrelated after prewhitening, so the bands may mislead. "
            "Remove any seasonal means, or take a seasonal difference, first."
        )
    return (
        "Both series are autocorrelated, so the bands may mislead: unrelated series of this kind can show "
        "large cross-correlations, and a true one spreads to other lags. Turn prewhitening on to check."
    )


def _is_autocorrelated(series: Observations, period: int | None) -> bool:
    """By Ljung-Box over the first few lags, or over a whole seasonal cycle."""
    counts = {max(1, min(lags, len(series.values) // 4)) for lags in (TESTED_LAGS, period or TESTED_LAGS)}
    sums = moments(series, max(counts))
    return any(portmanteau(sums, lags, "ljung-box", 0).pvalue < AUTOCORRELATED_BELOW for lags in counts)
