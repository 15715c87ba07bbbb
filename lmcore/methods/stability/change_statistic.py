"""The statistic for a change in d, for one series or a stack: clean the series, then compare d before and after."""

from dataclasses import dataclass

import numpy as np
import scipy

from lmcore.core.autoregression import select_autoregression
from lmcore.core.errors import InputError
from lmcore.core.filters import causal_filter, fractional_weights
from lmcore.core.numeric import ROUNDING, Array, Value, centre, column, floor
from lmcore.core.sample import Sample
from lmcore.methods.cleaning import local_scale, without_memory
from lmcore.methods.estimation.exact_whittle import exact_local_whittle, standard_error
from lmcore.methods.estimation.local_whittle import local_whittle_d

_MOST_LAGS = 10  # Enough to whiten ordinary short-run correlation; seasons are set aside beforehand.
_STEP_TRIM = 0.05  # Wider than the test's own search, since a step near an end would mislead it too.
_SPLITS = np.arange(15, 86, 2)  # Percent of the series before a change: the customary middle 70%.
_EXPONENT = 0.75  # Wider than the headline's band: both sides share it, so their short-run biases cancel.


@dataclass(frozen=True)
class Cleaned:
    """A series with its memory, short-run correlation, one level shift and changes of spread taken out.

    Attributes:
        shocks: What is left, which is near white noise if d is constant.
        d: The order of the filter.
        step_position, step_size, step_statistic: The best level shift, and its F.
        has_step: Whether that was large enough to be taken out.
    """

    shocks: Array
    d: Value
    step_position: Value
    step_size: Value
    step_statistic: Value
    has_step: Value


def clean(values: Array) -> Cleaned:
    """A step makes d look larger, which hides the step, so the filter and the step are each fitted twice."""
    n, x = values.shape[-1], centre(values)
    first_d, first_filter = _whitening(x)
    position, size, _ = _best_step(x, first_filter)
    d, weights = _whitening(x - column(size) * (np.arange(n) >= column(position)))
    position, size, statistic = _best_step(x, weights)
    has_step = statistic > 2 * np.log(n)  # Schwarz's penalty for a size and a date.
    weights = np.where(column(has_step), weights, first_filter)
    level = weights.cumsum(axis=-1)
    filtered = causal_filter(x - column(size * has_step) * (np.arange(n) >= column(position)), weights)
    errors = filtered - column(np.vecdot(filtered, level) / np.vecdot(level, level)) * level
    shocks = errors / local_scale(errors**2, floor(np.sqrt(n) / 2))
    return Cleaned(shocks, np.where(has_step, d, first_d), position, size, statistic, has_step)


def _whitening(values: Array) -> tuple[Value, Array]:
    """d, and the weights of phi(L) (1 - L)^d."""
    n, d = values.shape[-1], exact_local_whittle(Sample(values)).d
    ar, _ = select_autoregression(Sample(without_memory(values, d)).autocovariances(_MOST_LAGS), n, np.log(n))
    return d, causal_filter(fractional_weights(d, n), np.insert(-ar, 0, 1.0, axis=-1))


def _best_step(x: Array, weights: Array) -> tuple[Value, Value, Value]:
    """Regress the filtered series on a filtered constant and a filtered step. Gives the best position, size and F."""
    n = x.shape[-1]
    level = weights.cumsum(axis=-1)  # The filtered constant. Delayed by k, it is the filtered step after k.
    filtered, total = causal_filter(x, weights), column(np.vecdot(level, level))
    residuals = filtered - column(np.vecdot(filtered, level)) / total * level
    positions = np.arange(floor(_STEP_TRIM * n), n - floor(_STEP_TRIM * n) + 1)
    scores, overlaps = (
        causal_filter(series[..., ::-1], level)[..., n - 1 - positions] for series in (residuals, level)
    )
    information = (level**2).cumsum(axis=-1)[..., n - 1 - positions] - overlaps**2 / total
    best = (scores**2 / information).argmax(axis=-1, keepdims=True)
    score, information = (np.take_along_axis(array, best, axis=-1)[..., 0] for array in (scores, information))
    squares, explained = np.vecdot(residuals, residuals), score**2 / information
    if np.any(squares - explained <= n * ROUNDING * squares):
        raise InputError("The series is one step between two constant levels, so it has no memory to measure.")
    return positions[best[..., 0]], score / information, n * explained / (squares - explained)


def change_bandwidth(n: int) -> int:
    return floor(n**_EXPONENT)


def wald_path(shocks: Array) -> tuple[np.ndarray, Array]:
    """The positions tried, and at each the Wald statistic for equal d before and after it."""
    n = shocks.shape[-1]
    m, positions, statistics = change_bandwidth(n), _SPLITS * n // 100, []
    for k in positions.tolist():
        m1, m2 = m * k // n, m * (n - k) // n
        gap = _local_whittle(shocks[..., :k], m1) - _local_whittle(shocks[..., k:], m2)
        statistics.append(gap**2 / (standard_error(m1) ** 2 + standard_error(m2) ** 2))
    return positions, np.stack(statistics, axis=-1)


def _local_whittle(shocks: Array, m: int) -> Value:
    """The shocks have variance 1, so adding rounding error to their periodogram only keeps a flat stretch finite."""
    ordinates = np.abs(scipy.fft.rfft(shocks)[..., 1 : m + 1]) ** 2 + ROUNDING
    return local_whittle_d(ordinates)
