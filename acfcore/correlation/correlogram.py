"""The ACF and PACF of a series in one table, with standard errors, bands and tests."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from acfcore.arrays import FloatArray, IntArray, SeriesLike
from acfcore.correlation.autocorrelation import MOST_PACF_LAGS
from acfcore.correlation.autoregression import durbin_levinson
from acfcore.correlation.bands import STANDARD_ERRORS, Columns, confidence_limits, table_by_lag, with_bands
from acfcore.correlation.defaults import DEFAULT_ALPHA, preset_named, settle_lags
from acfcore.correlation.portmanteau import (
    WhiteNoiseTest,
    portmanteau,
    running_df,
    running_statistic,
    upper_tail,
)
from acfcore.correlation.sums import LaggedSums, lagged_sums, subject_of
from acfcore.display import Displayed
from acfcore.errors import SeriesError, flag, one_of, probability, whole_number
from acfcore.phrases import listed
from acfcore.series import Observations, observe

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MOST_PAIRS = 1500


@dataclass(frozen=True, eq=False, repr=False)
class Correlogram(Displayed):
    """A correlogram, and the choices behind it.

    `table` has a row for each lag. `band` and `band_all` are half-widths about zero, for one lag
    and for the whole plot; `ci_low` and `ci_high` are confidence limits about the estimate.
    `n` counts gaps and `n_observed` does not. `variance` has the divisor `n_observed` − 1.
    `autocovariances` and `pairs`, the number of complete pairs, run from lag 0.
    """

    table: pd.DataFrame
    autocovariances: FloatArray
    pairs: IntArray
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
        """Draw the series, the ACF and the PACF, one above the other.

        Guide lines stand at the multiples of `period`. Whether a season is there is for `diagnose` to say.

        Parameters
        ----------
        title : str, optional
            Plain text above the figure.
        colors : sequence of str, optional
            CSS colours for the stems, the per-lag band and the whole-plot band, in that order.
        series, acf, pacf : bool, default True
            Which panels to draw.
        limits : bool, optional
            Add the confidence limits about r, as the StatPlus preset does by default.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> figure = correlogram(range(20)).plot(title="A straight line", pacf=False)
        """
        from acfcore.figures import as_figure, correlogram_spec, palette_of

        if not isinstance(title, str | None):
            raise SeriesError(f"title must be text, not {title!r}.")
        shown: dict[str, Any] = {"series": series, "acf": acf, "pacf": pacf, "limits": limits}
        shown = {name: flag(name, on) for name, on in shown.items() if (name, on) != ("limits", None)}
        return as_figure(correlogram_spec(self, title=title, palette=palette_of(colors), **shown))

    def _heading(self) -> str:
        name = f" of {self._series.name}" if self._series.name else ""
        return f"Correlogram{name}: n = {self.n:,}, mean {self.mean:.6g}, variance {self.variance:.6g}"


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

    Parameters
    ----------
    x : array_like or pandas.Series
        The series, in time order. NaN is a gap, and so is a date absent from a regular calendar.
    lags : int, optional
        The highest lag K, at most n − 1. The default grows with n, and covers two seasons.
    se : {"bartlett", "white-noise", "simple", "robust"}, default "bartlett"
        The standard error, which sets the null hypothesis of the bands.
    alpha : float, default 0.05
        The significance level of the bands and the test.
    model_df : int, default 0
        For the residuals of a model, its number of coefficients, p + q + P + Q.
    preset : {"origin", "statplus", "perarma", "r", "statsmodels"}, optional
        Take that tool's defaults, to get its numbers. An argument given beside it wins.
    pacf_lags : int, optional
        A lag count for the PACF alone.
    pacf_alpha : float, optional
        A significance level for the PACF alone.
    adjusted : bool, default False
        Multiply the ACF at lag k by n/(n − k).
    center : bool, default True
        False takes the mean as a known zero.
    period : int, optional
        The values in one seasonal cycle. It comes from the dates unless given; 1 means none.
    of : {"values", "squares", "normal-scores"}, default "values"
        Squares show whether large moves cluster. Normal scores keep outliers from dominating.

    Returns
    -------
    Correlogram
        With a `table` of a row a lag, the `test`, `notes` and `plot()`.

    References
    ----------
    Box, Jenkins, Reinsel and Ljung, Time Series Analysis, 5th edition, section 6.2.

    Examples
    --------
    >>> correlogram(range(1, 21), 2).table[["acf", "band"]].round(4).to_numpy().tolist()
    [[0.85, 0.4383], [0.7015, 0.6853]]
    """
    defaults = preset_named(preset)
    se = defaults.se if se is None else one_of("se", se, STANDARD_ERRORS)
    multiplier = defaults.multiplier if alpha is None else None
    pacf_multiplier = multiplier if pacf_alpha is None else None
    alpha = DEFAULT_ALPHA if alpha is None else probability("alpha", alpha)
    pacf_alpha = alpha if pacf_alpha is None else probability("pacf_alpha", pacf_alpha)
    adjusted = defaults.adjusted if adjusted is None else flag("adjusted", adjusted)
    center, model_df = flag("center", center), whole_number("model_df", model_df)

    series = observe(x)
    subject = subject_of(series, of, center=center)
    n, period = len(series.values), series.period(period)
    lags, lag_notes = settle_lags(lags, n, defaults.lags(n, period))
    pacf_lags, pacf_lag_notes = settle_lags(pacf_lags, n, lags, name="pacf_lags")
    if pacf_lags > MOST_PACF_LAGS:
        pacf_lags, pacf_lag_notes = MOST_PACF_LAGS, (f"The PACF is limited to {MOST_PACF_LAGS:,} lags.",)

    sums = lagged_sums(subject, max(lags, pacf_lags), center=center)
    errors, recursion = STANDARD_ERRORS[se], durbin_levinson(sums.r[: pacf_lags + 1])
    r, q = sums.autocorrelations(adjusted=adjusted)[1 : lags + 1], running_statistic(sums)[:lags]
    low, high = confidence_limits(sums, alpha)
    columns = with_bands("acf", r, errors.of_acf(sums)[:lags], alpha, multiplier=multiplier)
    columns |= {"ci_low": low[:lags], "ci_high": high[:lags]}
    columns |= {"q": q, "q_p": upper_tail(q, running_df(sums, model_df)[:lags])}
    pacf_errors = errors.of_pacf(sums)[:pacf_lags]
    columns |= with_bands(
        "pacf", recursion.pacf, pacf_errors, pacf_alpha, multiplier=pacf_multiplier, prefix="pacf_"
    )
    columns |= {"ar": recursion.ar, "variance_ratio": recursion.variance_ratio}
    test = portmanteau(sums, lags, "robust" if errors.is_robust else defaults.test, model_df)
    variance = _variance(sums if subject is series and center else lagged_sums(series, 0))
    notes = subject.notes + lag_notes + pacf_lag_notes + sums.notes + _remarks(columns, variance) + test.notes
    return Correlogram(
        table=table_by_lag(columns),
        autocovariances=sums.autocovariances(adjusted=adjusted),
        pairs=sums.pairs.astype(np.int64),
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


@dataclass(frozen=True, eq=False)
class LagPairs:
    """x[t−k] and x[t] for up to `MOST_PAIRS` of the `total` complete pairs."""

    lag: int
    earlier: FloatArray
    later: FloatArray
    total: int
    mean: float
    r: float


def lag_pairs(result: Correlogram, lag: int) -> LagPairs:
    subject = result._subject
    earlier, later = subject.values[:-lag], subject.values[lag:]
    complete = np.flatnonzero(~np.isnan(earlier) & ~np.isnan(later))
    total = len(complete)
    if total > MOST_PAIRS:
        # At random, since every m-th pair could fall in step with a season.
        complete = complete[np.random.default_rng(0).choice(total, MOST_PAIRS, replace=False)]
    return LagPairs(
        lag, earlier[complete], later[complete], total, subject.mean, result.table["acf"].loc[lag]
    )


def _variance(sums: LaggedSums) -> float:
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
