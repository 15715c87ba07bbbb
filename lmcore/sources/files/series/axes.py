"""Columns of numbers that measure nothing: counters, clocks, ages and codes."""

import numpy as np

from lmcore.core.numeric import Array
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.numbers import as_numbers
from lmcore.sources.files.cells.sheet import spread
from lmcore.sources.files.dates import calendar
from lmcore.sources.files.dates.dating import Dating
from lmcore.sources.files.dates.numeric_dates import numeric_dates
from lmcore.sources.files.options import Options
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import names_age, names_time_before_present

HEAD = 100
"""Consecutive rows that show how a column moves. An even sample of the rest confirms it."""
_MOST_SLIPS = 0.05  # The share of steps in which a clock may go back, as when it is reset or a row is misplaced.
_RARE_SLIPS = 0.03  # A growing quantity, such as a country's output, falls in more of its steps than this.
LONG_HEAD = 100_000
"""Rows in which a finely sampled wave, which runs one way throughout the head, has turned."""
_MOST_CODES = 12  # A flag or a list of stations has a handful of values, and a measurement has more.
_EVEN = 0.25  # Steps within this share of the usual one are equal but for rounding.


def is_axis(cells: Cells, may_skip: bool) -> bool:
    """Whether the numbers count rows or tell time. The numbers of rows may skip those that were filtered out."""
    steps = _steps(cells)
    if len(steps) < 2 or calendar.disorder(steps) > len(steps) / 6:
        return False
    if may_skip and ((steps > 0).all() or (steps < 0).all()):
        return True
    usual = np.median(steps)
    # A counter in ones may start again, as the day of the week does in one step of seven.
    if usual != 0 and np.mean(np.abs(steps - usual) <= 1e-3 * abs(usual)) >= (0.85 if abs(usual) == 1 else 1):
        return True
    remarks = Remarks()
    is_dates = numeric_dates(cells, False, Options(), remarks) is not None
    return is_dates and remarks.choices["date_numbers"] != "excel"


def runs_one_way(cells: Cells, slips: float = _MOST_SLIPS) -> bool:
    """Whether the numbers keep rising, or keep falling, by steps of any size."""
    steps = _steps(cells)
    return len(steps) >= 2 and calendar.disorder(steps) <= slips * len(steps) and bool(np.mean(steps != 0) > 0.3)


def only_restarts(cells: Cells) -> bool:
    """Whether the numbers run one way but for a rare step back, as when a clock is reset or a row misplaced."""
    return runs_one_way(cells, _RARE_SLIPS)


def goes_round(head: Cells) -> bool:
    """Whether the numbers rise by one fixed step and then start again, as the time of day and a full counter do."""
    steps = _steps(head)
    if len(steps) < 10 or not (usual := np.median(steps)) > 0:
        return False
    is_usual = np.abs(steps - usual) <= 1e-3 * usual
    return bool(is_usual.mean() >= 0.85 and (steps[~is_usual] < 0).all() and not is_usual.all())


def skips_along(head: Cells) -> bool:
    """Whether whole numbers rise as those of records do when some are lost: mostly by one, two or three."""
    steps = _steps(head)
    return len(steps) > 2 and bool((steps > 0).all() and np.median(steps) <= 3)


def follows_the_dates(cells: Cells, rows: np.ndarray, dating: Dating) -> bool:
    """Whether the numbers in these rows are the dates over again, in another unit."""
    days = np.diff(dating.dates[rows]) / calendar.DAY
    rates = _steps(cells.take(rows))[np.abs(days) > 0] / days[np.abs(days) > 0]
    return len(rates) > 2 and np.median(rates) != 0 and bool(np.mean(np.abs(rates / np.median(rates) - 1) < 1e-3) > 0.9)


def has_few_values(sample: Cells) -> bool:
    return len(sample.text.unique()) <= min(_MOST_CODES, len(sample) / 3)


def looks_like_codes(head: Cells, sample: Cells) -> bool:
    """Whole numbers that are never zero, and seldom change or are a few large ones. Rain seldom changes from zero."""
    values = as_numbers(sample)
    seldom_changes = len(head) > 10 and np.mean(_steps(head) != 0) < 0.15
    return bool(
        values.min() > 0 and (seldom_changes or (has_few_values(sample) and np.ptp(values) > 100 * _MOST_CODES))
    )


def _steps(cells: Cells) -> Array:
    return np.diff(np.clip(np.nan_to_num(as_numbers(cells)), -1e300, 1e300))


def age_column(table: Table) -> int | None:
    """The first column that is named as an age and runs one way."""
    for column, heading in enumerate(table.headings):
        if table.kinds[column] == Kind.NUMBER and names_age(heading.name):
            cells = table.column(column)
            if runs_one_way(cells.take(spread(np.flatnonzero(cells.kinds == Kind.NUMBER)))):
                return column
    return None


def oldest_first(table: Table, column: int, rows: np.ndarray, remarks: Remarks) -> np.ndarray:
    """Turn the rows round if their ages grow downwards, as those of a core do."""
    name, ages = table.headings[column].name, as_numbers(table.column(column))[rows]
    steps = np.diff(ages[np.isfinite(ages)])
    is_newest_first = (steps > 0).sum() > (steps < 0).sum()
    remarks.choices["row_order"] = "newest-first" if is_newest_first else "oldest-first"
    if is_newest_first:
        # A bare "Age" may be that of a tree or a person, which runs with time.
        (remarks.note if names_time_before_present(name) else remarks.doubt)(
            "age_axis",
            f"{quoted(name)} was read as age before the present, so the rows were reversed to put the oldest first. "
            "To keep their order, set the option row_order to oldest-first.",
        )
        remarks.offer("Keep the order of the rows", "row_order", "oldest-first")
    sizes = np.abs(steps)
    if len(sizes) and np.mean(np.abs(sizes - np.median(sizes)) > _EVEN * np.median(sizes)) > _MOST_SLIPS:
        remarks.note(
            "uneven_ages",
            f"The ages are unevenly spaced, with steps from {sizes.min():.4g} to {sizes.max():.4g}. "
            "The methods treat all steps as equal.",
        )
    return rows[::-1] if is_newest_first else rows
