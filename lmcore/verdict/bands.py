"""The periodogram of the cosine transform, averaged in bands.

The cosine transform is used in place of Fourier's because it does not join the end of the series to its start. Its
coefficients are exactly independent for white noise and for a random walk, and nearly so for all that lies between.
"""

import numpy as np
from scipy import fft

from lmcore.core.numeric import ROUNDING, Array

_GROWTH = 0.22
_WIDEST = 1 / 24
_NARROWEST_RANGE = 48


def cosine_transform(values: Array) -> Array:
    """Coefficients 1..n - 1, at frequencies pi j / n. Their squares have the variance of white noise as their mean."""
    return fft.dct(values, norm="ortho")[..., 1:]


class Bands:
    """About fifty bands for a series of n values: single coefficients first, then wider and wider.

    Attributes:
        starts: The position of each band's first coefficient.
        sizes: The number of coefficients in each.
        frequencies: The middle of each.
        ranges: How many bands are left when none, one, two... of the top octaves are dropped.
    """

    def __init__(self, n: int) -> None:
        self.n = n
        edges = [0]
        while edges[-1] < n - 1:
            edges.append(edges[-1] + max(1, round(min(_GROWTH * edges[-1], _WIDEST * n))))
        self.starts = np.array(edges[:-1])
        self.sizes = np.diff(self.starts, append=n - 1)
        self.frequencies = (self.starts + (self.sizes + 1) / 2) * np.pi / n
        octaves = np.arange(1 + max(0, int(np.log2(n / _NARROWEST_RANGE))))
        self.ranges = np.searchsorted(self.frequencies, np.pi / 2.0**octaves)

    def total(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts, axis=-1)

    def power(self, coefficients: Array, kept: Array) -> Array:
        """The mean square in each band of the coefficients for which `kept` is 1."""
        return self.total(coefficients**2 * kept) / np.maximum(self.total(kept), 1) + ROUNDING
