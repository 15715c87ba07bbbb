"""Time the work that could be quadratic at 100,000 and a million values, on one thread. Needs Linux or macOS."""

import benchmarks.one_thread  # noqa: F401  # isort: skip

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from statistics import median

import lmcore
from benchmarks.peer_jobs import fractional_noise, outcome, timed
from lmcore.methods.stability.paths import rolling_d

ANALYZE, ARFIMA = "`analyze`", "ARFIMA(1,d,1) fit, BIC and 100 forecasts"
WORK = {
    ANALYZE: lmcore.analyze,
    "Variance-scale fit": lmcore.variance_scale,
    "Rolling d, windows of n / 5": lambda x: rolling_d(x, len(x) // 5),
    "FGN fit and its tests, Hong's included": lambda x: lmcore.goodness_of_fit(lmcore.fit(x, "fgn")),
    ARFIMA: lambda x: lmcore.fit(x, "arfima", (1, 1)).forecast(100),
}


def cost(name, n):
    """The median seconds of three fresh series, and this process's peak memory in GB."""
    WORK[name](fractional_noise(5_000, 0))
    seconds = median(timed(WORK[name], fractional_noise(n, seed)).seconds for seed in range(1, 4))
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def main():
    print("| Work | 100,000 values, s | A million, s | Ratio | Peak GB | Target |\n|---|--:|--:|--:|--:|---|")
    # A new process for each length, so that its peak memory is its own.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        for name in WORK:
            (small, _), (large, memory) = pool.map(partial(cost, name), (100_000, 1_000_000))
            target = {
                ANALYZE: f"20 times and 1.5 GB, {outcome(large / small <= 20 and memory < 1.5)}",
                ARFIMA: f"5 s, {outcome(large <= 5)}",
            }.get(name, "")
            print(f"| {name} | {small:.2f} | {large:.2f} | {large / small:.1f} | {memory:.2f} | {target} |", flush=True)
    bootstrap = partial(lmcore.skip_sampling, draws=299)
    seconds = median(timed(bootstrap, fractional_noise(5_000, seed)).seconds for seed in range(7))
    met = outcome(round(seconds, 2) <= 0.22)
    print(f"\nThe skip-sampling bootstrap of 299 draws at n = 5,000 takes {seconds:.2f} s (target 0.22, {met}).")


if __name__ == "__main__":
    main()
