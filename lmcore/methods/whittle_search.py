"""Whittle fits with a few bounded parameters, for a whole stack at once.

For a spectral shape g the objective is Q = log mean(I / g) + mean(log g). It often has several minima, so callers
scan a grid over the pooled periodogram and then polish the best points with Newton's method.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from lmcore.core.numeric import Array, column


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


def polish(band: Band, family: Family, starts: Array, low: Array, high: Array, tolerance: float = 1e-11) -> Minima:
    """Descend from `starts`, shaped (series, starts, parameters), until Q promises to fall by under `tolerance`.

    A step that fails is cut short and tried again. Each fit stops by itself, so its neighbours do not affect it.
    """
    point, low, high = (np.broadcast_to(a, starts.shape).reshape(-1, starts.shape[-1]) for a in (starts, low, high))
    point, step = point.copy(), np.zeros(point.shape)
    objective, promise = np.full(len(point), np.inf), np.zeros(len(point))
    active = np.arange(len(point))
    for _ in range(100):
        trial = np.clip(point[active] + step[active], low[active], high[active])
        ordinates = band.ordinates[active // starts.shape[1]]
        value, gradient, hessian = _expand(ordinates, band.shares, family(band.frequencies, trial))
        newton = _newton_step(gradient, hessian, trial - low[active], high[active] - trial)
        better = value <= objective[active]
        point[active[better]], objective[active[better]] = trial[better], value[better]
        step[active] = np.where(column(better), newton, step[active] / 4)
        promise[active] = np.where(better, -np.vecdot(gradient, newton), promise[active] / 4)
        active = active[promise[active] > tolerance]
        if not len(active):
            break
    return Minima(point.reshape(starts.shape), objective.reshape(starts.shape[:-1]))


def _expand(ordinates: Array, shares: Array, shape: Shape) -> tuple[Array, Array, Array]:
    """Q with its gradient and Hessian."""
    ratios = ordinates / shape.values * shares
    scale = ratios.sum(axis=-1)
    ratios /= column(scale)
    tilted = shape.slopes * ratios[:, None]
    mean = tilted.sum(axis=-1)
    hessian = tilted @ shape.slopes.mT - column(mean) * mean[:, None] + shape.bend(shares - ratios)
    return np.log(scale) + np.log(shape.values) @ shares, shape.slopes @ shares - mean, hessian


def _newton_step(gradient: Array, hessian: Array, room_below: Array, room_above: Array) -> Array:
    """A downhill step of length at most 1, which leaves alone any parameter that presses on its bound."""
    free = np.where(gradient > 0, room_below, room_above) > 0
    curvatures, directions = np.linalg.eigh(hessian * (column(free) & free[:, None]))
    slopes = np.vecdot(directions, column(gradient * free), axis=-2)
    # Taking the curvature's size turns a step towards a saddle into one away from it.
    lengths = slopes / np.maximum(np.abs(curvatures), np.abs(slopes) + 1e-12)
    return -np.vecdot(directions, lengths[:, None]) * free
