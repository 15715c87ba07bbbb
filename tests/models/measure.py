"""Print the simulated figures of docs/models.md and docs/compare.md: python -m tests.models.measure."""

import numpy as np

from lmcore.core.sample import Sample
from lmcore.methods.adequacy import goodness_of_fit as checks
from lmcore.methods.comparison.two_sample import compare
from lmcore.models import fit
from lmcore.models.parameters import Parameters
from lmcore.models.prediction import standardised_errors
from lmcore.processes import simulate, simulate_pair
from lmcore.spectral.theory import fgn_autocovariances

RUNS = 500
CASES = [
    ("arfima", {"d": 0.4}, (0, 0)),
    ("arfima", {"d": 0.8}, (0, 0)),
    ("fgn", {"hurst": 0.8}, (0, 0)),
    ("arfima", {"d": 0.2, "ar": 0.5}, (1, 0)),
    ("arfima", {"d": 0.3, "ar": 0.5, "ma": 0.3}, (1, 1)),
    ("arma", {"ar": 0.8}, (1, 0)),
]


def percent(hits):
    return np.round(100 * np.mean(hits, axis=0), 1)


def coverage(n, family, truth, order):
    """How often the 95% intervals hold d, and the values 1, 10 and 100 steps ahead."""
    d, hits = truth.get("d", truth.get("hurst", 0.5) - 0.5), []
    for x in simulate(family, n + 100, 0, replications=RUNS, **truth):
        model = fit(x[:n], family, order)
        table = model.forecast(100)
        inside = ((table.lower <= x[n:]) & (x[n:] <= table.upper)).to_numpy()
        hits.append([np.nan if model.d is None else abs(model.d - d) < 1.96 * model.stderr, *inside[[0, 9, 99]]])
    return percent(hits)


def white_noise_rejections(n, process, **truth):
    """How often Chen and Deo's test rejects, plainly and by random signs, and how often clustering is noted."""
    hits = []
    for seed, x in enumerate(simulate(process, n, 0, replications=RUNS, **truth)):
        result = checks.goodness_of_fit(fit(x, "white_noise"), draws=99, seed=seed)["chen_deo"]
        hits.append([result.pvalue <= 0.05, result.calibrated_pvalue <= 0.05, bool(result.notes)])
    return percent(hits)


def truncation_error(n, d):
    """How far the truncated filter moves Hong's z."""
    sample = Sample(simulate("fgn", n, 0, hurst=d + 0.5))
    truncated, exact = (checks.Whitened(sample, Parameters("fgn", d)) for _ in range(2))
    exact.residuals = Sample(standardised_errors(sample.centred, fgn_autocovariances(d, n - 1), n - 1))
    return np.ptp([checks.hong(one, "bartlett", checks.default_bandwidth(n)).statistic for one in (truncated, exact)])


if __name__ == "__main__":
    for case in CASES:
        print("Coverage at n = 500 and 2,000", *case, *(coverage(n, *case) for n in (500, 2000)))
    for process, truth in (("white_noise", {}), ("student", {"degrees": 3}), ("garch", {"alpha": 0.09, "beta": 0.9})):
        print("Fit at n = 512 and 4,096", process, *(white_noise_rejections(n, process, **truth) for n in (512, 4096)))
    print("Hong's z at n = 60,000", *(truncation_error(60_000, d) for d in (-0.3, 0.45)))
    for d1, d2 in ((0.2, 0.2), (0.2, 0.3), (0.1, 0.3), (0.0, 0.4)):
        pairs = (simulate_pair(n, 0, replications=2 * RUNS, d1=d1, d2=d2) for n in (256, 1024, 4096))
        print("Two series at n = 256, 1,024 and 4,096", d1, d2, *(percent(compare(*xy).pvalue <= 0.05) for xy in pairs))
