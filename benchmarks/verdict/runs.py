"""Seeded runs of processes, on several cores."""

import sys
import zlib

import click
import numpy as np
from joblib import Parallel, delayed


def draws(case, n, runs, seed):
    """Series of one process. The seed, the length and its name fix them, whatever else is run."""
    rng = np.random.default_rng([seed, n, zlib.crc32(case.name.encode())])
    while runs:
        x = case.draw(n, rng)
        if np.ptp(np.asarray(x)) > 0:  # A short run of signs can be constant.
            runs -= 1
            yield x


def in_parallel(function, jobs, workers):
    results = Parallel(workers, return_as="generator")(delayed(function)(*job) for job in jobs)
    with click.progressbar(results, len(jobs), file=sys.stderr) as counted:
        yield from counted
