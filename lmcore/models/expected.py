"""What a fitted model leads one to expect of the sample autocorrelations."""

import numpy as np

from lmcore.core.numeric import Array
from lmcore.models.model import Model


def expected_autocorrelations(model: Model, lags: int) -> Array:
    """The expected sample autocovariances at lags 1..`lags`, over the expected sample variance.

    Subtracting the sample mean pulls the autocorrelations of a persistent series far below the model's own, so
    these are the fair comparison. They need only half the mean squared change over each distance, which exists for
    non-stationary models too.
    """
    n = model.series.n
    autocovariances = model.parameters.autocovariances(n - 1)
    if model.differenced:
        growth = 2 * np.cumsum(autocovariances[:-1]) - autocovariances[0]
        half_squares = (np.append(0.0, np.cumsum(growth)) + (np.arange(n) * model.mean / model.sigma) ** 2) / 2
    else:
        half_squares = autocovariances[0] - autocovariances
    # Centred values at s and t have covariance row[s] + row[t] - mean(row) - half_squares[|s - t|].
    totals = np.cumsum(half_squares)
    row = (totals + totals[::-1]) / n
    pairs = n - np.arange(lags + 1)
    expected = 2 * np.cumsum(row)[pairs - 1] - pairs * (row.mean() + half_squares[: lags + 1])
    return expected[1:] / expected[0]
