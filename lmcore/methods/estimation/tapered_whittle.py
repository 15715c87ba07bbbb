"""Local Whittle on tapered differences, which a linear trend cannot reach."""

from functools import lru_cache

import numpy as np
import scipy

from lmcore.core.numeric import Array, centre, column
from lmcore.core.recent import cached_by_length
from lmcore.core.result import Result, defined_where, named
from lmcore.core.sample import SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes
from lmcore.methods.estimation.exact_whittle import BANDWIDTH_EXPONENT
from lmcore.methods.estimation.local_whittle import bandwidth
from lmcore.spectral.whittle import log_powers, minimise_local_whittle

SEARCH_RANGE = (-1.0, 2.2)
_TAPER_COST = 1.5  # The taper correlates neighbouring ordinates, which multiplies the variance by this.
_LARGEST_QUICK_FACTOR = 300  # With a larger prime factor in the length, the chirp is quicker than SciPy's FFT.


@named
def tapered_whittle(x: SeriesLike, m: int | None = None) -> Result:
    """Estimate d by local Whittle likelihood on the tapered differences (Hurvich and Chen 2000).

    A linear trend changes nothing, at the cost of an interval about a quarter wider than exact local Whittle's.

    Args:
        x: A series, or a stack with time on the last axis.
        m: The number of frequencies, by default floor(n^0.65).

    Example:
        >>> nile = lmcore.example("nile_minima")
        >>> [round(lmcore.tapered_whittle(y).d, 3) for y in (nile, nile + list(range(663)))]
        [0.434, 0.434]
    """
    sample = as_sample(x)
    m, n = bandwidth(sample, m, BANDWIDTH_EXPONENT), sample.n - 1
    terms = _first_terms(np.diff(sample.values), m + 2)[..., 1:]
    # The taper 1 - exp(2 pi i (t - 1/2) / n) only mixes each Fourier term with the next.
    tapered = terms[..., :-1] - np.exp(-1j * np.pi / n) * terms[..., 1:]
    ordinates = tapered.real**2 + tapered.imag**2
    reason = "The periodogram is zero at low frequencies, as in a series that repeats exactly. Remove the cycle."
    ordinates *= column(defined_where(ordinates.max(axis=-1) > 1e-24 * n * sample.variance, 1.0, reason))
    frequencies = 2 * np.pi / n * np.arange(1.5, m + 1)
    powers = log_powers(centre(np.log(frequencies)))
    d = 1 + minimise_local_whittle(ordinates, powers, (SEARCH_RANGE[0] - 1, SEARCH_RANGE[1] - 1))
    logs = centre(np.log(2 * np.sin(frequencies / 2)))
    return Result(
        d=d,
        stderr=np.sqrt(_TAPER_COST / (4 * logs @ logs)) + 0 * d,  # One for each series that has a d.
        settings={"m": m},
        notes=estimate_notes(sample, d, SEARCH_RANGE, theory=(-0.5, 1.5)),
    )


def _first_terms(values: Array, count: int) -> np.ndarray:
    """The first terms of the Fourier transform, by Bluestein's chirp where the length has a large prime factor.

    Differencing makes a round length awkward, as 4,999 is. A chirp for a few terms is half as long as one for all.
    """
    n = values.shape[-1]
    if count <= n // 2 + 1 and _is_quick(n):
        return scipy.fft.rfft(values)[..., :count]
    chirp, kernel = _chirp(n, count)
    transform = scipy.fft.fft(values * chirp, len(kernel), overwrite_x=True)
    transform *= kernel
    return scipy.fft.ifft(transform, overwrite_x=True)[..., n - 1 : n - 1 + count] * chirp[:count]


@lru_cache(maxsize=64)
def _is_quick(n: int) -> bool:
    for factor in range(2, _LARGEST_QUICK_FACTOR):
        while n % factor == 0:
            n //= factor
    return n == 1


@cached_by_length
def _chirp(n: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    chirp = np.exp(-1j * np.pi / n * (np.arange(n) ** 2 % (2 * n)))
    kernel = np.concatenate((chirp[:0:-1], chirp[:count])).conj()
    return chirp, scipy.fft.fft(kernel, scipy.fft.next_fast_len(len(kernel)))
