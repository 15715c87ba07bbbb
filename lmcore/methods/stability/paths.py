"""How d moves with the bandwidth, through time, and with the skip period."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import ndtri

from lmcore.core.errors import InputError, whole_number
from lmcore.core.numeric import Array, floor
from lmcore.core.sample import MIN_LENGTH, Sample, SeriesLike, as_single
from lmcore.methods.estimation.exact_whittle import estimates_by_bandwidth, exact_local_whittle, standard_error
from lmcore.methods.estimation.log_periodogram import MIN_FREQUENCIES
from lmcore.methods.spurious.skip_sampling import checked_design, max_skip
from lmcore.methods.spurious.skip_statistic import skip_estimates

_BANDWIDTHS = 30
_WINDOWS = 200
_ROLLING_VALUES = 4_000_000  # Long windows stop here in all, since close neighbours would only repeat each other.
_BATCH_VALUES = 250_000
_LONGEST_SKIP = 32
_TWO_SIDED, _ONE_SIDED = ndtri(0.975), ndtri(0.95)


@dataclass(frozen=True)
class Path:
    """Estimates `d` along the whole numbers `at`, with a band from `low` to `high`. NaN marks a gap."""

    at: np.ndarray
    d: Array
    low: Array
    high: Array


def bandwidth_path(x: SeriesLike, include: int | None = None) -> Path:
    """Exact local Whittle's d and 95% interval at about 30 bandwidths m from n^0.4 to n^0.85, and at `include`."""
    sample = as_single(x)
    narrowest, widest = max(floor(sample.n**0.4), MIN_FREQUENCIES), min(floor(sample.n**0.85), sample.max_frequencies)
    bandwidths = {round(m) for m in np.geomspace(narrowest, widest, _BANDWIDTHS)}
    if include is not None:
        bandwidths.add(whole_number("m", include, MIN_FREQUENCIES, sample.max_frequencies))
    at = sorted(bandwidths)
    d = estimates_by_bandwidth(sample, at)
    margin = _TWO_SIDED * np.array([standard_error(m) for m in at])
    return Path(np.array(at), d, d - margin, d + margin)


def rolling_d(x: SeriesLike, window: int) -> Path:
    """Exact local Whittle's d and 95% interval in up to 200 evenly spaced windows of this many values.

    `at` is each window's last position, counting from 0. A window that is constant or straight leaves a gap.
    """
    sample = as_single(x)
    window = whole_number("window", window, MIN_LENGTH, sample.n)
    count = min(_WINDOWS, max(_ROLLING_VALUES // window, 2), sample.n - window + 1)
    starts = np.linspace(0, sample.n - window, count).round().astype(int)
    d, margin = np.full((2, count), np.nan)
    for batch in np.array_split(np.arange(count), min(1 + count * window // _BATCH_VALUES, count)):
        windows = sliding_window_view(sample.values, window)[starts[batch]]
        bends = np.abs(np.diff(windows, 2)).max(axis=-1) > 1e-14 * np.abs(windows).max(axis=-1)
        if bends.any():
            result = exact_local_whittle(Sample(windows[bends]))
            d[batch[bends]], margin[batch[bends]] = result.d, _TWO_SIDED * result.stderr
    return Path(starts + window - 1, d, d - margin, d + margin)


def skip_path(x: SeriesLike, exponent: float = 0.7) -> Path:
    """The skip-sampled d at each valid period N from 2 to 32.

    The band is centred on the d of the whole series. Below `low`, the asymptotic test rejects at 5%; above
    `high`, which is as far the other way, there is only a hint of level shifts.
    """
    sample = as_single(x)
    checked_design(sample.n, 2, exponent)
    skips = np.arange(2, min(max_skip(sample.n, exponent), _LONGEST_SKIP) + 1)
    d, low, high = np.full((3, len(skips)), np.nan)
    for place, skip in enumerate(skips.tolist()):
        try:
            estimates = skip_estimates(sample, checked_design(sample.n, skip, exponent))
        except InputError:
            continue  # An offset series is constant at this period, which leaves a gap.
        margin = _ONE_SIDED * estimates.difference_stderr
        d[place], low[place], high[place] = estimates.d_skip, estimates.d_full - margin, estimates.d_full + margin
    return Path(skips, d, low, high)
