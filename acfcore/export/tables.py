"""The lag table as people read it, and tables as CSV that spreadsheets open safely."""

import math
from typing import NamedTuple

import pandas as pd

from acfcore.comparison import Comparison
from acfcore.correlation import Correlogram


class Column(NamedTuple):
    """`format` is printf's, or None for a p-value."""

    heading: str
    meaning: str
    format: str | None = "%.4f"

    def text(self, number: float) -> str:
        if math.isnan(number):
            return ""
        return self.format % number if self.format else "< 0.001" if number < 0.001 else f"{number:.3f}"


COLUMNS = {
    "acf": Column("ACF", "The autocorrelation r at this lag."),
    "se": Column("SE", "The standard error of r, by the chosen method."),
    "t": Column("t", "r divided by its standard error.", "%.2f"),
    "band": Column("Band ±", "Half-width of the per-lag band about zero."),
    "band_all": Column("Whole plot ±", "Half-width of the whole-plot (Bonferroni) band."),
    "ci_low": Column("LCL", "Lower confidence limit about r."),
    "ci_high": Column("UCL", "Upper confidence limit about r."),
    "q": Column("Q", "The Ljung-Box statistic over the lags up to this one.", "%.2f"),
    "q_p": Column("p of Q", "The p-value of the Ljung-Box statistic.", None),
    "pacf": Column("PACF", "The partial autocorrelation: what this lag adds to the shorter ones."),
    "pacf_se": Column("PACF SE", "The standard error of the partial autocorrelation."),
    "pacf_t": Column("PACF t", "The partial autocorrelation divided by its standard error.", "%.2f"),
    "pacf_band": Column("PACF band ±", "Half-width of the PACF's per-lag band."),
    "pacf_band_all": Column("PACF whole plot ±", "Half-width of the PACF's whole-plot band."),
    "ar": Column(
        "AR coefficient", "This lag's coefficient in the Yule-Walker AR model of the highest order."
    ),
    "variance_ratio": Column(
        "Variance ratio", "The share of the variance left by an AR model of this order."
    ),
    "acov": Column("Autocovariance", "The autocovariance, in the series' units squared.", "%.6g"),
    "pairs": Column("Pairs", "How many pairs of values the gaps leave at this lag.", "%d"),
}
COMPARISON_COLUMNS = {
    "n_observed": Column("Values", "How many values the series has after the transforms, gaps aside.", "%d"),
    "lag_1": Column("Lag 1", "The autocorrelation at lag 1.", "%.2f"),
    "seasonal": Column("Seasonal", "The autocorrelation at the seasonal lag.", "%.2f"),
    "p_adjusted": Column(
        "White noise p",
        "Ljung-Box's p-value, corrected for the number of series (Holm). A small one rejects white noise.",
        None,
    ),
    "effective_size": Column("Effective size", "How many independent values give as precise a mean.", "%.0f"),
}
FORMULA_STARTS = ("=", "+", "-", "@")


def lag_table(result: Correlogram) -> pd.DataFrame:
    """The result's table, the autocovariances, and the pairs if there are gaps."""
    pairs = {"pairs": result.pairs[1:]} if result.n_observed < result.n else {}
    return result.table.assign(acov=result.autocovariances[1:], **pairs)


def comparison_table(result: Comparison) -> pd.DataFrame:
    """The table and then every lag, under names that a spreadsheet takes as text."""
    table = pd.concat([result.table, result.acf.add_prefix("acf_")], axis=1)
    return table.rename(index=lambda name: as_text_cell(str(name)))


def table_csv(table: pd.DataFrame) -> bytes:
    """For tables whose labels are all our own."""
    text: str = table.to_csv(lineterminator="\n")
    # Excel needs the byte-order mark to read anything but ASCII as UTF-8.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def series_csv(series: pd.Series, name: str) -> bytes:
    return dated_csv(series.to_frame(as_text_cell(name)))


def dated_csv(table: pd.DataFrame) -> bytes:
    """Gaps are empty cells. Rows without dates are numbered from 1."""
    if pd.api.types.is_numeric_dtype(table.index.dtype) and table.index.name is None:
        labels = (table.index + 1).rename("row")
    else:
        labels = table.index.rename("date")
    return table_csv(table.set_axis(labels))


def as_text_cell(text: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.

    Semicolons become commas, as some locales would split the cell there and start a new one.
    """
    cell = " ".join(text.replace(";", ",").split())
    return f"'{cell}" if cell.startswith(FORMULA_STARTS) else cell
