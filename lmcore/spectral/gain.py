"""The gain of a filter: the factor by which it multiplies a spectrum. Throughout, z = exp(i frequency)."""

import numpy as np

from lmcore.core.numeric import Array, Value, column


def difference_gain(frequencies: Array) -> Array:
    """|1 - z|^2. Fractional noise has this to the power -d as its spectrum."""
    return 4 * np.sin(frequencies / 2) ** 2


def lag_polynomial(coefficients: Array, z: np.ndarray) -> np.ndarray:
    """1 - sum c_k z^k for each row of coefficients, by Horner's rule, which needs no table of powers."""
    total = np.zeros((*coefficients.shape[:-1], len(z)), complex)
    for lag in reversed(range(coefficients.shape[-1])):
        total += column(coefficients[..., lag])
        total *= z
    return 1 - total


def lag_gain(coefficients: Array, frequencies: Array) -> Value:
    """|1 - sum c_k z^k|^2 for each row of coefficients."""
    if not coefficients.shape[-1]:
        return 1.0
    transfer = lag_polynomial(coefficients, np.exp(1j * frequencies))
    return transfer.real**2 + transfer.imag**2


def first_order_gain(c: Value, differences: Array) -> Array:
    """`lag_gain` of one coefficient, from the `difference_gain`: in real numbers, for searches that repeat it."""
    return (1 - c) ** 2 + c * differences


def arfima_shape(frequencies: Array, d: Value, ar: Array, ma: Array) -> Array:
    """2 pi times the spectrum of (1 - sum ar_k L^k) (1 - L)^d x = (1 + sum ma_k L^k) e, for one model or a stack."""
    return difference_gain(frequencies) ** column(-d) * lag_gain(-ma, frequencies) / lag_gain(ar, frequencies)
