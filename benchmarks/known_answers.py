"""Processes whose right verdict is known: the core list, and a wider one of other orders, shocks and patterns."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lmcore.core.filters import arma_filter, fractional_difference
from lmcore.processes import simulate
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNIT_ROOT

BURN_IN = 1000


@dataclass(frozen=True)
class Case:
    """`draw(n, rng)` gives one series, for which any label of `accepted` is right."""

    name: str
    accepted: tuple[str, ...]
    draw: Callable


def cases(*accepted, of):
    return [Case(name, accepted, draw) for name, draw in of.items()]


def process(name, **parameters):
    return lambda n, rng: simulate(name, n, rng, **parameters)


def arma(ar=(), ma=(), **overlays):
    return process("arma", ar=ar, ma=ma, **overlays)


def fi(d, **parameters):
    return process("arfima", d=d, **parameters)


def add(*parts):
    return lambda n, rng: sum(part(n, rng) for part in parts)


def apply(function, part):
    return lambda n, rng: function(part(n, rng))


def curve(function):
    """A function of the share u of the sample that has passed."""
    return lambda n, rng: function(np.arange(n) / n)


def seasons(period, *heights):
    """A cycle with the given heights of its harmonics, at random phases."""
    return lambda n, rng: sum(
        height * np.cos(2 * np.pi * (k * np.arange(n) / period + rng.random())) for k, height in enumerate(heights, 1)
    )


def pattern(period):
    """A different random mean for every season."""
    return lambda n, rng: np.resize(rng.standard_normal(period), n)


def steps(*sizes, within=(0.2, 0.8)):
    return lambda n, rng: sum(size * (np.arange(n) / n >= rng.uniform(*within)) for size in sizes)


def random_steps(count):
    return lambda n, rng: steps(*rng.standard_normal(count), within=(0.05, 0.95))(n, rng)


def spells(*means):
    """Spells of equal length."""
    return lambda n, rng: np.array(means)[np.arange(n) * len(means) // n]


def outliers(share, size):
    return lambda n, rng: size * (rng.random(n) < share) * rng.choice([-1, 1], n)


def driven(shocks, d=0.0, ar=(), ma=()):
    """ARFIMA with other shocks."""
    return lambda n, rng: fractional_difference(arma_filter(shocks(n + BURN_IN, rng), ar, ma), -d)[BURN_IN:]


def counts(part):
    """Poisson counts whose log mean follows another process."""
    return lambda n, rng: rng.poisson(np.exp(1 + 0.4 * part(n, rng))).astype(float)


def recursion(step):
    def draw(n, rng):
        values = [0.0]
        for shock in rng.standard_normal(n + BURN_IN).tolist():
            values.append(step(values[-1], shock))
        return np.array(values[-n:])

    return draw


def skewed(n, rng):
    return rng.exponential(size=n) - 1


white, walk, student = process("white_noise"), process("random_walk"), process("student", degrees=3)
garch = process("garch", alpha=0.1, beta=0.85)

CORE = [
    *cases(
        SHORT,
        of={
            "white noise": white,
            "t(3) noise": student,
            "GARCH(0.10, 0.85) returns": garch,
            "AR(0.5)": arma(0.5),
            "AR(0.9)": arma(0.9),
            "ARMA(0.9, -0.7)": arma(0.9, -0.7),
            "AR(0.5, 0.3)": arma((0.5, 0.3)),
        },
    ),
    *cases(SHORT, UNIT_ROOT, of={"AR(0.98)": arma(0.98)}),
    *cases(
        SHORT,
        SHIFTS,
        of={
            "absolute GARCH(0.08, 0.90)": process("garch", alpha=0.08, beta=0.9, absolute=1),
            "mean flips by 1.5, chance 0.01": process("markov_mean", switch=0.01, level=0.75),
        },
    ),
    *cases(
        SHIFTS,
        of={
            "noise + step": add(white, steps(1)),
            "AR(0.4) + step": add(arma(0.4), steps(1)),
            "noise + 1.5 u": arma(trend=1.5),
            "noise + 0.5 sin(4 pi u)": add(white, curve(lambda u: 0.5 * np.sin(4 * np.pi * u))),
        },
    ),
    *cases(
        SHIFTS,
        UNIT_ROOT,
        of={
            "noise + six steps": add(white, random_steps(6)),
            "noise + 0.05 random walk": add(white, apply(lambda x: 0.05 * x, walk)),
        },
    ),
    *cases(UNIT_ROOT, of={"random walk": walk}),
    *cases(
        LONG,
        of={
            **{f"FI({d})": fi(d) for d in (0.2, 0.3, 0.4, 0.7)},
            "FGN(0.8)": process("fgn", hurst=0.8),
            "FI(0.3), AR 0.3": fi(0.3, ar=0.3),
            "FI(0.4), MA -0.3": fi(0.4, ma=-0.3),
            "FI(0.4) + noise": fi(0.4, noise=1),
            "absolute LMSV(0.4)": process("lmsv", d=0.4, scale=0.35, absolute=1),
        },
    ),
]

WIDER = [
    *cases(
        SHORT,
        of={
            **{f"AR({ar})": arma(ar) for ar in (-0.7, 0.2, 0.75, 0.95)},
            **{f"AR{ar}": arma(ar) for ar in ((1.2, -0.5), (1.7, -0.8), (0.2, 0.5), (0.3, 0.2, 0.2), (0.4, 0, 0, 0.3))},
            **{f"MA{ma}": arma(ma=ma) for ma in ((-0.5,), (0.8, 0.6, 0.4), (0.5, 0.4, 0.3, 0.3, 0.2))},
            "ARMA(0.8, -0.4)": arma(0.8, -0.4),
            "ARMA(0.7, 0.5)": arma(0.7, 0.5),
            "ARMA(0.95, -0.8)": arma(0.95, -0.8),
            "ARMA(2, 2)": arma((0.6, 0.2), (-0.3, 0.3)),
            "moving average of 12": arma(ma=(1,) * 11),
            "AR(0.3) + AR(0.9)": add(arma(0.3), apply(lambda x: 0.4 * x, arma(0.9))),
            "seasonal AR(0.6) at 4": arma((0, 0, 0, 0.6)),
            "seasonal AR(0.7) at 12": driven(white, ar=(0,) * 11 + (0.7,)),
            "AR(0.5), seasonal AR(0.5) at 12": driven(white, ar=(0.5,) + (0,) * 10 + (0.5, -0.25)),
            "noise + cycle of 52": add(white, seasons(52, 3)),
            "AR(0.5) + weekly pattern": add(arma(0.5), pattern(7)),
            "AR(0.7) + cycle of 30.44, harmonics": add(arma(0.7), seasons(30.44, 3, 1.5, 1)),
            "AR(0.3) + pattern of 24": add(arma(0.3), pattern(24)),
            "AR(0.6), skewed shocks": driven(skewed, ar=(0.6,)),
            "AR(0.8), t(3) shocks": driven(student, ar=(0.8,)),
            "AR(0.5), GARCH shocks": driven(garch, ar=(0.5,)),
            "Cauchy noise": lambda n, rng: rng.standard_cauchy(n),
            "AR(0.7) + outliers": add(arma(0.7), outliers(0.01, 12)),
            "exp AR(0.8)": apply(lambda x: np.exp(0.6 * x), arma(0.8)),
            "counts, AR(0.7)": counts(arma(0.7)),
            "sign of AR(0.8)": apply(np.sign, arma(0.8)),
            "rounded AR(0.6)": apply(lambda x: np.round(x / 2), arma(0.6)),
            "bilinear": process("bilinear"),
            "threshold AR": recursion(lambda x, shock: (0.8 if x > 0 else -0.3) * x + shock),
            "ESTAR": process("estar"),
            "squared GARCH(0.10, 0.80)": apply(np.square, process("garch", alpha=0.1, beta=0.8)),
            "long-memory volatility, returns": process("lmsv"),
        },
    ),
    *cases(
        SHORT,
        SHIFTS,
        of={
            "Markov AR": process("markov_ar"),
            "mean flips by 2, chance 0.05": process("markov_mean"),
            "mean flips by 1, chance 0.003": process("markov_mean", switch=0.003, level=0.5),
            "AR(0.4), mean flips by 2": add(arma(0.4), process("markov_mean", switch=0.005)),
        },
    ),
    *cases(
        SHIFTS,
        of={
            "noise + step of 0.4": add(white, steps(0.4)),
            "AR(0.7) + step of 3": add(arma(0.7), steps(3)),
            "ARMA(0.5, 0.4) + two steps": add(arma(0.5, 0.4), steps(2, 2)),
            "noise + early step": add(white, steps(1.5, within=(0.03, 0.08))),
            "noise + up and down": add(white, spells(0, 1, 0)),
            "AR(0.3) + five spells": add(arma(0.3), spells(0, 1, -0.5, 0.8, 0)),
            "t(3) noise + three steps": add(student, steps(1.5, -1, 1.5)),
            "counts + step": counts(steps(1)),
            "noise + step + cycle of 12": add(white, steps(1), seasons(12, 2, 1)),
            "AR(0.5) + quadratic": add(arma(0.5), curve(lambda u: 10 * (u - 0.4) ** 2)),
            "AR(0.5) + logistic": add(arma(0.5), curve(lambda u: 3 / (1 + np.exp(-15 * (u - 0.5))))),
            "AR(0.8) + steep line": arma(0.8, trend=30),
            "AR(0.3) + 3.5 waves": add(arma(0.3), curve(lambda u: np.sin(7 * np.pi * u))),
            "noise + exponential": add(white, curve(lambda u: np.exp(3 * u))),
            "noise + square root": add(white, curve(lambda u: 3 * np.sqrt(u))),
        },
    ),
    *cases(
        SHIFTS,
        UNIT_ROOT,
        of={
            "noise + 15 steps": add(white, random_steps(15)),
            "AR(0.5) + four steps": add(arma(0.5), random_steps(4)),
            "noise + 0.2 random walk": add(white, apply(lambda x: 0.2 * x, walk)),
            "AR(0.5) + 0.1 random walk": add(arma(0.5), apply(lambda x: 0.1 * x, walk)),
        },
    ),
    *cases(
        UNIT_ROOT,
        of={
            "walk with drift": apply(lambda x: np.cumsum(x + 0.1), white),
            "walk, AR(0.5) steps": apply(np.cumsum, arma(0.5)),
            "walk, MA(-0.4) steps": apply(np.cumsum, arma(ma=-0.4)),
            "walk, GARCH steps": apply(np.cumsum, garch),
            "walk, t(3) steps": apply(np.cumsum, student),
            "walk + cycle of 12": add(walk, seasons(12, 3, 1)),
            "geometric walk": apply(lambda x: np.exp(0.02 * x), walk),
            "twice-summed noise": apply(np.cumsum, walk),
        },
    ),
    *cases(
        ANTIPERSISTENT,
        of={
            "differenced noise": fi(-1),
            "differenced AR(0.5)": apply(lambda x: np.diff(x, prepend=0), arma(0.5)),
            "differenced t(3) noise": apply(lambda x: np.diff(x, prepend=0), student),
            "FI(-0.3)": fi(-0.3),
            "FI(-0.6)": fi(-0.6),
            "FGN(0.25)": process("fgn", hurst=0.25),
        },
    ),
    *cases(
        LONG,
        of={
            **{f"FI({d})": fi(d) for d in (0.15, 0.25, 0.45, 0.6, 0.8)},
            **{f"FGN({hurst})": process("fgn", hurst=hurst) for hurst in (0.7, 0.9)},
            "FI(0.3), AR -0.4": fi(0.3, ar=-0.4),
            "FI(0.35), AR 0.5": fi(0.35, ar=0.5),
            "FI(0.25), MA 0.5": fi(0.25, ma=0.5),
            "FI(0.35), AR 0.4, MA 0.3": fi(0.35, ar=0.4, ma=0.3),
            "FI(0.3), AR (0.5, -0.3)": fi(0.3, ar=(0.5, -0.3)),
            "FI(0.35), seasonal AR(0.4) at 4": fi(0.35, ar=(0, 0, 0, 0.4)),
            "FI(0.3) + noise": fi(0.3, noise=0.7),
            "FI(0.6) + noise": fi(0.6, noise=1),
            "FI(0.35) + cycle of 12": add(fi(0.35), seasons(12, 2, 1)),
            "FI(0.3) + cycle of 52.18": add(fi(0.3), seasons(52.18, 3, 1, 0.5)),
            "FI(0.4) + weekly pattern": add(fi(0.4), pattern(7)),
            "FI(0.3), t(3) shocks": driven(student, 0.3),
            "FI(0.4), skewed shocks": driven(skewed, 0.4),
            "FI(0.3), GARCH shocks": driven(garch, 0.3),
            "FI(0.35) + outliers": add(fi(0.35), outliers(0.01, 12)),
            "exp FI(0.35)": apply(np.exp, fi(0.35)),
            "counts, FI(0.4)": counts(fi(0.4)),
            "sign of FI(0.35)": apply(np.sign, fi(0.35)),
            "rounded FI(0.3)": apply(np.round, fi(0.3)),
            "squared LMSV(0.45)": apply(np.square, process("lmsv", d=0.45, scale=0.5)),
        },
    ),
]
