"""Spectra at a fixed, evenly spread set of parameter values: one row per draw, one column per band."""

import numpy as np

from lmcore.core.numeric import Array
from lmcore.spectral.gain import difference_gain, first_order_gain, lag_gain
from lmcore.verdict.bands import Bands

# An autoregression that forgets fewer times than this in the sample cannot be told from a random walk.
FEWEST_RETURNS = 8


def _even_points(count: int, dimensions: int) -> Array:
    """Points of the unit cube, shaped (dimensions, count, 1), by Roberts's (2018) generalised golden ratio."""
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (max(dimensions, 1) + 1))
    steps = ratio ** -np.arange(1.0, dimensions + 1)
    return (0.5 + steps[:, None, None] * np.arange(count)[:, None]) % 1


class Draws:
    """The building blocks of a spectrum.

    Each parameter takes the next coordinate of a Kronecker sequence, so any leading run of rows is evenly spread.
    `d` keeps the memory parameter of each row, once a power law has been drawn.
    """

    def __init__(self, bands: Bands, count: int, dimensions: int) -> None:
        self.frequencies, self.n = bands.frequencies, bands.n
        self._shares = bands.sizes / bands.sizes.sum()
        self._difference = difference_gain(self.frequencies)
        self.d: Array = np.zeros((1, 1))
        self._count, self._coordinates = count, iter(_even_points(count, dimensions))

    def uniform(self, low: float, high: float) -> Array:
        return low + (high - low) * next(self._coordinates)

    def log_uniform(self, low: float, high: float) -> Array:
        return np.exp(self.uniform(np.log(low), np.log(high)))

    def with_variance(self, spectrum: Array, low: float, high: float) -> Array:
        """Scale a spectrum so that its expected variance in the sample lies between `low` and `high`."""
        return spectrum * (self.log_uniform(low, high) / (spectrum @ self._shares)[..., None])

    def _ar1(self, root: Array) -> Array:
        return 1 / first_order_gain(root, self._difference)

    def _ar2(self, first: Array, second: Array) -> Array:
        return 1 / lag_gain(np.hstack([first, second]), self.frequencies)

    def white(self) -> Array:
        return np.ones((1, len(self.frequencies)))

    def ar(self, low: float, high: float) -> Array:
        return self._ar1(self.uniform(low, high))

    def ar2(self, bound: float) -> Array:
        first, second = self.uniform(-bound, bound), self.uniform(-bound, bound)  # Partial autocorrelations.
        return self._ar2(first * (1 - second), second)

    def slow_ar(self, shortest: float, longest: float, returns: float = FEWEST_RETURNS) -> Array:
        """An AR(1) that forgets in `shortest` to `longest` steps, and at least `returns` times in the sample."""
        longest = max(min(longest, self.n / returns), 3)
        return self._ar1(1 - 1 / self.log_uniform(min(shortest, longest / 1.5), longest))

    def swing(self) -> Array:
        """An AR(2) with complex roots: an irregular cycle, which comes round at least eight times.

        Every family gets the same cycles. A peak is so sharp that a family with a luckier one would win by that alone.
        """
        place, width = _even_points(self._count, 2)
        angle = 2 * min(8 * np.pi / self.n, 0.5) ** place
        radius = np.exp(-angle * 0.08**width)
        return self._ar2(2 * radius * np.cos(angle), -(radius**2))

    def walk(self) -> Array:
        return self.white() / self._difference

    def near_walk(self) -> Array:
        """A random walk in a third of the draws, and otherwise an AR(1) too slow to be told from one."""
        return self._ar1(1 - np.maximum(self.uniform(-0.5, 1), 0) * FEWEST_RETURNS / self.n)

    def power_law(self, low: float, high: float) -> Array:
        self.d = self.uniform(low, high)
        return self._difference**-self.d

    def smooth(self) -> Array:
        """A curve of up to five waves. The fourth-power tail comes from its corners, and its slopes at the ends."""
        relative = self.frequencies * self.n / np.pi / self.log_uniform(1, 9)
        return 1 / (1 + relative**12) + self.log_uniform(0.01, 1) / (1 + relative**4)

    def end_effect(self, spectrum: Array) -> Array:
        """Add the floor that the two end values put under the transform of a differenced series."""
        summed = (spectrum / self._difference) @ self._shares
        return spectrum + self.log_uniform(0.1, 12) / self.n * summed[..., None]
