"""A table: rows of data under named columns."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from lmcore.core.errors import InputError
from lmcore.core.recent import cached_property
from lmcore.core.wording import counted
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.sheet import Sheet, spread
from lmcore.sources.files.options import Options
from lmcore.sources.files.raw import limits
from lmcore.sources.files.remarks import Remarks, listed, quoted
from lmcore.sources.files.table.extent import MOST_INTERRUPTIONS, Extent, find_extent
from lmcore.sources.files.table.header import Heading, check_widths, header_rows, headings


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    rows: np.ndarray
    headings: list[Heading]
    preamble: str = ""
    """The text around the table, which may declare a missing code."""
    missing: str | None = None
    """The code for a gap, where the layout has a place for it."""
    _columns: dict[int, Cells] = field(default_factory=dict)

    def column(self, column: int) -> Cells:
        if column not in self._columns:
            self._columns[column] = self.sheet.column(self.rows, column)
        return self._columns[column]

    @cached_property
    def kinds(self) -> list[Kind]:
        """The commonest kind of each column, not counting gaps."""
        kinds = _main_kinds(self.sheet, self.rows, len(self.headings))
        return [self._columns[at].main_kind if at in self._columns else Kind(kind) for at, kind in enumerate(kinds)]

    def row_number(self, position: int | np.integer) -> int:
        return int(self.sheet.row_numbers[self.rows[position]])

    def find(self, name: str) -> int:
        """The column of this name, or of this number from 1."""
        for column, heading in enumerate(self.headings):
            if heading.answers_to(name):
                return column
        if re.fullmatch("[0-9]{1,9}", name) and 1 <= int(name) <= len(self.headings):
            return int(name) - 1
        names = [heading.name for heading in self.headings]
        raise InputError(f"There is no column {quoted(name)}. Choose from {listed(names)}.")


def find_table(sheet: Sheet, options: Options, remarks: Remarks) -> Table:
    if options.header_row is None:
        options = replace(options, header_row=sheet.header_row)
    extent = find_extent(sheet, options, remarks)
    data, width = extent.data, int(sheet.widths[extent.data].max())
    limits.require_table(len(data), width)
    header = header_rows(sheet, extent, options.header_row)
    shift = check_widths(sheet, header, data, remarks)
    remarks.choices["header_row"] = str(sheet.row_numbers[header[-1]] if header else 0)
    remarks.choices["last_row"] = str(sheet.row_numbers[data[-1]])
    around = (*extent.above[-100:], *range(data[-1] + 1, len(sheet))[:20])
    preamble = " ".join(cell for row in around for cell in sheet.row(row)[:20])
    return Table(sheet, _body(sheet, extent, header, remarks), headings(sheet, header, width, shift), preamble)


def _main_kinds(sheet: Sheet, rows: np.ndarray, width: int) -> np.ndarray:
    def tally(rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        kinds = sheet.kinds(rows, columns)
        return np.array([(kinds == kind).sum(axis=0) * (kind >= Kind.WORD) * (1 + kind / 100) for kind in Kind])

    counts = tally(spread(rows), np.arange(width))
    widths = sheet.widths[rows]
    for column in np.flatnonzero(counts.sum(axis=0) < 10):  # A sample can miss a sparse column.
        reaching = widths > column
        rows, widths = rows[reaching], widths[reaching]
        counts[:, column] = tally(rows, np.array([column]))[:, 0]
    return counts.argmax(axis=0)


def _body(sheet: Sheet, extent: Extent, header: list[int], remarks: Remarks) -> np.ndarray:
    """Every row from the first of data to the last, but for empty rows, comments and repeats of the header."""
    rows = np.arange(extent.data[0], extent.data[-1] + 1)
    is_empty, is_text = sheet.filled[rows] == 0, extent.is_comment[rows]
    is_known = is_empty.copy()
    is_known[extent.data - rows[0]] = True
    names = [sheet.row(row) for row in header]
    for position in np.flatnonzero(~is_known)[:MOST_INTERRUPTIONS]:
        is_text[position] |= sheet.row(rows[position]) in names
    if is_empty.any():
        remarks.note("skipped_rows", f"Skipped {counted(is_empty.sum(), 'empty row')} inside the table.")
    if is_text.any():
        remarks.note(
            "skipped_rows", f"Skipped {counted(is_text.sum(), 'row')} of comments or repeated names inside the table."
        )
    return rows[~is_empty & ~is_text]
