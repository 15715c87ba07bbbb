"""Bring other layouts to one series a column: series along rows, and grids of years by months."""

import re

import numpy as np
import pyarrow as pa

from lmcore.core.errors import InputError
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.sheet import Sheet, spread
from lmcore.sources.files.findings import Findings
from lmcore.sources.files.raw import limits
from lmcore.sources.files.table.header import Heading
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import MONTHS, MONTHS_AND_SEASONS, date_part, fold

_FEWEST_IN_A_ROW = 6


def row_of_dates(sheet: Sheet) -> int | None:
    """The row near the top along which dates run, if any."""
    return next((int(row) for row in np.flatnonzero(sheet.filled > 1)[:30] if _is_row_of_dates(sheet, row)), None)


def transposed(sheet: Sheet, top: int | None, forced: bool) -> Sheet | None:
    """Turn the sheet from its row of dates down, or if it is one long row of numbers."""
    rows = np.flatnonzero(sheet.filled > 1)
    if top is not None:
        rows = rows[rows >= top]
    elif not len(rows) or not (forced or _is_one_row(sheet, rows)):
        return None
    width = int(sheet.widths[rows].max())
    limits.require_count(width, limits.MAX_ROWS + limits.ROWS_AROUND_A_TABLE, "values in a row")
    limits.require_count(width * len(rows), limits.MAX_TEXT_CELLS, "cells")
    return sheet.rearranged(sheet.positions(rows, np.arange(width)[:, None]), np.arange(1, width + 1))


def _is_one_row(sheet: Sheet, rows: np.ndarray) -> bool:
    numbers = sheet.count_in_rows(sheet.cells.kinds == Kind.NUMBER)
    return len(rows) == 1 and numbers[rows[0]] >= max(_FEWEST_IN_A_ROW, numbers.sum() / 2)


def _is_row_of_dates(sheet: Sheet, row: int) -> bool:
    if sheet.filled[row] < _FEWEST_IN_A_ROW:
        return False
    cells = sheet.cells.take(sheet.starts[row] + np.arange(min(sheet.widths[row], 200)))
    dates = np.flatnonzero(cells.kinds == Kind.DATE)
    if len(dates) < _FEWEST_IN_A_ROW:
        years = {at: int(cells[at]) for at in range(len(cells)) if re.fullmatch("(1[0-9]|20)[0-9]{2}", cells[at])}
        is_run = len(years) >= _FEWEST_IN_A_ROW and set(np.diff(list(years.values()))) in ({1}, {-1})
        dates = np.array(list(years) if is_run else [], int)
    below = spread(np.arange(row + 1, len(sheet)))
    if len(dates) < max(_FEWEST_IN_A_ROW, (cells.kinds > Kind.CLOCK).sum() * 0.8) or not len(below):
        return False
    kinds = sheet.kinds(below, dates)
    return bool((kinds == Kind.NUMBER).sum() > (kinds == Kind.DATE).sum())


def stacked(table: Table, forced: bool, findings: Findings) -> Table | None:
    """Unroll a grid, whose columns are the months or quarters of a year or the days of a month, into one column."""
    part, columns = _grid_columns(table, forced, findings)
    if not columns:
        if forced:
            raise InputError("No grid was found: it needs a column of years and twelve of months. Clear layout.")
        return None
    order = list(columns.values())
    if order not in (sorted(order), sorted(order, reverse=True)):
        findings.doubt(
            "layout",
            "The columns of the grid are not in calendar order, yet each row was read as one calendar year. If a row "
            "runs into the next year, set the option date_column to none, which keeps the order of the cells.",
        )
    # Each cell of the grid gets a row: the labels of its old row, itself, and the number of its old column.
    labels = [
        at
        for at, heading in enumerate(table.headings)
        if at not in columns and (at < min(columns) or heading.names_dates)
    ]
    sheet, rows = table.sheet, np.repeat(table.rows, len(columns))
    own = sheet.positions(rows, np.tile(list(columns), len(table.rows)))
    long = sheet.rearranged(
        np.column_stack([sheet.positions(rows[:, None], np.array(labels, int)), own]), sheet.row_numbers[rows]
    )
    numbers = Cells.of(pa.array(map(str, order))).take(np.tile(np.arange(len(order)), len(table.rows)))

    first, last = (table.headings[choose(columns, key=columns.__getitem__)] for choose in (min, max))
    name = f"{first.name} to {last.name}" if last.parts and not last.name.isdigit() else "Values of the grid"
    headings = [table.headings[at] for at in labels] + [Heading(name, ("value",)), Heading(part, (part,))]
    return Table(long, np.arange(len(rows)), headings, table.preamble, {len(labels) + 1: numbers})


def _grid_columns(table: Table, forced: bool, findings: Findings) -> tuple[str, dict[int, int]]:
    """What the grid's columns count, and the number that each stands for."""
    names = [fold(heading.parts[-1]) if heading.parts else "" for heading in table.headings]
    years = table.column(0).text[:50].to_pylist()
    starts_with_years = all(re.fullmatch("(1[0-9]|2[0-2])[0-9]{2}", year) for year in years)
    if not starts_with_years and "year" not in map(date_part, names[:40]) and not forced:
        return "", {}
    # Where a grid has months, its seasons are summaries of them.
    months = MONTHS if sum(name in MONTHS for name in names) >= 12 else MONTHS_AND_SEASONS
    patterns = (("day", 31, r"(?:d|day)? ?(\d\d?)"), ("month", 12, r"(?:m|month)? ?(\d\d?)[月월]?"))
    for part, count, pattern in (*patterns, ("quarter", 4, r"(?:q|qtr|t) ?(\d)")):
        numbers: dict[int, int] = {}
        for column, name in enumerate(names):
            match = re.fullmatch(pattern, name)
            number = int(match[1]) if match else months.get(name) if part == "month" else None
            if number and number not in numbers.values():
                numbers[column] = number
        if sorted(numbers.values()) == list(range(1, count + 1)):
            return part, numbers
    initials = "".join(name[:1] for name in names[1:13]) == "jfmamjjasond"
    is_bare = not any(names[2:13]) and len(names) in (13, 14) and len(set(years)) == len(years)
    if len(names) < 13 or not (forced or initials or (is_bare and starts_with_years)):
        return "", {}
    if not forced and not initials:
        findings.doubt(
            "layout",
            "The twelve unnamed columns after the year were read as months. If not, set the option layout to columns.",
        )
    return "month", {month: month for month in range(1, 13)}
