"""The local Whittle estimate of d."""

import math

import numpy as np
import scipy

from lmcore.core.errors import InputError, one_of, whole_number
from lmcore.core.null_laws import normal_two_sided
from lmcore.core.numeric import Array, Value, all_true, column, floor
from lmcore.core.recent import cached_by_length
from lmcore.core.result import Result, defined_where, named
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes
from lmcore.methods.estimation.log_periodogram import MIN_FREQUENCIES, STANDARD_ERRORS, StandardError
from lmcore.spectral.whittle import log_powers, minimise_local_whittle

SEARCH_RANGE = (-1.0, 2.0)  # From differenced noise to noise summed twice.
_SPLIT_FROM = 3_000  # Below this length, one transform of the whole is quicker than joining its parts.


@named
def local_whittle(
    x: SeriesLike,
    m: int | None = None,
    bounds: tuple[float, float] = SEARCH_RANGE,
    stderr: StandardError = "finite",
) -> Result:
    """Estimate d by local Whittle likelihood (Robinson 1995), and test d = 0 on both sides: Boutahar's R.

    Args:
        x: One series, or a stack of them with time on the last axis.
        m: The number of frequencies; None for floor(n^0.5).
        bounds: The range of d to search.
        stderr: "finite", or the paper's "asymptotic" 1 / (2 sqrt(m)), which rejects white noise 21% of the time at n =
            100.

    Example:
        >>> result = local_whittle(example("nile_minima"))
        >>> round(result.d, 2), round(result.stderr, 2)
        (0.47, 0.12)
    """
    sample = as_sample(x)
    one_of("stderr", stderr, STANDARD_ERRORS)
    if bounds is not SEARCH_RANGE and (np.shape(bounds) != (2,) or not -3 <= bounds[0] < bounds[1] <= 3):
        raise InputError(f"bounds must be two rising numbers from -3 to 3, not {bounds!r}.")
    m = bandwidth(sample, m, 0.5)
    d, logs = local_whittle_d(low_ordinates(sample, m, shared=sample is x), bounds), _log_powers(m)[1]
    error = 0.5 / math.sqrt(logs.dot(logs) if stderr == "finite" else m) + 0 * d  # One for each series that has a d.
    return Result(
        d / error,
        normal_two_sided(d / error),
        d=d,
        stderr=error,
        settings={"m": m, "stderr": stderr},
        notes=estimate_notes(sample, d, bounds, theory=(-0.5, 0.75)),
    )


def local_whittle_d(ordinates: Array, bounds: tuple[float, float] = SEARCH_RANGE) -> Value:
    """The estimate from the lowest periodogram ordinates, on any scale."""
    return minimise_local_whittle(ordinates, _log_powers(ordinates.shape[-1]), bounds)


def bandwidth(sample: Sample, m: int | None, exponent: float) -> int:
    """Check the user's m, or else take floor(n^exponent)."""
    if m is None:
        return min(floor(sample.n**exponent), sample.max_frequencies)
    return whole_number("m", m, MIN_FREQUENCIES, sample.max_frequencies)


def centred_log_frequencies(m: int) -> Array:
    return np.log(np.arange(1.0, m + 1)) - math.lgamma(m + 1) / m


@cached_by_length
def _log_powers(m: int) -> Array:
    return log_powers(centred_log_frequencies(m))


def low_ordinates(sample: Sample, m: int, shared: bool = True) -> Array:
    """The first m periodogram ordinates, unless all are zero up to rounding.

    Where a sample is not `shared` with other methods, the rest of its periodogram is never computed.
    """
    ordinates = sample.periodogram[..., :m] if shared else _pruned_periodogram(sample, m)
    positive = np.maximum.reduce(ordinates, axis=-1) > 1e-24 * sample.variance
    reason = "The periodogram is zero at low frequencies, as in a series that repeats exactly. Remove the cycle."
    return ordinates if all_true(positive) else ordinates * column(defined_where(positive, 1.0, reason))


def _pruned_periodogram(sample: Sample, m: int) -> Array:
    """Of a long series, transform a few interleaved parts and join only their first m terms (Cooley and Tukey 1965)."""
    if sample.n < _SPLIT_FROM:
        transform = scipy.fft.rfft(sample.centred)[..., 1 : m + 1]
    else:
        turns = _turns(sample.n, m)
        parts = sample.centred.reshape(*sample.values.shape[:-1], -1, turns.shape[1])
        transform = np.vecdot(turns, scipy.fft.rfft(parts, axis=-2)[..., 1 : m + 1, :])
    return (transform.real**2 + transform.imag**2) / (2 * np.pi * sample.n)


@cached_by_length
def _turns(n: int, m: int) -> np.ndarray:
    """For each frequency and each part, the phase by which the part's later start leads. `vecdot` conjugates it."""
    count = max(k for k in range(1, 9) if n % k == 0 and n // k >= 2 * m)
    return np.vander(np.exp(2j * np.pi / n * np.arange(1, m + 1)), count, increasing=True)
