"""Refuse an oversized workbook before it is opened.

The workbook library sets aside memory for the whole rectangle around a sheet's cells, so a file of a few
kilobytes with one far-off cell could exhaust the machine.
"""

import re
import struct
import zipfile
from io import BytesIO
from typing import IO
from xml.parsers import expat

from acfcore.reading import limits

_CHUNK = 2**22
_FILLED_CELL = re.compile(
    rb"""<(?:\w{1,20}:)?c\s(?:[^<>]{0,200}?\s)?r=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>"""
)
_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(.{12})\x00\x00", re.DOTALL)


def check_workbook(data: bytes) -> None:
    if not data.startswith(b"PK"):
        limits.check_cells(_xls_cells(data))
        return
    with zipfile.ZipFile(BytesIO(data)) as archive:
        members = archive.infolist()
        limits.check_unpacked(sum(member.file_size for member in members))
        if not {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
            raise limits.no_series("the file is an archive or a document, not an xlsx, xls or ods workbook")
        cells = 0
        for member in members:
            with archive.open(member) as file:
                cells += _OdsCells().count(file) if member.filename == "content.xml" else _xlsx_cells(file)
            limits.check_cells(cells)


def _xls_cells(data: bytes) -> int:
    """From each sheet's DIMENSIONS record, which gives the end of its rows and of its columns."""
    records = (struct.unpack("<IIHH", found) for found in _DIMENSIONS.findall(data))
    return sum(rows * columns for _, rows, _, columns in records if rows <= 2**16 and columns <= 2**8)


def _xlsx_cells(file: IO[bytes]) -> int:
    height = width = closed = 0
    tail = b""
    while chunk := file.read(_CHUNK):
        if found := _FILLED_CELL.findall(tail + chunk):
            columns, rows = map(set, zip(*found, strict=True))
            height = max(height, *(int(row[:12]) for row in rows))
            width = max(width, *map(_column_number, columns))
        closed += chunk.count(b"</c>")
        limits.check_cells(max(height * width, closed))
        tail = chunk[-1000:]
    return max(height * width, closed)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(letters[:8].upper()[::-1]))


class _OdsCells:
    """Counts the cells of each sheet up to its last value, with repeated rows and cells written out."""

    def __init__(self) -> None:
        self.earlier = self.height = self.width = self.row = self.column = 0

    def count(self, file: IO[bytes]) -> int:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.ParseFile(file)
        return self.earlier + self.height * self.width

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.earlier += self.height * self.width
            self.height = self.width = self.row = 0
        elif tag == "table:table-row":
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes or "office:value" in attributes:
                self.height, self.width = self.row, max(self.width, self.column)
                limits.check_cells(self.earlier + self.height * self.width)
