"""Did the memory change?"""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from lmcore.core.errors import InputError, number_between, require_length
from lmcore.core.filters import fractional_difference
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, floor
from lmcore.core.result import LEVEL, rejects
from lmcore.core.sample import Sample, SeriesLike, as_single
from lmcore.core.wording import format_number, format_position, format_pvalue
from lmcore.methods.answer import Answer, label_of, label_text
from lmcore.methods.cleaning import MIN_LENGTH, set_flaws_aside
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.methods.stability.change_law import change_tail
from lmcore.methods.stability.change_statistic import Cleaned, change_bandwidth, clean, wald_path
from lmcore.methods.trends.shift import DATE_MARGIN, TRIM

TELLING_LENGTH = 500  # A change of d from 0 to 0.4 is found one time in four with 200 values, and 95% with 1,000.
_ORDERS = np.linspace(-1, 1, 41)  # How far either side's d may lie from that of the whole series.


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MemoryChange(Answer):
    """Whether d changed once, and if so when.

    Positions count from 1 and name the last value before the change. Unless the test rejects, only `statistic`,
    `pvalue` and `n` are given, and the rest are None.

    Attributes:
        statistic: The largest Wald statistic for equal d before and after a date.
        pvalue: Its p-value, from the simulated law of white noise.
        position, first_position, last_position: Where the change is, and the 95% range of that.
        date, first_date, last_date: The labels of those values in the series' index.
        d_before, d_after: Exact local Whittle on each side that has 32 values. They overstate the change.
    """

    statistic: float
    pvalue: float
    n: int
    position: int | None = None
    first_position: int | None = None
    last_position: int | None = None
    date: Hashable = None
    first_date: Hashable = None
    last_date: Hashable = None
    d_before: float | None = None
    d_after: float | None = None

    def _summary(self) -> tuple[str, dict[str, str]]:
        rows = {"p-value of a constant d": format_pvalue(self.pvalue), "Statistic": format_number(self.statistic)}
        if self.position is not None:
            rows["Change after"] = label_text(self.date)
            rows["95% range"] = f"{label_text(self.first_date)} to {label_text(self.last_date)}"
            rows["d before"], rows["d after"] = (format_number(d) or "unknown" for d in (self.d_before, self.d_after))
        return "Did the memory change?", rows


def memory_change(x: SeriesLike, level: float = LEVEL, *, deseasonalize: bool = True) -> MemoryChange:
    """Test for one change in d at an unknown date, allowing for a level shift and for changing volatility.

    It adapts Shimotsu's (2006) comparison of local Whittle estimates between parts of a series to an unknown date,
    as Andrews (1993) does. The first and last 15% are not searched.

    Args:
        x: One series of at least 100 values.
        level: The significance level at or below which the change is dated.
        deseasonalize: Whether to set seasons and regular cycles aside first.

    Example:
        >>> change = lmcore.memory_change(lmcore.example("nile_minima"))
        >>> change.pvalue < 0.01, change.date.year, round(change.d_before, 2), round(change.d_after, 2)
        (True, 721, -0.03, 0.46)
    """
    level, given = number_between("level", level, 0.0001, 0.5), as_single(x)
    require_length(given.n, MIN_LENGTH, "A test for a change in memory")
    sample, cleaning = set_flaws_aside(given, deseasonalize)
    cleaned = clean(sample.values)
    statistic = float(wald_path(cleaned.shocks)[1].max())
    pvalue = change_tail(statistic, sample.n)
    found = bool(rejects(pvalue, level))
    return MemoryChange(
        statistic=statistic,
        pvalue=pvalue,
        n=sample.n,
        **(_dated(sample, cleaned.shocks) if found else {}),
        settings={"level": level, "m": change_bandwidth(sample.n)},
        notes=(*getattr(given, "notes", ()), *cleaning, *_notes(sample, cleaned, found)),
    )


def date_ratios(shocks: Array) -> tuple[np.ndarray, Array]:
    """The positions tried, and at each the likelihood ratio of two values of d against one.

    This uses every frequency. The Wald path is too rough to date by: its range missed more often than not.
    """
    n = len(shocks)
    before, after = np.full((2, n), np.inf)
    for order in _ORDERS:
        squares = (fractional_difference(shocks, order) ** 2).cumsum()
        before, after = np.minimum(before, squares), np.minimum(after, squares[-1] - squares)
    positions = np.arange(floor(TRIM * n), n - floor(TRIM * n) + 1)
    return positions, n * np.log(before[-1] / (before + after)[positions - 1])


def _dated(sample: Sample, shocks: Array) -> dict:
    positions, ratios = date_ratios(shocks)
    position = int(positions[ratios.argmax()])
    first, last = positions[ratios >= ratios.max() - DATE_MARGIN][[0, -1]].tolist()
    return {
        "position": position,
        "first_position": first,
        "last_position": last,
        "date": label_of(sample.index, position),
        "first_date": label_of(sample.index, first),
        "last_date": label_of(sample.index, last),
        "d_before": _own_d(sample.values[:position]),
        "d_after": _own_d(sample.values[position:]),
    }


def _own_d(values: Array) -> float | None:
    try:
        return exact_local_whittle(values).d
    except InputError:
        return None  # This side is too short, or constant.


def _notes(sample: Sample, cleaned: Cleaned, found: bool) -> list[Note]:
    notes = []
    if cleaned.has_step:
        where = format_position(sample.index, int(cleaned.step_position) - 1)
        text = f"The largest jump, after {where}, was taken out for the test, lest it pass for a change in memory."
        notes.append(Note(text, "step_removed"))
    if not found and sample.n < TELLING_LENGTH:
        text = (
            f"With only {sample.n:,} values the test misses even large changes, so finding none says little. "
            f"It needs about {TELLING_LENGTH} or more."
        )
        notes.append(Note(text, "low_power"))
    return notes
