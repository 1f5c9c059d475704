"""What every layout boils down to: columns of values over rows that may have dates and a group."""

from dataclasses import dataclass

from acfcore.arrays import FloatArray, IntArray
from acfcore.io.dates import Dates
from acfcore.io.grid import Cells, Grid
from acfcore.io.numbers import Numbers, parse_numbers, settle_decimal
from acfcore.io.options import Options
from acfcore.io.trail import Trail


@dataclass(frozen=True, eq=False)
class Groups:
    """Series stacked one under another: each row's position in `names`."""

    codes: IntArray
    names: list[str]


@dataclass(frozen=True, eq=False)
class Records:
    """`numbers` holds one column after another, each with `n_rows` values. `rows` are the ones in use."""

    names: list[str]
    numbers: Numbers
    rows: IntArray
    dates: Dates | None = None
    groups: Groups | None = None
    time_name: str | None = None
    # False where the names are labels of like things, such as countries, and say nothing of their worth.
    ranked: bool = True
    # Where the rows stand on a numbered axis, such as a column t, if they have no dates.
    ticks: FloatArray | None = None
    # The row of the grid, from 0, in which the data of a plain table start.
    first_row: int = 0
    # Whether the file gives every column of a plain table a name of its own.
    is_fully_named: bool = False

    @property
    def matrix(self) -> FloatArray:
        return self.numbers.values.reshape(len(self.names), -1 if self.names else len(self.rows))


def read_numbers(cells: Cells, n_rows: int, grid: Grid, options: Options, trail: Trail) -> Numbers:
    """The numbers in these cells, which hold one column of `n_rows` after another."""
    if grid.has_names and options.decimal is None:
        quiet = Trail()
        decimal = settle_decimal(cells, n_rows, "comma", None, quiet)
        if decimal == "comma":
            trail.extend(quiet)
        return parse_numbers(cells, decimal)
    return parse_numbers(cells, settle_decimal(cells, n_rows, grid.separator, options.decimal, trail))
