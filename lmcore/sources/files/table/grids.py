"""Unroll a grid, whose columns are the months or quarters of a year or the days of a month, into one column."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from lmcore.core.errors import InputError
from lmcore.core.wording import counted
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.numbers import as_numbers
from lmcore.sources.files.cells.sheet import Sheet, spread
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.table.header import Heading
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import MONTHS, MONTHS_AND_SEASONS, date_part, fold

_YEAR = re.compile("(1[0-9]|2[0-2])[0-9]{2}")
_UNNAMED_MONTHS = (
    "The twelve unnamed columns after the year were read as months. If not, set the option layout to columns."
)
_MOST_ROWS_A_YEAR = 4  # Values, and then coverage or errors. More rows are stations, and need a label.
_MOST_SUMMARIES = 5  # After the months may come the year and its four seasons.


def bare_grid(sheet: Sheet, forced: bool, remarks: Remarks) -> Table | None:
    """A table of rows that are a year and twelve numbers, with no names above them."""
    if sheet.widths.max() < 13 or sheet.header_row:
        return None
    counts = sheet.count_in_rows((sheet.cells.kinds == Kind.NUMBER) | (sheet.cells.kinds == Kind.MISSING))
    firsts = sheet.column(np.arange(len(sheet)), 0)
    is_year = firsts.by_shape(lambda shape: shape.text == "0000")
    full = np.flatnonzero(is_year & (counts >= 13))
    if len(full) < 2 or not _YEAR.fullmatch(firsts[full[0]]):
        return None
    years = as_numbers(firsts.take(full))
    steps = np.diff(years)
    above = np.flatnonzero(sheet.filled[: full[0]])
    first, last = full[0], full[-1]
    if len(above) and firsts[above[-1]] == f"{years[0] - 1:.0f}" and not _is_range(sheet.row(above[-1]), years[0] - 1):
        return None  # A first year with blanks: the general rules take it in.
    while last + 1 < len(sheet) and counts[last + 1] > 1 and _goes_on(firsts[last + 1], years[-1], counts[last + 1]):
        last += 1  # The year under way, or the last year's second row.
    has_range = len(above) > 0 and _is_range(sheet.row(above[-1]), years[0])
    is_yearly = np.isin(steps, (0, np.sign(steps.sum()))).mean() > 0.9 and np.mean(steps != 0) >= 1 / (
        _MOST_ROWS_A_YEAR + 1
    )
    has_names = (sheet.filled[above[-3:]] >= 12).any() and not has_range
    width = int(np.median(counts[full]))
    if has_names or not is_yearly or width > 13 + (_MOST_SUMMARIES if has_range else 1):
        return None
    if counts[first : last + 1].sum() < counts.sum() / 2:
        return None
    rows = np.flatnonzero(sheet.filled[first : last + 1]) + first
    if not has_range and not forced:
        remarks.doubt("layout", _UNNAMED_MONTHS)
    _account_for_bare_rows(sheet, rows, above[-1] if has_range else None, remarks)
    around = (*above[-100:], *range(last + 1, len(sheet))[:20])
    preamble = " ".join(cell for row in around for cell in sheet.row(row)[:20])
    remarks.choices |= {"header_row": "0", "last_row": str(sheet.row_numbers[last])}
    headings = [Heading("Year", ("Year",)), *(Heading(str(month), (str(month),)) for month in range(1, 13))]
    return Table(sheet, rows, headings, preamble, missing=_declared_code(sheet, last + 1) if has_range else None)


def _goes_on(first_cell: str, last_year: float, count: int) -> bool:
    return first_cell in (f"{last_year:.0f}", f"{last_year + 1:.0f}") or (not first_cell and count >= 12)


def _is_range(cells: list[str], first_year: float) -> bool:
    """NOAA heads a grid with its first year and its last."""
    match = re.fullmatch(r"([0-9]{4})[ -]+[0-9]{4}", " ".join(cells).strip())
    return match is not None and int(match[1]) == first_year


def _declared_code(sheet: Sheet, row: int) -> str | None:
    """Under such a grid, a number on a line of its own is the code for a gap."""
    cells = [cell for cell in sheet.row(row) if cell] if row < len(sheet) else []
    return cells[0] if len(cells) == 1 and re.fullmatch(r"-[0-9.,]*[0-9]|9+[.,]?[90]*", cells[0]) else None


def _account_for_bare_rows(sheet: Sheet, rows: np.ndarray, range_row: int | None, remarks: Remarks) -> None:
    if range_row is not None and (promised := " ".join(sheet.row(range_row)).strip()[-4:]) > sheet.row(rows[-1])[0]:
        remarks.doubt(
            "cut_short", f"The grid is headed as running to {promised}, but stops before. It may be cut short."
        )
    widths = sheet.filled[rows]
    is_short = (sheet.widths[rows] < 13) & (rows < rows[-1])
    if len(odd := rows[is_short | (widths > max(np.quantile(widths, 0.75), 14))]):
        remarks.doubt(
            "row_width",
            f"There are not twelve months in {counted(len(odd), 'row')}, first in row {sheet.row_numbers[odd[0]]}. "
            "They were read from the left. If they have slipped, mend the file.",
        )
    if len(below := np.flatnonzero(sheet.filled[rows[-1] + 1 :]) + rows[-1] + 1):
        text = quoted(" ".join(sheet.row(below[0])))
        remarks.note("skipped_rows", f"Left out {counted(len(below), 'row')} below the table, starting with {text}.")


def stacked(table: Table, forced: bool, remarks: Remarks) -> Table | None:
    """One row for each cell of the grid: the labels of its old row, itself, and the number of its old column."""
    names = [heading.name for heading in table.headings]
    if len(names) > 12 and fold(names[0]) in MONTHS and not table.headings[-1].parts and _starts_with_years(table, 0):
        table = replace(table, headings=[Heading("Column 1"), *table.headings[:-1]])  # The years have no name.
    elif _is_days_by_months(table):
        names = ["Year", "Day", *map(str, range(1, 13))]
        table = replace(table, headings=[Heading(name, (name,)) for name in names])
        remarks.doubt("layout", _UNNAMED_MONTHS.replace("the year", "the year and the day"))
    elif date_part(names[0]) == "month" and _starts_with_years(table, 0):  # Once turned, the years are under "Month".
        table = replace(table, headings=[Heading("Year", ("Year",)), *table.headings[1:]])
    part, columns = _grid_columns(table, forced, remarks)
    if not columns:
        if forced:
            raise InputError("No grid was found: it needs a column of years and twelve of months. Clear layout.")
        return None
    order = list(columns.values())
    labels, sheet = _label_columns(table, columns), table.sheet
    layers = _layers(table, labels, list(columns), remarks)
    rows = np.repeat(layers[0], len(columns))
    own = [sheet.positions(np.repeat(layer, len(columns)), np.tile(list(columns), len(layer))) for layer in layers]
    positions = np.column_stack([sheet.positions(rows[:, None], np.array(labels, int)), *own])
    numbers = Cells.of(pa.array(map(str, order))).take(np.tile(np.arange(len(order)), len(layers[0])))

    first, last = (table.headings[choose(columns, key=columns.__getitem__)] for choose in (min, max))
    name = f"{first.name} to {last.name}" if last.parts and not last.name.isdigit() else "Values of the grid"
    later = [f"{name}, row {layer}" for layer in range(2, len(layers) + 1)]
    headings = [table.headings[at] for at in labels] + [Heading(name, ("value",))]
    headings += [*(Heading(name, ("second",)) for name in later), Heading(part, (part,))]
    long = sheet.rearranged(positions, sheet.row_numbers[rows])
    table = replace(
        table, sheet=long, rows=np.arange(len(rows)), headings=headings, _columns={len(headings) - 1: numbers}
    )
    return table if order in (sorted(order), sorted(order, reverse=True)) else _across_years(table, order, remarks)


def _is_days_by_months(table: Table) -> bool:
    """Whether unnamed columns are a year, a day from 1 to 31, and twelve months."""
    if len(table.headings) != 14 or any(heading.parts for heading in table.headings) or len(table.rows) < 31:
        return False
    days = as_numbers(table.sheet.column(table.rows[:31], 1))
    return _starts_with_years(table, 0) and np.array_equal(days, np.arange(1, 32))


def _across_years(long: Table, order: list[int], remarks: Remarks) -> Table:
    """A row from October to September is a water year, which is named for the year in which it ends."""
    year = next((at for at in range(len(long.headings) - 2) if _starts_with_years(long, at)), None)
    is_rotated = len(order) <= 12 and (np.diff(order) % len(order) == 1).all()
    if year is None or not is_rotated or not np.isfinite(years := as_numbers(long.column(year))).all():
        remarks.doubt(
            "layout",
            "The columns of the grid are not in calendar order, yet each row was read as one calendar year. If a row "
            "runs into the next year, set the option date_column to none, which keeps the order of the cells.",
        )
        return long
    remarks.doubt(
        "layout",
        "Each row of the grid runs across New Year, and was taken to end in the year that it names. If it starts in "
        "that year, the dates are a year early, and the order of the values is still right.",
    )
    years = years.astype(int) - np.resize(np.array(order) >= order[0], len(years))
    headings = [Heading("Year", ("Year",)) if at == year else heading for at, heading in enumerate(long.headings)]
    cells = {year: Cells.of(pa.array(years.astype(str))), len(headings) - 1: long.column(len(headings) - 1)}
    return replace(long, headings=headings, _columns=cells)


def _label_columns(table: Table, columns: dict[int, int]) -> list[int]:
    """Those in front of the grid. Behind it, "Year" heads the annual mean, unless the years are nowhere else."""
    leading = list(range(min(columns)))
    if any(_starts_with_years(table, at) or date_part(table.headings[at].name) == "year" for at in leading):
        return leading
    return leading + [at for at, heading in enumerate(table.headings) if at > max(columns) and heading.names_dates]


def _layers(table: Table, labels: list[int], columns: list[int], remarks: Remarks) -> list[np.ndarray]:
    """The first row of each year, then the second, and so on, where every year has as many and no label parts them."""
    texts = [table.column(at).text.to_numpy(zero_copy_only=False) for at in labels]
    if not texts:
        return [table.rows]
    is_new = np.any([(text[1:] != text[:-1]) & (text[1:] != "") for text in texts], axis=0)
    starts = np.flatnonzero(np.append(True, is_new))
    sizes = np.diff(starts, append=len(table.rows))
    depth = int(np.median(sizes))
    if not 1 < depth <= _MOST_ROWS_A_YEAR:
        return [table.rows]
    if (sizes != depth).any():
        row = table.row_number(starts[(sizes != depth).argmax()])
        raise InputError(
            f"Each year of the grid has {depth} rows, but not that in row {row}. "
            "The file may be damaged or cut short. Mend it, or set the option last_row."
        )
    layers = [table.rows[starts + layer] for layer in range(depth)]
    is_whole = [table.sheet.column(spread(layer), columns[0]).is_whole for layer in layers]
    # Whole numbers under decimals are counts or percentages of coverage.
    (remarks.note if not is_whole[0] and all(is_whole[1:]) else remarks.doubt)(
        "layout", f"Each year has {depth} rows. The first is the series, and the others can be chosen as columns."
    )
    return layers


def _starts_with_years(table: Table, column: int) -> bool:
    years = [year for year in table.column(column).text[:50].to_pylist() if year]
    return bool(years) and all(_YEAR.fullmatch(year) for year in years)


def _grid_columns(table: Table, forced: bool, remarks: Remarks) -> tuple[str, dict[int, int]]:
    """What the grid's columns count, and the number that each stands for."""
    names = [fold(heading.parts[-1]) if heading.parts else "" for heading in table.headings]
    starts_with_years = _starts_with_years(table, 0)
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
    is_bare = starts_with_years and not any(names[2:13]) and len(names) in (13, 14)
    is_bare = is_bare and len(table.column(0).text.unique()) == len(table.rows)
    if len(names) < 13 or not (forced or initials or is_bare):
        return "", {}
    if not forced and not initials:
        remarks.doubt("layout", _UNNAMED_MONTHS)
    return "month", {month: month for month in range(1, 13)}
