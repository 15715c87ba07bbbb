"""Whittle's estimate of fractional Gaussian noise."""

from functools import lru_cache

import numpy as np
from scipy import special

from lmcore.core.numeric import Array, Value, column
from lmcore.core.sample import Sample

_EVEN = np.arange(0.0, 40, 2)
_STEP = 1e-4
_AROUND = np.array([-_STEP, 0.0, _STEP])
_DIFFERENCES = np.array([[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]]) / column(_STEP ** np.arange(3))


class FgnShape:
    """The spectrum of FGN at fixed frequencies, up to a factor, for one d after another.

    With u = frequency / (2 pi) and s = 2 d + 2 it is sin(pi u)^2 (zeta(s, u) + zeta(s, 1 - u)). Apart from the term
    u^-s, the bracket is a power series in u^2, of which twenty terms give ten digits at a fraction of the cost.
    """

    def __init__(self, frequencies: Array) -> None:
        cycles = frequencies / (2 * np.pi)
        self._logs = np.log(cycles)
        self.squared_sines = np.sin(frequencies / 2) ** 2
        self._powers = np.empty((len(_EVEN), len(cycles)))
        self._powers[0], squares = 1, cycles**2
        for k in range(1, len(_EVEN)):
            np.multiply(self._powers[k - 1], squares, out=self._powers[k])

    def __call__(self, d: Value) -> Array:
        return (_series_coefficients(d) @ self._powers + np.exp(-column(2 * d + 2) * self._logs)) * self.squared_sines

    def with_slopes(self, d: Value) -> tuple[Array, Array, Array]:
        """The shape, and the first and second derivative of its logarithm by d."""
        series = _DIFFERENCES @ _series_coefficients(column(d) + _AROUND) @ self._powers
        pole = np.exp(-column(2 * d + 2) * self._logs)
        bracket, pole_slope = series[..., 0, :] + pole, -2 * self._logs * pole
        slope = (series[..., 1, :] + pole_slope) / bracket
        bend = (series[..., 2, :] - 2 * self._logs * pole_slope) / bracket - slope**2
        return bracket * self.squared_sines, slope, bend


def _series_coefficients(d: Value) -> Array:
    s = column(2 * d + 2)
    return 2 * special.binom(s + _EVEN - 1, _EVEN) * special.zeta(s + _EVEN)


@lru_cache(maxsize=1)
def _fourier_shape(n: int) -> FgnShape:
    return FgnShape(np.arange(1, n // 2 + 1) * (2 * np.pi / n))


def minimise_fgn(sample: Sample, weights: Array, bounds: tuple[float, float]) -> tuple[Value, Value, Array]:
    """Minimise log mean(I / f) + mean(log f) by Newton steps inside a shrinking bracket.

    Returns d, the minimum, and the derivative of log f by d there.
    """
    ordinates, shape = sample.periodogram, _fourier_shape(sample.n)
    # Start from the lag-one autocorrelation, which for FGN is 4^d - 1.
    lag_one = 1 - 2 * ordinates @ (weights * shape.squared_sines) / (ordinates @ weights)
    d = np.log2(np.maximum(1 + lag_one, 0.5)) / 2
    for _ in range(2):  # Removing the mean lowers it, by the mean's share of the variance, n^(2d - 1).
        d = np.log2(np.maximum(1 + lag_one + (1 - lag_one) * sample.n ** (2 * d - 1), 0.5)) / 2
    d = np.clip(d, *bounds)
    low: Value = bounds[0] - 1.0
    high: Value = bounds[1] + 1.0
    for _ in range(60):
        spectrum, score, bend = shape.with_slopes(d)
        shares = weights * ordinates / spectrum
        total = shares.sum(axis=-1)
        shares /= column(total)
        excess = weights - shares
        slope = np.vecdot(excess, score)
        curvature = np.vecdot(excess, bend) + np.vecdot(shares * score, score) - np.vecdot(shares, score) ** 2
        low, high = np.where(slope < 0, d, low), np.where(slope > 0, d, high)
        newton = d - slope / np.maximum(curvature, 1e-6)
        previous, d = d, np.clip(np.where((newton < low) | (newton > high), (low + high) / 2, newton), *bounds)
        if not (np.abs(d - previous) > _STEP).any():
            break
    return d, np.log(total) + np.log(spectrum) @ weights, score
