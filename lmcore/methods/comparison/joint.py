"""The multivariate local Whittle estimate of d (Shimotsu 2007), for stationary series."""

from dataclasses import dataclass

import numpy as np

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array
from lmcore.methods.comparison.panel import as_correlations, cross_power, low_transforms
from lmcore.methods.estimation.local_whittle import centred_log_frequencies, local_whittle_d

_TOLERANCE = 1e-7  # In d, far below its standard error.
_MOST_STEPS = 500  # Scoring takes about ten; nearly cointegrated series can take a few hundred.
_SINGULAR = 1e-13  # An eigenvalue of the correlations below this is rounding error.


@dataclass(frozen=True)
class JointFit:
    """The estimates, their covariance matrix, and the long-run correlations of the series."""

    d: Array
    covariance: Array
    correlations: Array

    @property
    def wald(self) -> float:
        """The statistic for all d being equal: chi-squared, with one degree of freedom fewer than there are series."""
        contrasts = np.diff(np.eye(len(self.d)), axis=0)
        gaps = contrasts @ self.d
        return float(gaps @ np.linalg.solve(contrasts @ self.covariance @ contrasts.T, gaps))


def joint_whittle(values: Array, m: int) -> JointFit:
    """Minimise R(d) = log det G(d) - 2 sum(d) mean(log lambda) by scoring, from each series' own estimate."""
    transforms = low_transforms(values / values.std(axis=1, keepdims=True), m)
    logs, frequencies = centred_log_frequencies(m), 2 * np.pi / values.shape[1] * np.arange(1, m + 1)
    exponents = logs - 0.5j * (np.pi - frequencies)  # Centring the logarithms absorbs the second term of R.

    def expand(d: Array) -> tuple[float, Array, Array]:
        """R, its gradient, and G."""
        whitened = transforms * np.exp(np.outer(d, exponents))
        spectrum = cross_power(whitened, whitened)
        if np.linalg.eigvalsh(as_correlations(spectrum))[0] < _SINGULAR:
            raise InputError("The slow movements of the series are exact combinations of each other. Leave one out.")
        gradient = 2 * (cross_power(exponents * whitened, whitened) * np.linalg.inv(spectrum)).sum(axis=1)
        return np.linalg.slogdet(spectrum)[1], gradient, spectrum

    d = local_whittle_d(np.abs(transforms) ** 2)
    objective, gradient, spectrum = expand(d)
    for _ in range(_MOST_STEPS):
        step = -np.linalg.solve(_information(spectrum), gradient)
        while (trial := expand(d + step))[0] > objective and np.abs(step).max() >= _TOLERANCE:
            step /= 2
        d, (objective, gradient, spectrum) = d + step, trial
        if np.abs(step).max() < _TOLERANCE:
            break
    return JointFit(d, np.linalg.inv(_information(spectrum)) / (logs @ logs), as_correlations(spectrum))


def _information(spectrum: Array) -> Array:
    """Shimotsu's Omega."""
    product, identity = spectrum * np.linalg.inv(spectrum), np.eye(len(spectrum))
    return 2 * (product + identity + np.pi**2 / 4 * (product - identity))
