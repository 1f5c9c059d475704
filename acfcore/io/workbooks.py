"""Turn the sheets of an xlsx, xls or ods workbook into grids."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from io import BytesIO
from itertools import islice

import numpy as np

from acfcore.errors import SeriesError
from acfcore.io import limits
from acfcore.io.grid import Grid, flattened, spread
from acfcore.io.kinds import Kind, kinds_of
from acfcore.io.log import quoted
from acfcore.io.workbook_limits import check_workbook
from acfcore.phrases import listed

_BATCH = 5000


class Workbook:
    """An open workbook, whose sheets are turned into grids as they are needed."""

    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        with damage_refused("workbook"):
            check_workbook(data)
            self._book = CalamineWorkbook.from_filelike(BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self._hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}
        self._grids: dict[str, Grid] = {}

    def named(self, sheet: str | int) -> str:
        """The name of a sheet, given its name or its position from 1."""
        if sheet in self.names:
            return str(sheet)
        if str(sheet) in map(str, range(1, len(self.names) + 1)):
            return self.names[int(sheet) - 1]
        names = listed([quoted(name) for name in self.names], 10)
        raise SeriesError(f"There is no sheet {quoted(sheet)}. The workbook has {names}.")

    def with_data(self) -> list[str]:
        """The sheets that hold numbers, in their order but with hidden and much smaller ones last."""
        counts = {name: _count_numbers(self.grid(name)) for name in self.names}
        most = max((count for name, count in counts.items() if name not in self._hidden), default=0)
        names = [name for name in self.names if counts[name] >= limits.FEWEST_VALUES] or self.names
        return sorted(names, key=lambda name: (name in self._hidden, counts[name] < min(most / 4, 200)))

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            with damage_refused("workbook"):
                rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            texts = ([_text(cell) for cell in row] for row in rows)
            pieces = [flattened(batch) for batch in iter(lambda: list(islice(texts, _BATCH)), [])]
            self._grids[name] = Grid.of(pieces, [len(row) for row in rows])
        return self._grids[name]


@contextmanager
def damage_refused(kind: str) -> Iterator[None]:
    """Parsers meet damage with errors of every type, and a Rust panic is a BaseException."""
    try:
        yield
    except (SeriesError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise SeriesError(
            f"The {kind} could not be opened: it is damaged, cut short or locked with a password. "
            "Save it again, or save it as CSV."
        ) from error


def _count_numbers(grid: Grid) -> float:
    sample = kinds_of(grid.cells.take(spread(len(grid.cells), 20_000)))
    return float(np.mean(sample == Kind.NUMBER) * len(grid.cells))


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        # A fourth decimal keeps a true number such as 1.234 from being taken for thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(cell, datetime | time):
        # A spreadsheet holds times as fractions of a day, so 01:00 may come back as 00:59:59.999.
        moment = cell if isinstance(cell, datetime) else datetime.combine(datetime.min, cell)
        if moment.microsecond >= 995_000 or moment.microsecond <= 5000:
            moment = (moment + timedelta(milliseconds=5)).replace(microsecond=0)
        return str(moment if isinstance(cell, datetime) else moment.time())
    return str(cell)
