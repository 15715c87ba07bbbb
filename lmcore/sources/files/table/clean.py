"""The fast way through a long, clean file: its first rows settle the layout, and pyarrow parses the rest.

Clean means ASCII rows of one width, one on each line and down to the file's end, each starting with a number or a
date. Any other file is split cell by cell, which gives the same table more slowly.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.numbers import evident_marks
from lmcore.sources.files.cells.parsed import Lines, ParsedCells, ParsedSheet
from lmcore.sources.files.cells.splitting import trimmed_cells
from lmcore.sources.files.options import SEPARATORS
from lmcore.sources.files.raw import limits
from lmcore.sources.files.table.table import Table

LONG_BYTES = 2**20
HEAD_BYTES = 2**16
_FEWEST_ROWS = 20  # In the head. Of a wider table it shows too little.
_PIECE = 2**20
_GAPS = ["", ".", "-", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", "None"]
_WHOLE, _DECIMAL, _DATE, _TEXT = pa.int64(), pa.float64(), pa.timestamp("us"), pa.string()


def head_of(content: bytes) -> bytes:
    """The first lines of a long file, and nothing of a short one."""
    return content[: content.rfind(b"\n", 0, HEAD_BYTES) + 1] if len(content) >= LONG_BYTES else b""


def whole_table(head: Table, content: bytes) -> Table | None:
    """Carry the table of a file's first lines on to its end. None unless the file is clean."""
    separator, width = head.sheet.separator, len(head.headings)
    if not separator or len(head.rows) < _FEWEST_ROWS:
        return None
    starts = _line_starts(content, head.row_number(0) - 1, min(limits.MAX_ROWS, limits.MAX_TEXT_CELLS // width - 100))
    if starts is None or not _is_evenly_quoted(content, starts):
        return None
    body = pa.py_buffer(content)[starts[0] : starts[-1]]
    marks = [_mark_of(head.column(at)) for at in range(width)]
    mark = next(filter(None, marks), "point")
    types = [_DECIMAL if own == mark else _type_of(head.column(at)) for at, own in enumerate(marks)]
    # pyarrow takes 0x10 for a whole number.
    if _WHOLE in types and any(content.find(x, starts[0]) > 0 and b"0" + x in content for x in (b"x", b"X")):
        return None
    read = partial(_read, body, separator, width, len(starts) - 1, mark)
    lines = Lines(content, starts, separator, lambda at: trimmed_cells(read({at: _TEXT})[0]))
    try:
        arrays = read(dict(enumerate(types)))
    except pa.ArrowInvalid:
        return None
    columns = [
        trimmed_cells(array) if kind == _TEXT else ParsedCells(array, marks[at], partial(lines.cells, at))
        for at, (kind, array) in enumerate(zip(types, arrays, strict=True))
    ]
    sheet = ParsedSheet(columns, lines, head.row_number(0))
    table = replace(head, sheet=sheet, rows=np.arange(len(sheet)), _columns=dict(enumerate(columns)))
    return table if _is_clean(table, head) else None


def _line_starts(content: bytes, first: int, most: int) -> np.ndarray | None:
    """Where each line from the `first` starts, and where the last ends. None if they are too many, or not ASCII."""
    tail = content[-HEAD_BYTES:]
    data = np.frombuffer(content, np.uint8)[: len(content) - len(tail) + len(tail.rstrip(b"\r\n"))]
    pieces, count = [np.zeros(1, np.int32)], 1
    for start in range(0, len(data), _PIECE):
        pieces.append(np.flatnonzero(data[start : start + _PIECE] == ord("\n")).astype(np.int32) + (start + 1))
        count += len(pieces[-1])
        if count - first > most:
            return None
    starts = np.concatenate([*pieces, np.array([len(data)], np.int32)])[first:]
    return starts if len(starts) > _FEWEST_ROWS and data[starts[0] :].max() < 128 else None


def _is_evenly_quoted(content: bytes, starts: np.ndarray) -> bool:
    """Whether there are as many quotes as the first row has, for each row. pyarrow reads "1"5 as 15."""
    if content.find(b'"', starts[0]) < 0:
        return True
    return content.count(b'"', starts[0]) == content.count(b'"', starts[0], starts[1]) * (len(starts) - 1)


def _is_plain(cells: Cells) -> bool:
    """Whether there are numbers, and nothing else but the usual signs of a gap."""
    return cells.main_kind == Kind.NUMBER and len(cells) == cells.count(
        lambda shape: shape.text in _GAPS or (shape.number and shape.number.is_plain)
    )


def _mark_of(cells: Cells) -> str | None:
    """The decimal mark of plain numbers, unless they leave it open, as 1.234 does."""
    marks = evident_marks(cells) if _is_plain(cells) else ()
    return next(iter(marks)) if len(marks) == 1 else None


def _type_of(cells: Cells) -> pa.DataType:
    if _is_plain(cells) and cells.is_whole:
        return _WHOLE
    with suppress(pa.ArrowInvalid):
        return cells.text.cast(_DATE).type if cells.main_kind == Kind.DATE else _TEXT
    return _TEXT


def _read(
    body: pa.Buffer, separator: str, width: int, count: int, mark: str, types: dict[int, pa.DataType]
) -> list[np.ndarray | pa.StringArray]:
    """Some columns of `count` rows. It goes piece by piece, so that the numbers are never held twice."""
    from pyarrow import csv

    names = {str(at): kind for at, kind in types.items()}
    batches = csv.open_csv(
        pa.BufferReader(body),
        csv.ReadOptions(use_threads=False, block_size=_PIECE, column_names=list(map(str, range(width)))),
        csv.ParseOptions(delimiter=SEPARATORS[separator] or "\x1f", ignore_empty_lines=False),
        csv.ConvertOptions(
            column_types=names,
            include_columns=list(names),
            null_values=_GAPS,
            decimal_point="," if mark == "comma" else ".",
        ),
    )
    forms = {_WHOLE: "float64", _DECIMAL: "float64", _DATE: "datetime64[us]"}
    columns: list[Any] = [[] if kind == _TEXT else np.empty(count, forms[kind]) for kind in types.values()]
    done = 0
    for batch in batches:
        if done + len(batch) > count:
            raise pa.ArrowInvalid("A line holds several rows.")
        for column, piece in zip(columns, batch.columns, strict=True):
            if isinstance(column, list):
                column.append(piece)
            else:
                column[done : done + len(batch)] = _checked(piece)
        done += len(batch)
    if done < count:
        raise pa.ArrowInvalid("A row takes several lines.")
    return [pa.concat_arrays(column) if isinstance(column, list) else column for column in columns]


def _checked(piece: pa.Array) -> np.ndarray:
    values = piece.to_numpy(zero_copy_only=False)
    is_usable = values >= np.datetime64("0001") if piece.type == _DATE else np.isfinite(values)
    if np.count_nonzero(is_usable) + piece.null_count < len(values):
        raise pa.ArrowInvalid("A value is infinite, or a date is in the year 0.")
    return values


def _is_clean(table: Table, head: Table) -> bool:
    """Whether every row is one of data, cut as those of the head were."""
    ends = (0, len(head.rows) - 1)
    if len(table.rows) < len(head.rows) or any(table.sheet.row(at) != head.sheet.row(head.rows[at]) for at in ends):
        return False
    is_spaced = table.sheet.separator == "space"  # There, a gap or a word may shift the cells after it.
    for at, kind in enumerate(head.kinds):
        cells = table.column(at)
        is_key = at == 0 or kind == Kind.DATE or is_spaced
        if cells.main_kind != kind or (is_key and (kind <= Kind.WORD or (cells.kinds != kind).any())):
            return False
        if not isinstance(cells, ParsedCells) and cells.count(lambda shape: '"' in shape.text):
            return False
    return True
