"""Lifelike processes on which nothing was tuned. The error rates that users see come from these.

Tuning the verdict on this list would spoil it: write a new one first.
"""

import numpy as np

from benchmarks.known_answers import cases, driven, skewed
from benchmarks.verdict.blocks import (
    ar,
    broken_line,
    cascade,
    dated,
    fi,
    garch,
    held,
    interpolated,
    moving_sum,
    resonance,
    season,
    seasonal,
    share,
    shifts,
    since,
    sizes,
    smoothed,
    unit,
    walk,
)
from lmcore.processes import simulate
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNIT_ROOT


def _thinned(n, rng):
    """Counts of which a share survives each step: the integer autoregression of Al-Osh and Alzaid (1987)."""
    survival, counts = rng.uniform(0.5, 0.9), [10]
    for arrivals in rng.poisson(rng.uniform(1, 4), n + 100):
        counts.append(rng.binomial(counts[-1], survival) + arrivals)
    return np.array(counts[-n:])


def _wandering_season(n, rng, root=0.98):
    """A yearly wave in monthly values, whose height and timing change slowly."""
    angles = 2 * np.pi * np.arange(n) / 12
    return (2 + 0.5 * ar(n, rng, root)) * np.cos(angles) + 0.5 * ar(n, rng, root) * np.sin(angles)


def _thermostat(n, rng):
    """A threshold autoregression, which returns faster from above than from below."""
    slow, path = rng.uniform(0.8, 0.92), [0.0]
    for shock in rng.standard_normal(n + 200).tolist():
        path.append((0.4 if path[-1] > 0 else slow) * path[-1] + shock)
    return np.array(path[-n:])


def _sessions(n, rng):
    """Users online, whose stays have a heavy tail: the infinite-server queue of Cox (1984)."""
    starts = rng.uniform(-20 * n, n, 42 * n)
    stops = starts + 1 + rng.pareto(rng.uniform(1.25, 1.6), len(starts))
    return np.searchsorted(np.sort(starts), np.arange(n)) - np.searchsorted(np.sort(stops), np.arange(n))


def _logistic(n, rng):
    return 1 / (1 + np.exp((rng.uniform(0.3, 0.7) - share(n)) * rng.uniform(8, 30)))


def _ticks(prices, step):
    return (prices / step).round() * step


def _quarterly(values, rng):
    return dated(values + 1.5 * np.resize([1, -0.3, 0.2, -0.9], len(values)), "QS", rng)


HELD_OUT = [
    *cases(
        SHORT,
        of={
            "daily humidity": lambda n, g: dated(np.tanh(0.3 * seasonal(ar(n, g, 0.55, 0.8), g, "D", 1.5)), "D", g),
            "hourly ozone": lambda n, g: dated(np.exp(0.3 * seasonal(ar(n, g, 0.7, 0.92), g, "h")), "h", g),
            "monthly snowfall": lambda n, g: dated(np.maximum(seasonal(ar(n, g, 0.1, 0.4), g, "MS"), 0), "MS", g),
            "a season that wanders": lambda n, g: dated(_wandering_season(n, g) + ar(n, g, 0.3, 0.7), "MS", g),
            "emergency calls": lambda n, g: dated(
                g.poisson(np.exp(2.5 + np.resize([0, 0, 0, 0.1, 0.3, 0.4, 0.1], n) + 0.2 * ar(n, g, 0.5, 0.85))), "D", g
            ),
            "defects in a batch": lambda n, g: g.binomial(50, 1 / (1 + np.exp(2 + 0.35 * ar(n, g, 0.55, 0.85)))),
            "beds in use": _thinned,
            "thermostat": _thermostat,
            "twenty-day returns": lambda n, g: dated(moving_sum(garch(n + 19, g, 0.06, 0.97), 20), "B", g),
            "centred yearly mean": lambda n, g: dated(
                moving_sum(moving_sum(seasonal(ar(n + 12, g, 0.1, 0.5), g, "MS"), 12), 2) / 24, "MS", g
            ),
            "sluggish probe": lambda n, g: (
                smoothed(ar(n + 100, g, 0.3, 0.6), g.uniform(0.6, 0.85))[100:] + 0.1 * ar(n, g, 0)
            ),
            "weeks made daily": lambda n, g: dated(interpolated(ar(n, g, 0.1, 0.6), n, 7), "D", g),
            "gauge that sticks": lambda n, g: held(ar(n, g, 0.4, 0.8), g.random(n) < 0.7).round(1),
            "business cycle": lambda n, g: resonance(n, g, g.uniform(16, 36), 0.35) + 0.4 * ar(n, g, 0.2, 0.6),
            "six brisk parts": lambda n, g: sum(g.uniform(0.5, 1) * ar(n, g, 0.1, 0.8) for _ in range(6)),
            "currency returns": lambda n, g: dated(garch(n, g, 0.04, 0.99) * (g.random(n) > 0.04), "B", g),
        },
    ),
    *cases(
        SHORT,
        SHIFTS,
        of={
            "GARCH range": lambda n, g: np.abs(garch(n, g, 0.08, g.uniform(0.93, 0.98), 0.7)) + 0.1 * g.random(n),
            "three levels of turmoil": lambda n, g: sizes(0.5 * held(g.integers(0, 3, n), g.random(n) < 0.02), g),
            "pump on and off": lambda n, g: 3 * ((g.random(n) < 0.03).cumsum() % 2) + ar(n, g, 0.2, 0.6),
        },
    ),
    *cases(
        SHORT,
        SHIFTS,
        UNIT_ROOT,
        of={
            "filter that clogs": lambda n, g: (
                g.uniform(1, 2.5) * unit(np.log1p(since(g.random(n) < 6 / n) / (0.05 * n))) + ar(n, g, 0.1, 0.5)
            )
        },
    ),
    *cases(
        SHIFTS,
        of={
            "adoption": lambda n, g: g.uniform(2, 6) * _logistic(n, g) + ar(n, g, 0.2, 0.7),
            "rise, plateau and fall": lambda n, g: 1.5 * broken_line(n, g, 2) + driven(skewed, ar=(0.3,))(n, g),
            "new instrument": lambda n, g: dated(
                seasonal(ar(n, g, 0.4, 0.7), g, "D") + 1.5 * (share(n) > g.uniform(0.2, 0.8)), "D", g
            ),
            "accidents that decline": lambda n, g: g.poisson(15 * np.exp(-g.uniform(0.7, 2) * share(n))),
            "rising sea": lambda n, g: dated(
                seasonal(ar(n, g, 0.3, 0.6), g, "MS", 1) + 3 * share(n) + 3 * share(n) ** 2, "MS", g
            ),
            "twenty suppliers": lambda n, g: shifts(n, g, 20, 1.5) + ar(n, g, 0.1, 0.5),
        },
    ),
    *cases(
        SHIFTS,
        UNIT_ROOT,
        of={
            "electricity sales": lambda n, g: dated(
                np.exp(1.5 * share(n) + 0.08 * season(n, g, "MS") + 0.04 * ar(n, g, 0.5, 0.9)), "MS", g
            ),
            "quarterly employment": lambda n, g: _quarterly(0.5 * walk(n, g) + 0.4 * ar(n, g, 0), g),
            "a menu price": lambda n, g: _ticks(held(walk(n, g), g.random(n) < 0.08), 0.5),
            "a price in eighths": lambda n, g: _ticks(20 * np.exp(0.008 * walk(n, g)), 0.125),
            "a walk with a wandering season": lambda n, g: dated(0.5 * walk(n, g) + _wandering_season(n, g), "MS", g),
        },
    ),
    *cases(
        UNIT_ROOT,
        of={
            "an exchange rate": lambda n, g: dated(np.exp(0.006 * garch(n, g, 0.05, 0.99).cumsum()), "B", g),
            "monthly means of a price": lambda n, g: walk(5 * n, g).reshape(n, 5).mean(axis=1),
            "a census made yearly": lambda n, g: interpolated((0.3 + ar(n, g, 0, 0.4)).cumsum(), n, 4),
        },
    ),
    *cases(ANTIPERSISTENT, of={"changes in rainfall": lambda n, g: np.diff(np.exp(0.5 * ar(n + 1, g, 0, 0.3)))}),
    *cases(
        LONG,
        of={
            "daily sea temperature": lambda n, g: dated(seasonal(fi(n, g, 0.35, 0.6, ar=0.2), g, "D", 3), "D", g),
            "monthly rain": lambda n, g: dated(
                np.maximum(1.5 + seasonal(fi(n, g, 0.18, 0.3), g, "MS", 0.8), 0) ** 2, "MS", g
            ),
            "hourly wind": lambda n, g: dated(np.abs(3 + seasonal(fi(n, g, 0.35, 0.5, ar=0.4), g, "h", 0.5)), "h", g),
            "weekly cases": lambda n, g: dated(
                g.poisson(np.exp(2.5 + 0.5 * season(n, g, "W") + 0.4 * fi(n, g, 0.3, 0.45))), "W", g
            ),
            "users online": _sessions,
            "parts on every scale": lambda n, g: cascade(n, g, g.uniform(0.5, 2), 3) + 0.3 * ar(n, g, 0),
            "ice layers": lambda n, g: np.exp(0.4 * simulate("fgn", n, g, hurst=g.uniform(0.68, 0.9))),
            "reaction times": lambda n, g: np.exp(0.2 * fi(n, g, 0.35, 0.5)) + 0.15 * g.exponential(size=n),
            "four-week totals": lambda n, g: moving_sum(fi(n + 3, g, 0.25, 0.45), 4),
            "a logger that sticks": lambda n, g: held(fi(n, g, 0.25, 0.45), g.random(n) < 0.8).round(1),
            "bond spread": lambda n, g: np.exp(0.3 * fi(n, g, 0.55, 0.78)).round(2),
            "daily range": lambda n, g: dated(np.exp(0.4 * fi(n, g, 0.4, 0.6) + 0.29 * ar(n, g, 0)), "B", g),
            "absolute returns": lambda n, g: dated(sizes(0.5 * fi(n, g, 0.4, 0.55, ar=0.3), g), "B", g),
            "trades in a minute": lambda n, g: g.negative_binomial(6, 1 / (1 + 3 * np.exp(0.5 * fi(n, g, 0.3, 0.45)))),
        },
    ),
]

# A fast and a slow autoregression together follow a power law between their time scales. No method can tell.
LOOK_ALIKES = cases(
    SHORT,
    SHIFTS,
    of={
        "AR(0.3) + AR(0.9)": lambda n, g: ar(n, g, 0.3) + 0.9 * ar(n, g, 0.9),
        "AR(0.6) + AR(0.98)": lambda n, g: ar(n, g, 0.6) + 0.7 * ar(n, g, 0.98),
        "two-factor volatility": lambda n, g: sizes(0.4 * ar(n, g, 0.99) + 0.3 * ar(n, g, 0.8), g),
        "two-factor log range": lambda n, g: 0.4 * ar(n, g, 0.99) + 0.3 * ar(n, g, 0.8) + 0.27 * ar(n, g, 0),
    },
)
