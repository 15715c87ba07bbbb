"""The skip-sampling test as Davidson and Rambaccussing (2015) print it, and as their tables computed it.

The second is inferred from their numbers. Neither holds its level, so they serve only to check against the paper;
`methods.skip_sampling` is the corrected test.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from lmcore.core.filters import fractional_difference
from lmcore.core.numeric import Array, Value, centre, column
from lmcore.core.recent import cached_property
from lmcore.core.sample import Sample
from lmcore.methods.detection.resampling import Bootstrap, fractional_bootstrap, rank_pvalue, resampler
from lmcore.methods.estimation.log_periodogram import log_periodogram
from lmcore.methods.spurious.skip_statistic import (
    LOG_ORDINATE_VARIANCE,
    SkipDesign,
    alias_shares,
    dilogarithm,
    fit_autoregression,
    gph_weights,
    log_alias_factor,
    offset_log_periodogram,
)

_STEP_IN_D = 1e-4


class PrintedDesign(SkipDesign):
    @cached_property
    def skip_weights(self) -> Array:
        """On the skipped series' own frequency axis, which biases d - d_N in short series."""
        return gph_weights(self.skip_length, self.skip_m)


@dataclass(frozen=True)
class Variant:
    """d from all values and from every N-th, the paper's 1 + B, and tau."""

    d_full: Value
    d_skip: Value
    sensitivity: Value
    statistic: Value


def as_printed(sample: Sample, design: PrintedDesign) -> Variant:
    """The printed variance, which treats the N offset series as independent and so is too small."""
    return _variant(sample, design, refit=True, inflation=1.0)


def as_tabulated(sample: Sample, design: PrintedDesign) -> Variant:
    """The asymptotic columns. They keep the limit's factor N^q beside finite sums that already hold it."""
    return _variant(sample, design, refit=False, inflation=design.skip**design.exponent)


def raw_difference(design: PrintedDesign, sample: Sample) -> Value:
    """d - d_N with no alias correction and no scaling."""
    d = log_periodogram(sample, design.m) @ design.weights
    return d - offset_log_periodogram(sample, design) @ design.skip_weights


def tabulated_bootstrap(
    sample: Sample,
    design: PrintedDesign,
    d: Array,
    bootstrap: Bootstrap,
    block: float,
    draws: int,
    rng: np.random.Generator,
) -> Array:
    """The bootstrap columns' p-value for each series of a stack, whose narrow-band estimates are `d`.

    They reuse the sample's correction and variance in every draw. Both then cancel, leaving the raw difference.
    """
    statistic, pvalues = partial(raw_difference, design), []
    for observed, shocks, memory in zip(statistic(sample), _residuals(sample, d), d, strict=True):
        drawn = fractional_bootstrap(resampler(shocks, bootstrap, block), memory, sample.n, statistic, draws, rng)
        pvalues.append(rank_pvalue(observed, drawn))
    return np.array(pvalues)


def covariance_constant(design: PrintedDesign) -> float:
    """Table 1's C(q, N), the scaled covariance of d and d_N under white noise, which the authors simulated."""
    n, length = design.n, design.skip_length
    full = np.arange(1, design.m + 1)[:, None] * design.skip / n
    skipped = np.arange(1, design.skip_m + 1) / length

    def coherence(gap: Array) -> Array:
        """The Fejer kernel. It has period 1, and sinc keeps it finite at whole numbers."""
        gap = gap - np.round(gap)
        return length / n * (np.sinc(length * gap) / np.sinc(gap)) ** 2

    covariances = dilogarithm(coherence(full - skipped)) + dilogarithm(coherence(full + skipped))
    w, v = design.weights, design.skip_weights
    return float(w @ covariances @ v * np.sqrt(design.skip / (w @ w * (v @ v))))


def _variant(sample: Sample, design: PrintedDesign, refit: bool, inflation: float) -> Variant:
    w, v = design.weights, design.skip_weights
    d = log_periodogram(sample, design.m) @ w
    residuals = _residuals(sample, d)
    shares = alias_shares(design, d, fit_autoregression(residuals, design))
    correction = log_alias_factor(shares) @ v
    if refit:
        stepped_ar = fit_autoregression(centre(fractional_difference(residuals, _STEP_IN_D)), design)
        b = 1 + (log_alias_factor(alias_shares(design, d + _STEP_IN_D, stepped_ar)) @ v - correction) / _STEP_IN_D
    else:  # With the autoregression held fixed, log H has a derivative in closed form.
        sines = np.sin(design.alias_frequencies / 2)
        b = 1 - 2 * np.vecdot(shares, np.log(sines / sines[:, :1])) @ v
    difference = raw_difference(design, sample) + correction
    covariance = dilogarithm(np.array(1 / design.skip)) * (w[: len(v)] @ v)
    variances = LOG_ORDINATE_VARIANCE * (b**2 * (w @ w) + inflation * (v @ v) / design.skip)
    return Variant(d, d - difference, b, difference / np.sqrt(variances - 2 * b * np.sqrt(inflation) * covariance))


def _residuals(sample: Sample, d: Value) -> Array:
    """The paper measures from the first value whatever d is."""
    return centre(fractional_difference(sample.values - column(sample.values[..., 0]), d))
