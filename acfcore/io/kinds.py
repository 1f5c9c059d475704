"""Tell what kind of thing each cell holds, from its stencil alone."""

import re
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from acfcore.io.dates import date_form, is_clock, season_of
from acfcore.io.grid import Cells, Grid
from acfcore.io.numbers import is_missing_mark, number_form
from acfcore.io.stencils import LONGEST_STENCIL, MOST_STENCILS, stencils_of

Kinds = NDArray[np.int8]


class Kind(IntEnum):
    EMPTY = 0
    MISSING = 1
    NUMBER = 2
    DATE = 3
    CLOCK = 4
    SEASON = 5
    TEXT = 6


def kinds_of(cells: Cells) -> Kinds:
    stencils, codes = stencils_of(cells)
    kinds = np.full(len(stencils), Kind.TEXT, np.int8)
    commonest = np.argsort(-np.bincount(codes, minlength=len(stencils)), kind="stable")[:MOST_STENCILS]
    kinds[commonest] = [_kind(stencil) for stencil in stencils.take(commonest).to_pylist()]
    return kinds[codes]


def kinds_in(grid: Grid, rows: ArrayLike, width: int) -> Kinds:
    """The kinds of the first `width` cells of these rows, as a matrix."""
    return kinds_of(grid.by_row(rows, np.arange(width))).reshape(-1, width)


def _kind(stencil: str) -> Kind:
    if not stencil:
        return Kind.EMPTY
    if len(stencil) > LONGEST_STENCIL:
        return Kind.TEXT
    if is_missing_mark(stencil):
        return Kind.MISSING
    if "0" not in stencil:
        return Kind.SEASON if season_of(stencil) else Kind.TEXT
    if is_clock(stencil):
        return Kind.CLOCK
    form = number_form(stencil)
    if form and not form.flagged:
        return Kind.NUMBER
    # '1989 JAN' is a date, though it has the stencil of a number with a flag.
    names_a_season = season_of(stencil.lstrip("0 .-年")) is not None
    if (not form or names_a_season or re.fullmatch("0000年.半.|0000.반기", stencil)) and date_form(stencil):
        return Kind.DATE
    if season_of(stencil):
        return Kind.SEASON
    return Kind.NUMBER if form else Kind.TEXT
