"""Tree-ring files in the Tucson format: on each line a core's name, a year, and the rings up to the decade's end."""

import re
from dataclasses import dataclass
from itertools import pairwise

from lmcore.core.wording import counted
from lmcore.sources.files.formats.runs import Run, Runs
from lmcore.sources.files.remarks import Remarks

# By position a name may touch its year, or hold a space. Saved from a spreadsheet, the cells have a separator.
_BY_POSITION = re.compile(
    r"(\S.{6}[^-]|\S.{6}(?=-\d{4}))((?:-\d|[ \d-])[ \d-]{2}\d)((?: [ \d-]{4}\d){1,11})(?: +\D.*| *)"
)
_BY_SEPARATOR = re.compile(r'\s*"?([^\s,;|"]+)"?[\s,;|]+(-?\d{1,5})((?:[\s,;|]+-?\d{1,5}){1,11})[\s,;|]*')
# A site's chronology: ten indices of four digits, each with its number of samples in three more.
_CHRONOLOGY = re.compile(
    r"(\S.{4}[^-]|\S.{4}(?=-\d{4}))((?:-\d|[ \d-])[ \d-]{2}\d)((?:[ \d]{3}\d[ \d]{2}\d){10})(?: +\D.*| *)"
)
_UNITS = {"999": "hundredths", "-9999": "thousandths"}
"""The marker that ends a core also tells its unit, in parts of a millimetre."""
_NO_INDEX = "9990"
_LINES_TO_TELL = 200


@dataclass(frozen=True)
class _Line:
    number: int
    core: str
    year: int
    values: list[str]
    is_chronology: bool = False

    def continues(self, before: "_Line") -> bool:
        return self.core == before.core and self.year == before.year + len(before.values) and self.year % 10 == 0


def tree_ring_runs(text: str, remarks: Remarks) -> Runs | None:
    """Each core is a series. None if the text is no such file."""
    head = [line for line in text[:50_000].split("\n") if line.strip() and not line.startswith("#")][:_LINES_TO_TELL]
    pairs = [(a, b) for a, b in pairwise(_lines(head)) if b.continues(a)]
    if 3 * len(pairs) < len(head) - 3 or not any(len(before.values) == 10 for before, _ in pairs):
        return None
    runs = Runs("Y", f"-999 -9999 {_NO_INDEX}", text.split("\n"))
    for core in _cores(_lines(runs.lines)):
        name, copies = core[0].core, 1
        while name in runs.series:
            copies += 1
            name = f"{core[0].core} ({copies})"
        _add_core(runs, name, core)
    remarks.doubts += runs.about(name).doubts  # If the last core breaks off, others may be lost after it.
    remarks.note("layout", "This is a Tucson tree-ring file. Each row holds the rings of up to ten years.")
    runs.account_for_other_lines(remarks)
    return runs


def _lines(texts: list[str]) -> list[_Line]:
    return [line for number, text in enumerate(texts) if len(text) < 200 and (line := _parsed(number, text))]


def _parsed(number: int, text: str) -> _Line | None:
    try:
        if (match := _BY_POSITION.fullmatch(text)) and len(values := match[3].split()) == len(match[3]) // 6:
            return _Line(number, " ".join(match[1].split()), int(match[2]), [str(int(value)) for value in values])
        if match := _CHRONOLOGY.fullmatch(text):
            year = int(match[2])
            values = [match[3][start : start + 4].strip() for start in range(7 * (year % 10), 70, 7)]
            return _Line(number, " ".join(match[1].split()), year, values, is_chronology=True)
    except ValueError:  # A space or a sign amid the digits.
        pass
    if match := _BY_SEPARATOR.fullmatch(text):
        return _Line(number, match[1], int(match[2]), re.findall(r"-?\d+", match[3]))
    return None


def _cores(lines: list[_Line]) -> list[list[_Line]]:
    """A core ends where the name changes or the years start again. After a stretch of lost rings it goes on."""
    cores: list[list[_Line]] = []
    for line in lines:
        if cores and line.core == cores[-1][-1].core and line.year > cores[-1][-1].year:
            cores[-1].append(line)
        else:
            cores.append([line])
    return cores


def _add_core(runs: Runs, name: str, core: list[_Line]) -> None:
    remarks, broken = runs.about(name), []
    for line, following in zip(core, [*core[1:], None], strict=True):
        count, marker = len(line.values), None
        if following is None or not following.continues(line):
            count, marker = _end_of(line)
            if not marker and (following or not line.is_chronology):
                broken.append(line.number + 1)
        runs.add(name, Run(line.number, line.year - 1970, count), str(line.year), line.values)
    if marker in _UNITS:
        remarks.note("units", f"The end marker {marker} was left out. Widths are in {_UNITS[marker]} of a millimetre.")
    if broken:
        remarks.doubt(
            "cut_short",
            f"The rings break off without an end marker in {counted(len(broken), 'row')}, first in row {broken[0]}. "
            "The file may be damaged or cut short.",
        )


def _end_of(line: _Line) -> tuple[int, str | None]:
    """How many of the line's values are rings, and the marker after them. Some programs pad the rest of the line."""
    values = list(line.values)
    while values and values[-1] in (_NO_INDEX, *(() if line.is_chronology else ("0",))):
        values.pop()
    if line.is_chronology:
        return len(values), _NO_INDEX if len(values) < len(line.values) else None
    if not values or values[-1] not in _UNITS:
        return len(line.values), None
    marker = values.pop()
    while values and values[-1] == "-9999":
        values.pop()
    return len(values), marker
