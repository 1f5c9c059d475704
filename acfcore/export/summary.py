"""A correlogram's headline numbers and its white-noise verdict, in words."""

import math
from collections.abc import Iterable

import pandas as pd

from acfcore.correlation import TEST_NAMES, Correlogram
from acfcore.interpretation import Finding, size_beside
from acfcore.phrases import counted, p_value, percent
from acfcore.series import infer_step, time_labels


def headline_numbers(result: Correlogram) -> dict[str, str]:
    errors = result.table["pacf_se"]
    low, high = f"{errors.min():.4g}", f"{errors.max():.4g}"
    return {
        "Values": f"{result.n_observed:,}{_and_gaps(result.n - result.n_observed)}",
        "Mean": _readable(result.mean),
        "Variance": _readable(result.variance),
        "SE of the PACF": low if low == high else f"{low} to {high}",
    }


def extent(series: pd.Series) -> str:
    """How many values a series has and when, so that a misread file shows at a glance.

    >>> extent(pd.Series([1, 2, None, 4], pd.date_range("2020-01", periods=4, freq="MS")))
    '3 values and 1 gap, every month from 2020-01 to 2020-04'
    """
    present = int(series.count())
    values = counted(present, "value") + _and_gaps(len(series) - present)
    if not isinstance(series.index, pd.DatetimeIndex):
        return f"{values}, with no dates"
    step = infer_step(series.index)
    first, last = time_labels(series.index[[0, -1]], step)
    spacing = f"every {step.describe().removeprefix('1 ')}" if step else "unevenly spaced"
    return f"{values}, {spacing} from {first} to {last}"


def verdict(result: Correlogram) -> tuple[str, str]:
    """The conclusion of the white-noise test, and the evidence for it."""
    test = result.test
    evidence = f"{TEST_NAMES[test.method]} Q = {test.statistic:,.2f} over {counted(test.lags, 'lag')}"
    if math.isnan(test.pvalue):
        return "No white-noise verdict.", f"{evidence}; the notes say why it has no p-value."
    freedom = f"{counted(test.df, 'degree')} of freedom"
    outcome = "rejected" if test.pvalue < result.alpha else "not rejected"
    return (
        f"White noise is {outcome} at the {percent(result.alpha)} level.",
        f"{evidence}, {freedom}, {p_value(test.pvalue)}. Null hypothesis: "
        f"{test.null_hypothesis[0].lower()}{test.null_hypothesis[1:]}",
    )


def worth(result: Correlogram, findings: Iterable[Finding]) -> str:
    """The effective sample size in a sentence. Squares and normal scores have none."""
    return size_beside(findings, result._series).summary if result.of == "values" else ""


def _and_gaps(gaps: int) -> str:
    return f" and {counted(gaps, 'gap')}" if gaps else ""


def _readable(number: float) -> str:
    text = f"{number:,.0f}" if 1e5 <= abs(number) < 1e12 else f"{number:,.6g}"
    return text.replace("-", "−")
