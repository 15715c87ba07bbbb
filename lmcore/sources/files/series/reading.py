"""Make one series out of one column: drop the gaps, put the rest in order, and account for every row."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lmcore.core.dropped import record_dropped
from lmcore.core.errors import InputError
from lmcore.core.numeric import Array
from lmcore.core.provenance import described
from lmcore.core.wording import counted, format_position
from lmcore.sources.files.cells.kinds import Kind
from lmcore.sources.files.cells.numbers import column_numbers
from lmcore.sources.files.dates import calendar
from lmcore.sources.files.dates.dating import Dating, own_dating
from lmcore.sources.files.options import Options
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.series.axes import oldest_first
from lmcore.sources.files.series.choice import Entry
from lmcore.sources.files.series.missing import coded_gaps
from lmcore.sources.files.vocabulary import PRICE

_SHOWN_ROWS = 3


@dataclass(frozen=True)
class Reading:
    series: pd.Series
    remarks: Remarks
    rows: np.ndarray
    """The table's row for each value."""
    ends: pd.DataFrame
    """The first and last values, each beside its row number and its cells as written."""
    date_columns: tuple[int, ...]


def read_entry(entry: Entry, origin: str, options: Options, so_far: Remarks) -> Reading:
    table, remarks, is_price = entry.table, Remarks(), entry.rank <= PRICE
    dating = entry.dating and own_dating(table, entry.column, entry.dating, options)
    values = column_numbers(table, entry.column, options.decimal, remarks)
    rows = _usable_rows(entry, values, dating, remarks)
    if dating:
        rows = _in_time_order(rows, dating.dates[rows], remarks)
    elif entry.age is not None and options.row_order is None:
        rows = oldest_first(table, entry.age, rows, remarks)
    else:
        remarks.choices["row_order"] = options.row_order or "oldest-first"
        rows = rows[::-1] if options.row_order == "newest-first" else rows
    rows = rows[~coded_gaps(values[rows], options.missing, is_price, table.preamble, remarks)]
    if not len(rows):
        advice = "Choose another column, or check the options." if options != Options() else "Choose another column."
        raise InputError(f"The column {quoted(entry.heading.name)} has no usable numbers. {advice}")

    kept, index = values[rows], pd.RangeIndex(len(rows))
    if dating:
        rows, kept = _one_for_each_date(rows, kept, dating.dates[rows], options.duplicates, remarks)
        index = _as_index(dating.dates[rows])
        _note_long_gaps(index, remarks)
        remarks = dating.remarks + remarks
    remarks.choices["date_column"] = "+".join(table.headings[at].name for at in dating.columns) if dating else "none"
    series = pd.Series(kept, index, name=entry.heading.name)
    if is_price:
        _warn_of_spikes(series, remarks)
    remarks = entry.remarks + so_far + remarks
    described(series, origin, remarks.all, is_price or None)
    record_dropped(series, _dropped_before(entry, dating, rows))
    return Reading(series, remarks, rows, _ends(entry, dating, rows, series), dating.columns if dating else ())


def _usable_rows(entry: Entry, values: Array, dating: Dating | None, remarks: Remarks) -> np.ndarray:
    table, cells = entry.table, entry.table.column(entry.column)
    rows = np.arange(len(values)) if entry.rows is None else entry.rows
    has_value = ~np.isnan(values[rows])
    if dating:
        is_dated = ~np.isnat(dating.dates[rows])
        if len(undated := rows[~is_dated & has_value]):
            written = _written_date(entry, dating, undated[0])
            is_damaged = sum(map(str.isdigit, written)) > 3  # And not a blank, or a word such as "Mean".
            (remarks.doubt if is_damaged or len(undated) > len(rows) / 20 else remarks.note)(
                "undated_rows",
                f"Dropped {counted(len(undated), 'row')} without a usable date, first {quoted(written)} in row "
                f"{table.row_number(undated[0])}. To keep them, set the option date_column to none.",
            )
        if count := (~is_dated & ~has_value).sum():
            remarks.note("skipped_rows", f"Skipped {counted(count, 'row')} with neither a date nor a value.")
        rows, has_value = rows[is_dated], has_value[is_dated]
    is_gap = cells.kinds[rows] <= Kind.MISSING
    if is_gap.any():
        remarks.note("missing_values", f"Dropped {counted(is_gap.sum(), 'row')} with a missing value.")
    if len(unread := rows[~has_value & ~is_gap]):
        # A cell with digits is probably a value, and to lose those may bias the series.
        with_digits = unread[cells.take(unread).by_shape(lambda shape: "0" in shape.text)]
        first = with_digits[0] if len(with_digits) else unread[0]
        (remarks.doubt if len(with_digits) else remarks.note)(
            "unread_cells",
            f"Dropped {counted(len(unread), 'row')} where the value is not a number, such as {quoted(cells[first])} "
            f"in row {table.row_number(first)}.",
        )
    return rows[has_value]


def _in_time_order(rows: np.ndarray, dates: np.ndarray, remarks: Remarks) -> np.ndarray:
    steps = calendar.steps_in_days(dates)
    if (steps < 0).sum() > (steps > 0).sum():
        rows, dates = rows[::-1], dates[::-1]
    if not calendar.disorder(steps):
        return rows
    remarks.note("unsorted", "The rows were not in order of date, and were sorted.")
    return rows[np.argsort(dates, kind="stable")]


def _one_for_each_date(
    rows: np.ndarray, values: Array, dates: np.ndarray, keep: str | None, remarks: Remarks
) -> tuple[np.ndarray, Array]:
    starts = np.flatnonzero(np.append(True, dates[1:] != dates[:-1]))
    if len(starts) == len(rows):
        return rows, values
    ends = np.append(starts[1:], len(rows))
    differ = np.minimum.reduceat(values, starts) != np.maximum.reduceat(values, starts)
    example = str(dates[starts[(differ if differ.any() else ends - starts > 1).argmax()]])[:19].replace("T", " ")
    example = example.removesuffix(" 00:00:00")
    if keep is None and (ends - starts - 1)[differ].sum() > max(5, len(rows) / 6):
        raise InputError(
            f"Many rows share a date but not a value, first on {example}. Set the option duplicates to "
            "last, first or mean to get one for each date, or date_column to none to keep every row."
        )
    dropped = f"Dropped {counted(len(rows) - len(starts), 'row')} with a duplicate date"
    if not differ.any():
        remarks.note("duplicates", f"{dropped} and the same value, first {example}.")
    elif keep:
        remarks.note("duplicates", f"{dropped}, keeping the {keep} value of each date.")
    else:
        remarks.doubt(
            "duplicates",
            f"{dropped}. The values differ, first on {example}, and the last was kept. "
            "The option duplicates can keep the first or the mean.",
        )
    remarks.choices["duplicates"] = keep or "last"
    chosen = starts if keep == "first" else ends - 1
    if keep == "mean":
        return rows[chosen], np.add.reduceat(values / np.repeat(ends - starts, ends - starts), starts)
    return rows[chosen], values[chosen]


def _dropped_before(entry: Entry, dating: Dating | None, rows: np.ndarray) -> np.ndarray:
    """How many of the series' rows, or of its dates, lie unused between each of `rows` and the one before."""
    table = entry.table
    own = np.arange(len(table.rows)) if entry.rows is None else entry.rows
    if dating and len(rows) < len(own):
        dates = dating.dates[own]
        places = np.searchsorted(np.unique(dates[~np.isnat(dates)]), dating.dates[rows])
    elif dating or (len(rows) == len(own) and table.sheet.filled.all()):
        return np.zeros(len(rows), int)
    else:
        # In a lone column an empty row is a missing value, unless the whole file is double-spaced.
        is_lone = len(table.headings) == 1 and np.median(np.diff(table.rows, prepend=table.rows[0] - 1)) == 1
        places = np.cumsum(table.sheet.filled == 0)[table.rows[rows]] + rows if is_lone else np.searchsorted(own, rows)
    return np.maximum(np.abs(np.diff(places, prepend=places[0])) - 1, 0)


def _as_index(dates: np.ndarray) -> pd.DatetimeIndex:
    """Daily values lose their time of day, such as that of the close."""
    days = dates.astype("datetime64[D]")
    if (days[1:] != days[:-1]).all():
        dates = days
    seconds = dates.astype("datetime64[s]")
    return pd.DatetimeIndex(seconds if (seconds == dates).all() else dates, name="date")


def _note_long_gaps(index: pd.DatetimeIndex, remarks: Remarks) -> None:
    steps = np.diff(index.to_numpy()) / calendar.DAY
    if len(steps) < 2:
        return
    usual = np.median(steps)
    # Nights, weekends and holidays are no news.
    is_long = steps > max(4.5 * usual, 10 if usual > 0.9 else 4)
    if is_long.any():
        at = int(steps.argmax())
        remarks.note(
            "long_gaps",
            f"The dates have {counted(is_long.sum(), 'long gap')}, the longest from {format_position(index, at)} to "
            f"{format_position(index, at + 1)}. The methods treat all steps as equal.",
        )


def _warn_of_spikes(series: pd.Series, remarks: Remarks) -> None:
    """A price that leaps fiftyfold has usually lost its decimal mark or changed its unit."""
    values = series.to_numpy()
    if values.min() > 0 and (leaps := np.abs(np.diff(np.log(values))) > np.log(50)).any() and leaps.mean() < 0.5:
        at = int(leaps.argmax())
        remarks.doubt(
            "price_leap",
            f"The price leaps from {values[at]:g} to {values[at + 1]:g} at {format_position(series.index, at + 1)}. "
            "It was kept, but check the file for a lost decimal mark or a change of unit.",
        )


def _written_date(entry: Entry, dating: Dating, row: int) -> str:
    return " ".join(entry.table.column(at)[row] for at in dating.columns)


def _ends(entry: Entry, dating: Dating | None, rows: np.ndarray, series: pd.Series) -> pd.DataFrame:
    shown = sorted({*range(len(rows))[:_SHOWN_ROWS], *range(len(rows))[-_SHOWN_ROWS:]})
    ends: dict[str, list] = {"Row": [entry.table.row_number(rows[at]) for at in shown]}
    if dating:
        ends["Date as written"] = [_written_date(entry, dating, rows[at]) for at in shown]
        ends["Date as read"] = [format_position(series.index, at) for at in shown]
    ends["Value as written"] = [entry.table.column(entry.column)[rows[at]] for at in shown]
    ends["Value as read"] = [f"{series.iloc[at]:.12g}" for at in shown]
    return pd.DataFrame(ends)
