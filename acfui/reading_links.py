"""The URL parameters that override how a file is read."""

from collections.abc import Mapping
from typing import Any

from acfcore.io.options import DECIMALS, FREQUENCIES, LAYOUTS, SEPARATORS
from acfcore.series.aggregation import STEPS, SUMMARIES
from acfui import state
from acfui.parameters import Parameter, choice, flag, integer, text

NO_DATES = "(none)"

# Each keyword of `read`, and the parameter that carries it, in the order that reading needs them.
OVERRIDES: Mapping[str, Parameter[Any]] = {
    "sheet": text("sheet", None),
    "encoding": text("encoding", None, 20),
    "separator": choice("sep", None, SEPARATORS),
    "layout": choice("layout", None, LAYOUTS),
    "header_row": integer("header", None, 0, 10_000),
    "date_column": text("datecol", None),
    "day_first": flag("dayfirst", None),
    "decimal": choice("decimal", None, DECIMALS),
    "frequency": choice("freq", None, FREQUENCIES),
    "keep_sentinels": flag("sentinels", None),
    "step": choice("step", None, STEPS),
    "aggregate": choice("agg", None, SUMMARIES),
    "row_order": flag("roworder", None),
}
START = text("start", None, 40)
END = text("end", None, 40)
ALL = (*OVERRIDES.values(), START, END)


def overrides() -> dict[str, Any]:
    """The keywords for `read` that the visitor has set."""
    given = {keyword: state.get(parameter) for keyword, parameter in OVERRIDES.items()}
    if given["date_column"] == NO_DATES:
        given["date_column"] = 0
    return {keyword: value for keyword, value in given.items() if value is not None}


def window() -> dict[str, str]:
    ends = {"start": state.get(START), "end": state.get(END)}
    return {keyword: end for keyword, end in ends.items() if end is not None}
