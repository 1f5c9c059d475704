"""Tests of whether the first K autocorrelations are all zero."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from acfcore.arrays import FloatArray, SeriesLike
from acfcore.correlation.bands import acf_errors
from acfcore.correlation.lags import default_lags, settle_lags
from acfcore.correlation.moments import Moments, moments
from acfcore.correlation.robust import most_robust_lags, robust_statistic
from acfcore.display import Displayed
from acfcore.errors import one_of, whole_number
from acfcore.phrases import counted
from acfcore.series.observations import observe

TEST_NAMES = {"ljung-box": "Ljung-Box", "box-pierce": "Box-Pierce", "robust": "Robust portmanteau"}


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

    `method` is "ljung-box", "box-pierce", or "robust", which stays valid when the variance changes.
    For the residuals of a model, `model_df` is its number of coefficients, p + q + P + Q.

    >>> test = white_noise_test(range(20), 3)
    >>> round(test.statistic, 2), test.df, test.pvalue < 0.001
    (36.76, 3, True)

    References: Ljung and Box (1978), Biometrika 65; Dalla, Giraitis and Phillips (2022),
    Econometric Theory 38.
    """
    one_of("method", method, TEST_NAMES)
    series = observe(x)
    n = len(series.values)
    lags, lag_notes = settle_lags(lags, n, default_lags(n, series.period()))
    sums = moments(series, lags)
    return portmanteau(sums, lags, method, model_df, series.notes + lag_notes + sums.notes)


def portmanteau(
    sums: Moments, lags: int, method: str, model_df: int, notes: tuple[str, ...] = ()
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


def running_statistic(sums: Moments, method: str = "ljung-box") -> FloatArray:
    """Q at each lag 1..K: the sum of squared t-values under independent noise."""
    errors = acf_errors(sums, "white-noise" if method == "ljung-box" else "simple")
    return np.nancumsum((sums.r[1:] / errors) ** 2)


def running_df(sums: Moments, model_df: int) -> FloatArray:
    """Degrees of freedom at each lag. A lag that gaps leave without a pair adds none."""
    return np.cumsum(sums.pairs[1:] > 0, dtype=np.float64) - model_df


def upper_tail(statistic: FloatArray, df: FloatArray) -> FloatArray:
    """The chi-squared p-value, taken from the tail directly so that tiny values survive."""
    return np.where((df >= 1) & (statistic >= 0), special.chdtrc(df, statistic), np.nan)
