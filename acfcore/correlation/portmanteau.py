"""Tests of whether the first K autocorrelations are all zero."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.correlation.bands import SIMPLE, WHITE_NOISE, t_values
from acfcore.correlation.defaults import default_lags, settle_lags
from acfcore.correlation.sums import LaggedSums, lagged_sums
from acfcore.display import Displayed
from acfcore.errors import one_of, whole_number
from acfcore.phrases import counted
from acfcore.series import observe

TEST_NAMES = {"ljung-box": "Ljung-Box", "box-pierce": "Box-Pierce", "robust": "Robust portmanteau"}
KEEP_ABOVE = 2.576  # the authors' threshold: keep a correlation between t-values if significant at 1%
MOST_ROBUST_LAGS = 100
MOST_ROBUST_WORK = 400_000_000
ROWS_AT_ONCE = 4096


@dataclass(frozen=True, eq=False, repr=False)
class WhiteNoiseTest(Displayed):
    """The outcome of a portmanteau test. Where `pvalue` is NaN, a note says why."""

    method: str
    lags: int
    statistic: float
    df: int
    pvalue: float
    null_hypothesis: str
    notes: tuple[str, ...]

    def _heading(self) -> str:
        return f"{TEST_NAMES[self.method]} test. Null hypothesis: {self.null_hypothesis}"

    def _frame(self) -> pd.DataFrame:
        row = {"statistic": self.statistic, "df": self.df, "pvalue": self.pvalue}
        return pd.DataFrame(row, index=pd.Index([self.lags], name="lags"))


def white_noise_test(
    x: SeriesLike, lags: int | None = None, *, method: str = "ljung-box", model_df: int = 0
) -> WhiteNoiseTest:
    """Test that the series has no autocorrelation at lags 1..K.

    Parameters
    ----------
    x : array_like or pandas.Series
        The series, in time order. NaN is a gap, and so is a date absent from a regular calendar.
    lags : int, optional
        The highest lag K, at most n − 1. The default grows with n, and covers two seasons.
    method : {"ljung-box", "box-pierce", "robust"}, default "ljung-box"
        The robust test stays valid when the variance changes.
    model_df : int, default 0
        For the residuals of a model, its number of coefficients, p + q + P + Q.

    Returns
    -------
    WhiteNoiseTest
        With `statistic`, `df`, `pvalue` and the `null_hypothesis` in words.

    References
    ----------
    Ljung and Box (1978), Biometrika 65; Dalla, Giraitis and Phillips (2022), Econometric Theory 38.

    Examples
    --------
    >>> test = white_noise_test(range(20), 3)
    >>> round(test.statistic, 2), test.df, test.pvalue < 0.001
    (36.76, 3, True)
    """
    one_of("method", method, TEST_NAMES)
    series = observe(x)
    n = len(series.values)
    lags, lag_notes = settle_lags(lags, n, default_lags(n, series.period()))
    sums = lagged_sums(series, lags)
    return portmanteau(sums, lags, method, model_df, series.notes + lag_notes + sums.notes)


def portmanteau(
    sums: LaggedSums, lags: int, method: str, model_df: int, notes: tuple[str, ...] = ()
) -> WhiteNoiseTest:
    model_df = whole_number("model_df", model_df)
    if method == "robust":
        if lags > (most := most_robust_lags(len(sums.series.values))):
            notes += (f"The robust test covers the first {most} of the {lags:,} lags, to bound its work.",)
            lags = most
        statistic = robust_statistic(sums, lags)
        null = f"The values are uncorrelated up to lag {lags:,}, though their variance may change."
    else:
        statistic = float(running_statistic(sums, method)[lags - 1])
        null = f"The values are independent noise, with no autocorrelation up to lag {lags:,}."

    df = int(running_df(sums, model_df)[lags - 1])
    if df < 1:
        notes += (
            f"The white-noise test has no p-value: {counted(lags, 'lag')} and "
            f"{counted(model_df, 'fitted coefficient')} leave no degree of freedom. Use more lags.",
        )
    elif statistic < 0:
        notes += ("The robust statistic came out negative, so it has no p-value. Use fewer lags.",)
    pvalue = float(upper_tail(np.array(statistic), np.array(df)))
    return WhiteNoiseTest(method, lags, statistic, df, pvalue, null, notes)


def running_statistic(sums: LaggedSums, method: str = "ljung-box") -> FloatArray:
    """Q at each lag 1..K: the sum of squared t-values under independent noise."""
    errors = (WHITE_NOISE if method == "ljung-box" else SIMPLE).of_acf(sums)
    return np.nancumsum((sums.r[1:] / errors) ** 2)


def running_df(sums: LaggedSums, model_df: int) -> FloatArray:
    """Degrees of freedom at each lag. A lag that gaps leave without a pair adds none."""
    return np.cumsum(sums.pairs[1:] > 0, dtype=np.float64) - model_df


def upper_tail(statistic: FloatArray, df: FloatArray) -> FloatArray:
    """The chi-squared p-value, taken from the tail directly so that tiny values survive."""
    return np.where((df >= 1) & (statistic >= 0), special.chdtrc(df, statistic), np.nan)


def most_robust_lags(n: int) -> int:
    """The statistic costs n·K², so K is bounded."""
    return min(MOST_ROBUST_LAGS, max(10, math.isqrt(MOST_ROBUST_WORK // n)))


def robust_statistic(sums: LaggedSums, lags: int) -> float:
    """Dalla, Giraitis and Phillips' t′R⁻¹t, with R the thresholded correlations of the robust t-values."""
    t = t_values(sums.sums[1 : lags + 1], np.sqrt(sums.squared_sums[1 : lags + 1]))
    correlations = _correlations_of_t(sums.filled_deviations(), lags)
    return float(t @ np.linalg.lstsq(correlations, t)[0])


def _correlations_of_t(deviations: FloatArray, lags: int) -> FloatArray:
    cross, cross_of_squares = np.zeros((2, lags, lags))
    for start in range(0, len(deviations), ROWS_AT_ONCE):
        products = _products(deviations, lags, start, ROWS_AT_ONCE)
        cross += products.T @ products
        products *= products
        cross_of_squares += products.T @ products

    # Entry (j, k) is lag k's sum of squares over the times at which lag j exists too.
    too_early = np.cumsum(_products(deviations, lags, 0, lags) ** 2, axis=0)
    shared = np.maximum(np.diag(cross) - too_early, 0)
    norms = np.sqrt(shared * shared.T)
    kept = (np.abs(cross) > KEEP_ABOVE * np.sqrt(cross_of_squares)) & (norms > 0)
    correlations: FloatArray = np.divide(cross, norms, out=np.zeros_like(cross), where=kept)
    np.fill_diagonal(correlations, 1)
    return correlations


def _products(deviations: FloatArray, lags: int, start: int, rows: int) -> FloatArray:
    """A row for each time from `start`: its value times those 1..K steps before, or zero if there is none."""
    now = deviations[start : start + rows]
    before = np.pad(deviations[max(start - lags, 0) : start + len(now) - 1], (max(lags - start, 0), 0))
    products: FloatArray = sliding_window_view(before, lags)[:, ::-1] * now[:, np.newaxis]
    return products
