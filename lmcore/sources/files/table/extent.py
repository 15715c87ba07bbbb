"""Find the rows of the table: under titles and comments, above footers or a second table."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from lmcore.core.errors import InputError
from lmcore.core.sample import MIN_LENGTH
from lmcore.core.wording import counted
from lmcore.sources.files.cells.kinds import Cells, Kind, shape_of
from lmcore.sources.files.cells.sheet import Sheet, spread
from lmcore.sources.files.options import Options
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.vocabulary import TOTALS, fold, names_dates

MOST_INTERRUPTIONS = 20_000
"""Rows of text inside a table that are studied one by one. Any more are dropped later, as not being numbers."""
_NEARBY = 10


@dataclass(frozen=True)
class Extent:
    data: np.ndarray
    """The table's rows of data."""
    above: np.ndarray
    """The rows that are not empty between the table and any table before it."""
    key: int
    """The column that best marks a row of data: the dates, or else the first numbers."""
    valued: np.ndarray
    """The columns of numbers and dates."""
    is_comment: np.ndarray


def find_extent(sheet: Sheet, options: Options, remarks: Remarks) -> Extent:
    first_cells = sheet.column(np.arange(len(sheet)), 0)
    is_comment = first_cells.by_shape(lambda shape: shape.kind == Kind.WORD and shape.text.startswith(("#", "%", "//")))
    allowed = ~is_comment & (sheet.row_numbers > (options.header_row or 0))
    if options.last_row is not None:
        allowed &= sheet.row_numbers <= options.last_row
    has_values = allowed & (sheet.count_in_rows(sheet.cells.kinds > Kind.CLOCK) > 0)
    key, valued = _value_columns(sheet, spread(np.flatnonzero(has_values)), options)
    blocks = _blocks(sheet, np.flatnonzero(_is_data(sheet, key, valued, has_values, allowed)), key, valued)
    data = _chosen(sheet, blocks, options, remarks)
    if options.header_row is None:
        data = _with_true_start(sheet, data, key, valued)
    if options.last_row is None:
        data = _with_true_end(sheet, data)

    below = np.flatnonzero(sheet.filled[data[-1] + 1 :]) + data[-1] + 1
    if len(below) and blocks[-1][0] <= data[-1]:
        text = quoted(" ".join(sheet.row(below[0])))
        remarks.note("skipped_rows", f"Left out {counted(len(below), 'row')} below the table, starting with {text}.")
    top = max((block[-1] + 1 for block in blocks if block[-1] < data[0] and len(block) > 2), default=0)
    return Extent(data, np.flatnonzero(sheet.filled[top : data[0]]) + top, key, valued, is_comment)


def _value_columns(sheet: Sheet, sample: np.ndarray, options: Options) -> tuple[int, np.ndarray]:
    kinds = sheet.kinds(sample, np.arange(min(int(sheet.widths[sample].max(initial=0)), 200)))
    values, dates = (kinds > Kind.CLOCK).sum(axis=0), (kinds == Kind.DATE).sum(axis=0)
    valued = np.flatnonzero((values >= (kinds == Kind.WORD).sum(axis=0)) & (values > values.max(initial=0) / 10))
    if not len(valued):
        if options.header_row or options.last_row is not None:
            raise InputError("No numbers lie between header_row and last_row. Change or clear those options.")
        raise InputError("No column of numbers was found. Give a table with one value on each row.")
    half = values[valued].max() / 2
    return int(np.append(valued[dates[valued] > half], valued[values[valued] > half])[0]), valued


def _is_data(sheet: Sheet, key: int, valued: np.ndarray, has_values: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    keys = sheet.column(np.arange(len(sheet)), key)
    is_data = allowed & (keys.kinds > Kind.CLOCK)
    if len(valued) == 1:
        return is_data | (allowed & (keys.kinds == Kind.MISSING))
    # A row whose key is absent or mistyped still belongs, unless it has words over the numbers.
    is_unsure = keys.by_shape(lambda shape: shape.kind < Kind.WORD or shape.text.count("0") > 3)
    unsure = np.flatnonzero(has_values & ~is_data & is_unsure)
    kinds = sheet.kinds(unsure, valued[valued != key][:12])
    is_data[unsure] = (kinds == Kind.WORD).sum(axis=1) <= (kinds > Kind.CLOCK).sum(axis=1) / 2
    return is_data


def _blocks(sheet: Sheet, data: np.ndarray, key: int, valued: np.ndarray) -> list[np.ndarray]:
    """Part the rows of data into tables, wherever the text between two of them starts a new one."""
    interruptions = np.flatnonzero(np.diff(np.cumsum(sheet.filled > 0)[data]) > 1) + 1
    keys, starts = sheet.column(data, key), [0]
    for after in interruptions[:MOST_INTERRUPTIONS]:
        start = starts[-1]
        between = np.arange(max(data[after - 1] + 1, data[after] - _NEARBY), data[after])
        above = [sheet.row(row) for row in range(max(data[start] - _NEARBY, 0), data[start])]
        # For each row of text, whether it is new, and not just the header or a title over again.
        is_fresh = [sheet.row(row) not in above for row in between if sheet.filled[row]]
        if len(valued) == 1:
            is_new = any(is_fresh) and (len(is_fresh) < len(between) or (after < 3 and _changes_form(keys, after)))
        else:
            is_heading = ((sheet.kinds(between, valued) == Kind.WORD).mean(axis=1) > 0.5).any()
            if _tells_time(keys, after):  # Then a page's title can be told from a new table's by the dates going on.
                earlier = keys.text[start : min(after - 1, start + 1000)]
                starts_again = keys[after] != keys[after - 1] and pc.index(earlier, keys[after]).as_py() >= 0
                is_new = starts_again or _changes_form(keys, after) or (is_heading and any(is_fresh[-1:]))
            else:
                is_new = is_heading and any(is_fresh)
        if is_new:
            starts.append(after)
    return np.split(data, starts[1:])


def _tells_time(keys: Cells, at: int) -> bool:
    return keys.kinds[at] == Kind.DATE or keys[at].isdigit()


def _changes_form(keys: Cells, at: int) -> bool:
    """As from 192607 to 1927, from a date to a year, or from a year to a decimal."""
    if keys[at - 1].isdigit() and keys[at].isdigit():
        return abs(len(keys[at - 1]) - len(keys[at])) > 1
    kinds = {keys.kinds[at - 1], keys.kinds[at]}
    return kinds == {Kind.DATE, Kind.NUMBER} or (kinds == {Kind.NUMBER} and _tells_time(keys, at - 1))


def _chosen(sheet: Sheet, blocks: list[np.ndarray], options: Options, remarks: Remarks) -> np.ndarray:
    """The first table that is long enough to analyse, or else the longest."""
    enough = 1 if options.header_row else min(MIN_LENGTH, max(map(len, blocks)))
    chosen = next(block for block in blocks if len(block) >= enough)
    if options.last_row is not None:
        return np.concatenate([block for block in blocks if block[0] >= chosen[0]])
    others = [block for block in blocks if block[0] > chosen[0] or (block is not chosen and len(block) > 2)]
    if others:
        first, last, other = sheet.row_numbers[[chosen[0], chosen[-1], others[0][0]]]
        (remarks.doubt if max(map(len, others)) >= _NEARBY else remarks.note)(
            "other_table",
            f"Rows {first} to {last} were read, and another table from row {other} was left out. To read that one, "
            f"set the option header_row to {other - 1}; to read both as one, set last_row too.",
        )
        remarks.offer(f"Read the table from row {other}", "header_row", int(other) - 1)
    return chosen


def _with_true_start(sheet: Sheet, data: np.ndarray, key: int, valued: np.ndarray) -> np.ndarray:
    """Shed a date that is a title or numbers that are names, or take in a first row that is mistyped."""
    if data[0] > 1 and _is_mistyped(sheet, data[0] - 1, key, valued):
        return np.append(data[0] - 1, data)
    usual_width, usual_fill = np.median(sheet.widths[data[:100]]), np.median(sheet.filled[data[:100]])
    while len(data) > 2 and not (data[0] and sheet.filled[data[0] - 1] > 1):
        cells = sheet.row(data[0])
        stands_apart = sheet.widths[data[0]] <= usual_width / 2 or data[1] > data[0] + 1
        is_title = stands_apart and sheet.filled[data[0]] <= usual_fill / 2
        lacks_key = key == 0 and not cells[0] and all(cell.isdigit() for cell in cells[1:] if cell)
        # pandas names columns 0, 1, 2.
        counts_columns = len(cells) > 1 and cells == [*map(str, range(len(cells)))] and sheet.row(data[1])[0] != "1"
        if not (is_title or lacks_key or counts_columns):
            break
        data = data[1:]
    return data


def _is_mistyped(sheet: Sheet, row: int, key: int, valued: np.ndarray) -> bool:
    """Whether a row right under a header holds decimals, and so is data although its key is a word."""
    own, upper = (sheet.cells.take(sheet.positions(np.array([at]), valued)) for at in (row, row - 1))
    if (upper.kinds == Kind.WORD).mean() <= 0.5 or names_dates(own[np.argmax(valued == key)]):
        return False
    words = own[0].split()[-1:] if len(valued) == 1 else own.text.to_pylist()
    return any(shape_of(word).number and re.search(r"[.,][0-9]", word) for word in words)


def _with_true_end(sheet: Sheet, data: np.ndarray) -> np.ndarray:
    """Shed a row of totals, or a lone number under a wide table."""
    is_wide = np.median(sheet.widths[data[:100]]) > 3
    while len(data) > 2:
        first = next(cell for cell in sheet.row(data[-1]) if cell)
        is_total = fold(first) in TOTALS and first not in sheet.row(data[0])
        if not is_total and not (is_wide and sheet.widths[data[-1]] == 1):
            break
        data = data[:-1]
    return data
