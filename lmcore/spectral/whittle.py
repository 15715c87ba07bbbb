"""Whittle fits with a few bounded parameters, for a whole stack at once.

For a spectral shape g the objective is Q = log mean(I / g) + mean(log g). It often has several minima, so callers
scan a grid over the pooled periodogram and then polish the best points with Newton's method.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lmcore.core.numeric import Array, Value, column
from lmcore.spectral.newton import minimise


@dataclass(frozen=True)
class Band:
    """Periodogram ordinates, one row a series, at `frequencies` that each stand for a share of the band."""

    frequencies: Array
    ordinates: Array
    shares: Array

    @classmethod
    def of(cls, frequencies: Array, ordinates: Array) -> "Band":
        m = ordinates.shape[-1]
        return cls(frequencies[:m], ordinates.reshape(-1, m), np.full(m, 1 / m))

    def pooled(self, bins: int) -> "Band":
        """Average neighbours, in bins that are narrow both on a log axis and on a linear one."""
        m = len(self.frequencies)
        edges = np.concatenate((np.geomspace(1, m + 1, bins // 2), np.linspace(1, m + 1, bins // 2)))
        starts = np.unique(np.round(edges).astype(int))[:-1] - 1
        counts = np.diff(starts, append=m)
        frequencies = np.add.reduceat(self.frequencies, starts) / counts
        return Band(frequencies, np.add.reduceat(self.ordinates, starts, axis=-1) / counts, counts / m)

    def scan(self, shapes: Array) -> Array:
        """Q of every series under every shape. The shapes' leading axes follow the series' axis."""
        flat = shapes.reshape(-1, shapes.shape[-1])
        objective = np.log((self.ordinates * self.shares) @ (1 / flat).T) + np.log(flat) @ self.shares
        return objective.reshape(-1, *shapes.shape[:-1])


@dataclass(frozen=True)
class Shape:
    """A spectral shape g, one row a fit, with the first and second derivatives of log g in its parameters.

    `slopes` is shaped (fits, parameters, frequencies). The second derivatives are bulky, so `bend` gives just
    their weighted sum over frequencies.
    """

    values: Array
    slopes: Array
    bend: Callable[[Array], Array]


Family: TypeAlias = Callable[[Array, Array], Shape]
"""Takes the frequencies, and one row of parameters for each fit."""


@dataclass(frozen=True)
class Minima:
    """Parameters shaped (series, starts, parameters), and Q at each."""

    parameters: Array
    objective: Array

    def best(self, penalty: Array | float = 0.0) -> Array:
        return self.parameters[np.arange(len(self.objective)), np.argmin(self.objective + penalty, axis=-1)]


def polish(
    band: Band, family: Family, starts: Array, low: Array, high: Array, tolerance: float, free: Value = True
) -> Minima:
    """Descend from `starts`, shaped (series, starts, parameters), until Q promises to fall by under `tolerance`.

    Where `free`, which broadcasts against `starts`, is false, a parameter keeps its starting value.
    """
    _, tries, size = starts.shape
    moves = np.broadcast_to(free, starts.shape).reshape(-1, size)

    def expand(points: Array, fits: NDArray[np.intp]) -> tuple[Array, Array, Array]:
        """Q with its gradient and Hessian."""
        shape, mask = family(band.frequencies, points), column(moves[fits])
        ratios = band.ordinates[fits // tries] / shape.values * band.shares
        scale = ratios.sum(axis=-1)
        ratios /= column(scale)
        mean = shape.slopes @ column(ratios)
        gradient = shape.slopes @ column(band.shares) - mean
        hessian = (shape.slopes * ratios[:, None]) @ shape.slopes.mT - mean * mean.mT + shape.bend(band.shares - ratios)
        return np.log(scale) + np.log(shape.values) @ band.shares, (gradient * mask)[..., 0], hessian * mask * mask.mT

    points, objective = minimise(expand, starts.reshape(-1, size), low, high, tolerance)
    return Minima(np.where(free, points.reshape(starts.shape), starts), objective.reshape(-1, tries))
