"""Cut a series to a range of dates."""

import datetime
import re
from typing import TypeAlias

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.inputs import as_dates, as_pandas, date_order, order_note
from lmcore.core.provenance import notes_of
from lmcore.core.wording import format_position
from lmcore.sources.frames import with_dates

DateLike: TypeAlias = str | int | datetime.date


def date_span(date: DateLike) -> tuple[np.datetime64, np.datetime64]:
    """The first moment of a year, month or day, and the first moment after it."""
    text = date.isoformat()[:10] if isinstance(date, datetime.date) else str(date).strip()
    match = re.fullmatch(r"([0-9]{1,4})((?:-[0-9]{1,2}){0,2})", text)
    try:
        if not match:
            raise ValueError
        first = np.datetime64("-".join([match[1].zfill(4), *(part.zfill(2) for part in match[2].split("-")[1:])]))
    except ValueError:
        raise InputError(f'"{text[:40]}" is not a date. Write it as 2008, 2008-09 or 2008-09-15.') from None
    return first.astype("datetime64[s]"), (first + 1).astype("datetime64[s]")


def between(series: pd.Series, start: DateLike | None = None, end: DateLike | None = None) -> pd.Series:
    """Keep the values from `start` to `end`, oldest first.

    Args:
        series: A dated series. One with a time zone is cut by its local dates.
        start: The first year, month or day to keep, as in 2008, "2008-09" or "2008-09-15"; None for no limit.
        end: The last one, which is included: an end of 2008 keeps all of that year.

    Example:
        >>> len(lmcore.between(lmcore.example("el_nino"), "1960-03", 1961))
        22
    """
    series = with_dates(series) if isinstance(series, pd.DataFrame) else as_pandas(series)
    index = as_dates(series.index) if isinstance(series, pd.Series | pd.DataFrame) else None
    if isinstance(index, pd.DatetimeIndex) and not index.is_monotonic_increasing:
        order = date_order(index)
        notes = (*notes_of(series), order_note(index))
        series, index = series.iloc[order], index[order]
        series.attrs["notes"] = notes
    if not start and not end:
        return series
    if not isinstance(index, pd.DatetimeIndex):
        raise InputError("This series has no dates, so it cannot be cut to a date range. Leave the range empty.")
    dates, keep = index.tz_localize(None).to_numpy().astype("datetime64[s]"), np.ones(len(index), dtype=bool)
    if start:
        keep &= dates >= date_span(start)[0]
    if end:
        keep &= dates < date_span(end)[1]
    if not keep.any():
        raise InputError(
            f"No values lie in that date range. The series runs from {format_position(index, 0)} to "
            f"{format_position(index, -1)}."
        )
    return series[keep]
