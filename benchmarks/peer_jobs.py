"""The jobs of the peer benchmark: what lmcore and each peer are asked to do, and how closely they must agree."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import lmcore

_FRACDIFF = """
arguments <- commandArgs(TRUE)
x <- readBin(arguments[1], "double", as.integer(arguments[2]))
invisible(fracdiff::fracdiff(x[1:200]))
calls <- 0
start <- proc.time()[1]
while (proc.time()[1] - start < 0.1) {  # R's clock ticks in milliseconds, so quick fits are repeated.
    fit <- suppressWarnings(fracdiff::fracdiff(x, nar = 1, nma = 1))
    calls <- calls + 1
}
cat(fit$d, (proc.time()[1] - start) / calls)
"""


@dataclass(frozen=True)
class Timed:
    value: object
    seconds: float


def timed(function, argument):
    """The processor time of one call, unless the function reports its own."""
    start = time.process_time()
    value = function(argument)
    return value if isinstance(value, Timed) else Timed(value, time.process_time() - start)


def outcome(met):
    return "met" if met else "MISSED"


def fractional_noise(n, seed):
    return np.asarray(lmcore.simulate("arfima", n, seed, d=0.3))


@dataclass(frozen=True)
class Job:
    """One row of the table.

    Attributes:
        package: The peer's distribution name.
        load_peer: Imports the peer and returns its function. Raises ImportError if it is missing.
        targets: The least speed ratio wanted, by length.
        tolerance: The largest `difference` that counts as agreement.
        longest: Longer series would keep the peer busy for minutes.
    """

    name: str
    package: str
    ours: Callable
    load_peer: Callable
    targets: dict
    tolerance: float
    data: Callable = fractional_noise
    difference: Callable = lambda ours, theirs: abs(ours - theirs)
    longest: float = np.inf


def bandwidth(x):
    return int(len(x) ** 0.65)


def lags(x):
    return int(np.ceil(12 * (len(x) / 100) ** 0.25))


def scales(x):
    return np.unique(np.geomspace(8, len(x) // 8, 20).round().astype(int))


def lag_one_correlation(x):
    return np.corrcoef(np.asarray(x)[1:], np.asarray(x)[:-1])[0, 1]


def pyelw_local_whittle():
    from pyelw import LW

    return lambda x: LW().fit(x, m=bandwidth(x)).d_hat_


def pyelw_exact_local_whittle():
    from pyelw import TwoStepELW

    return lambda x: TwoStepELW().fit(x, m=bandwidth(x)).d_hat_


def arch_adf():
    from arch.unitroot import ADF

    return lambda x: ADF(x).stat


def statsmodels_kpss():
    from statsmodels.tsa.stattools import kpss

    return lambda x: kpss(x, nlags=lags(x), result_object=False)[0]


def statsmodels_adfuller():
    from statsmodels.tsa.stattools import adfuller

    return lambda x: adfuller(x, result_object=False)[0]


def mfdfa_dfa():
    from MFDFA import MFDFA

    def slope(x):
        lengths, fluctuations = MFDFA(x, lag=scales(x), q=2, order=1)
        return np.polyfit(np.log(lengths), np.log(fluctuations[:, 0]), 1)[0]

    return slope


def whittlehurst_fgn():
    from whittlehurst import whittle

    return whittle


def stochastic_fgn():
    from stochastic.processes.noise import FractionalGaussianNoise

    return lambda ask: FractionalGaussianNoise(ask["hurst"], rng=np.random.default_rng(ask["seed"])).sample(ask["n"])


def fracdiff_arfima():
    probe = ["Rscript", "-e", "library(fracdiff)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        raise ImportError("R's fracdiff is not installed")

    def fit(x):
        """Timed inside R, so that starting R and passing the data cost the peer nothing."""
        with tempfile.TemporaryDirectory() as folder:
            script, data = Path(folder, "fit.R"), Path(folder, "x.bin")
            script.write_text(_FRACDIFF)
            x.tofile(data)
            output = subprocess.run(["Rscript", script, data, str(len(x))], capture_output=True, text=True, check=True)
        return Timed(*map(float, output.stdout.split()))

    return fit


def ratios(at_5_000, at_100_000):
    return {5_000: at_5_000, 100_000: at_100_000}


JOBS = (
    Job(
        "Local Whittle",
        "pyelw",
        lambda x: lmcore.local_whittle(x, bandwidth(x)).d,
        pyelw_local_whittle,
        ratios(5, 2),
        tolerance=1e-5,
    ),
    Job(
        "Exact local Whittle",
        "pyelw",
        lambda x: lmcore.exact_local_whittle(x, bandwidth(x)).d,
        pyelw_exact_local_whittle,
        ratios(8, 8),
        tolerance=1e-4,
    ),
    Job("ADF, automatic lag", "arch", lambda x: lmcore.adf(x).statistic, arch_adf, ratios(10, 50), tolerance=1e-6),
    Job(
        "KPSS",
        "statsmodels",
        lambda x: lmcore.kpss(x, lags(x)).statistic,
        statsmodels_kpss,
        ratios(1.5, 1),
        tolerance=1e-6,
    ),
    # MFDFA cuts blocks from both ends of the series, and lmcore from the start only.
    Job("DFA, 20 scales", "MFDFA", lambda x: lmcore.dfa(x, scales(x)).hurst, mfdfa_dfa, ratios(3, 3), tolerance=0.03),
    Job(
        "Whittle fit of FGN",
        "whittlehurst",
        lambda x: lmcore.fit(x, "fgn").d + 0.5,
        whittlehurst_fgn,
        ratios(5, 5),
        tolerance=0.01,
        data=lambda n, seed: np.asarray(lmcore.simulate("fgn", n, seed, hurst=0.8)),
    ),
    # fracdiff maximises an approximate likelihood in time, and lmcore Whittle's.
    Job(
        "ARFIMA(1,d,1) fit",
        "fracdiff",
        lambda x: lmcore.fit(x, "arfima", order=(1, 1)).d,
        fracdiff_arfima,
        ratios(2, 3),
        tolerance=0.03,
        data=lambda n, seed: np.asarray(lmcore.simulate("arfima", n, seed, d=0.3, ar=0.3, ma=0.4)),
    ),
    # The draws differ, so agreement means one lag-one correlation, within five standard errors at n = 5,000.
    # H changes with every call, because both sides keep the last spectrum.
    Job(
        "FGN simulation",
        "stochastic",
        lambda ask: lmcore.simulate("fgn", **ask),
        stochastic_fgn,
        ratios(1, 1),
        tolerance=0.12,
        data=lambda n, seed: {"n": n, "seed": seed, "hurst": 0.7 + seed / 1e6},
        difference=lambda ours, theirs: abs(lag_one_correlation(ours) - lag_one_correlation(theirs)),
    ),
    Job(
        "All of `analyze`, against one `adfuller`",
        "statsmodels",
        lambda x: lmcore.analyze(x).results["adf"].statistic,
        statsmodels_adfuller,
        {5_000: 1},
        tolerance=1e-6,
        longest=20_000,
    ),
)
