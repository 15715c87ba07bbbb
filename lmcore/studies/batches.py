"""Run replications in batches, on any joblib back end, with the same numbers for any number of workers.

A batch's size depends on the series length alone, and its seed on the study's seed, the job's name and the batch's
number. Batches are summed in that order.
"""

import hashlib
import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from lmcore.core.errors import whole_number
from lmcore.core.numeric import Progress

# Changing either of these changes every study's numbers.
_BATCH_VALUES = 128_000
_BATCH_SERIES = 250

_BATCHES_PER_WORKER = 8


@dataclass(frozen=True)
class Job:
    """The replications of one design.

    Attributes:
        name: Names the random stream, so adding or removing other jobs leaves this one's numbers alone.
        task: Given a generator and a count, simulates that many series and returns their totals: an array, or
            anything else that `+` combines. Other processes must be able to unpickle it.
        n: The length of the series, which sets the size of a batch.
        largest_batch: Slow tasks take fewer series at a time, so that progress shows and a stop is prompt.
    """

    name: str
    task: Callable[[np.random.Generator, int], Any]
    n: int
    replications: int
    largest_batch: int = _BATCH_SERIES

    @property
    def batch_size(self) -> int:
        return min(max(_BATCH_VALUES // self.n, 1), self.largest_batch)


def totals(
    jobs: Sequence[Job], seed: int = 0, workers: int | None = None, progress: Progress | None = None
) -> list[Any]:
    """Run every job to the end, and return the sum of each one's batches."""
    return deque(running_totals(jobs, seed, workers, progress), maxlen=1).pop() if jobs else []


def running_totals(
    jobs: Sequence[Job], seed: int = 0, workers: int | None = None, progress: Progress | None = None
) -> Iterator[list[Any]]:
    """Yield each job's sum so far, None before its first batch. To stop, stop iterating.

    `workers` is joblib's n_jobs: -1 is every core, and None follows `joblib.parallel_config`, or else is 1.
    """
    from joblib import Parallel, delayed, effective_n_jobs  # Kept out of `import lmcore`, which must be quick.

    seed = whole_number("seed", seed, 0)
    sums: list[Any] = [None] * len(jobs)
    work, done = sum(job.n * job.replications for job in jobs), 0
    batches = _in_turns(jobs)
    with Parallel(n_jobs=checked_workers(workers)) as parallel:
        # Handing out a few batches at a time bounds the memory, and leaves nothing running after a stop.
        width = effective_n_jobs(parallel.n_jobs)
        while wave := list(islice(batches, 1 if width == 1 else width * _BATCHES_PER_WORKER)):
            results = parallel(delayed(_run)(jobs[index], seed, number, count) for index, number, count in wave)
            for (index, _, count), result in zip(wave, results, strict=True):
                sums[index] = result if sums[index] is None else sums[index] + result
                done += jobs[index].n * count
            yield list(sums)
            if progress:
                progress(done / work)


def checked_workers(workers: int | None) -> int | None:
    return (
        workers if workers is None or workers == -1 else whole_number("workers, unless -1 for every core,", workers, 1)
    )


def _in_turns(jobs: Sequence[Job]) -> Iterator[tuple[int, int, int]]:
    """Each batch's job, number and size. The jobs take turns, so a stopped study has something for each."""
    for number in range(max((math.ceil(job.replications / job.batch_size) for job in jobs), default=0)):
        for index, job in enumerate(jobs):
            if (left := job.replications - number * job.batch_size) > 0:
                yield index, number, min(left, job.batch_size)


def _run(job: Job, seed: int, number: int, count: int) -> Any:
    stream = int.from_bytes(hashlib.sha256(job.name.encode()).digest()[:8])
    return job.task(np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(stream, number))), count)
