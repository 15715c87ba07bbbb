"""Exact local Whittle with an unknown level (Shimotsu 2010): the headline estimate of d.

The estimate minimises the low-frequency power of (1 - L)^d (x - level(d)), over the geometric mean of those
frequencies to the power 2d. The level moves from the mean to the first value between d = 0.5 and 0.75, which can
dig a second, spurious minimum there. So the estimate is the first minimum downhill from local Whittle's: on FI(0.4)
at n = 500 its interval covers 92% of the time, and the lowest minimum's 91%.

The walk is over a fine grid. That is cheap because the filtered series' transform is so smooth in d that seven
exact values fix it across a whole window of d.
"""

from collections.abc import Sequence

import numpy as np
import scipy
from numpy.polynomial import chebyshev

from lmcore.core.filters import fractional_weights
from lmcore.core.numeric import Array, Value, column
from lmcore.core.result import Result, named
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes
from lmcore.methods.estimation.local_whittle import (
    SEARCH_RANGE,
    bandwidth,
    centred_log_frequencies,
    local_whittle_d,
    low_ordinates,
)

BANDWIDTH_EXPONENT = 0.65  # As in Shimotsu's simulations.

_REACH = 0.25  # Windows of d are centred on multiples of this too, so that series and bandwidths can share one.
_LONGEST_SHARED = 20_000  # Values. Up to here a window's transforms, 2 MB at most, are kept for any later bandwidth.
_NODES = _REACH * chebyshev.chebpts1(7)
_GRID = np.linspace(-_REACH, _REACH, 501)
_INTERPOLATION = np.vander(_GRID, len(_NODES)) @ np.linalg.inv(np.vander(_NODES))


@named
def exact_local_whittle(x: SeriesLike, m: int | None = None) -> Result:
    """Estimate d by exact local Whittle likelihood (Shimotsu 2010), which holds for non-stationary series too.

    The search covers d from -1 to 2.

    Args:
        x: One series, or a stack of them with time on the last axis.
        m: The number of frequencies; None for floor(n^0.65).

    Example:
        >>> result = exact_local_whittle(example("nile_minima"))
        >>> round(result.d, 2), round(result.stderr, 2)
        (0.41, 0.07)
    """
    sample = as_sample(x)
    m = bandwidth(sample, m, BANDWIDTH_EXPONENT)
    d = estimates_by_bandwidth(sample, [m])[..., 0]
    return Result(
        d=d,
        stderr=np.where(np.isnan(d), np.nan, standard_error(m)),
        settings={"m": m},
        notes=estimate_notes(sample, d, SEARCH_RANGE, theory=(-0.5, 2)),
    )


def standard_error(m: int) -> float:
    """Local Whittle's finite-sample standard error, which the exact form shares."""
    logs = centred_log_frequencies(m)
    return float(0.5 / np.sqrt(logs @ logs))


def estimates_by_bandwidth(sample: Sample, bandwidths: Sequence[int]) -> Array:
    """The estimate at each bandwidth, on the last axis. A walk that reaches its window's edge goes on in the next."""
    starts = [local_whittle_d(low_ordinates(sample, m)) for m in bandwidths]
    d = np.stack(starts, axis=-1).reshape(-1, len(starts))
    searching = np.isfinite(d)
    for _ in range(round(np.ptp(SEARCH_RANGE) / _REACH)):
        middles = np.round(d / _REACH) * _REACH
        for middle in np.unique(middles[searching]):
            here = searching & (middles == middle)
            rows, columns = here.any(axis=1), here.any(axis=0)
            objectives = _objectives(sample, rows, middle, np.compress(columns, bandwidths))
            d[here] = middle + _walk_downhill(objectives[here[rows][:, columns]], d[here] - middle)
        searching &= (np.abs(d - middles) > _REACH - 1e-9) & (d > SEARCH_RANGE[0]) & (d < SEARCH_RANGE[1])
        if not searching.any():
            break
    return np.clip(d, *SEARCH_RANGE).reshape(*sample.values.shape[:-1], -1)


def first_value_share(d: Value) -> Value:
    """How far the level lies from the mean towards the first value."""
    return (1 - np.cos(4 * np.pi * np.clip(d, 0.5, 0.75))) / 2


def _objectives(sample: Sample, rows: np.ndarray, middle: float, bandwidths: Array) -> Array:
    """The objective, up to a factor, on the grid around `middle`, shaped (series, bandwidth, grid)."""
    n, centred = sample.n, sample.centred.reshape(-1, sample.n)[rows]
    nodes, grid, first = middle + _NODES, middle + _GRID, centred[:, :1]
    shift = (first_value_share(middle) - first_value_share(grid)) * first

    def transforms(m: int) -> tuple[Array, Array | None]:
        # Moving the level adds a constant to the series, and (1 - L)^d turns a constant into the weights of d - 1.
        constant = scipy.fft.rfft(fractional_weights(nodes - 1, n))[:, 1 : m + 1].copy() if shift.any() else None
        return _filtered_transforms(centred - first_value_share(middle) * first, nodes, m), constant

    if sample.is_stack or n > _LONGEST_SHARED:
        series, constant = transforms(int(bandwidths.max()))
    else:
        series, constant = sample.shared(("filtered transforms", middle), lambda: transforms(n // 2))
    powers = []
    for m in bandwidths:
        typical_frequency = 2 * np.pi / n * np.exp(np.log(np.arange(1, m + 1)).mean())
        blend = _INTERPOLATION * typical_frequency**-_NODES
        power = _cross_power(series, series, blend, m)
        if constant is not None:
            power += 2 * shift * _cross_power(series, constant, blend, m)
            power += shift**2 * _cross_power(constant, constant, blend, m)
        powers.append(power)
    return np.stack(powers, axis=1)


def _filtered_transforms(values: Array, orders: Array, m: int) -> Array:
    """The first m Fourier coefficients of (1 - L)^d values for each d in `orders`, shaped (series, d, m)."""
    n = values.shape[-1]
    length = scipy.fft.next_fast_len(2 * n - 1, real=True)
    spectrum = scipy.fft.rfft(values, length)[:, None]
    transforms = []
    # Taking every d at once is quicker, until the arrays outgrow the processor's cache.
    for some in np.split(orders, 1 if values.size < 20_000 else len(orders)):
        filtered = scipy.fft.irfft(spectrum * scipy.fft.rfft(fractional_weights(some, n), length), length)[..., :n]
        transforms.append(scipy.fft.rfft(filtered)[..., 1 : m + 1].copy())
    return np.concatenate(transforms, axis=1)


def _cross_power(left: Array, right: Array, blend: Array, m: int) -> Array:
    """sum_j Re(left_j conj(right_j)) over m frequencies, where each row of `blend` mixes the nodes into one d."""
    products = (left[..., :m] @ right[..., :m].conj().mT).real
    return np.vecdot(blend @ products, blend)


def _walk_downhill(heights: Array, starts: Array) -> Array:
    """Where each row's descent stops: at an end of the grid, or on the parabola through three points of it."""
    start, places = np.searchsorted(_GRID, starts), np.arange(len(_GRID))
    # A wall beyond each end stops the walk there.
    rises = np.diff(heights, prepend=np.inf, append=np.inf)
    rightwards = ((rises[:, 1:] >= 0) & (places >= column(start))).argmax(axis=-1)
    leftwards = np.where((rises[:, :-1] <= 0) & (places <= column(start)), places, 0).max(axis=-1)
    rows, stop = np.arange(len(heights)), np.where(rightwards > start, rightwards, leftwards)
    inner = np.clip(stop, 1, len(_GRID) - 2)
    fall, rise = -rises[rows, inner], rises[rows, inner + 1]
    vertex = (fall - rise) / (2 * np.where((stop == inner) & (fall + rise > 0), fall + rise, np.inf))
    return _GRID[stop] + (_GRID[1] - _GRID[0]) * vertex
