"""Exact local Whittle with an unknown level (Shimotsu 2010): the headline estimate of d.

The estimate minimises the low-frequency power of (1 - L)^d (x - level(d)), over the geometric mean of those
frequencies to the power 2d. The level moves from the mean to the first value between d = 0.5 and 0.75, which can
give two minima there, so the search compares every d of a window instead of walking downhill. That is cheap
because the filtered series' transform is so smooth in d that a few exact values fix it across the window.
"""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import chebyshev
from scipy import fft

from lmcore.core.filters import fractional_weights
from lmcore.core.numeric import Array, Value
from lmcore.core.result import Result
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.methods.cautions import estimate_notes
from lmcore.methods.whittle import (
    SEARCH_RANGE,
    bandwidth,
    centred_log_frequencies,
    low_ordinates,
    minimise_local_whittle,
)

BANDWIDTH_EXPONENT = 0.65

_STRIDE = 0.25  # Windows are centred on multiples of this, so that series and bandwidths can share one.
_REACH = 0.3
_NODES = _REACH * chebyshev.chebpts1(7)
_GRID = np.linspace(-_REACH, _REACH, 601)
_INTERPOLATION = np.vander(_GRID, len(_NODES)) @ np.linalg.inv(np.vander(_NODES))


def exact_local_whittle(x: SeriesLike, m: int | None = None) -> Result:
    """Estimate d by exact local Whittle likelihood, which holds for non-stationary series too.

    `m` is the number of frequencies, by default floor(n^0.65). The search covers d from -1 to 2.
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
    """The estimate at each bandwidth, on the last axis.

    The search starts in the window around local Whittle's estimate, and moves on while the best d is at its edge.
    """
    starts = [
        minimise_local_whittle(low_ordinates(sample, m), centred_log_frequencies(m), SEARCH_RANGE) for m in bandwidths
    ]
    centred = sample.centred.reshape(-1, sample.n)
    d = np.stack(starts, axis=-1).reshape(len(centred), -1)
    searching = np.isfinite(d)
    for _ in range(round(np.ptp(SEARCH_RANGE) / _STRIDE)):
        middles = np.round(d / _STRIDE) * _STRIDE
        for middle in np.unique(middles[searching]):
            here = searching & (middles == middle)
            rows, columns = here.any(axis=1), here.any(axis=0)
            best = _best_in_window(centred[rows], middle, np.compress(columns, bandwidths))
            d[here] = best[here[rows][:, columns]]
        searching &= (np.abs(d - middles) > _REACH - 1e-9) & (d > SEARCH_RANGE[0]) & (d < SEARCH_RANGE[1])
    return np.clip(d, *SEARCH_RANGE).reshape(*sample.values.shape[:-1], -1)


def _first_value_share(d: Value) -> Value:
    """How far the level lies from the mean towards the first value."""
    return (1 - np.cos(4 * np.pi * np.clip(d, 0.5, 0.75))) / 2


def _best_in_window(centred: Array, middle: float, bandwidths: Array) -> Array:
    """The d near `middle` with the lowest objective, for each series (rows) and bandwidth (columns)."""
    n, widest, first = centred.shape[-1], int(bandwidths.max()), centred[:, :1]
    nodes, grid = middle + _NODES, middle + _GRID
    series = _filtered_transforms(centred - _first_value_share(middle) * first, nodes, widest)
    # Moving the level adds a constant to the series, and (1 - L)^d turns a constant into the weights of d - 1.
    shift = (_first_value_share(middle) - _first_value_share(grid)) * first
    constant = fft.rfft(fractional_weights(nodes - 1, n))[:, 1 : widest + 1].copy() if shift.any() else None
    best = []
    for m in bandwidths:
        typical_frequency = 2 * np.pi / n * np.exp(np.log(np.arange(1, m + 1)).mean())
        blend = _INTERPOLATION * typical_frequency**-_NODES
        power = _cross_power(series, series, blend, m)
        if constant is not None:
            power += 2 * shift * _cross_power(series, constant, blend, m)
            power += shift**2 * _cross_power(constant, constant, blend, m)
        best.append(_lowest_point(grid, power))
    return np.stack(best, axis=-1)


def _filtered_transforms(values: Array, orders: Array, m: int) -> Array:
    """The first m Fourier coefficients of (1 - L)^d values for each d in `orders`, shaped (series, d, m)."""
    n = values.shape[-1]
    length = fft.next_fast_len(2 * n - 1, real=True)
    spectrum = fft.rfft(values, length)
    transforms = np.empty((len(values), len(orders), m), complex)
    for node, d in enumerate(orders):
        filtered = fft.irfft(spectrum * fft.rfft(fractional_weights(d, n), length), length)[:, :n]
        transforms[:, node] = fft.rfft(filtered)[:, 1 : m + 1]
    return transforms


def _cross_power(left: Array, right: Array, blend: Array, m: int) -> Array:
    """sum_j Re(left_j conj(right_j)) over m frequencies, where each row of `blend` mixes the nodes into one d."""
    products = (left[..., :m] @ right[..., :m].conj().mT).real
    return np.vecdot(blend @ products, blend)


def _lowest_point(grid: Array, heights: Array) -> Array:
    """Where each row of heights is least: at an end of the grid, or on the parabola through its lowest three."""
    lowest = heights.argmin(axis=-1)
    inner = np.clip(lowest, 1, len(grid) - 2)
    before, at, after = np.take_along_axis(heights, inner[:, None] + np.arange(-1, 2), axis=-1).T
    bend = np.where(lowest == inner, before - 2 * at + after, np.inf)
    return grid[lowest] + (grid[1] - grid[0]) * (before - after) / (2 * bend)
