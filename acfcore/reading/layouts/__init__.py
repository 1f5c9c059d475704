"""The ways in which series are laid out in a grid."""

from acfcore.errors import SeriesError
from acfcore.reading.body import find_body
from acfcore.reading.grid import Grid
from acfcore.reading.layouts.columns import read_columns
from acfcore.reading.layouts.rows import read_rows
from acfcore.reading.layouts.run import looks_like_run, read_run
from acfcore.reading.layouts.seasons import read_seasons
from acfcore.reading.limits import no_series
from acfcore.reading.log import Log
from acfcore.reading.options import LAYOUTS, Options
from acfcore.reading.records import Records

_NEEDS = {
    "seasons": "years along one side, and months or quarters along the other",
    "rows": "rows of numbers",
}


def read_layout(grid: Grid, options: Options, log: Log) -> Records:
    """The records of a grid, in the layout given or else in the first that fits."""
    if not len(grid.content_rows):
        raise no_series("the file has no data")
    wanted = options.layout or ("columns" if options.date_column else None)
    for layout, reader in (("seasons", read_seasons), ("rows", read_rows)):
        if wanted in (None, layout):
            own = Log()
            if records := reader(grid, options, own):
                log.choose("layout", layout, LAYOUTS)
                log.extend(own)
                return records
            if wanted:
                raise SeriesError(f"The layout '{layout}' needs {_NEEDS[layout]}. Choose another layout.")
    if wanted == "run":
        log.choose("layout", "run", LAYOUTS)
        return read_run(grid, options, log)
    own = Log()
    own.choose("layout", "columns", LAYOUTS)
    if wanted is None and looks_like_run(grid, options, own):
        return read_run(grid, options, log)
    records = read_columns(find_body(grid, 1 if grid.has_names else options.header_row), options, own)
    log.extend(own)
    return records
