"""Run the catalogue's methods on many simulated series."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from lmcore.catalog import CATALOG
from lmcore.catalog.settings import Settings
from lmcore.core.errors import InputError, one_of, whole_number
from lmcore.core.numeric import Progress
from lmcore.core.sample import Sample
from lmcore.processes import Recipe, simulate
from lmcore.studies.batches import Job, running_totals
from lmcore.studies.results import Study, StudyRow
from lmcore.studies.tally import Tally, tally

ELEVEN_TESTS = (
    "rescaled_range",
    "lo",
    "lo_quadratic",
    "kolmogorov",
    "cramer_von_mises",
    "anderson_darling",
    "partial_sum_mean",
    "rescaled_variance",
    "gph",
    "gph_trimmed",
    "local_whittle",
)
# A study uses the textbook p-values, so it has no use for the settings of the bootstraps.
_SETTINGS = tuple(name for name in vars(Settings()) if name not in ("draws", "bootstrap", "seed"))


def study(
    processes: str | Iterable[str],
    n: int | Iterable[int] = 1000,
    methods: str | Iterable[str] = ELEVEN_TESTS,
    replications: int = 1000,
    seed: int = 0,
    *,
    workers: int | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Study:
    """Measure how often tests reject, and how far estimators miss, on processes whose memory is known.

    Args:
        processes: Each is an id of `simulate` with its parameters, such as "arma,ar:0.5" or "arfima,d:0.3,noise:1".
        n: The lengths of the series.
        methods: Ids of the catalogue; by default the eleven tests of Boutahar (2009).
        replications: The number of series of each process and length.
        seed: The same seed gives the same numbers.
        workers: How many processes share the work, or -1 for every core. The numbers do not depend on it.
        progress: Called with the share of the work that is done.
        settings: As in `analyze`: level, q, m, skip and the rarer ones.

    Example:
        >>> rates = lmcore.study(["white_noise", "arfima,d:0.3"], 500, "gph", replications=200).to_frame()
        >>> rates["rejections_are"].tolist(), (rates["rejected"] > 0.2).tolist()
        (['false_alarms', 'power'], [False, True])
    """
    steps = study_steps(processes, n, methods, replications, seed, workers=workers, progress=progress, **settings)
    return deque(steps, maxlen=1).pop()


def study_steps(
    processes: str | Iterable[str],
    n: int | Iterable[int],
    methods: str | Iterable[str],
    replications: int,
    seed: int,
    *,
    workers: int | None = None,
    progress: Progress | None = None,
    **given: Any,
) -> Iterator[Study]:
    """Yield the study as it grows, so that whoever stops it keeps what is done."""
    designs = list(
        dict.fromkeys(
            _design(text, length) for text in _listed(processes, "process") for length in _listed(n, "length")
        )
    )
    ids = _listed(methods, "method")
    for name in ids:
        one_of("A method", name, CATALOG)
    ids = list(dict.fromkeys(ids))
    for name in given:
        one_of("A setting of a study", name, _SETTINGS)
    settings = Settings(**given, seed=seed).checked(min(design.n for design in designs))
    replications = whole_number("replications", replications, 1)
    jobs = [
        Job(f"{each.model},n:{each.n}", partial(_batch, each, ids, settings), each.n, replications) for each in designs
    ]
    for sums in running_totals(jobs, seed, workers, progress):
        cells = tuple(
            StudyRow(design, name, Tally() if tallies is None else tallies[position])
            for design, tallies in zip(designs, sums, strict=True)
            for position, name in enumerate(ids)
        )
        complete = all(cell.tally.answered + cell.tally.undefined == replications for cell in cells)
        yield Study(replications, settings, complete, cells)


def _batch(design: Recipe, ids: list[str], settings: Settings, rng: np.random.Generator, count: int) -> np.ndarray:
    """One tally per method, in an array so that `+` adds them one by one."""
    sample = Sample(simulate(design.process, design.n, rng, replications=count, **design.settings))
    tallies = []
    for method in (CATALOG[name] for name in ids):
        try:
            tallies.append(tally(method, method.run(sample, settings), design.true_d, settings.level))
        except InputError as error:
            tallies.append(Tally(undefined=count, note=str(error)))
    return np.array(tallies)


def _design(text: str, n: int) -> Recipe:
    recipe = Recipe.parse(text)
    if any(part.partition(":")[0].strip() in ("n", "seed") for part in text.split(",")):
        raise InputError(f"A study sets n and the seed itself. Write the process as {recipe.model!r}.")
    return recipe.with_values(n=n)


def _listed(given: Any, what: str) -> list[Any]:
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not items:
        raise InputError(f"A study needs at least one {what}. Choose one.")
    return items
