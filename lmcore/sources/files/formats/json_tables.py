"""Find the table in JSON: records, parallel arrays, rows of values or an object keyed by date, at any depth."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import pyarrow as pa

from lmcore.core.errors import InputError
from lmcore.core.sample import MIN_LENGTH
from lmcore.sources.files.cells.kinds import Kind, shape_of
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.formats.typed import sheet_of
from lmcore.sources.files.raw import limits
from lmcore.sources.files.remarks import Remarks, listed
from lmcore.sources.files.vocabulary import names_dates

_START = re.compile(r'\s*(?:\[\s*)*(?:\{\s*["}]|\[\s*(?:\[|"|null))|\s*\[\s*\[|\s*\[[^\]]{0,2000}(?:null|")')
_BARE_LIST = re.compile(r"\s*\[\s*(?:-?[0-9][0-9.e+-]*,\s*){8}")
# Copied from a page or a script, JSON comes in a code fence or under comments.
_LEAD = re.compile(r"(?:\s*+(?:```|//|#).*+|\s*+/\*[\s\S]*?\*/)++")
_NAME_KEYS = ("columns", "column_names", "fields", "headers", "header")
_LABEL_KEYS = ("name", "label", "symbol", "ticker", "id")
_LIKE_THOUSANDS = re.compile(r"-?\d{1,3}\.\d{3}")
_LONGEST_TEXT = 200  # No label or number is longer.
_PEEK = 20  # Items that show what a list or an object holds.


@dataclass(frozen=True)
class _Column:
    path: tuple[str, ...]
    cells: list[Any]
    home: tuple[str, ...] = ()
    """The path of the list that holds its rows."""
    keys: tuple[str, ...] | None = None
    """The dates or numbers of its rows, if it comes from an object that is keyed by them."""

    @property
    def holds_dates(self) -> bool:
        first, name = _text(self.cells[0]), "".join(self.path[-1:])
        return shape_of(first).kind == Kind.DATE or (
            first.isdigit() and (names_dates(name) if name else len(first) > 8)
        )

    @property
    def holds_values(self) -> bool:
        return any(shape_of(_text(cell)).kind > Kind.WORD for cell in self.cells[:: len(self.cells) // 200 + 1])


def json_sheet(text: str, wanted: str | None, remarks: Remarks) -> tuple[Sheet, tuple[str, ...]] | None:
    """The longest table, or the one that is `wanted`, and the names of all. None if the text is not JSON."""
    lead = _LEAD.match(text[:4000])
    start = lead.end() if lead else 0
    # A whole list of numbers is read as text, which also takes Python's nan. One that never closes is cut short.
    is_open = _BARE_LIST.match(text[start : start + 4000]) and "]" not in text
    if not is_open and not _START.match(text[start : start + 4000]):
        return None
    text = "\n" * text.count("\n", 0, start) + text[start:].rstrip("`\r\n ")
    limits.require_count(text.count(","), limits.MAX_JSON_VALUES, "values of JSON")
    try:
        tables = _tables(list(_columns(_parsed(text), ())))
    except RecursionError:
        raise InputError("The JSON is nested too deeply. Save the table as CSV.") from None
    if not tables:
        raise InputError("The JSON holds no list of numbers. Give records, or arrays of dates and values.")
    if wanted is not None and wanted.isdecimal() and wanted not in tables and 0 < int(wanted[:9]) <= len(tables):
        wanted = list(tables)[int(wanted) - 1]
    if wanted is not None and wanted not in tables:
        raise InputError(f"The JSON has no such table. For the option sheet, choose from {listed(list(tables))}.")
    name = wanted or next(iter(tables))
    columns = tables[name]
    # An array of almost the same length is one that was damaged, such as the dates of the values that were read.
    enough = min(MIN_LENGTH, len(columns[0].cells) / 2)
    if wanted is None and (others := [key for key in tables if key != name and len(tables[key][0].cells) >= enough]):
        remarks.doubt(
            "sheet",
            f"The JSON has lists of different lengths. The longest, {listed([name])}, was read, without "
            f"{listed(others, 4)}. For another, set the option sheet.",
        )
        for other in others[:4]:
            remarks.offer(f"Read the list {listed([other])}", "sheet", other)
    remarks.choices["sheet"] = name
    cells = [pa.array(map(_text, column.cells), pa.string()) for column in columns]
    return sheet_of(_short_names([column.path for column in columns]), cells), tuple(tables)


def _parsed(text: str) -> Any:
    """Numbers stay as they were written. Values that follow one another, as in JSON Lines, make a list."""
    decoder, values, end = json.JSONDecoder(parse_int=str, parse_float=_certain, parse_constant=str), [], 0
    start = re.compile(r"\S")
    try:
        while found := start.search(text, end):
            value, end = decoder.raw_decode(text, found.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON is damaged or cut short at line {error.lineno:,}, character {error.colno:,}. "
            "Download or save it again."
        ) from None
    return values[0] if len(values) == 1 else values


def _certain(number: str) -> str:
    """In JSON 1.234 is no thousand, and a fourth decimal keeps it so."""
    return number + "0" if _LIKE_THOUSANDS.fullmatch(number) else number


def _text(cell: Any) -> str:
    if cell is None or isinstance(cell, list | dict):
        return ""
    return str(cell)[:_LONGEST_TEXT].strip().encode(errors="replace").decode()


def _columns(node: Any, path: tuple[str, ...], names: list[str] | None = None) -> Iterator[_Column]:
    """Every run of values under `node`. `names` are those that its parent gives to the cells of a row."""
    if isinstance(node, dict):
        if _is_keyed(node) and not _holds_series(list(node.values())):
            yield from _split(_Column(path, list(node.values()), path, tuple(node)), names)
            return
        given = (node[key] for key in _NAME_KEYS if isinstance(node.get(key), list))
        names = next(([_label(name, 0) for name in row] for row in given), None)
        for key, value in node.items():
            if not (names and key in _NAME_KEYS):
                yield from _columns(value, (*path, key), names)
    elif isinstance(node, list) and _holds_series(node):
        for place, item in enumerate(node):
            yield from _columns(item, (*path, _label(item, place)) if len(node) > 1 else path)
    elif isinstance(node, list) and node:
        first = node[0]
        if isinstance(first, list) and first and all(shape_of(_text(cell)).kind == Kind.WORD for cell in first):
            names, node = [_text(cell) for cell in first], node[1:]
        if node:
            yield from _split(_Column(path, node, path), names)


def _is_keyed(node: dict[str, Any]) -> bool:
    return len(node) > 1 and all(shape_of(key).kind > Kind.WORD for key, _ in zip(node, range(_PEEK), strict=False))


def _holds_series(items: list[Any]) -> bool:
    """Whether the items are whole series, and not the rows of one: something in them is longer than their list."""
    return any(_longest(item) > max(len(items), 12) for item in items[:_PEEK]) or (
        len(items) == 1 and isinstance(items[0], list | dict)
    )


def _longest(node: Any) -> int:
    if not isinstance(node, list | dict):
        return 0
    inner = node if isinstance(node, list) else list(node.values())
    own = len(node) if isinstance(node, list) or _is_keyed(node) else 0
    return max([own, *map(_longest, inner[:_PEEK] if own else inner)])


def _label(item: Any, place: int) -> str:
    if isinstance(item, dict):
        return next((_text(item[key]) for key in _LABEL_KEYS if _text(item.get(key))), str(place + 1))
    return _text(item) or str(place + 1)


def _split(rows: _Column, names: list[str] | None = None) -> Iterator[_Column]:
    """One column for each field of the rows, where they are objects or lists."""
    fields = dict.fromkeys(key for row in rows.cells if isinstance(row, dict) for key in row)
    width = max((len(row) for row in rows.cells if isinstance(row, list)), default=0)
    limits.require_table(len(rows.cells), len(fields) + width)
    for key in fields:
        cells = [row.get(key) if isinstance(row, dict) else None for row in rows.cells]
        yield from _split(replace(rows, path=(*rows.path, key), cells=cells))
    for place in range(width):
        cells = [row[place] if isinstance(row, list) and place < len(row) else None for row in rows.cells]
        # Of a pair, as in "prices": [[time, value], ...], the second is what the list is named for.
        name = (
            names[place] if names and place < len(names) else "".join(rows.path[-1:]) if place + 1 == width <= 2 else ""
        )
        yield from _split(replace(rows, path=(*rows.path, name), cells=cells))
    if not fields and not width:
        yield rows


def _tables(columns: list[_Column]) -> dict[str, list[_Column]]:
    """Columns of one length make a table, and so do all that have keys. The longest table comes first."""
    groups: dict[int, list[_Column]] = defaultdict(list)
    for column in columns:
        if column.keys is None:
            groups[len(column.cells)].append(column)
    keyed = [column for column in columns if column.keys]
    tables = [table for group in groups.values() for table in _with_same_dates(group)]
    named: dict[str, list[_Column]] = {}
    for table in sorted([*tables, *([_aligned(keyed)] if keyed else [])], key=lambda table: -len(table[0].cells)):
        if any(column.holds_values for column in table):
            name = _text(" ".join(table[-1].home)) or "list"
            named[f"{name} ({len(named) + 1})" if name in named else name] = table
    return named


def _with_same_dates(columns: list[_Column]) -> list[list[_Column]]:
    """Columns of one length share a table unless they have dates of their own that differ."""
    groups: dict[tuple[str, ...], list[_Column]] = defaultdict(list)
    for column in columns:
        groups[column.path[:-1] if column.path == column.home else column.home].append(column)
    tables: dict[tuple[str, ...], list[_Column]] = {}
    dates: tuple[str, ...] = ()
    for group in groups.values():
        own = tuple(_text(cell) for column in group if column.holds_dates for cell in column.cells)
        if own in tables:
            group[:] = [column for column in group if not column.holds_dates]
        elif own:
            tables[own] = tables.pop((), [])
        dates = own or dates  # Values without dates go with the last that came before them.
        tables.setdefault(dates, []).extend(group)
    return list(tables.values())


def _aligned(columns: list[_Column]) -> list[_Column]:
    """A column of all the keys, and the others in its order."""
    keys = list(dict.fromkeys(key for column in columns for key in column.keys or ()))
    limits.require_table(len(keys), len(columns))
    lookups = (dict(zip(column.keys or (), column.cells, strict=True)) for column in columns)
    return [
        _Column((), keys),
        *(replace(column, cells=list(map(cells.get, keys))) for column, cells in zip(columns, lookups, strict=True)),
    ]


def _short_names(paths: list[tuple[str, ...]]) -> list[str]:
    """The last key of each path, with those before it that it takes to tell the columns apart."""
    ends = Counter(path[-1:] for path in paths)
    shallowest = {path[-1:]: path for path in sorted(paths, key=len, reverse=True)}
    depths = Counter((path[-1:], len(path)) for path in paths)
    parts = Counter((path[-1:], part) for path in paths for part in set(path[:-1]))
    names = []
    for path in paths:
        end = path[-1:]
        is_plain = shallowest[end] == path and depths[end, len(path)] == 1
        own = [] if is_plain or end == ("",) else [part for part in path[:-1] if parts[end, part] < ends[end]]
        names.append(_text(" ".join([*own, *end])))
    return names
