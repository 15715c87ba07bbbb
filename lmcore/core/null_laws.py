"""Upper tails of the laws of a Brownian bridge, computed directly so that tiny p-values keep their digits."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np
import scipy

from lmcore.core.numeric import Array, Value, clip, column, where

_TERMS = np.arange(1.0, 21) ** 2


def normal_tail(z: Value) -> Value:
    return scipy.special.ndtr(-z)


def normal_two_sided(z: Value) -> Value:
    return 2 * scipy.special.ndtr(-abs(z))


def range_tail(x: Value) -> Value:
    """The bridge's maximum less its minimum (Feller 1951). Each series is used where it converges quickly."""
    x = np.maximum(x, 1e-3)
    squares = column(x) ** 2
    large = 2 * ((4 * _TERMS * squares - 1) * np.exp(-2 * _TERMS * squares)).sum(axis=-1)
    small = np.sqrt(2) * np.pi**2.5 / x**3 * (_TERMS * np.exp(-(np.pi**2) * _TERMS / (2 * squares))).sum(axis=-1)
    return np.where(x >= 1, large, 1 - small)


def kolmogorov_tail(x: Value) -> Value:
    """The bridge's largest absolute value."""
    return scipy.special.kolmogorov(x)


def bridge_variance_tail(x: Value) -> Value:
    """The bridge's variance over time (Watson 1961)."""
    return scipy.special.kolmogorov(np.pi * np.sqrt(x))


def smirnov_tail(roots: Array, determinant: Callable[[Array], Array], smallest: float) -> Callable[[Value], Value]:
    """The tail of sum z_j^2 / roots_j by Smirnov's integral, taken as 1 below `smallest`.

    Gauss-Chebyshev nodes absorb the singularities at both ends of each stretch between two roots.
    """
    count = 128
    low, high = roots[0::2, None], roots[1::2, None]
    nodes = (low + high) / 2 + (high - low) / 2 * np.cos((np.arange(count) + 0.5) * np.pi / count)
    signs = (-1.0) ** np.arange(len(nodes))[:, None]
    weights = signs * np.sqrt((nodes - low) * (high - nodes) / -determinant(nodes)) / (count * nodes)
    starts, rates, weights = low.ravel().tolist(), nodes.ravel() / -2, weights.ravel()

    def tail(x: Value) -> Value:
        least = x if isinstance(x, float) else np.fmin.reduce(x, axis=None)
        # A stretch that starts beyond this adds less than 1e-17 of the first one.
        used = count * bisect_left(starts, starts[0] + 80 / max(smallest, least))
        total = np.exp(column(x) * rates[:used]).dot(weights[:used])
        return where(x < smallest, 1.0, clip(total, 0.0, 1.0))

    return tail


_J = np.arange(1.0, 81)
cramer_von_mises_tail = smirnov_tail((np.pi * _J) ** 2, lambda u: np.sin(np.sqrt(u)) / np.sqrt(u), 0.003)
anderson_darling_tail = smirnov_tail(
    _J * (_J + 1), lambda u: -np.cos(np.pi / 2 * np.sqrt(1 + 4 * u)) / (np.pi * u), 0.03
)
