"""The rows of a long file, with plain numbers and ISO dates parsed by pyarrow and not kept as text.

These stand in for `Cells` and `Sheet`, so the same rules decide from the same rows. A rule that asks for text or
shapes gets them from the file's bytes: at once for a sample, and by a second pass for a whole column.
"""

from collections.abc import Callable

import numpy as np

from lmcore.core.recent import Recent, cached_property
from lmcore.sources.files.cells.kinds import Cells, Kind
from lmcore.sources.files.cells.sheet import Sheet
from lmcore.sources.files.cells.splitting import split_cells
from lmcore.sources.files.options import SEPARATORS

_SAMPLE = 1000  # Up to this many rows are cut from the bytes line by line.
_KEPT_SAMPLES = 8


class ParsedCells(Cells):
    def __init__(self, parsed: np.ndarray, mark: str | None, text_of: Callable[[np.ndarray], Cells]) -> None:
        """`text_of` gives the cells at some positions as text."""
        self.parsed, self.mark, self._text_of = parsed, mark, text_of
        parsed.flags.writeable = False

    @cached_property
    def _written(self) -> Cells:
        return self._text_of(np.arange(len(self)))

    pool = property(lambda self: self._written.pool)
    shape_ids = property(lambda self: self._written.shape_ids)
    shapes = property(lambda self: self._written.shapes)
    positions = property(lambda self: self._written.positions)

    def __len__(self) -> int:
        return len(self.parsed)

    def __getitem__(self, position: int | np.integer) -> str:
        return self._text_of(np.array([position]))[0]

    def take(self, positions: np.ndarray) -> Cells:
        if len(positions) <= _SAMPLE:
            return self._text_of(positions)
        return ParsedCells(self.parsed[positions], self.mark, lambda some: self._text_of(positions[some]))

    @cached_property
    def kinds(self) -> np.ndarray:
        """A blank counts as a missing value."""
        kind = Kind.NUMBER if self.parsed.dtype == float else Kind.DATE
        return np.where(np.isnan(self.parsed), np.int8(Kind.MISSING), np.int8(kind))

    @property
    def is_whole(self) -> bool:
        return self.mark is None


class Lines:
    """Any rows of a file that has one on each line."""

    def __init__(self, content: bytes, starts: np.ndarray, separator: str, whole: Callable[[int], Cells]) -> None:
        """`starts` has one more for the end. `whole` reads all of one column as text."""
        self.content, self.starts, self.separator, self._whole = content, starts, separator, whole
        self._samples = Recent(_KEPT_SAMPLES)

    def sample(self, rows: np.ndarray) -> Sheet:
        """Most rules look at the same few rows, in one column after another."""
        return self._samples.get(rows.tobytes(), lambda: self._split(rows))

    def _split(self, rows: np.ndarray) -> Sheet:
        lines = (self.content[self.starts[row] : self.starts[row + 1]].rstrip(b"\r\n") for row in rows)
        return split_cells(b"\n".join(lines).decode(), SEPARATORS[self.separator], self.separator)

    def cells(self, column: int, rows: np.ndarray) -> Cells:
        if len(rows) > _SAMPLE:
            return self._whole(column).take(rows)
        return self.sample(rows).column(np.arange(len(rows)), column)


class ParsedSheet(Sheet):
    """The rows of data alone, all of one width and none empty."""

    def __init__(self, columns: list[Cells], lines: Lines, first_row: int) -> None:
        count = len(columns[0])
        widths, row_numbers = np.broadcast_to(len(columns), count), np.arange(count, dtype=np.int32) + first_row
        super().__init__(columns[0], widths, row_numbers, lines.separator)
        self._columns, self._lines = columns, lines

    @cached_property
    def filled(self) -> np.ndarray:
        """Only whether a row is empty is ever asked of a finished table."""
        return self.widths

    def column(self, rows: np.ndarray, column: int) -> Cells:
        return self._columns[column].take(rows)

    def kinds(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return np.column_stack([self._columns[at].kinds[rows] for at in columns])

    def row(self, row: int) -> list[str]:
        return self._lines.sample(np.array([row])).row(0)
