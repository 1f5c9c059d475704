"""Choose the layout of a grid."""

import numpy as np

from acfcore.errors import SeriesError
from acfcore.io.grid import Grid
from acfcore.io.layouts.body import find_body
from acfcore.io.layouts.columns import read_columns
from acfcore.io.layouts.records import Records
from acfcore.io.layouts.rows import read_rows
from acfcore.io.layouts.run import looks_like_run, read_run
from acfcore.io.layouts.year_tables import read_seasons
from acfcore.io.limits import no_series
from acfcore.io.options import LAYOUTS, Options
from acfcore.io.trail import Trail

Attempt = tuple[Records, Trail]

# The layouts that put time along the rows: the reader of each, and what it needs.
_ACROSS = {
    "seasons": (read_seasons, "years along one side, and months or quarters along the other"),
    "rows": (read_rows, "rows of numbers"),
}


def read_layout(grid: Grid, options: Options, trail: Trail) -> Records:
    """The records of a grid, in the layout given or else in the one that explains it best."""
    if not len(grid.content_rows):
        raise no_series("the file has no data")
    wanted = options.layout or ("columns" if options.date_column else None)
    if wanted is None:
        records, own = _weighed(grid, options)
    elif wanted not in _ACROSS:
        records, own = _plain(grid, options, wanted)
    elif reading := _across(grid, options, wanted):
        records, own = reading
    else:
        raise SeriesError(f"The layout '{wanted}' needs {_ACROSS[wanted][1]}. Choose another layout.")
    trail.extend(own)
    return records


def _weighed(grid: Grid, options: Options) -> Attempt:
    rival = next(filter(None, (_across(grid, options, layout) for layout in _ACROSS)), None)
    if rival is None:
        return _plain(grid, options, None)
    if _explained(rival[0]) >= 0.8 * grid.filled[grid.content_rows].sum():
        return rival
    try:
        plain = _plain(grid, options, None)
    except SeriesError:
        return rival
    # Months or dates over the columns are evidence in themselves, and totals may stand beside them. A row
    # that the plain table holds as data is no evidence, so a reading headed by it must explain more.
    needed = 0.3 * _explained(plain[0])
    if _header_row(rival) > plain[0].first_row:
        needed = _explained(plain[0], plain[0].is_fully_named) + len(plain[0].rows) * bool(plain[0].dates)
    return rival if _explained(rival[0]) > needed else plain


def _header_row(reading: Attempt) -> int:
    choice = reading[1].choices.get("header_row")
    return int(choice.value or 0) if choice else 0


def _explained(records: Records, is_vouched_for: bool = False) -> float:
    """How many values a reading accounts for. One with no time, nor a name to vouch for it, counts half."""
    count = np.count_nonzero(~np.isnan(records.matrix[:, records.rows]))
    return float(count if records.dates or is_vouched_for else count / 2)


def _across(grid: Grid, options: Options, layout: str) -> Attempt | None:
    trail = Trail()
    trail.choose("layout", layout, LAYOUTS)
    records = _ACROSS[layout][0](grid, options, trail)
    return (records, trail) if records else None


def _plain(grid: Grid, options: Options, layout: str | None) -> Attempt:
    trail = Trail()
    trail.choose("layout", layout or "columns", LAYOUTS)
    if layout == "run" or (layout is None and looks_like_run(grid, options, trail)):
        return read_run(grid, options, trail), trail
    return read_columns(find_body(grid, 1 if grid.has_names else options.header_row), options, trail), trail
