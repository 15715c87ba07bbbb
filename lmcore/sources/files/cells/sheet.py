"""Rows of cells, before anything is known about what they mean."""

from dataclasses import dataclass

import numpy as np

from lmcore.core.recent import cached_property
from lmcore.sources.files.cells.kinds import Cells, Kind


@dataclass(frozen=True)
class Sheet:
    cells: Cells
    """Row after row, and then one blank cell that stands for all those beyond the end of a short row."""
    widths: np.ndarray
    row_numbers: np.ndarray
    """What the user's editor calls each row."""
    separator: str | None = None
    """None where the cells did not come from splitting text."""
    header_row: int | None = None
    """The row of names, where the format tells it."""

    def __len__(self) -> int:
        return len(self.widths)

    @cached_property
    def starts(self) -> np.ndarray:
        return np.cumsum(self.widths) - self.widths

    @cached_property
    def filled(self) -> np.ndarray:
        """How many cells of each row are not blank."""
        return self.count_in_rows(self.cells.kinds != Kind.BLANK)

    def count_in_rows(self, flags: np.ndarray) -> np.ndarray:
        return np.add.reduceat(flags[:-1], self.starts, dtype=np.int32)

    def positions(self, rows: np.ndarray, columns: np.ndarray | int) -> np.ndarray:
        return np.where(columns < self.widths[rows], self.starts[rows] + columns, len(self.cells) - 1)

    def column(self, rows: np.ndarray, column: int) -> Cells:
        return self.cells.take(self.positions(rows, column))

    def kinds(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return self.cells.kinds[self.positions(rows[:, None], columns)]

    def row(self, row: int) -> list[str]:
        return self.cells.text[self.starts[row] : self.starts[row] + self.widths[row]].to_pylist()

    def rearranged(self, positions: np.ndarray, row_numbers: np.ndarray) -> "Sheet":
        """A new sheet, whose cells are those at a matrix of positions in this one."""
        cells = self.cells.take(np.append(positions, len(self.cells) - 1))
        return Sheet(cells, np.full(len(positions), positions.shape[1]), row_numbers)


def spread(rows: np.ndarray, most: int = 300) -> np.ndarray:
    """An even sample, at an odd stride so as not to fall in step with alternating rows."""
    return rows[:: len(rows) // most | 1]
