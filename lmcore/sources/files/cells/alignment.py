"""Columns parted by spaces. Where a row has a gap, or a name has a space, only position tells the column."""

import re
from bisect import bisect_right
from collections import Counter
from itertools import pairwise

import numpy as np

from lmcore.sources.files.cells.kinds import Kind, shape_of
from lmcore.sources.files.dates.date_shapes import Span
from lmcore.sources.files.raw import limits
from lmcore.sources.files.vocabulary import MONTHS, fold

_SPACED_DATE = re.compile(r"(?<!\S)(?:\d\d? ([^\W\d]{3,9})\.?|([^\W\d]{3,9})\.?(?: \d\d?)?) \d{4}(?!\S)")
# A value that fills its field touches the one before: 67***** or 12.5-99.9.
_TOKEN = re.compile(r'"[^"]*"|\*{3,}|(?:-|(?<!\S))[\d.]++(?=-\d++\.|-99)|(?:[^\s*]++|\*(?!\*\*))++')
_FLAG = re.compile(r"(?<=\d) ([a-z]{1,3}|[A-Z])(?!\S)")
_PROSE = re.compile(r"(?i)\b(?:the|and|is|are|for|by|that|from) \w")


def spaces_to_tabs(text: str) -> str:
    limits.require_count(_count_words(text), limits.MAX_TEXT_CELLS, "cells")
    if _SPACED_DATE.search(text[-2000:]) or _SPACED_DATE.search(text[:20_000]):
        text = _SPACED_DATE.sub(_joined_date, text)
    if "\n" not in text:  # A series in one row.
        return re.sub(r"\s+", "\t", text.strip())
    lines = _with_flags_joined(text).split("\n")
    limits.require_count(len(max(lines, key=len).split(maxsplit=limits.MAX_COLUMNS)), limits.MAX_COLUMNS, "columns")
    sample = [spans for line in lines[:: len(lines) // 300 | 1] if (spans := _spans_of_values(line))]
    widths = Counter(map(len, sample))
    width = max((width for width, count in widths.items() if count >= len(sample) / 10), default=0)
    columns = _aligned_columns([spans for spans in sample if len(spans) == width])
    return "\n".join(_tabbed(line, width, columns) for line in lines)


def _with_flags_joined(text: str) -> str:
    """A flag after only some values, as in "7.0 p", would push the rest of its row aside."""
    lines = text[:100_000].split("\n")
    lines = [line for line in lines[:: len(lines) // 1000 | 1] if _spans_of_values(line)]
    before, after = (Counter(len(line.split()) for line in rows) for rows in (lines, map(_flags_joined, lines)))
    is_more_even = max(after.values(), default=0) > max(before.values(), default=0)
    return "\n".join(map(_flags_joined, text.split("\n"))) if is_more_even else text


def _flags_joined(line: str) -> str:
    return _FLAG.sub(r"[\1]", line) if _FLAG.search(line) and not re.search("[A-Za-z]{4}.* [a-z]{2}", line) else line


def _count_words(text: str, piece: int = 2**20) -> int:
    count = 0
    for start in range(0, len(text), piece):
        is_space = np.frombuffer(text[start : start + piece + 1].encode(), np.uint8) <= ord(" ")
        count += int(np.count_nonzero(is_space[:-1] > is_space[1:]))
    return count


def _joined_date(match: re.Match[str]) -> str:
    return match[0].replace(" ", "-") if fold(match[1] or match[2]) in MONTHS else match[0]


def _spans_of_values(line: str) -> list[Span]:
    """Where the cells lie, if this is a row of data."""
    tokens = list(_TOKEN.finditer(line))
    values = sum(shape_of(token[0].strip('"')).kind > Kind.WORD for token in tokens[:20])
    return [] if line.startswith("#") or 3 * values < len(tokens[:20]) else [token.span() for token in tokens]


def _aligned_columns(rows: list[list[Span]]) -> list[Span]:
    """The stretch of the line that each column takes, or nothing if the columns are not lined up."""
    columns = [(min(start for start, _ in spans), max(end for _, end in spans)) for spans in zip(*rows, strict=True)]
    is_padded = any(right[0] - left[1] > 1 for row in rows for left, right in pairwise(row))
    return columns if is_padded and all(left[1] <= right[0] for left, right in pairwise(columns)) else []


def _tabbed(line: str, width: int, columns: list[Span]) -> str:
    words = line.split()
    if len(words) == width and '"' not in line and "#" not in line:
        return "\t".join(words)
    mark = "#" if line.lstrip().startswith("#") else ""
    if mark and _PROSE.search(line):
        return " ".join(words)
    tokens = list(_TOKEN.finditer(line.replace(mark, " " * len(mark), 1)))
    cells = [token[0] for token in tokens]
    if len(cells) != width:
        has_values = 2 * sum(cell[-1].isdigit() for cell in cells) >= len(cells)
        phrases = re.split(r"\s{2,}", line.strip("# "))
        if not has_values and len(phrases) == width:
            cells = phrases
        elif placed := _by_position(tokens, columns, has_values):
            cells = placed
        elif not has_values and len(cells) > width:
            cells = _with_adjectives_joined(cells, width)
    return mark + "\t".join(cells)


def _by_position(tokens: list[re.Match[str]], columns: list[Span], has_values: bool) -> list[str] | None:
    if not columns or not tokens or len(tokens) > (1 if has_values else 2) * len(columns):
        return None
    borders = [(left[1] + right[0]) / 2 for left, right in pairwise(columns)]
    cells = [""] * len(columns)
    for token in tokens:
        column = bisect_right(borders, (token.start() + token.end()) / 2)
        if has_values and cells[column]:
            return None
        cells[column] = f"{cells[column]} {token[0]}".strip()
    # Names typed with single spaces lie anywhere, and would pile up over the first columns.
    is_typed = not has_values and len(tokens) > 1 and "  " not in tokens[0].string
    return None if is_typed else cells


def _with_adjectives_joined(words: list[str], width: int) -> list[str]:
    """Mend a header such as "Date Adj Close (USD)". Any other row of too many words is prose, and one cell."""
    line = re.sub(r"(?i)(?<!\badj)(?<!\badj\.)(?<!\badjusted) (?!\(|price\b)", "\t", " ".join(words))
    return line.split("\t") if line.count("\t") + 1 == width else [" ".join(words)]
