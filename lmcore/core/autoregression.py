"""The Durbin-Levinson recursion, and Yule-Walker autoregressions of every order at once."""

from collections.abc import Iterator

import numpy as np

from lmcore.core.numeric import Array, Value, column


def levinson_step(coefficients: Array, partial: Value) -> None:
    """Update a predictor's coefficients, in place, for one more lag whose own coefficient is `partial`."""
    coefficients -= column(partial) * coefficients[..., ::-1]


def from_partials(partials: Array) -> Array:
    """The coefficients of the autoregression that has these partial autocorrelations."""
    coefficients = partials.copy()
    for k in range(1, partials.shape[-1]):
        levinson_step(coefficients[..., :k], partials[..., k])
    return coefficients


def predictors(autocovariances: Array, known: Array | None = None) -> Iterator[tuple[Array, Value]]:
    """Yield the weights, oldest value first, and the error variance of the predictor of each order in turn.

    It starts from order 0, or from the `known` weights of a higher one. Each step overwrites the weights of the last.
    """
    size = autocovariances.shape[-1] - 1
    start = 0 if known is None else known.shape[-1]
    weights = np.zeros((*autocovariances.shape[:-1], size))
    if known is not None:
        weights[..., size - start :] = known
    variance = autocovariances[..., 0] - np.vecdot(weights, autocovariances[..., :0:-1])
    for order in range(start, size):
        current = weights[..., size - order :]
        yield current, variance
        partial = (autocovariances[..., order + 1] - np.vecdot(current, autocovariances[..., 1 : order + 1])) / variance
        levinson_step(current, partial)
        weights[..., size - order - 1] = partial
        variance = variance * (1 - partial**2)
    yield weights, variance


def select_autoregression(autocovariances: Array, n: int, penalty: float) -> tuple[Array, Value]:
    """The zero-padded coefficients and the order k that minimise n log(variance) + penalty k.

    A penalty of 2 is AIC, and log n is BIC.
    """
    coefficients = np.zeros((*autocovariances.shape, autocovariances.shape[-1] - 1))
    variances = np.empty_like(autocovariances)
    for k, (weights, variance) in enumerate(predictors(autocovariances)):
        coefficients[..., k, :k], variances[..., k] = weights[..., ::-1], variance
    order = np.argmin(n * np.log(variances) + penalty * np.arange(variances.shape[-1]), axis=-1)
    return np.take_along_axis(coefficients, order[..., None, None], axis=-2)[..., 0, :], order
