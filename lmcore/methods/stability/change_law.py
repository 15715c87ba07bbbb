"""The null law of the statistic for a change in d: that of Gaussian white noise, cleaned and tested like any series.

`python -m lmcore.methods.stability.change_law` simulates its table again.
"""

from functools import cache
from pathlib import Path

import numpy as np
import scipy

from lmcore.core.numeric import Array
from lmcore.methods.stability.change_statistic import clean, wald_path

_DRAWS = {100: 20_000, 200: 20_000, 500: 20_000, 1_000: 10_000, 2_000: 6_000, 5_000: 4_000}
_SCORES = np.linspace(-3, 3, 31)  # Normal scores of the stored quantiles. Further out, too few draws fall.
_STRAIGHT_FROM = 20  # From this row on (the top 16%), the score is nearly straight in the root of the statistic.
_BATCH_VALUES = 50_000  # Keeps a batch in the processor's cache.
_TABLE = Path(__file__).with_suffix(".csv")


def change_tail(statistic: float, n: int) -> float:
    """The chance of a larger statistic when d is constant. Below 0.001 it gives only the order of magnitude."""
    roots = np.sqrt([np.interp(np.log(n), np.log(list(_DRAWS)), row) for row in _quantiles()])
    slope = (_SCORES[-1] - _SCORES[_STRAIGHT_FROM]) / (roots[-1] - roots[_STRAIGHT_FROM])
    root = np.sqrt(statistic)
    return float(scipy.special.ndtr(-np.interp(root, roots, _SCORES) - slope * max(root - roots[-1], 0)))


@cache
def _quantiles() -> Array:
    return np.loadtxt(_TABLE, delimiter=",", skiprows=1)[:, 1:]


def simulate_law(n: int, draws: int, seed: int) -> Array:
    generator = np.random.default_rng([seed, n])
    batches = np.array_split(np.arange(draws), 1 + draws * n // _BATCH_VALUES)
    noises = (generator.standard_normal((len(batch), n)) for batch in batches)
    return np.concatenate([wald_path(clean(noise).shocks)[1].max(axis=-1) for noise in noises])


if __name__ == "__main__":
    shares = scipy.special.ndtr(_SCORES)
    columns = [np.quantile(simulate_law(n, draws, seed=0), shares) for n, draws in _DRAWS.items()]
    header = ",".join(["tail", *(f"n_{n}" for n in _DRAWS)])
    np.savetxt(_TABLE, np.column_stack([1 - shares, *columns]), fmt="%.5f", delimiter=",", header=header, comments="")
