"""A fitted model and its forecast as people read them: in a page, in the report and in a spreadsheet."""

import re
from html import escape

import pandas as pd

from acfcore.arima import Fit, Forecast
from acfcore.export.tables import dated_csv
from acfcore.phrases import amount, counted, p_value, percent, signed
from acfcore.series import line_up, time_words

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


def forecast_csv(found: Forecast) -> bytes:
    return dated_csv(found.table)
