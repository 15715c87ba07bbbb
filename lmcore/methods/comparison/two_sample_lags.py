"""The automatic q of the two-sample V/S test, which grows with the gap between the series' short-run parts."""

from functools import cache

import numpy as np
import scipy

from lmcore.core.autoregression import select_autoregression
from lmcore.core.filters import fractional_difference
from lmcore.core.numeric import Array, Value, column, floor
from lmcore.core.sample import Sample

_MOST_LAGS = 10  # BIC seldom asks for more than a few.


def automatic_lags(first: Value, second: Value, d: Value, n: int) -> Value:
    """The q of Lavancier, Philippe and Surgailis, from both series' `short_run_integral` and the pooled d."""
    exponent = np.where(d < 0.25, 1 / (3 + 4 * d), 0.5 - d)
    return floor(np.minimum(0.3 * np.sqrt(np.abs(first - second)) * n**exponent, n / 4))


def short_run_integral(sample: Sample, own_d: Value, pooled_d: Value) -> Value:
    """The integral over (0, pi) of x^(-2d) (g(x) / g(0) - 1) / sin(x / 2)^2, for the short-run spectrum g.

    g is that of an autoregression, chosen by BIC, of the series filtered with its own d. The source omits the
    "- 1", without which the integral diverges.
    """
    filtered = Sample(fractional_difference(sample.centred, own_d))
    ar, _ = select_autoregression(filtered.autocovariances(_MOST_LAGS), sample.n, np.log(sample.n))
    polynomial = np.insert(-ar, 0, 1.0, axis=-1)
    lags = np.arange(1, _MOST_LAGS + 1)
    products = np.stack([np.vecdot(polynomial[..., lag:], polynomial[..., :-lag]) for lag in lags], axis=-1)
    at_one = polynomial.sum(axis=-1) ** 2

    x, weights = _quadrature()
    drop = 4 * products @ np.sin(lags[:, None] * x / 2) ** 2  # 1 / g(0) - 1 / g(x), free of cancellation.
    smooth = drop / (column(at_one) - drop) / np.sin(x / 2) ** 2
    at_zero = 4 * products @ lags**2 / at_one
    power = 1 - 2 * pooled_d
    return at_zero * np.pi**power / power + ((smooth - column(at_zero)) * x ** column(power - 1)) @ weights


@cache
def _quadrature() -> tuple[Array, Array]:
    """Gauss-Legendre nodes for x = pi t^2, which crowds them where an AR root near 1 has its peak."""
    nodes, weights = scipy.special.roots_legendre(512)
    t = (nodes + 1) / 2
    return np.pi * t**2, np.pi * t * weights
