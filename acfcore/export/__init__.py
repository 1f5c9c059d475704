"""Results to take away: summaries, tables, the HTML report, Python code and links with data."""

from acfcore.export.packing import pack, unpack
from acfcore.export.python_code import call, series_literal, snippet
from acfcore.export.report import ModelChapter, Report
from acfcore.export.summary import (
    coefficient_table,
    extent,
    fit_summary,
    forecast_summary,
    headline_numbers,
    verdict,
    worth,
)
from acfcore.export.tables import (
    COLUMNS,
    COMPARISON_COLUMNS,
    Column,
    comparison_table,
    dated_csv,
    lag_table,
    series_csv,
    table_csv,
)

__all__ = [
    "COLUMNS", "COMPARISON_COLUMNS", "Column", "ModelChapter", "Report", "call", "coefficient_table",
    "comparison_table", "dated_csv", "extent", "fit_summary", "forecast_summary", "headline_numbers",
    "lag_table", "pack", "series_csv", "series_literal", "snippet", "table_csv", "unpack", "verdict", "worth",
]  # fmt: skip
