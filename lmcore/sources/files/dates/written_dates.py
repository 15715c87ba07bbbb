"""Read dates and times that are written out, such as 2020-01-31 09:30, 31/01/20 or Jan 2020."""

import re
from collections import Counter
from collections.abc import Callable

import numpy as np

from lmcore.core.errors import InputError
from lmcore.sources.files.cells.kinds import Cells, Kind, raw_parts
from lmcore.sources.files.dates import calendar
from lmcore.sources.files.dates.date_shapes import DateShape, date_shape
from lmcore.sources.files.options import Options
from lmcore.sources.files.remarks import Remarks, quoted


class Fields:
    """The fields of a column's dates under one order. The shape says where each lies, so all are read at once."""

    def __init__(self, cells: Cells, order: str = "dmy") -> None:
        self.cells = cells
        found = {
            at: shape
            for at in cells.present
            if cells.shapes.all[at].kind in (Kind.DATE, Kind.CLOCK)
            and (shape := date_shape(cells.shapes.all[at].text, order))
        }
        grains: Counter[str] = Counter()
        for at, shape in found.items():
            grains[shape.grain] += cells.present[at]
        # Statistics offices put years, quarters and months in one column. Only the commonest are the series.
        self.grain = grains.most_common(1)[0][0] if grains else ""
        self.shapes = {at: shape for at, shape in found.items() if shape.grain == self.grain}

    def each(self, fact: Callable[[DateShape], int]) -> np.ndarray:
        facts = np.zeros(len(self.cells.shapes.all), np.int32)
        for at, shape in self.shapes.items():
            facts[at] = fact(shape)
        return facts[self.cells.shape_ids]

    def has(self, name: str) -> bool:
        return any(name in shape.spans or shape.fixed.get(name) for shape in self.shapes.values())

    def sizes(self, name: str) -> np.ndarray:
        return self.each(lambda shape: len(range(*shape.spans.get(name, (0, 0)))))

    def __getitem__(self, name: str) -> np.ndarray:
        """A field of each cell, or 0 where it has none."""
        if not self.has(name):
            return np.zeros(len(self.cells), np.int32)
        offsets, data = raw_parts(self.cells.text)
        values = self.each(lambda shape: shape.fixed.get(name, 0))
        starts, sizes = offsets[:-1] + self.each(lambda shape: shape.spans.get(name, (0, 0))[0]), self.sizes(name)
        for place in range(sizes.max()):
            digits = data.take(starts + place, mode="clip") - np.uint8(ord("0"))
            values = np.where(place < sizes, values * 10 + digits, values)
        return values


def written_days(cells: Cells, options: Options, remarks: Remarks) -> np.ndarray:
    """The day of each cell, or NaT."""
    example = cells[np.argmax(cells.kinds == Kind.DATE)]
    # The first order wins a tie. Only numbers parted by slashes or dashes are often month first.
    preferred = ("mdy", "dmy", "ymd") if re.match(r"\d+[-/]\d", example) else ("dmy", "mdy", "ymd")
    fields = {order: Fields(cells, order) for order in preferred}
    layouts = [fields[order].shapes for order in preferred]
    orders = [order for at, order in enumerate(preferred) if layouts.index(layouts[at]) == at]
    if options.date_order or len(orders) == 1:
        order = options.date_order or orders[0]
        days = _days(fields[order], options.century)
    else:
        readings = {order: _days(fields[order], options.century) for order in orders}
        order = calendar.likeliest_order(readings, example, remarks, fields[orders[0]].has("hour"))
        days = _unmixed(cells, readings, order, remarks) if {"dmy", "mdy"} <= readings.keys() else readings[order]
    if len(orders) > 1:
        remarks.choices["date_order"] = order
    if (fields[order].sizes("year") == 2).any() and not np.isnat(days).all():
        if fields[order].grain == "month" and _lacks_years(days):
            return np.full(len(cells), calendar.NO_DATE)
        calendar.note_century(days, options.century, remarks)
    return days


def _days(fields: Fields, century: int | None) -> np.ndarray:
    year, is_short = fields["year"], fields.sizes("year") == 2
    if is_short.any():
        year[is_short] = calendar.full_years(year[is_short], century)
    if fields.grain == "month" and year.any() and (fields["month"] == (year + 1) % 100)[year > 0].all():
        return calendar.dates_from(year)  # 2009-10 and 2010-11 are seasons, not months.
    if fields.grain == "week":
        return calendar.week_starts(year, fields["week"])
    month = 3 * fields["quarter"] - 2 if fields.grain == "quarter" else 1 if fields.grain == "year" else fields["month"]
    return calendar.dates_from(year, month, fields["day"] if fields.grain == "day" else 1)


def _lacks_years(days: np.ndarray) -> bool:
    """Whether "05-Jan", "06-Jan" and so on through several months are days, and not the years 2005 and 2006."""
    months = days[~np.isnat(days)].astype("datetime64[M]").astype(np.int64)
    return len(np.unique(months % 12)) > 1 and bool(np.median(np.abs(np.diff(months))) >= 12)


def _unmixed(cells: Cells, readings: dict[str, np.ndarray], order: str, remarks: Remarks) -> np.ndarray:
    """Mend what a spreadsheet does to foreign dates: it swaps day and month wherever it can, and leaves the rest."""
    days = readings[order]
    if order == "ymd":
        return days
    if calendar.disorder(calendar.steps_in_days(days)) > 1:
        month = days.astype("datetime64[M]").astype(np.int64)
        day = (days - days.astype("datetime64[M]")) / calendar.DAY + 1
        swapped = calendar.dates_from(month // 12 + 1970, day, month % 12 + 1)
        mended = np.where(np.isnat(swapped), days, swapped)
        if not calendar.disorder(calendar.steps_in_days(mended)):
            remarks.doubt(
                "date_order",
                "Day and month seem swapped wherever both are 12 or less, as a spreadsheet does to foreign dates. "
                f"They were swapped back, which puts the rows in order. To undo that, set date_order to {order}.",
            )
            return mended
    other = readings["dmy" if order == "mdy" else "mdy"]
    contrary = np.isnat(days) & ~np.isnat(other)
    if contrary.sum() > max(1, len(days) / 100):
        usual = cells[np.argmax(~np.isnat(days) & np.isnat(other))]
        raise InputError(
            f"The dates mix day first and month first, as in {quoted(usual)} and {quoted(cells[contrary.argmax()])}. "
            "Write them one way, or set the option date_column to none to keep the order of the rows."
        )
    return days


def with_times(days: np.ndarray, cells: Cells, remarks: Remarks) -> np.ndarray:
    """Add the time of day that the cells hold, if any."""
    fields = Fields(cells)
    if not fields.has("hour"):
        return days
    hour, minute, second = fields["hour"], fields["minute"], fields["second"]
    if fields.has("half"):
        hour = np.where(fields["half"] > 0, hour % 12 + 12 * (fields["half"] - 1), hour)
    seconds = np.where((hour <= 24) & (minute < 60) & (second <= 60), 3600.0 * hour + 60 * minute + second, np.nan)
    if fields.has("fraction"):
        seconds += fields["fraction"] / 10.0 ** fields.sizes("fraction")
    local = calendar.after(days, seconds)
    if not fields.has("zone") and not fields.has("zone_hour"):
        return local
    offset = 3600 * fields["zone"] + fields["zone_sign"] * (3600 * fields["zone_hour"] + 60 * fields["zone_minute"])
    steps, universal = np.abs(calendar.steps_in_days(local)), calendar.after(local, -offset)
    if not steps.any() or np.ptp(offset[~np.isnat(local)]) == 0:
        return local
    # Local time names the trading day. But within a day it repeats an hour each autumn, which UTC does not.
    if np.median(steps[steps > 0]) > 0.9 and (calendar.steps_in_days(universal) % 1).any():
        return local
    remarks.note("time_zone", "The time zone changes within the file, so times were converted to UTC.")
    return universal
