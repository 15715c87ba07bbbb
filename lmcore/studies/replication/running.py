"""Run a paper's experiments, once for all the cells that share one."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from lmcore.core.errors import one_of
from lmcore.core.numeric import Progress
from lmcore.processes import Recipe
from lmcore.studies.batches import Job, totals
from lmcore.studies.replication import boutahar, chen_deo, davidson_rambaccussing, fu, lavancier
from lmcore.studies.replication.agreement import OurFigure
from lmcore.studies.replication.paper import Calculation, Cell, MonteCarlo, Outcomes, Paper
from lmcore.studies.replication.results import Replication, compared

PAPERS = {
    paper.name: paper
    for paper in (boutahar.PAPER, chen_deo.PAPER, davidson_rambaccussing.PAPER, fu.PAPER, lavancier.PAPER)
}


def replicate(
    name: str, full: bool = False, seed: int = 0, *, workers: int | None = None, progress: Progress | None = None
) -> Replication:
    """Rerun one of `PAPERS`. Without `full` there are fewer replications, and the slowest cells are left out."""
    one_of("The paper", name, PAPERS)
    paper = PAPERS[name]
    cells = paper.cells()
    found = estimates(paper, cells, full, seed, workers, progress)
    return Replication(paper, full, seed, tuple(compared(paper, cell, found.get(cell)) for cell in cells))


def estimates(
    paper: Paper,
    cells: Sequence[Cell],
    full: bool,
    seed: int,
    workers: int | None = None,
    progress: Progress | None = None,
) -> dict[Cell, OurFigure]:
    """Our figure for each cell that this mode runs. It does not depend on which other cells are asked for."""
    found: dict[Cell, OurFigure] = {}
    jobs: dict[str, Job] = {}
    served: dict[str, list[Cell]] = defaultdict(list)
    for cell in cells:
        experiment = paper.experiments.get(cell.experiment)
        if isinstance(experiment, Calculation):
            found[cell] = OurFigure(float(experiment.run(cell)))
        elif isinstance(experiment, MonteCarlo):
            name = f"{paper.name}: {cell.experiment}: {cell.process},n:{cell.n}"
            if name not in served:
                recipe = Recipe.parse(f"{cell.process},n:{cell.n}")
                if count := experiment.replications(recipe, full):
                    jobs[name] = Job(name, partial(_batch, experiment.run, recipe), recipe.n, count)
            served[name].append(cell)
    for name, batches in zip(jobs, totals(list(jobs.values()), seed, workers, progress), strict=True):
        for cell in served[name]:
            found[cell] = OurFigure.of(np.concatenate([batch[cell.measure] for batch in batches]), paper.percent)
    return found


def _batch(
    run: Callable[[Recipe, Generator, int], Outcomes], recipe: Recipe, rng: Generator, count: int
) -> list[Outcomes]:
    """A list, so that the runner's `+` collects the batches."""
    return [run(recipe, rng, count)]
