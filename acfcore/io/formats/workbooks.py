"""Turn the sheets of an xlsx, xls or ods workbook into grids, unless they are too large."""

import re
import struct
import zipfile
from datetime import datetime, time, timedelta
from io import BytesIO
from itertools import islice
from typing import IO, Any
from xml.parsers import expat

import numpy as np

from acfcore.io import limits
from acfcore.io.grid import Grid, Sheet, flattened

SIGNATURE = rb"PK.*\n(xl/workbook|content)\.xml\n|\xd0\xcf\x11\xe0"
_BATCH = 5000
_CHUNK = 2**22
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>')
_CELL_END = re.compile(rb"</(?:\w+:)?c\s*>")
_SHARED_END = re.compile(rb"</(?:\w+:)?si>")
_SHARED_CELL = re.compile(rb"""t=["']s["'][^<>]{0,99}>\s*<(?:\w+:)?v>(\d{1,9})""")
# The first text comes with the file's own heading, which is about this long.
_SHORT_TEXT = 300
_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(.{12})\x00\x00", re.DOTALL)


def sheets(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _check_size(data)
    book, found = CalamineWorkbook.from_filelike(BytesIO(data)), []
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            grid = _grid(book.get_sheet_by_name(sheet.name))
            found.append(Sheet(sheet.name, grid, sheet.visible != SheetVisibleEnum.Visible))
    return found


def _grid(sheet: Any) -> Grid:
    """Row by row: taking a long sheet in one call would stop every other thread for seconds."""
    rows, margin = (sheet.iter_rows(), [""] * sheet.start[1]) if sheet.start else (iter(()), [])
    pieces, widths = [], list[int]()
    while batch := [margin + [_text(cell) for cell in row] for row in islice(rows, _BATCH)]:
        pieces.append(flattened(batch))
        widths += map(len, batch)
    return Grid.of(pieces, widths)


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


def _check_size(data: bytes) -> None:
    """The library sets aside the whole rectangle around a sheet's cells, however far off one of them is."""
    if not data.startswith(b"PK"):
        limits.check_cells(_xls_cells(data))
        return
    with zipfile.ZipFile(BytesIO(data)) as archive:
        members = archive.infolist()
        _check_shared_text(archive)
        cells = 0
        for member in members:
            if member.filename.lower().endswith(".xml"):
                cells += _cells_in(archive, member)
                limits.check_cells(cells)


def _check_shared_text(archive: zipfile.ZipFile) -> None:
    """An xlsx file holds each text once, and the library copies it into every cell that points to it."""
    for name in archive.namelist():
        if name.lower().endswith("sharedstrings.xml"):
            sizes = np.array([len(text) for text in _SHARED_END.split(archive.read(name))])
            total = 0
            for sheet in archive.namelist() if sizes.max() > _SHORT_TEXT else []:
                with archive.open(sheet) as file:
                    while chunk := file.read(_CHUNK):
                        used = np.array(_SHARED_CELL.findall(chunk), "S9").astype(int)
                        limits.check_unpacked(total := total + int(sizes.take(used, mode="clip").sum()))


def _cells_in(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> int:
    if member.filename != "content.xml":
        with archive.open(member) as file:
            if (cells := _addressed_cells(file)) is not None:
                return cells
    with archive.open(member) as file:
        return _CellCounter().count(file)


def _xls_cells(data: bytes) -> int:
    """From each sheet's DIMENSIONS record, which gives the end of its rows and of its columns."""
    records = (struct.unpack("<IIHH", found) for found in _DIMENSIONS.findall(data))
    return sum(rows * columns for _, rows, _, columns in records if rows <= 2**16 and columns <= 2**8)


def _addressed_cells(file: IO[bytes]) -> int | None:
    """The quick count for an xlsx sheet. None unless each cell gives its address in the usual way."""
    height = width = unaddressed = 0
    tail = b""
    while chunk := file.read(_CHUNK):
        whole, bracket, rest = (tail + chunk).rpartition(b"<")
        tail = bracket + rest[:1000]
        if found := _FILLED_CELL.findall(whole):
            columns, rows = map(set, zip(*found, strict=True))
            height = max(height, *map(int, rows))
            width = max(width, *(_column_number(letters.decode()) for letters in columns))
        unaddressed += len(_CELL_END.findall(whole)) - len(found)
        limits.check_cells(height * width)
    return None if unaddressed else height * width


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


class _CellCounter:
    """Counts the cells of each ods or xlsx sheet up to its last value, and their text, repeats included."""

    def __init__(self) -> None:
        self.earlier = self.height = self.width = self.row = self.column = self.letters = 0
        self.row_copies = self.copies = 1

    def count(self, file: IO[bytes]) -> int:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = lambda text: self._write(len(text.strip()))
        parser.ParseFile(file)
        return self.earlier + self.height * self.width

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        match tag.rpartition(":")[2]:
            case "table":
                self.earlier += self.height * self.width
                self.height = self.width = self.row = 0
            case "table-row":
                self.row_copies = int(attributes.get("table:number-rows-repeated", 1))
                self.row, self.column = self.row + self.row_copies, 0
            case "row":
                self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            case "table-cell" | "covered-table-cell":
                across = int(attributes.get("table:number-columns-repeated", 1))
                self.column, self.copies = self.column + across, self.row_copies * across
                if "office:value-type" in attributes or "office:value" in attributes:
                    self._fill()
                    self._write(len(attributes.get("office:string-value", "")))
            case "s":
                self._write(int(attributes.get("text:c", 1)))
            case "c" if address := re.fullmatch(r"([A-Za-z]{1,8})(\d+)", attributes.get("r", "")):
                self.row, self.column = int(address[2]), _column_number(address[1])
            case "c":
                self.column += 1
            case "v" | "is":
                self._fill()

    def _write(self, letters: int) -> None:
        self.letters += letters * self.copies
        limits.check_unpacked(self.letters)

    def _fill(self) -> None:
        self.height, self.width = max(self.height, self.row), max(self.width, self.column)
        limits.check_cells(self.earlier + self.height * self.width)
