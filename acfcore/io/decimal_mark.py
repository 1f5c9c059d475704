"""Settle whether a file's decimal mark is a point or a comma."""

import re
from collections import Counter

import numpy as np

from acfcore.io.grid import Cells, matches, spread
from acfcore.io.log import Log, quoted
from acfcore.io.number_forms import number_form
from acfcore.io.options import DECIMALS
from acfcore.io.shapes import by_shape

_SAMPLE = 1000
# One mark with three digits after it, as in 1.234, may be either a decimal mark or a thousands separator.
_EITHER = r"^\D*[1-9]\d{0,2}[.,]\d{3}\D*$"


def settle_decimal(cells: Cells, n_rows: int, separator: str | None, given: str | None, log: Log) -> str:
    """'point' or 'comma', for cells that hold one column of `n_rows` after another."""
    if given:
        log.choose("decimal", given, DECIMALS)
        return given
    votes = _votes(cells.take(spread(len(cells), _SAMPLE)))
    either = np.array([], np.int64)
    if not votes:
        marked, open_to_both = matches(cells, "[.,]"), matches(cells, _EITHER)
        telling, either = np.flatnonzero(marked & ~open_to_both), np.flatnonzero(open_to_both)
        votes = _votes(cells.take(telling[spread(len(telling), _SAMPLE)]))
    decimal, doubt = "comma" if votes["comma"] > votes["point"] else "point", None
    if not votes and len(either):
        column = cells.slice(either[0] // n_rows * n_rows, n_rows)
        decimal, doubt = _likelier(column, cells[either[0]].as_py(), separator)
    log.choose("decimal", decimal, DECIMALS, doubt)
    if decimal == "comma" and not doubt:
        log.note("Numbers were read with a decimal comma.")
    return decimal


def _votes(cells: Cells) -> Counter[str]:
    """How many cells are numbers under one decimal mark alone."""
    votes = Counter(
        {word: int(matches(cells, rf"^[-+−]?0[{mark}]\d{{3}}$").sum()) for word, mark in DECIMALS.items()}
    )
    for shape, positions in by_shape(cells):
        if (form := number_form(shape)) and len(form.decimals) == 1:
            votes[form.decimals[0]] += len(positions)
    return +votes


def _likelier(column: Cells, example: str, separator: str | None) -> tuple[str, str | None]:
    """Choose for a column like 1.234: beside 987 the mark groups thousands, and beside 2 it is decimal."""
    mark = "point" if "." in re.sub(r"^\D*|\D*$", "", example) else "comma"
    if separator == "comma" and mark == "point":
        return "point", None
    hundreds, units = matches(column, r"^\D*\d{3}\D*$").sum(), matches(column, r"^\D*[1-9]\d?\D*$").sum()
    if hundreds or units:
        is_decimal = not hundreds or matches(column, r"^\D*\d{3}[.,]").mean() > 0.5
    else:
        is_decimal = mark == "point" or separator == "semicolon"
    decimal = mark if is_decimal else {"point": "comma", "comma": "point"}[mark]
    taken, other = ("a decimal mark", "a thousands separator")[:: 1 if is_decimal else -1]
    return decimal, (
        f"The {mark} in numbers such as {quoted(example)} was read as {taken}. "
        f"If it is {other}, change the decimal mark."
    )
