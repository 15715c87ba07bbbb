"""Cut a series to a range of dates."""

import datetime
import re
from typing import TypeAlias

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.wording import format_position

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
    """Keep the values from `start` to `end`, both included: an end of 2008 keeps all of that year."""
    if not start and not end:
        return series
    index = series.index
    if not isinstance(index, pd.DatetimeIndex):
        raise InputError("This series has no dates, so it cannot be cut to a date range. Leave the range empty.")
    dates, keep = index.to_numpy().astype("datetime64[s]"), np.ones(len(index), dtype=bool)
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
