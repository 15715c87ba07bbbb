"""Measure what docs/calibration.md reports: `python -m benchmarks.calibration`.

It prints the size and power of the calibrated p-values, those of Qu's test with and without prewhitening, and how
often the estimators' intervals hold the true d. Every figure is a percentage, at the 5% level.
"""

import argparse
from functools import partial

import numpy as np

import lmcore
from lmcore.catalog import CATALOG, Settings
from lmcore.core.sample import as_sample
from lmcore.methods.detection.calibration import calibrate

LEVEL = 0.05
TESTS = {key: method for key, method in CATALOG.items() if method.score}
HEADLINE = {"rescaled_range": "R/S", "rescaled_variance": "V/S", "gph": "GPH", "local_whittle": "Local Whittle"}


def process(name, **parameters):
    return partial(lmcore.simulate, name, **parameters)


def arma(ar=(), ma=()):
    return process("arma", ar=ar, ma=ma)


def fi(d, **parameters):
    return process("arfima", d=d, **parameters)


CALIBRATED = {
    "White noise": process("white_noise"),
    "t(3) noise": process("student", degrees=3),
    "GARCH(0.10, 0.85)": process("garch", alpha=0.1, beta=0.85),
    "AR(0.5)": arma(0.5),
    "AR(0.9)": arma(0.9),
    "ARMA(0.9, -0.7)": arma(0.9, -0.7),
    "AR(0.5, 0.3)": arma((0.5, 0.3)),
    "AR(-0.5)": arma(-0.5),
    "AR(0.98)": arma(0.98),
    "AR(1.2, -0.5)": arma((1.2, -0.5)),
    "AR(0.3, 0.2, 0.2)": arma((0.3, 0.2, 0.2)),
    "MA(-0.8)": arma(ma=-0.8),
    "ARMA(0.8, -0.65)": arma(0.8, -0.65),
    "ARMA(0.95, -0.85)": arma(0.95, -0.85),
    "GARCH(0.20, 0.78)": process("garch", alpha=0.2, beta=0.78),
    "Noise with a shift of 0.5 (not protected)": process("white_noise", shift=0.5),
    "FI(0.3) (power)": fi(0.3),
}
QU = {
    "White noise": process("white_noise"),
    "FI(0.3)": fi(0.3),
    "FI(0.3) with AR 0.6": fi(0.3, ar=0.6),
    "FI(0.3) with MA -0.5": fi(0.3, ma=-0.5),
    "FI(0.4) plus noise of s.d. 2": fi(0.4, noise=2),
    "Noise with about six shifts (power)": process("white_noise", jumps=6),
    "Noise with a trend of 1.5 (power)": process("white_noise", trend=1.5),
}
COVERED = {
    "FI(0.2)": (0.2, {}),
    "FI(0.4)": (0.4, {}),
    "FI(0.5)": (0.5, {}),
    "FI(0.7)": (0.7, {}),
    "FI(0.2) with about five shifts": (0.2, {"jumps": 5}),
    "FI(0.4) plus noise of s.d. 2": (0.4, {"noise": 2}),
}


def samples(draw, n, runs, seed):
    """Stacks of up to 200 series that add up to `runs`."""
    generator = np.random.default_rng(seed)
    return (as_sample(draw(n, generator, replications=min(200, runs - done))) for done in range(0, runs, 200))


def print_row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def print_header(title, *columns):
    print(f"\n{title}\n")
    print_row("Process", *columns)
    print("|---|" + "--:|" * len(columns))


def percent(outcomes):
    return f"{100 * np.mean(np.hstack(outcomes)):.1f}"


def print_calibrated(runs, seed, n=1000, draws=99):
    title = f"Rejections, calibrated (textbook); n = {n:,}, {draws} draws, {runs:,} runs"
    print_header(title, *HEADLINE.values(), f"Range of all {len(TESTS)}, calibrated")
    evidence = {key: method.evidence for key, method in TESTS.items()}
    for row, (name, draw) in enumerate(CALIBRATED.items()):
        stack = as_sample(draw(n, seed + row, replications=runs))
        # Each run's own seed is clear of those that made the series.
        found = [calibrate(x, evidence, draws, seed + 1000 + run).pvalues for run, x in enumerate(stack.values)]
        rates = {key: 100 * np.mean([(pvalues[key] or 1) <= LEVEL for pvalues in found]) for key in TESTS}
        textbook = {key: 100 * np.mean(TESTS[key].run(stack, Settings()).pvalue <= LEVEL) for key in HEADLINE}
        cells = (f"{rates[key]:.1f} ({textbook[key]:.0f})" for key in HEADLINE)
        print_row(name, *cells, f"{min(rates.values()):.1f} to {max(rates.values()):.1f}")


def print_qu(runs, seed, lengths=(663, 5000)):
    variants = [(n, prewhiten) for n in lengths for prewhiten in (False, True)]
    columns = (f"n = {n:,}, {'prewhitened' if prewhiten else 'raw'}" for n, prewhiten in variants)
    print_header(f"Rejections by Qu's test; {runs:,} runs", *columns)
    for name, draw in QU.items():
        rejections = (
            [lmcore.qu(sample, prewhiten=prewhiten).pvalue <= LEVEL for sample in samples(draw, n, runs, seed)]
            for n, prewhiten in variants
        )
        print_row(name, *map(percent, rejections))


def print_coverage(runs, seed, lengths=(500, 2000)):
    estimators = (lmcore.exact_local_whittle, lmcore.hou_perron, lmcore.local_whittle_noise)
    title = f"95% intervals that hold d, at n = {' / '.join(f'{n:,}' for n in lengths)}; {runs:,} runs"
    print_header(title, *(CATALOG[estimator.__name__].title for estimator in estimators))
    for name, (d, overlays) in COVERED.items():
        stacks = [list(samples(fi(d, **overlays), n, runs, seed)) for n in lengths]
        cells = (
            " / ".join(percent([holds(estimator(sample), d) for sample in batches]) for batches in stacks)
            for estimator in estimators
        )
        print_row(name, *cells)


def holds(result, d):
    low, high = result.interval(1 - LEVEL)
    return (low <= d) & (d <= high)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000, help="series for each figure; twice as many for coverage")
    parser.add_argument("--seed", type=int, default=7000)
    options = parser.parse_args()
    print_calibrated(options.runs, options.seed)
    print_qu(options.runs, options.seed)
    print_coverage(2 * options.runs, options.seed)


if __name__ == "__main__":
    main()
