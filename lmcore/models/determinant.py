"""The determinant of a stationary series' covariance matrix, from its partial autocorrelations."""

import numpy as np
import scipy

from lmcore.core.numeric import Array
from lmcore.core.sample import EXACT_UP_TO

_BLOCK = 128  # Up to here, single steps are quicker than FFTs.
_NEGLIGIBLE = 1e-13  # The FFTs' own rounding error.
_FIRST_LAGS = 8192  # Eight times the slowest AR root's time scale, and done in 0.05 s.
_SETTLED = 1e-3  # In -2 log L, where differences under 1 mean nothing.


def log_determinant(autocovariances: Array) -> float:
    """The sum of the logs of the prediction variances, each the one before times 1 - partial^2.

    The partials come from Schur's algorithm in halves (Ammar and Gragg 1988), which takes O(n log^2 n). Beyond
    50,000 values only the first are computed: enough that taking half as many would give the same answer.
    """
    n = len(autocovariances)
    lags = n - 1 if n <= EXACT_UP_TO else _FIRST_LAGS
    while True:
        partials, _ = _schur(np.stack((autocovariances[1 : lags + 1], autocovariances[:lags])))
        total = _log_variance_shares(partials, n)
        if lags == n - 1 or abs(total - _log_variance_shares(partials[: lags // 2], n)) < _SETTLED:
            return float(n * np.log(autocovariances[0]) + total)
        lags = min(4 * lags, n - 1)


def _log_variance_shares(partials: Array, n: int) -> float:
    """sum (n - k) log(1 - partial_k^2). Far partials tend to d / k (Inoue 2002), so a hyperbola continues them."""
    known = len(partials)
    middle, last = partials[known // 2 - 1], partials[-1]
    if middle * last > 0 and abs(last) < abs(middle):
        growth = (1 - last / middle) / (known - known // 2)
        partials = np.append(partials, last / (1 + growth * np.arange(1, n - known)))
    return float((n - np.arange(1, len(partials) + 1)) @ np.log1p(-(partials**2)))


def _schur(pair: Array) -> tuple[Array, Array]:
    """The partials that two power series yield, and the 2 x 2 matrix of polynomials that takes all those steps at once.

    The series hold the covariances of the forward and the backward prediction error with ever earlier values. The
    first half of the partials needs only their first halves.
    """
    size = pair.shape[-1]
    if np.abs(pair[0]).max() < _NEGLIGIBLE * pair[1, 0]:  # Nothing is left to predict, as soon happens with ARMA.
        delay = np.zeros((2, 2, size + 1))
        delay[0, 0, 0] = delay[1, 1, size] = 1
        return np.zeros(size), delay
    if size <= _BLOCK:
        return _schur_by_steps(pair)
    half, length = size // 2, scipy.fft.next_fast_len(size + 1, real=True)
    early, first = _schur(pair[:, :half])
    gains = scipy.fft.rfft(first, length)
    # What wraps around in this product lands in the first half, which is not used.
    late, second = _schur(scipy.fft.irfft((gains * scipy.fft.rfft(pair, length)).sum(axis=1), length)[:, half:size])
    both = scipy.fft.irfft(np.einsum("ijf,jkf->ikf", scipy.fft.rfft(second, length), gains), length)
    return np.concatenate((early, late)), both[..., : size + 1]


def _schur_by_steps(pair: Array) -> tuple[Array, Array]:
    """Each step cancels the forward series' leading term, then delays the backward one by a lag."""
    size = pair.shape[-1]
    # The matrix's two columns, which start as the identity, take the same steps in front of the series.
    forward, backward = rows = np.zeros((2, 3 * size + 2))
    start = 2 * size + 2
    forward[0], backward[size + 1], rows[:, start:] = 1, 1, pair
    partials = np.empty(size)
    for lag in range(size):
        partial = partials[lag] = forward[start + lag] / backward[start + lag]
        delayed = backward - partial * forward
        forward -= partial * backward
        backward[0], backward[1:] = 0, delayed[:-1]
    return partials, rows[:, :start].reshape(2, 2, size + 1)
