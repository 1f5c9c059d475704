"""Tell what kind of thing each cell holds, from its shape alone."""

from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from acfcore.io.date_forms import date_form, is_clock, season_of
from acfcore.io.grid import Cells, Grid
from acfcore.io.number_forms import is_missing_mark, number_form
from acfcore.io.shapes import LONGEST_SHAPE, MOST_SHAPES, shapes_of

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
    shapes, codes = shapes_of(cells)
    kinds = np.full(len(shapes), Kind.TEXT, np.int8)
    commonest = np.argsort(-np.bincount(codes, minlength=len(shapes)), kind="stable")[:MOST_SHAPES]
    kinds[commonest] = [_kind(shape) for shape in shapes.take(commonest).to_pylist()]
    return kinds[codes]


def kinds_in(grid: Grid, rows: ArrayLike, width: int) -> Kinds:
    """The kinds of the first `width` cells of these rows, as a matrix."""
    return kinds_of(grid.by_row(rows, np.arange(width))).reshape(-1, width)


def _kind(shape: str) -> Kind:
    if not shape:
        return Kind.EMPTY
    if len(shape) > LONGEST_SHAPE:
        return Kind.TEXT
    if is_missing_mark(shape):
        return Kind.MISSING
    if "0" not in shape:
        return Kind.SEASON if season_of(shape) else Kind.TEXT
    if is_clock(shape):
        return Kind.CLOCK
    form = number_form(shape)
    if form and not form.flagged:
        return Kind.NUMBER
    # '1989 JAN' is a date, though it has the shape of a number with a flag.
    names_a_season = season_of(shape.lstrip("0 .-")) is not None
    if (not form or names_a_season) and date_form(shape):
        return Kind.DATE
    if season_of(shape):
        return Kind.SEASON
    return Kind.NUMBER if form else Kind.TEXT
