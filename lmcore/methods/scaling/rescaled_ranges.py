"""Hurst's rescaled range, averaged over the blocks of each length, and its expected value without memory."""

from collections.abc import Sequence

import numpy as np
import scipy

from lmcore.core.numeric import Array, centre
from lmcore.core.sample import Sample

_SHORT_BLOCK = 100  # NumPy finds the extremes of shorter blocks sooner when each block is a column.
_CANCELLATION = 1e-9  # A difference of running sums that is smaller than this share of them has lost too many digits.


def rescaled_ranges(sample: Sample, scales: Sequence[int]) -> Array:
    """The mean R/S of one series' blocks of each length. Constant blocks are left out, and NaN means that all are.

    Every block's mean, variance and cumulated deviations come from two running sums of the whole series.
    """
    n, lengths = sample.n, np.array(scales)
    path, squares = np.zeros(n + 1), np.zeros(n + 1)
    path[1:] = sample.partial_sums
    np.cumsum(sample.centred**2, out=squares[1:])
    counts = n // lengths
    firsts, sizes = counts.cumsum() - counts, lengths.repeat(counts)
    starts = (np.arange(len(sizes)) - firsts.repeat(counts)) * sizes
    ends = starts + sizes
    means = (path[ends] - path[starts]) / sizes
    scatter = squares[ends] - squares[starts] - sizes * means**2

    highs, lows, time, room = np.empty_like(means), np.empty_like(means), np.arange(float(max(scales))), np.empty(n)
    add_outer_product = scipy.linalg.blas.dger
    for length, count, first in zip(scales, counts.tolist(), firsts.tolist(), strict=True):
        these, flat = slice(first, first + count), room[: count * length]
        if length < _SHORT_BLOCK:
            bridges = flat.reshape(length, count)
            bridges.T[:] = path[: count * length].reshape(count, length)
            add_outer_product(-1.0, means[these], time[:length], a=bridges.T, overwrite_a=True)
            np.maximum.reduce(bridges, 0, out=highs[these])
            np.minimum.reduce(bridges, 0, out=lows[these])
        else:
            flat[:] = path[: count * length]
            add_outer_product(-1.0, time[:length], means[these], a=flat.reshape(count, length).T, overwrite_a=True)
            np.maximum.reduceat(flat, starts[these], out=highs[these])
            np.minimum.reduceat(flat, starts[these], out=lows[these])

    least = _CANCELLATION * squares[-1]
    ratios = np.add.reduceat((highs - lows) / np.sqrt(np.maximum(scatter, least)), firsts)
    ratios *= np.sqrt(lengths - 1) / counts
    for place in np.flatnonzero(np.minimum.reduceat(scatter, firsts) < least).tolist():
        ratios[place] = _block_by_block(sample.values, scales[place])
    return ratios


def _block_by_block(values: Array, length: int) -> float:
    """The definition itself, for scales at which some block is constant or nearly so."""
    blocks = values[: len(values) // length * length].reshape(-1, length)
    blocks = centre(blocks[np.ptp(blocks, axis=1) > 0])
    if not len(blocks):
        return np.nan
    return float(np.mean(np.ptp(blocks.cumsum(axis=1), axis=1) / blocks.std(axis=1, ddof=1)))


def expected_rescaled_range(length: int) -> float:
    """The mean R/S of independent normal values (Anis and Lloyd 1976), with Peters' factor for short blocks."""
    steps = np.arange(1, length)
    gammas = 1 / scipy.special.poch((length - 1) / 2, 0.5)
    return float((length - 0.5) / length * gammas / np.sqrt(np.pi) * np.sqrt((length - steps) / steps).sum())
