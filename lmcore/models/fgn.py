"""Whittle's estimate of fractional Gaussian noise."""

from functools import lru_cache

import numpy as np
from scipy import special

from lmcore.core.numeric import Array, Value, column
from lmcore.core.sample import Sample

_EVEN = np.arange(0.0, 40, 2)
_STEP = 1e-4
_LAST_STEP = 5e-4  # After a Newton step this small, the error is of the order of its square.
_AROUND = np.array([-_STEP, 0.0, _STEP])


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
        s = column(2 * d + 2)
        coefficients = 2 * special.binom(s + _EVEN - 1, _EVEN) * special.zeta(s + _EVEN)
        shape = coefficients @ self._powers
        shape += np.exp(-s * self._logs)
        shape *= self.squared_sines
        return shape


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
    d = np.clip(np.log2(np.maximum(1 + lag_one, 0.5)) / 2, *bounds)
    low: Value = bounds[0] - 1.0
    high: Value = bounds[1] + 1.0
    for _ in range(60):
        spectra = shape(column(d) + _AROUND)
        logs = np.log(spectra)
        values = np.log(ordinates[..., None, :] / spectra @ weights) + logs @ weights
        slope = (values[..., 2] - values[..., 0]) / (2 * _STEP)
        curvature = (values[..., 2] - 2 * values[..., 1] + values[..., 0]) / _STEP**2
        low, high = np.where(slope < 0, d, low), np.where(slope > 0, d, high)
        newton = d - slope / np.maximum(curvature, 1e-6)
        previous, d = d, np.clip(np.where((newton < low) | (newton > high), (low + high) / 2, newton), *bounds)
        if not (np.abs(d - previous) > _LAST_STEP).any():
            break
    return d, values[..., 1][()], (logs[..., 2, :] - logs[..., 0, :]) / (2 * _STEP)
