"""Where each value lies in time: the step between dates, the gaps, and dates that repeat or change their pace."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from lmcore.core.inputs import moments
from lmcore.core.notes import Note
from lmcore.core.numeric import Array
from lmcore.core.wording import counted, format_position, format_share

YEAR = 365.25
SECONDS_A_DAY = 86_400
_PACE_WINDOW = 17  # With 40% of the dates missing at random, so many long steps in a row come once in 6 million.
_OTHER_PACE = 1.9  # Twice the step, less the play in the lengths of months.
_MOST_HOLIDAYS = 0.1  # Exchanges close on up to 8% of weekdays,
_LONGEST_HOLIDAY = 15  # and for up to three weeks, as Shanghai has at the New Year.
_MANY_MISSING, _MOST_MEASURED = 0.2, 0.4  # Where d starts to fall in simulations, and where they end.


@dataclass(frozen=True)
class Timeline:
    """The places of the values on the calendar.

    Attributes:
        ticks: Steps since the first value, with room for the missing ones.
        clock: The local date and time of each value, in seconds since 1970; None without dates.
        step: The usual step, in days.
        open_days: On how many days of the week there are values.
        slots: For several values a day, each one's number within its day.
        width: How many such numbers a day has.
        is_irregular: Whether the dates keep to no step at all. `ticks` then counts rows.
    """

    ticks: np.ndarray
    clock: np.ndarray | None = None
    step: float = 0.0
    open_days: int = 7
    slots: np.ndarray | None = None
    width: int = 1
    is_irregular: bool = False

    @property
    def length(self) -> int:
        """The number of steps, missing ones included."""
        return int(self.ticks[-1]) + 1

    @property
    def days(self) -> float:
        """The time covered, the last step included."""
        return 0.0 if self.clock is None else float(self.clock[-1] - self.clock[0]) / SECONDS_A_DAY + self.step

    def take(self, rows: np.ndarray) -> "Timeline":
        """The same calendar, with only these rows on it."""
        clock, slots = (None if each is None else each[rows] for each in (self.clock, self.slots))
        return replace(self, ticks=self.ticks[rows] - self.ticks[rows][0], clock=clock, slots=slots)


def read_timeline(index: pd.Index | None, n: int, dropped: np.ndarray | None = None) -> Timeline:
    """Place n values by their ordered index. Weekends, holidays and nights of trading data take up no room.

    `dropped` counts, before each value, the rows that a file had without one.
    """
    if not isinstance(index, pd.DatetimeIndex):
        return Timeline(_numbered(index, n) if dropped is None else _ticks(1 + dropped[1:]))
    steps = steps_in_days(index)
    if n < 3 or np.mean(steps > 0) < 0.9:
        return Timeline(np.arange(n))
    clock, step = index.tz_localize(None).to_numpy().astype("datetime64[s]").view(np.int64), _usual_step(steps)
    jumps = np.maximum(np.rint(steps / step), 1).astype(np.int64)
    if np.mean(np.abs(steps / step - jumps) > 0.3) > 0.2:
        return Timeline(np.arange(n), clock, float(steps.mean()), is_irregular=True)
    if step > 1.1:
        return Timeline(_ticks(jumps), clock, step)
    days = clock // SECONDS_A_DAY
    counts = np.bincount(weekdays(days), minlength=7)
    is_open = counts > counts.max() / 4 if days[-1] - days[0] >= 14 else counts > 0
    open_days = int(is_open.sum()) if days[-1] - days[0] >= 6 else 7
    if step > 0.9:
        if open_days < 7:
            jumps = 1 + np.maximum(_days_absent(days, is_open), _rows_lost(index, dropped))
        return Timeline(_ticks(jumps), clock, 1.0, open_days)
    slots, width = _slots(clock, days, step)
    if days[-1] == days[0] or (open_days == 7 and width * step > 0.98):
        return Timeline(_ticks(jumps), clock, step, slots=slots, width=width)
    within_day = np.maximum(np.minimum(np.diff(slots), jumps), 1)
    jumps = np.where(np.diff(days) == 0, within_day, 1 + width * _days_absent(days, is_open))
    return Timeline(_ticks(jumps), clock, step, open_days, slots, width)


def steps_in_days(dates: pd.DatetimeIndex) -> Array:
    return np.diff(moments(dates)) / np.timedelta64(1, "D")


def weekdays(days: np.ndarray) -> np.ndarray:
    """Monday is 0. Day 0, the first of 1970, was a Thursday."""
    return (days + 3) % 7


def _ticks(jumps: np.ndarray) -> np.ndarray:
    return np.append(0, np.cumsum(jumps))


def _numbered(index: pd.Index | None, n: int) -> np.ndarray:
    """Whole labels that rise, mostly by one, are row numbers or years, and those that they skip are gaps."""
    if index is not None and n > 1 and pd.api.types.is_integer_dtype(index.dtype) and not index.hasnans:
        jumps = np.diff(index.to_numpy(np.int64))
        if jumps.min() == 1 and jumps.sum() < 3 * n and np.median(jumps) <= 2:
            return _ticks(jumps)
    return np.arange(n)


def _usual_step(steps: Array) -> float:
    """The mean of the steps near the lower quartile, which gaps leave alone. Months and years vary in length."""
    quartile = np.quantile(steps[steps > 0], 0.25, method="lower")
    return float(steps[np.abs(steps / quartile - 1) < 0.25].mean())


def _days_absent(days: np.ndarray, is_open: np.ndarray) -> np.ndarray:
    """The open days skipped at each step, unless they are few enough to be holidays."""
    dates = days.astype("datetime64[D]")
    absent = np.maximum(np.busday_count(dates[:-1], dates[1:], weekmask=is_open.tolist()) - 1, 0)
    could_be_holiday = absent <= _LONGEST_HOLIDAY
    if absent[could_be_holiday].sum() <= _MOST_HOLIDAYS * np.count_nonzero(np.diff(days)) + 10:
        absent[could_be_holiday] = 0
    return absent


def _rows_lost(dates: pd.DatetimeIndex, dropped: np.ndarray | None) -> np.ndarray | int:
    """The empty rows of a trading file, unless they are its holidays, or its weekends.

    Ten days at the turn of the year hold a fifth or more of most markets' holidays, and 3% of days lost at random.
    """
    if dropped is None:
        return 0
    after = dates[dropped > 0]
    is_festive = (after.day_of_year > 357) | (after.day_of_year < 5)
    return 0 if is_festive.mean() > 0.1 or np.mean(after.day_of_week == 0) > 0.6 else dropped[1:]


def _slots(clock: np.ndarray, days: np.ndarray, step: float) -> tuple[np.ndarray, int]:
    """Number the times of day, and count them.

    A session stamped in another time zone moves with summer time, so time is counted from each day's first value
    where that needs fewer numbers.
    """
    seconds = max(step * SECONDS_A_DAY, 1)
    options = []
    for start in (days * SECONDS_A_DAY, clock[np.searchsorted(days, days)]):
        times = np.maximum((clock - start) / seconds + 0.25, 0).astype(np.int64)
        numbers = np.cumsum(np.bincount(times) > 0)
        options.append((numbers[times] - 1, int(numbers[-1])))
    return min(options, key=lambda option: option[1])


def gaps_note(timeline: Timeline, index: pd.Index | None) -> Note | None:
    """The share missing and the longest gap."""
    absent = np.diff(timeline.ticks) - 1
    if not absent.any():
        return None
    at, share = int(absent.argmax()), absent.sum() / timeline.length
    text = (
        f"Missing: {absent.sum():,} of {timeline.length:,} values ({format_share(share)}). The longest gap, of "
        f"{counted(absent[at], 'value')}, follows {format_position(index, at)}. The gaps are closed, after "
        "any season is set aside."
    )
    if share > _MANY_MISSING:
        text += " With so much missing, time scales shrink and d can come out low."
    if share > _MOST_MEASURED:
        text += f" Nothing was measured with more than {_MOST_MEASURED:.0%} missing."
    return Note(text, "gaps")


def repeated_dates(values: Array, dates: pd.DatetimeIndex) -> tuple[np.ndarray, int, Note | None]:
    """Flag the rows that only copy the one before, and count all that repeat its date."""
    repeats = np.append(False, steps_in_days(dates) == 0)
    count = int(repeats.sum())
    if not count:
        return repeats, 0, None
    copies = repeats & np.append(False, np.diff(values) == 0)
    if copies.sum() < 0.9 * count:
        copies[:] = False  # Among different values on one date, a few are equal by chance.
    found = "The verdict leaves out the copies. " if copies.any() else ""
    text = (
        f"The date repeats in {counted(count, 'row')}, first at {format_position(dates, int(repeats.argmax()))}. "
        f"{found}Keep one value for each date, as x[~x.index.duplicated()] does."
    )
    return copies, count, Note(text, "repeated_dates")


def steady_stretch(dates: pd.DatetimeIndex) -> tuple[slice, Note | None]:
    """The longest run of rows at one pace, where the pace changes, as from monthly to daily."""
    steps = steps_in_days(dates)
    if len(steps) < 2 * _PACE_WINDOW or np.mean(steps > 0) < 0.9 or steps.max() < _OTHER_PACE * steps.min():
        return slice(None), None
    usual = _usual_step(steps)
    # An opening keeps only whole windows of slow steps. A median lets a fast pace have its weekends.
    is_slow = scipy.ndimage.binary_opening(steps > _OTHER_PACE * usual, np.ones(_PACE_WINDOW))
    is_fast = scipy.ndimage.uniform_filter1d(1.0 * (steps < usual / _OTHER_PACE), 2 * _PACE_WINDOW + 1) > 0.5
    changes = np.flatnonzero(np.diff(is_slow.astype(int) - is_fast)) + 1
    if not len(changes):
        return slice(None), None
    edges = np.concatenate(([0], changes, [len(steps)]))
    longest = int(np.diff(edges).argmax())
    first, last = int(edges[longest]), int(edges[longest + 1])
    steady = dates[first : last + 1]
    change = format_position(steady, 0 if first else -1)
    text = (
        f"The step between dates changes at {change}, and every method takes the steps to be equal. The verdict uses "
        f"only the {len(steady):,} values from {format_position(steady, 0)} to {format_position(steady, -1)}. "
        "Cut the series to those dates, or bring it all to the longer step."
    )
    return slice(first, last + 1), Note(text, "uneven_dates")


IRREGULAR_NOTE = Note(
    "The dates keep to no regular step, and every method takes the steps to be equal. "
    "Bring the series to one step, as x.resample(...).mean().dropna() does.",
    "uneven_dates",
)
