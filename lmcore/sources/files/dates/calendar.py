"""Build dates from their fields, for any year from 1 to 9999, and choose among rival readings."""

import datetime

import numpy as np

from lmcore.sources.files.remarks import Remarks, quoted

NO_DATE = np.datetime64("NaT", "us")
DAY = np.timedelta64(86_400_000_000, "us")
_ORDER_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def dates_from(year: np.ndarray, month: np.ndarray | int = 1, day: np.ndarray | int = 1) -> np.ndarray:
    """NaT where there is no such day."""
    is_valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    is_valid &= year == np.floor(year)
    months = np.where(is_valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    # Converting from months is slow, so convert each month once.
    first = months.min(initial=0)
    starts = np.arange(first, months.max(initial=0) + 2).astype("datetime64[M]").astype("datetime64[us]")
    dates = starts[months - first] + np.where(is_valid, day - 1, 0).astype(np.int64) * DAY
    return np.where(is_valid & (dates < starts[months - first + 1]), dates, NO_DATE)


def week_starts(year: np.ndarray, week: np.ndarray) -> np.ndarray:
    """The Monday of an ISO week: the first week is the one with 4 January."""
    fourth = dates_from(year, 1, 4)
    weekday = (fourth.astype("datetime64[D]").astype(np.int64) + 3) % 7
    return after(fourth, np.where((week >= 0) & (week <= 53), 7 * (week - 1) - weekday, np.nan) * 86_400)


def after(dates: np.ndarray | np.datetime64, seconds: np.ndarray) -> np.ndarray:
    """NaT where `seconds` is NaN or beyond the calendar."""
    is_valid = np.abs(seconds) < 2e11
    shift = np.rint(np.where(is_valid, seconds, 0) * 1e6).astype(np.int64).astype("timedelta64[us]")
    return np.where(is_valid, dates + shift, NO_DATE)


def steps_in_days(dates: np.ndarray) -> np.ndarray:
    return np.diff(dates[~np.isnat(dates)]) / DAY


def disorder(steps: np.ndarray) -> int:
    """How many steps go against the main direction."""
    return int(min((steps > 0).sum(), (steps < 0).sum()))


def full_years(short: np.ndarray, century: int | None) -> np.ndarray:
    """Give two-digit years their century: they run on through 99 and 00, and end by a few years from now."""
    years = np.unwrap(short, period=100)
    if disorder(np.diff(years)):  # Rows in no order: start after the longest stretch of years that are not there.
        present = np.unique(short)
        earliest = present[np.diff(present, prepend=present[-1] - 100).argmax()]
        years = np.where(short < earliest, short + 100, short)
    if century is not None:
        return years - years.min() // 100 * 100 + century
    return years + (datetime.date.today().year + 5 - years.max()) // 100 * 100


def note_century(dates: np.ndarray, given: int | None, remarks: Remarks) -> None:
    first = int(str(np.nanmin(dates))[:4])
    remarks.choices["century"] = str(first // 100 * 100)
    if given is None:
        remarks.note("century", f"Two-digit years were read as starting in {first}. The option century changes that.")


def likeliest_order(readings: dict[str, np.ndarray], example: str, remarks: Remarks, is_timed: bool = False) -> str:
    """Choose the order of day, month and year that gives most dates, then most order, then the most even steps.

    Where the rows of a day differ by their times, the days follow one another and are not a month apart.
    """

    def faults(order: str) -> tuple[int, int, float]:
        steps = steps_in_days(readings[order])
        sizes = np.abs(steps[steps != 0])
        unevenness = sizes.mean() / np.median(sizes) if len(sizes) else 1.0
        unevenness *= np.median(sizes) if is_timed and 0 < len(sizes) < len(steps) / 2 else 1
        return int(np.isnat(readings[order]).sum()), disorder(steps), round(abs(float(np.log(unevenness))), 1)

    scores = {order: faults(order) for order in readings}
    best, *rivals = sorted(scores, key=scores.__getitem__)
    for rival in rivals:
        # Far more disorder rules a reading out. Uneven steps do not: 01/02/2020 may be a day or a month after 01/01.
        is_possible = scores[rival][0] == scores[best][0] and scores[rival][1] <= 2 * scores[best][1]
        if is_possible and not np.array_equal(readings[rival], readings[best], equal_nan=True):
            same_sequence = (readings[best].argsort(kind="stable") == readings[rival].argsort(kind="stable")).all()
            is_clear = same_sequence and scores[rival][2] > scores[best][2] + 0.5
            (remarks.note if is_clear else remarks.doubt)(
                "date_order",
                f"Dates such as {quoted(example)} were read {_ORDER_WORDS[best]}. If they are "
                f"{_ORDER_WORDS[rival]}, set the option date_order to {rival}.",
            )
            remarks.offer(f"Read dates {_ORDER_WORDS[rival]}", "date_order", rival)
            break
    return best
