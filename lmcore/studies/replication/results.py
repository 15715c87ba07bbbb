"""A paper's cells beside ours, with the counts and the reasons."""

from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from lmcore.studies.replication.agreement import OurFigure, agrees, margin
from lmcore.studies.replication.paper import Calculation, Cell, Footnote, Paper

Agreement = Literal["agrees", "differs", "not comparable", "not run"]

CHANCE = (
    "No cause is known. About one cell in 300 falls outside the margin by chance, more among rates near 0 or 1, and "
    "cells that share their samples tend to do so together. A real difference would return with another seed."
)


@dataclass(frozen=True)
class CheckedCell:
    """One cell. `margin` belongs to the figure that the note's yardstick names."""

    cell: Cell
    note: Footnote
    outcome: Agreement
    ours: OurFigure | None = None
    margin: float | None = None
    agrees_with_published: bool | None = None

    @property
    def reason(self) -> str:
        """The key of the note that explains this outcome."""
        return "chance" if self.outcome == "differs" and not self.note.explains_miss else self.cell.note


@dataclass(frozen=True)
class Count:
    agree: int
    compared: int

    def __str__(self) -> str:
        return f"{self.agree:,} of {self.compared:,}" if self.compared else "none"


@dataclass(frozen=True)
class Counts:
    """Each cell is in one of the first four. `any_published` sets the notes aside and takes every printed figure."""

    published: Count
    rerun: Count
    not_comparable: int
    not_run: int
    any_published: Count

    @property
    def share(self) -> float:
        return (self.published.agree + self.rerun.agree) / (self.published.compared + self.rerun.compared)


@dataclass(frozen=True)
class Replication:
    paper: Paper
    full: bool
    seed: int
    comparisons: tuple[CheckedCell, ...] = field(repr=False)

    def counts(self) -> Counts:
        def count(verdicts: list[bool]) -> Count:
            return Count(sum(verdicts), len(verdicts))

        judged = self.having("agrees", "differs")
        return Counts(
            count([each.outcome == "agrees" for each in judged if each.note.yardstick == "published"]),
            count([each.outcome == "agrees" for each in judged if each.note.yardstick == "rerun"]),
            len(self.having("not comparable")),
            len(self.having("not run")),
            count([each.agrees_with_published for each in judged if each.agrees_with_published is not None]),
        )

    def having(self, *outcomes: Agreement) -> list[CheckedCell]:
        return [each for each in self.comparisons if each.outcome in outcomes]

    def explanations(self, comparisons: list[CheckedCell]) -> dict[str, str]:
        """The text of each note that these cells cite."""
        texts = {key: note.text for key, note in self.paper.notes.items()} | {"chance": CHANCE}
        return {each.reason: texts[each.reason] for each in comparisons if each.reason}

    def to_frame(self) -> pd.DataFrame:
        """Every cell, in the paper's own units, with its note written out."""
        texts = self.explanations(list(self.comparisons))
        rows = [
            {
                "paper": self.paper.name,
                "table": each.cell.table,
                "process": each.cell.process,
                "n": each.cell.n,
                "measure": each.cell.measure,
                "published": float(each.cell.published or "nan"),
                "rerun": float(each.cell.rerun or "nan"),
                "ours": each.ours and round(each.ours.value, 8),
                "replications": each.ours and each.ours.replications,
                "compared_with": each.note.yardstick,
                "margin": each.margin and round(each.margin, 8),
                "outcome": each.outcome,
                "agrees_with_published": each.agrees_with_published,
                "seed": str(self.seed),
                "note": texts.get(each.reason, ""),
            }
            for each in self.comparisons
        ]
        return pd.DataFrame(rows).astype({"n": "Int64", "replications": "Int64", "agrees_with_published": "boolean"})


def compared(paper: Paper, cell: Cell, ours: OurFigure | None) -> CheckedCell:
    note = paper.note(cell)
    if note.yardstick == "nothing":
        return CheckedCell(cell, note, "not comparable")
    if ours is None:
        return CheckedCell(cell, note, "not run")
    experiment = paper.experiments[cell.experiment]
    stderr = experiment.published_stderr if isinstance(experiment, Calculation) else 0.0
    published = (cell.published, paper.replications, stderr)
    yardstick = published if note.yardstick == "published" else (cell.rerun, cell.rerun_replications, 0.0)
    return CheckedCell(
        cell,
        note,
        "agrees" if agrees(ours, *yardstick) else "differs",
        ours,
        margin(ours, *yardstick),
        agrees(ours, *published) if cell.published else None,
    )
