"""One reader for every file that a user brings.

The steps, in order: source, then decoding and splitting or workbook, then table and header, timeline, choice and
reading. Each records what it guessed in `Findings`, and takes its override from `Options`.
"""

from typing import Any

import pandas as pd

from lmcore.sources.files.opening import open_document
from lmcore.sources.files.options import OVERRIDES, checked_options
from lmcore.sources.files.raw.source import Source, read_source

__all__ = ["OVERRIDES", "load", "load_bars", "load_columns"]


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


def load_bars(source: Source, column: str | int | None = None, **overrides: Any) -> pd.DataFrame:
    """Read the open, high, low and close of one market, oldest first, for `range_volatility`.

    The four are all raw or all adjusted: an adjusted close never stands beside raw highs. A price that the file lacks
    is NaN. A file without a high and a low is refused.

    Args:
        source: A path or an open file.
        column: Where the file has several markets, a ticker or the name of one of its columns.
        **overrides: Those of `load`.

    Example:
        >>> import io
        >>> file = io.StringIO("Date,Open,High,Low,Close,Adj Close\\n2020-01-02,10,12,9,11,5\\n2020-01-03,11,13,8,9,4")
        >>> lmcore.load_bars(file).iloc[0].to_dict()
        {'open': 10.0, 'high': 12.0, 'low': 9.0, 'close': 11.0}
    """
    document = open_document(*read_source(source), checked_options(overrides), column)
    return document.bars(document.find(column))


def load_columns(source: Source, **overrides: Any) -> dict[str, pd.Series]:
    """Read every real series of a file, by name and in the file's order. The overrides are those of `load`."""
    options = checked_options(overrides)
    return open_document(*read_source(source), options).read_all()
