"""Tests that compare estimates of d which agree if the long memory is real."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import scipy

from lmcore.core.errors import InputError, require_length, whole_number
from lmcore.core.null_laws import normal_two_sided
from lmcore.core.numeric import column, floor
from lmcore.core.result import Result, defined_where, named
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.methods.estimation.log_periodogram import MIN_FREQUENCIES, gph


@named
def bandwidth_contrast(x: SeriesLike, m1: int | None = None, m2: int | None = None) -> Result:
    """Test whether GPH gives the same d on a narrow band and a wide one, after Davidson and Sibbertsen (2009).

    This is the Hausman form of their idea, not their exact statistic. The null is pure fractional noise, so any
    short-run correlation rejects it too.

    Args:
        x: One series, or a stack of them with time on the last axis.
        m1: The frequencies in the narrow band; None for floor(n^0.55).
        m2: Those in the wide band; None for all.

    Returns:
        Its `details` hold `d_narrow` and `d_wide`.

    Example:
        >>> round(bandwidth_contrast(example("nile_minima")).pvalue, 2)
        0.14
    """
    sample = as_sample(x)
    most = sample.max_frequencies
    m2 = most if m2 is None else whole_number("m2", m2, MIN_FREQUENCIES + 1, most)
    m1 = whole_number("m1", floor(sample.n**0.55) if m1 is None else m1, MIN_FREQUENCIES, m2 - 1)
    narrow, wide = gph(sample, m1), gph(sample, m2)
    statistic = (wide.d - narrow.d) / np.sqrt(narrow.stderr**2 - wide.stderr**2)
    return Result(
        statistic,
        normal_two_sided(statistic),
        settings={"m1": m1, "m2": m2},
        details={"d_narrow": narrow.d, "d_wide": wide.d},
    )


@named
def aggregation(x: SeriesLike, levels: Sequence[int] = (1, 2, 4, 8)) -> Result:
    """Test whether d stays the same when values are summed in blocks (Ohanissian, Russell and Tsay 2008).

    Args:
        x: One series, or a stack of them with time on the last axis.
        levels: The block lengths. Each GPH estimate uses the square root of the number of blocks.

    Returns:
        Its `details` hold `df`, the chi-square degrees of freedom, and `d_level_1` and so on.

    Example:
        >>> round(aggregation(example("nile_minima")).pvalue, 2)
        0.98
    """
    sample = as_sample(x)
    levels = [whole_number("Each level", level, 1) for level in np.ravel(levels).tolist()]
    if len(levels) < 2 or any(finer >= coarser for finer, coarser in pairwise(levels)):
        raise InputError(f"levels must be two or more rising block lengths, not {levels!r}.")
    require_length(sample.n, MIN_FREQUENCIES**2 * levels[-1], "The aggregation test")
    counts = [floor((sample.n // level) ** 0.5) for level in levels]
    if len(set(counts)) < len(counts):
        raise InputError(f"Two of the levels {levels} leave the same number of frequencies. Space them more widely.")
    fits = [gph(_block_sums(sample, level), m) for level, m in zip(levels, counts, strict=True)]
    # Two estimates' covariance is the smaller variance, so successive differences are independent.
    wald = sum((coarser.d - finer.d) ** 2 / (coarser.stderr**2 - finer.stderr**2) for finer, coarser in pairwise(fits))
    df = len(levels) - 1
    return Result(
        wald,
        scipy.special.chdtrc(df, wald),
        settings={"levels": ", ".join(map(str, levels))},
        details={"df": df, **{f"d_level_{level}": fit.d for level, fit in zip(levels, fits, strict=True)}},
    )


def _block_sums(sample: Sample, level: int) -> Sample:
    if level == 1:
        return sample
    whole_blocks = sample.centred[..., : sample.n // level * level]
    sums = whole_blocks.reshape(*whole_blocks.shape[:-1], -1, level) @ np.ones(level)
    varies = sums.var(axis=-1) > 1e-20 * sample.variance
    reason = f"The sums of {level} values are constant, as in a series that repeats exactly. Remove the cycle."
    return Sample(sums * column(defined_where(varies, 1.0, reason)))
