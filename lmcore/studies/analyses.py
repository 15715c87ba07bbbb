"""Measure the false alarms, coverage and power of the analyses outside the catalogue."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from lmcore.core.errors import number_between, one_of, whole_number
from lmcore.core.numeric import Array, Progress
from lmcore.core.result import LEVEL
from lmcore.methods.cleaning import MIN_LENGTH
from lmcore.processes.recipe import MAX_LENGTH
from lmcore.studies.batches import Job, running_totals
from lmcore.studies.designs import TRIALS, Alarms, Draw
from lmcore.studies.results import FALSE_ALARMS, POWER

_BATCH = 20  # Under a second's work at the Lab's lengths. Changing it changes every study's numbers.


def analysis_study(
    analysis: str,
    n: int = 200,
    replications: int = 100,
    seed: int = 0,
    *,
    level: float = LEVEL,
    workers: int | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Run one analysis on simulated series of several kinds, where the right answer is known.

    A row for each `design` gives the share of `alarms`: rejections, or intervals that miss the true mean. `kind` says
    whether they are "false_alarms" or "power". `ordinary_alarms` is the same for the method that takes the values to
    be independent, and `margin` and `ordinary_margin` are the median half-widths of the intervals for the mean.
    `replications` counts the series that got an answer, and `undefined` the others. As Morris, White and Crowther
    (2019) advise, each share comes with its Monte Carlo standard error, `alarms_stderr`.

    Args:
        analysis: "mean_interval", "trend", "level_shift", "memory_change", "equal_memory" or "cointegration".
        n: The length of the series, at least 100.
        replications: The number of series of each design.
        seed: The same seed gives the same numbers.
        level: The significance level, and one less the confidence of the intervals.
        workers: How many processes share the work, or -1 for every core. The numbers do not depend on it.
        progress: Called with the share of the work that is done.

    Example:
        >>> rates = analysis_study("trend", replications=20).set_index("design")
        >>> (rates.loc["Random walk", ["alarms", "ordinary_alarms"]] > 0.5).tolist()
        [False, True]
    """
    steps = analysis_steps(analysis, n, replications, seed, level=level, workers=workers, progress=progress)
    return deque(steps, maxlen=1).pop()


def analysis_steps(
    analysis: str,
    n: int,
    replications: int,
    seed: int,
    *,
    level: float = LEVEL,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Iterator[pd.DataFrame]:
    """Yield the table as it grows, so that whoever stops the study keeps what is done."""
    one_of("The analysis", analysis, TRIALS)
    n, replications = whole_number("n", n, MIN_LENGTH, MAX_LENGTH), whole_number("replications", replications, 1)
    trial, level = TRIALS[analysis], number_between("level", level, 0.01, 0.5)
    designs = trial.nulls | trial.alternatives
    jobs = [
        Job(f"{name},n:{n}", partial(_batch, trial.run, draw, n, level), n, replications, _BATCH)
        for name, draw in designs.items()
    ]
    for sums in running_totals(jobs, seed, workers, progress):
        yield pd.DataFrame(
            {"design": name, "n": n, "kind": FALSE_ALARMS if name in trial.nulls else POWER} | _summary(outcomes)
            for name, outcomes in zip(designs, sums, strict=True)
            if outcomes
        )


def _batch(
    run: Callable[[Array, float], Alarms], draw: Draw, n: int, level: float, rng: np.random.Generator, count: int
) -> list[Alarms]:
    return [run(draw(n, rng), level) for _ in range(count)]


def _summary(outcomes: list[Alarms]) -> dict[str, float]:
    every = np.array(outcomes, float)
    alarms, ordinary_alarms, margins, ordinary_margins = answered = every[~np.isnan(every[:, 0])].T
    count = answered.shape[1]
    counts = {"replications": count, "undefined": len(every) - count}
    if not count:
        return counts
    return counts | {
        "alarms": alarms.mean(),
        "alarms_stderr": math.sqrt(alarms.var() / count),
        "ordinary_alarms": ordinary_alarms.mean(),
        "margin": np.median(margins),
        "ordinary_margin": np.median(ordinary_margins),
    }
