"""Newton's method for many small minimisations side by side: inside a box, or of one parameter."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from lmcore.core.numeric import Array, Value, any_true, clip, column, where

Expansion: TypeAlias = tuple[Array, Array, Array]
"""Values, gradients and Hessians, one row a problem."""
Objective: TypeAlias = Callable[[Array, np.ndarray], Expansion]
"""Takes points, one a row, and the numbers of their problems."""

_MOST_STEPS = 200  # Most descents take under ten. This ends one that crawls along a ridge.


def minimise(objective: Objective, starts: Array, low: Array, high: Array, tolerance: float) -> tuple[Array, Array]:
    """Descend from each row of `starts` by Newton steps in a trust region, and return the points and their values.

    A problem is finished once its next step promises to gain less than `tolerance`.
    """
    points = clip(starts, low, high)
    active = np.arange(len(points))
    values, gradients, hessians = objective(points, active)
    radii = np.ones(len(points))
    for _ in range(_MOST_STEPS):
        here, slope = points[active], gradients[active]
        free = ~(((here <= low) & (slope > 0)) | ((here >= high) & (slope < 0)))
        steps = _steps(slope * free, hessians[active] * (free[:, :, None] & free[:, None, :]), radii[active]) * free
        trials = clip(here + steps, low, high)
        unfinished = -np.vecdot(steps, slope) > tolerance
        # The last step is too small to be worth checking, and doubles the correct digits.
        last = ~unfinished & (np.abs(steps).max(axis=-1) < 1e-3)
        points[active[last]] = trials[last]
        active, trials, steps = active[unfinished], trials[unfinished], steps[unfinished]
        if not len(active):
            break
        value, gradient, hessian = objective(trials, active)
        better = value < values[active]
        moved = active[better]
        points[moved], values[moved] = trials[better], value[better]
        gradients[moved], hessians[moved] = gradient[better], hessian[better]
        radii[active] = np.where(better, np.minimum(2 * radii[active], 1.0), np.abs(steps).max(axis=-1) / 4)
    return points, values


def _steps(gradients: Array, hessians: Array, radii: Array) -> Array:
    """Newton's step along each principal axis, turned downhill and cut to the radius."""
    curvatures, axes = np.linalg.eigh(hessians)
    slopes = (gradients[:, None, :] @ axes)[:, 0]
    lengths = -slopes / np.maximum(np.maximum(np.abs(curvatures), np.abs(slopes) / column(radii)), 1e-12)
    return (axes @ column(lengths))[..., 0]


def minimise_one(
    step: Callable[[Value], tuple[Value, Value]], start: Value, low: Value, high: Value, tolerance: float
) -> Value:
    """Minimise over one parameter, which needs no matrices and no trust region, until it moves under `tolerance`.

    `step` gives the slope at a point, and the next point to try. The signs of the slopes so far bracket the
    minimum, and a point outside that bracket gives way to its middle.
    """
    point, left, right = clip(start, low, high), low - 1.0, high + 1.0
    for _ in range(_MOST_STEPS):
        slope, trial = step(point)
        left, right = where(slope < 0, point, left), where(slope > 0, point, right)
        previous, point = point, clip(where((trial < left) | (trial > right), (left + right) / 2, trial), low, high)
        if not any_true(abs(point - previous) > tolerance):
            break
    return point
