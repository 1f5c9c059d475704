import gzip
import pickle
import random
import zipfile
from contextlib import suppress
from io import BytesIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from acfcore import SeriesError, read
from tests.io.books import workbook
from tests.io.known import MONTHS, ROW, line, lines, text, values

ROWS = [["year", "level"], *enumerate(values(), 1990)]
FAR_CELL_WITH_NO_ADDRESS = b'<row r="900000">' + b"<c/>" * 20 + b"<c><v>1</v></c></row>"
PROSE = "In 1927 Yule fitted 2 lags to the sunspots.\nIt was 4 years until Walker went further, with 3.\n"


def rewritten(content, member, change):
    """A zip file with one member changed."""
    buffer = BytesIO()
    with zipfile.ZipFile(BytesIO(content)) as old, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return buffer.getvalue()


def parquet(column):
    buffer = BytesIO()
    pq.write_table(pa.table({"x": column}), buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \r\n\n", "empty"),
        (b"month,level\n", "no column of numbers"),
        (b"# only\n# comments", "no data"),
        (b"level\n1\n2", "3 or more"),
        (b"2019-01\n2019-02\n2019-03\n", "no column of numbers"),
        (PROSE.encode() * 3, "No series"),
        (b"\x89PNG\r\n\x1a\n" + bytes(99), "picture"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (gzip.compress(b"1\n2\n4", mtime=0)[:-9], "cut short"),
        (b"7z\xbc\xaf" + bytes(99), "unpacking"),
        (pickle.dumps([1.0, 2.0, 4.0]), "never opened"),
        (b"MATLAB 7.3 MAT-file" + bytes(999), "-v7"),
        (b"\0" * 12 + b"\xc2\xea\x81\x60" + bytes(999), "SAS file could not be opened"),
        (b'{"values": [1, 2,\n 3, oops]}', "line 2, column 5"),
        (b'{"error": "The key has expired"}', "The key has expired"),
        (b"<!DOCTYPE html>\n1\n2\n4", "web page"),
        (bytes(range(256)) * 9, "not text"),
        (b"PK\x03\x04" + bytes(99), "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(999), "damaged"),
        (b"PAR1" + bytes(99), "damaged"),
        (b"<stata_dta>" + bytes(99), "damaged"),
    ],
    ids=lambda argument: argument if isinstance(argument, str) else "",
)
def test_a_file_with_no_series(content, cause):
    with pytest.raises(SeriesError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("no such file.csv", "Check the path"),
        (".", "Check the path"),
        ("1\n2\n4", "encode"),
        ([1, 2], "a list"),
    ],
)
def test_a_source_that_is_no_file(source, cause):
    with pytest.raises(SeriesError, match=cause):
        read(source)


def test_too_many_bytes(tmp_path):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(100 * 2**20 + 1)
    with path.open("rb") as file:
        for source in (path, file, bytes(100 * 2**20 + 1)):
            with pytest.raises(SeriesError, match="100 MB"):
                read(source)


@pytest.mark.parametrize("cell", [b"1\n", b"1,", b"1 "])
def test_too_many_cells_of_text(cell):
    with pytest.raises(SeriesError, match="10,000,000 cells"):
        read(cell * 10_000_100)


def test_too_many_series():
    with pytest.raises(SeriesError, match="100,000 series"):
        read(lines("Place,2001,2002,2003", *(f"p{k},1,5,2" for k in range(100_001))).encode())


@pytest.mark.parametrize(
    ("kind", "member", "old", "new"),
    [
        ("xlsx", "xl/worksheets/sheet1.xml", b'r="B31"', b'r="XFD1000000"'),
        ("xlsx", "xl/worksheets/sheet1.xml", b'r="B31"', b"r = 'XFD1000000'"),
        ("xlsx", "xl/worksheets/sheet1.xml", b"</sheetData>", FAR_CELL_WITH_NO_ADDRESS + b"</sheetData>"),
        ("ods", "content.xml", b"<table:table-row", b'<table:table-row table:number-rows-repeated="900000"'),
    ],
    ids=range(4),
)
def test_a_small_workbook_that_spans_too_many_cells(kind, member, old, new):
    content = rewritten(workbook(kind, {"a": ROWS}), member, lambda xml: xml.replace(old, new))
    with pytest.raises(SeriesError, match="10,000,000 cells"):
        read(content)


def test_a_workbook_that_unpacks_too_far(monkeypatch):
    monkeypatch.setattr("acfcore.io.limits.MOST_UNPACKED_BYTES", 2**20)
    content = rewritten(workbook("xlsx", {"a": ROWS}), "xl/styles.xml", lambda xml: xml + b" " * 2**20)
    with pytest.raises(SeriesError, match="would unpack"):
        read(content)


def test_small_parquet_files_that_unpack_too_far():
    with pytest.raises(SeriesError, match="10,000,000 cells"):
        read(parquet(np.zeros(10_000_001, np.int8)))
    with pytest.raises(SeriesError, match="would unpack"):
        read(parquet(pa.DictionaryArray.from_arrays(np.zeros(50_000, np.int32), ["a" * 10_000])))


@pytest.mark.parametrize("seed", range(3))
def test_damaged_files_raise_nothing_but_series_error(seed):
    draw = random.Random(seed)
    files = [
        text("Title\nmonth,level", ROW).encode(),
        text("Jahr;Monat;Wert", "{d.year};{d:%b};{k},5").encode("utf-16"),
        text("id date time x", "s{q} {d:%d/%m/%y %H:%M} {v}").encode(),
        lines(line("Year", *MONTHS), *(line(year, *values(12)) for year in (2019, 2020))).encode(),
        pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_parquet(),
        workbook("xlsx", {"a": ROWS}),
    ]
    n_read = 0
    for original in files * 10:
        content = bytearray(original[: draw.choice([None, None, draw.randrange(len(original))])])
        for _ in range(draw.randrange(5)):
            at = draw.randrange(len(content) + 1)
            content[at : at + draw.randrange(9)] = draw.choices(b'019,;" \n-.:/\xe9\0', k=draw.randrange(4))
        with suppress(SeriesError):
            n_read += read(content).series().count() > 0
    assert n_read >= 15
