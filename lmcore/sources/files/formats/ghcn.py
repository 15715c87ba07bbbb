"""Station files of the Global Historical Climatology Network: a month of days, or a year of months, on each line.

A line is a station, a date and an element, and then fields of eight characters: five for the value and three flags.
"""

import calendar
import re

import numpy as np

from lmcore.core.wording import counted
from lmcore.sources.files.formats.runs import Run, Runs
from lmcore.sources.files.remarks import Remarks

# The United States' own network, USHCN, has the same lines with a station of six digits.
_LINE = re.compile(r"(\w{11}|\d{6})(\d{4})(0[1-9]|1[0-2])?([A-Z][A-Z0-9*]{3})((?:[ \d-]{4}\d.*)?)", re.ASCII)
_FIELD, _VALUE, _QUALITY_FLAG = 8, 5, 6


def ghcn_runs(text: str, remarks: Remarks) -> Runs | None:
    """Each element of each station is a series. None if the text is no such file."""
    head = [line for line in text[:20_000].split("\n") if line.strip()]
    matches = [match for line in head if (match := _LINE.fullmatch(line)) and match[5]]
    if 2 * len(matches) <= len(head):
        return None
    is_daily = bool(matches[0][3])
    runs = Runs("D" if is_daily else "M", "-9999", text.split("\n"))
    found = [(at, match) for at, line in enumerate(runs.lines) if (match := _LINE.fullmatch(line))]
    has_stations = len({match[1] for _, match in found}) > 1
    failed: dict[str, int] = {}
    for at, match in found:
        station, year, month, element, fields = match.groups()
        # A line that stops short is left to be reported, since it cannot tell which of its fields is broken.
        if bool(month) != is_daily or year == "0000" or len(fields.rstrip()) > _FIELD * (31 if is_daily else 12):
            continue
        count = calendar.monthrange(int(year), int(month))[1] if is_daily else 12
        values = [fields[start : start + _VALUE] for start in range(0, count * _FIELD, _FIELD)]
        if len(values[-1]) < _VALUE or not re.fullmatch(r"(?: *-?\d+,)+", ",".join(values) + ","):
            continue
        name, date = f"{station} {element}" if has_stations else element, f"{year}-{month or '01'}"
        runs.add(name, Run(at, int(np.array(date, f"datetime64[{runs.unit}]").astype(int)), count), date, values)
        failed[name] = failed.get(name, 0) + len(fields[_QUALITY_FLAG : count * _FIELD : _FIELD].replace(" ", ""))
    if not runs.series:
        return None
    for name, count in failed.items():
        if count:
            runs.about(name).doubt(
                "flags", f"The network's quality checks flag {counted(count, 'value')} as suspect. They were kept."
            )
    scale = "tenths of a degree or of a millimetre" if is_daily else "hundredths of a degree"
    remarks.note("layout", f"This is a GHCN station file. Values are as written, mostly in {scale}.")
    runs.account_for_other_lines(remarks)
    return runs
