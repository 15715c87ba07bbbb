"""Dates that are spread over several columns, such as year, month and day."""

import re

import numpy as np
import pandas as pd

from lmcore.core.numeric import Array
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.numbers import as_numbers
from lmcore.sources.files.cells.sheet import spread
from lmcore.sources.files.dates import calendar
from lmcore.sources.files.dates.numeric_dates import date_values
from lmcore.sources.files.remarks import Remarks
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import MONTHS_AND_SEASONS, date_part, fold

_RANGES = {"month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59)}


def find_parts(table: Table, numbers: list[int]) -> dict[str, int]:
    """The column of each part, by name or else by its values. `numbers` are the columns of numbers."""
    return _named_parts(table) or _unnamed_parts(table, numbers)


def _named_parts(table: Table) -> dict[str, int]:
    parts: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        name = heading.parts[-1] if heading.parts else ""
        part = date_part(name) or {"y": "year", "m": "month", "d": "day", "q": "quarter"}.get(name.lower())
        first = fold(table.column(column)[0]) if column < 8 and table.kinds[column] == Kind.WORD else ""
        if first in MONTHS_AND_SEASONS or re.fullmatch(r"m\d\d|\d\d?月", first):
            part = "month"
        elif re.fullmatch(r"q0?\d", first):
            part = "quarter"
        if "month" in parts and name.lower() in ("mm", "mn", "min") and "hour" in parts:
            part = "minute"
        if part and table.kinds[column] in (Kind.NUMBER, Kind.WORD):
            parts.setdefault(part, column)
    if "year" not in parts and "month" in parts:
        years = [column for column in range(min(3, len(table.kinds))) if _holds_years(table, column)]
        parts |= {"year": years[0]} if years else {}
    return parts if "year" in parts else {}


def _holds_years(table: Table, column: int) -> bool:
    if table.kinds[column] != Kind.NUMBER:
        return False
    cells = table.column(column)
    if not (_part_values(cells.take(spread(np.flatnonzero(cells.kinds == Kind.NUMBER)))) % 1 == 0).any():
        return False
    years = _part_values(cells)
    years = years[np.isfinite(years)]
    are_years = np.mean((years >= 1000) & (years < 10_000) & (years == np.floor(years))) > 0.98 and years.min() < 2300
    return bool(are_years and (np.abs(np.diff(years)) <= 1).sum() >= 0.9 * (len(years) - 1))


def _unnamed_parts(table: Table, numbers: list[int]) -> dict[str, int]:
    """A column of years that repeat, and next to it as many finer parts as it takes to tell the rows apart."""
    year = next((column for column in numbers[:4] if _holds_years(table, column)), None)
    if year is None:
        return {}
    parts, key = {"year": year}, _part_values(table.column(year))
    following = [column for column in numbers[:-1] if column > year]
    if (
        year >= 2
        and {year - 2, year - 1} <= set(numbers)
        and _lies_in(table, year - 1, "day")
        and _lies_in(table, year - 2, "day")
    ):
        month_first = _lies_in(table, year - 2, "month") and not _lies_in(table, year - 1, "month")
        following = [*((year - 2, year - 1) if month_first else (year - 1, year - 2)), *following]
    for part, column in zip(_RANGES, following, strict=False):
        values = as_numbers(table.column(column))
        if len(pd.unique(key)) > 0.9 * len(key):
            break
        if part == "month" and np.isin(values, np.arange(1, 367)).all() and not 4 < values.max() <= 12:
            whole_year = len(np.unique(key)) > 1
            part = "day" if values.max() > 53 else "week" if values.max() > 12 else "quarter" if whole_year else part
        elif not _lies_in(table, column, part):
            break
        parts[part], key = column, key * 1000 + values
        if "month" not in parts:
            break
    return parts if len(parts) > 1 else {}


def _lies_in(table: Table, column: int, part: str) -> bool:
    low, high = _RANGES[part]
    return bool(np.isin(as_numbers(table.column(column)), np.arange(low, high + 1)).mean() > 0.98)


def _part_values(cells: Cells) -> Array:
    """Numbers, or what names such as "Feb", "M02" and "Q2" stand for."""
    if cells.main_kind != Kind.WORD:
        return np.clip(date_values(cells), -1e6, 1e6)
    coded = cells.text.dictionary_encode()
    words = map(fold, coded.dictionary[:1000].to_pylist())
    numbers = [
        MONTHS_AND_SEASONS.get(word) or float(m[1] if (m := re.fullmatch(r"\D?(\d\d?)\D?", word)) else "nan")
        for word in words
    ]
    return np.array([*numbers, np.nan]).take(coded.indices.to_numpy(), mode="clip")


def joined_dates(
    table: Table, parts: dict[str, int], century: int | None, remarks: Remarks
) -> tuple[np.ndarray, tuple[int, ...]] | None:
    """The dates and the columns that they came from, or None if the parts make no dates."""
    fields = {part: _part_values(table.column(column)) for part, column in parts.items()}
    # A weekday's name under "Day", or rain under "mm", is no part of the date.
    tops = {"month": 13, "quarter": 5, "week": 53, "day": 366, "hour": 24, "minute": 59}
    fields = {p: v for p, v in fields.items() if p == "year" or np.isin(v, np.arange(tops[p] + 1)).mean() > 0.8}
    year = fields["year"]
    if np.isnan(year).all() or (len(fields) == 1 and (year % 1 > 0).any()):
        return None
    if len(fields) > 1:  # A year may be written only where it changes.
        is_blank = table.column(parts["year"]).kinds == Kind.BLANK
        year = year[np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(year))))]
    is_short = np.nanmin(year) >= 0 and np.nanmax(year) < 100 and (len(fields) > 1 or century)
    if is_short:
        year[year >= 0] = calendar.full_years(year[year >= 0], century)
    if (year < 1).mean() > 0.02 or np.nanmin(year) == 0:
        return None
    year = np.floor(year)
    if "month" in fields:
        dates = calendar.dates_from(year, fields["month"], fields.get("day", 1))
    elif "day" in fields:
        dates = calendar.after(calendar.dates_from(year), 86_400 * (fields["day"] - 1))
    elif "week" in fields:
        dates = calendar.week_starts(year, fields["week"])
    else:
        dates = calendar.dates_from(year, 3 * fields["quarter"] - 2 if "quarter" in fields else 1)
    if "hour" in fields:
        dates = calendar.after(dates, 3600 * fields["hour"] + 60 * fields.get("minute", 0))
    if np.isnat(dates).mean() > 0.5:
        return None
    if is_short:
        calendar.note_century(dates, century, remarks)
    return dates, tuple(parts[part] for part in fields)
