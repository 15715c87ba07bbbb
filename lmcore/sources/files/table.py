"""Find the table in a sheet: under titles and comments, above footers or a second table."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow.compute as pc

from lmcore.core.errors import InputError
from lmcore.core.sample import MIN_LENGTH
from lmcore.sources.files import limits
from lmcore.sources.files.cells import Cells, Kind
from lmcore.sources.files.findings import Findings, counted, listed, quoted
from lmcore.sources.files.header import Heading, check_widths, header_rows, headings
from lmcore.sources.files.options import Options
from lmcore.sources.files.sheet import Sheet, spread
from lmcore.sources.files.vocabulary import TOTALS, fold


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    rows: np.ndarray
    headings: list[Heading]
    preamble: str = ""
    """The text around the table, which may declare a missing code."""
    _columns: dict[int, Cells] = field(default_factory=dict)

    def column(self, column: int) -> Cells:
        if column not in self._columns:
            self._columns[column] = self.sheet.column(self.rows, column)
        return self._columns[column]

    @cached_property
    def kinds(self) -> list[Kind]:
        """The commonest kind of each column, not counting gaps."""
        kinds = _main_kinds(self.sheet, self.rows, len(self.headings))
        return [self._columns[at].main_kind if at in self._columns else Kind(kind) for at, kind in enumerate(kinds)]

    def row_number(self, position: int | np.integer) -> int:
        return int(self.sheet.row_numbers[self.rows[position]])

    def find(self, name: str) -> int:
        """The column of this name, or of this number from 1."""
        for column, heading in enumerate(self.headings):
            if heading.answers_to(name):
                return column
        if re.fullmatch("[0-9]{1,9}", name) and 1 <= int(name) <= len(self.headings):
            return int(name) - 1
        names = [heading.name for heading in self.headings]
        raise InputError(f"There is no column {quoted(name)}. Choose from {listed(names)}.")


def find_table(sheet: Sheet, options: Options, findings: Findings) -> Table:
    in_range = sheet.row_numbers > (options.header_row or 0)
    if options.last_row is not None:
        in_range &= sheet.row_numbers <= options.last_row
    first_cells = sheet.column(np.arange(len(sheet)), 0)
    is_comment = first_cells.by_shape(lambda shape: shape.kind == Kind.WORD and shape.text.startswith(("#", "//")))
    has_values = in_range & ~is_comment & (sheet.count_in_rows(sheet.cells.kinds > Kind.CLOCK) > 0)
    key, valued = _value_columns(sheet, spread(np.flatnonzero(has_values)), options)
    is_data = _data_rows(sheet, key, valued, has_values, in_range & ~is_comment)
    blocks = _blocks(sheet, np.flatnonzero(is_data), key, valued)
    block = _without_edges(sheet, _chosen(sheet, blocks, options, findings), key, options)

    previous = np.flatnonzero(is_data[: block[0]] & (sheet.filled[: block[0]] >= np.median(sheet.filled[block])))
    above = np.flatnonzero(sheet.filled[: block[0]])
    candidates = above[above > previous[-2]] if len(previous) > 1 else above
    header = header_rows(sheet, candidates, key, valued, options)
    rows = _body(sheet, block, is_data, is_comment, header, findings)
    limits.require_count(len(rows), limits.MAX_ROWS, "rows")
    limits.require_count(int(sheet.widths[rows].max()), limits.MAX_COLUMNS, "columns")
    shift = check_widths(sheet, header, block, findings)

    below = np.flatnonzero(sheet.filled[block[-1] + 1 :]) + block[-1] + 1
    if len(below) and not any(other[0] > block[-1] for other in blocks):
        text = quoted(" ".join(sheet.row(below[0])))
        findings.notes.append(f"Left out {counted(len(below))} below the table, starting with {text}.")
    findings.choices["header_row"] = str(sheet.row_numbers[header[-1]] if header else 0)
    findings.choices["last_row"] = str(sheet.row_numbers[block[-1]])
    around = [row for row in (*above[-100:], *below[:20]) if not is_data[row]]
    preamble = " ".join(cell for row in around for cell in sheet.row(row)[:20])
    return Table(sheet, rows, headings(sheet, header, int(sheet.widths[block].max()), shift), preamble)


def _main_kinds(sheet: Sheet, rows: np.ndarray, width: int) -> np.ndarray:
    def tally(rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        kinds = sheet.kinds(rows, columns)
        return np.array([(kinds == kind).sum(axis=0) * (kind >= Kind.WORD) * (1 + kind / 100) for kind in Kind])

    counts = tally(spread(rows), np.arange(width))
    widths = sheet.widths[rows]
    for column in np.flatnonzero(counts.sum(axis=0) < 10):  # A sample can miss a sparse column.
        reaching = widths > column
        rows, widths = rows[reaching], widths[reaching]
        counts[:, column] = tally(rows, np.array([column]))[:, 0]
    return counts.argmax(axis=0)


def _value_columns(sheet: Sheet, sample: np.ndarray, options: Options) -> tuple[int, np.ndarray]:
    """The columns of numbers and dates, and the key among them: the one that best marks a row of data."""
    width = min(int(sheet.widths[sample].max(initial=0)), 200)
    kinds = sheet.kinds(sample, np.arange(width))
    values, dates = (kinds > Kind.CLOCK).sum(axis=0), (kinds == Kind.DATE).sum(axis=0)
    valued = np.flatnonzero((values >= (kinds == Kind.WORD).sum(axis=0)) & (values > values.max(initial=0) / 10))
    if not len(valued):
        if options.header_row or options.last_row is not None:
            raise InputError("No numbers lie between header_row and last_row. Change or clear those options.")
        raise InputError("No column of numbers was found. Give a table with one value on each row.")
    dated = valued[dates[valued] > values.max() / 2]
    return int(dated[0] if len(dated) else valued[values[valued] > values[valued].max() / 2][0]), valued


def _data_rows(sheet: Sheet, key: int, valued: np.ndarray, has_values: np.ndarray, allowed: np.ndarray) -> np.ndarray:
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
    text_so_far = np.cumsum(sheet.filled > 0)
    breaks = np.flatnonzero(np.diff(text_so_far[data]) > 1) + 1
    keys = sheet.column(data, key)
    starts = [0]
    for after in breaks[: limits.ROWS_AROUND_A_TABLE * 20]:
        start = starts[-1]
        between = range(max(data[after - 1] + 1, data[after] - 10), data[after])
        texts = [sheet.row(row) for row in between if sheet.filled[row]]
        above = [sheet.row(row) for row in range(max(data[start] - 10, 0), data[start])]
        if len(valued) == 1:
            # A year or a date among the titles is told from a first value by its form.
            shapes = [keys.shapes.all[keys.shape_ids[at]] for at in (after - 1, after)]
            forms = {shape.number and shape.number.is_whole for shape in shapes}
            is_title = after < 3 and (len(forms) > 1 or (shapes[0].text == "0000" != shapes[1].text))
            is_new = (is_title or len(texts) < len(between)) and not all(text in above for text in texts)
        else:
            is_heading = ((sheet.kinds(np.array(between), valued) == Kind.WORD).mean(axis=1) > 0.5).any()
            last, following = keys[after - 1], keys[after]
            changes_form = last.isdigit() and following.isdigit() and abs(len(last) - len(following)) > 1
            changes_form |= keys.kinds[after - 1] + keys.kinds[after] == Kind.DATE + Kind.NUMBER
            starts_again = (
                following != last and pc.index(keys.text[start : min(after, start + 1000)], following).as_py() >= 0
            )
            is_new = changes_form or starts_again or (is_heading and bool(texts) and texts[-1] not in above)
        if is_new:
            starts.append(after)
    return np.split(data, starts[1:])


def _chosen(sheet: Sheet, blocks: list[np.ndarray], options: Options, findings: Findings) -> np.ndarray:
    """The first table that is long enough to analyse, or else the longest."""
    enough = 1 if options.header_row else min(MIN_LENGTH, max(map(len, blocks)))
    chosen = next(block for block in blocks if len(block) >= enough)
    if options.last_row is not None:
        return np.concatenate([block for block in blocks if block[0] >= chosen[0]])
    others = [block for block in blocks if block[0] > chosen[0] or (block is not chosen and len(block) >= 10)]
    if others:
        first, last, other = sheet.row_numbers[[chosen[0], chosen[-1], others[0][0]]]
        (findings.doubts if max(map(len, others)) > 2 else findings.notes).append(
            f"Rows {first} to {last} were read, and another table from row {other} was left out. To read that one, "
            f"set the option header_row to {other - 1}; to read on through it, set last_row."
        )
    return chosen


def _without_edges(sheet: Sheet, block: np.ndarray, key: int, options: Options) -> np.ndarray:
    """Shed what only looks like data at either end: a date as a title, numbers as names, a row of totals."""
    usual = np.median(sheet.widths[block])
    while len(block) > 2 and not options.header_row:
        cells = sheet.row(block[0])
        is_title = sheet.widths[block[0]] <= usual / 2 or (sheet.filled[block[0] + 1 : block[1]] == 0).any()
        is_title &= sheet.filled[block[0]] <= np.median(sheet.filled[block[:100]]) / 2
        has_header = block[0] > 0 and sheet.filled[block[0] - 1] > 1
        names = [cell for cell in cells if cell]
        are_names = all(map(str.isdigit, names)) and len(cells) > 1 and key == 0 and not cells[0]
        are_names |= len(names) > 1 and names == list(map(str, range(len(names)))) and sheet.row(block[1])[0] != "1"
        if has_header or options.header_row == 0 or not (is_title or are_names):
            break
        block = block[1:]
    while len(block) > 2 and options.last_row is None:
        first = next(cell for cell in sheet.row(block[-1]) if cell)
        is_total = fold(first) in TOTALS and first not in sheet.row(block[0])
        if not is_total and not (sheet.widths[block[-1]] == 1 and usual > 3):
            break
        block = block[:-1]
    return block


def _body(
    sheet: Sheet, block: np.ndarray, is_data: np.ndarray, is_comment: np.ndarray, header: list[int], findings: Findings
) -> np.ndarray:
    """Every row from the first of data to the last, but for empty rows, comments and repeats of the header."""
    rows = np.arange(block[0], block[-1] + 1)
    is_empty, is_text = sheet.filled[rows] == 0, is_comment[rows]
    names = [sheet.row(row) for row in header]
    for position in np.flatnonzero(~is_data[rows] & ~is_empty)[: limits.ROWS_AROUND_A_TABLE * 20]:
        is_text[position] |= sheet.row(rows[position]) in names
    if is_empty.any():
        findings.notes.append(f"Skipped {counted(is_empty.sum(), 'empty row')} inside the table.")
    if is_text.any():
        findings.notes.append(f"Skipped {counted(is_text.sum())} of comments or repeated names inside the table.")
    return rows[~is_empty & ~is_text]
