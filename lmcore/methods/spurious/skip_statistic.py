"""The skip-sampling statistic of Davidson and Rambaccussing (2015), piece by piece.

Keeping every N-th value folds N frequencies, the aliases, onto each one. Arrays over them are shaped (..., j, N).
The variance is not the printed one, which treats the N offset series as independent and so is too small.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from lmcore.core.autoregression import predictors
from lmcore.core.filters import fractional_difference
from lmcore.core.numeric import Array, Value, centre, column, floor
from lmcore.core.recent import cached_property
from lmcore.core.result import defined_where
from lmcore.core.sample import Sample, autocovariances
from lmcore.methods.detection.resampling import fractional_residuals
from lmcore.methods.estimation.log_periodogram import log_periodogram
from lmcore.spectral.gain import arfima_shape

LOG_ORDINATE_VARIANCE = np.pi**2 / 6
_NUDGE = 1e-4  # The step in d of a numerical derivative.


def gph_weights(length: int, m: int) -> Array:
    """The weights whose sum with m log ordinates is the GPH estimate. Their squares add up to 1 / S."""
    regressor = centre(-2 * np.log(2 * np.sin(np.pi * np.arange(1, m + 1) / length)))
    return regressor / (regressor @ regressor)


def dilogarithm(coherence: Array) -> Array:
    """The covariance of two Gaussian log ordinates with this squared coherence."""
    return scipy.special.spence(1 - np.clip(coherence, 0, 1))


@dataclass(frozen=True)
class SkipDesign:
    """What depends only on the length, the skip period and the bandwidth exponent."""

    n: int
    skip: int
    exponent: float

    @property
    def skip_length(self) -> int:
        return self.n // self.skip

    @cached_property
    def m(self) -> int:
        return floor(self.n**self.exponent)

    @cached_property
    def skip_m(self) -> int:
        return floor(self.skip_length**self.exponent)

    @cached_property
    def ar_order(self) -> int:
        return max(floor(0.6 * self.n ** (1 / 3)), 1)

    @cached_property
    def weights(self) -> Array:
        return gph_weights(self.n, self.m)

    @cached_property
    def skip_weights(self) -> Array:
        """On the full series' frequency axis, as the paper's equation 4 implies."""
        return gph_weights(self.skip_length * self.skip, self.skip_m)

    @cached_property
    def alias_indices(self) -> np.ndarray:
        """Each alias's place among the Fourier frequencies up to pi."""
        indices = np.arange(1, self.skip_m + 1)[:, None] + self.skip_length * np.arange(self.skip)
        return np.minimum(indices, self.skip_length * self.skip - indices)

    @cached_property
    def alias_frequencies(self) -> Array:
        return 2 * np.pi * self.alias_indices / (self.skip_length * self.skip)


@dataclass(frozen=True)
class SkipEstimates:
    """d from all values, d from every N-th with and without the alias correction, and how the two vary."""

    d_full: Value
    d_skip: Value
    d_skip_uncorrected: Value
    sensitivity: Value
    difference_stderr: Value

    @property
    def statistic(self) -> Value:
        return (self.d_full - self.d_skip) / self.difference_stderr


def skip_estimates(sample: Sample, design: SkipDesign) -> SkipEstimates:
    d = log_periodogram(sample, design.m) @ design.weights
    uncorrected = offset_log_periodogram(sample, design) @ design.skip_weights
    # The autoregressions are most of the work, and are the same for every N.
    ar, nudged_ar = sample.shared(("skip autoregressions", design.m), lambda: _autoregressions(sample, d, design))
    shares = alias_shares(design, d, ar)
    correction = log_alias_factor(shares) @ design.skip_weights
    nudged = log_alias_factor(alias_shares(design, d + _NUDGE, nudged_ar)) @ design.skip_weights
    sensitivity = 1 + (nudged - correction) / _NUDGE
    stderr = np.sqrt(difference_variance(design, shares, sensitivity))
    return SkipEstimates(d, uncorrected - correction, uncorrected, sensitivity, stderr)


def _autoregressions(sample: Sample, d: Value, design: SkipDesign) -> tuple[Array, Array]:
    """The short-run fit at d and at a slightly larger d, which shows how the correction moves with d."""
    residuals = fractional_residuals(sample, d)
    nudged = centre(fractional_difference(residuals, _NUDGE))
    return fit_autoregression(residuals, design), fit_autoregression(nudged, design)


def offset_series(sample: Sample, skip: int) -> Sample:
    """The N series of every N-th value, as a stack on the next to last axis."""
    whole_periods = sample.centred[..., : sample.n // skip * skip]
    return Sample(np.ascontiguousarray(whole_periods.reshape(*whole_periods.shape[:-1], -1, skip).mT))


def offset_log_periodogram(sample: Sample, design: SkipDesign) -> Array:
    """The mean of the offset series' log periodograms."""
    logs = log_periodogram(offset_series(sample, design.skip), design.skip_m).mean(axis=-2)
    reason = (
        f"One series of values {design.skip} apart is constant or repeats exactly, so it has no estimate of d. "
        "Remove the cycle, or choose another N."
    )
    return logs * column(defined_where(~np.isnan(logs[..., 0]), 1.0, reason))


def fit_autoregression(residuals: Array, design: SkipDesign) -> Array:
    """Yule-Walker coefficients of the design's fixed order."""
    *_, (oldest_first, _) = predictors(autocovariances(residuals, design.ar_order))
    return oldest_first[..., ::-1]


def alias_shares(design: SkipDesign, d: Value, ar: Array) -> Array:
    """Each alias's share of the power folded onto its frequency, under the fitted ARFIMA spectrum."""
    power = arfima_shape(design.alias_frequencies.ravel(), d, ar, np.empty(0)).reshape(*ar.shape[:-1], -1, design.skip)
    return power / power.sum(axis=-1, keepdims=True)


def log_alias_factor(shares: Array) -> Array:
    """log H: the mean power of the aliases over that of the frequency itself."""
    return -np.log(shares.shape[-1] * shares[..., 0])


def difference_variance(design: SkipDesign, shares: Array, sensitivity: Value) -> Value:
    """The first-order variance of d - d_N."""
    full = LOG_ORDINATE_VARIANCE * design.weights @ design.weights
    between_offsets = np.abs(scipy.fft.fft(shares)) ** 2
    skipped = dilogarithm(between_offsets).mean(axis=-1) @ design.skip_weights**2
    row, alias = np.nonzero(design.alias_indices <= design.m)
    shared_weights = design.skip_weights[row] * design.weights[design.alias_indices[row, alias] - 1]
    covariance = dilogarithm(shares[..., row, alias]) @ shared_weights
    return sensitivity**2 * full + skipped - 2 * sensitivity * covariance
