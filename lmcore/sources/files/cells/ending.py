"""Tell a download that broke off from a file that merely lacks its last line end."""

import re

from lmcore.sources.files.cells.kinds import Kind, shape_of
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.remarks import Remarks, quoted

_ROWS_BEFORE = 60
_FEWEST_ALIKE = 20  # Fewer cells do not show that a column keeps to one form.
_NUMBER = re.compile(r"[-+]?([0-9]+)(?:[.,]([0-9]*))? ?\(?[A-Za-z]{0,3}\)?")


def doubt_the_end(sheet: Sheet, ending: str, remarks: Remarks) -> None:
    """Doubt a last row that has no line end, and stops short of those before it. `ending` is the file's last text."""
    if "\n" in ending[len(ending.rstrip()) :] or len(sheet) < 2:
        return
    *before, last = (_without_blank_end(sheet.row(row)) for row in range(len(sheet))[-_ROWS_BEFORE:])
    before = [row for row in before if last and row and _start_alike(row[0], last[0]) and _has_values(row)]
    if not before or not (_has_values(last) or last[0][:1].isdigit()):
        return
    above = [row[len(last) - 1] for row in before if len(row) >= len(last)]
    if len(last) < min(map(len, before[-_FEWEST_ALIKE:])) or _lost_digits(last[-1], above):
        remarks.doubt(
            "cut_short",
            f"The file breaks off in row {sheet.row_numbers[-1]}, at {quoted(last[-1])}. It may be cut short, and "
            "its last value incomplete. Download it again, or set the option last_row.",
        )


def _without_blank_end(cells: list[str]) -> list[str]:
    return cells[: max((at + 1 for at, cell in enumerate(cells) if cell), default=0)]


def _start_alike(one: str, other: str) -> bool:
    return shape_of(one).kind == shape_of(other).kind or (one[:1].isdigit() and other[:1].isdigit())


def _has_values(cells: list[str]) -> bool:
    return 2 * sum(shape_of(cell).kind > Kind.WORD for cell in cells[:20]) >= len(cells[:20])


def _lost_digits(cell: str, above: list[str]) -> bool:
    """Whether a number has fewer decimals than all above it, or is whole and far smaller than them all."""
    own, others = _NUMBER.fullmatch(cell), [match for other in above if (match := _NUMBER.fullmatch(other))]
    if own and own[2] == "" and all(other[2] != "" for other in others):  # Nothing follows the decimal mark.
        return True
    if not own or len(others) < _FEWEST_ALIKE:
        return False
    if len(own[2] or "") < min(len(other[2] or "") for other in others):
        return True
    return own[2] is None and 3 * float(own[1]) < min(float(other[1]) for other in others)
