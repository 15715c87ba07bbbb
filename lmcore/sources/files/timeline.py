"""Find the column, or the columns, that date the rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array
from lmcore.sources.files import calendar
from lmcore.sources.files.cells import Cells, Kind
from lmcore.sources.files.findings import Findings, quoted
from lmcore.sources.files.numbers import as_numbers
from lmcore.sources.files.numeric_dates import date_values, numeric_dates
from lmcore.sources.files.options import Options
from lmcore.sources.files.table import Table
from lmcore.sources.files.vocabulary import CODE_WORDS, MONTHS_AND_SEASONS, OTHER, date_part, fold
from lmcore.sources.files.written_dates import Fields, with_times, written_days

_RANGES = {"month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59)}
_SEARCHED_COLUMNS = 30


@dataclass(frozen=True)
class Timeline:
    dates: np.ndarray
    """One for each row of the table, or NaT."""
    columns: tuple[int, ...]
    findings: Findings

    @cached_property
    def distinct(self) -> int:
        known = self.dates[~np.isnat(self.dates)].view(np.int64)
        steps = np.diff(known)
        return len(known) if (steps > 0).all() or (steps < 0).all() else len(pd.unique(known))


def find_timeline(table: Table, options: Options, findings: Findings) -> Timeline | None:
    """The first reading that tells nearly all rows apart, or else the one that tells most."""
    if options.date_column is not None:
        return None if fold(options.date_column) == "none" else _requested(table, options.date_column, options)
    best = None
    for timeline in filter(None, _candidates(table, options)):
        if timeline.distinct > (1.05 * best.distinct if best else min(1, len(table.rows) - 1)):
            best = timeline
            if best.distinct > 0.9 * len(table.rows):
                break
    if best is None:
        _warn_of_unread_dates(table, options, findings)
    return best


def own_timeline(table: Table, column: int, main: Timeline, options: Options) -> Timeline:
    """Where tables stand side by side, a series goes with the dates to its left."""
    first = main.columns[0]
    for other in range(column - 1, max(main.columns) + 1, -1):
        if options.date_column is None and table.kinds[other] == table.kinds[first]:
            names = [re.sub(r"[\d\s]", "", fold("".join(table.headings[at].parts[-1:]))) for at in (first, other)]
            is_twin = names[0] == names[1] and (table.kinds[first] == Kind.DATE or table.headings[other].names_dates)
            if is_twin or (table.kinds[other - 1] == Kind.BLANK and table.kinds[other] == Kind.DATE):
                return _from_column(table, other, True, options) or main
    return main


def _candidates(table: Table, options: Options) -> Iterator[Timeline | None]:
    numbers = [column for column, kind in enumerate(table.kinds) if kind == Kind.NUMBER]
    for column in [column for column, kind in enumerate(table.kinds) if kind == Kind.DATE][:_SEARCHED_COLUMNS]:
        yield _from_column(table, column, True, options)
    yield _from_parts(table, _named_parts(table) or _unnamed_parts(table, numbers), options)
    for column in numbers:
        heading = table.headings[column]
        if heading.names_dates and date_part(heading.parts[-1]) != "year":
            yield _from_column(table, column, True, options)
    if table.kinds.count(Kind.NUMBER) > 1:
        for column in dict.fromkeys([*numbers[:3], numbers[-1]]):
            heading = table.headings[column]
            if heading.rank == OTHER and CODE_WORDS.isdisjoint(fold(heading.name).split()):
                yield _from_column(table, column, bool(options.date_numbers), options)


def _requested(table: Table, request: str, options: Options) -> Timeline:
    is_one = any(heading.answers_to(request) for heading in table.headings)
    columns = [table.find(name.strip()) for name in ([request] if is_one else request.split("+"))]
    if len(columns) == 1 or table.kinds[columns[0]] == Kind.DATE:
        timeline = _from_column(table, columns[0], True, options, columns[1:])
    else:
        in_order = ("year", "month", "day", "hour", "minute")
        parts = {date_part(table.headings[at].name) or part: at for part, at in zip(in_order, columns, strict=False)}
        timeline = _from_parts(table, parts, options)
    if timeline is None:
        raise InputError(
            f"{quoted(table.column(columns[0])[0])} in the column {quoted(request)} is not a date that can be read. "
            "Write dates as 2020-01-31, or set the option date_column to none."
        )
    return timeline


def _from_column(
    table: Table, column: int, is_named: bool, options: Options, clocks: list[int] | None = None
) -> Timeline | None:
    cells, findings = table.column(column), Findings()
    if table.kinds[column] == Kind.DATE:
        dates = with_times(written_days(cells, options, findings), cells, findings)
        if (~np.isnat(dates)).sum() < (cells.kinds == Kind.DATE).sum() / 2:
            if options.date_order:
                raise InputError(f"Most dates do not fit the order {options.date_order}. Clear the option date_order.")
            return None
    elif (found := numeric_dates(cells, is_named, options, findings)) is not None:
        dates = found
    else:
        return None
    return _with_clock(table, Timeline(dates, (column,), findings), clocks)


def _with_clock(table: Table, days: Timeline, columns: list[int] | None = None) -> Timeline:
    """Add a separate column of times or hours, if the days alone do not tell the rows apart."""
    if days.distinct > 0.9 * (~np.isnat(days.dates)).sum() and not columns:
        return days
    for column in columns or range(min(len(table.kinds), _SEARCHED_COLUMNS)):
        heading, kind = table.headings[column], table.kinds[column]
        if column in days.columns:
            continue
        if kind == Kind.CLOCK or (kind == Kind.DATE and _is_time_on_day_zero(table.column(column))):
            dates = with_times(days.dates, table.column(column), days.findings)
        elif kind == Kind.NUMBER and (columns or date_part(heading.name) == "hour" or fold(heading.name) == "time"):
            dates = calendar.after(days.dates, _clock_seconds(as_numbers(table.column(column))))
        else:
            continue
        timed = Timeline(dates, (*days.columns, column), days.findings)
        if timed.distinct > days.distinct:
            return timed
    return days


def _is_time_on_day_zero(cells: Cells) -> bool:
    """Some programs give a bare time the date from which spreadsheets count."""
    return bool(np.isin(Fields(cells.take(np.arange(min(len(cells), 20))))["year"], (1899, 1900)).all())


def _clock_seconds(values: Array) -> Array:
    """Hours, or else the digits of 9:30 or 9:30:00."""
    if np.nanmax(values) <= 25:
        return 3600 * np.clip(values, -1, 25)
    values = np.clip(values, -1, 1e6) * (100 if np.nanmax(values) <= 2400 else 1)
    seconds = values // 1e4 * 3600 + values // 100 % 100 * 60 + values % 100
    return np.where((values <= 240_000) & (values // 100 % 100 < 60), seconds, np.nan)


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
    years = _part_values(table.column(column))
    years = years[np.isfinite(years)]
    steps = np.abs(np.diff(years))
    return bool(np.isin(years, np.arange(1000, 2300)).mean() > 0.98 and (steps <= 1).sum() >= 0.9 * len(steps))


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


def _from_parts(table: Table, parts: dict[str, int], options: Options) -> Timeline | None:
    if "year" not in parts:
        return None
    fields = {part: _part_values(table.column(column)) for part, column in parts.items()}
    # A weekday's name under "Day", or rain under "mm", is no part of the date.
    tops = {"month": 13, "quarter": 5, "week": 53, "day": 366, "hour": 24, "minute": 59}
    fields = {p: v for p, v in fields.items() if p == "year" or np.isin(v, np.arange(tops[p] + 1)).mean() > 0.8}
    year, findings = fields["year"], Findings()
    if np.isnan(year).all():
        return None
    if len(fields) == 1 and (np.nanmax(year) > 9999 or (year % 1 > 0).any() or options.date_numbers):
        return _from_column(table, parts["year"], True, options)
    if len(fields) > 1:  # A year may be written only where it changes.
        is_blank = table.column(parts["year"]).kinds == Kind.BLANK
        year = year[np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(year))))]
    if np.nanmin(year) >= 0 and np.nanmax(year) < 100 and (len(fields) > 1 or options.century):
        year[year >= 0] = calendar.full_years(year[year >= 0], options.century)
        findings.choices["century"] = f"{np.nanmin(year) // 100 * 100:.0f}"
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
    return _with_clock(table, Timeline(dates, tuple(parts[part] for part in fields), findings))


def _warn_of_unread_dates(table: Table, options: Options, findings: Findings) -> None:
    for column, kind in enumerate(table.kinds[:_SEARCHED_COLUMNS]):
        cells = table.column(column)
        has_digits = cells.count(lambda shape: shape.text.count("0") > 2) > len(cells) / 2
        is_named = table.headings[column].names_dates
        looks_dated = kind == Kind.DATE or (
            kind in (Kind.WORD, Kind.CLOCK) and (is_named or (column == 0 and has_digits))
        )
        looks_dated |= (
            kind == Kind.NUMBER and is_named and cells.count(lambda s: s.text.startswith("00000")) > len(cells) / 2
        )
        is_emptied = kind == Kind.BLANK and is_named
        if (is_emptied or (looks_dated and cells[0] != cells[len(cells) - 1])) and not options.row_order:
            findings.doubts.append(
                f"{quoted(cells[0])} was not understood as a date, so the rows keep their order and have no dates. "
                "If the newest is on top, set the option row_order to newest-first."
            )
            return
