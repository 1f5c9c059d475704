"""The ACF and PACF of a series in one table, with standard errors, bands and tests."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.correlation import bands
from acfcore.correlation.autocorrelation import MOST_PACF_LAGS
from acfcore.correlation.lags import settle_lags
from acfcore.correlation.levinson import durbin_levinson
from acfcore.correlation.moments import Moments, moments
from acfcore.correlation.portmanteau import (
    WhiteNoiseTest,
    portmanteau,
    running_df,
    running_statistic,
    upper_tail,
)
from acfcore.correlation.presets import preset_named
from acfcore.correlation.subjects import subject_of
from acfcore.display import Displayed
from acfcore.errors import one_of, probability, whole_number
from acfcore.phrases import listed
from acfcore.series.observations import Observations, observe

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

DEFAULT_ALPHA = 0.05
Columns = dict[str, FloatArray]


@dataclass(frozen=True, eq=False, repr=False)
class Correlogram(Displayed):
    """A correlogram, and the choices behind it.

    `table` has a row for each lag. `band` and `band_all` are half-widths about zero, for one lag
    and for the whole plot; `ci_low` and `ci_high` are confidence limits about the estimate.
    `n` counts gaps and `n_observed` does not. `variance` has the divisor `n_observed` − 1.
    """

    table: pd.DataFrame
    autocovariances: FloatArray
    test: WhiteNoiseTest
    n: int
    n_observed: int
    mean: float
    variance: float
    lags: int
    pacf_lags: int
    se: str
    alpha: float
    pacf_alpha: float
    period: int | None
    preset: str | None
    of: str
    notes: tuple[str, ...]
    _series: Observations = field(repr=False)
    _subject: Observations = field(repr=False)  # the series itself, its squares or its normal scores

    def plot(
        self,
        *,
        title: str | None = None,
        colors: Sequence[str] | None = None,
        series: bool = True,
        acf: bool = True,
        pacf: bool = True,
        limits: bool | None = None,
    ) -> "Figure":
        """Draw the series, the ACF and the PACF as a Plotly figure; each can be left out.

        `colors` are CSS colours for the stems, the per-lag band and the whole-plot band, in that
        order. `limits` adds the confidence limits about r, as the StatPlus preset does by default.
        """
        from acfcore.figures.canvas import as_figure
        from acfcore.figures.correlogram import correlogram_spec
        from acfcore.figures.style import palette_of

        spec = correlogram_spec(
            self, title=title, palette=palette_of(colors), series=series, acf=acf, pacf=pacf, limits=limits
        )
        return as_figure(spec)

    def _heading(self) -> str:
        name = f" of {self._series.name}" if self._series.name else ""
        return f"Correlogram{name}: n = {self.n:,}, mean {self.mean:.6g}, variance {self.variance:.6g}"

    def _frame(self) -> pd.DataFrame:
        return self.table


def correlogram(
    x: SeriesLike,
    lags: int | None = None,
    *,
    se: str | None = None,
    alpha: float | None = None,
    model_df: int = 0,
    preset: str | None = None,
    pacf_lags: int | None = None,
    pacf_alpha: float | None = None,
    adjusted: bool | None = None,
    center: bool = True,
    period: int | None = None,
    of: str = "values",
) -> Correlogram:
    """Estimate the ACF and the PACF, with their bands and a white-noise test.

    `se` is "bartlett" (the default), "white-noise", "simple" or "robust", and `alpha` is 0.05 by
    default. `preset` ("origin", "statplus", "perarma", "r" or "statsmodels") swaps these defaults
    for another tool's, and an argument given beside it wins. The PACF follows `lags` and `alpha`
    unless it is given its own. `of` is "values", "squares" or "normal-scores". For the residuals of
    a model, `model_df` is p + q + P + Q. `period` comes from the dates unless given; 1 means none.

    >>> correlogram(range(1, 21), 2).table[["acf", "band"]].round(4).to_numpy().tolist()
    [[0.85, 0.4383], [0.7015, 0.6853]]

    Reference: Box, Jenkins, Reinsel and Ljung, Time Series Analysis, 5th edition, section 6.2.
    """
    defaults = preset_named(preset)
    se = defaults.se if se is None else one_of("se", se, bands.NULLS)
    multiplier = defaults.multiplier if alpha is None else None
    pacf_multiplier = multiplier if pacf_alpha is None else None
    alpha = DEFAULT_ALPHA if alpha is None else probability("alpha", alpha)
    pacf_alpha = alpha if pacf_alpha is None else probability("pacf_alpha", pacf_alpha)
    adjusted = defaults.adjusted if adjusted is None else adjusted
    model_df = whole_number("model_df", model_df)

    series = observe(x)
    subject = subject_of(series, of, center=center)
    n, period = len(series.values), series.period(period)
    lags, lag_notes = settle_lags(lags, n, defaults.lags(n, period))
    pacf_lags, pacf_lag_notes = settle_lags(pacf_lags, n, lags, name="pacf_lags")
    if pacf_lags > MOST_PACF_LAGS:
        pacf_lags, pacf_lag_notes = MOST_PACF_LAGS, (f"The PACF is limited to {MOST_PACF_LAGS:,} lags.",)

    sums = moments(subject, max(lags, pacf_lags), center=center)
    columns = _acf_columns(sums, lags, se, alpha, multiplier, adjusted, model_df)
    columns |= _pacf_columns(sums, pacf_lags, se, pacf_alpha, pacf_multiplier)
    test = portmanteau(sums, lags, "robust" if se == "robust" else defaults.test, model_df)
    variance = _variance(sums if subject is series and center else moments(series, 0))
    notes = subject.notes + lag_notes + pacf_lag_notes + sums.notes + _remarks(columns, variance) + test.notes
    return Correlogram(
        table=_table(columns),
        autocovariances=sums.autocovariances(adjusted=adjusted),
        test=test,
        n=n,
        n_observed=series.n_observed,
        mean=series.mean,
        variance=variance,
        lags=lags,
        pacf_lags=pacf_lags,
        se=se,
        alpha=alpha,
        pacf_alpha=pacf_alpha,
        period=period,
        preset=preset,
        of=of,
        notes=tuple(dict.fromkeys(notes)),
        _series=series,
        _subject=subject,
    )


def _acf_columns(
    sums: Moments, lags: int, se: str, alpha: float, multiplier: float | None, adjusted: bool, model_df: int
) -> Columns:
    estimates = sums.autocorrelations(adjusted=adjusted)[1 : lags + 1]
    errors = bands.acf_errors(sums, se)[:lags]
    low, high = bands.confidence_limits(sums, alpha)
    q = running_statistic(sums)[:lags]
    return {
        "acf": estimates,
        **_significance(estimates, errors, alpha, multiplier),
        "ci_low": low[:lags],
        "ci_high": high[:lags],
        "q": q,
        "q_p": upper_tail(q, running_df(sums, model_df)[:lags]),
    }


def _pacf_columns(sums: Moments, lags: int, se: str, alpha: float, multiplier: float | None) -> Columns:
    recursion = durbin_levinson(sums.r[: lags + 1])
    errors = bands.acf_errors(sums, bands.pacf_method(se))[:lags]
    significance = _significance(recursion.pacf, errors, alpha, multiplier)
    return {
        "pacf": recursion.pacf,
        **{f"pacf_{name}": column for name, column in significance.items()},
        "ar": recursion.ar,
        "variance_ratio": recursion.variance_ratio,
    }


def _significance(
    estimates: FloatArray, errors: FloatArray, alpha: float, multiplier: float | None
) -> Columns:
    return {
        "se": errors,
        "t": bands.t_values(estimates, errors),
        "band": (multiplier or bands.critical_value(alpha)) * errors,
        "band_all": bands.critical_value(alpha, len(estimates)) * errors,
    }


def _table(columns: Columns) -> pd.DataFrame:
    """One block of numbers; the shorter of the ACF and the PACF ends in NaN."""
    rows = max(map(len, columns.values()))
    block = np.full((len(columns), rows), np.nan)
    for row, column in zip(block, columns.values(), strict=True):
        row[: len(column)] = column
    return pd.DataFrame(block.T, pd.RangeIndex(1, rows + 1, name="lag"), list(columns), copy=False)


def _variance(sums: Moments) -> float:
    observed = sums.series.n_observed
    return float(sums.autocovariances(adjusted=False)[0]) * observed / (observed - 1)


def _remarks(columns: Columns, variance: float) -> tuple[str, ...]:
    notes = []
    if beyond := (np.flatnonzero(np.abs(columns["acf"]) > 1 + 1e-12) + 1).tolist():
        notes.append(f"Dividing by n − k takes the ACF past ±1 at lag {listed(beyond)}, as few pairs remain.")
    if (missing := np.isnan(columns["pacf"])).any():
        notes.append(
            f"The PACF stops before lag {missing.argmax() + 1:,}: from there the estimates are no valid "
            "correlation sequence, which gaps can cause."
        )
    if not 0 < variance < np.inf:
        notes.append(
            "The variance is too large or too small to be stored. The correlations are not affected."
        )
    return tuple(notes)
