"""Find the open, high and low that belong with a close."""

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array
from lmcore.sources.files.cells.numbers import column_numbers
from lmcore.sources.files.options import Options
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.series.choice import Entry, bars_by_shape
from lmcore.sources.files.series.missing import coded_gaps
from lmcore.sources.files.series.reading import Reading
from lmcore.sources.files.vocabulary import BAR_FIELDS, bar_name


def read_bars(entry: Entry, entries: list[Entry], reading: Reading, options: Options) -> pd.DataFrame:
    """The four prices in the rows of `reading`, which is that of `entry`. A price that is not there is NaN."""
    columns = _named_columns(entry, entries) or _unnamed_columns(entry)
    if not columns:
        raise InputError(
            f"No high and low were found to go with the column {quoted(entry.heading.name)}. "
            "Give a table with open, high, low and close, or analyse absolute returns."
        )
    remarks = Remarks() + reading.remarks
    prices = {name: _prices(entry, column, reading.rows, options, remarks) for name, column in columns.items()}
    if "close" not in columns and bar_name(entry.heading.name).is_adjusted:
        remarks.note("bars", "The adjusted close was left out, since it is not on the scale of the high and low.")
    bars = pd.DataFrame(prices, reading.series.index).reindex(columns=list(BAR_FIELDS))
    name = entry.table.headings[columns.get("close", entry.column)].name
    if entry.rows is not None:
        name = f"{entry.heading.parts[0]} {name}"
    bars.attrs = reading.series.attrs | {"notes": remarks.all, "name": name}
    del bars.attrs["is_price"]
    return bars


def _named_columns(entry: Entry, entries: list[Entry]) -> dict[str, int]:
    """Columns of the same market, and either all adjusted or all raw."""
    own = bar_name(entry.table.headings[entry.column].name)
    kin = [other for other in entries if other.rows is entry.rows]
    kin.sort(key=lambda other: (other.column != entry.column, other.heading.rank, abs(other.column - entry.column)))
    names = {other.column: bar_name(entry.table.headings[other.column].name) for other in kin}
    # "Close (USD)" may stand beside a plain "High", but "Close AAPL" only beside that of no other ticker.
    is_lone = len({name.market for name in names.values() if name.field == "close"}) == 1
    for market in (own.market, *((frozenset(),) if is_lone and own.field == "close" else ())):
        for is_adjusted in (own.is_adjusted, not own.is_adjusted):
            columns: dict[str, int] = {}
            for column, name in names.items():
                if name.field and name.is_adjusted == is_adjusted and name.market in (market, own.market):
                    columns.setdefault(name.field, column)
            if own.field and {"high", "low"} <= columns.keys():
                return columns
    return {}


def _unnamed_columns(entry: Entry) -> dict[str, int]:
    """In a language that we lack, or with no header: the close is after the other three, or before them."""
    close = entry.column - bar_name(entry.heading.name).is_adjusted  # The raw close comes just before the adjusted.
    for first in (close - 3, close + 1):
        columns = (first, first + 1, first + 2, close)
        if bars_by_shape(entry.table, columns):
            return dict(zip(BAR_FIELDS, columns, strict=True))
    return {}


def _prices(entry: Entry, column: int, rows: np.ndarray, options: Options, remarks: Remarks) -> Array:
    own = Remarks()
    values = column_numbers(entry.table, column, options.decimal, own)[rows]
    if column != entry.column:
        remarks.doubts += own.doubts
    known = np.flatnonzero(~np.isnan(values))
    # A code becomes NaN, and `range_volatility` counts such bars.
    values[known[coded_gaps(values[known], options.missing, True, entry.table.preamble, Remarks())]] = np.nan
    return values
