"""The standard errors on offer, and the one builder of tables with bands, for the ACF, PACF and CCF."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from acfcore.arrays import FloatArray
from acfcore.correlation.sums import LaggedSums

Columns = dict[str, FloatArray]


@dataclass(frozen=True)
class StandardError:
    """One choice of `se`. `null` ends the legend's "per-lag band, if", and `variances` runs over lags 1..K.

    One that `is_robust` holds when the variance changes. It serves the PACF too, where the others
    give way to 1/√n, and it brings the robust portmanteau test.
    """

    name: str
    title: str
    null: str
    variances: Callable[[LaggedSums], FloatArray]
    is_robust: bool = False

    def of_acf(self, sums: LaggedSums) -> FloatArray:
        return np.sqrt(self.variances(sums))

    def of_pacf(self, sums: LaggedSums) -> FloatArray:
        return (self if self.is_robust else SIMPLE).of_acf(sums)


def _bartlett(sums: LaggedSums) -> FloatArray:
    earlier: FloatArray = np.concatenate([[0.0], np.nancumsum(sums.r[1:-1] ** 2)])
    return (1 + 2 * earlier) / sums.sizes[1:]


def _white_noise(sums: LaggedSums) -> FloatArray:
    return sums.pairs[1:] / sums.sizes[1:] ** 2 * sums.series.n_observed / (sums.series.n_observed + 2)


def _robust(sums: LaggedSums) -> FloatArray:
    return sums.squared_sums[1:] / (sums.sizes[1:] * float(sums.sums[0]) / sums.series.n_observed) ** 2


BARTLETT = StandardError("bartlett", "Bartlett", "only earlier lags matter", _bartlett)
WHITE_NOISE = StandardError(
    "white-noise", "White noise (independent model)", "independent noise", _white_noise
)
SIMPLE = StandardError("simple", "Simple, 1/√n", "independent noise", lambda sums: 1 / sums.sizes[1:])
ROBUST = StandardError("robust", "Robust to changing variance", "uncorrelated noise", _robust, is_robust=True)
STANDARD_ERRORS = {each.name: each for each in (BARTLETT, WHITE_NOISE, SIMPLE, ROBUST)}


def critical_value(alpha: float, tests: int = 1) -> float:
    """The two-sided normal quantile, with Bonferroni's correction for several tests."""
    return float(-special.ndtri(alpha / (2 * tests)))


def two_sided_p(t: FloatArray) -> FloatArray:
    p: FloatArray = 2 * special.ndtr(-np.abs(t))
    return p


def t_values(estimates: FloatArray, errors: FloatArray) -> FloatArray:
    """A robust standard error is zero only where every product is, and then so is the estimate."""
    t: FloatArray = np.divide(estimates, errors, out=np.zeros_like(estimates), where=errors != 0)
    return t


def confidence_limits(sums: LaggedSums, alpha: float) -> tuple[FloatArray, FloatArray]:
    """Limits about r at lags 1..K, by Fisher's transformation, which keeps them within ±1."""
    inside = 1 - np.finfo(float).eps
    centre = np.arctanh(np.clip(sums.r[1:], -inside, inside))
    with np.errstate(divide="ignore"):
        reach = critical_value(alpha) / np.sqrt(np.maximum(sums.sizes[1:] - 3, 0))
    return np.tanh(centre - reach), np.tanh(centre + reach)


def with_bands(
    name: str,
    estimates: FloatArray,
    errors: FloatArray,
    alpha: float,
    *,
    multiplier: float | None = None,
    prefix: str = "",
    with_p: bool = False,
) -> Columns:
    """The estimates under `name`, and their se, t, p, band and band_all, each behind the `prefix`."""
    t = t_values(estimates, errors)
    columns = {"se": errors, "t": t} | ({"p": two_sided_p(t)} if with_p else {})
    columns["band"] = (multiplier or critical_value(alpha)) * errors
    columns["band_all"] = critical_value(alpha, len(estimates)) * errors
    return {name: estimates} | {prefix + heading: column for heading, column in columns.items()}


def table_by_lag(columns: Columns, first: int = 1) -> pd.DataFrame:
    """One block of numbers, in which a shorter column ends in NaN."""
    rows = max(map(len, columns.values()))
    block = np.full((len(columns), rows), np.nan)
    for row, column in zip(block, columns.values(), strict=True):
        row[: len(column)] = column
    return pd.DataFrame(block.T, pd.RangeIndex(first, first + rows, name="lag"), list(columns), copy=False)
