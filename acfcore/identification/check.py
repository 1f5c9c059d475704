"""Check a fitted model: are its residuals white noise, and does its correlogram match the sample's?"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from acfcore.arima import Fit
from acfcore.arrays import FloatArray
from acfcore.correlation import Correlogram, correlogram, white_noise_test
from acfcore.errors import SeriesError
from acfcore.phrases import counted, listed, p_value

USUAL_LAGS, FEWEST_DF = 20, 3
SLIGHT = 0.1
WHITE, NARROWLY_WHITE = "The residuals look like white noise.", "The residuals only just pass as white noise."


class TheoryMatch(NamedTuple):
    """The correlogram of the differenced series, and the model's own ACF and PACF from lag 1."""

    sample: Correlogram
    acf: FloatArray
    pacf: FloatArray


@dataclass(frozen=True, eq=False)
class Check:
    """A fit's residual correlogram and the verdict on it. A note says why `comparison` is None, if it is.

    A model `passes` only if its residuals are uncorrelated, near normal, and none of them is too large.
    `large` has the rows of those that are.
    """

    fit: Fit
    residuals: Correlogram
    comparison: TheoryMatch | None
    large: tuple[int, ...]
    passes: bool
    headline: str
    evidence: str
    notes: tuple[str, ...]


def check_fit(found: Fit, lags: int | None = None) -> Check:
    """Test the residuals of `found` over `lags` lags, at the 5% level."""
    residuals = found.residual_correlogram(lags or usual_lags(found))
    table = residuals.table
    spikes = table.index[table["acf"].abs() > table["band_all"]].tolist()
    headline, remark = _verdict(found, residuals, spikes)
    spike = f"The residual ACF passes the whole-plot band at {_lags(spikes)}." if spikes else ""
    notes = [f"{spike} {remark}".strip()]
    try:
        sample = correlogram(found.differenced, residuals.lags, period=found.model.period or 1)
        comparison = TheoryMatch(
            sample, found.arma.acf(sample.lags)[1:], found.arma.pacf(sample.pacf_lags)[1:]
        )
    except SeriesError:
        comparison = None
        notes.append(
            "The model's ACF cannot be set against the sample's: a root is on the unit circle, or the gaps "
            "leave too few differences."
        )
    shape = found._shape
    if headline in (WHITE, NARROWLY_WHITE) and shape.notes:
        count = len(shape.large)
        fault = {0: "they are far from normal", 1: "one is too large"}.get(count, f"{count:,} are too large")
        headline = f"The residuals show no clear autocorrelation, but {fault}."
    headline = headline if found.converged else "The fit did not converge."
    passes, large = headline in (WHITE, NARROWLY_WHITE), tuple(each.row for each in shape.large)
    evidence = _evidence(found, residuals)
    return Check(
        found, residuals, comparison, large, passes, headline, evidence, (*filter(None, notes), *shape.notes)
    )


def usual_lags(found: Fit) -> int:
    """Twenty lags or two cycles, up to n/4. Many more would dilute the test."""
    wanted = max(USUAL_LAGS, 2 * (found.model.period or 1))
    return max(min(wanted, len(found.residuals) // 4), found.model_df + FEWEST_DF)


def _verdict(found: Fit, residuals: Correlogram, spikes: list[int]) -> tuple[str, str]:
    """The conclusion, and a remark on it."""
    table, test, alpha = residuals.table, residuals.test, residuals.alpha
    if math.isnan(test.pvalue):
        return "The residuals cannot be tested.", "Use more lags, or fewer terms."
    if test.pvalue >= alpha:
        low = table.index[table["q_p"] < alpha].tolist()
        remark = f"The verdict depends on the number of lags: p is below {alpha:g} at {_lags(low)}."
        is_clear = not spikes and len(low) <= test.df / 3
        return WHITE if is_clear else NARROWLY_WHITE, remark * bool(low)
    robust = white_noise_test(found.residuals, test.lags, method="robust", model_df=found.model_df)
    if robust.lags == test.lags and robust.pvalue >= alpha and _has_clusters(found, test.lags):
        return (
            "The residuals look uncorrelated, but their variance changes.",
            "Large residuals cluster, which alone makes Ljung-Box reject too often. The robust test allows "
            f"for that, and finds no autocorrelation ({p_value(robust.pvalue)}).",
        )
    if (largest := table["acf"].abs().max()) < SLIGHT:
        return (
            "The residuals are not quite white noise.",
            f"No autocorrelation is larger than {largest:.2f}, so a larger model would gain little.",
        )
    return (
        "The residuals are not white noise.",
        f"Try another candidate{', or a term at such a lag' * bool(spikes)}.",
    )


def _evidence(found: Fit, residuals: Correlogram) -> str:
    test = residuals.test
    fitted = f"p + q{' + P + Q' * bool(found.model.period)} = {found.model_df}"
    if math.isnan(test.pvalue):
        return f"Over {counted(test.lags, 'lag')}, with {fitted}, Ljung-Box has no degree of freedom."
    return (
        f"The Ljung-Box statistic is {test.statistic:,.1f} over {counted(test.lags, 'lag')} "
        f"({p_value(test.pvalue)}). With {fitted} taken off, it has {counted(test.df, 'degree')} of freedom."
    )


def _has_clusters(found: Fit, lags: int) -> bool:
    try:
        squares = correlogram(found.residuals, lags, of="squares")
    except SeriesError:  # residuals that are all of one size
        return False
    return squares.test.pvalue < squares.alpha


def _lags(lags: list[int]) -> str:
    return f"lag{'s' * (len(lags) > 1)} {listed(lags)}"
