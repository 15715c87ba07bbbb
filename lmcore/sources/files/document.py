"""A file, parsed once, from which any of its series can be read."""

import re
from dataclasses import dataclass, replace

import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.notes import Note
from lmcore.core.sample import MIN_LENGTH
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.cells.splitting import split_cells, split_text
from lmcore.sources.files.dates.timeline import find_timeline
from lmcore.sources.files.findings import Findings, listed, quoted
from lmcore.sources.files.options import Options
from lmcore.sources.files.raw.decoding import decode, plain
from lmcore.sources.files.raw.source import is_workbook, unpacked
from lmcore.sources.files.raw.workbook import read_workbook
from lmcore.sources.files.series.bars import read_bars
from lmcore.sources.files.series.choice import NO_SERIES, Entry, best, entries_of
from lmcore.sources.files.series.reading import Reading, read_entry
from lmcore.sources.files.table.reshape import row_of_dates, stacked, transposed
from lmcore.sources.files.table.table import Table, find_table
from lmcore.sources.files.vocabulary import OTHER, fold


@dataclass(frozen=True)
class Document:
    origin: str
    options: Options
    findings: Findings
    table: Table
    entries: list[Entry]
    """Every column of numbers, with those that are no series: they can still be asked for by name."""
    sheets: tuple[str, ...] = ()

    @property
    def series(self) -> list[Entry]:
        """The real series, in the file's order."""
        return [entry for entry in self.entries if entry.is_series] or [best(self.entries)]

    def read(self, entry: Entry) -> Reading:
        return read_entry(entry, self.origin, self.options, self.findings)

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
            return best(self.entries)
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
                return best(found)
        names = listed([entry.heading.name for entry in self.series])
        if any(heading.answers_to(name) for heading in self.table.headings):
            raise InputError(f"The column {quoted(name)} holds dates or text, not a series. Choose from {names}.")
        found = [entry for entry in self.entries if words and words <= set(fold(entry.heading.name).split())]
        if len(found) != 1:
            raise InputError(f"There is no column {quoted(name)}. Choose from {names}.")
        return found[0]


def open_document(content: bytes | str, origin: str, options: Options, column: str | int | None = None) -> Document:
    """Parse a file. A `column` that is wanted helps to choose the sheet."""
    findings = Findings()
    if isinstance(content, bytes):
        content = unpacked(content)
        if is_workbook(content):
            return _best_sheet(read_workbook(content), origin, options, column)
        content = decode(content, options.encoding, findings)
    if not content or content.isspace():
        raise InputError("The file is empty. Give a table with one value on each row.")
    return _from_sheet(split_text(plain(content), options.separator, findings), origin, options, findings)


def _from_sheet(sheet: Sheet, origin: str, options: Options, findings: Findings) -> Document:
    findings.choices["layout"] = "columns"
    top = row_of_dates(sheet)
    if options.layout in (None, "rows") and (turned := transposed(sheet, top, options.layout == "rows")):
        sheet, findings.choices["layout"] = turned, "rows"
        findings.note("layout", "The series run along rows, so a row number here counts the file's columns.")
    table = find_table(sheet, options, findings)
    if options.layout != "columns" and (long := stacked(table, options.layout == "grid", findings)):
        table, findings.choices["layout"] = long, "grid"
        findings.note("layout", "The grid was read row by row as one series. For its columns, set layout to columns.")
    # Once turned, the dates stand under whatever heads the last column of labels, such as "Country code".
    is_first_column = top is not None and findings.choices["layout"] == "rows" and options.date_column is None
    timeline = find_timeline(table, replace(options, date_column="1") if is_first_column else options, findings)
    entries = entries_of(table, timeline, findings)
    if all(entry.rank == NO_SERIES for entry in entries):
        first = quoted(" ".join(table.sheet.row(table.rows[0])))
        raise InputError(
            f"No series was found: rows such as {first} hold only dates, text, codes or row numbers. "
            "Give a table with a column of values, or check the options separator and date_column."
        )
    document = Document(origin, options, findings, table, entries)
    is_unnamed = not any(entry.heading.parts for entry in entries) and best(entries).rank == OTHER
    if is_unnamed and timeline is None and len(document.series) > 1:
        findings.doubt(
            "column",
            f"The table has {len(document.series):,} series with neither names nor dates. Check the column chosen.",
        )
    return document


def _best_sheet(texts: dict[str, str], origin: str, options: Options, column: str | int | None) -> Document:
    """The first sheet with a dated series long enough to analyse, or else the one with the longest series."""
    names = list(texts) if options.sheet is None else [_find_sheet(list(texts), options.sheet)]
    documents, merits, refusals = {}, {}, {}
    for name in names:
        try:
            documents[name] = _open_sheet(name, texts[name], origin, options)
            entry = documents[name].find(column)
        except InputError as error:
            refusals[name] = InputError(f"Sheet {quoted(name)}: {error}")
            continue
        merits[name] = min(entry.size, MIN_LENGTH) * entry.is_series, entry.timeline is not None
        if merits[name] == (MIN_LENGTH, True):
            break
    if not names:
        raise InputError("The workbook has no sheet of cells. Give one with a table.")
    largest = max(names, key=lambda name: len(texts[name]))
    name = max(merits, key=merits.__getitem__, default=largest)
    # A few numbers on a cover sheet are no substitute for the table that failed.
    if name in refusals or (largest in refusals and merits[name][0] < MIN_LENGTH and _is_long(texts[largest])):
        raise refusals[largest]
    if others := [other for other in names if other != name and _is_long(texts[other])]:
        documents[name].findings.doubt(
            "sheet", f"The sheet {quoted(name)} was read. For {listed(others, 4)}, set the option sheet."
        )
    return replace(documents[name], sheets=tuple(texts))


def _is_long(text: str) -> bool:
    return len(re.findall(r"(?:^|\t)-?[0-9]", text[:100_000], re.MULTILINE)) >= MIN_LENGTH


def _find_sheet(names: list[str], wanted: str) -> str:
    for name in sorted(names, key=lambda name: name != wanted):
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    if re.fullmatch("[0-9]{1,9}", wanted) and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"There is no sheet {quoted(wanted)}. Choose from {listed(names)}.")


def _open_sheet(name: str, text: str, origin: str, options: Options) -> Document:
    findings, text = Findings({"sheet": name}), plain(text)
    if "\t" in text:
        return _from_sheet(split_cells(text.replace('"', " "), "\t", None), origin, options, findings)
    # One column may hold whole lines of a text file that the spreadsheet failed to split.
    return _from_sheet(split_text(text, options.separator, findings), origin, options, findings)
