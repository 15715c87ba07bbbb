"""Files whose every line holds a run of consecutive values, such as a decade of tree rings or a month of days."""

from dataclasses import dataclass, field

import numpy as np

from lmcore.core.wording import counted
from lmcore.sources.files.cells.kinds import Kind
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.cells.splitting import split_cells
from lmcore.sources.files.dates.dating import Dating
from lmcore.sources.files.raw import limits
from lmcore.sources.files.remarks import Remarks, quoted
from lmcore.sources.files.series.choice import Entry
from lmcore.sources.files.table.header import Heading
from lmcore.sources.files.table.table import Table
from lmcore.sources.files.vocabulary import OTHER


@dataclass(frozen=True)
class Run:
    line: int
    """Counting from 0."""
    start: int
    """The first value's place in time, in the file's unit since 1970."""
    count: int


@dataclass
class Runs:
    unit: str
    """NumPy's letter for the step from one value to the next: Y, M or D."""
    missing: str
    """The format's codes for a gap."""
    lines: list[str]
    """The whole file. Where a line has a run, tabs part its cells: a name, a date, and then the values."""
    series: dict[str, list[Run]] = field(default_factory=dict)
    remarks: dict[str, Remarks] = field(default_factory=dict)
    """What there is to tell about one series."""

    def add(self, name: str, run: Run, date: str, values: list[str]) -> None:
        self.lines[run.line] = "\t".join([name, date, *values])
        self.series.setdefault(name, []).append(run)

    def about(self, name: str) -> Remarks:
        return self.remarks.setdefault(name, Remarks())

    def account_for_other_lines(self, remarks: Remarks) -> None:
        """Lines above the first run are a heading. Any later line that has no run has lost its values."""
        read = {run.line for runs in self.series.values() for run in runs}
        others = [at for at, line in enumerate(self.lines) if at not in read and line.strip()]
        first = min(read)
        if lost := [at for at in others if at > first]:
            remarks.doubt(
                "unread_cells",
                f"Left out {counted(len(lost), 'row')} that could not be read, first {quoted(self.lines[lost[0]])} "
                f"in row {lost[0] + 1}. The file may be damaged or cut short.",
            )
        if above := len(others) - len(lost):
            remarks.note(
                "skipped_rows",
                f"Skipped {counted(above, 'row')} above the values, from {quoted(self.lines[others[0]])}.",
            )


def unrolled(runs: Runs, with_dates: bool) -> tuple[Sheet, list[Entry]]:
    """The file's cells, and an entry for each series, with one row for each value."""
    limits.require_count(len(runs.series), limits.MAX_COLUMNS, "series")
    sheet = split_cells("\n".join(runs.lines).replace('"', " "), "\t", None)
    return sheet, [_entry(sheet, name, runs, with_dates) for name in runs.series]


def _entry(sheet: Sheet, name: str, runs: Runs, with_dates: bool) -> Entry:
    lines, starts, counts = np.array([(run.line, run.start, run.count) for run in runs.series[name]]).T
    limits.require_count(int(counts.sum()), limits.MAX_ROWS, "values in a series")
    rows, places = np.repeat(lines, counts), np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    long = sheet.rearranged(sheet.positions(rows[:, None], np.column_stack([np.ones_like(rows), places + 2])), rows + 1)
    headings = [Heading("Date", ("Date",)), Heading(name, (name, *name.split()))]
    table, remarks = Table(long, np.arange(len(rows)), headings), runs.about(name)
    dates = (np.repeat(starts, counts) + places).astype(f"datetime64[{runs.unit}]")
    if with_dates and len(dates) and dates.min() < np.datetime64("0001"):
        remarks.note("unread_dates", "The series starts before the year 1, so its values are numbered and not dated.")
        with_dates = False
    dating = Dating(dates.astype("datetime64[us]"), (0,), Remarks()) if with_dates else None
    size = int((table.column(1).kinds == Kind.NUMBER).sum())
    return Entry(headings[1], table, dating, 1, OTHER, size, remarks=remarks)
