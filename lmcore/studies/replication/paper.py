"""What describes a paper: its table cells, how each is rerun, and what each may fairly be compared with."""

import csv
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import resources
from typing import Literal, TypeAlias

from numpy.random import Generator

from lmcore.core.numeric import Value
from lmcore.core.result import rejects
from lmcore.core.sample import Sample
from lmcore.processes import Recipe, simulate

Outcomes: TypeAlias = dict[str, Value]
"""For each measure, one value per replication. A cell is their mean, so booleans give a rate."""
Yardstick: TypeAlias = Literal["published", "rerun", "nothing"]


@dataclass(frozen=True)
class Cell:
    """One row of a file in data/. Cells with the same experiment, process and n share their samples.

    Attributes:
        published: The paper's figure, as text so that its rounding is known. Empty if there is none.
        rerun: The figure from a second implementation, which shares no code with this package.
        note: A key of the paper's `notes`, or empty.
    """

    table: str
    experiment: str
    process: str
    n: int | None
    measure: str
    published: str
    rerun: str
    rerun_replications: int | None
    note: str


@dataclass(frozen=True)
class Footnote:
    """Says what its cells are compared with, and why. With `explains_miss`, also why they may still differ."""

    yardstick: Yardstick
    text: str
    explains_miss: bool = False


@dataclass(frozen=True)
class MonteCarlo:
    """An experiment with random draws.

    Attributes:
        full, quick: The replications at each length. The quick mode leaves out the lengths that it does not list.
        in_quick: Whether the quick mode runs this process.
    """

    run: Callable[[Recipe, Generator, int], Outcomes]
    full: Mapping[int, int]
    quick: Mapping[int, int]
    in_quick: Callable[[Recipe], bool] = lambda _: True

    def replications(self, recipe: Recipe, full: bool) -> int:
        return self.full[recipe.n] if full else self.quick.get(recipe.n, 0) * self.in_quick(recipe)


@dataclass(frozen=True)
class Calculation:
    """An experiment without draws. `published_stderr` is for figures that the authors found by simulation."""

    run: Callable[[Cell], float]
    published_stderr: float = 0.0


@dataclass(frozen=True)
class Paper:
    """`replications` is the authors' own number, and `percent` says whether they print rates in percent."""

    name: str
    title: str
    summary: str
    replications: int
    percent: bool
    experiments: Mapping[str, MonteCarlo | Calculation]
    notes: Mapping[str, Footnote]

    def cells(self) -> list[Cell]:
        file = resources.files(__package__) / "data" / f"{self.name.replace('-', '_')}.csv"
        rows: list[dict[str, Value]] = list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))
        for row in rows:
            row.update({name: int(row[name]) if row[name] else None for name in ("n", "rerun_replications")})
        return [Cell(**row) for row in rows]

    def note(self, cell: Cell) -> Footnote:
        return self.notes[cell.note] if cell.note else Footnote("published", "")


def draw(recipe: Recipe, rng: Generator, count: int) -> Sample:
    return Sample(simulate(recipe.process, recipe.n, rng, replications=count, **recipe.settings))


def rejections(pvalues: Mapping[str, Value], levels: tuple[float, ...]) -> Outcomes:
    """Each test at each level. A series without a p-value is not a rejection."""
    return {f"{test} at {level:.0%}": rejects(pvalue, level) for test, pvalue in pvalues.items() for level in levels}
