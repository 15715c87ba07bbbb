"""The one model behind the mean, the trend and the level shift: block means of fractional Gaussian noise.

Averaging in blocks leaves little short-run correlation, and differencing the averages removes the unknown level, so
one exact likelihood serves stationary and wandering series alike. Answers are averaged over a grid of d by that
likelihood, which carries the uncertainty of d into them.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from lmcore.core.errors import InputError, require_length
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, floor
from lmcore.core.sample import Sample, SeriesLike, as_single
from lmcore.methods.cleaning import MIN_LENGTH, lasting_flaws, set_seasons_aside

GRID = np.linspace(-0.49, 1.49, 100)  # It steps over d = 0.5, where the covariance vanishes.
_EXPONENT = 0.65  # As many blocks as the headline estimate has frequencies.
_MOST_BLOCKS = 200  # The work grows with the cube of this, while the intervals hardly narrow.
EXACT_FIT = 1e-12  # Rounding leaves about this share of a sum of squares after a perfect fit.


@dataclass(frozen=True)
class Blocks:
    """The blocks of a series of n values, and the law of their differenced means at each d of `GRID`.

    Attributes:
        edges: Block i holds the values after `edges[i]`, up to and including `edges[i + 1]`.
        precisions: The inverse covariance matrices, in units of the variance of the whole series' mean.
        log_determinants: Those of the covariance matrices.
    """

    edges: np.ndarray
    precisions: Array
    log_determinants: Array

    @property
    def count(self) -> int:
        return len(self.edges) - 1

    def means(self, values: Array) -> Array:
        return np.add.reduceat(values, self.edges[:-1]) / np.diff(self.edges)

    def products(self, left: Array, right: Array) -> Array:
        """left' V^-1 right, at each d."""
        return self.precisions @ right @ left

    def deviances(self, squares: Array) -> Array:
        """-2 log likelihood with the scale fitted, from residual sums of squares with d on the last axis."""
        return self.log_determinants + (self.count - 1) * np.log(squares)


def covariance(edges: np.ndarray, d: float) -> Array:
    """That of the differenced block means."""
    variogram = (np.abs(edges[:, None] - edges) / edges[-1]) ** (2 * d + 1)
    widths = np.diff(edges) / edges[-1]
    of_means = np.sign(d - 0.5) * np.diff(np.diff(variogram), axis=0) / (2 * np.outer(widths, widths))
    return np.diff(np.diff(of_means), axis=0)


@lru_cache(maxsize=3)  # Each holds up to 32 MB.
def blocks_of(n: int) -> Blocks:
    count = min(floor(n**_EXPONENT), _MOST_BLOCKS)
    edges = np.arange(count + 1) * n // count
    precisions, log_determinants = np.empty((len(GRID), count - 1, count - 1)), np.empty(len(GRID))
    for place, d in enumerate(GRID):
        root = np.linalg.cholesky(covariance(edges, d))
        whitening = scipy.linalg.lapack.dtrtri(root, lower=True)[0]
        precisions[place], log_determinants[place] = whitening.T @ whitening, 2 * np.log(root.diagonal()).sum()
    return Blocks(edges, precisions, log_determinants)


def in_blocks(x: SeriesLike, deseasonalize: bool, what: str) -> tuple[Sample, Blocks, Array, tuple[Note, ...]]:
    """The checked series, its blocks, the differences of their means, and notes on what was done to it."""
    given = as_single(x)
    require_length(given.n, MIN_LENGTH, what)
    sample, notes = set_seasons_aside(given, deseasonalize)
    blocks = blocks_of(sample.n)
    changes = np.diff(blocks.means(sample.centred))
    if changes @ changes <= EXACT_FIT**2 * given.variance:
        raise InputError("Every stretch of the series has the same average, as when it repeats exactly.")
    return sample, blocks, changes, (*getattr(given, "notes", ()), *notes, *lasting_flaws(given))


def weights_from(deviances: Array) -> Array:
    weights = np.exp((deviances.min() - deviances) / 2)
    return weights / weights.sum()


def mixed_tail(distance: float, weights: Array, scales: Array, freedom: int) -> float:
    """The chance of an error beyond `distance` on either side, under a mixture of scaled Student laws."""
    return min(float(2 * weights @ scipy.special.stdtr(freedom, -distance / scales)), 1.0)


def half_width(confidence: float, weights: Array, scales: Array, freedom: int) -> float:
    """The distance that errors stay within, with this chance. It lies between those of the mixture's parts."""
    parts = np.log(scipy.special.stdtrit(freedom, (1 + confidence) / 2) * scales)

    def excess(log_distance: float) -> float:
        return mixed_tail(np.exp(log_distance), weights, scales, freedom) - (1 - confidence)

    return float(np.exp(scipy.optimize.brentq(excess, parts.min() - 1, parts.max() + 1)))
