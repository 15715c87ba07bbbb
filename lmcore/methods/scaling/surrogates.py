"""Copies of a series that keep some of its features and lose the rest."""

from collections.abc import Iterator

import numpy as np
import scipy

from lmcore.core.numeric import Array, Progress, Value

MAX_DRAWS = 9_999
_BATCH_VALUES = 60_000  # A batch and its temporaries then stay near the processor's cache.
_ROUNDS = 20  # Of matching amplitudes and values in turn; docs/scaling.md gives the test's size with this many.


def shuffles(values: Array, draws: int, generator: np.random.Generator, progress: Progress) -> Iterator[Array]:
    """Stacks of the values in random order, `draws` rows in all. They keep the distribution and lose all memory."""
    rows = max(1, _BATCH_VALUES // len(values))
    for done in range(0, draws, rows):
        yield np.array([generator.permutation(values) for _ in range(min(rows, draws - done))])
        progress(min(done + rows, draws) / draws)


def match_spectrum(stack: Array, values: Array) -> Array:
    """Reorder each shuffle of `values` until it has nearly their periodogram: IAAFT (Schreiber and Schmitz 1996)."""
    amplitudes, ordered = np.abs(scipy.fft.rfft(values)), np.sort(values)
    stack = stack.copy()
    for _ in range(_ROUNDS):
        transform = scipy.fft.rfft(stack)
        transform *= amplitudes / np.maximum(np.abs(transform), 1e-100)
        np.put_along_axis(stack, scipy.fft.irfft(transform, len(values)).argsort(axis=-1), ordered, axis=-1)
    return stack


def central_range(draws: Array) -> tuple[Value, Value]:
    """The bounds, along the first axis, between which one more draw falls 95% of the time. NaNs are left out."""
    draws = draws[np.isfinite(draws).reshape(len(draws), -1).all(axis=1)]
    if not len(draws):
        return np.nan, np.nan
    low, high = np.quantile(draws, [0.025, 0.975], axis=0, method="weibull")
    return low, high
