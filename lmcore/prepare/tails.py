"""Keep extreme values and turbulent spells from deciding the verdict."""

import numpy as np
import scipy

from lmcore.core.autoregression import select_autoregression
from lmcore.core.numeric import ROUNDING, Array, centre
from lmcore.core.sample import autocovariances

TIE = 1e-10
"""Standardised values this close are equal but for rounding."""
WANDERS = 0.04
"""A series with less `roughness` than this has no level to which it soon returns."""
_MAX_ORDER = 8  # Covers a week of daily values.
_SPREAD_BLOCKS = 10  # So many spreads fall nearly in order by chance less than once in 1,000.


def standardise(values: Array) -> Array:
    centred = centre(values)
    return centred / centred.std()


def needs_ranks(standard: Array) -> bool:
    """Whether a series of mean 0 and variance 1 is far from bell-shaped, and loses nothing by being ranked.

    Ranks would bend the path of a series that wanders, and undo the cancelling in one that was differenced.
    """
    n, squares = len(standard), standard**2
    skewness, kurtosis = squares @ standard / n, squares @ squares / n - 3
    lopsided = abs(skewness) > 0.5 + 2 * np.sqrt(6 / n)
    heavy = kurtosis > 1 + 2 * np.sqrt(24 / n)
    return bool((lopsided or heavy) and WANDERS < roughness(standard) < 1.2 and not has_moving_floor(standard))


def roughness(values: Array) -> float:
    """One minus the first autocorrelation."""
    return float(np.mean(np.diff(values) ** 2) / 2 / (values.var() + ROUNDING**2))


def has_moving_floor(standard: Array) -> bool:
    """Rain less its season has dry days that are nearly but not quite tied. Ranks would blow that up into a signal."""
    steps = np.abs(np.diff(standard))
    return bool(roughness(standard) > 0.4 and np.mean((steps > TIE) & (steps < 0.02 * steps.mean())) > 0.2)


def commonest(standard: Array) -> tuple[float, float]:
    """The value that occurs most often, and its share."""
    ordered = np.sort(standard)
    starts = np.flatnonzero(np.diff(ordered, prepend=-np.inf) > TIE)
    counts = np.diff(starts, append=len(ordered))
    return float(ordered[starts[counts.argmax()]]), float(counts.max() / len(ordered))


def normal_scores(standard: Array) -> Array:
    """Replace each value by the normal quantile of its rank. Values equal up to rounding share a rank."""
    order = np.argsort(standard)
    starts = np.flatnonzero(np.diff(standard[order], prepend=-np.inf) > TIE)
    counts = np.diff(starts, append=len(standard))
    scores = np.empty_like(standard)
    scores[order] = np.repeat(scipy.special.ndtri((starts + counts / 2) / len(standard)), counts)
    return scores


def whitening_filter(centred: Array) -> Array:
    """The weights that turn a series into its one-step innovations, from an autoregression chosen by BIC."""
    covariances = autocovariances(centred, _MAX_ORDER)
    covariances[0] += 1e-9 * covariances[0] + ROUNDING  # A noiseless remainder counts as white.
    coefficients, order = select_autoregression(covariances, len(centred), np.log(len(centred)))
    return np.append(1.0, -coefficients[:order])


def predictable_share(standard: Array) -> float:
    """The share of the variance that past values explain."""
    return float(1 - np.convolve(standard, whitening_filter(standard), "valid").var())


def turbulence(standard: Array) -> float:
    """By how many times uneven volatility shrinks the effective length: mean(sigma^4) / mean(sigma^2)^2.

    sigma is the size of the one-step innovations in blocks of sqrt(n). Only products of different innovations enter,
    so lone outliers, which do a periodogram no harm, do not count.
    """
    steps = centre(np.diff(standard))
    series = steps if steps.var() < 0.1 else standard
    squares = np.convolve(series, whitening_filter(series), "valid") ** 2
    blocks = int(np.sqrt(len(squares)))
    starts = np.arange(blocks) * len(squares) // blocks
    sizes = np.diff(starts, append=len(squares))
    products = np.add.reduceat(squares, starts) ** 2 - np.add.reduceat(squares**2, starts)
    return max(1.0, float(np.mean(products / (sizes * (sizes - 1))) / (squares.mean() + ROUNDING) ** 2))


def spread_growth(standard: Array) -> float:
    """The last spread over the first, if it rises or falls steadily through the series, and otherwise 1."""
    if len(standard) < 10 * _SPREAD_BLOCKS or roughness(standard) < WANDERS:
        return 1.0
    steps = np.abs(np.diff(standard))
    spreads = np.array([block.mean() for block in np.array_split(steps, _SPREAD_BLOCKS)]) + TIE
    agreement = np.corrcoef(np.arange(_SPREAD_BLOCKS), spreads.argsort().argsort())[0, 1]
    growth = float(spreads[-2:].mean() / spreads[:2].mean())
    return growth if abs(agreement) > 0.92 and not 0.45 < growth < 2.2 else 1.0
