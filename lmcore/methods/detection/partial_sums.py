"""Boutahar's (2009) eight tests of short against long memory from the partial sums.

Each compares how far the partial sums stray with how far the long-run variance says that they should. One level
shift makes all of them reject.
"""

from collections.abc import Callable

import numpy as np

from lmcore.core import null_laws
from lmcore.core.numeric import Value
from lmcore.core.result import Result, named
from lmcore.core.sample import SeriesLike, as_sample
from lmcore.methods.detection.long_run_variance import LongRunVariance, Window, long_run_variance


@named
def rescaled_range(x: SeriesLike, q: int | None = 0, window: Window = "bartlett", *, fallback: bool = False) -> Result:
    """Test short against long memory with the classical R/S of Hurst (1951), the range of the partial sums.

    It allows for no short-run correlation, so any positive correlation makes it reject.

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the long-run variance. The classical test has none.
        window: The weights of those lags, "bartlett" or "quadratic".
        fallback: Use Bartlett's, rather than refuse, where the quadratic window's variance is not positive.

    Example:
        >>> round(rescaled_range(example("nile_minima")).statistic, 2)
        4.66
    """
    return lo(x, 0 if q is None else q, window, fallback=fallback)


@named
def lo(x: SeriesLike, q: int | None = None, window: Window = "bartlett", *, fallback: bool = False) -> Result:
    """Test short against long memory with the modified R/S of Lo (1991), m1R/S. Large values reject.

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the long-run variance; None for the window's own rule.
        window: The weights of those lags, "bartlett" or "quadratic".
        fallback: Use Bartlett's, rather than refuse, where the quadratic window's variance is not positive.

    Example:
        >>> round(lo(example("nile_minima")).pvalue, 4)
        0.0234
    """
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    statistic = np.ptp(sample.partial_sums, axis=-1) / np.sqrt(sample.n * scale.value)
    return _result(statistic, null_laws.range_tail, scale)


@named
def lo_quadratic(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test with the modified R/S under the quadratic window, m2R/S of Boutahar (2009). Large values reject.

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the long-run variance; None for the window's own rule.
        window: The weights of those lags, "bartlett" or "quadratic".
        fallback: Use Bartlett's, rather than refuse, where the quadratic window's variance is not positive.

    Example:
        >>> round(lo_quadratic(example("nile_minima")).pvalue, 4)
        0.0104
    """
    return lo(x, q, window, fallback=fallback)


@named
def kolmogorov(x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False) -> Result:
    """Test short against long memory with K, the largest absolute partial sum (Boutahar 2009).

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the long-run variance; None for the window's own rule.
        window: The weights of those lags, "bartlett" or "quadratic".
        fallback: Use Bartlett's, rather than refuse, where the quadratic window's variance is not positive.

    Example:
        >>> round(kolmogorov(example("nile_minima")).pvalue, 4)
        0.0027
    """
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    statistic = np.abs(sample.partial_sums).max(axis=-1) / np.sqrt(sample.n * scale.value)
    return _result(statistic, null_laws.kolmogorov_tail, scale)


@named
def cramer_von_mises(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test short against long memory with the mean squared partial sum (Boutahar 2009).

    Under the Bartlett window this is the KPSS statistic.

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the long-run variance; None for the window's own rule.
        window: The weights of those lags, "bartlett" or "quadratic".
        fallback: Use Bartlett's, rather than refuse, where the quadratic window's variance is not positive.

    Example:
        >>> round(cramer_von_mises(example("nile_minima")).pvalue, 4)
        0.0011
    """
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    statistic = np.vecdot(sample.partial_sums, sample.partial_sums) / (sample.n**2 * scale.value)
    return _result(statistic, null_laws.cramer_von_mises_tail, scale)


@named
def anderson_darling(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test short against long memory with squared partial sums, weighted towards both ends (Boutahar 2009).

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the long-run variance; None for the window's own rule.
        window: The weights of those lags, "bartlett" or "quadratic".
        fallback: Use Bartlett's, rather than refuse, where the quadratic window's variance is not positive.

    Example:
        >>> round(anderson_darling(example("nile_minima")).pvalue, 4)
        0.0024
    """
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    time = np.arange(1, sample.n + 1) / (sample.n + 1)
    statistic = sample.partial_sums**2 @ (1 / (time * (1 - time))) / (sample.n**2 * scale.value)
    return _result(statistic, null_laws.anderson_darling_tail, scale)


@named
def partial_sum_mean(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test short against long memory with L, the mean partial sum (Boutahar 2009). Both signs reject.

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the long-run variance; None for the window's own rule.
        window: The weights of those lags, "bartlett" or "quadratic".
        fallback: Use Bartlett's, rather than refuse, where the quadratic window's variance is not positive.

    Example:
        >>> round(partial_sum_mean(example("nile_minima")).pvalue, 4)
        0.0044
    """
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    # The paper divides by n; only n^1.5 gives the variance of 1/12 that it states.
    statistic = sample.partial_sums.sum(axis=-1) / (sample.n**1.5 * np.sqrt(scale.value))
    return _result(statistic, lambda value: null_laws.normal_two_sided(np.sqrt(12) * value), scale)


@named
def rescaled_variance(
    x: SeriesLike, q: int | None = None, window: Window = "quadratic", *, fallback: bool = False
) -> Result:
    """Test short against long memory with the variance of the partial sums: V/S (Giraitis et al. 2003).

    Large values reject short memory. A level shift causes large values too. Boutahar (2009) calls it Q.

    Args:
        x: One series, or a stack of them with time on the last axis.
        q: Lags in the long-run variance; None for the window's own rule.
        window: The weights of those lags, "bartlett" or "quadratic".
        fallback: Use Bartlett's, rather than refuse, where the quadratic window's variance is not positive.

    Example:
        >>> round(rescaled_variance(example("nile_minima")).pvalue, 4)
        0.0002
    """
    sample = as_sample(x)
    scale = long_run_variance(sample, q, window, fallback)
    statistic = sample.partial_sums.var(axis=-1) / (sample.n * scale.value)
    return _result(statistic, null_laws.bridge_variance_tail, scale)


def _result(statistic: Value, tail: Callable[[Value], Value], scale: LongRunVariance) -> Result:
    return Result(statistic, tail(statistic), settings=scale.settings, notes=scale.notes)
