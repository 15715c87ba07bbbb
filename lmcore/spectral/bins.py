"""Neighbouring frequencies gathered in bins, and the rules for where the bins start."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from lmcore.core.numeric import Array


class Bins:
    """Runs of `count` positions. Each runs from its start up to the next."""

    def __init__(self, starts: np.ndarray, count: int) -> None:
        self.starts, self.sizes = starts, np.diff(starts, append=count)

    def total(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts, axis=-1)

    def mean(self, values: Array) -> Array:
        return self.total(values) / self.sizes


def widening_starts(count: int, width: Callable[[int], int]) -> np.ndarray:
    """The starts of bins whose width depends on where they start. The last may be cut short."""
    starts = [0]
    while (following := starts[-1] + width(starts[-1])) < count:
        starts.append(following)
    return np.array(starts)


def fine_at_zero(count: int, bins: int) -> Bins:
    """Up to `bins` bins that are narrow both on a log axis and on a linear one."""
    edges = np.concatenate((np.geomspace(1, count + 1, bins // 2), np.linspace(1, count + 1, bins // 2)))
    return Bins(np.unique(np.round(edges).astype(int))[:-1] - 1, count)


@lru_cache(maxsize=32)
def fine_at_both_ends(count: int, bins: int, growth: float) -> Bins:
    """Even bins, cut further by ones that widen by the factor `growth` from 0 and pi, where real roots make peaks."""
    from_end = growth ** np.arange(np.log(count) / np.log(growth)) - 1
    even = np.linspace(0, count, bins, endpoint=False)
    return Bins(np.unique(np.concatenate((from_end, count - 1 - from_end[::2], even)).astype(np.intp)), count)
