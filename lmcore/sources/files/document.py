"""A file, parsed once, from which any of its series can be read."""

from dataclasses import dataclass

import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.notes import Note
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.options import Options
from lmcore.sources.files.remarks import Remarks, listed, quoted
from lmcore.sources.files.series.account import chosen_among
from lmcore.sources.files.series.bars import read_bars
from lmcore.sources.files.series.choice import Entry, best
from lmcore.sources.files.series.reading import Reading, read_entry
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import fold


@dataclass(frozen=True)
class Document:
    origin: str
    options: Options
    remarks: Remarks
    sheet: Sheet
    """The cells as they lie in the file, or in the head of a long one. The table may have them turned or unrolled."""
    table: Table
    entries: list[Entry]
    """Every column of numbers, with those that are no series: they can still be asked for by name."""
    stacks: str = ""
    """Where series are stacked in one column, the sentence that says so."""
    sheets: tuple[str, ...] = ()

    @property
    def series(self) -> list[Entry]:
        """The real series, in the file's order."""
        return [entry for entry in self.entries if entry.is_series] or [best(self.entries)]

    def read(self, entry: Entry) -> Reading:
        return read_entry(entry, self.origin, self.options, self.remarks)

    def bars(self, entry: Entry) -> pd.DataFrame:
        """The open, high, low and close that `entry` is one of."""
        return read_bars(entry, self.entries, self.read(entry), self.options)

    def read_all(self) -> dict[str, pd.Series]:
        """A series that cannot be read is left out, and the others say so in their notes."""
        columns, refusals = {}, {}
        for entry in self.series:
            try:
                columns[entry.heading.name] = self.read(entry).series
            except InputError as error:
                refusals[entry.heading.name] = error
        if not columns:
            raise next(iter(refusals.values()))
        for series in columns.values() if refusals else ():
            series.attrs["notes"] += (Note(f"Left out as unreadable: {listed(list(refusals))}.", "unread_columns"),)
        return columns

    def find(self, column: str | int | None = None) -> Entry:
        """The series of this name, or in the column of this number from 1, or else the one a person would choose."""
        if column is None:
            return chosen_among(self.entries, self.stacks)
        name = str(column)
        words = set(fold(name).split())
        for matches in (
            lambda entry: entry.heading.name == name,
            lambda entry: fold(entry.heading.name) == fold(name) != "",
            lambda entry: entry.heading.answers_to(name),
            lambda entry: entry.table is self.table and str(entry.column + 1) == name,
            lambda entry: words == set(fold(entry.heading.name).split()),
        ):
            if found := [entry for entry in self.entries if matches(entry)]:
                return chosen_among(found, self.stacks, is_asked_for=True)
        names = listed([entry.heading.name for entry in self.series])
        if any(heading.answers_to(name) for heading in self.table.headings):
            raise InputError(f"The column {quoted(name)} holds dates or text, not a series. Choose from {names}.")
        found = [entry for entry in self.entries if words and words <= set(fold(entry.heading.name).split())]
        if len(found) != 1:
            raise InputError(f"There is no column {quoted(name)}. Choose from {names}.")
        return found[0]
