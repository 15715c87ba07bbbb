"""Find the dates and the series in a DataFrame, be it as `pandas.read_csv` leaves it, or long, or yfinance's."""

import re
import warnings
from contextlib import suppress

import numpy as np
import pandas as pd

from lmcore.core import inputs
from lmcore.core.errors import InputError

_DATE_HEADING = re.compile(
    r"(.*[ _])?(date|datetime|time|timestamp|day|month|year|period|datum|fecha)s?", re.IGNORECASE
)
_WRITTEN_DATE = re.compile(r"\s*(\d{1,4}[-/.]\d{1,2}|.*[A-Za-z]{3}.*\d{2})")
# Whole numbers that can be dates: (lowest, highest, format).
_NUMBERED = ((16000101, 22001231, "%Y%m%d"), (160001, 220012, "%Y%m"), (1000, 2200, "%Y"))


def with_dates(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with its first column of dates as the index. One whose index is dates is returned as it is."""
    if isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex | pd.MultiIndex) or frame.shape[1] < 2:
        return frame
    for position, heading in enumerate(frame.columns):
        dates = _dates_in(frame.iloc[:, position], bool(_DATE_HEADING.fullmatch(str(heading).strip())))
        if dates is not None:
            others = np.arange(frame.shape[1]) != position
            return frame.iloc[:, others].set_axis(dates.rename(heading))
    return frame


def _dates_in(cells: pd.Series | pd.Index, is_named_date: bool) -> pd.DatetimeIndex | None:
    """The cells as dates, if every one is a date. Years and YYYYMM numbers count only under a date's heading."""
    cells = pd.Index(cells)
    if not len(cells) or cells.hasnans:
        return None
    if isinstance(cells, pd.PeriodIndex):
        return cells.to_timestamp()
    if cells.inferred_type in ("datetime64", "datetime", "date"):
        return _parsed(cells)
    if cells.inferred_type == "string" and not cells.str.fullmatch(r"\d+").all():
        return _written(cells) if _WRITTEN_DATE.match(cells[0]) else None
    if cells.inferred_type not in ("string", "integer", "floating"):
        return None
    numbers = cells.astype(float)
    for low, high, form in _NUMBERED if is_named_date else _NUMBERED[:1]:
        if low <= numbers.min() and numbers.max() <= high and (numbers == np.round(numbers)).all():
            return _parsed(numbers.astype("int64").astype(str), format=form)
    return None


def _written(cells: pd.Index) -> pd.DatetimeIndex | None:
    """Of month first and day first, the reading with the more even steps."""
    readings = [_parsed(cells, format="ISO8601")]
    if readings[0] is None:
        readings = [_parsed(cells, dayfirst=dayfirst) for dayfirst in (False, True)]
    found = [dates for dates in readings if dates is not None]
    return min(found, key=lambda dates: np.abs(np.diff(dates.asi8)).sum(), default=None)


def _parsed(cells: pd.Index, **options: object) -> pd.DatetimeIndex | None:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # pandas warns whenever it has to guess the format.
            return pd.DatetimeIndex(pd.to_datetime(cells, **options))
    except (ValueError, TypeError, OverflowError):
        return None


def split(table: pd.DataFrame | pd.Series, as_bars: bool = False) -> list[tuple[str, pd.Series | pd.DataFrame]]:
    """Each series in a table, by name: one for each column, and for each unit of a long table such as (ticker, date).

    With `as_bars`, the columns of one market's bars stay together.
    """
    if isinstance(table, pd.Series):
        return [(unit or _name(table), part) for unit, part in _units(table)]
    parts: list[tuple[str, pd.Series | pd.DataFrame]] = []
    for unit, frame in _units(_long_indexed(with_dates(table))):
        if as_bars and (markets := _markets(frame)):
            parts += [(_joined(unit, name) or frame.attrs.get("name", "Series"), bars) for name, bars in markets]
        else:
            parts += [(unit if unit and frame.shape[1] == 1 else _joined(unit, name), x) for name, x in frame.items()]
    return parts


def _name(series: pd.Series) -> str:
    return "Series" if series.name is None else str(series.name)


def _joined(unit: str, name: object) -> str:
    return ": ".join(filter(None, (unit, str(name))))


def _long_indexed(frame: pd.DataFrame) -> pd.DataFrame:
    """Where dates repeat and a column of text tells the repeats apart, that column joins the index."""
    if isinstance(frame.index, pd.DatetimeIndex) and frame.index.has_duplicates and frame.columns.is_unique:
        for name, cells in frame.items():
            is_text = not pd.api.types.is_numeric_dtype(cells) and 2 * cells.nunique() <= len(cells)
            if is_text and pd.MultiIndex.from_arrays([frame.index, cells]).is_unique:
                return frame.set_index(name, append=True)
    return frame


def _units(table: pd.DataFrame | pd.Series) -> list[tuple[str, pd.DataFrame | pd.Series]]:
    """The table's rows by unit, each indexed by its time alone. A table of one series has the one unit ""."""
    index = table.index
    if not isinstance(index, pd.MultiIndex):
        return [("", table)]
    with suppress(InputError):  # The input policy refuses an index that holds several series.
        return [("", table.set_axis(inputs.as_dates(index)))]
    levels = [inputs.as_dates(index.get_level_values(k)) for k in range(index.nlevels)]
    time = next((k for k, level in enumerate(levels) if isinstance(level, pd.DatetimeIndex)), len(levels) - 1)
    units = [level for k, level in enumerate(levels) if k != time]
    groups = table.set_axis(levels[time]).groupby(units, sort=False, dropna=False)
    return [(", ".join(map(str, key)), rows) for key, rows in groups]


def _markets(frame: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """The bars of each market, if there are highs. yfinance's `download` heads columns with (price, ticker)."""
    levels = [frame.columns.get_level_values(k) for k in range(frame.columns.nlevels)]
    others = [level for level in levels if "high" not in level.astype(str).str.strip().str.lower()]
    if len(others) == len(levels):
        return []
    return [(str(name), frame.loc[:, others[0] == name]) for name in others[0].unique()] if others else [("", frame)]
