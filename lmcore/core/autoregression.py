"""Yule-Walker autoregressions of every order at once."""

import numpy as np

from lmcore.core.numeric import Array, Value, column


def levinson(autocovariances: Array) -> tuple[Array, Array]:
    """Run the Levinson-Durbin recursion on autocovariances at lags 0..p.

    Returns the coefficients, shaped (..., p + 1, p), where row k is the AR(k) fit padded with zeros, and the
    innovation variances, shaped (..., p + 1).
    """
    order = autocovariances.shape[-1] - 1
    coefficients = np.zeros((*autocovariances.shape, order))
    variances = autocovariances.copy()
    for k in range(1, order + 1):
        previous = coefficients[..., k - 1, : k - 1]
        explained = np.vecdot(previous, autocovariances[..., k - 1 : 0 : -1])
        partial = (autocovariances[..., k] - explained) / variances[..., k - 1]
        coefficients[..., k, : k - 1] = previous - column(partial) * previous[..., ::-1]
        coefficients[..., k, k - 1] = partial
        variances[..., k] = variances[..., k - 1] * (1 - partial**2)
    return coefficients, variances


def select_autoregression(autocovariances: Array, n: int, penalty: float) -> tuple[Array, Value]:
    """The zero-padded coefficients and the order k that minimise n log(variance) + penalty k.

    A penalty of 2 is AIC, and log n is BIC.
    """
    coefficients, variances = levinson(autocovariances)
    order = np.argmin(n * np.log(variances) + penalty * np.arange(variances.shape[-1]), axis=-1)
    return np.take_along_axis(coefficients, order[..., None, None], axis=-2)[..., 0, :], order
