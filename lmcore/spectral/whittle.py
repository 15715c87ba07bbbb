"""Whittle's objective: Q = log mean(I / g) + mean(log g), for a periodogram I and a spectral shape g.

The means have weights that add up to 1, and `weighted` is I times those weights. The scale of g is profiled out.
Q often has several minima, so callers scan a `ShapeTable` on a pooled periodogram and `polish` the best points.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from lmcore.core.numeric import Array, Value, clip, column
from lmcore.spectral.bins import Bins
from lmcore.spectral.newton import Expansion, minimise, minimise_one


class WeightedPeriodogram(NamedTuple):
    """The ordinates times their weights, one row a series."""

    frequencies: Array
    weighted: Array
    weights: Array

    @classmethod
    def even(cls, frequencies: Array, ordinates: Array) -> "WeightedPeriodogram":
        m = ordinates.shape[-1]
        return cls(frequencies[:m], ordinates.reshape(-1, m) / m, np.full(m, 1 / m))

    def pooled(self, bins: Bins) -> "WeightedPeriodogram":
        return WeightedPeriodogram(bins.mean(self.frequencies), bins.total(self.weighted), bins.total(self.weights))


class ShapeTable:
    """Fixed shapes, with frequency on their last axis. Results have one column a shape, in flat order."""

    def __init__(self, shapes: Array) -> None:
        columns = np.ascontiguousarray(shapes.reshape(-1, shapes.shape[-1]).T)
        self.inverses, self.logs = 1 / columns, np.log(columns)

    def scale(self, weighted: Array) -> Array:
        """mean(I / g), the factor that fits each shape best."""
        return weighted @ self.inverses

    def objective(self, weighted: Array, weights: Array) -> Array:
        return np.log(self.scale(weighted)) + weights @ self.logs


class SpectralShape(NamedTuple):
    """A shape g, one row a fit, with the derivatives of log g by its parameters.

    `scores` holds the first, shaped (fits, parameters, frequencies). The second are bulky, so `hessian` takes
    weights for the frequencies and gives just the weighted sum.
    """

    values: Array
    scores: Array
    hessian: Callable[[Array], Array]


ShapeFamily: TypeAlias = Callable[[Array], SpectralShape]
"""Takes one row of parameters for each fit."""


def expand(shape: SpectralShape, weighted: Array, weights: Array | None) -> Expansion:
    """Q with its gradient and Hessian. Without `weights`, mean(log g) is left out: for ARFIMA its integral is 0."""
    shares = weighted / shape.values
    scale = shares.sum(axis=-1)
    shares /= column(scale)
    mean_score = shape.scores @ column(shares)
    covariance = (shape.scores * shares[:, None]) @ shape.scores.mT - mean_score * mean_score.mT
    if weights is None:
        return np.log(scale), -mean_score[..., 0], covariance - shape.hessian(shares)
    gradient = shape.scores @ weights - mean_score[..., 0]
    return np.log(scale) + np.log(shape.values) @ weights, gradient, covariance + shape.hessian(weights - shares)


def polish(
    periodogram: WeightedPeriodogram,
    family: ShapeFamily,
    starts: Array,
    box: tuple[Array, Array],
    tolerance: float,
    free: Value = True,
) -> tuple[Array, Array]:
    """Descend from `starts`, shaped (series, start, parameter), and return the points reached and Q at each.

    Where `free`, which broadcasts against `starts`, is false, a parameter keeps its starting value.
    """
    _, tries, size = starts.shape
    moves = column(np.broadcast_to(free, starts.shape).reshape(-1, size))

    def objective(points: Array, fits: np.ndarray) -> Expansion:
        value, gradient, hessian = expand(family(points), periodogram.weighted[fits // tries], periodogram.weights)
        return value, gradient * moves[fits, :, 0], hessian * moves[fits] * moves[fits].mT

    points, values = minimise(objective, starts.reshape(-1, size), *box, tolerance)
    return np.where(free, points.reshape(starts.shape), starts), values.reshape(-1, tries)


def log_powers(logs: Array) -> Array:
    """The powers 0 to 3 of log frequencies that add up to 0, one in each row."""
    return np.array([np.ones_like(logs), logs, logs * logs, logs * logs * logs])


def minimise_local_whittle(ordinates: Array, powers: Array, bounds: tuple[float, float]) -> Value:
    """The d that minimises Q for the shape frequency^(-2d), given the frequencies' `log_powers`.

    Q is then convex, and its derivatives are the cumulants of the logs. The third allows Halley's steps, of which
    the first below 1e-4 leaves an error near 1e-12, in a tenth of the time that `polish` takes.
    """
    logs = powers[1]

    def step(d: Value) -> tuple[Value, Value]:
        if ordinates.ndim == 1:  # Python's own numbers are quicker one by one.
            total, first, second, third = powers.dot(np.exp(2 * d * logs) * ordinates if d else ordinates).tolist()
        else:
            total, first, second, third = np.inner(powers, np.exp(column(2 * d) * logs) * ordinates)
        mean, square, cube = first / total, second / total, third / total
        variance = square - mean**2 + 1e-12
        skew = cube - 3 * mean * square + 2 * mean**3
        return mean, d - mean / clip(2 * variance - mean * skew / variance, variance, np.inf)

    return minimise_one(step, 0.0, *bounds, tolerance=1e-4)
