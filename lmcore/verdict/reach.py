"""How long the past is felt, and over which span of time a power law was seen."""

from math import floor, log10

import numpy as np
import pandas as pd

from lmcore.core.numeric import Array
from lmcore.core.sample import autocovariances
from lmcore.verdict.bands import Bands
from lmcore.verdict.contest import Explanation

FAINT = 0.05
"""A correlation below this counts as gone."""
_WINDOW = 1.4  # Single autocorrelations are noisy, so those from lag k / 1.4 to 1.4 k are averaged.
_LATEST_PEAK = 10  # Volatility's autocorrelations rise over the first few lags.
_FEWEST_WAVES = 4  # Slower waves than this many in the sample say little about any law.
_STRAY = 2.0  # A spectrum has left its power law when the two differ by this factor.
_DAY = 86_400
# Each unit is used from two of it on, so that rounding loses little.
_UNITS = {"year": 365.25 * _DAY, "month": 30.44 * _DAY, "day": _DAY, "hour": 3600, "minute": 60, "second": 1}
_DATES_TRIED = 1000


def reach(centred: Array) -> int:
    """The first lag after their peak at which the smoothed autocorrelations are faint; 0 if they always are."""
    n = len(centred)
    covariances = autocovariances(centred, n - 1)
    sums, lags = np.cumsum(covariances / covariances[0]), np.arange(1, n)
    first, last = np.ceil(lags / _WINDOW - 1e-9).astype(int), np.minimum(lags * _WINDOW + 1e-9, n - 1).astype(int)
    smoothed = (sums[last] - sums[first - 1]) / (last - first + 1)
    peak = int(smoothed[:_LATEST_PEAK].argmax())
    return 0 if smoothed[peak] < FAINT else peak + 1 + int(np.argmax(smoothed[peak:] < FAINT))


def power_law_span(leader: Explanation, bands: Bands) -> tuple[float, float]:
    """The lengths, in steps, of the fastest and the slowest waves over which the fit follows its power law."""
    departure = np.log(leader.spectrum) + 2 * leader.d * np.log(np.sin(bands.frequencies / 2))
    within = np.logical_and.accumulate(np.abs(departure - departure[0]) < np.log(_STRAY))
    return float(2 * np.pi / bands.frequencies[within][-1]), bands.n / _FEWEST_WAVES


def duration(steps: float, index: pd.Index | None, round_down: bool = False) -> str:
    """A number of steps, rounded: in days, months or years where there are dates, and otherwise in values."""
    amount, unit = steps, "value"
    if isinstance(index, pd.DatetimeIndex) and (seconds := _seconds(max(round(steps), 1), index)) >= 1:
        step = _seconds(1, index)
        # A month may be as short as 28 days, and a year of 365 days is still a year.
        unit = next(
            (name for name, length in _UNITS.items() if seconds >= 1.96 * length or step >= 0.9 * length), "second"
        )
        amount = seconds / _UNITS[unit]
    grain = 1 if amount < 20 else 5 * 10 ** floor(log10(amount / 20))
    count = max(grain * floor(amount / grain + (0.05 if round_down else 0.5)), 1)
    return f"{count:,} {unit}{'s' if count > 1 else ''}"


def _seconds(steps: int, index: pd.DatetimeIndex) -> float:
    """The time that so many steps usually take, with the nights and weekends that they usually cross."""
    steps = min(steps, len(index) - 1)
    starts = np.linspace(0, len(index) - 1 - steps, _DATES_TRIED).astype(int)
    return float(np.median((index.values[starts + steps] - index.values[starts]) / np.timedelta64(1, "s")))
