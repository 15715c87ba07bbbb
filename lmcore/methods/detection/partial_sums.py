"""Boutahar's (2009) eight tests of short against long memory from the partial sums.

Each compares how far the partial sums stray with how far the long-run variance says that they should. One level
shift makes all of them reject. `q` is the number of lags in that variance, by default the window's own rule.
Where the quadratic window's variance is not positive the test is refused, or with `fallback` uses Bartlett.
"""

from collections.abc import Callable

import numpy as np

from lmcore.core import null_laws
from lmcore.core.numeric import Value
from lmcore.core.result import Result
from lmcore.core.sample import SeriesLike, as_sample
from lmcore.methods.detection.long_run_variance import LongRunVariance, Window, long_run_variance


def rescaled_range(x: SeriesLike, q: int | None = 0, window: Window = "bartlett", *, fallback: bool = False) -> Result:
    """Test with the classical R/S of Hurst (1951), the range of the partial sums.

    It allows for no short-run correlation (q = 0), so any positive correlation makes it reject.
    """
    return lo(x, 0 if q is None else q, window, fallback=fallback)


def lo(x: SeriesLike, q: int | None = None, window: Window = "bartlett", *, fallback: bool = False) -> Result:
    """Test with the modified R/S of Lo (1991), m1R/S. Large values reject short memory."""
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    statistic = np.ptp(sample.partial_sums, axis=-1) / np.sqrt(sample.n * scale.value)
    return _result(statistic, null_laws.range_tail, scale)


def lo_quadratic(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test with the modified R/S under the quadratic window, m2R/S. Large values reject short memory."""
    return lo(x, q, window, fallback=fallback)


def kolmogorov(x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False) -> Result:
    """Test with K, the largest absolute partial sum. Large values reject short memory."""
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    statistic = np.abs(sample.partial_sums).max(axis=-1) / np.sqrt(sample.n * scale.value)
    return _result(statistic, null_laws.kolmogorov_tail, scale)


def cramer_von_mises(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test with the mean squared partial sum. Under the Bartlett window this is the KPSS statistic."""
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    statistic = np.vecdot(sample.partial_sums, sample.partial_sums) / (sample.n**2 * scale.value)
    return _result(statistic, null_laws.cramer_von_mises_tail, scale)


def anderson_darling(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test with the squared partial sums, weighted towards both ends. Large values reject short memory."""
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    time = np.arange(1, sample.n + 1) / (sample.n + 1)
    statistic = sample.partial_sums**2 @ (1 / (time * (1 - time))) / (sample.n**2 * scale.value)
    return _result(statistic, null_laws.anderson_darling_tail, scale)


def partial_sum_mean(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test with L, the mean partial sum. Values far from zero on either side reject short memory."""
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    # The paper divides by n; only n^1.5 gives the variance of 1/12 that it states.
    statistic = sample.partial_sums.sum(axis=-1) / (sample.n**1.5 * np.sqrt(scale.value))
    return _result(statistic, lambda value: null_laws.normal_two_sided(np.sqrt(12) * value), scale)


def rescaled_variance(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test with Q, the variance of the partial sums: V/S of Giraitis et al. (2003). Large values reject."""
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    statistic = sample.partial_sums.var(axis=-1) / (sample.n * scale.value)
    return _result(statistic, null_laws.bridge_variance_tail, scale)


def _result(statistic: Value, tail: Callable[[Value], Value], scale: LongRunVariance) -> Result:
    return Result(statistic, tail(statistic), settings=scale.settings, notes=scale.notes)
