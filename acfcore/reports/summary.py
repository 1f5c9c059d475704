"""A correlogram's headline numbers and its white-noise verdict, in words."""

import math

from acfcore.estimation.correlogram import Correlogram
from acfcore.estimation.portmanteau import TEST_NAMES
from acfcore.phrases import counted, p_value, percent


def headline_numbers(result: Correlogram) -> dict[str, str]:
    gaps = result.n - result.n_observed
    errors = result.table["pacf_se"]
    low, high = f"{errors.min():.4g}", f"{errors.max():.4g}"
    return {
        "Values": f"{result.n_observed:,}" + (f" and {counted(gaps, 'gap')}" if gaps else ""),
        "Mean": _readable(result.mean),
        "Variance": _readable(result.variance),
        "SE of the PACF": low if low == high else f"{low} to {high}",
    }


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


def _readable(number: float) -> str:
    text = f"{number:,.0f}" if 1e5 <= abs(number) < 1e12 else f"{number:,.6g}"
    return text.replace("-", "−")
