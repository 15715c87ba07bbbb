"""Small tables for the reader's tests, made from a known series."""

import io

import numpy as np
import odf.opendocument
import odf.table
import openpyxl
import pandas as pd
import xlwt

from lmcore.sources.files import load
from tests.support import noise

DAYS = pd.bdate_range("2019-11-04", periods=60, unit="s")
MONTHS = pd.date_range("1998-01-01", periods=60, freq="MS", unit="s")
YEARS = pd.date_range("1871-01-01", periods=60, freq="YS", unit="s")
HOURS = pd.date_range("2020-01-30", periods=60, freq="h", unit="s")
PRICES = np.round(1000 * np.exp(np.cumsum(0.01 * noise(60))), 2)
"""A walk that crosses 1,000, so that some values have a thousands mark and some do not."""


def rows(pattern, dates=DAYS, values=PRICES):
    """One line for each value. In the pattern, d is the date, v the value, o another value and i the row's number."""
    others = np.round(50 + noise(len(values), seed=1), 2)
    return "".join(
        pattern.format(d=date, v=value, o=other, i=i) + "\n"
        for i, (date, value, other) in enumerate(zip(dates, values, others, strict=True))
    )


def european(text):
    """Swap points and commas."""
    return text.translate(str.maketrans(".,", ",."))


def read(content, column=None, **overrides):
    return load(io.BytesIO(content) if isinstance(content, bytes) else io.StringIO(content), column, **overrides)


def notes(series):
    return " ".join(series.attrs["notes"])


def assert_series(series, dates=DAYS, values=PRICES):
    np.testing.assert_allclose(series.to_numpy(), values, rtol=1e-14)
    if dates is None:
        assert isinstance(series.index, pd.RangeIndex)
    else:
        assert list(series.index) == list(dates)


def workbook(kind, **sheets):
    """The bytes of an xlsx, xls or ods file, from each sheet's list of rows."""
    file = io.BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](sheets).save(file)
    return file.getvalue()


def _xlsx(sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    return book


def _xls(sheets):
    book, styles = xlwt.Workbook(), (xlwt.XFStyle(), xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    for name, table in sheets.items():
        sheet = book.add_sheet(name)
        for at, row in enumerate(table):
            for column, cell in enumerate(row):
                sheet.write(at, column, cell, styles[isinstance(cell, pd.Timestamp)])
    return book


def _ods(sheets):
    def attributes(cell):
        if isinstance(cell, pd.Timestamp):
            return {"valuetype": "date", "datevalue": cell.isoformat()}
        if isinstance(cell, str):
            return {"valuetype": "string", "stringvalue": cell}
        return {} if cell is None else {"valuetype": "float", "value": cell}

    book = odf.opendocument.OpenDocumentSpreadsheet()
    for name, table in sheets.items():
        book.spreadsheet.addElement(sheet := odf.table.Table(name=name))
        for row in table:
            sheet.addElement(line := odf.table.TableRow())
            for cell in row or [None]:
                line.addElement(odf.table.TableCell(**attributes(cell)))
    return book
