"""How much the reader takes on."""

from acfcore.errors import SeriesError

MOST_BYTES = 100 * 2**20
MOST_CELLS = 10_000_000
# A workbook's XML spends about 40 bytes on a cell, so this admits about MOST_CELLS of them.
MOST_UNPACKED_BYTES = 400 * 2**20
MOST_SERIES = 100_000
FEWEST_VALUES = 3
_REMEDY = "Save just the rows and columns that you need, and try again."


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise SeriesError(f"The file is larger than the limit of {MOST_BYTES // 2**20} MB. {_REMEDY}")


def check_unpacked(size: int, most: int | None = None) -> None:
    if size > (most := most or MOST_UNPACKED_BYTES):
        raise SeriesError(f"The file would unpack to more than the limit of {most // 2**20} MB. {_REMEDY}")


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise SeriesError(
            f"The file spans more than the limit of {MOST_CELLS:,} cells, empty ones included. {_REMEDY}"
        )


def check_series(count: int) -> None:
    if count > MOST_SERIES:
        raise SeriesError(f"The file holds more than the limit of {MOST_SERIES:,} series. {_REMEDY}")


def no_series(cause: str) -> SeriesError:
    """The error for a file that holds no series."""
    return SeriesError(
        f"No series was found: {cause}. Give a table with a column of at least {FEWEST_VALUES} numbers, "
        "one row for each time."
    )


def unreadable(kind: str) -> SeriesError:
    """The error for a file that its parser gave up on."""
    return SeriesError(
        f"The {kind} could not be opened: it is damaged, cut short or locked with a password. "
        "Save it again, or save it as CSV."
    )


def too_costly(kind: str, cost: str) -> SeriesError:
    """The error for a file whose parser ran out of its allowance."""
    return SeriesError(
        f"The {kind} would unpack to more than can be read, or is damaged: it {cost}. {_REMEDY}"
    )
