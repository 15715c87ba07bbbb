"""How numbers and dates read, the same in every page, report and message."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from lmcore.core.inputs import moments


def format_pvalue(pvalue: float | None) -> str:
    """Three decimals, and never 0.000."""
    if pvalue is None:
        return ""
    return "< 0.001" if pvalue < 0.001 else f"{pvalue:.3f}"


def format_number(value: float | None, decimals: int = 2) -> str:
    """Fixed decimals, and never -0.00."""
    return "" if value is None else f"{value:z,.{decimals}f}"


def format_share(share: float) -> str:
    """A percentage that is never 0% for something that exists."""
    return f"{share:.0%}" if share >= 0.095 else f"{share:.1%}" if share >= 0.001 else "under 0.1%"


def counted(count: int, noun: str) -> str:
    """For example "1 value" or "1,200 values"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[str], word: str = "and") -> str:
    """For example "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} {word} {last}" if others else last


def with_article(name: str) -> str:
    """For example "a yearly season" or "an 11-year cycle"."""
    return f"{'an' if re.match(r'8|1[18][-.,]', name) else 'a'} {name}"


def time_unit(index: pd.Index | None) -> str:
    """Name the usual step between dates: year, quarter, month, week, day, or else value."""
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 2:
        return "value"
    days = np.median(np.diff(moments(index[:1000])) / np.timedelta64(1, "D"))
    steps = {"year": (360, 370), "quarter": (88, 93), "month": (28, 31), "week": (6, 8), "day": (0.95, 3)}
    return next((unit for unit, (low, high) in steps.items() if low <= days <= high), "value")


def format_position(index: pd.Index | None, position: int) -> str:
    """Name a zero-based position: by its date, as finely as the series needs, or else by counting from 1."""
    if not isinstance(index, pd.DatetimeIndex):
        return f"value {position % len(index) + 1 if index is not None else position + 1:,}"
    date, unit = index[position], time_unit(index)
    if unit == "year":
        return str(date.year)
    month = f"{date.year:04d}-{date.month:02d}"
    if unit in ("quarter", "month"):
        return month
    clock = f" {date.hour:02d}:{date.minute:02d}" if unit == "value" and (date.hour or date.minute) else ""
    return f"{month}-{date.day:02d}{clock}"
