"""Fractional and ARMA filters, all with zeros before the sample."""

from collections.abc import Sequence

import numpy as np
import scipy

from lmcore.core.numeric import Array, Value, column


def fractional_weights(d: Value, n: int) -> Array:
    """The first n coefficients of (1 - L)^d."""
    weights = np.ones((*np.shape(d), n))
    lag = np.arange(1.0, n)
    np.cumprod((lag - 1 - column(d)) / lag, axis=-1, out=weights[..., 1:])
    return weights


def causal_filter(values: Array, weights: Array) -> Array:
    """y_t = sum_j weights_j values_(t-j), by FFT."""
    n = values.shape[-1]
    length = scipy.fft.next_fast_len(n + weights.shape[-1] - 1, real=True)
    return scipy.fft.irfft(scipy.fft.rfft(values, length) * scipy.fft.rfft(weights, length), length)[..., :n]


def fractional_difference(values: Array, d: Value) -> Array:
    """Apply the truncated (1 - L)^d. A negative d integrates."""
    return causal_filter(values, fractional_weights(d, values.shape[-1]))


def arma_filter(shocks: Array, ar: Sequence[float] | Array = (), ma: Sequence[float] | Array = ()) -> Array:
    """y_t = sum ar_k y_(t-k) + e_t + sum ma_k e_(t-k). Passing (-ma, -ar) inverts it.

    The recursion is a banded triangular system. `scipy.signal` has this filter too, but takes a second to import.
    """
    n = shocks.shape[-1]
    moved = shocks.astype(float, order="C")
    for lag, weight in enumerate(ma, 1):
        moved[..., lag:] += weight * shocks[..., :-lag]
    if not len(ar) or not moved.size:
        return moved
    band = np.tile([1.0, *(-a for a in ar)], (n, 1)).T
    solved, _ = scipy.linalg.lapack.dtbtrs(band, moved.reshape(-1, n).T, uplo="L", diag="U", overwrite_b=True)
    return solved.T.reshape(shocks.shape)
