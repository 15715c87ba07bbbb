"""Split text into rows and cells, finding the separator."""

import csv
import re
from collections import Counter
from functools import cache
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lmcore.sources.files.cells.alignment import spaces_to_tabs
from lmcore.sources.files.cells.kinds import Cells, Kind, raw_parts, shape_of
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.options import SEPARATORS
from lmcore.sources.files.raw import limits
from lmcore.sources.files.remarks import Remarks, quoted

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_PADDING = ' \t\n\f\0"'
_COMMA_IN_DATE = re.compile(r"(?<=[^\W\d])(\.? \d\d?),(?= \d{4}\b)")
_MOST_LINES_IN_A_CELL = 50
_LONGEST_CELL = 50_000
_KEPT_CHARACTERS = 1000
_FIRST_LINES = 30


def split_text(text: str, separator: str | None, remarks: Remarks) -> Sheet:
    text = _unwrapped_vector(text.rstrip())
    limits.require_count(text.count("\n") - limits.ROWS_AROUND_A_TABLE, limits.MAX_ROWS, "rows")
    if hint := re.match(r'"?sep=(.)"?[,;]*(?=\n)', text, re.IGNORECASE):  # Excel's own way to declare it.
        text = text[hint.end() :]
        separator = separator or next((name for name, symbol in SEPARATORS.items() if symbol == hint[1]), None)
    if _COMMA_IN_DATE.search("\n".join(_sample(text))):
        text = _COMMA_IN_DATE.sub(r"\1", text)
    if separator != "none" and _is_wrapped(_sample(text)):
        text = re.sub(r'(?m)^"(.*)"$', r"\1", text).replace('""', '"')
    separator = remarks.choices["separator"] = separator or _guess_separator(_sample(text), remarks)
    if separator == "space":
        return split_cells(spaces_to_tabs(text), "\t", separator)
    return split_cells(text, SEPARATORS[separator], separator)


def _unwrapped_vector(text: str) -> str:
    """Put a list that Python or R printed, such as [1.5, 2.5] or [1] 1.5 2.5, on one row a value."""
    if re.match(r"\s*\[1\] ", text):
        return re.sub(r"(?:\s|\[[0-9]+\])+", "\n", text)
    if vector := re.fullmatch(r"\s*(?:\[|c\(|array\(\[)([-+.,\s0-9eENAna]+)[\])]+", text):
        return re.sub(r"[\s,;]+", "\n", vector[1])
    # A list without brackets runs on: each line but the last ends in a comma, and no item is empty.
    if re.fullmatch(r"\s*(?:[-+.0-9eE]++,(?: *\n *| ))++[-+.0-9eE]++", text):
        return re.sub(r"[\s,]+", "\n", text)
    return text


def split_cells(text: str, symbol: str, separator: str | None) -> Sheet:
    """Cut at each separator and line end outside quotes."""
    limits.require_count(text.count(symbol) if symbol else 0, limits.MAX_TEXT_CELLS, "cells")
    data = np.frombuffer(bytearray(text + "\n", "utf-8"), np.uint8)
    line_ends = np.flatnonzero(data == _NEWLINE)
    is_cut = data == ord(symbol or "\n")
    is_cut[line_ends] = True
    if '"' in text:
        _disarm_stray_quotes(data, line_ends, symbol.encode())
        is_cut &= ~np.logical_xor.accumulate(data == _QUOTE)
    cuts = np.flatnonzero(is_cut)
    last_cells = np.flatnonzero(data[cuts] == _NEWLINE)
    widths = np.diff(last_cells, prepend=-1)
    row_numbers = np.append(1, np.flatnonzero(is_cut[line_ends])[:-1] + 2)
    data[cuts] = _SPACE
    offsets = np.concatenate([[0], cuts + 1, [len(data)]], dtype=np.int32, casting="unsafe")
    cells = pa.StringArray.from_buffers(len(cuts) + 1, pa.py_buffer(offsets), pa.py_buffer(data))
    del is_cut, cuts, last_cells, line_ends  # Trimming copies the text, and is the peak of memory.
    return Sheet(trimmed_cells(cells), widths, row_numbers, separator)


def trimmed_cells(text: pa.StringArray) -> Cells:
    text = pc.ascii_trim(text, _PADDING)
    if np.diff(raw_parts(text)[0]).max() > _KEPT_CHARACTERS:  # No name or number is so long.
        text = pc.utf8_slice_codeunits(text, 0, _KEPT_CHARACTERS)
    return Cells.of(text)


def _disarm_stray_quotes(data: np.ndarray, line_ends: np.ndarray, symbol: bytes) -> None:
    """A lone quote, as in 5" or in prose, must not swallow the rows below. A cell of several lines may."""
    starts = np.append(0, line_ends[:-1] + 1)
    odd = np.flatnonzero(np.logical_xor.reduceat(data == _QUOTE, starts)).tolist()
    edge = re.escape(symbol or b"\n")
    opens = re.compile(rb'(?:^|%s)"(?!%s)(?:[^"]|"")+$' % (edge, edge))
    closes = re.compile(rb'(?!.*%s"(?:%s|$))(?:[^"]|"")*"(?:%s|$)' % (edge, edge, edge))

    def line(number: int) -> bytes:
        return data[starts[number] : line_ends[number]].tobytes()

    while odd:
        last = odd.pop()
        is_near = odd and last - odd[-1] < _MOST_LINES_IN_A_CELL and line_ends[last] - starts[odd[-1]] < _LONGEST_CELL
        if is_near and opens.search(line(odd[-1])) and closes.match(line(last)):
            odd.pop()
        else:
            data[starts[last] + line(last).rindex(b'"')] = _SPACE


def _sample(text: str) -> list[str]:
    """The first lines, and then lines from all through the text, less comments. A header is always among them."""
    size = 4000
    if len(text) <= 8 * size:
        return _spread(_telling(text.split("\n")))
    pieces = [text[start : start + size].split("\n") for start in range(0, len(text), len(text) // 8)]
    pieces[0].insert(0, "")  # Each piece loses its ends, as they are cut. The very first line is whole.
    return _spread(_telling([line for piece in pieces for line in piece[1:-1] or piece]))


def _spread(lines: list[str]) -> list[str]:
    return lines[:_FIRST_LINES] + lines[_FIRST_LINES :: len(lines) // 200 + 1]


def _telling(lines: list[str]) -> list[str]:
    return [line for line in lines if line.strip() and not line.startswith("#")]


def _is_wrapped(lines: list[str]) -> bool:
    """Whether each whole row is one quoted cell, as when a spreadsheet has saved rows that it failed to split."""
    inner = [match[1] for line in lines if (match := re.fullmatch(r'"((?:[^"]|"")*)"', line))]
    return 2 * len(inner) > len(lines) and 2 * sum(shape_of(cell).kind == Kind.WORD for cell in inner) > len(inner)


def _guess_separator(lines: list[str], remarks: Remarks) -> str:
    """Take the separator that leaves most digits in clean numbers and dates. Rarer symbols get the benefit of doubt."""
    kind_of = cache(lambda shape: shape_of(shape.strip(_PADDING)).kind)
    shapes = [re.sub("[0-9]", "0", line) for line in lines]
    scores = {}
    for name, symbol in SEPARATORS.items():
        by_width: Counter[int] = Counter()
        for line in shapes:
            cells = _cells_of(line, symbol)
            if len(cells) > 1 or (not symbol and kind_of(line) == Kind.NUMBER):
                by_width[len(cells)] += sum(cell.count("0") for cell in cells if kind_of(cell) > Kind.WORD)
        scores[name] = sum(score for _, score in by_width.most_common(3))
    best = max(scores.values())
    if not best:
        return "none"
    for name in ("tab", "semicolon", "pipe"):
        # Under one long header such as "1970 [YR1970]", spaces seem to do better than they do.
        if scores[name] > 0.2 * best and 2 * sum(line.count(SEPARATORS[name]) > 5 for line in lines) > len(lines):
            return name
    name = next(name for name, score in scores.items() if score >= (0.8 if name == "none" else 0.5) * best)
    if name == "comma" and scores["space"] >= scores["comma"]:
        return _commas_or_spaces(lines, remarks)
    rival = max(("comma", "space"), key=scores.__getitem__)
    return _one_column_or_two(lines, rival, remarks) if name == "none" and scores[rival] > 0.8 * best else name


def _cells_of(line: str, symbol: str) -> list[str]:
    if symbol == " ":
        return line.split()
    return next(csv.reader([line], delimiter=symbol, skipinitialspace=True)) if symbol else [line]


def _commas_or_spaces(lines: list[str], remarks: Remarks) -> str:
    """Whether "2020-01-31 12,5" ends in an hour and a count, or in a decimal."""
    if header := [line for line in lines[:5] if not re.search("[0-9]", line)]:
        return "comma" if "," in header[-1] else "space"
    if not any(re.search(",[0-9]", line) for line in lines):  # No decimal comma is followed by a space.
        return "comma"
    if 2 * sum(any(shape_of(cell).number for cell in line.split()) for line in lines) < len(lines):
        return "comma"  # Or else "09:30:00,250" is a time to the millisecond, and the table has no values.
    remarks.doubt(
        "separator",
        f"A row such as {quoted(lines[-1])} was parted at its spaces. If commas part the cells, set the option "
        "separator to comma.",
    )
    remarks.offer("Part the cells at commas", "separator", "comma")
    return "space"


def _one_column_or_two(lines: list[str], rival: str, remarks: Remarks) -> str:
    """Whether 1871,5 is a number or a year and a number, and likewise 51.923,7 and 12 345."""
    rows = [_cells_of(line, SEPARATORS[rival]) for line in lines]
    is_one = [shape_of(line.strip(_PADDING)).kind == Kind.NUMBER for line in lines]
    is_several = [len(row) > 1 and all(shape_of(cell).kind == Kind.NUMBER for cell in row) for row in rows]
    first = is_one.index(True)
    numbers = [row for row, flag in zip(rows, is_one, strict=True) if flag]
    header = rows[first - 1] if first and not is_several[first - 1] else []
    if len(set(map(len, numbers))) > 1:
        return "none"
    if rival == "space" and shape_of(numbers[0][-1]).kind == Kind.WORD and len(header) > 1:
        return rival  # A letter after every value, under a name of its own.
    # A header that splits as every row does settles it, unless it reads as a name and a unit: "Price, EUR".
    splits_alike = rival == "comma" and len(header) == len(numbers[0]) and ", " not in lines[first - 1]
    if splits_alike or any(several and not one for one, several in zip(is_one, is_several, strict=True)):
        return rival
    if shape_of(numbers[0][-1]).kind == Kind.WORD:
        return "none"
    numbers = numbers[: max(_FIRST_LINES - first, 3)]  # Only these follow one another in the file.
    counts = [int(row[0]) for row in numbers if re.fullmatch(r" *-?[0-9]{1,18}", row[0])]
    steps = {after - before for before, after in pairwise(counts)} if len(counts) == len(numbers) > 2 else {0}
    counts_up = min(steps) > 0 or max(steps) < 0
    if counts_up and len(steps) == 1:
        return rival
    if len(header) == 1:
        return "none"
    remarks.doubt(
        "separator",
        f"A row such as {quoted(lines[first])} was read as {'several columns' if counts_up else 'one number'}. "
        f"If that is wrong, set the option separator to {'none' if counts_up else rival}.",
    )
    remarks.offer(
        f"Read as {'one number' if counts_up else 'several columns'}", "separator", "none" if counts_up else rival
    )
    return rival if counts_up else "none"
