"""Make one plain table of a body that holds several, is folded, or has numbers cut at their commas."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.arrays import IntArray
from acfcore.errors import SeriesError
from acfcore.io.grid import Grid, lengths, matches
from acfcore.io.kinds import Kind, kinds_of
from acfcore.io.layouts.body import Body
from acfcore.io.limits import FEWEST_VALUES
from acfcore.io.trail import Trail, quoted
from acfcore.io.vocabulary import names_time
from acfcore.phrases import counted, listed

_MOST_BREAKS = 100
_WIDEST = 60


def unfolded(body: Body, header: list[str], trail: Trail) -> Body:
    """One long table that was folded to fit a page, under names such as Year, Sales, Year, Sales."""
    named = [column for column, name in enumerate(header) if name]
    starts = [column for column in named if header[column] == header[named[0]]]
    is_folded = len(starts) > 1 and len(named) % len(starts) == 0 and names_time(header[named[0]])
    if not is_folded or body.width > _WIDEST:
        return body
    blocks = np.reshape(named, (len(starts), -1))
    if blocks.shape[1] < 2 or len({tuple(header[column] for column in block) for block in blocks}) > 1:
        return body
    times = body.grid.by_column(body.rows, starts)
    times = times.filter(lengths(times) > 0)
    if len(times.unique()) < len(times):
        return body
    trail.note(
        f"The table is folded into {len(blocks)} blocks side by side, which were read one after another."
    )
    width, top = int(blocks[0, -1]) + 1, int(body.rows[0])
    columns = np.tile(np.arange(width), (len(blocks), 1))
    columns[:, blocks[0]] = blocks
    pieces = [body.grid.by_row(np.arange(top), np.arange(width))]
    pieces += [body.grid.by_row(body.rows, block) for block in columns]
    grid = Grid.of(pieces, np.full(top + len(blocks) * len(body.rows), width), body.grid.separator)
    return Body(grid, grid.content_rows[grid.content_rows >= top], body.kinds[:width])


def first_table(body: Body, times: IntArray | None, rows: IntArray, trail: Trail) -> Body | None:
    """The rows above a second table, if there is one. `times` belong to these `rows` of the body.

    A table starts after a break at which the times start again, or with no times, at a new row of names.
    """
    at = body.rows[rows]
    breaks = np.flatnonzero(np.diff(at) > 1)[:_MOST_BREAKS] + 1
    breaks = breaks[(breaks >= FEWEST_VALUES) & (breaks <= len(at) - FEWEST_VALUES)]
    if not len(breaks):
        return None
    if times is None:
        kinds = kinds_of(body.grid.column(body.columns_of(Kind.NUMBER)[0], at[breaks]))
        headers = at[breaks[kinds == Kind.TEXT]]
    else:
        again = pd.Index(times).duplicated()[breaks[:, None] + np.arange(FEWEST_VALUES)].all(1)
        headers = at[breaks[again]] - 1
    if not len(headers):
        return None
    numbers, choice = (headers + 1).tolist(), trail.choices["header_row"]
    doubt = (
        f"The file has {len(numbers) + 1} tables, one under another, and one was read. For a later one, "
        f"choose header row {listed(numbers)}."
    )
    trail.choose("header_row", choice.value, [*numbers, *choice.options], doubt)
    return replace(body, rows=body.rows[body.rows < headers[0]])


def beside_own_dates(body: Body, own: int, columns: list[int], names: list[str], trail: Trail) -> list[int]:
    """Of tables side by side, each with its dates, the columns that go with the dates in column `own`."""
    numeric = np.array([column for column in columns if body.kinds[column] == Kind.NUMBER])
    apart = [
        other
        for other in body.columns_of(Kind.DATE)[:50]
        if other < numeric[-1]
        and ((min(own, other) < numeric) & (numeric < max(own, other))).any()
        and _are_other_dates(body, own, other)
    ]
    start = own if apart and apart[0] < own else 0
    end = min((other for other in apart if other > own), default=body.width)
    if not apart or not ((start <= numeric) & (numeric < end)).any():
        return columns
    trail.note(
        f"The columns after {listed([quoted(names[n]) for n in apart])} have dates of their own, and were "
        "left out. To read them, choose that date column."
    )
    return [column for column in columns if start <= column < end]


def _are_other_dates(body: Body, own: int, other: int) -> bool:
    first, second = body.column(own), body.column(other)
    return len(second.unique()) > len(first.unique()) / 50 + 2 and not first.equals(second)


def mend_overflow(body: Body, header: list[str], trail: Trail) -> Body:
    """Join up numbers that an unquoted comma has cut in two, as in 2020-01-01,1,234, or refuse to guess."""
    grid, row = body.grid, int(trail.choices["header_row"].value or 0) - 1
    if grid.separator != "comma" or row < 0:
        return body
    width = max(int(grid.widths[row]), max((n + 1 for n, name in enumerate(header) if name), default=0))
    longer = body.rows[grid.widths[body.rows] > width]
    longer = longer[matches(grid.column(width, longer), r"^\d+(\.\d+)?$")]
    if width > body.width or width < 2 or not len(longer):
        return body
    longer = longer[matches(grid.column(width - 1, longer), r"^[-+−$€£]?\d[\d.]*$")]
    values = [column for column in body.columns_of(Kind.NUMBER) if 0 < column < width]
    whole = matches(grid.column(width - 1, longer), r"^\D?\d+(\.\d{3})*$").all()
    if not len(longer) or (len(longer) > 0.95 * len(body.rows) and not whole):
        return body
    example = f"row {longer[0] + 1:,}, {quoted(','.join(grid.row(int(longer[0]), 30)))}"
    if len(values) > 1:
        raise SeriesError(
            f"There are more numbers than column names in {counted(len(longer), 'row')}, such as {example}. "
            "If numbers hold commas, put them in quotes or save the file with semicolons. If names are "
            "missing, set the header row to 0."
        )
    if not whole:
        return body
    trail.note(
        f"Joined up numbers that an unquoted comma had split, in {counted(len(longer), 'row')} such as "
        f"{example}."
    )
    return replace(body, grid=_rejoined(grid, longer, width), kinds=body.kinds[:width])


def _rejoined(grid: Grid, rows: IntArray, width: int) -> Grid:
    pieces = [grid.column(column, rows) for column in range(width - 1, width + 4)]
    numbers = pc.ascii_rtrim(pc.binary_join_element_wise(*pieces, ","), ",")
    changed = np.zeros(len(grid.cells), bool)
    changed[grid.starts[rows] + width - 1] = True
    return replace(grid, cells=pc.replace_with_mask(grid.cells, pa.array(changed), numbers))
