"""Turn a sheet whose series run along its rows, so that each gets a column."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pyarrow as pa

from lmcore.core.wording import counted
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.sheet import Sheet, spread
from lmcore.sources.files.raw import limits
from lmcore.sources.files.remarks import Remarks
from lmcore.sources.files.table.header import Heading
from lmcore.sources.files.table.table import Table

_FEWEST_IN_A_ROW = 6
_YEAR = re.compile("(1[0-9]|2[0-4])[0-9]{2}")
_YEAR_IN_TEXT = re.compile("(?<![0-9])(?:1[5-9]|2[0-4])[0-9]{2}(?![0-9])")
_SEARCHED_CELLS = 200


def row_of_dates(sheet: Sheet) -> int | None:
    """The row near the top along which dates run, if any."""
    rows = np.flatnonzero(sheet.filled >= _FEWEST_IN_A_ROW)[:30]
    return next((int(row) for row in rows if _is_row_of_dates(sheet, row) or _years_in_text(sheet, row)), None)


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
    columns = np.arange(width)
    if top is not None and (years := _years_in_text(sheet, top)):
        sheet, columns = _with_cells(sheet, top, years), np.array([*_label_columns(sheet, top, years), *years])
    return sheet.rearranged(sheet.positions(rows, columns[:, None]), columns + 1)


def doubt_slipped_rows(sheet: Sheet, top: int | None, remarks: Remarks) -> None:
    """A row that has lost or gained cells has its values under the wrong dates."""
    if top is None or sheet.separator is None:
        return
    named = max(at + 1 for at, cell in enumerate(sheet.row(top)) if cell)
    rows = np.flatnonzero(sheet.count_in_rows(sheet.cells.kinds == Kind.NUMBER) >= _FEWEST_IN_A_ROW)
    rows = rows[rows > top]
    if len(odd := rows[(sheet.widths[rows] < named) | (sheet.filled[rows] > sheet.widths[top])]):
        remarks.doubt(
            "row_width",
            f"The cells do not match the dates above them in {counted(len(odd), 'row')}, first in row "
            f"{sheet.row_numbers[odd[0]]}. They were read from the left. The file may be damaged or cut short.",
        )


def labelled(table: Table, sheet: Sheet, top: int | None) -> Table:
    """Let each series of a turned `sheet` answer to every label in its row, such as a country and its code."""
    labels = [table.sheet.row(row) for row in range(min(table.rows[0], 10))]
    if top is None or not labels:
        return table
    headings = [
        replace(heading, aliases=tuple(row[at] for row in labels if row[at]))
        for at, heading in enumerate(table.headings)
    ]
    # Tables with worded years, as from the World Bank or the FAO, have many labels. One that is unique is enough.
    unique = [row for row in labels if all(map(str.strip, row[1:])) and len(set(row[1:])) == len(row) - 1 > 1]
    names = next((row for row in unique if not row[1].strip("'").isdigit()), None)
    if names and _years_in_text(sheet, top):
        headings[1:] = [Heading(name, (name,), old.aliases) for name, old in zip(names[1:], headings[1:], strict=False)]
    return replace(table, headings=headings)


def _is_one_row(sheet: Sheet, rows: np.ndarray) -> bool:
    if len(rows) != 1:
        return False
    numbers = sheet.count_in_rows(sheet.cells.kinds == Kind.NUMBER)
    return bool(numbers[rows[0]] >= max(_FEWEST_IN_A_ROW, numbers.sum() / 2))


def _is_row_of_dates(sheet: Sheet, row: int) -> bool:
    cells = _first_cells(sheet, row)
    dates = np.flatnonzero(cells.kinds == Kind.DATE)
    if len(dates) < _FEWEST_IN_A_ROW:
        years = {at: int(cells[at]) for at in range(len(cells)) if _YEAR.fullmatch(cells[at])}
        dates = np.array(list(years) if _is_run(list(years.values())) else [], int)
    return len(dates) >= max(_FEWEST_IN_A_ROW, (cells.kinds > Kind.CLOCK).sum() * 0.8) and _heads_numbers(
        sheet, row, dates
    )


def _years_in_text(sheet: Sheet, row: int) -> dict[int, str]:
    """The year of each column that is headed as "1970 [YR1970]", "Y1970" or "pop_1970" are, if they make a run."""
    cells = _first_cells(sheet, row)
    if cells.count(lambda shape: shape.kind == Kind.WORD and "0000" in shape.text) < _FEWEST_IN_A_ROW:
        return {}
    names = sheet.row(row)[: limits.MAX_COLUMNS]
    found = {at: set(_YEAR_IN_TEXT.findall(name)) for at, name in enumerate(names)}
    years = {at: min(own) for at, own in found.items() if len(own) == 1}
    if len(set(years.values())) < len(years):  # Each year has further columns, such as its flags: Y1970, Y1970F.
        forms = {at: names[at].replace(year, "") for at, year in years.items()}
        usual = Counter(forms.values()).most_common(1)[0][0]
        years = {at: year for at, year in years.items() if forms[at] == usual}
    if not _is_run(list(map(int, years.values()))) or not _heads_numbers(sheet, row, np.array(list(years))):
        return {}
    # Over dated or unlabelled rows, "gauge_2001" and "gauge_2002" name series.
    labels = sheet.kinds(spread(np.arange(row + 1, len(sheet))), np.array(_label_columns(sheet, row, years), int))
    return years if (labels == Kind.WORD).any() and (labels == Kind.DATE).mean(axis=0).max() < 0.5 else {}


def _label_columns(sheet: Sheet, row: int, years: dict[int, str]) -> range:
    """Those before the years, or else those after."""
    return range(min(years)) or range(max(years) + 1, min(int(sheet.widths[row]), max(years) + _SEARCHED_CELLS))


def _is_run(years: list[int]) -> bool:
    """In order, and mostly a year apart. Statistics often start with a few years that are five or ten apart."""
    steps = np.diff(years) * (1 if years[:1] < years[-1:] else -1)
    return len(years) >= _FEWEST_IN_A_ROW and bool(((steps > 0) & (steps <= 10)).all() and np.mean(steps == 1) > 0.8)


def _first_cells(sheet: Sheet, row: int) -> Cells:
    return sheet.cells.take(sheet.starts[row] + np.arange(min(sheet.widths[row], _SEARCHED_CELLS)))


def _heads_numbers(sheet: Sheet, row: int, columns: np.ndarray) -> bool:
    kinds = sheet.kinds(spread(np.arange(row + 1, len(sheet))), columns[:_SEARCHED_CELLS])
    return bool((kinds == Kind.NUMBER).sum() > (kinds == Kind.DATE).sum())


def _with_cells(sheet: Sheet, row: int, texts: dict[int, str]) -> Sheet:
    """The sheet with other text in some cells of a row. All keep their places in the pool."""
    pool, places = sheet.cells.pool, sheet.cells.in_pool(sheet.starts[row] + np.array(list(texts)))
    order = np.arange(len(pool))
    order[places] = len(pool) + np.arange(len(texts))
    cells = Cells.of(pa.concat_arrays([pool, pa.array(texts.values())]).take(order))
    return replace(sheet, cells=cells if sheet.cells.positions is None else cells.take(sheet.cells.positions))
