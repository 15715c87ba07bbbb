"""Measure the figures of docs/so-what.md and docs/compare.md: `python -m benchmarks.so_what [PARTS]`.

It fails if a rate is further from an independent implementation's than sampling error allows, or a call is too slow.
"""

import benchmarks.one_thread  # noqa: F401  # isort: skip

import sys
import time
import zlib
from itertools import product
from statistics import median

import click
import numpy as np
import scipy
from joblib import Parallel, delayed

import lmcore
from benchmarks.so_what.designs import DESIGNS, MEASURES
from lmcore.methods.trends.blocks import blocks_of

LENGTHS = (200, 1_000)
# For each rate. With about 170 of them, a sound implementation then fails one run of the whole in twelve.
_ALARM = 0.0005
_MOST_SECONDS = 1.0  # At 5,000 values.
_MOST_GROWTH = 20  # From 100,000 to a million values. Quadratic work would grow 100 times.
_CALLS = {
    "mean_interval": 1,
    "trend": 1,
    "level_shift": 1,
    "memory_change": 1,
    "equal_memory": 2,
    "cointegration": 2,
}


def outcomes(designs, n, runs, seed):
    """Those of each measure on one process, by measure. The process has its own stream, and is analysed once."""
    first = designs[0]
    rng, analyse = np.random.default_rng([seed, n, zlib.crc32(first.process.encode())]), MEASURES[first.measure][0]
    results = [analyse(first.draw(n, rng)) for _ in range(runs or first.runs)]
    found = {design.measure: map(MEASURES[design.measure][1], results) for design in designs}
    return {measure: [bool(outcome) for outcome in each if outcome is not None] for measure, each in found.items()}


def agrees(found, runs, percent, their_runs):
    """Fisher's exact test of two rates. Where only some runs count, theirs are taken to count in the same share."""
    theirs = round(their_runs * len(found) / runs)
    hits = round(percent / 100 * theirs)
    table = [[sum(found), len(found) - sum(found)], [hits, theirs - hits]]
    return scipy.stats.fisher_exact(table).pvalue > _ALARM


def rates(part, runs, seed, workers):
    """Print a part's table, and return how many of its rates disagree."""
    designs, misses = DESIGNS[part], 0
    cells = list(product(dict.fromkeys(design.process for design in designs), LENGTHS))
    work = (delayed(outcomes)([each for each in designs if each.process == name], n, runs, seed) for name, n in cells)
    results = dict(zip(cells, Parallel(workers)(work), strict=True))
    print("| Measure | Process | % at n = 200 / 1,000 | Independent | |\n|---|---|--:|--:|---|")
    for design in designs:
        found = [results[design.process, n][design.measure] for n in LENGTHS]
        wrong = sum(
            not agrees(each, runs or design.runs, percent, design.runs)
            for each, percent in zip(found, design.expected, strict=True)
        )
        ours = " / ".join(f"{100 * np.mean(each):.0f}" if each else "none" for each in found)
        theirs = " / ".join(f"{percent:g}" for percent in design.expected)
        print(f"| {design.measure} | {design.process} | {ours} | {theirs} | {'differs' if wrong else ''} |", flush=True)
        misses += wrong
    return misses


def seconds(name, n, seed):
    """Processor time on a fresh series, with nothing cached."""
    x = np.squeeze([lmcore.simulate("arfima", n, 2 * seed + k, d=0.3) for k in range(_CALLS[name])])
    blocks_of.cache_clear()
    start = time.process_time()
    getattr(lmcore, name)(x)
    return time.process_time() - start


def speed():
    """Print the times, and return how many calls miss a target."""
    print("| Call | 5,000 values, s | 100,000 | A million | |\n|---|--:|--:|--:|---|")
    misses = 0
    for name in _CALLS:
        small = median(seconds(name, 5_000, seed) for seed in range(5))
        middle, large = (seconds(name, n, 0) for n in (100_000, 1_000_000))
        is_slow = small >= _MOST_SECONDS or large > _MOST_GROWTH * middle
        print(f"| `{name}` | {small:.2f} | {middle:.2f} | {large:.1f} | {'too slow' if is_slow else ''} |", flush=True)
        misses += is_slow
    return misses


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice([*DESIGNS, "speed"]))
@click.option("--runs", type=click.IntRange(1), help="Series for each rate. By default 400, and 200 for the rank.")
@click.option("--seed", type=click.IntRange(0), default=0)
@click.option("--workers", default=-1, help="Processes. By default one for each core. The rates do not depend on it.")
def main(parts, runs, seed, workers):
    misses = 0
    for part in parts or [*DESIGNS, "speed"]:
        print(f"\n## {part}\n")
        misses += speed() if part == "speed" else rates(part, runs, seed, workers)
    print(f"\nOutside sampling error or too slow: {misses}.")
    sys.exit(misses > 0)


if __name__ == "__main__":
    main()
