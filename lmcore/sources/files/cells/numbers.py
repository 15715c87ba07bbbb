"""Read a column's numbers, deciding the decimal mark from the cells and never from the language."""

from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lmcore.core.numeric import Array
from lmcore.core.wording import counted
from lmcore.sources.files.cells.kinds import Cells, Kind, Shape
from lmcore.sources.files.cells.number_shapes import NumberShape
from lmcore.sources.files.cells.parsed import ParsedCells
from lmcore.sources.files.cells.sheet import spread
from lmcore.sources.files.remarks import Remarks, listed, quoted
from lmcore.sources.files.table.table import Table

_OTHER = {"point": "comma", "comma": "point"}
_MAY_CHANGE_THE_VALUE = {"k", "K", "M", "B", "T", "bn", "mn", "mln", "mio", "mil", "tn", "CR", "DR", "S", "W"}
_DIGITS = r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?(?:\.?[eEdD][-+]?[0-9]+)?)"


def as_numbers(cells: Cells, mark: str | None = None, strict: bool = False) -> Array:
    """NaN where there is no number. Unless `strict`, a cell that fits only the other mark is read with that.

    Without a `mark`, it is the one that most cells show.
    """
    if (
        isinstance(cells, ParsedCells)
        and cells.parsed.dtype == float
        and (cells.is_whole or mark in (None, cells.mark))
    ):
        return cells.parsed
    mark = mark or max(_OTHER, key=evident_marks(cells).__getitem__)
    values = np.full(len(cells), np.nan)
    fits = cells.by_shape(lambda shape: bool(shape.number and mark in shape.number.marks))
    misfits = (cells.kinds == Kind.NUMBER) & ~fits & (not strict)
    for chosen, chosen_mark in ((fits, mark), (misfits, _OTHER[mark])):
        if chosen.any():
            values[chosen] = _parse(cells if chosen.all() else cells.take(np.flatnonzero(chosen)), chosen_mark)
    values[np.isinf(values)] = np.nan
    return values


def _parse(cells: Cells, mark: str) -> Array:
    text, factor = cells.text, np.ones(1)
    group = "," if mark == "point" else "."
    if cells.count(lambda shape: shape.number and not shape.number.is_plain):
        text = pc.extract_regex(text, _DIGITS).field(0)
        factor = cells.by_shape(lambda shape: shape.number and shape.number.factor, float)
    for old, new in ((group, ""), (" ", ""), ("'", ""), (",", "."), ("D", "e"), ("d", "e")):
        if cells.count(lambda shape, old=old: old in shape.text):  # type: ignore[misc]
            text = pc.replace_substring(text, old, new)
    with np.errstate(over="ignore"):
        return text.cast(pa.float64()).to_numpy() * factor


def column_numbers(table: Table, column: int, mark: str | None, remarks: Remarks) -> Array:
    cells = table.column(column)
    if isinstance(cells, ParsedCells) and mark is None:  # Plain numbers, under a mark that is certain.
        remarks.choices["decimal"] = cells.mark or "point"
        return cells.parsed
    chosen = remarks.choices["decimal"] = mark or _guess_mark(table, column, remarks)
    numbers = [shape.number for shape in map(cells.shapes.all.__getitem__, cells.present) if shape.number]
    units = sorted({number.unit for number in numbers if number.unit})
    if "%" in units and any(not number.unit and not number.is_whole for number in numbers):
        units.append("none")
    if len(units) > 1:
        remarks.doubt("units", f"The values have different units, {listed(units)}, and were not converted.")
    elif units in (["%"], ["‰"]):
        remarks.note("units", f"Values are as written, so 1.5{units[0]} is 1.5.")
    values = as_numbers(cells, chosen, strict=mark is not None)
    return _with_flags_noted(cells, numbers, values, remarks)


def _with_flags_noted(cells: Cells, numbers: list[NumberShape], values: Array, remarks: Remarks) -> Array:
    """In 7.0B the letter is a billion, unless other cells have flags and most have no letter at all."""
    flags = {number.flag for number in numbers if number.flag}
    if all(number.flag == number.unit for number in numbers) and len({number.unit for number in numbers}) == 1:
        flags = set()  # One unit throughout.
    if scales := {number.scale for number in numbers if number.scale}:
        is_scaled = cells.by_shape(lambda shape: bool(shape.number and shape.number.scale))
        plain = np.abs(values[~is_scaled & np.isfinite(values)])
        if len(plain) > is_scaled.sum() and flags:
            values = values / cells.by_shape(lambda shape: abs(shape.number.factor) if shape.number else 1, float)
            flags |= scales
        elif len(plain) > is_scaled.sum() and (is_far := is_scaled & (np.abs(values) > 100 * plain.max())).any():
            remarks.doubt(
                "flags",
                f"{quoted(cells[is_far.argmax()])} was read as {values[is_far.argmax()]:g}, far beyond the other "
                "values. If the letter is a flag, remove it from the file.",
            )
    if flags:
        count = cells.count(lambda shape: shape.number and (shape.number.flag or shape.number.scale in flags))
        text = f"Kept {counted(count, 'value')} with a letter flag, {listed(sorted(flags))}, as the number alone."
        if flags & _MAY_CHANGE_THE_VALUE:
            remarks.doubt("flags", f"{text} If a letter stands for a multiple or a sign, write it as a number.")
        else:
            remarks.note("flags", text)
    return values


def _is_open(shape: Shape) -> bool:
    return bool(shape.number and len(shape.number.marks) == 2 and not shape.number.is_whole)


def evident_marks(cells: Cells) -> Counter[str]:
    """How many cells are a number under one mark only."""
    if isinstance(cells, ParsedCells):
        return Counter({cells.mark: len(cells)} if cells.mark else {})
    votes = Counter({mark: cells.count(lambda s: s.number and s.number.marks == {mark}) for mark in _OTHER})  # noqa: B023
    if not votes.total() and cells.count(_is_open):  # No one writes a thousand with a leading zero.
        for mark, symbol in (("point", r"\."), ("comma", ",")):
            votes[mark] = pc.sum(pc.match_substring_regex(cells.text, rf"^[^0-9]*0{symbol}")).as_py()
    return +votes


def _guess_mark(table: Table, column: int, remarks: Remarks) -> str:
    cells = table.column(column)
    votes = evident_marks(cells)
    if len(votes) == 2:
        (mark, _), (other, count) = votes.most_common()
        remarks.doubt(
            "decimal",
            f"The column mixes decimal marks: a {other} in {counted(count, 'value')}, and else a {mark}. Both were "
            "read. To keep only one kind, set the option decimal.",
        )
    if len(votes) == 1 or not cells.count(_is_open):
        return votes.most_common(1)[0][0] if votes else "point"

    # Cells such as 1,234 remain. Beside cells of a certain size, the wrong mark makes them jump a thousandfold.
    is_open = cells.by_shape(_is_open)
    example = cells[is_open.argmax()]
    as_decimal = "point" if "." in example else "comma"
    jumps = {mark: _thousandfold_jumps(as_numbers(cells, mark)) for mark in _OTHER}
    smoother = min(jumps, key=jumps.__getitem__) if jumps["point"] != jumps["comma"] else None
    rows = spread(table.rows)
    neighbours = [other for other, kind in enumerate(table.kinds[:50]) if kind == Kind.NUMBER and other != column]
    votes = sum((evident_marks(table.sheet.column(rows, other)) for other in neighbours), votes)
    if len(votes) == 1 and (smoother is None or smoother in votes):
        return next(iter(votes))
    mark = smoother or ("comma" if as_decimal == "comma" and table.sheet.separator != "comma" else "point")
    # With no jump either way the choice only scales the series, and a decimal point is what is expected.
    is_expected = mark == as_decimal == "point" and table.sheet.separator != "semicolon"
    (remarks.note if is_expected else remarks.doubt)(
        "decimal",
        f"{quoted(example)} was read as {as_numbers(cells, mark)[is_open.argmax()]:g}. If the {as_decimal} marks "
        f"{'thousands' if mark == as_decimal else 'decimals'}, set the option decimal to {_OTHER[mark]}.",
    )
    remarks.offer(f"Read with a decimal {_OTHER[mark]}", "decimal", _OTHER[mark])
    return mark


def _thousandfold_jumps(values: Array) -> int:
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return int((np.abs(np.diff(np.log10(sizes))) > 2).sum())
