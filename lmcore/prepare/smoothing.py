"""Find smoothing that was done before the series came here: overlapping sums, and filters."""

import numpy as np
import scipy

from lmcore.core.numeric import ROUNDING, Array, centre
from lmcore.core.sample import autocovariances
from lmcore.prepare.seasons import Season

_LONGEST_WINDOW = 1000  # Four years of trading days.
_BAND = 16  # A median of so many ordinates ignores a sharp peak, which the taper spreads over nine.
_CLIFF = 10**3.6  # Over two octaves a twice summed noise falls by 24 dB, and a fourth-order filter by 48.
# The Fourier coefficients of a window that leaks less than -92 dB. One transform is quicker than its three cosines.
_BLACKMAN_HARRIS = np.array([0.35875, -0.48829 / 2, 0.14128 / 2, -0.01168 / 2])


def overlap(standard: Array) -> tuple[int, Array | None] | None:
    """The window of a moving sum, and its terms over the window if they can be recovered.

    The steps of a sum of k terms are x(t) - x(t - k), whose autocorrelation is -1/2 at lag k and 0 at lag 2k.
    """
    steps = np.diff(standard)
    bends = centre(np.diff(steps))
    longest = min(len(standard) // 5, _LONGEST_WINDOW)
    if bends.var() < ROUNDING or steps.var() > 1.3:
        return None
    for series in (bends, centre(steps)):
        covariances = autocovariances(series, 2 * longest + 1)
        correlations = covariances / covariances[0]
        window = 2 + int(correlations[2 : longest + 1].argmin())
        error = 1 / np.sqrt(len(series))
        depth, lags = -correlations[window], np.arange(len(correlations))
        # A season has its dips and peaks again and again.
        rival = np.abs(correlations[(lags > 3) & (np.abs(lags - window) > 3)]).max()
        if not 0.18 + 2.7 * error < depth < 0.72 or rival > 0.75 * depth:
            continue
        terms = _terms(steps, window)
        # Without a true overlap the recovered terms hold k random walks, and are far rougher than this half.
        if np.diff(terms).var() < (0.65 if window < 5 else 0.8) * bends.var():
            return window, centre(terms) * window
        if series is bends and window >= 5 and depth > max(2 * rival, 0.3 + 2 * error):
            return window, None
    return None


def _terms(steps: Array, window: int) -> Array:
    """Solve x(t) = x(t - k) + step(t). The unknown first k terms add a fixed pattern, which is fitted and removed."""
    n = len(steps) + 1
    terms = np.pad(steps, (1, -n % window)).reshape(-1, window).cumsum(axis=0).ravel()[:n]
    return terms - Season("", window, np.arange(n) % window).effect(terms, np.arange(n))


def cliff(standard: Array) -> tuple[float, str] | None:
    """The period, in steps, at which the spectrum falls off a cliff, and whether "shorter" or "longer" waves go."""
    n = scipy.fft.prev_fast_len(len(standard), real=True)
    if n < 12 * _BAND:
        return None
    taper = scipy.fft.irfft(_BLACKMAN_HARRIS, n, norm="forward")
    power = np.abs(scipy.fft.rfft(centre(standard[:n]) * taper)) ** 2
    edges = [_BAND // 2]
    while (edge := max(edges[-1] + _BAND, int(edges[-1] * 2**0.25))) <= len(power) - _BAND:
        edges.append(edge)
    levels = np.array([np.median(band) for band in np.split(power, edges)[1:]])
    middles = np.add(edges, [*edges[1:], len(power)]) / 2
    if (edge_at := _edge(levels, middles)) is not None:
        return float(n / middles[edge_at]), "shorter"
    if (edge_at := _edge(levels[::-1], 1 / middles[::-1])) is not None:
        return float(n / middles[::-1][edge_at]), "longer"
    return None


def _edge(levels: Array, places: Array) -> int | None:
    """The first band past the edge of a cliff, going along the rising `places`."""
    beyond = np.maximum.accumulate(levels[::-1])[::-1]
    two_octaves_on = np.minimum(np.searchsorted(places, 4 * places, side="right") - 1, len(levels) - 1)
    # The lower of two neighbours, so that the top of a resonance does not count as the edge of a cliff.
    shelf = np.minimum(levels, np.append(0.0, levels[:-1]))
    is_cliff = shelf > _CLIFF * beyond[two_octaves_on]
    if not is_cliff.any():
        return None
    first = int(is_cliff.argmax())
    return first + int(np.argmax(beyond[first:] < shelf[first] / 10))
