"""Building blocks of lifelike series. Each takes a length and a generator, and most draw their own parameters."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from lmcore.processes import simulate

_BURN_IN = 2000
_CALENDARS = {"D": 365.25, "B": 261.0, "W": 52.18, "MS": 12.0, "h": 24.0}


def unit(x):
    return (x - x.mean()) / x.std()


def ar(n, rng, low, high=None):
    """AR(1) with variance 1, and a root drawn between the two bounds."""
    root = low if high is None else rng.uniform(low, high)
    return np.sqrt(1 - root**2) * lfilter([1], [1, -root], rng.standard_normal(n + _BURN_IN))[-n:]


def fi(n, rng, low=0.2, high=0.45, **parameters):
    """Fractional noise, scaled to variance 1 in the sample."""
    return unit(np.asarray(simulate("arfima", n, rng, d=rng.uniform(low, high), **parameters)))


def walk(n, rng):
    return rng.standard_normal(n).cumsum()


def share(n):
    return np.arange(n) / n


def dated(values, step, rng):
    start = pd.Timestamp("1750-01-01") + pd.Timedelta(days=int(rng.integers(0, 3650)))
    return pd.Series(values, pd.date_range(start, periods=len(values), freq=step, unit="s"))


def season(n, rng, step, harmonics=3):
    """A season of the calendar with variance 1: the day for hourly steps, and otherwise the year."""
    angles = 2 * np.pi * np.arange(n) / _CALENDARS[step]
    heights = np.append(1.0, rng.uniform(0, 0.7, harmonics - 1) / np.arange(2, harmonics + 1))
    waves = sum(height * np.cos(k * angles + rng.uniform(0, 7)) for k, height in enumerate(heights, 1))
    return waves / np.sqrt(heights @ heights / 2)


def seasonal(values, rng, step, level=2.0, spread=0.25):
    """Give values a season in their level and in their spread."""
    n = len(values)
    return level * season(n, rng, step) + np.exp(spread * season(n, rng, step, 2)) * values


def shifts(n, rng, count, size=1.0, wander=False):
    """A level that moves at random dates, to a fresh value or by a random step."""
    levels = size * rng.standard_normal(count + 1)
    dates = np.sort(rng.uniform(0.03, 0.97, count))
    return (levels.cumsum() if wander else levels)[np.searchsorted(dates, share(n))]


def broken_line(n, rng, knots):
    dates = np.sort(np.append([0, 1], rng.uniform(0.1, 0.9, knots)))
    return unit(np.interp(share(n), dates, np.append(0, (np.diff(dates) * rng.standard_normal(knots + 1)).cumsum())))


def since(events):
    """The steps since the last event."""
    time = np.arange(len(events))
    return time - np.maximum.accumulate(np.where(events, time, 0))


def held(values, changes):
    """Each value stays until the next change."""
    return values[np.arange(len(values)) - since(changes)]


def moving_sum(values, window):
    return np.convolve(values, np.ones(window), "valid")


def interpolated(knots, n, every):
    return np.interp(np.arange(n) / every, np.arange(len(knots)), knots)


def smoothed(values, weight):
    return lfilter([1 - weight], [1, -weight], values)


def resonance(n, rng, period, damping):
    """An irregular cycle with variance 1."""
    angle = 2 * np.pi / period
    radius = np.exp(-angle * damping)
    return unit(lfilter([1], [1, -2 * radius * np.cos(angle), radius**2], rng.standard_normal(n + _BURN_IN))[-n:])


def sizes(log_volatility, rng):
    """Absolute returns with this log volatility."""
    return np.abs(np.exp(log_volatility) * rng.standard_t(8, len(log_volatility)))


def garch(n, rng, shock, persistence, leverage=0.0, delay=0.0):
    """GARCH returns. Falls count `leverage` more, and a share `delay` of each shock acts a day late."""
    variance, earlier, returns = 1.0, 1.0, []
    for z in rng.standard_normal(n + 500).tolist():
        returns.append(z * variance**0.5)
        news = returns[-1] ** 2 * (1 + leverage if z < 0 else 1 - leverage)
        variance = 1 - persistence + shock * ((1 - delay) * news + delay * earlier) + (persistence - shock) * variance
        earlier = news
    return np.array(returns[-n:])


def cascade(n, rng, fastest, ratio):
    """A sum of equal autoregressions on every time scale up to well beyond the sample: long memory by aggregation."""
    scales = fastest * ratio ** np.arange(int(np.log(3 * n / fastest) / np.log(ratio)) + 1)
    parts = []
    for root in np.exp(-1 / scales):
        shocks = rng.standard_normal(n) * np.sqrt(1 - root**2)
        parts.append(lfilter([1], [1, -root], shocks, zi=[root * rng.standard_normal()])[0])
    return unit(np.sum(parts, axis=0))
