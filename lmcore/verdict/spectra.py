"""The families of spectra that compete, each with a fixed, evenly spread set of parameter values."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lmcore.core.numeric import Array, Value
from lmcore.verdict.bands import Bands
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNIT_ROOT

# An autoregression that forgets fewer times than this in the sample cannot be told from a random walk.
FEWEST_RETURNS = 8


class Draw:
    """The building blocks of a spectrum: one row per draw of the parameters, one column per frequency.

    Each parameter takes the next coordinate of a Kronecker sequence, so any leading run of rows is evenly spread.
    `d` keeps the memory parameter of each row, once a power law has been drawn.
    """

    def __init__(self, bands: Bands, count: int, dimensions: int) -> None:
        self.frequencies, self.sizes, self.n = bands.frequencies, bands.sizes, bands.n
        self.shares = bands.sizes / bands.sizes.sum()
        self.difference = 4 * np.sin(self.frequencies / 2) ** 2  # |1 - exp(i frequency)|^2
        self.d: Array = np.zeros((1, 1))
        ratio = 2.0
        for _ in range(40):  # Roberts's (2018) generalised golden ratio.
            ratio = (1 + ratio) ** (1 / (dimensions + 1))
        steps = ratio ** -np.arange(1.0, dimensions + 1)
        self._coordinates = iter((0.5 + steps[:, None, None] * np.arange(count)[:, None]) % 1)

    def uniform(self, low: Value, high: Value) -> Array:
        return low + (high - low) * next(self._coordinates)

    def log_uniform(self, low: Value, high: Value) -> Array:
        return np.exp(self.uniform(np.log(low), np.log(high)))

    def with_variance(self, spectrum: Array, low: float, high: float) -> Array:
        """Scale a spectrum so that its expected variance in the sample lies between `low` and `high`."""
        return spectrum * (self.log_uniform(low, high) / (spectrum @ self.shares)[..., None])

    def _first_order(self, root: Array) -> Array:
        return (1 - root) ** 2 + root * self.difference

    def _second_order(self, first: Array, second: Array) -> Array:
        """|1 - first z - second z^2|^2, in a form that keeps its digits at low frequencies."""
        real = 1 - first - second - (1 - second) * self.difference / 2
        return real**2 + ((1 + second) * np.sin(self.frequencies)) ** 2

    def white(self) -> Array:
        return np.ones((1, len(self.frequencies)))

    def ar(self, low: float = -0.9, high: float = 0.9) -> Array:
        return 1 / self._first_order(self.uniform(low, high))

    def ma(self, low: float = -0.8, high: float = 0.95) -> Array:
        return self._first_order(-self.uniform(low, high))

    def ar2(self) -> Array:
        first, second = self.uniform(-0.9, 0.95), self.uniform(-0.9, 0.7)  # Partial autocorrelations.
        return 1 / self._second_order(first * (1 - second), second)

    def swing(self) -> Array:
        """An AR(2) with complex roots: an irregular cycle."""
        angle = self.log_uniform(min(16 * np.pi / self.n, 1.0), 2.0)
        radius = np.exp(-angle * self.log_uniform(0.08, 1.5))
        return 1 / self._second_order(2 * radius * np.cos(angle), -(radius**2))

    def seasonal(self) -> Array:
        """An AR(1) at a lag of 4, 7 or 12. Its peaks are narrow, so it is averaged over five points of each band."""
        lag, root = np.array([4, 7, 12])[self.uniform(0, 3).astype(int)[:, 0]], self.uniform(0.2, 0.9)
        points = self.frequencies + np.linspace(-0.4, 0.4, 5)[:, None, None] * (self.sizes - 1) * np.pi / self.n
        lags, row = np.unique(lag, return_inverse=True)
        return np.mean(1 / (1 + root**2 - 2 * root * np.cos(lags[:, None] * points)[:, row]), axis=0)

    def slow_ar(self) -> Array:
        return 1 / self._first_order(1 - self.log_uniform(FEWEST_RETURNS / self.n, 0.4))

    def near_walk(self) -> Array:
        return 1 / self._first_order(1 - self.uniform(0, FEWEST_RETURNS / self.n))

    def walk(self) -> Array:
        return self.white() / self.difference

    def power_law(self, low: float = 0.1, high: float = 0.85) -> Array:
        self.d = self.uniform(low, high)
        return self.difference**-self.d

    def smooth(self) -> Array:
        """A curve of up to five waves. The fourth-power tail comes from its slopes at the two ends."""
        relative = self.frequencies * self.n / np.pi / self.log_uniform(1, 9)
        return 1 / (1 + relative**12) + self.log_uniform(0.01, 1) / (1 + relative**4)

    def end_effect(self, spectrum: Array) -> Array:
        """Add the floor that the two end values put under the transform of a differenced series."""
        return spectrum + self.log_uniform(0.1, 12) / self.n * ((spectrum / self.difference) @ self.shares)[..., None]


@dataclass(frozen=True)
class Family:
    """Spectra of one form. `weight` is the prior weight, and `dimensions` the number of parameters."""

    label: str
    name: str
    weight: float
    dimensions: int
    spectrum: Callable[[Draw], Array]


# Each explanation gets much the same short-run shapes, or else the one with the most would win by those alone.
FAMILIES = (
    Family(SHORT, "white noise", 8, 0, lambda p: p.white()),
    Family(SHORT, "AR(1)", 5, 1, lambda p: p.ar()),
    Family(SHORT, "MA(1)", 1, 1, lambda p: p.ma()),
    Family(SHORT, "ARMA(1,1)", 1.5, 2, lambda p: p.ar() * p.ma()),
    Family(SHORT, "AR(2)", 1, 2, lambda p: p.ar2()),
    Family(SHORT, "ARMA(2,1)", 1, 3, lambda p: p.ar2() * p.ma()),
    Family(SHORT, "seasonal AR", 0.5, 3, lambda p: p.seasonal() * p.ar(-0.3, 0.9)),
    Family(SHORT, "irregular cycle", 1, 3, lambda p: p.with_variance(p.swing(), 0.3, 1e4) + 1),
    Family(SHORT, "slow AR(1)", 2, 1, lambda p: p.slow_ar()),
    Family(SHORT, "slow AR(2)", 1, 2, lambda p: p.slow_ar() * p.ar()),
    Family(SHORT, "slow AR(3)", 0.3, 3, lambda p: p.slow_ar() * p.ar2()),
    Family(SHORT, "AR(1) + noise", 1.2, 2, lambda p: p.with_variance(p.ar(0.8, 0.95), 0.2, 2) + 1),
    Family(SHORT, "slow AR(1) + noise", 2, 2, lambda p: p.with_variance(p.slow_ar(), 0.05, 20) + 1),
    Family(SHORT, "slow AR(1) + AR(1)", 0.7, 3, lambda p: p.with_variance(p.slow_ar(), 0.05, 20) + p.ar(-0.5, 0.8)),
    Family(LONG, "fractional noise", 12, 1, lambda p: p.power_law()),
    Family(LONG, "ARFIMA(1,d,0)", 4, 2, lambda p: p.power_law() * p.ar(-0.7, 0.7)),
    Family(LONG, "ARFIMA(0,d,1)", 2, 2, lambda p: p.power_law() * p.ma(-0.5, 0.8)),
    Family(LONG, "ARFIMA(1,d,1)", 0.7, 3, lambda p: p.power_law() * p.ar(-0.3, 0.7) * p.ma(0, 0.8)),
    Family(LONG, "seasonal ARFIMA", 0.3, 3, lambda p: p.seasonal() * p.power_law()),
    Family(LONG, "ARFIMA(2,d,0)", 1, 3, lambda p: p.power_law() * p.ar2()),
    Family(LONG, "fractional + noise", 1.4, 2, lambda p: p.with_variance(p.power_law(0.25, 0.7), 0.1, 10) + 1),
    Family(
        LONG, "ARFIMA + noise", 0.5, 3, lambda p: p.with_variance(p.power_law(0.2, 0.5) * p.ar(-0.6, 0.5), 0.5, 10) + 1
    ),
    Family(SHIFTS, "trend + noise", 1, 3, lambda p: p.with_variance(p.smooth(), 0.03, 100) + 1),
    Family(SHIFTS, "trend + AR(1)", 1, 4, lambda p: p.with_variance(p.smooth(), 0.1, 100) + p.ar(-0.5, 0.85)),
    Family(SHIFTS, "trend + AR(2)", 0.15, 5, lambda p: p.ar2() * (p.with_variance(p.smooth(), 0.1, 100) + 1)),
    Family(SHIFTS, "drift + noise", 1, 1, lambda p: p.with_variance(p.walk(), 0.03, 4) + 1),
    Family(SHIFTS, "drift + AR(1)", 0.7, 2, lambda p: p.with_variance(p.walk(), 0.05, 4) + p.ar(-0.5, 0.7)),
    Family(SHIFTS, "drift + AR(2)", 0.15, 3, lambda p: p.ar2() * (p.with_variance(p.walk(), 0.05, 4) + 1)),
    Family(UNIT_ROOT, "random walk", 5, 0, lambda p: p.walk()),
    Family(UNIT_ROOT, "near random walk", 1, 1, lambda p: p.near_walk()),
    Family(UNIT_ROOT, "ARIMA(1,1,0)", 1, 1, lambda p: p.walk() * p.ar(-0.7, 0.98)),
    Family(UNIT_ROOT, "ARIMA(1,1,1)", 1, 2, lambda p: p.walk() * p.ar() * p.ma(-0.7)),
    Family(UNIT_ROOT, "ARIMA(2,1,0)", 0.5, 2, lambda p: p.walk() * p.ar2()),
    Family(UNIT_ROOT, "ARIMA(2,1,1)", 0.5, 3, lambda p: p.walk() * p.ar2() * p.ma(-0.7)),
    Family(UNIT_ROOT, "random walk + noise", 1, 1, lambda p: p.with_variance(p.walk(), 4, 4 * p.n) + 1),
    Family(UNIT_ROOT, "persistent steps", 1, 2, lambda p: p.power_law(1, 2.1) * p.ar(-0.5, 0.7)),
    Family(ANTIPERSISTENT, "negative d", 1, 2, lambda p: p.end_effect(p.power_law(-1, -0.12))),
    Family(
        ANTIPERSISTENT, "negative d, AR(1)", 0.3, 3, lambda p: p.end_effect(p.power_law(-1.3, -0.2) * p.ar(-0.6, 0.6))
    ),
    Family(ANTIPERSISTENT, "differenced noise", 1, 1, lambda p: p.end_effect(1 / p.walk())),
    Family(ANTIPERSISTENT, "twice differenced", 0.2, 2, lambda p: p.end_effect(p.ar(-0.5, 0.5) / p.walk() ** 2)),
    Family(ANTIPERSISTENT, "differenced AR(1)", 0.5, 2, lambda p: p.end_effect(p.ar(-0.9, 0.8) / p.walk())),
)
