"""Whittle's estimate of fractional Gaussian noise."""

import numpy as np
import scipy
from numpy.polynomial import chebyshev

from lmcore.core.numeric import Array, Value, column
from lmcore.core.recent import cached_by_length
from lmcore.spectral.newton import minimise_one
from lmcore.spectral.whittle import SpectralShape, WeightedPeriodogram, expand

_DEGREE = 9  # Gives ten digits.
_NODES = chebyshev.chebpts1(_DEGREE + 1)  # Values of 8 u^2 - 1.
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_OFFSETS = 1 + np.outer((1, -1), np.sqrt((_NODES + 1) / 8))
_STEP = 1e-4  # In d. Second differences are most exact near the fourth root of the rounding error.
_AROUND = np.array([-_STEP, 0.0, _STEP])
_DIFFERENCES = np.array([[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]]) / column(_STEP ** np.arange(3))


class FgnShape:
    """The spectrum of FGN at fixed frequencies, up to a factor, for one d after another.

    With u = frequency / (2 pi) and s = 2 d + 2 it is sin(pi u)^2 (zeta(s, u) + zeta(s, 1 - u)). Apart from the term
    u^-s, the bracket is smooth in u^2, and a polynomial through ten of its values gives ten digits at little cost.
    """

    def __init__(self, frequencies: Array) -> None:
        cycles = frequencies / (2 * np.pi)
        self._logs = -2 * np.log(cycles)  # Those of u^-2, whose power d + 1 is the pole.
        self.squared_sines = np.sin(frequencies / 2) ** 2
        self._basis = chebyshev.chebvander(8 * cycles**2 - 1, _DEGREE).T

    def __call__(self, d: Value) -> Array:
        return (_smooth_coefficients(d) @ self._basis + np.exp(column(d + 1) * self._logs)) * self.squared_sines

    def with_derivatives(self, d: Array) -> SpectralShape:
        series = _DIFFERENCES @ _smooth_coefficients(column(d) + _AROUND) @ self._basis
        pole = np.exp(column(d + 1) * self._logs)
        bracket, pole_slope = series[:, 0] + pole, self._logs * pole
        score = (series[:, 1] + pole_slope) / bracket
        second = (series[:, 2] + self._logs * pole_slope) / bracket - score**2
        return SpectralShape(bracket * self.squared_sines, score[:, None], lambda w: second[:, None] @ column(w))


def _smooth_coefficients(d: Value) -> Array:
    """The Chebyshev coefficients of zeta(s, 1 + u) + zeta(s, 1 - u)."""
    return scipy.special.zeta(column(column(2 * d + 2)), _OFFSETS).sum(axis=-2) @ _TO_COEFFICIENTS


@cached_by_length
def _fourier_shape(n: int) -> FgnShape:
    return FgnShape(np.arange(1, n // 2 + 1) * (2 * np.pi / n))


def minimise_fgn(periodogram: WeightedPeriodogram, n: int, bounds: tuple[float, float]) -> tuple[Array, Array, Array]:
    """For each series of n values: d, Whittle's objective there, and the derivative of the log shape by d."""
    (_, weighted, weights), family = periodogram, _fourier_shape(n)
    # Start from the lag-one autocorrelation, which for FGN is 4^d - 1.
    lag_one = 1 - 2 * (weighted @ family.squared_sines) / weighted.sum(axis=-1)
    d = np.log2(np.maximum(1 + lag_one, 0.5)) / 2
    for _ in range(2):  # Removing the mean lowers it, by the mean's share of the variance, n^(2d - 1).
        d = np.log2(np.maximum(1 + lag_one + (1 - lag_one) * n ** (2 * d - 1), 0.5)) / 2
    latest: list[Array] = []

    def step(d: Array) -> tuple[Array, Array]:
        shape = family.with_derivatives(d)
        value, gradient, hessian = expand(shape, weighted, weights)
        latest[:] = value, shape.scores[:, 0]
        return gradient[:, 0], d - gradient[:, 0] / np.maximum(hessian[:, 0, 0], 1e-6)

    return minimise_one(step, d, *bounds, tolerance=_STEP), latest[0], latest[1]
