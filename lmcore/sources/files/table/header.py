"""Name the columns, from a header of one row, of several, or of none."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from lmcore.core.errors import InputError
from lmcore.core.recent import cached_property
from lmcore.core.wording import counted
from lmcore.sources.files.cells.kinds import Kind, shape_of
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.table.extent import Extent
from lmcore.sources.files.vocabulary import MONTHS, OTHER, PRICE, fold, names_dates, rank

_MOST_ROWS = 5
_LONGEST_NAME = 200
_LEVELS = ("price", "ticker", "attributes", "symbols")  # What yfinance and pandas-datareader call their header rows.


@dataclass(frozen=True)
class Heading:
    name: str
    """Unique in its table."""
    parts: tuple[str, ...] = ()
    """The header's cells above the column, from the top. Empty for a column without a name."""
    aliases: tuple[str, ...] = ()
    """Further labels by which it can be asked for."""

    @cached_property
    def rank(self) -> int:
        """Across rows, "Close" over "AAPL" is a close, but "Real" over "Price" is not simply the price."""
        return min([rank(" ".join(self.parts)), *(level for level in map(rank, self.parts) if level < PRICE)])

    @property
    def names_dates(self) -> bool:
        return any(map(names_dates, self.parts[-2:]))

    def answers_to(self, name: str) -> bool:
        return name == self.name or (
            bool(fold(name)) and fold(name) in map(fold, (self.name, *self.parts, *self.aliases))
        )


def header_rows(sheet: Sheet, extent: Extent, given: int | None) -> list[int]:
    """Choose the header among the rows above the data, or end it at the row that is given."""
    above, key, valued = extent.above, extent.key, extent.valued
    above = (above if given is None else above[sheet.row_numbers[above] <= given])[-30:]
    others = valued[valued != key] if len(valued) > 1 else valued
    kinds = sheet.kinds(above, others)
    named = above[(kinds > Kind.MISSING).mean(axis=1) > 0.1]
    if not len(named):
        return []
    bottom = int(named[-1])
    # Facts such as "Decimals,4" may stand between names and data. Numbers are names only beside "Date" or a blank.
    worded = above[(kinds == Kind.WORD).mean(axis=1) > 0.1]
    label = _names(sheet, bottom, np.array([key]))[0]
    if len(worded) and not given and label and not names_dates(label) and fold(label) not in _LEVELS:
        bottom = int(worded[-1]) if sheet.filled[worded[-1]] >= sheet.filled[bottom] else bottom
    # A remark between the header and the data has fewer cells than the header.
    if len(named) > 1 and sheet.filled[bottom] <= sheet.filled[named[-2]] / 2 and not given:
        bottom = int(named[-2]) if _is_complete(sheet, int(named[-2]), valued) else bottom
    rows = [bottom]
    while len(rows) < _MOST_ROWS and rows[0] - 1 in above and _continues_upwards(sheet, rows, key, valued):
        rows.insert(0, rows[0] - 1)
    index_name = [row for row in above if row == bottom + 1 and names_dates(" ".join(sheet.row(row)))]
    return rows + [int(row) for row in index_name]


def _names(sheet: Sheet, row: int, columns: np.ndarray) -> list[str]:
    return sheet.cells.take(sheet.positions(np.array([row]), columns)).text.to_pylist()


def _is_complete(sheet: Sheet, row: int, columns: np.ndarray) -> bool:
    names = _names(sheet, row, columns)
    return all(name.strip("#") for name in names) and len(set(names)) == len(names)


def _continues_upwards(sheet: Sheet, rows: list[int], key: int, valued: np.ndarray) -> bool:
    """Whether the row above `rows` is part of the header, and not a title."""
    upper, bottom = rows[0] - 1, rows[-1]
    others = valued[valued != key] if len(valued) > 1 else valued
    upper_names = [name for name in _names(sheet, upper, others) if name.strip("#")]
    if fold(sheet.row(upper)[0]) in _LEVELS and fold(sheet.row(rows[0])[0]) in _LEVELS:
        return True
    if len(rows) == 1 and upper_names and all(re.fullmatch(r"[(\[].*[)\]]|", name) for name in sheet.row(bottom)):
        return True  # A row of units.
    if len(valued) == 1 or len(upper_names) < len(others) / 3:
        return False
    has_better_names = min(map(rank, upper_names)) < min(OTHER, *map(rank, _names(sheet, bottom, others)))
    has_date_name = names_dates(_names(sheet, upper, np.array([key]))[0])
    is_units = not names_dates(_names(sheet, bottom, np.array([key]))[0]) and has_date_name
    if sheet.filled[upper] >= sheet.filled[bottom] and (has_better_names or is_units):
        return True
    return not _is_complete(sheet, bottom, others) or (len(upper_names) > 2 and not _is_complete(sheet, bottom, valued))


def headings(sheet: Sheet, header: list[int], width: int, shift: int) -> list[Heading]:
    rows = [[""] * shift + sheet.row(row) + [""] * width for row in header]
    for row in rows:
        row[shift] = row[shift].lstrip("#/ ")
        if len(rows) > 1 and fold(row[0]) in _LEVELS:
            row[0] = ""
    columns = [tuple(row[column] for row in rows) for column in range(width)]
    named = [parts for parts in columns if any(parts)]
    if len(rows) > 1 and len(set(named)) < len(named):  # A merged cell names only the first column under it.
        rows[0] = list(accumulate(rows[0], _unless_blank))
    result, seen = [], Counter[str]()
    for column in range(width):
        parts = tuple(_tidied(row[column]) for row in rows if row[column])
        name = " ".join(parts) or f"Column {column + 1}"
        seen[name] += 1
        result.append(Heading(name if seen[name] == 1 else f"{name} (column {column + 1})", parts))
    return result


def _unless_blank(left: str, cell: str) -> str:
    return cell or left


def _tidied(cell: str) -> str:
    name = " ".join("".join(c if c.isprintable() else " " for c in cell[: 5 * _LONGEST_NAME]).split())
    return name.replace('""', '"')[:_LONGEST_NAME].removesuffix(",")


def check_widths(sheet: Sheet, header: list[int], data: np.ndarray, remarks: Remarks) -> int:
    """Refuse rows whose cells have slipped sideways. Return how many leading columns the header leaves out."""
    if sheet.separator is None:
        return 0
    widths = sheet.widths[data]
    usual = int(np.bincount(widths).argmax())
    names = sheet.row(max(header, key=lambda row: sheet.widths[row])) if header else []
    is_header = len(names) > usual / 3 and (len(names) > 1 or usual == 2)
    expected = len(names) if is_header else usual if header or usual != widths.min() + 1 else usual - 1
    shift, is_grid = 0, sum(fold(name) in MONTHS for name in names[:20]) >= 12
    wide = data[widths > expected]
    spilt = wide[(sheet.kinds(wide, np.arange(expected, expected + 3)) == Kind.NUMBER).any(axis=1)]
    if len(spilt):
        cells = sheet.row(spilt[0])
        if (
            sheet.separator == "comma"
            and (len(names) > 1 or not is_header)
            and not is_grid
            and _has_split_number(cells)
        ):
            raise InputError(
                f"Row {sheet.row_numbers[spilt[0]]} has more cells than the others or the header, as if commas had cut "
                f"a number in {quoted(','.join(cells))}. Save the file with semicolons, or without commas in numbers."
            )
        if is_header and usual > expected:
            leading = [shape_of(cell).kind for cell in cells[: usual - expected + 1]]
            # R and pandas leave the row labels unnamed, and a date and its time may share one name.
            if not names_dates(names[0]) or leading[-1] in (Kind.DATE, Kind.CLOCK):
                shift = usual - expected
    odd = data[:-1][(widths[:-1] < usual) & (widths[:-1] > 1)]
    odd = np.union1d(odd, spilt[sheet.widths[spilt] > usual])
    if is_grid:  # A row may lack the annual mean, or be the year under way.
        odd = odd[sheet.widths[odd] != 13]
    if len(odd):
        remarks.doubt(
            "row_width",
            f"The number of cells is unusual in {counted(len(odd), 'row')}, first in row {sheet.row_numbers[odd[0]]}. "
            "They were read from the left. If they have slipped, mend the file or set the option separator.",
        )
    return shift


def _has_split_number(cells: list[str]) -> bool:
    return any(
        re.fullmatch(r"\D{0,4}\d[\d. ]*", left) and re.fullmatch(r"\d+\D{0,4}|\d{3}\.\d+", right)
        for left, right in pairwise(cells[1:] if shape_of(cells[0]).kind == Kind.DATE else cells)
    )
