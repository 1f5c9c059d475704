"""A correlogram, a fitted model and a forecast as people read them, in a page and in the report."""

import math
import re
from collections.abc import Iterable
from html import escape

import pandas as pd

from acfcore.arima import Fit, Forecast
from acfcore.correlation import TEST_NAMES, Correlogram
from acfcore.interpretation import Finding, size_beside
from acfcore.phrases import amount, counted, p_value, percent, signed
from acfcore.series import infer_step, line_up, time_labels, time_words

# Our own LaTeX and nothing more, in the order in which it is replaced.
LATEX_AS_HTML = {
    r"\\,": "",
    r"\\quad": "&emsp;",
    r"\\times": "×",
    r"\\text\{(\w+)\}": r"\1",
    r"_(?:\{(.*?)\}|(t))": r"<sub>\1\2</sub>",
    r"\^\{(.*?)\}": r"<sup>\1</sup>",
    "-": "−",
}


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


def coefficient_table(found: Fit) -> pd.DataFrame:
    """As text. A fixed season's many waves are left out."""
    rows = [
        (name, amount(estimate, 4), amount(se, 4), signed(t), p_value(p))
        for name, estimate, se, t, p in found.table.itertuples()
        if not name.startswith("season")
    ]
    return pd.DataFrame(rows, columns=["Coefficient", "Estimate", "SE", "t", "p-value"])


def fit_summary(found: Fit) -> str:
    waves = int(found.table.index.astype(str).str.startswith("season").sum())
    sentences = [
        f"The fixed seasons take {counted(waves, 'more coefficient')}, for sines and cosines." * bool(waves),
        "B steps back in time: B x[t] = x[t−1]." * ("B" in found.equation()),
        f"The shocks e have the standard deviation {amount(found.model.sigma, 4)}. Over "
        f"{found.residuals.count():,} values the log-likelihood is {signed(found.log_likelihood, 1)}, "
        f"BIC {signed(found.bic, 1)} and AIC {signed(found.aic, 1)}.",
    ]
    return " ".join(filter(None, sentences))


def equation_html(found: Fit) -> str:
    """For a page that cannot set LaTeX."""
    html = escape(found.equation())
    for latex, replacement in LATEX_AS_HTML.items():
        html = re.sub(latex, replacement, html)
    return html


def forecast_summary(found: Forecast) -> str:
    """The last step in a sentence."""
    centre, low, high = found.table.iloc[-1]
    whole = line_up(pd.concat([found.history.iloc[-100:], found.table["forecast"]]))
    # Enough digits to tell the limits from the forecast.
    digits = next((n for n in range(3, 12) if high - low > 10 ** (2 - n) * abs(centre)), 3)
    return (
        f"The forecast for {time_words(whole, len(whole.values) - 1)} is {amount(centre, digits)}, with "
        f"{percent(1 - found.alpha)} limits of {amount(low, digits)} and {amount(high, digits)}."
    )
