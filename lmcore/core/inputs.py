"""Take the numbers and the dates out of whatever holds a series, and put them in order of date."""

from typing import Any

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.notes import Note
from lmcore.core.numeric import Array

_ISO_DATE = r"[0-9]{4}-[0-9]{2}(-[0-9]{2}([ T][0-9:.]+)?)?"
_FEWEST_PER_UNIT = 32  # Shorter groups, such as the months of each year, are parts of one series.


def unpack(x: Any) -> tuple[Array, pd.Index | None, tuple[Note, ...]]:
    """A float copy of the values, oldest first; the index, if there is one; and a note if the order changed."""
    if type(x) is np.ndarray:
        return _numbers(x), None, ()
    x = as_pandas(x)
    values, index = _numbers(x), None
    if isinstance(x, pd.Series):
        index = as_dates(x.index)
    elif _library(x) == "xarray" and x.dims[-1] in x.indexes:
        index = as_dates(x.indexes[x.dims[-1]])
    if not isinstance(index, pd.DatetimeIndex) or index.is_monotonic_increasing:
        return values, index, ()
    order = date_order(index)
    return np.ascontiguousarray(values[..., order]), index[order], (order_note(index),)


def reading_notes(x: Any) -> tuple[Note, ...]:
    """What a result must say about how its input was read: sorted by date, or along an axis that may surprise."""
    if isinstance(x, np.ndarray):
        if x.ndim != 2 or not len(x) > x.shape[1] > 1:
            return ()
        text = f"Time runs along the last axis, so this array was read as {len(x):,} series of {x.shape[1]:,} values."
        return (Note(f"{text} If each column is a series, transpose it.", "axis"),)
    if _library(x) not in ("pandas", "polars", "xarray"):
        return ()
    is_ordered = isinstance(x, pd.Series) and x.index.dtype.kind in "Miuf" and x.index.is_monotonic_increasing
    return () if is_ordered else unpack(x)[2]


def moments(dates: pd.DatetimeIndex) -> np.ndarray:
    """The dates as an array, in UTC if they have a time zone."""
    return (dates if dates.tz is None else dates.tz_convert(None)).to_numpy()


def order_note(dates: pd.DatetimeIndex) -> Note:
    fault = "ran from newest to oldest" if dates.is_monotonic_decreasing else "were out of order"
    return Note(f"The dates {fault}, so the values were sorted by date.", "unsorted")


def date_order(dates: pd.DatetimeIndex) -> np.ndarray:
    """The rows from oldest to newest. Rows that share a date keep the direction of the rest."""
    if dates.hasnans:
        raise InputError(
            f"The date at position {dates.isna().argmax()} (counting from 0) is missing. "
            "Drop such rows, as in x[x.index.notna()]."
        )
    if dates.is_monotonic_decreasing and not dates.is_monotonic_increasing:
        return np.arange(len(dates))[::-1]
    return np.argsort(moments(dates), kind="stable")


def as_pandas(x: Any) -> Any:
    """Turn a table of one series, or a Polars or xarray series, into a pandas Series. Anything else stays as it is."""
    if _library(x) == "xarray":
        return _from_xarray(x)
    x = as_table(x)
    if not isinstance(x, pd.DataFrame):
        return x
    if x.shape[1] == 2:
        for place in (0, 1):
            if isinstance(dates := as_dates(pd.Index(x.iloc[:, place])), pd.DatetimeIndex):
                return x.iloc[:, 1 - place].set_axis(dates)
    if x.shape[1] != 1:
        raise InputError(f"The table has {x.shape[1]} columns. Choose one, as in table[name].")
    return x.iloc[:, 0]


def as_table(x: Any) -> Any:
    """A Polars or xarray series or table as its pandas counterpart, with time down the rows. Anything else stays."""
    if _library(x) == "xarray":
        x = x.squeeze()
        if hasattr(x, "data_vars"):
            return x.reset_coords(drop=True).to_dataframe() if x.sizes else x
        is_timed = x.ndim == 2 and any(_is_time(x, name) for name in x.dims)
        return _from_xarray(x).to_pandas().T if is_timed else _from_xarray(x) if x.ndim == 1 else x
    if _library(x) != "polars" or not hasattr(x, "to_numpy"):
        return x
    if not hasattr(x, "columns"):
        return pd.Series(x.to_numpy(), name=x.name or None)
    return pd.DataFrame({name: _polars_column(x[name]) for name in x.columns})


def as_dates(index: pd.Index) -> pd.Index:
    """A DatetimeIndex if the labels are periods, date objects or ISO dates, and otherwise the index as it is."""
    if isinstance(index, pd.DatetimeIndex) or pd.api.types.is_numeric_dtype(index.dtype) or not len(index):
        return index
    if isinstance(index, pd.MultiIndex):
        return _one_unit(index)
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    try:
        if index.inferred_type in ("date", "datetime", "datetime64"):
            return pd.DatetimeIndex(index)
        if index.inferred_type == "string" and index.str.fullmatch(_ISO_DATE).all():
            return pd.to_datetime(index, format="ISO8601")
    except (TypeError, ValueError):
        pass  # Mixed time zones and impossible dates are labels like any other.
    return index


def _one_unit(index: pd.MultiIndex) -> pd.Index:
    """The dates of an index with several levels, unless it holds several series, as (ticker, date) does."""
    levels = [as_dates(index.get_level_values(k)) for k in range(index.nlevels)]
    dates = next((level for level in levels if isinstance(level, pd.DatetimeIndex)), None)
    for k, level in enumerate(levels):
        if level is dates or (units := level.nunique()) < 2:
            continue
        if dates is None:
            is_panel = k == 0 and level.inferred_type == "string" and len(level) >= _FEWEST_PER_UNIT * units
        else:
            is_panel = dates.has_duplicates or (level.inferred_type == "string" and len(level) >= 100 * units)
        if is_panel:
            name = k if level.name is None else level.name
            raise InputError(
                f"The index holds {units:,} series, one for each value of its level {name!r}. Choose one, as in "
                f"x.xs({level[:1].tolist()[0]!r}, level={name!r}), or give them all to lmcore.screen."
            )
    return index if dates is None else dates


def _library(x: object) -> str:
    """Asking the type for its module spares us from importing Polars and xarray."""
    return type(x).__module__.partition(".")[0]


def _polars_column(column: Any) -> pd.Index:
    cells, zone = pd.Index(column.to_numpy()), getattr(column.dtype, "time_zone", None)
    return cells.tz_localize("UTC").tz_convert(zone) if zone else cells


def _from_xarray(x: Any) -> Any:
    """A Series, or for a stack the array with its time moved to the last axis."""
    if hasattr(x, "data_vars"):
        if len(x.data_vars) != 1:
            raise InputError(f"The dataset has {len(x.data_vars)} variables. Choose one, as in dataset[name].")
        x = x[next(iter(x.data_vars))]
    x = x.squeeze()
    if x.ndim > 1:
        return x.transpose(..., *(name for name in x.dims if _is_time(x, name)))
    if not x.ndim:
        return x.to_numpy()
    return pd.Series(x.to_numpy(), x.indexes.get(x.dims[0]), name=x.name)


def _is_time(x: Any, dimension: str) -> bool:
    return dimension == "time" or x[dimension].dtype.kind == "M"


def _numbers(x: Any) -> Array:
    try:
        raw = np.asarray(_unmasked(x))
        if raw.dtype.kind not in "biufO" or raw.ndim == 0:
            raise TypeError
        values = np.array(raw, dtype=float, order="C")
    except (TypeError, ValueError):
        raise InputError(
            "The series must be a list, array or pandas Series of real numbers. Read a file with lmcore.load."
        ) from None
    if values.ndim == 2 and values.shape[1] == 1:
        return values[:, 0]
    return values if values.size else values.ravel()


def _unmasked(x: Any) -> Any:
    """NaN in place of hidden values, which NumPy would otherwise use. Dated rows of a stack are put in order too."""
    if isinstance(x, np.ma.MaskedArray):
        return np.ma.filled(x.astype(float), np.nan)
    if isinstance(x, list | tuple) and len(x) and np.ndim(x[0]):
        return [unpack(row)[0] if isinstance(row, pd.Series) else _unmasked(row) for row in x]
    return x
