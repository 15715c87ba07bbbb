"""The first rows of a file as it was split, with the cells marked that a reading took."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lmcore.sources.files.cells.parsed import ParsedSheet
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.series.choice import Entry
from lmcore.sources.files.series.reading import Reading

UNUSED, DATE, VALUE = range(3)
_ABOVE, _ROWS, _LATER_ROWS, _COLUMNS = 2, 5, 2, 20
_LONGEST_CELL = 60


@dataclass(frozen=True)
class Preview:
    cells: pd.DataFrame
    """Text, by the numbers of the file's rows and columns."""
    marks: np.ndarray
    """UNUSED, DATE or VALUE for each."""


def preview(sheet: Sheet, entry: Entry, reading: Reading) -> Preview:
    """The start of the table, and of the series if that lies further down or to the right."""
    marks = _marks(sheet, entry, reading)
    filled = np.flatnonzero(sheet.filled)
    top = max(int((sheet.count_in_rows(marks > UNUSED)[filled] > 0).argmax()) - _ABOVE, 0)
    with_values = np.flatnonzero(sheet.count_in_rows(marks == VALUE))[:_LATER_ROWS]
    rows = np.union1d(filled[top : top + _ROWS], with_values)
    first = (marks == VALUE).argmax() - sheet.starts[with_values[0]] if len(with_values) else 0
    columns = np.union1d(np.arange(min(sheet.widths[rows].max(), _COLUMNS)), [first])
    positions = sheet.positions(rows[:, None], columns)
    texts = [[sheet.cells[position][:_LONGEST_CELL] for position in row] for row in positions]
    index = pd.Index(sheet.row_numbers[rows], name="Row")
    return Preview(pd.DataFrame(texts, index, list(map(str, columns + 1))), marks[positions])


def _marks(sheet: Sheet, entry: Entry, reading: Reading) -> np.ndarray:
    """A mark for each cell of the sheet. However a table was turned or unrolled, its cells share the sheet's pool."""
    table, wanted = entry.table, dict.fromkeys(reading.date_columns, DATE) | {entry.column: VALUE}
    if isinstance(table.sheet, ParsedSheet):  # Then the sheet is the file's head, and its columns are the table's.
        rows = np.flatnonzero(np.isin(sheet.row_numbers, table.sheet.row_numbers[reading.rows]))
        marks = np.zeros(len(sheet.cells), np.int8)
        for column, mark in wanted.items():
            marks[sheet.positions(rows, column)] = mark
        return marks
    in_pool = np.zeros(len(sheet.cells.pool), np.int8)
    for column, mark in wanted.items():
        cells = table.column(column)
        if len(cells.pool) == len(in_pool):  # The months of a grid are counted, and lie in no cell.
            in_pool[cells.in_pool(reading.rows)] = mark
    in_pool[-1] = UNUSED  # The blank that stands for all cells beyond a row's end.
    return in_pool if sheet.cells.positions is None else in_pool[sheet.cells.positions]
