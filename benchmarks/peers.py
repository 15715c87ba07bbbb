"""Time lmcore beside each peer: `python -m benchmarks.peers`.

Both sides get the same fresh series, in turn, on one thread. Times are medians of processor time. The exit status
is 1 if any two results disagree. benchmarks/requirements.txt says how to install the peers.
"""

import benchmarks.one_thread  # noqa: F401  # isort: skip

import argparse
import platform
import sys
import time
import warnings
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from statistics import median

import numpy as np
import scipy

from benchmarks.peer_jobs import JOBS, outcome, timed

PRIME = 4_999
LENGTHS = (5_000, 100_000, PRIME)


@dataclass(frozen=True)
class Race:
    ours: float
    theirs: float
    difference: float


def race(job, peer, n, seconds):
    """Run both on at least three fresh series, and on more while time lasts, after one call each to warm up.

    They take turns of about 10 ms, so that neither is timed only just after the other has emptied the caches.
    """
    warm_up = job.data(min(n, 5_000), 0)
    job.ours(warm_up), peer(warm_up)
    ours, theirs, turn, deadline = [], [], 1, time.monotonic() + seconds
    while len(ours) < 3 or time.monotonic() < deadline:
        inputs = [job.data(n, 1 + len(ours) + place) for place in range(turn)]
        ours += [timed(job.ours, data) for data in inputs]
        theirs += [timed(peer, data) for data in inputs]
        turn = max(int(0.01 / max(theirs[-1].seconds, 1e-4)), 1)
    differences = [job.difference(mine.value, other.value) for mine, other in zip(ours, theirs, strict=True)]
    return Race(median(call.seconds for call in ours), median(call.seconds for call in theirs), np.max(differences))


def fft_seconds(n):
    return min(timed(scipy.fft.rfft, np.random.default_rng(seed).standard_normal(n)).seconds for seed in range(51))


def print_peer_table(jobs, lengths, seconds):
    """Print a row for each job and length. Return whether all results agreed."""
    floors, agreed = {n: fft_seconds(n) for n in lengths}, True
    print("One real FFT takes " + "; ".join(f"{1e3 * floors[n]:.3f} ms at n = {n:,}" for n in lengths) + ".\n")
    print("| Job | Peer | n | lmcore, ms | In FFTs | Peer, ms | Our speed | Target | Largest difference |")
    print("|---|---|--:|--:|--:|--:|--:|---|---|")
    for job in jobs:
        try:
            peer = job.load_peer()
        except ImportError as error:
            print(f"| {job.name} | {job.package} is missing: {error} | | | | | | | |")
            continue
        # statsmodels warns whenever KPSS runs off its table, and importing it resets the filters.
        warnings.filterwarnings("ignore", "The test statistic is outside")
        for n in (n for n in lengths if n <= job.longest):
            result = race(job, peer, n, seconds)
            speed, target = result.theirs / result.ours, job.targets.get(n)
            agrees = result.difference <= job.tolerance
            agreed &= agrees
            cells = (
                job.name,
                with_version(job.package),
                f"{n:,}",
                f"{1e3 * result.ours:,.2f}",
                f"{result.ours / floors[n]:,.1f}",
                f"{1e3 * result.theirs:,.2f}",
                f"{speed:,.1f}x",
                f"{target}x, {outcome(speed >= target)}" if target else "",
                f"{result.difference:.0e}" + ("" if agrees else f", DISAGREES (allowed {job.tolerance:g})"),
            )
            print(f"| {' | '.join(cells)} |", flush=True)
    return agreed


def with_version(package):
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:
        return package


def processor():
    description = Path("/proc/cpuinfo")
    lines = description.read_text().splitlines() if description.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or platform.machine())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="run only the jobs whose names contain this")
    parser.add_argument("--lengths", type=int, nargs="+", default=LENGTHS)
    parser.add_argument("--seconds", type=float, default=2.0, help="time to spend on each row")
    options = parser.parse_args()
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    print(f"{processor()}, one thread; {versions}.\n")
    jobs = [job for job in JOBS if options.only.lower() in job.name.lower()]
    return int(not print_peer_table(jobs, options.lengths, options.seconds))


if __name__ == "__main__":
    sys.exit(main())
