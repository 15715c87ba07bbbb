"""The null law of the two-sample V/S test: a ratio of the variances of two fractional Brownian bridges."""

from collections.abc import Callable
from functools import cache

import numpy as np
import scipy

from lmcore.core.numeric import Array, Value

MAX_D = 0.49  # The law exists for stationary series only.
SMALLEST_PVALUE = 1e-10  # The tail is a difference from 1/2, so below this it is rounding error.
_POINTS = 256  # On the bridge. Its eigenvalues fall quickly, so a finer grid adds only tiny ones.
_STEP = 0.1  # Of Imhof's integral over s, and of the table over log r.
# The range of s outside which the integrand is negligible, and the largest log r that is tabulated.
_LOWEST, _HIGHEST, _REACH = -30.0, 10.0, 10.0


def ratio_tail(ratio: Value, d: Value) -> Value:
    """P(U1 / U2 > ratio) for d in [0, 0.49]. Anything below 1e-10 is returned as about 1e-12, the limit of the method.

    The law is computed once at each hundredth of d that is needed, and its logarithm is interpolated between them.
    """
    logs, hundredths = np.broadcast_arrays(np.log(ratio), np.asarray(d) * 100)
    distance = np.minimum(np.abs(logs), _REACH)
    log_tail = np.where(np.isnan(hundredths), np.nan, 0.0)
    known = hundredths[~np.isnan(hundredths)].round(9)
    for node in np.union1d(np.floor(known), np.ceil(known)):
        log_tail += np.maximum(1 - np.abs(hundredths - node), 0) * _log_tail(int(node))(distance)
    return np.where(logs >= 0, np.exp(log_tail), -np.expm1(log_tail))


@cache  # There are 50 hundredths.
def _log_tail(hundredths: int) -> Callable[[Array], Array]:
    """The log of the tail as a function of log r, by Imhof's (1961) formula with the variable w = exp(s)."""
    s = np.arange(_LOWEST - _REACH, _HIGHEST + _STEP / 2, _STEP)
    scaled = np.exp(s)[:, None] * _bridge_eigenvalues(hundredths / 100)
    angle, decay = np.arctan(scaled).sum(axis=1) / 2, np.log1p(scaled**2).sum(axis=1) / 4
    # Dividing the eigenvalues by r shifts both sums along s, so one evaluation serves every r of the table.
    shifts = np.arange(round(_REACH / _STEP) + 1)
    own = np.arange(shifts[-1], len(s))
    other = own - shifts[:, None]
    integrand = np.sin(angle[other] - angle[own]) * np.exp(-decay[other] - decay[own])
    tail = 0.5 + _STEP / np.pi * integrand.sum(axis=1)
    return scipy.interpolate.CubicSpline(shifts * _STEP, np.log(np.maximum(tail, SMALLEST_PVALUE / 100)))


def _bridge_eigenvalues(d: float) -> Array:
    """The weights of the chi-squares whose sum is the bridge's variance over time, scaled to add up to 1."""
    t, power = np.arange(1, _POINTS + 1) / _POINTS, 2 * d + 1
    motion = (t[:, None] ** power + t**power - np.abs(t[:, None] - t) ** power) / 2
    bridge = motion - np.outer(t, motion[-1]) - np.outer(motion[-1], t) + np.outer(t, t)
    centred = bridge - bridge.mean(axis=0) - bridge.mean(axis=1, keepdims=True) + bridge.mean()
    eigenvalues = np.maximum(np.linalg.eigvalsh(centred), 0)
    return eigenvalues / eigenvalues.sum()
