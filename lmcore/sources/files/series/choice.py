"""List a table's series, and rank them as a person would. Row numbers, dates and codes are not series."""

from dataclasses import dataclass, field

import numpy as np

from lmcore.core.sample import MIN_LENGTH
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.numbers import as_numbers
from lmcore.sources.files.cells.sheet import spread
from lmcore.sources.files.dates.dating import Dating
from lmcore.sources.files.remarks import Remarks, listed, quoted
from lmcore.sources.files.series import axes
from lmcore.sources.files.table.header import Heading
from lmcore.sources.files.table.stacks import stacked_series
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import (
    CLOSE,
    CODE_WORDS,
    OTHER,
    ROW_NAMES,
    VOLUME,
    bare,
    ends_like_an_id,
    hints_at_code,
    names_auxiliary,
    names_clock,
    names_measure,
)

AUXILIARY, UNLIKELY, LAST_RESORT, AXIS, NO_SERIES = range(VOLUME + 1, VOLUME + 6)
"""The ranks after those of names. An error or a count, and what only looks like a code or a clock, are still series."""
_MOST_OUTSIDE = 0.05  # Downloads have a few bad bars, while unrelated columns are out of order in most rows.


@dataclass(frozen=True)
class Entry:
    """One series that a file offers."""

    heading: Heading
    table: Table
    dating: Dating | None
    column: int
    rank: int
    size: int
    rows: np.ndarray | None = None
    """Its share of the table's rows, where several series are stacked."""
    age: int | None = None
    """The column of ages that orders the rows, where there are no dates."""
    remarks: Remarks = field(default_factory=Remarks)
    """What there is to tell about this series alone, and about how it was chosen."""

    @property
    def is_series(self) -> bool:
        return self.rank < LAST_RESORT


def entries_of(table: Table, dating: Dating | None, remarks: Remarks) -> tuple[list[Entry], str]:
    """Every column of numbers, in the file's order, and a sentence if series are stacked in them."""
    dated = dating.columns if dating else ()
    columns = [column for column, kind in enumerate(table.kinds) if kind == Kind.NUMBER and column not in dated]
    is_alone = table.kinds.count(Kind.NUMBER) == 1
    ranks = {column: _rank(table, column, is_alone, dating) for column in columns}
    measured = [column for column in columns if ranks[column] < AXIS]
    if min(ranks.values(), default=0) >= OTHER and (close := _close_of_bars(table, measured)) is not None:
        ranks[close] = CLOSE
    for heading, kind in zip(table.headings, table.kinds, strict=True):
        if heading.rank <= CLOSE < min(ranks.values(), default=0) and kind != Kind.NUMBER:
            remarks.doubt("column", f"The column {quoted(heading.name)} holds too few numbers, so another was chosen.")
    coded = [at for at in columns if ranks[at] >= UNLIKELY or (ranks[at] == OTHER and at < columns[-1])]
    labels, groups = stacked_series(table, dating, coded) if dating else ([], {})
    if not groups:
        age = None if dating else axes.age_column(table)
        return [
            Entry(table.headings[at], table, dating, at, ranks[at], _size(table.column(at)), age=age) for at in columns
        ], ""
    entries = []
    for label, rows in groups.items():
        for at in (column for column in columns if column not in labels):
            own = table.headings[at]
            heading = Heading(f"{label} {own.name}", (label, own.name, *own.parts))
            size = int((table.column(at).kinds[rows] == Kind.NUMBER).sum())
            entries.append(Entry(heading, table, dating, at, ranks[at], size, rows))
    names = listed([table.headings[at].name for at in labels])
    return entries, f"The table stacks {len(groups):,} series, told apart by {names}. "


def best(entries: list[Entry]) -> Entry:
    """The first of the best rank, among those that are not nearly empty."""
    enough = fewest_values(entries)
    return min(entries, key=lambda entry: (not entry.is_series, entry.size < enough, entry.rank))


def fewest_values(entries: list[Entry]) -> float:
    """A column with fewer is nearly empty."""
    return min(MIN_LENGTH, max(entry.size for entry in entries) / 2)


def _size(cells: Cells) -> int:
    return int((cells.kinds == Kind.NUMBER).sum())


def _rank(table: Table, column: int, is_alone: bool, dating: Dating | None) -> int:
    heading, cells = table.headings[column], table.column(column)
    numbers = np.flatnonzero(cells.kinds == Kind.NUMBER)
    if heading.rank < OTHER:
        return heading.rank if _varies(cells, numbers) else LAST_RESORT
    name = " ".join(heading.parts[-2:])
    words, head = bare(" ".join(heading.parts[-1:])).split(), cells.take(numbers[: axes.HEAD])
    is_whole = cells.is_whole
    is_padded = is_whole and all(len(cell) > 3 and cell.startswith(("00", "'0")) for cell in head.text.to_pylist())
    if is_padded or (words and words[-1] in CODE_WORDS and (is_whole or len(words) == 1)):
        return NO_SERIES
    names_rows = not is_alone and (not words or words[0] == "unnamed" or " ".join(words) in ROW_NAMES)
    may_skip = names_rows and is_whole and column == 0
    if axes.is_axis(head, may_skip) and axes.is_axis(cells.take(numbers), may_skip):
        return NO_SERIES if heading.names_dates or names_rows else AXIS
    sample = cells.take(spread(numbers))
    if axes.runs_one_way(head) and not names_measure(name):
        if names_clock(name) or (dating and axes.follows_the_dates(cells, numbers[: axes.HEAD], dating)):
            return AXIS
        if dating and is_whole and axes.runs_one_way(sample, 0) and axes.skips_along(head):
            return UNLIKELY
        # Without dates, a column that hardly ever turns is more often the time than what was measured.
        if not dating and axes.only_restarts(cells.take(numbers[: axes.LONG_HEAD])) and axes.only_restarts(head):
            return UNLIKELY
    if not names_measure(name) and axes.goes_round(head):
        return UNLIKELY
    if (heading.names_dates and (is_whole or len(words) == 1)) or not _varies(cells, numbers):
        return LAST_RESORT
    if is_whole and hints_at_code(name) and axes.has_few_values(sample):
        return LAST_RESORT if ends_like_an_id(name) or np.ptp(as_numbers(sample)) < 10 else UNLIKELY
    if is_whole and not names_measure(name) and (ends_like_an_id(name) or axes.looks_like_codes(head, sample)):
        return UNLIKELY
    return AUXILIARY if names_auxiliary(name) else heading.rank


def _varies(cells: Cells, numbers: np.ndarray) -> bool:
    return any(len(cells.take(sample).text.unique()) > 1 for sample in (spread(numbers), numbers))


def _close_of_bars(table: Table, columns: list[int]) -> int | None:
    """A close that has no telling name: "c" beside "o", "h" and "l", or else the last of four columns of prices."""
    letters = {bare(table.headings[at].name): at for at in columns}
    if letters.keys() >= set("ohlc"):
        return letters["c"]
    fours = [(at, at + 1, at + 2, at + 3) for at in columns[:4]]
    return next((four[3] for four in fours if set(four) <= set(columns) and bars_by_shape(table, four)), None)


def bars_by_shape(table: Table, columns: tuple[int, int, int, int]) -> bool:
    """Open, high, low and close show themselves, in any language: the second and third bound the others."""
    if not all(0 <= at < len(table.kinds) and table.kinds[at] == Kind.NUMBER for at in columns):
        return False
    prices = np.array([as_numbers(table.sheet.column(spread(table.rows), at)) for at in columns])
    opening, high, low, close = prices[:, np.isfinite(prices).all(axis=0)]
    if len(close) < prices.shape[1] / 2 or not np.median(low) > 0:
        return False
    outside = (high < np.maximum(opening, close)) | (low > np.minimum(opening, close))
    touches = (high == close) | (low == close) | (high == opening) | (low == opening)
    crosses = (close > opening).any() and (close < opening).any()
    return bool(outside.mean() < _MOST_OUTSIDE and (crosses or touches.any()) and (high > low).any())
