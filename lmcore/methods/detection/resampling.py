"""Bootstrap draws: resampled shocks, fractional series built from them, and the rank of a statistic among draws."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lmcore.core.autoregression import select_autoregression
from lmcore.core.filters import arma_filter, causal_filter, fractional_difference, fractional_weights
from lmcore.core.numeric import Array, Progress, Value, centre, column
from lmcore.core.sample import Sample, autocovariances
from lmcore.spectral.theory import fractional_autocovariances

Bootstrap = Literal["iid", "stationary", "sieve"]
BOOTSTRAPS = ("iid", "stationary", "sieve")
MAX_DRAWS = 100_000  # Enough for a p-value to three decimals.

_BATCH_VALUES = 100_000  # Batches of this many values stay in the processor's cache.
_SIEVE_ORDER = 10  # The most that AIC may choose.
_SIEVE_BURN_IN = 100  # The shocks have short memory, so ten times that order forgets the start.


@dataclass(frozen=True)
class Resampler:
    """`draw` makes the given number of new series of shocks, whose long-run standard deviation is known."""

    draw: Callable[[np.random.Generator, int], Array]
    long_run_deviation: float


def in_batches(draws: int, n: int, run: Callable[[int], Array], progress: Progress | None = None) -> Array:
    """Call `run` with numbers of series that add up to `draws`, and join its results on their last axis."""
    # glibc keeps freed memory up to twice the largest block it has seen freed. Without this untouched one, it hands
    # each batch's arrays back to the system, and fetching them again takes half of the time.
    np.empty(20 * _BATCH_VALUES)
    size, results = max(_BATCH_VALUES // n, 1), []
    for done in range(0, draws, size):
        results.append(run(min(size, draws - done)))
        if progress:
            progress(min(done + size, draws) / draws)
    return np.concatenate(results, axis=-1)


def rank_pvalue(observed: float, simulated: Array) -> float:
    """(1 + draws at least as large) / (1 + draws), over the draws that have a value. NaN if there are none."""
    valid = simulated[~np.isnan(simulated)]
    if np.isnan(observed) or not len(valid):
        return np.nan
    return (1 + int((valid >= observed).sum())) / (1 + len(valid))


def fractional_residuals(sample: Sample, d: Value) -> Array:
    """The centred (1 - L)^d of the series, measured from its mean if d < 1/2 and else from its first value."""
    origin = np.where(column(d) < 0.5, 0.0, sample.centred[..., :1])
    return centre(fractional_difference(sample.centred - origin, d))


def resampler(shocks: Array, bootstrap: Bootstrap, block: float) -> Resampler:
    """Resample centred shocks singly, in blocks of mean length `block`, or through a fitted autoregression."""
    if bootstrap == "sieve":
        return _sieve(shocks)
    return _circular_blocks(shocks, 1 if bootstrap == "iid" else block)


def fractional_bootstrap(
    shocks: Resampler,
    d: float,
    n: int,
    statistic: Callable[[Sample], Array],
    draws: int,
    generator: np.random.Generator,
    progress: Progress | None = None,
) -> Array:
    """Apply `statistic`, which takes a stack, to `draws` series of n values and memory d built from the shocks.

    Filtering from a standing start would miss the shocks before the sample, so a Gaussian term stands in for
    them: the type I correction of Davidson and Hashimzade (2009).
    """
    sums = max(int(np.floor(d + 0.5)), 0)
    weights = fractional_weights(sums - d, n)
    presample = shocks.long_run_deviation * presample_factors(min(d - sums, 0.499), n)

    def run(count: int) -> Array:
        values = causal_filter(shocks.draw(generator, count), weights)
        values += generator.standard_normal((count, len(presample))) @ presample
        for _ in range(sums):
            values = values.cumsum(axis=-1)
        return statistic(Sample(values))

    return in_batches(draws, n, run, progress)


def presample_factors(d: float, n: int) -> Array:
    """Rows F such that F'F is, within 1e-6, the covariance that shocks before the sample add to fractional noise.

    Pivoted Cholesky needs about ten columns of that n by n matrix, and each is one convolution.
    """
    covariances, weights = fractional_autocovariances(d, n - 1), fractional_weights(-d, n)
    unexplained = covariances[0] - np.cumsum(weights**2)
    factors = np.empty((0, n))
    while unexplained.max() > 1e-6:
        pivot = int(unexplained.argmax())
        within_sample = causal_filter(weights, weights[pivot::-1])
        remainder = covariances[np.abs(np.arange(n) - pivot)] - within_sample - factors[:, pivot] @ factors
        factors = np.vstack((factors, remainder / np.sqrt(unexplained[pivot])))
        unexplained -= factors[-1] ** 2
    return factors


def _circular_blocks(shocks: Array, block: float) -> Resampler:
    """The stationary bootstrap of Politis and Romano (1994). Blocks of length 1 are independent draws."""
    n = len(shocks)

    def draw(generator: np.random.Generator, count: int) -> Array:
        opens = generator.random(count * n) < 1 / block
        opens[::n] = True
        starts = np.flatnonzero(opens)
        offsets = generator.integers(n, size=len(starts)) - starts % n
        positions = np.repeat(offsets, np.diff(starts, append=count * n)).reshape(count, n) + np.arange(n)
        return shocks.take(positions, mode="wrap")

    linear = autocovariances(shocks, n - 1)
    circular = linear[1:] + linear[:0:-1]
    lags = np.arange(1, n)
    same_block = (1 - lags / n) * (1 - 1 / block) ** lags
    return Resampler(draw, np.sqrt(max(linear[0] + 2 * same_block @ circular, 0)))


def _sieve(shocks: Array) -> Resampler:
    n = len(shocks)
    padded, order = select_autoregression(autocovariances(shocks, _SIEVE_ORDER), n, penalty=2)
    ar = padded[:order]
    residuals = centre(arma_filter(shocks, ma=-ar)[order:])

    def draw(generator: np.random.Generator, count: int) -> Array:
        return arma_filter(generator.choice(residuals, (count, _SIEVE_BURN_IN + n)), ar)[:, _SIEVE_BURN_IN:]

    return Resampler(draw, residuals.std() / (1 - ar.sum()))
