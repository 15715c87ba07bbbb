"""The adaptive FEXP estimate of d, from all frequencies at once."""

import numpy as np
import scipy

from lmcore.core.errors import require_length
from lmcore.core.numeric import Array, column
from lmcore.core.result import Result, defined_where, named
from lmcore.core.sample import SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes

MIN_LENGTH = 97  # Twelve blocks, the fewest that allow three cosines.
# Lavancier, Philippe and Surgailis (2010) give no tuning. This one fits their table of mean lags best.
_BLOCK = 4
_FEWEST_COSINES, _MOST_COSINES = 3, 40


@named
def fexp(x: SeriesLike) -> Result:
    """Estimate d by the adaptive FEXP regression of Iouditsky, Moulines and Soulier (2001).

    The log periodogram, pooled in blocks of four, is regressed on log frequency and on cosines that absorb the
    short-run part. The number of cosines is the smallest that no larger number contradicts. The standard error takes
    that number as given, so it is somewhat too small.

    Args:
        x: One series, or a stack of them with time on the last axis.

    Example:
        >>> result = fexp(example("nile_minima"))
        >>> round(result.d, 2), round(result.stderr, 2)
        (0.46, 0.09)
    """
    sample = as_sample(x)
    require_length(sample.n, MIN_LENGTH, "The FEXP estimate")
    blocks = sample.max_frequencies // _BLOCK
    pooled = _blocks(sample.periodogram, blocks).sum(axis=-1)
    reason = "The periodogram is zero at some frequencies, as in a series that repeats exactly. Remove the cycle."
    pooled = pooled * column(defined_where(pooled.min(axis=-1) > 1e-24 * sample.variance, 1.0, reason))
    estimates, errors = _nested_regressions(np.log(pooled), _blocks(sample.frequencies, blocks).mean(axis=-1))

    # Entry [p, r] asks whether the estimate with r > p cosines contradicts the one with p.
    contradicts = np.triu(np.abs(estimates[..., :, None] - estimates[..., None, :]) > 2 * errors)
    cosines = _FEWEST_COSINES + np.argmin(contradicts[..., _FEWEST_COSINES:, :].any(axis=-1), axis=-1)
    d = np.take_along_axis(estimates, cosines[..., None], axis=-1)[..., 0]
    return Result(
        d=d,
        stderr=np.where(np.isnan(d), np.nan, errors[cosines]),
        settings={"cosines": cosines},
        notes=estimate_notes(sample, d, theory=(-0.5, 0.5)),
    )


def _blocks(values: Array, count: int) -> Array:
    return values[..., : count * _BLOCK].reshape(*values.shape[:-1], count, _BLOCK)


def _nested_regressions(logs: Array, frequencies: Array) -> tuple[Array, Array]:
    """The estimates of d with 0, 1, 2, ... cosines, and their standard errors."""
    most = min(_MOST_COSINES, len(frequencies) // 4)
    regressor = -2 * np.log(2 * np.sin(frequencies / 2))
    cosines = np.cos(np.arange(most + 1)[:, None] * frequencies)
    # In an orthonormal basis, each further cosine takes one more term off both sums of products.
    to_basis = np.linalg.inv(np.linalg.cholesky(cosines @ cosines.T)).T
    shares = cosines @ regressor @ to_basis
    spread = regressor @ regressor - np.cumsum(shares**2)
    products = column(logs @ regressor) - np.cumsum(logs @ cosines.T @ to_basis * shares, axis=-1)
    return products / spread, np.sqrt(scipy.special.polygamma(1, _BLOCK) / spread)
