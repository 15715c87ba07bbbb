"""One reader for every file that a user brings.

The stages, in order: raw bytes, cells or a format of its own, table, dates and series. `opening` leads a file through
them. Each records what it guessed in `Remarks`, and takes its override from `Options`.
"""

from typing import Any

import pandas as pd

from lmcore.sources.files.opening import open_document
from lmcore.sources.files.options import OVERRIDES, checked_options
from lmcore.sources.files.raw.source import PathOrFile, read_source

__all__ = ["OVERRIDES", "load", "load_bars", "load_columns"]


def load(source: PathOrFile, column: str | int | None = None, **overrides: Any) -> pd.Series:
    """Read one series from a text table, a workbook, JSON, Parquet, Stata, a tree-ring or station file, or a zip.

    The result is oldest first and has no gaps, and its `attrs["notes"]` say what was dropped or is in doubt.

    Args:
        source: A path or an open file.
        column: A name, or a number from 1. None for the adjusted close, the close, or else the first real series.
        **overrides: In place of a guess from the content: sheet, encoding, separator, layout, header_row, last_row,
            decimal, missing, date_column, date_order, date_numbers, century, duplicates, row_order.

    Example:
        >>> import io
        >>> lmcore.load(io.StringIO("Datum;Schluss\\n31.01.2020;1.234,5\\n30.01.2020;1.230,0")).tolist()
        [1230.0, 1234.5]
    """
    options = checked_options(overrides)
    document = open_document(*read_source(source), options, column)
    return document.read(document.find(column)).series


def load_bars(source: PathOrFile, column: str | int | None = None, **overrides: Any) -> pd.DataFrame:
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


def load_columns(source: PathOrFile, **overrides: Any) -> dict[str, pd.Series]:
    """Read every real series of a file, by name and in the file's order.

    Args:
        source: A path or an open file.
        **overrides: Those of `load`.

    Example:
        >>> import io
        >>> list(lmcore.load_columns(io.StringIO("year,rain,flow\\n2001,1.5,30\\n2002,0.5,20\\n2003,2.5,60")))
        ['rain', 'flow']
    """
    options = checked_options(overrides)
    return open_document(*read_source(source), options).read_all()
