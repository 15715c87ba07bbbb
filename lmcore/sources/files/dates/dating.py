"""Find the column, or the columns, that date the rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array
from lmcore.core.recent import cached_property
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.numbers import as_numbers
from lmcore.sources.files.cells.parsed import ParsedCells
from lmcore.sources.files.cells.sheet import spread
from lmcore.sources.files.dates import calendar
from lmcore.sources.files.dates.date_parts import find_parts, joined_dates
from lmcore.sources.files.dates.numeric_dates import are_stamps, numeric_dates
from lmcore.sources.files.dates.written_dates import Fields, with_times, written_days
from lmcore.sources.files.options import Options
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import (
    CODE_WORDS,
    OTHER,
    date_part,
    ends_like_an_id,
    fold,
    names_elapsed,
    names_measure,
)

_SEARCHED_COLUMNS = 30


@dataclass(frozen=True)
class Dating:
    """How the rows of a table are dated."""

    dates: np.ndarray
    """One for each row of the table, or NaT."""
    columns: tuple[int, ...]
    remarks: Remarks

    @cached_property
    def distinct(self) -> int:
        known = self.dates[~np.isnat(self.dates)].view(np.int64)
        steps = np.diff(known)
        return len(known) if (steps > 0).all() or (steps < 0).all() else len(pd.unique(known))


def find_dating(table: Table, options: Options, remarks: Remarks) -> Dating | None:
    """The first reading that tells nearly all rows apart, or else the one that tells most."""
    if options.date_column is not None:
        return None if fold(options.date_column) == "none" else _requested(table, options.date_column, options)
    best = None
    for dating in filter(None, _candidates(table, options)):
        if dating.distinct > (1.05 * best.distinct if best else min(1, len(table.rows) - 1)):
            best = dating
            if best.distinct > 0.9 * len(table.rows):
                break
    if best is None:
        _warn_of_unread_dates(table, options, remarks)
    return best


def own_dating(table: Table, column: int, main: Dating, options: Options) -> Dating:
    """Where tables stand side by side, a series goes with the dates to its left."""
    first = main.columns[0]
    for other in range(column - 1, max(main.columns) + 1, -1):
        if options.date_column is None and table.kinds[other] == table.kinds[first]:
            names = [re.sub(r"[\d\s]", "", fold("".join(table.headings[at].parts[-1:]))) for at in (first, other)]
            is_twin = names[0] == names[1] and (table.kinds[first] == Kind.DATE or table.headings[other].names_dates)
            if is_twin or (table.kinds[other - 1] == Kind.BLANK and table.kinds[other] == Kind.DATE):
                return _from_column(table, other, True, options) or main
    return main


def _candidates(table: Table, options: Options) -> Iterator[Dating | None]:
    numbers = [column for column, kind in enumerate(table.kinds) if kind == Kind.NUMBER]
    for column in [column for column, kind in enumerate(table.kinds) if kind == Kind.DATE][:_SEARCHED_COLUMNS]:
        yield _from_column(table, column, True, options)
    yield _from_parts(table, find_parts(table, numbers), options)
    for column in numbers:
        heading = table.headings[column]
        if heading.names_dates and date_part(heading.parts[-1]) != "year" and not _is_elapsed(table, column):
            yield _from_column(table, column, True, options)
    if table.kinds.count(Kind.NUMBER) > 1:
        for column in dict.fromkeys([*numbers[:3], numbers[-1]]):
            heading = table.headings[column]
            is_code = not CODE_WORDS.isdisjoint(fold(heading.name).split()) or ends_like_an_id(heading.name)
            if heading.rank == OTHER and not is_code and (options.date_numbers or not _is_elapsed(table, column)):
                is_stamp = column == numbers[0] and not names_measure(heading.name) and are_stamps(table.column(column))
                yield _from_column(table, column, is_stamp or bool(options.date_numbers), options)


def _is_elapsed(table: Table, column: int) -> bool:
    """Whether the name gives a unit of time since some start, or a depth, and the start is not 1970."""
    cells = table.column(column)
    return names_elapsed(table.headings[column].name) and not cells.count(lambda shape: shape.text.startswith("0" * 9))


def _requested(table: Table, request: str, options: Options) -> Dating:
    is_one = any(heading.answers_to(request) for heading in table.headings)
    columns = [table.find(name.strip()) for name in ([request] if is_one else request.split("+"))]
    if len(columns) == 1 or table.kinds[columns[0]] == Kind.DATE:
        dating = _from_column(table, columns[0], True, options, columns[1:])
    else:
        in_order = ("year", "month", "day", "hour", "minute")
        parts = {date_part(table.headings[at].name) or part: at for part, at in zip(in_order, columns, strict=False)}
        dating = _from_parts(table, parts, options)
    if dating is None:
        raise InputError(
            f"{quoted(table.column(columns[0])[0])} in the column {quoted(request)} is not a date that can be read. "
            "Write dates as 2020-01-31, or set the option date_column to none."
        )
    return dating


def _from_column(
    table: Table, column: int, is_named: bool, options: Options, clocks: list[int] | None = None
) -> Dating | None:
    cells, remarks = table.column(column), Remarks()
    if table.kinds[column] == Kind.DATE and isinstance(cells, ParsedCells):
        dates = cells.parsed
    elif table.kinds[column] == Kind.DATE:
        dates = with_times(written_days(cells, options, remarks), cells, remarks)
        if (~np.isnat(dates)).sum() < (cells.kinds == Kind.DATE).sum() / 2:
            if options.date_order:
                raise InputError(f"Most dates do not fit the order {options.date_order}. Clear the option date_order.")
            return None
    elif (found := numeric_dates(cells, is_named, options, remarks)) is not None:
        dates = found
    else:
        return None
    return _with_clock(table, Dating(dates, (column,), remarks), clocks)


def _with_clock(table: Table, days: Dating, columns: list[int] | None = None) -> Dating:
    """Add a separate column of times or hours, if the days alone do not tell the rows apart."""
    if days.distinct > 0.9 * (~np.isnat(days.dates)).sum() and not columns:
        return days
    for column in columns or range(min(len(table.kinds), _SEARCHED_COLUMNS)):
        heading, kind = table.headings[column], table.kinds[column]
        if column in days.columns:
            continue
        if kind == Kind.CLOCK or (kind == Kind.DATE and _is_time_on_day_zero(table.column(column))):
            dates = with_times(days.dates, table.column(column), days.remarks)
        elif kind == Kind.NUMBER and (columns or date_part(heading.name) == "hour" or fold(heading.name) == "time"):
            dates = calendar.after(days.dates, _clock_seconds(as_numbers(table.column(column))))
        else:
            continue
        timed = Dating(dates, (*days.columns, column), days.remarks)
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


def _from_parts(table: Table, parts: dict[str, int], options: Options) -> Dating | None:
    if "year" not in parts:
        return None
    remarks = Remarks()
    joined = joined_dates(table, parts, options.century, remarks)
    if joined and not (options.date_numbers and len(joined[1]) == 1):
        return _with_clock(table, Dating(*joined, remarks))
    return _from_column(table, parts["year"], True, options)  # "Year" may head 1871.5 or 187107.


def _warn_of_unread_dates(table: Table, options: Options, remarks: Remarks) -> None:
    for column, kind in enumerate(table.kinds[:_SEARCHED_COLUMNS]):
        cells = table.column(column)
        is_named = table.headings[column].names_dates
        sample = cells.take(spread(np.arange(len(cells))))
        has_digits = sample.count(lambda shape: shape.text.count("0") > 2) > len(sample) / 2
        looks_dated = kind == Kind.DATE or (
            kind in (Kind.WORD, Kind.CLOCK) and (is_named or (column == 0 and has_digits))
        )
        looks_dated |= (
            kind == Kind.NUMBER and is_named and sample.count(lambda s: s.text.startswith("00000")) > len(sample) / 2
        )
        is_emptied = kind == Kind.BLANK and is_named
        looks_dated &= not (kind == Kind.NUMBER and names_elapsed(table.headings[column].name))
        if (is_emptied or (looks_dated and cells[0] != cells[len(cells) - 1])) and not options.row_order:
            remarks.doubt(
                "unread_dates",
                f"{quoted(cells[0])} was not understood as a date, so the rows keep their order and have no dates. "
                "If the newest is on top, set the option row_order to newest-first.",
            )
            return
