"""The overrides of the reader's guesses, declared once for `load`, the dashboard and the command line."""

from dataclasses import dataclass, field, fields
from typing import Any

from lmcore.core.errors import InputError, one_of, whole_number


@dataclass(frozen=True)
class Override:
    """How to offer one option. Leaving it out, or None, means that the reader guesses."""

    name: str
    label: str
    help: str
    type: type = str
    choices: tuple[str, ...] = ()


def _option(label: str, explanation: str, *choices: str, kind: type = str) -> Any:
    return field(default=None, metadata={"label": label, "help": explanation, "type": kind, "choices": choices})


SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "none": "", "comma": ",", "space": " "}
_SYMBOLS = {"separator": {symbol: name for name, symbol in SEPARATORS.items()}, "decimal": {".": "point", ",": "comma"}}


@dataclass(frozen=True)
class Options:
    sheet: str | None = _option(
        "Sheet", "The sheet of a workbook, the file of a zip or the list of JSON, by name or by number from 1."
    )
    encoding: str | None = _option("Encoding", "The encoding of a text file, such as utf-8, cp1252, cp1251 or gbk.")
    separator: str | None = _option("Separator", "What parts the cells of a text file.", *SEPARATORS)
    layout: str | None = _option(
        "Layout",
        "Whether series run down columns, along rows, or through a grid of years by months.",
        *("columns", "rows", "grid"),
    )
    header_row: int | None = _option(
        "Header row", "The row that names the columns, counting from 1; 0 if there is none.", kind=int
    )
    last_row: int | None = _option("Last row", "The last row of the table, counting from 1.", kind=int)
    decimal: str | None = _option("Decimal mark", "Whether one and a half is 1.5 or 1,5.", "point", "comma")
    missing: str | None = _option(
        "Missing codes", "The numbers that stand for a gap, parted by spaces, as in -999 0; or none."
    )
    date_column: str | None = _option(
        "Date column", "The column of dates, by name or by number from 1; several, as in year+month; or none."
    )
    date_order: str | None = _option(
        "Date order", "The order of day, month and year in a date such as 01/02/03.", "dmy", "mdy", "ymd"
    )
    date_numbers: str | None = _option(
        "Dates as numbers",
        "What a date written as a number means: year (1871.5 is July), year.month (1871.1 is October), "
        "digits (18711001), epoch (time since 1970) or excel (days since 1900).",
        *("year", "year.month", "digits", "epoch", "excel"),
    )
    century: int | None = _option(
        "Century", "The century of the earliest date, such as 1900, where years have two digits.", kind=int
    )
    duplicates: str | None = _option(
        "Repeated dates", "Which value to keep where a date has several.", "last", "first", "mean"
    )
    row_order: str | None = _option(
        "Row order", "Which end of a table without dates is the past.", "oldest-first", "newest-first"
    )


OVERRIDES = tuple(Override(option.name, **option.metadata) for option in fields(Options))


def checked_options(given: dict[str, Any]) -> Options:
    """Check keyword overrides. Symbols may stand for their names, and lists for text with several parts."""
    known = {override.name: override for override in OVERRIDES}
    values: dict[str, Any] = {}
    for name, value in given.items():
        one_of("An option of the reader", name, known)
        if value is None:
            continue
        if known[name].type is int:
            values[name] = whole_number(name, value, 0, 9900 if name == "century" else 10**9)
            continue
        if isinstance(value, list | tuple):
            value = ("+" if name == "date_column" else " ").join(map(str, value)) or "none"
        values[name] = _SYMBOLS.get(name, {}).get(str(value), str(value))
        if known[name].choices:
            one_of(name, values[name], known[name].choices)
    if values.get("century", 0) % 100:
        raise InputError(f"century must be a round hundred, such as 1900, not {values['century']}.")
    return Options(**values)
