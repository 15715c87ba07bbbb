"""How d moves with the bandwidth, through time, and with the skip period."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from lmcore.core.errors import InputError, whole_number
from lmcore.core.numeric import Array, floor
from lmcore.core.provenance import with_notes
from lmcore.core.sample import MIN_LENGTH, Sample, SeriesLike, as_single
from lmcore.methods.cleaning import set_flaws_aside
from lmcore.methods.estimation.exact_whittle import estimates_by_bandwidth, exact_local_whittle, standard_error
from lmcore.methods.estimation.log_periodogram import MIN_FREQUENCIES
from lmcore.methods.spurious.skip_sampling import checked_design, max_skip
from lmcore.methods.spurious.skip_statistic import skip_estimates
from lmcore.prepare.judged import judge

_BANDWIDTHS = 30  # These two are enough for a smooth line on a chart.
_WINDOWS = 200
_STEADY_SPAN = 250  # In a shorter window the interval covers most of the stationary range of d.
_ROLLING_VALUES = 4_000_000  # Long windows stop here in all, since close neighbours would only repeat each other.
_BATCH_VALUES = 250_000  # Bounds the memory used.
_LONGEST_SKIP = 32  # Four times the default period.
_TWO_SIDED, _ONE_SIDED = NormalDist().inv_cdf(0.975), NormalDist().inv_cdf(0.95)


@dataclass(frozen=True)
class Path:
    """Estimates `d` along the whole numbers `at`, with a band from `low` to `high`. NaN marks a gap."""

    at: np.ndarray
    d: Array
    low: Array
    high: Array

    def to_frame(self, index: pd.Index) -> pd.DataFrame:
        return pd.DataFrame({"d": self.d, "lower": self.low, "upper": self.high}, index)


def bandwidth_path(x: SeriesLike, include: int | None = None, *, judged: bool = True) -> pd.DataFrame:
    """Estimate d by exact local Whittle (Shimotsu 2010) at about 30 bandwidths m, from n^0.4 to n^0.85.

    Gives `d` and its 95% interval from `lower` to `upper`, indexed by m. A real d hardly moves with m.

    Args:
        x: One series.
        include: One more m to estimate at.
        judged: Whether to use the series behind the headline d, with its seasons and flaws set aside and ranked if
            its tails are heavy. Otherwise the values are used as they are.

    Example:
        >>> lmcore.bandwidth_path(lmcore.example("nile_minima"), include=68).loc[68].round(2).tolist()
        [0.41, 0.28, 0.54]
    """
    sample = as_single(x)
    path = headline_path(sample, include) if judged else across_bandwidths(sample, include)
    return with_notes(path.to_frame(pd.Index(path.at, name="m")), sample.notes)


def rolling_d(x: SeriesLike, span: int | None = None, *, deseasonalize: bool = True) -> pd.DataFrame:
    """Estimate d by exact local Whittle (Shimotsu 2010) in up to 200 evenly spaced windows.

    Gives `d` and its 95% interval from `lower` to `upper`, indexed by each window's last date, or else by its last
    position, counting from 0. A constant or straight window has NaN. The estimates swing widely even when d is
    constant, so ask `memory_change` whether it changed.

    Args:
        x: One series.
        span: The values in each window. By default a fifth of the series, but 250 where two such windows fit.
        deseasonalize: Whether to set seasons and regular cycles aside first.

    Example:
        >>> rolling = lmcore.rolling_d(lmcore.example("nile_minima"), span=200)
        >>> len(rolling), rolling.index[0].year, list(rolling)
        (200, 821, ['d', 'lower', 'upper'])
    """
    given = as_single(x)
    sample, notes = set_flaws_aside(given, deseasonalize)
    path = through_time(sample, usual_span(sample.n) if span is None else span)
    ends = pd.Index(path.at, name="position") if sample.index is None else sample.index[path.at]
    return with_notes(path.to_frame(ends), (*given.notes, *notes))


def usual_span(n: int) -> int:
    return max(n // 5, min(_STEADY_SPAN, n // 2), MIN_LENGTH)


def headline_path(sample: Sample, include: int | None = None) -> Path:
    return across_bandwidths(Sample(judge(sample).standard), include)


def across_bandwidths(sample: Sample, include: int | None = None) -> Path:
    narrowest, widest = max(floor(sample.n**0.4), MIN_FREQUENCIES), min(floor(sample.n**0.85), sample.max_frequencies)
    bandwidths = {round(m) for m in np.geomspace(narrowest, widest, _BANDWIDTHS)}
    if include is not None:
        bandwidths.add(whole_number("m", include, MIN_FREQUENCIES, sample.max_frequencies))
    at = sorted(bandwidths)
    d = estimates_by_bandwidth(sample, at)
    margin = _TWO_SIDED * np.array([standard_error(m) for m in at])
    return Path(np.array(at), d, d - margin, d + margin)


def through_time(sample: Sample, window: int) -> Path:
    """`at` is each window's last position, counting from 0."""
    window = whole_number("span", window, MIN_LENGTH, sample.n)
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
