"""How the sample autocorrelations die out."""

from dataclasses import dataclass

import numpy as np

from lmcore.core.numeric import Array
from lmcore.core.sample import Sample


@dataclass(frozen=True)
class Decay:
    """Autocorrelations, the 95% band of pure noise, and two least-squares curves where they start out positive."""

    lags: Array
    autocorrelations: Array
    band: float
    run: int
    """How many in a row, from lag 1, lie above the band."""
    power_law: Array | None
    exponential: Array | None


def autocorrelation_decay(sample: Sample) -> Decay:
    """Describe the lags up to 4 sqrt(n), but at most n / 4 and 500."""
    return sample.shared("decay", lambda: _describe(sample))


def _describe(sample: Sample) -> Decay:
    count = min(int(4 * np.sqrt(sample.n)), sample.n // 4, 500)
    lags = np.arange(1.0, count + 1)
    autocorrelations = sample.autocovariances(count)[1:] / sample.variance
    band = 1.96 / np.sqrt(sample.n)
    run = int(np.cumprod(autocorrelations > band).sum())
    if run < 2:
        return Decay(lags, autocorrelations, band, run, None, None)
    power_law = _best_multiple(lags ** -np.linspace(0, 1, 101)[:, None], autocorrelations)
    exponential = _best_multiple(np.exp(-np.geomspace(1e-4, 2, 150)[:, None] * (lags - 1)), autocorrelations)
    return Decay(lags, autocorrelations, band, run, power_law, exponential)


def _best_multiple(shapes: Array, target: Array) -> Array:
    """Among shapes that start at 1, the closest when scaled by a correlation between 0 and 1."""
    fits = np.clip(shapes @ target / np.vecdot(shapes, shapes), 0, 1)[:, None] * shapes
    return fits[np.argmin(((fits - target) ** 2).sum(axis=-1))]
