"""Workbooks written in memory, each from a dict of sheets that are lists of rows."""

from datetime import datetime
from io import BytesIO

import pandas as pd


def workbook(kind, sheets):
    buffer = BytesIO()
    if kind == "xls":
        _xls(sheets).save(buffer)
    else:
        with pd.ExcelWriter(buffer, engine={"xlsx": "openpyxl", "ods": "odf"}[kind]) as writer:
            for name, rows in sheets.items():
                pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object).to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
    return buffer.getvalue()


def _xls(sheets):
    import xlwt

    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell, *([dated] if isinstance(cell, datetime) else []))
    return book
