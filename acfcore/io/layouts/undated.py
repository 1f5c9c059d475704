"""Tell the rows of data from other rows, in a table that has no dates to go by."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from acfcore.io.body import EDGE_ROWS, Body, fitting_rows
from acfcore.io.grid import Integers, matches
from acfcore.io.kinds import Kind, kinds_in
from acfcore.io.limits import no_series
from acfcore.io.log import Log, quoted
from acfcore.phrases import counted

_SUMMARY = r"(?i)^(grand )?(totals?|sum|summe|gesamt|mean|average|avg|median|min|max|count|std|sd)\b\W*$"


def undated_body(body: Body, header: list[str], log: Log) -> Body:
    """The body less its footer and any repeated header, and with the blank rows that are gaps."""
    grid, rows = body.grid, body.rows
    tail = rows[-min(EDGE_ROWS, 200_000 // body.width + 2) :]
    undated = np.where(body.kinds == Kind.DATE, Kind.TEXT, body.kinds)
    fits = fitting_rows(kinds_in(grid, tail, body.width), undated)
    for column in body.columns_of(Kind.TEXT, Kind.SEASON, Kind.CLOCK, Kind.EMPTY, Kind.DATE)[:2]:
        fits &= ~matches(grid.column(column, tail), _SUMMARY)
    keep = rows <= tail[np.flatnonzero(fits)[-1]] if fits.any() else np.ones(len(rows), bool)
    first = body.columns_of(Kind.NUMBER)[0]
    if header[first]:
        keep &= (
            ~pc.equal(body.column(first), header[first]).to_numpy(zero_copy_only=False)
            | header[first].isdigit()
        )
    if not keep.all():
        note_skipped(body, rows[~keep], log)
    _refuse_prose(body)
    return replace(body, rows=_with_blanks(body, rows[keep], log))


def _refuse_prose(body: Body) -> None:
    sample = body.rows[:200]
    cells = kinds_in(body.grid, sample, min(body.width, 100))
    ragged = np.mean(body.grid.widths[sample] == np.median(body.grid.widths[sample])) < 0.8
    wordy = (cells == Kind.TEXT).sum() > (cells == Kind.NUMBER).sum()
    if wordy and (
        (body.grid.separator == "space" and ragged) or (cells == Kind.NUMBER).sum(0).max() < len(sample) / 2
    ):
        raise no_series("the file is mostly words")


def _with_blanks(body: Body, rows: Integers, log: Log) -> Integers:
    """In a lone column a blank row is an empty cell, unless blanks just space the rows out."""
    blanks = np.flatnonzero(body.grid.filled[rows[0] : rows[-1]] == 0) + rows[0]
    if not len(blanks):
        return rows
    lone = np.count_nonzero(body.kinds) == 1
    if lone and len(blanks) < 0.9 * (len(rows) - 1):
        log.note(
            f"Took {counted(len(blanks), 'blank row')} among the values as missing, first row "
            f"{blanks[0] + 1:,}."
        )
        return np.sort(np.concatenate([rows, blanks]))
    log.note(f"Skipped {counted(len(blanks), 'blank row')} among the values.")
    return rows


def note_skipped(body: Body, rows: Integers, log: Log) -> None:
    example = quoted(body.grid.line(int(rows[0])))
    log.note(
        f"Skipped {counted(len(rows), 'row')} of text{':' if len(rows) == 1 else ', such as'} {example}."
    )
