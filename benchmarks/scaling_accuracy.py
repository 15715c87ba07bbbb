"""Measure the error rates of docs/scaling.md: `python -m benchmarks.scaling_accuracy`. Run r has seed r."""

import benchmarks.one_thread  # noqa: F401  # isort: skip

import numpy as np
from scipy.signal import fftconvolve

import lmcore
from lmcore.core.filters import fractional_weights
from lmcore.core.result import rejects
from lmcore.core.sample import Sample
from lmcore.methods.scaling.dfa import default_scales
from lmcore.methods.scaling.differencing import stationary_order
from lmcore.methods.scaling.hurst import LAST_LAG, power_laws
from lmcore.methods.scaling.tradeoff import adf_order
from lmcore.report.hurst import NAMES


def simulated(process, n, runs, **parameters):
    return np.stack([lmcore.simulate(process, n, seed, **parameters) for seed in range(runs)])


def print_table(columns):
    """`columns` maps each heading to its cells, by row."""
    print(f"\n| | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for row in next(iter(columns.values())):
        print(f"| {row} | {' | '.join(cells[row] for cells in columns.values())} |", flush=True)


def errors(stack, d):
    def cell(hurst):
        return f"{np.mean(hurst - 0.5 - d):+z.2f} ({np.std(hurst):.2f})"

    laws = power_laws(Sample(stack), default_scales(stack.shape[1]), range(2, LAST_LAG + 1))
    cells = {NAMES[key]: cell(law.hurst) for key, law in laws}
    for estimator in (lmcore.wavelet, lmcore.tapered_whittle, lmcore.exact_local_whittle):
        result = estimator(stack)
        low, high = result.interval()
        cells[f"`{estimator.__name__}`"] = f"{cell(result.hurst)}, {np.mean((low < d) & (d < high)):.0%}"
    return cells


def rejections(stack):
    results = [lmcore.multifractal(x, 19, seed=10**6 + run) for run, x in enumerate(stack)]
    return {
        "Mean width": f"{np.mean([result.width for result in results]):.2f}",
        "Rejected at 5%": f"{np.mean([rejects(result.pvalue) for result in results]):.1%}",
    }


def orders(n):
    walks = simulated("arfima", n, 200, d=0.0).cumsum(axis=1)
    rules = {"ADF rule": lambda walk: adf_order(walk, np.arange(21) / 20), "lmcore": stationary_order}
    chosen = {name: np.array([rule(walk) for walk in walks]) for name, rule in rules.items()}
    return {name: f"{np.median(found):.2f}, {np.mean(found > 0.5):.0%}" for name, found in chosen.items()}


def main():
    noise, memory = (simulated("arfima", 1000, 1000, d=d) for d in (0.0, 0.3))
    print_table(
        {
            "White noise": errors(noise, 0),
            "d = 0.3": errors(memory, 0.3),
            "AR(0.6)": errors(simulated("arfima", 1000, 1000, d=0.0, ar=0.6), 0),
            "d = 0.3 and a trend": errors(memory + np.linspace(0, 3, 1000), 0.3),
        }
    )
    ranges = {"8 to 125": default_scales(1000), "50 to 125": range(50, 126, 5), "200 to 300": range(200, 301, 10)}
    print_table({name: {"SD of DFA's d": f"{lmcore.dfa(noise, s).d.std():.2f}"} for name, s in ranges.items()})
    shocks = simulated("student", 4096, 200, degrees=3)
    print_table(
        {
            "FGN, H = 0.8": rejections(simulated("fgn", 2048, 200, hurst=0.8)),
            "Independent t(3)": rejections(shocks[:, 2048:]),
            "d = 0.3 with t(3) shocks": rejections(fftconvolve(shocks, [fractional_weights(-0.3, 4096)])[:, 2048:4096]),
            "GARCH(0.08, 0.90)": rejections(simulated("garch", 2048, 200, alpha=0.08, beta=0.9)),
        }
    )
    print_table({f"n = {n:,}": orders(n) for n in (1000, 5000)})


if __name__ == "__main__":
    main()
