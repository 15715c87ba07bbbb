"""Time the scaling methods beside their peers, and the surrogate test alone: `python -m benchmarks.scaling`.

The method is that of `benchmarks.peers`. The exit status is 1 if any two results disagree.
"""

import benchmarks.one_thread  # noqa: F401  # isort: skip

import argparse
import sys
from statistics import median

import numpy as np

import lmcore
from benchmarks.peer_jobs import Job, bandwidth, fractional_noise, outcome, ratios, timed
from benchmarks.peers import LENGTHS, PRIME, print_peer_table, processor
from lmcore.core.sample import as_single
from lmcore.methods.scaling import dfa, multifractal
from lmcore.methods.scaling.rescaled_ranges import rescaled_ranges
from lmcore.methods.scaling.scales import log_slope

SURROGATE_SECONDS = 5
_NONZERO = multifractal.MOMENTS != 0  # The MFDFA package drops the moment 0, which lmcore computes on top.


def our_generalised_hurst(x):
    """The input checks and h(q), without the surrogates, which the peer does not have."""
    return multifractal.generalised_hurst(as_single(x), multifractal.default_scales(len(x)))[_NONZERO]


def mfdfa_generalised_hurst():
    from MFDFA import MFDFA

    def slopes(x):
        scales = np.array(multifractal.default_scales(len(x)))
        lengths, fluctuations = MFDFA(x, lag=scales, q=multifractal.MOMENTS, order=2)
        return np.polyfit(np.log(lengths), np.log(fluctuations), 1)[0]

    return slopes


def our_rescaled_range(x):
    """The input checks and the one row of `hurst_estimates`, without its shuffles."""
    scales = dfa.default_scales(len(x))
    return log_slope(scales, rescaled_ranges(as_single(x), scales))


def nolds_rescaled_range():
    from nolds import hurst_rs

    return lambda x: hurst_rs(x, dfa.default_scales(len(x)), fit="poly", corrected=False)


def pyelw_tapered_whittle():
    from pyelw import LW

    return lambda x: LW(taper="hc").fit(x, m=bandwidth(x)).d_hat_


JOBS = (
    Job(
        "Multifractal DFA, 12 scales",
        "MFDFA",
        our_generalised_hurst,
        mfdfa_generalised_hurst,
        ratios(3, 3),
        tolerance=1e-6,
        difference=lambda ours, theirs: np.abs(ours - theirs).max(),
    ),
    Job("R/S, 20 scales", "nolds", our_rescaled_range, nolds_rescaled_range, ratios(10, 10), tolerance=1e-6),
    Job(
        "Tapered local Whittle",
        "pyelw",
        lambda x: lmcore.tapered_whittle(x).d,
        pyelw_tapered_whittle,
        ratios(3, 3),
        tolerance=1e-5,
    ),
)


def print_surrogate_times():
    print("\n| Job | n | Seconds | Target |\n|---|--:|--:|---|")
    for n in (5_000, PRIME):
        seconds = median(timed(lmcore.multifractal, fractional_noise(n, seed)).seconds for seed in range(3))
        target = f"{SURROGATE_SECONDS} s, {outcome(seconds < SURROGATE_SECONDS)}"
        print(f"| `multifractal`, 99 surrogates | {n:,} | {seconds:.2f} | {target} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lengths", type=int, nargs="+", default=LENGTHS)
    parser.add_argument("--seconds", type=float, default=2.0, help="time to spend on each row")
    options = parser.parse_args()
    print(f"{processor()}, one thread.\n")
    agreed = print_peer_table(JOBS, options.lengths, options.seconds)
    print_surrogate_times()
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
