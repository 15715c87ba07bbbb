"""Find the dates of a DataFrame that holds them in a column, as `pandas.read_csv` leaves them."""

import re
import warnings

import numpy as np
import pandas as pd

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
        dates = as_dates(frame.iloc[:, position], bool(_DATE_HEADING.fullmatch(str(heading).strip())))
        if dates is not None:
            others = np.arange(frame.shape[1]) != position
            return frame.iloc[:, others].set_axis(dates.rename(heading))
    return frame


def as_dates(cells: pd.Series | pd.Index, is_named_date: bool = False) -> pd.DatetimeIndex | None:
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
