"""From a file's content to a document: tell the format, find the table, and choose among sheets or archived files."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeAlias

from lmcore.core.errors import InputError
from lmcore.core.sample import MIN_LENGTH
from lmcore.sources.files.cells.ending import doubt_the_end
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.cells.splitting import split_cells, split_text
from lmcore.sources.files.dates.dating import Dating, find_dating
from lmcore.sources.files.document import Document
from lmcore.sources.files.formats.ghcn import ghcn_runs
from lmcore.sources.files.formats.json_tables import json_sheet
from lmcore.sources.files.formats.runs import unrolled
from lmcore.sources.files.formats.tree_rings import tree_ring_runs
from lmcore.sources.files.formats.typed import typed_sheet
from lmcore.sources.files.options import Options
from lmcore.sources.files.raw.archive import GZIP, is_documentation, without_gzip, zip_members
from lmcore.sources.files.raw.decoding import decode, plain
from lmcore.sources.files.raw.source import is_workbook, refuse_other_kinds
from lmcore.sources.files.raw.workbook import read_workbook
from lmcore.sources.files.remarks import Remarks, listed, quoted
from lmcore.sources.files.series.account import account_for_table
from lmcore.sources.files.series.choice import NO_SERIES, entries_of
from lmcore.sources.files.table.clean import head_of, whole_table
from lmcore.sources.files.table.grids import bare_grid, stacked
from lmcore.sources.files.table.reshape import doubt_slipped_rows, labelled, row_of_dates, transposed
from lmcore.sources.files.table.table import Table, find_table
from lmcore.sources.files.vocabulary import fold

Column: TypeAlias = str | int | None

_ENDING = 1000
_MOST_TRIED = 20  # Files of an archive, largest first. A table that is smaller than twenty others is not its point.


def open_document(content: bytes | str, origin: str, options: Options, column: Column = None) -> Document:
    """Parse a file. A `column` that is wanted helps to choose the sheet."""
    if isinstance(content, str):
        return _from_text(content, origin, options, Remarks())
    is_packed = content.startswith(GZIP)
    content = without_gzip(content)
    if not is_packed and (members := zip_members(content)):
        return _best_member(members, origin, options, column)
    return _from_bytes(content, origin, options, column)


def _from_bytes(content: bytes, origin: str, options: Options, column: Column) -> Document:
    if content.startswith(GZIP) or zip_members(content):
        raise InputError("The archive holds another archive. Unpack it and load the table.")
    refuse_other_kinds(content)
    if is_workbook(content):
        return _best_sheet(read_workbook(content), origin, options, column)
    remarks = Remarks()
    if sheet := typed_sheet(content, remarks):
        return _from_sheet(sheet, origin, options, remarks)
    return _from_clean_text(content, origin, options) or _from_text(
        decode(content, options.encoding, remarks), origin, options, remarks
    )


def _from_clean_text(content: bytes, origin: str, options: Options) -> Document | None:
    """None unless the file is long, its first lines are a plain table, and the rest go on like them."""
    if not (first_lines := head_of(content)) or options.last_row is not None:
        return None
    remarks = Remarks()
    try:
        text = plain(decode(first_lines, options.encoding, remarks))
        sheet = split_text(text, options.separator, remarks)
        head = _table_of(sheet, row_of_dates(sheet), options, remarks)
        is_plain = remarks.choices["layout"] == "columns" and all(note.code == "encoding" for note in remarks.all)
        table = whole_table(head, content) if is_plain and not tree_ring_runs(text, Remarks()) else None
    except InputError:
        return None
    if table is None:
        return None
    doubt_the_end(table.sheet, plain(content[-_ENDING:].decode(errors="replace")), remarks)
    remarks.choices["last_row"] = str(table.row_number(-1))
    return _from_table(table, sheet, find_dating(table, options, remarks), origin, options, remarks)


def _from_text(text: str, origin: str, options: Options, remarks: Remarks) -> Document:
    if not text or text.isspace():
        raise InputError("The file is empty. Give a table with one value on each row.")
    if found := json_sheet(text.removeprefix("\ufeff"), options.sheet, remarks):
        return replace(_from_sheet(found[0], origin, options, remarks), sheets=found[1])
    text = plain(text)
    if options.layout is None and (runs := ghcn_runs(text, remarks) or tree_ring_runs(text, remarks)):
        sheet, entries = unrolled(runs, with_dates=fold(options.date_column or "") != "none")
        options = replace(options, missing=options.missing or runs.missing)
        return Document(origin, options, remarks, sheet, entries[0].table, entries)
    sheet = split_text(text, options.separator, remarks)
    doubt_the_end(sheet, text[-_ENDING:], remarks)
    del text  # A long file's cells take as much memory again.
    return _from_sheet(sheet, origin, options, remarks)


def _from_sheet(sheet: Sheet, origin: str, options: Options, remarks: Remarks) -> Document:
    top = row_of_dates(sheet)
    table = _table_of(sheet, top, options, remarks)
    # Once turned, the dates stand under whatever heads the last column of labels, such as "Country code".
    is_first_column = top is not None and remarks.choices["layout"] == "rows" and options.date_column is None
    dating = find_dating(table, replace(options, date_column="1") if is_first_column else options, remarks)
    return _from_table(table, sheet, dating, origin, options, remarks)


def _from_table(
    table: Table, sheet: Sheet, dating: Dating | None, origin: str, options: Options, remarks: Remarks
) -> Document:
    entries, stacks = entries_of(table, dating, remarks)
    if all(entry.rank == NO_SERIES for entry in entries):
        first = quoted(" ".join(table.sheet.row(table.rows[0])))
        raise InputError(
            f"No series was found: rows such as {first} hold only dates, text, codes or row numbers. "
            "Give a table with a column of values, or check the options separator and date_column."
        )
    if remarks.choices["layout"] == "columns":
        account_for_table(table, entries, remarks)
    options = replace(options, missing=options.missing or table.missing)
    return Document(origin, options, remarks, sheet, table, entries, stacks)


def _table_of(sheet: Sheet, top: int | None, options: Options, remarks: Remarks) -> Table:
    """The table, with one series a column whatever the layout."""
    remarks.choices["layout"] = "columns"
    if options.layout in (None, "rows") and (turned := transposed(sheet, top, options.layout == "rows")):
        remarks.choices["layout"] = "rows"
        remarks.note("layout", "The series run along rows, so a row number here counts the file's columns.")
        doubt_slipped_rows(sheet, top, remarks)
        table = labelled(find_table(turned, options, remarks), sheet, top)
    elif options.layout in (None, "grid") and options.header_row is options.last_row is None:
        table = bare_grid(sheet, options.layout == "grid", remarks) or find_table(sheet, options, remarks)
    else:
        table = find_table(sheet, options, remarks)
    if options.layout != "columns" and (long := stacked(table, options.layout == "grid", remarks)):
        remarks.choices["layout"] = "grid"
        remarks.note("layout", "The grid was read row by row as one series. For its columns, set layout to columns.")
        remarks.offer("Read the grid's columns apart", "layout", "columns")
        return long
    return table


def _best_sheet(texts: dict[str, str], origin: str, options: Options, column: Column) -> Document:
    if not texts:
        raise InputError("The workbook has no sheet of cells. Give one with a table.")

    def opened(name: str) -> Document:
        remarks, text = Remarks(), plain(texts[name])
        if "\t" in text:
            return _from_sheet(split_cells(text.replace('"', " "), "\t", None), origin, options, remarks)
        # One column may hold whole lines of a text file that the spreadsheet failed to split.
        return _from_text(text + "\n", origin, replace(options, sheet=None), remarks)

    return _best_part("sheet", texts, opened, options.sheet, column)


def _best_member(members: dict[str, bytes], origin: str, options: Options, column: Column) -> Document:
    """The option sheet names a file of the archive, unless it has but one, which may have sheets of its own."""
    if len(members) == 1:
        return _from_bytes(next(iter(members.values())), origin, options, column)
    inner = replace(options, sheet=None)
    tables = [name for name in members if not is_documentation(name)] or list(members)
    # In a binary file a number cannot be seen, so each byte counts as one.
    texts = {
        name: "0\n" * min(len(content), 100_000) if b"\0" in content[:1000] else content[:100_000].decode("latin-1")
        for name, content in members.items()
        if options.sheet or name in tables[:_MOST_TRIED]
    }
    document = _best_part(
        "file", texts, lambda name: _from_bytes(members[name], origin, inner, column), options.sheet, column
    )
    chosen = document.remarks.choices["sheet"]
    others = listed([name for name in members if name != chosen], 4)
    document.remarks.note("sheet", f"{quoted(chosen, 80)} was read from the archive, which also holds {others}.")
    return replace(document, sheets=tuple(members))


def _best_part(
    kind: str, texts: Mapping[str, str], opened: Callable[[str], Document], wanted: str | None, column: Column
) -> Document:
    """The first sheet or file with a dated series long enough to analyse, or else the one with the longest series."""
    names = list(texts) if wanted is None else [_find_part(kind, list(texts), wanted)]
    documents, merits, refusals = {}, {}, {}
    for name in names:
        try:
            documents[name] = opened(name)
            entry = documents[name].find(column)
        except InputError as error:
            refusals[name] = InputError(f"{kind.capitalize()} {quoted(name)}: {error}")
            continue
        merits[name] = min(entry.size, MIN_LENGTH) * entry.is_series, entry.dating is not None
        if merits[name] == (MIN_LENGTH, True):
            break
    largest = max(names, key=lambda name: len(texts[name]))
    name = max(merits, key=merits.__getitem__, default=largest)
    # A few numbers on a cover sheet are no substitute for the table that failed.
    if name in refusals or (largest in refusals and merits[name][0] < MIN_LENGTH and _is_long(texts[largest])):
        raise refusals[largest]
    remarks = documents[name].remarks
    remarks.choices["sheet"] = name
    if others := [other for other in names if other != name and _is_long(texts[other])]:
        remarks.doubt("sheet", f"The {kind} {quoted(name)} was read. For {listed(others, 4)}, set the option sheet.")
        for other in others[:4]:
            remarks.offer(f"Read the {kind} {quoted(other, 24)}", "sheet", other)
    return replace(documents[name], sheets=tuple(texts))


def _is_long(text: str) -> bool:
    return len(re.findall(r'(?:^|[\t,;])[ "]*-?[0-9]', text[:100_000], re.MULTILINE)) >= MIN_LENGTH


def _find_part(kind: str, names: list[str], wanted: str) -> str:
    for name in sorted(names, key=lambda name: name != wanted):
        if wanted.strip().casefold() in (name.strip().casefold(), name.rpartition("/")[2].casefold()):
            return name
    if re.fullmatch("[0-9]{1,9}", wanted) and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"There is no {kind} {quoted(wanted)}. Choose from {listed(names)}.")
