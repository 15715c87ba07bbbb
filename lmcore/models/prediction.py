"""Best linear prediction of a stationary series from a finite past."""

from collections.abc import Callable

import numpy as np
import scipy

from lmcore.core.autoregression import predictors
from lmcore.core.errors import InputError
from lmcore.core.filters import arma_filter, causal_filter, fractional_weights
from lmcore.core.numeric import Array, column
from lmcore.core.sample import EXACT_UP_TO

_TRUNCATED_ORDER = 8192  # At n = 60,000 this moves Hong's z by less than 0.01.


def standardised_errors(centred: Array, autocovariances: Array, order: int | None = None) -> Array:
    """One-step prediction errors over their standard deviations, each from at most `order` earlier values.

    By default the whole past is used up to 50,000 values, and a truncated filter beyond, as the work is quadratic.
    """
    n = centred.shape[-1]
    if order is None:
        order = n - 1 if n <= EXACT_UP_TO else _TRUNCATED_ORDER
    errors = np.empty_like(centred)
    for t, (weights, variance) in enumerate(predictors(autocovariances[..., : order + 1])):
        errors[..., t] = (centred[..., t] - np.vecdot(weights, centred[..., :t])) / np.sqrt(variance)
    if order < n - 1:
        predicted = causal_filter(centred, weights[..., ::-1])[..., order:-1]
        errors[..., order + 1 :] = (centred[..., order + 1 :] - predicted) / column(np.sqrt(variance))
    return errors


def near_predictor(d: float, ar: Array, ma: Array, order: int) -> Array:
    """ARFIMA's weights, oldest first: exact without an ARMA part (Hosking 1981), and else nearly so at a high order."""
    remaining = np.arange(order, 0.0, -1)
    error_filter = fractional_weights(d, order + 1) * np.append(1.0, np.cumprod(remaining / (remaining - d)))
    return -arma_filter(error_filter, -ma, -ar)[:0:-1]


def solve_toeplitz(
    autocovariances: Array, spectrum: Callable[[Array], Array], targets: Array, guess: Array | None = None
) -> Array:
    """Apply the inverse covariance matrix to each row of `targets`, in O(n log n).

    These are conjugate gradients, with division by the spectrum as the preconditioner. A good `guess` saves steps,
    and leaves the tolerance as it is.
    """
    n = targets.shape[-1]
    length = scipy.fft.next_fast_len(2 * n, real=True)
    eigenvalues = 2 * scipy.fft.rfft(autocovariances[:n], length).real - autocovariances[0]
    reciprocals = 1 / spectrum(np.maximum(np.arange(length // 2 + 1), 0.5) * (2 * np.pi / length))

    def multiply(rows: Array, gains: Array) -> Array:
        return scipy.fft.irfft(scipy.fft.rfft(rows, length) * gains, length)[..., :n]

    solution, residual = np.zeros_like(targets), targets.copy()
    direction = multiply(residual, reciprocals)
    goal = 1e-18 * np.vecdot(residual, direction)
    if guess is not None:
        solution += guess
        residual -= multiply(guess, eigenvalues)
        direction = multiply(residual, reciprocals)
    size = np.vecdot(residual, direction)
    for _ in range(500):
        if (size <= goal).all():
            return solution
        image = multiply(direction, eigenvalues)
        step = column(size / np.maximum(np.vecdot(direction, image), 1e-300) * (size > goal))
        solution += step * direction
        residual -= step * image
        preconditioned = multiply(residual, reciprocals)
        previous, size = size, np.vecdot(residual, preconditioned)
        direction = preconditioned + column(size / np.maximum(previous, 1e-300)) * direction
    raise InputError("The fitted model is too close to non-stationary to work with. Difference the series first.")
