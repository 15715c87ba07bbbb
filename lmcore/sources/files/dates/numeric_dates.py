"""Read dates that are written as plain numbers: 1871, 1871.1, 18711001, epoch times and spreadsheet days."""

import re

import numpy as np

from lmcore.core.numeric import Array
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.numbers import as_numbers, evident_marks
from lmcore.sources.files.cells.sheet import spread
from lmcore.sources.files.dates import calendar
from lmcore.sources.files.options import Options
from lmcore.sources.files.remarks import Remarks, quoted

_MEANINGS = {
    "year.month": "years with the month or quarter after the point",
    "epoch": "times since 1970, in UTC",
    "excel": "a spreadsheet's count of days since 1900",
}


def date_values(cells: Cells) -> Array:
    """In a date, 1,871 and 1.871 are both a year that a spreadsheet gave a thousands mark."""
    if cells.is_whole or evident_marks(cells):
        return as_numbers(cells)
    has_points = cells.count(lambda s: s.number and re.match(r"0{1,3}\.000", s.text))
    return as_numbers(cells, "comma" if has_points else "point")


def numeric_dates(cells: Cells, is_named: bool, options: Options, remarks: Remarks) -> np.ndarray | None:
    """The dates, or None if these numbers are no dates. Without a name that says so, they must also look the part."""
    values = date_values(cells)
    values = np.where(np.abs(values) > 1e20, np.nan, values)
    known = values[np.isfinite(values)]
    if len(known) < (1 if is_named else 4):
        return None
    meaning = options.date_numbers if is_named and options.date_numbers else _guess_meaning(known, is_named)
    if meaning is None:
        return None
    if meaning == "digits":
        dates = _from_digits(values, is_named, options, remarks)
    elif meaning == "epoch":
        size = np.median(np.abs(known))
        dates = calendar.after(np.datetime64(0, "us"), values / 1000 ** sum(size > top for top in (1e10, 1e13, 1e16)))
    elif meaning == "excel":
        dates = calendar.after(np.datetime64("1899-12-30", "us"), np.rint(values * 86_400))
    else:
        dates = _from_year_and_month(values, cells) if meaning == "year.month" else _from_years(values)
    if (~np.isnat(dates)).sum() < (0.8 if is_named else 0.98) * len(known):
        return None
    remarks.choices["date_numbers"] = meaning
    if meaning in _MEANINGS and not options.date_numbers:
        remarks.note(
            "date_numbers",
            f"Dates such as {quoted(cells[np.isfinite(values).argmax()])} were read as {_MEANINGS[meaning]}. "
            "The option date_numbers changes that.",
        )
    return dates


def are_stamps(cells: Cells) -> bool:
    """Whether numbers at uneven steps are epoch times: in order, from 1998 to 2039, in seconds or a part of them."""
    values = as_numbers(cells.take(spread(np.flatnonzero(cells.kinds == Kind.NUMBER))))
    if len(values) < 4 or calendar.disorder(np.diff(values)) > len(values) / 20 or values[0] == values[-1]:
        return False
    low, high = np.quantile(values, [0.02, 0.98], method="nearest")  # A damaged stamp does not undo the others.
    return any(low > 9e8 * unit and high < 2.2e9 * unit for unit in (1, 1e3, 1e6, 1e9))


def _guess_meaning(values: Array, is_named: bool) -> str | None:
    low, high = np.quantile(values, [0.02, 0.98], method="nearest")
    steps = np.diff(values)
    steps = steps[steps != 0]
    is_ordered = len(steps) > 0 and calendar.disorder(steps) <= len(steps) / 10
    if not is_named and not is_ordered:
        return None
    sizes = np.abs(steps)
    # Only a name can vouch for uneven steps: a population or a rising price is in order too.
    is_even = is_named or np.mean(np.abs(sizes / np.median(sizes) - 1) < 0.02 + 0.5 * (np.median(sizes) < 0.1)) > 0.55
    is_whole = bool((values % 1 == 0).all())
    # Projections run on for centuries, but they start by now, and go up by a year at most.
    is_projection = 1000 <= values.min() < 2100 and high < 10_000 and is_ordered and np.median(sizes) <= 1
    if low >= (100 if is_named and is_whole else 1000) and (high < 2300 or is_projection):
        if not is_whole and _has_months_as_decimals(values):
            return "year.month"
        return "year" if is_even and (is_whole or is_ordered) else None
    if is_whole and _could_be_digits(values, is_named):
        return "digits"
    if low >= 10_000 and high < 80_000:
        return "excel" if is_named or (is_even and is_whole and low > 20_000) else None
    is_epoch = any(1e8 * unit < max(high, -low) < 4e9 * unit for unit in (1, 1e3, 1e6, 1e9))
    is_stopwatch = 0 <= low < 0.03 * high  # Two days of milliseconds are as large as an epoch time.
    return "epoch" if is_epoch and ((is_even and not is_stopwatch) or (values % 3600 == 0).all()) else None


def _has_months_as_decimals(values: Array) -> bool:
    hundredths = np.round(values % 1 * 100, 4)
    if np.isin(hundredths, np.arange(1, 13)).all():
        return True
    found = set(np.unique(hundredths)[:20].tolist())
    return found == {10, 20, 30, 40} or found == {11, 12, *range(10, 100, 10)}


def _from_year_and_month(values: Array, cells: Cells) -> np.ndarray:
    month = np.round(values % 1 * 100, 4)
    if np.nanmax(month) > 12:  # Not padded: 1871.2 is February, or the second quarter, and only 1871.10 is October.
        decimals = cells.by_shape(lambda shape: shape.number.decimals if shape.number else 0, int)
        month = np.where(decimals == 1, month / 10, month)
        month = 3 * month - 2 if np.nanmax(month) <= 4 else month
    return calendar.dates_from(np.floor(values), month)


def _from_years(values: Array) -> np.ndarray:
    """A fraction may mark the start of its period or the middle, and is rounded, hence the small allowances."""
    year, fraction = np.floor(values), values % 1
    steps = np.abs(np.diff(values[np.isfinite(values)]))
    step = np.median(steps[steps > 0]) if steps.any() else 1
    if step > 0.07:
        months = 12 if step > 0.9 else 3 if step > 0.2 else 1
        return calendar.dates_from(year, np.minimum(np.floor(fraction * 12 / months + 0.1) * months + 1, 12))
    start = calendar.dates_from(year)
    days = fraction * ((calendar.dates_from(year + 1) - start) / calendar.DAY)
    return calendar.after(start, np.rint(86_400 * (np.floor(days + 0.25) if step > 0.0015 else days)))


def _could_be_digits(values: Array, is_named: bool) -> bool:
    sample = values[:: len(values) // 500 + 1]
    return any(np.isnat(dates).mean() < 0.05 for dates in _digit_readings(sample, is_named, None).values())


def _from_digits(values: Array, is_named: bool, options: Options, remarks: Remarks) -> np.ndarray:
    readings = _digit_readings(values, is_named, options.century)
    if options.date_order in readings:
        return readings[options.date_order]
    order = calendar.likeliest_order(readings, f"{values[np.isfinite(values).argmax()]:.0f}", remarks)
    if len(readings) > 1:
        remarks.choices["date_order"] = order
    return readings[order]


def _digit_readings(values: Array, is_named: bool, century: int | None) -> dict[str, np.ndarray]:
    """Each way to cut the digits into fields."""

    def dates(year: Array, month: Array, day: Array | int = 1) -> np.ndarray:
        return calendar.dates_from(np.where((year >= 1000) & (year < 2300), year, 0), month, day)

    size = len(f"{np.nanmedian(values):.0f}")
    if size in (10, 12, 14):
        day, clock = np.divmod(values * 10 ** (14 - size), 1e6)
        hour, minute, second = clock // 1e4, clock // 100 % 100, clock % 100
        seconds = np.where((hour <= 24) & (minute < 60) & (second < 60), 3600 * hour + 60 * minute + second, np.nan)
        return {"ymd": calendar.after(dates(day // 1e4, day // 100 % 100, day % 100), seconds)}
    if size in (7, 8):
        first, middle, year = values // 1e6, values // 1e4 % 100, values % 1e4
        readings = {"ymd": dates(values // 1e4, values // 100 % 100, values % 100)}
        return readings | ({"dmy": dates(year, middle, first), "mdy": dates(year, first, middle)} if is_named else {})
    months = dates(values // 10, 3 * (values % 10) - 2) if size == 5 else dates(values // 100, values % 100)
    if not is_named or size > 8 or np.isnat(months[np.isfinite(values)]).mean() < 0.05:
        return {"ymd": months}
    years = calendar.full_years(np.nan_to_num(values // 1e4, nan=float(np.nanmedian(values)) // 1e4), century)
    return {"ymd": dates(years, values // 100 % 100, values % 100)}
