"""One reader for every file that a user brings.

The steps, in order: source, then decoding and splitting or workbook, then table and header, timeline, choice and
reading. Each records what it guessed in `Findings`, and takes its override from `Options`.
"""

from typing import Any

import pandas as pd

from lmcore.sources.files.document import open_document
from lmcore.sources.files.options import OVERRIDES, checked_options
from lmcore.sources.files.raw.source import Source, read_source

__all__ = ["OVERRIDES", "load", "load_columns"]


def load(source: Source, column: str | int | None = None, **overrides: Any) -> pd.Series:
    """Read one series from a CSV, TSV, text, xlsx, xls or ods file, given by its path or open.

    `column` is a name, or a number from 1. By default it is the adjusted close, the close, or else the first real
    series. The result is oldest first and has no gaps, and its `attrs["notes"]` say what was dropped or is in doubt.

    Everything else is guessed from the content, unless overridden by keyword: sheet, encoding, separator, layout,
    header_row, last_row, decimal, missing, date_column, date_order, date_numbers, century, duplicates, row_order.
    """
    options = checked_options(overrides)
    document = open_document(*read_source(source), options, column)
    return document.read(document.find(column)).series


def load_columns(source: Source, **overrides: Any) -> dict[str, pd.Series]:
    """Read every real series of a file, by name and in the file's order. The overrides are those of `load`."""
    options = checked_options(overrides)
    return open_document(*read_source(source), options).read_all()
