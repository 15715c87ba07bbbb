"""Put two series side by side, value for value, and say what that cost."""

from dataclasses import dataclass
from functools import reduce

import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.inputs import moments
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.core.wording import format_position, time_unit
from lmcore.methods.estimation.fexp import MIN_LENGTH

_PERIODS = {"day": "D", "week": "W", "month": "M", "quarter": "Q", "year": "Y"}


@dataclass(frozen=True)
class Pair:
    first: Sample
    second: Sample
    notes: tuple[str, ...] = ()


def pair_up(x: SeriesLike, y: SeriesLike) -> Pair:
    """Two dated series keep their common dates, or equal lengths if one ends before the other starts.

    Anything else is paired by position, and must be of one length already.
    """
    first, second = as_sample(x), as_sample(y)
    if not (isinstance(first.index, pd.DatetimeIndex) and isinstance(second.index, pd.DatetimeIndex)):
        if first.values.shape != second.values.shape:
            sizes = " and ".join(" x ".join(f"{size:,}" for size in s.values.shape) for s in (first, second))
            raise InputError(f"The two series have {sizes} values. Cut them to one length, or give both dates.")
        return Pair(first, second)
    _check_dates(first.index, second.index)
    if are_apart(first.index, second.index):
        return _equal_periods(first, second)
    return _common_dates(first, second)


def are_apart(first: pd.Index, second: pd.Index) -> bool:
    """Whether both hold dates, and one ends before the other starts."""
    if not (isinstance(first, pd.DatetimeIndex) and isinstance(second, pd.DatetimeIndex)):
        return False
    one, other = moments(first), moments(second)
    return bool(one.max() < other.min() or other.max() < one.min())


def on_one_calendar(series: list[pd.Series]) -> list[pd.Series]:
    """Date each series by the start of its local day, week, month, quarter or year, if more dates then match.

    Markets close in their own time zones, and one source dates a month by its first day and another by its last.
    """
    unit, *others = {time_unit(each.dropna().index) for each in series}
    if others or unit not in _PERIODS:
        return series
    starts = [each.index.tz_localize(None).to_period(_PERIODS[unit]).to_timestamp() for each in series]
    before, after = (len(reduce(pd.Index.intersection, dates)) for dates in ([x.index for x in series], starts))
    if after <= before or not all(dates.is_unique for dates in starts):
        return series
    return [each.set_axis(dates) for each, dates in zip(series, starts, strict=True)]


def _check_dates(first: pd.DatetimeIndex, second: pd.DatetimeIndex) -> None:
    if not all(index.is_unique and index.is_monotonic_increasing for index in (first, second)):
        raise InputError("To be aligned, each series needs rising dates with no repeats. Sort them, and drop repeats.")
    if (first.tz is None) != (second.tz is None):
        raise InputError("Only one series has a time zone. Remove it with series.tz_localize(None).")
    units = time_unit(first), time_unit(second)
    if units[0] != units[1] and "value" not in units:
        raise InputError(
            f"The first series has a value every {units[0]} and the second every {units[1]}. "
            "Choose two series with the same step."
        )


def _common_dates(first: Sample, second: Sample) -> Pair:
    x, y = on_one_calendar([pd.Series(each.values, each.index) for each in (first, second)])
    x, y = x.align(y, join="inner")
    if len(x) == first.n == second.n:
        return Pair(first, second)
    if len(x) < MIN_LENGTH:
        raise InputError(
            f"The two series have {len(x):,} dates in common, and the test needs {MIN_LENGTH}. "
            "Choose series that share more dates, or two periods that do not overlap."
        )
    note = (
        f"Aligned on {len(x):,} common dates, {format_position(x.index, 0)} to {format_position(x.index, -1)}. "
        f"That dropped {first.n - len(x):,} values of the first series and {second.n - len(x):,} of the second."
    )
    return Pair(as_sample(x), as_sample(y), (note,))


def _equal_periods(first: Sample, second: Sample) -> Pair:
    """Trim the longer period where it faces the other, which also makes the two more nearly independent."""
    x, y = pd.Series(first.values, first.index), pd.Series(second.values, second.index)
    n, note = min(first.n, second.n), "The two periods do not overlap, so their values are paired by position."
    x, y = (x.iloc[:n], y.iloc[-n:]) if x.index[0] < y.index[0] else (x.iloc[-n:], y.iloc[:n])
    if first.n != second.n:
        lost = abs(first.n - second.n)
        note += (
            f" The test needs equal lengths, so the {'first' if first.n > n else 'second'} lost the "
            f"{'value' if lost == 1 else f'{lost:,} values'} nearest to the other."
        )
    return Pair(as_sample(x), as_sample(y), (note,))
