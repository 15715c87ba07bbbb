"""Lifelike processes on which nothing was tuned. The error rates that users see come from these.

Tuning the verdict on this list would spoil it: write a new one first.
"""

import numpy as np

from benchmarks.known_answers import cases, driven, skewed, student
from benchmarks.verdict.blocks import (
    ar,
    broken_line,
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


def _queue(n, rng):
    path = (rng.poisson(rng.uniform(1.2, 1.55), n + 200) - 2).cumsum()
    return (path - np.minimum.accumulate(np.minimum(path, 0)))[200:]


def _visits(n, rng, log_rate):
    week = np.resize([0.2, 0.1, 0, 0, 0.1, -0.8, -1.1], n)
    return dated(rng.poisson(np.exp(3 + week + 0.2 * season(n, rng, "D") + log_rate)), "D", rng)


def _sources_on(n, rng):
    """How many of forty sources are on, whose spells have heavy tails (Taqqu, Willinger and Sherman 1997)."""
    tail = rng.uniform(1.2, 1.6)
    ends = (1 + rng.pareto(tail, (40, 3 * n))).cumsum(axis=1)
    return sum((np.searchsorted(row, 2 * n + np.arange(n)) + k) % 2 for k, row in enumerate(ends))


def _many_parts(n, rng):
    """Granger's (1980) sum of autoregressions whose squared roots follow a beta law, with d from 0.3 to 0.42."""
    roots = np.sqrt(rng.beta(1.5, rng.uniform(1.16, 1.4), 150)).clip(max=0.9995)
    return sum(ar(n, rng, root) / np.sqrt(1 - root**2) for root in roots)


def _twelve_month_changes(n, rng):
    level = (0.2 + ar(n + 12, rng, 0, 0.4)).cumsum() + season(n + 12, rng, "MS")
    return dated(level[12:] - level[:-12], "MS", rng)


def _bump(n, rng):
    return np.exp(-(((share(n) - rng.uniform(0.3, 0.7)) / rng.uniform(0.05, 0.15)) ** 2))


HELD_OUT = [
    *cases(
        SHORT,
        of={
            "weekly sea temperature": lambda n, g: dated(seasonal(ar(n, g, 0.7, 0.9), g, "W", 3, 0.15), "W", g),
            "daily wind": lambda n, g: dated(
                np.hypot(ar(n, g, 0.5, 0.8), 1 + ar(n, g, 0.5, 0.8)) * np.exp(0.2 * season(n, g, "D")), "D", g
            ),
            "dry-season rain": lambda n, g: dated(np.maximum(ar(n, g, 0, 0.4) + season(n, g, "MS"), 0) ** 2, "MS", g),
            "daily visits": lambda n, g: _visits(n, g, 0.15 * ar(n, g, 0.4, 0.8)),
            "overdispersed counts": lambda n, g: g.negative_binomial(4, 1 / (1 + np.exp(0.5 * ar(n, g, 0.6, 0.85)))),
            "queue": _queue,
            "twelve-month changes": _twelve_month_changes,
            "seven-day average": lambda n, g: dated(moving_sum(ar(n + 6, g, 0.2, 0.7), 7) / 7, "D", g),
            "twice smoothed": lambda n, g: moving_sum(smoothed(ar(n + 104, g, 0), g.uniform(0.4, 0.8)), 5)[100:],
            "quarters made monthly": lambda n, g: dated(interpolated(ar(n, g, 0.2, 0.7), n, 3), "MS", g),
            "read every fifth step": lambda n, g: held(ar(n, g, 0.3, 0.85), np.arange(n) % 5 == 0),
            "clipped sensor": lambda n, g: np.clip(ar(n, g, 0.6, 0.92), -0.8, 1).round(1),
            "two oscillations": lambda n, g: resonance(n, g, 5, 0.2) + resonance(n, g, g.uniform(15, 40), 0.25),
            "cycle, echo and noise": lambda n, g: (
                resonance(n, g, g.uniform(10, 30), 0.4) + ar(n, g, 0.3, 0.7) + 0.5 * student(n, g)
            ),
            "stock returns": lambda n, g: dated(garch(n, g, 0.07, 0.985) + 0.2 * student(n, g), "B", g),
        },
    ),
    *cases(
        SHORT,
        SHIFTS,
        of={
            "squared GARCH with a delay": lambda n, g: garch(n, g, 0.1, g.uniform(0.92, 0.975), 0.3, 0.4) ** 2,
            "calm and stormy markets": lambda n, g: sizes(0.9 * ((g.random(n) < 0.012).cumsum() % 2), g),
            "three machine states": lambda n, g: held(g.integers(0, 3, n), g.random(n) < 0.02) + 0.4 * ar(n, g, 0.3),
        },
    ),
    *cases(
        SHORT,
        SHIFTS,
        UNIT_ROOT,
        of={
            "wear and service": lambda n, g: (
                2 * unit(np.sqrt(since(g.random(n) < 7 / n))) + g.uniform(0.5, 1.5) * ar(n, g, 0.3)
            )
        },
    ),
    *cases(
        SHIFTS,
        of={
            "hockey stick": lambda n, g: 12 * np.maximum(share(n) - g.uniform(0.5, 0.8), 0) + ar(n, g, 0.2, 0.7),
            "station moves": lambda n, g: dated(seasonal(ar(n, g, 0.2, 0.5), g, "MS") + unit(shifts(n, g, 3)), "MS", g),
            "an epidemic": lambda n, g: g.poisson(4 + 12 * _bump(n, g)),
            "visits that grow": lambda n, g: _visits(n, g, 0.3 * broken_line(n, g, 2) + 0.1 * ar(n, g, 0.5)),
            "learning curve": lambda n, g: 6 * np.exp(-g.uniform(2, 8) * share(n)) + driven(skewed, ar=(0.4,))(n, g),
            "thirty batches": lambda n, g: shifts(n, g, 30, 2) + 0.5 * student(n, g),
        },
    ),
    *cases(
        SHIFTS,
        UNIT_ROOT,
        of={
            "gas in the air": lambda n, g: dated(
                60 * (share(n) + share(n) ** 2) + 2 * season(n, g, "MS") + 0.5 * ar(n, g, 0.7, 0.9), "MS", g
            ),
            "passengers": lambda n, g: dated(
                np.exp(2 * share(n) + 0.01 * walk(n, g) + 0.1 * season(n, g, "MS") + 0.03 * ar(n, g, 0)), "MS", g
            ),
            "penny stock": lambda n, g: (0.6 * np.exp(0.015 * walk(n, g))).round(2),
            "thinly traded": lambda n, g: held(walk(n, g), g.random(n) < g.uniform(0.1, 0.4)),
            "poll of a drifting opinion": lambda n, g: g.binomial(800, 1 / (1 + np.exp(0.02 * walk(n, g)))),
        },
    ),
    *cases(
        UNIT_ROOT,
        of={
            "prices with jumps": lambda n, g: np.exp(0.01 * (ar(n, g, 0) * (1 + 6 * (g.random(n) < 0.01))).cumsum()),
            "output": lambda n, g: (0.4 + ar(n, g, 0.2, 0.6)).cumsum(),
            "weekly prices made daily": lambda n, g: interpolated(walk(n, g), n, 5),
        },
    ),
    *cases(ANTIPERSISTENT, of={"changes of a noisy gauge": lambda n, g: np.diff(ar(n + 1, g, 0, 0.4).round(1))}),
    *cases(
        LONG,
        of={
            "weekly lake level": lambda n, g: dated(seasonal(fi(n, g, 0.3, 0.6, ar=0.3), g, "W"), "W", g),
            "monthly temperature": lambda n, g: dated(seasonal(fi(n, g, 0.18, 0.3), g, "MS", 4, 0.3), "MS", g),
            "hourly demand": lambda n, g: dated(seasonal(fi(n, g, 0.3, 0.45, ma=0.4), g, "h", 3, 0.1), "h", g),
            "river that runs dry": lambda n, g: dated(
                np.maximum(fi(n, g, 0.25, 0.4) + 0.7 * season(n, g, "MS") + 0.7, 0) ** 1.5, "MS", g
            ),
            "visits with memory": lambda n, g: _visits(n, g, 0.3 * fi(n, g, 0.3, 0.45)),
            "network traffic": _sources_on,
            "many parts": _many_parts,
            "varves": lambda n, g: np.exp(0.6 * simulate("fgn", n, g, hurst=g.uniform(0.7, 0.92))).round(1),
            "inflation with spikes": lambda n, g: fi(n, g, 0.35, 0.55) + 0.3 * student(n, g),
            "three-point average": lambda n, g: np.convolve(fi(n + 2, g), [1, 2, 1], "valid"),
            "read every other step": lambda n, g: interpolated(fi(n, g, 0.25, 0.45), n, 2),
            "realised variance": lambda n, g: np.exp(0.8 * fi(n, g, 0.4, 0.55)) * g.gamma(12, size=n),
            "squared returns": lambda n, g: dated(sizes(0.5 * fi(n, g, 0.35, 0.5), g) ** 2, "B", g),
            "trading volume": lambda n, g: np.exp(0.3 * fi(n, g, 0.35, 0.5) + 0.15 * ar(n, g, 0.4)),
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
