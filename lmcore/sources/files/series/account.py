"""Account for the numbers that a reading leaves unused, so that no guess is silent."""

import re
from dataclasses import replace

import numpy as np

from lmcore.core.wording import counted
from lmcore.sources.files.cells.kinds import Kind, Shape
from lmcore.sources.files.cells.sheet import spread
from lmcore.sources.files.remarks import DOUBT, Remarks, listed, quoted
from lmcore.sources.files.series.choice import AUXILIARY, AXIS, Entry, best, fewest_values
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import LAST, OTHER, bar_name

_HOW = "To read another, choose it as the column."
_MOST_OFFERED = 5
_SEARCHED_COLUMNS = 50
_FEWEST_NUMBERS = 0.2  # With this share of numbers, a column of text is one of values that could not be read.


def chosen_among(entries: list[Entry], stacks: str = "", is_asked_for: bool = False) -> Entry:
    """The best of `entries`, saying what it was preferred to. `stacks` tells how a stacked table is parted."""
    chosen, remarks, enough = best(entries), Remarks(), fewest_values(entries)
    others = [entry for entry in entries if entry is not chosen and entry.is_series and entry.size >= enough]
    name = quoted(chosen.heading.name)
    if rivals := [entry for entry in others if entry.rank == chosen.rank]:
        rest = "The other is" if len(rivals) == 1 else "The others are"
        remarks.doubt(
            "column",
            f"{stacks}{name} was taken as the first of {len(rivals) + 1:,} series. {rest} {_names(rivals)}. {_HOW}",
        )
    elif is_asked_for:
        return chosen
    elif stacks:
        remarks.doubt("column", f"{stacks}{name} was taken. {_HOW}")
    elif not chosen.is_series and len(entries) > 1:
        remarks.doubt(
            "column",
            f"No column looks like a measurement. {name} was taken, and "
            f"{_names([entry for entry in entries if entry is not chosen])} left. {_HOW}",
        )
    elif chosen.rank == AXIS:
        remarks.doubt(
            "column",
            f"{name} is the only column of numbers, and looks like a clock, an age or a counter. "
            "Check that the file has the measured values.",
        )
    elif len(unused := _unexplained(chosen, others)) > 1:
        remarks.note("column", f"{name} was taken for its name, and {_names(unused)} were left. {_HOW}")
    passed = [entry for entry in others if entry.rank >= AUXILIARY and entry.column < chosen.column]
    if passed and chosen.rank >= OTHER and not is_asked_for:
        remarks.doubt(
            "column",
            f"{name} was taken, and not {_names(passed)}, which may be a code, a counter, a clock or an error. {_HOW}",
        )
    if remarks.doubts:
        remarks.offer(f"Keep {name}", "column", chosen.heading.name)
    if remarks.all:
        for entry in sorted(others or entries, key=lambda entry: entry.rank)[:_MOST_OFFERED]:
            if entry is not chosen:
                remarks.offer(f"Read {quoted(entry.heading.name, 24)}", "column", entry.heading.name)
    return replace(chosen, remarks=chosen.remarks + remarks)


def _unexplained(chosen: Entry, others: list[Entry]) -> list[Entry]:
    """Beside a close, the other columns are expected. Beside a mere "Price" or "Value" only bars are."""
    if chosen.rank <= LAST or any(bar_name(entry.heading.name).field == "high" for entry in others):
        return []
    return [entry for entry in others if entry.rank == OTHER]


def _names(entries: list[Entry]) -> str:
    return listed([entry.heading.name for entry in entries])


def account_for_table(table: Table, entries: list[Entry], remarks: Remarks) -> None:
    """Doubt a table that leaves most of the file's numbers outside, or that has a column of unreadable values."""
    sheet, chosen = table.sheet, best(entries)
    if len(table.rows) < len(sheet) - 1 and not any(doubt.code == DOUBT + "other_table" for doubt in remarks.doubts):
        counts = sheet.count_in_rows(sheet.cells.kinds == Kind.NUMBER)
        is_comment = sheet.column(np.arange(len(sheet)), 0).by_shape(lambda shape: shape.text.startswith(("#", "%")))
        inside = int(counts[table.rows].sum())
        counts[table.rows], counts[is_comment] = 0, 0
        if counts.sum() > inside:
            remarks.doubt(
                "other_table",
                f"Rows {table.row_number(0)} to {table.row_number(-1)} were read, which leaves out "
                f"{counted(int(counts.sum()), 'number')}, most of the file's, first in row "
                f"{sheet.row_numbers[counts.astype(bool).argmax()]}. To read those, set header_row and last_row.",
            )
    for column, kind in enumerate(table.kinds[:_SEARCHED_COLUMNS]):
        if kind == Kind.WORD and chosen.rank >= OTHER:
            cells = sheet.column(spread(table.rows), column)
            if cells.count(_is_nearly_a_number) >= _FEWEST_NUMBERS * len(cells):
                example = cells[np.argmax(cells.kinds == Kind.WORD)]
                remarks.doubt(
                    "unread_cells",
                    f"The column {quoted(table.headings[column].name)} was left out, since most of its cells, such as "
                    f"{quoted(example)}, are not numbers.",
                )


def _is_nearly_a_number(shape: Shape) -> bool:
    return shape.kind == Kind.NUMBER or bool(re.fullmatch(r"[<>~≤≥]? ?[-+]?0+[.,]0+\D.*|[<>~≤≥] ?0.*", shape.text))
