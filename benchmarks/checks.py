"""Measure the figures of docs/preparing.md: `python -m benchmarks.checks [false_notes] [real] [speed]`."""

import benchmarks.one_thread  # noqa: F401  # isort: skip

import os
import sys
import time
from collections import Counter
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

import lmcore
from benchmarks.known_answers import CORE, add, apply, arma, counts, driven, fi, garch, process, student, walk, white
from benchmarks.verdict.real import panel
from lmcore.core.notes import codes
from lmcore.core.sample import as_single
from lmcore.prepare.judged import judge

CLEAN = {case.name: case.draw for case in CORE} | {
    "AR(1.2, -0.5)": arma((1.2, -0.5)),
    "MA(-0.5)": arma(ma=(-0.5,)),
    "FI(-0.3)": fi(-0.3),
    "differenced noise": fi(-1),
    "FI(0.3), t(3) shocks": driven(student, 0.3),
    "exp FI(0.35)": apply(np.exp, fi(0.35)),
    "rounded FI(0.3)": apply(np.round, fi(0.3)),
    "counts, AR(0.7)": counts(arma(0.7)),
    "AR(0.5), cut off at zero": apply(lambda x: np.maximum(x, 0), arma(0.5)),
    "squared GARCH(0.10, 0.80)": apply(np.square, process("garch", alpha=0.1, beta=0.8)),
    "prices": apply(lambda x: 100 * np.exp(0.01 * x), walk),
    "prices, GARCH steps": apply(lambda x: 100 * np.exp(0.01 * np.cumsum(x / x.std())), garch),
    "prices, t(3) steps": apply(lambda x: 100 * np.exp(0.007 * np.cumsum(x)), student),
    "absolute t(3) returns": apply(lambda x: 0.007 * np.abs(x), student),
}
"""Processes without a season or a flaw."""
CALENDARS = (None, "D", "B", "MS", "h")


def dated(values, step):
    if step is None:
        return values
    return pd.Series(values, pd.date_range("1850-01-01", periods=len(values), freq=step))


def findings(x):
    """The codes that claim a season or a flaw. Ranking and a span under two years are facts about a clean series."""
    return set(codes(judge(x).notes)) - {"ranked", "short_span"}


def false_notes(n, runs, seed=0):
    """For each clean process, the findings of each run. The runs take the calendars in turn."""
    rng = np.random.default_rng(seed)
    return {
        name: [findings(dated(draw(n, rng), CALENDARS[run % len(CALENDARS)])) for run in range(runs)]
        for name, draw in CLEAN.items()
    }


def print_false_notes(runs=50):
    print(f"{len(CLEAN)} clean processes, {runs} runs each\n")
    print("| Values | With any note | Commonest notes | Worst processes |\n|--:|--:|---|---|")
    for n in (100, 500, 2000):
        found = false_notes(n, runs, seed=n)
        rates = Counter({name: np.mean([bool(each) for each in found[name]]) for name in found})
        kinds = Counter(code for name in found for each in found[name] for code in each)
        common = ", ".join(f"`{code}` {count / runs / len(found):.1%}" for code, count in kinds.most_common(4))
        worst = "; ".join(f"{name} {rate:.0%}" for name, rate in rates.most_common(3))
        print(f"| {n:,} | {np.mean(list(rates.values())):.1%} | {common} | {worst} |", flush=True)


def print_real():
    folder = Path(os.environ["LMCORE_TEST_DATA"])
    print("| Series | Prices | Returns | Absolute returns |\n|---|---|---|---|")
    for name in ("indices", "us_stocks", "european_stocks", "currencies_commodities"):
        for case in panel(folder, name):
            found = [findings(lmcore.transform(case.series, step)) for step in ("none", "returns", "abs_returns")]
            print(f"| {case.name} | {' | '.join(', '.join(sorted(each)) for each in found)} |", flush=True)


def seconds(work, x):
    start = time.process_time()
    work(x)
    return time.process_time() - start


def print_speed():
    """The checks run first on a sample, and `analyze` then finds them done, so its time is that of all the rest."""
    seasonal = add(fi(0.3), lambda n, rng: 2 * np.sin(2 * np.pi * np.arange(n) / 24))
    print("| Series | Values | Checks, CPU ms | The rest of `analyze` | Added |\n|---|--:|--:|--:|--:|")
    rng = np.random.default_rng(0)
    lmcore.analyze(dated(white(1000, rng), "h"))
    for name, draw, step in (
        ("No dates", fi(0.3), None),
        ("Hourly", fi(0.3), "h"),
        ("Hourly, seasonal", seasonal, "h"),
    ):
        for n, runs in ((5_000, 7), (100_000, 3), (1_000_000, 1)):
            samples = (as_single(dated(draw(n, rng), step)) for _ in range(runs))
            times = [(seconds(judge, sample), seconds(lmcore.analyze, sample)) for sample in samples]
            checks, rest = map(median, zip(*times, strict=True))
            print(f"| {name} | {n:,} | {1000 * checks:,.0f} | {1000 * rest:,.0f} | {checks / rest:.0%} |", flush=True)


if __name__ == "__main__":
    parts = {"false_notes": print_false_notes, "real": print_real, "speed": print_speed}
    for part in sys.argv[1:] or parts:
        parts[part]()
        print()
