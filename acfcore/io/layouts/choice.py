"""Choose the layout of a grid."""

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

_NEEDS = {
    "seasons": "years along one side, and months or quarters along the other",
    "rows": "rows of numbers",
}


def read_layout(grid: Grid, options: Options, trail: Trail) -> Records:
    """The records of a grid, in the layout given or else in the first that fits."""
    if not len(grid.content_rows):
        raise no_series("the file has no data")
    wanted = options.layout or ("columns" if options.date_column else None)
    for layout, reader in (("seasons", read_seasons), ("rows", read_rows)):
        if wanted in (None, layout):
            own = Trail()
            if records := reader(grid, options, own):
                trail.choose("layout", layout, LAYOUTS)
                trail.extend(own)
                return records
            if wanted:
                raise SeriesError(f"The layout '{layout}' needs {_NEEDS[layout]}. Choose another layout.")
    if wanted == "run":
        trail.choose("layout", "run", LAYOUTS)
        return read_run(grid, options, trail)
    own = Trail()
    own.choose("layout", "columns", LAYOUTS)
    if wanted is None and looks_like_run(grid, options, own):
        return read_run(grid, options, trail)
    records = read_columns(find_body(grid, 1 if grid.has_names else options.header_row), options, own)
    trail.extend(own)
    return records
