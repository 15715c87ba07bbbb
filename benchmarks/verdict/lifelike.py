"""Processes built as real series arise, on which the verdict's weights are fitted. `held_out` measures the result."""

import numpy as np

from benchmarks.known_answers import cases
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
from lmcore.core.filters import fractional_difference
from lmcore.verdict.result import LONG, SHIFTS, SHORT, UNIT_ROOT


def _rain(n, rng, latent):
    wet = latent + 0.4 * season(n, rng, "D", 1) > rng.uniform(0.2, 0.8)
    return dated(wet * rng.gamma(0.8, 5, n), "D", rng)


def _dip(n, rng):
    after = share(n) - rng.uniform(0.2, 0.7)
    return -rng.uniform(3, 7) * (after > 0) * np.exp(-np.abs(after) / rng.uniform(0.05, 0.2))


def _changing_season(n, rng, period):
    angle = 2 * np.pi * np.arange(n) / period
    return (3 + 0.06 * walk(n, rng)) * np.cos(angle) + 0.06 * walk(n, rng) * np.sin(angle)


def _sales(n, rng):
    level = 1 + rng.uniform(2, 8) * share(n) ** rng.uniform(1, 2)
    return dated(level * (1 + 0.15 * season(n, rng, "MS") + 0.04 * ar(n, rng, 0, 0.7)), "MS", rng)


def _volatility(n, rng, low, high):
    """Log volatility with long memory, which takes some days to respond."""
    return fi(n, rng, 0.3, 0.5, ar=rng.uniform(low, high))


def _detrended(values, degree):
    time = share(len(values))
    return values - np.polynomial.Polynomial.fit(time, values, degree)(time)


def _chronology(n, rng):
    """Long memory that has lost the swings slower than a tree's life, here a tenth to a third of the record."""
    values = fi(n, rng, 0.15, 0.35, ar=rng.uniform(0, 0.3))
    return values - 0.8 * smoothed(values, 1 - rng.uniform(20, 60) / max(n, 1000) / 2)


def _crises(n, rng):
    """Long memory that rises in leaps and sinks slowly."""
    shocks = rng.gamma(0.05, size=2 * n) - 0.05
    return unit(smoothed(fractional_difference(shocks, -rng.uniform(0.3, 0.5)), rng.uniform(0.5, 0.9))[n:])


def _figarch(n, rng, d, lags=2000):
    """Sizes of returns whose variance weighs past squares by a power law (Baillie, Bollerslev and Mikkelsen 1996)."""
    weights = -smoothed(fractional_difference(np.eye(1, lags + 1)[0], d), d - 0.05)[:0:-1] / (1.05 - d)
    squares, shocks = np.ones(n + 500 + lags), rng.standard_normal(n + 500)
    for time, shock in enumerate(shocks.tolist()):
        squares[time + lags] = shock**2 * (0.03 + weights @ squares[time : time + lags])
    return np.sqrt(squares[-n:])


LIFELIKE = [
    *cases(
        SHORT,
        of={
            "daily weather": lambda n, g: dated(seasonal(ar(n, g, 0.5, 0.85), g, "D"), "D", g),
            "monthly river": lambda n, g: dated(np.exp(0.4 * seasonal(ar(n, g, 0.3, 0.8), g, "MS")), "MS", g),
            "undated months": lambda n, g: seasonal(ar(n, g, 0.1, 0.8), g, "MS"),
            "hourly load": lambda n, g: dated(seasonal(ar(n, g, 0.6, 0.9), g, "h", 3), "h", g),
            "daily rain": lambda n, g: _rain(n, g, ar(n, g, 0.3, 0.7)),
            "counts, weak link": lambda n, g: g.poisson(np.exp(g.uniform(0, 2) + g.uniform(0.2, 0.5) * ar(n, g, 0.7))),
            "small counts": lambda n, g: g.poisson(g.uniform(1, 8) * np.exp(g.uniform(0.2, 0.4) * ar(n, g, 0.5, 0.9))),
            "sparse demand": lambda n, g: (ar(n, g, 0.3, 0.85) > 0.8) * (1 + g.poisson(3, n)),
            "noisy sensor": lambda n, g: ar(n, g, 0.5, 0.95) + g.uniform(0.5, 1.5) * ar(n, g, 0),
            "residuals of a trend": lambda n, g: _detrended(ar(n, g, 0.2, 0.9), g.integers(1, 6)),
            "smoothed sensor": lambda n, g: smoothed(ar(n + 200, g, 0, 0.7), g.uniform(0.5, 0.9))[200:],
            "moving sums": lambda n, g: moving_sum(ar(n + 30, g, 0, 0.5), g.integers(3, 30))[:n],
            "interpolated": lambda n, g: interpolated(ar(n, g, 0, 0.6), n, g.integers(2, 6)),
            "held at random": lambda n, g: held(ar(n, g, 0, 0.7), g.random(n) < g.uniform(0.2, 0.6)),
            "irregular cycle": lambda n, g: (
                resonance(n, g, g.uniform(6, 45), g.uniform(0.05, 0.5)) + g.uniform(0, 0.6) * ar(n, g, 0, 0.6)
            ),
            "skewed cycle": lambda n, g: np.exp(0.7 * resonance(n, g, g.uniform(8, 14), g.uniform(0.04, 0.15))),
            "storms that drain": lambda n, g: smoothed(
                (g.random(n + 200) < 0.15) * g.exponential(size=n + 200), g.uniform(0.6, 0.93)
            )[200:],
            "several fast parts": lambda n, g: sum(ar(n, g, -0.3, 0.75) for _ in range(4)),
            "returns": lambda n, g: garch(n, g, 0.09, 0.99, 0.6) + 0.3 * ar(n, g, -0.3, 0.4),
            "returns, long-memory volatility": lambda n, g: np.exp(0.5 * _volatility(n, g, 0, 0.8)) * ar(n, g, 0, 0.1),
        },
    ),
    *cases(
        SHORT,
        SHIFTS,
        of={
            "GARCH volatility": lambda n, g: np.abs(garch(n, g, g.uniform(0.05, 0.12), g.uniform(0.93, 0.985), 0.5)),
            "symmetric GARCH volatility": lambda n, g: np.abs(
                garch(n, g, g.uniform(0.05, 0.1), g.uniform(0.96, 0.985))
            ),
            "brisk GARCH volatility": lambda n, g: np.abs(garch(n, g, g.uniform(0.08, 0.15), g.uniform(0.88, 0.96))),
            "one-factor volatility": lambda n, g: sizes(g.uniform(0.3, 0.6) * ar(n, g, 0.92, 0.985), g),
            "one-factor log range": lambda n, g: ar(n, g, 0.93, 0.985) + g.uniform(0.5, 0.9) * ar(n, g, 0),
            "regimes": lambda n, g: 2 * ((g.random(n) < g.uniform(0.004, 0.02)).cumsum() % 2) + ar(n, g, 0, 0.5),
        },
    ),
    *cases(
        SHORT,
        SHIFTS,
        UNIT_ROOT,
        of={
            "drift that is reset": lambda n, g: (
                g.uniform(1, 3) * unit(since(g.random(n) < g.uniform(4, 12) / n)) + ar(n, g, 0, 0.5)
            ),
            "a rate set now and then": lambda n, g: shifts(n, g, n // 40, 0.25, wander=True).round(2),
        },
    ),
    *cases(
        SHIFTS,
        of={
            "broken trend": lambda n, g: g.uniform(0.7, 4) * broken_line(n, g, g.integers(1, 4)) + ar(n, g, 0, 0.7),
            "dip and recovery": lambda n, g: _dip(n, g) + ar(n, g, 0, 0.6),
            "trend with a jump": lambda n, g: g.uniform(1, 5) * share(n) + shifts(n, g, 2, 1.5) + ar(n, g, 0, 0.6),
            "warming": lambda n, g: dated(seasonal(ar(n, g, 0.1, 0.5), g, "MS") + 2.5 * share(n) ** 2, "MS", g),
            "few shifts": lambda n, g: g.uniform(0.7, 2) * unit(shifts(n, g, g.integers(1, 6))) + ar(n, g, 0, 0.6),
            "growing counts": lambda n, g: g.poisson(np.exp(g.uniform(1, 3) * share(n) + 0.2 * ar(n, g, 0.5))),
            "strata with spikes": lambda n, g: (
                shifts(n, g, g.integers(8, 8 + n // 50), 3) + ar(n, g, 0, 0.6) - 8 * (g.random(n) < 0.005)
            ),
        },
    ),
    *cases(
        SHIFTS,
        UNIT_ROOT,
        of={
            "growing sales": _sales,
            "growth": lambda n, g: np.exp(g.uniform(1, 4) * share(n) + 0.05 * ar(n, g, 0.3, 0.9)),
            "many steps": lambda n, g: shifts(n, g, g.integers(8, 40), wander=True) + ar(n, g, 0, 0.5),
            "drifting level, season": lambda n, g: (
                g.uniform(0.1, 0.5) * walk(n, g) + seasonal(ar(n, g, 0, 0.6), g, "MS")
            ),
            "walk, changing season": lambda n, g: 0.4 * walk(n, g) + _changing_season(n, g, 12) + 0.5 * ar(n, g, 0),
            "sticky walk": lambda n, g: (ar(n, g, 0) * (g.random(n) < g.uniform(0.05, 0.5))).cumsum(),
            "rounded walk": lambda n, g: (g.uniform(0.1, 1) * walk(n, g)).round(),
        },
    ),
    *cases(
        UNIT_ROOT,
        of={
            "prices": lambda n, g: 50 * np.exp((0.0003 + 0.013 * garch(n, g, 0.09, 0.985, 0.5)).cumsum()),
            "log prices, bounce": lambda n, g: walk(n, g) + g.uniform(0.2, 1) * ar(n, g, 0),
            "averaged walk": lambda n, g: moving_sum(walk(n + 20, g), g.integers(2, 20))[:n],
            "interpolated walk": lambda n, g: interpolated(walk(n, g), n, g.integers(2, 8)),
            "price index": lambda n, g: (0.5 + fi(n, g, 0.15, 0.45)).cumsum(),
        },
    ),
    *cases(
        LONG,
        of={
            "daily temperature": lambda n, g: dated(
                seasonal(fi(n, g, 0.15, 0.35, ar=g.uniform(0, 0.5)), g, "D"), "D", g
            ),
            "monthly runoff": lambda n, g: dated(np.exp(0.4 * seasonal(fi(n, g), g, "MS")), "MS", g),
            "daily runoff": lambda n, g: np.exp(0.7 * fi(n, g, 0.3, 0.45, ar=g.uniform(0.5, 0.85))),
            "daily wind": lambda n, g: (4 + fi(n, g, 0.1, 0.3, ar=g.uniform(0.1, 0.5), ma=g.uniform(0, 0.3))) ** 2,
            "monthly flow with storage": lambda n, g: dated(
                np.exp(0.4 * seasonal(fi(n, g, 0.15, 0.35, ar=g.uniform(0.2, 0.6)), g, "MS")), "MS", g
            ),
            "chronology of short lives": _chronology,
            "heartbeats, two rhythms": lambda n, g: (
                fi(n, g, 0.3, 0.5, ar=g.uniform(0, 0.6))
                + g.uniform(0.3, 1) * resonance(n, g, g.uniform(9, 16), 0.3)
                + g.uniform(0.2, 0.6) * resonance(n, g, g.uniform(3, 5), 0.15)
            ),
            "volatility, fast and slow news": lambda n, g: sizes(
                g.uniform(0.25, 0.4) * fi(n, g, 0.45, 0.65) + g.uniform(0.2, 0.35) * ar(n, g, 0.9, 0.98), g
            ),
            "volatility, quiet markets": lambda n, g: sizes(g.uniform(0.25, 0.4) * fi(n, g, 0.5, 0.7), g),
            "tree rings": lambda n, g: 1 + 0.3 * fi(n, g, 0.15, 0.45, ma=g.uniform(-0.2, 0.2)) + 0.1 * ar(n, g, 0),
            "detrended index": lambda n, g: _detrended(fi(n, g, 0.15, 0.4), g.integers(3, 7)),
            "traffic with zeros": lambda n, g: np.maximum(fi(n, g) + g.uniform(-0.3, 1), 0) ** 2,
            "counts": lambda n, g: g.poisson(np.exp(g.uniform(1, 3) + 0.5 * fi(n, g, 0.3, 0.45))),
            "heartbeats": lambda n, g: fi(n, g, 0.35, 0.6) + 0.5 * resonance(n, g, g.uniform(4, 10), 0.2),
            "smoothed": lambda n, g: moving_sum(fi(n + 5, g, 0.25, 0.45), g.integers(2, 6))[:n],
            "beside a fast part": lambda n, g: fi(n, g, 0.3, 0.5) + g.uniform(0.3, 1) * ar(n, g, 0.2, 0.7),
            "on every scale": lambda n, g: cascade(n, g, g.uniform(0.5, 3), 4),
            "volatility": lambda n, g: sizes(g.uniform(0.35, 0.55) * _volatility(n, g, 0, 0.5), g),
            "volatility, slow response": lambda n, g: sizes(g.uniform(0.35, 0.55) * _volatility(n, g, 0.6, 0.93), g),
            "volatility on every scale": lambda n, g: sizes(
                g.uniform(0.35, 0.55) * cascade(n, g, g.uniform(3, 20), 4), g
            ),
            "volatility with crises": lambda n, g: sizes(g.uniform(0.35, 0.55) * _crises(n, g), g),
            "FIGARCH volatility": lambda n, g: _figarch(n, g, g.uniform(0.35, 0.55)),
            "log range": lambda n, g: fi(n, g, 0.4, 0.65) + g.uniform(0.3, 0.7) * ar(n, g, 0),
            "implied volatility": lambda n, g: np.exp(0.3 * fi(n, g, 0.6, 0.82)),
        },
    ),
]
