"""Every file format, told by how its bytes start. A file that is none of these is a table in text."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from acfcore.io.formats import archives, columnar, json_data, matrices, r_data, tsf, workbooks
from acfcore.io.grid import Sheet
from acfcore.io.limits import no_series


@dataclass(frozen=True)
class Format:
    """`parse` gives the tables in a file. It runs in a process apart, and imports its library when called.

    `signature` is a pattern for the start of the file; for a zip file, that is 'PK' and a line for each name
    in it. A format that `is_text` gets its bytes as UTF-8, whatever they were saved in.
    """

    name: str
    extensions: str
    signature: bytes
    parse: Callable[[bytes], list[Sheet]]
    is_text: bool = False


FORMATS = (
    Format("workbook", "xlsx xls ods", workbooks.SIGNATURE, workbooks.sheets),
    Format("Parquet file", "parquet", rb"PAR1.*\0", columnar.parquet),
    Format("Feather file", "feather arrow", rb"ARROW1\0", columnar.feather),
    Format("Stata file", "dta", rb"<stata_dta>|[f-s][\x01\x02]\x01", columnar.stata),
    Format("SAS file", "sas7bdat", rb"\0{12}\xc2\xea\x81\x60", partial(columnar.readstat, "read_sas7bdat")),
    Format("SAS transport file", "xpt", rb"HEADER RECORD\*{7}LIB", partial(columnar.readstat, "read_xport")),
    Format("SPSS file", "sav zsav", rb"\$FL[23]", partial(columnar.readstat, "read_sav")),
    Format("R file", "rds rda rdata", r_data.SIGNATURE, r_data.sheets),
    Format("MATLAB file", "mat", rb"MATLAB 5|\0{4}.{3}\0.{3}\0\0{4}.\0{3}[A-Za-z]", matrices.matlab),
    Format("NumPy file", "npy npz", rb"\x93NUMPY|PK(\n[^\n]*\.npy)+\n$", matrices.numpy),
    Format("JSON file", "json jsonl ndjson", json_data.SIGNATURE, json_data.sheets, is_text=True),
    Format("tsf file", "tsf", tsf.SIGNATURE, tsf.sheets, is_text=True),
)
EXTENSIONS = tuple(
    " ".join(["csv tsv txt dat", *(each.extensions for each in FORMATS), archives.EXTENSIONS]).split()
)
_FOREIGN = {
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*",
    "a sound or a picture": rb"RIFF",
    "a PDF document": rb"%PDF",
    "an Office file that needs saving as xlsx or CSV": rb"\{\\rtf|PK.*\n\[Content_Types]\.xml\n",
    "a 7z, RAR or Zstandard archive, which needs unpacking first": rb"7z\xbc|Rar!|\x28\xb5\x2f\xfd",
    "in MATLAB's version 7.3, which needs saving again with the option -v7": rb"MATLAB 7\.",
    "HDF5 or NetCDF, which needs saving as CSV first": rb"\x89HDF|CDF[\1\2\5]",
    "a database, whose table needs saving as CSV first": rb"SQLite format",
    "a Python pickle, which could run code and is never opened": rb"\x80[\2-\5]",
}


def format_of(data: bytes, is_text: bool = False) -> Format | None:
    """The format of these bytes, if it is in the registry. With `is_text` they are UTF-8."""
    head = archives.zip_listing(data) or data[: 2**14] + data[-8:]
    for each in FORMATS:
        if each.is_text == is_text and re.match(each.signature, head, re.DOTALL):
            return each
    for kind, signature in _FOREIGN.items():
        if re.match(signature, head, re.DOTALL):
            raise no_series(f"the file is {kind}")
    return None
