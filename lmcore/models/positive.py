"""Forecast intervals for a quantity that is never negative."""

import numpy as np
import scipy

from lmcore.core.numeric import Array


def interval(values: Array, forecast: Array, stderr: Array, confidence: float) -> tuple[Array, Array, Array]:
    """The forecasts with their lower and upper bounds: normal ones, unless they near a zero that `values` never pass.

    There the bounds come from the gamma law with the same mean and variance. They move over to it as the normal
    bound falls from half the forecast to zero, so no step jumps and a series far from zero keeps its normal bounds.
    """
    tail = (1 - confidence) / 2
    margin = -scipy.special.ndtri(tail) * stderr
    if values.min() < 0:
        return forecast, forecast - margin, forecast + margin
    smallest = values[values > 0].min()
    forecast = np.where(forecast > 0, forecast, smallest)  # A linear model can run on below zero.
    shape, share = (forecast / stderr) ** 2, np.clip(2 * margin / forecast - 1, 0, 1)
    low, high = (scipy.special.gammaincinv(shape, level) * forecast / shape for level in (tail, 1 - tail))
    # With a very small shape the law piles up on zero, and neither of its bounds is of use.
    low, high = np.maximum(low, np.minimum(smallest, forecast) * 1e-6), np.maximum(high, forecast + margin)
    if np.mean(values == 0) > tail:
        low = np.zeros_like(low)
    return forecast, (1 - share) * (forecast - margin) + share * low, (1 - share) * (forecast + margin) + share * high
