"""Deal with rows that have more cells than the header has names."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from acfcore.errors import SeriesError
from acfcore.io.body import Body
from acfcore.io.grid import Grid, Integers, matches
from acfcore.io.kinds import Kind
from acfcore.io.log import Log, quoted
from acfcore.phrases import counted


def mend_overflow(body: Body, header: list[str], log: Log) -> Body:
    """Join up numbers that an unquoted comma has cut in two, as in 2020-01-01,1,234, or refuse to guess."""
    grid, row = body.grid, int(log.choices["header_row"].value or 0) - 1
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
    log.note(
        f"Joined up numbers that an unquoted comma had split, in {counted(len(longer), 'row')} such as "
        f"{example}."
    )
    return replace(body, grid=_rejoined(grid, longer, width), kinds=body.kinds[:width])


def _rejoined(grid: Grid, rows: Integers, width: int) -> Grid:
    pieces = [grid.column(column, rows) for column in range(width - 1, width + 4)]
    numbers = pc.ascii_rtrim(pc.binary_join_element_wise(*pieces, ","), ",")
    changed = np.zeros(len(grid.cells), bool)
    changed[grid.starts[rows] + width - 1] = True
    return replace(grid, cells=pc.replace_with_mask(grid.cells, pa.array(changed), numbers))
