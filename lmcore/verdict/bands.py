"""The periodogram of the cosine transform, averaged in bands.

The cosine transform is used in place of Fourier's because it does not join the end of the series to its start. Its
coefficients are exactly independent for white noise and for a random walk, and nearly so for all that lies between.
"""

import numpy as np
import scipy

from lmcore.core.numeric import ROUNDING, Array
from lmcore.spectral.bins import Bins

_GROWTH = 0.22  # A power law changes little within a band this much wider than the last.
_WIDEST = 1 / 24  # As a share of all frequencies: narrow enough for the shape of a short ARMA model.
_SLOW_SHARE = 1 / 25  # Over waves of 50 steps or more, a short-run part is all but constant.
_SLOW_COUNT = (6, 64)  # Enough to fix a scale; more would leave a long series' short run too little room.
_FEWEST_FAST = 4  # From this many coefficients on, the logarithm of a band's power is close to normal.


def cosine_transform(values: Array) -> Array:
    """Coefficients 1..n - 1, at frequencies pi j / n. Their squares have the variance of white noise as their mean."""
    return scipy.fft.dct(values, norm="ortho")[..., 1:]


class Bands(Bins):
    """About fifty bands for a series of n values: single coefficients first, then wider and wider.

    Attributes:
        frequencies: The middle of each band.
        slow: How many of the first bands count as slow, and are left to the slow part of an explanation.
    """

    def __init__(self, n: int) -> None:
        self.n = n
        slow_edge, edges = np.clip(_SLOW_SHARE * n, *_SLOW_COUNT), [0]
        while edges[-1] < n - _FEWEST_FAST:
            fewest = 1 if edges[-1] < slow_edge else _FEWEST_FAST
            edges.append(edges[-1] + max(fewest, round(min(_GROWTH * edges[-1], _WIDEST * n))))
        super().__init__(np.array(edges[:-1]), n - 1)
        self.frequencies = (self.starts + (self.sizes + 1) / 2) * np.pi / n
        self.slow = int(np.count_nonzero(self.starts < slow_edge))

    def power(self, coefficients: Array, kept: Array) -> Array:
        """The mean square in each band of the coefficients for which `kept` is 1."""
        return self.total(coefficients**2 * kept) / np.maximum(self.total(kept), 1) + ROUNDING
