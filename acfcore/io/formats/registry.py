"""Every file format, told by the bytes that it starts with. A file that is none of these is text."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from acfcore.errors import SeriesError
from acfcore.io.formats import columnar, workbooks
from acfcore.io.grid import Sheet
from acfcore.io.limits import no_series


@dataclass(frozen=True)
class Format:
    """`signature` is a pattern for the start of a file, and `parse` gives the tables in its bytes."""

    name: str
    extensions: str
    signature: bytes
    parse: Callable[[bytes], list[Sheet]]

    def sheets(self, data: bytes) -> list[Sheet]:
        try:
            return self.parse(data)
        except (SeriesError, KeyboardInterrupt, SystemExit):
            raise
        except (
            BaseException
        ) as error:  # Damage raises errors of every type, and a Rust panic is no Exception.
            raise SeriesError(
                f"The {self.name} could not be opened: it is damaged, cut short or locked with a password. "
                "Save it again, or save it as CSV."
            ) from error


FORMATS = (
    Format("workbook", "xlsx xls ods", rb"PK\x03\x04|\xd0\xcf\x11\xe0", workbooks.sheets),
    Format("Parquet file", "parquet", rb"PAR1.*\0", columnar.parquet),
    Format("Stata file", "dta", rb"<stata_dta>|[f-s][\x01\x02]\x01", columnar.stata),
)
EXTENSIONS = ("csv", "tsv", "txt", "dat", *(ending for each in FORMATS for ending in each.extensions.split()))
_FOREIGN = {
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF",
    "a PDF document": rb"%PDF",
    "a compressed archive, which needs unpacking first": rb"\x1f\x8b|BZh9|\xfd7zXZ|7z\xbc|Rar!",
    "in a program's own format": rb"\x89HDF|CDF\x01|SQLite format|\$FL2|ARROW1|\{\\rtf",
}


def format_of(data: bytes) -> Format | None:
    """The format of these bytes, or None for text."""
    head = data[:4096] + data[-8:]
    for kind, signature in _FOREIGN.items():
        if re.match(signature, head):
            raise no_series(f"the file is {kind}")
    return next((each for each in FORMATS if re.match(each.signature, head, re.DOTALL)), None)
