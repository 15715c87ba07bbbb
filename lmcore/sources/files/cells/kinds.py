"""Cells as text, sorted into kinds.

A million cells have only a few shapes (the cell with every digit turned to 0). So each shape is studied once, in
plain Python, and the work for each cell is a look-up.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lmcore.core.recent import cached_property
from lmcore.sources.files.cells.number_shapes import NumberShape, number_shape
from lmcore.sources.files.dates.date_shapes import date_shape
from lmcore.sources.files.vocabulary import MISSING_WORDS, fold

_MOST_SHAPES = 20_000
_LONGEST_VALUE = 80
_FLAGGED_GAP = re.compile(r"(?::|\.\.) ?@?[A-Za-z]{1,3}")  # As Eurostat's ": c", for confidential.
_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)


class Kind(IntEnum):
    BLANK = 0
    MISSING = 1
    WORD = 2
    CLOCK = 3
    NUMBER = 4
    DATE = 5


@dataclass(frozen=True)
class Shape:
    text: str
    kind: Kind
    number: NumberShape | None = None


def shape_of(cell: str) -> Shape:
    text = re.sub("[0-9]", "0", cell[: _LONGEST_VALUE + 1])
    if len(text) > _LONGEST_VALUE:
        return Shape(text[:_LONGEST_VALUE], Kind.WORD)
    if not text:
        return Shape(text, Kind.BLANK)
    if number := number_shape(text):
        # "101A" is more often a name than a value, so it counts as one only in a column of numbers.
        is_name = number.is_whole and bool(number.flag) and text.endswith("0" + number.flag)
        return Shape(text, Kind.WORD if is_name else Kind.NUMBER, number)
    if "0" in text and (date := date_shape(text)):
        return Shape(text, Kind.CLOCK if date.grain == "clock" else Kind.DATE)
    word = fold(text)
    # A spreadsheet's error, such as #VALUE!, or else mere punctuation.
    is_gap = text.startswith("#") and text.endswith(("!", "?")) if word else not text.startswith(("#", "%"))
    is_gap = is_gap or bool(_FLAGGED_GAP.fullmatch(text))
    return Shape(text, Kind.MISSING if is_gap or word in MISSING_WORDS else Kind.WORD)


def raw_parts(text: pa.StringArray) -> tuple[np.ndarray, np.ndarray]:
    """The offset of each string, with one more for the end, and the bytes that they point into."""
    _, offsets, data = text.buffers()
    starts = np.frombuffer(offsets, np.int32)[text.offset : text.offset + len(text) + 1]
    return starts, np.frombuffer(data or b"", np.uint8)


@dataclass(frozen=True)
class Shapes:
    all: list[Shape]
    kinds: np.ndarray


@dataclass(frozen=True)
class Cells:
    pool: pa.StringArray
    shape_ids: np.ndarray
    shapes: Shapes
    positions: np.ndarray | None = None
    """Where each cell lies in the pool, unless these cells are the whole of it. Few columns' text is ever read."""

    @classmethod
    def of(cls, text: pa.StringArray) -> "Cells":
        offsets, data = raw_parts(text)
        zeroed = pa.py_buffer(data.tobytes().translate(_DIGITS_TO_ZERO))
        coded = pa.StringArray.from_buffers(len(text), pa.py_buffer(offsets), zeroed).dictionary_encode()
        ids, distinct = coded.indices.to_numpy(), coded.dictionary
        if len(distinct) > _MOST_SHAPES:  # Free text. Study the shapes that are common or have few letters.
            letters = pc.count_substring_regex(distinct, r"\pL").to_numpy()
            kept = np.argsort(letters / np.bincount(ids), kind="stable")[:_MOST_SHAPES]
            new_ids = np.full(len(distinct), _MOST_SHAPES, np.int32)
            new_ids[kept] = np.arange(_MOST_SHAPES)
            ids, distinct = new_ids[ids], distinct.take(kept)
        shapes = [*map(shape_of, distinct.to_pylist()), Shape("text", Kind.WORD)]
        return cls(text, ids, Shapes(shapes, np.array([shape.kind for shape in shapes], np.int8)))

    def __len__(self) -> int:
        return len(self.shape_ids)

    def __getitem__(self, position: Any) -> str:
        return self.pool[int(position if self.positions is None else self.positions[position])].as_py()

    @cached_property
    def text(self) -> pa.StringArray:
        return self.pool if self.positions is None else self.pool.take(self.positions)

    def take(self, positions: np.ndarray) -> "Cells":
        return Cells(self.pool, self.shape_ids[positions], self.shapes, self.in_pool(positions))

    def in_pool(self, positions: np.ndarray) -> np.ndarray:
        return positions if self.positions is None else self.positions[positions]

    @cached_property
    def kinds(self) -> np.ndarray:
        return self.shapes.kinds[self.shape_ids]

    @cached_property
    def present(self) -> dict[int, int]:
        """How many cells have each shape, by its id."""
        counts = np.bincount(self.shape_ids)
        return {int(shape_id): int(counts[shape_id]) for shape_id in np.flatnonzero(counts)}

    def count(self, wanted: Callable[[Shape], object]) -> int:
        return sum(count for shape_id, count in self.present.items() if wanted(self.shapes.all[shape_id]))

    def by_shape(self, fact: Callable[[Shape], Any], dtype: type = bool) -> np.ndarray:
        """A fact about each cell that its shape settles."""
        facts: np.ndarray = np.zeros(len(self.shapes.all), dtype)
        for shape_id in self.present:
            facts[shape_id] = fact(self.shapes.all[shape_id])
        return facts[self.shape_ids]

    @property
    def is_whole(self) -> bool:
        """Whether no number is written with a mark."""
        return not self.count(lambda shape: shape.number and not shape.number.is_whole)

    @cached_property
    def main_kind(self) -> Kind:
        """The commonest kind, not counting gaps."""
        counts = np.array([np.count_nonzero(self.kinds == kind.value) if kind >= Kind.WORD else 0 for kind in Kind])
        return Kind(len(Kind) - 1 - int(counts[::-1].argmax())) if counts.any() else Kind.BLANK
