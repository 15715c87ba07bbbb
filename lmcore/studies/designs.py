"""The analyses outside the catalogue, each with series on which it should raise no alarm and series on which it should.

They take one series or one pair at a time, so their studies are slower and smaller than the catalogue's.
"""

import math
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from lmcore.core.filters import fractional_difference
from lmcore.core.numeric import Array
from lmcore.core.result import rejects
from lmcore.methods.comparison.cointegration import cointegration
from lmcore.methods.comparison.equality import equal_memory
from lmcore.methods.stability.change import memory_change
from lmcore.methods.trends.mean import mean_interval
from lmcore.methods.trends.shift import level_shift
from lmcore.methods.trends.slope import trend
from lmcore.processes import simulate

Draw = Callable[[int, Generator], Array]
_DRAWS = 99  # The fewest bootstrap draws that make a test exact at the levels of 1%, 5% and 10%.


class Alarms(NamedTuple):
    """What an analysis and its ordinary counterpart made of one series, with NaN where that does not apply.

    An alarm is a rejection, or an interval that misses the true mean. A margin is half an interval's width.
    """

    alarm: float
    ordinary_alarm: float = math.nan
    margin: float = math.nan
    ordinary_margin: float = math.nan


@dataclass(frozen=True)
class Trial:
    """`run` takes a series and a level. The `nulls` meet the analysis's assumption, and the `alternatives` do not."""

    run: Callable[[Array, float], Alarms]
    nulls: dict[str, Draw]
    alternatives: dict[str, Draw]


def _mean(x: Array, level: float) -> Alarms:
    """Every design's true mean is 0."""
    mean = mean_interval(x, 1 - level, deseasonalize=False)
    if mean.upper is None:
        return Alarms(math.nan)
    margin, ordinary = mean.upper - mean.estimate, mean.ordinary_upper - mean.estimate
    return Alarms(abs(mean.estimate) > margin, abs(mean.estimate) > ordinary, margin, ordinary)


def _trend(x: Array, level: float) -> Alarms:
    result = trend(x, deseasonalize=False)
    return Alarms(rejects(result.pvalue, level), rejects(result.ordinary_pvalue, level))


def _shift(x: Array, level: float) -> Alarms:
    # One seed for all series would tie every p-value to the same 99 draws, and their luck would not average out.
    result = level_shift(x, _DRAWS, seed=zlib.crc32(x.tobytes()), deseasonalize=False)
    return Alarms(rejects(result.pvalue, level), rejects(result.ordinary_pvalue, level))


def _test(function: Callable, x: Array, level: float) -> Alarms:
    return Alarms(rejects(function(x, level, deseasonalize=False).pvalue, level))


def _arfima(**parameters: float) -> Draw:
    return partial(simulate, "arfima", **parameters)  # type: ignore[arg-type]


def _changing(before: float, after: float, n: int, rng: Generator) -> Array:
    """The same shocks throughout, summed with one d in the first half and with another in the second."""
    shocks = rng.standard_normal(n)
    return np.where(np.arange(n) < n // 2, *(fractional_difference(shocks, -d) for d in (before, after)))


def _pair(first: float, second: float, correlation: float, n: int, rng: Generator) -> Array:
    shocks = np.linalg.cholesky([[1, correlation], [correlation, 1]]) @ rng.standard_normal((2, n))
    return np.stack([fractional_difference(row, -d) for row, d in zip(shocks, (first, second), strict=True)])


def _tied(own: float, gap: float, n: int, rng: Generator) -> Array:
    """The second series is the first plus an independent gap with less memory."""
    return _pair(own, gap, 0, n, rng).cumsum(axis=0)


_STATIONARY = {
    "No memory": _arfima(d=0),
    "AR(0.6)": _arfima(d=0, ar=0.6),
    "d = 0.2": _arfima(d=0.2),
    "d = 0.4": _arfima(d=0.4),
    "d = 0.4 under noise": _arfima(d=0.4, noise=2),
}
_STEADY = _STATIONARY | {"Random walk": _arfima(d=1)}
_MEMORIES = {"no memory": 0, "d = 0.2": 0.2, "d = 0.4": 0.4}

TRIALS = {
    "mean_interval": Trial(_mean, _STATIONARY, {}),
    "trend": Trial(_trend, _STEADY, {f"Rise of 1, {name}": _arfima(d=d, trend=1) for name, d in _MEMORIES.items()}),
    "level_shift": Trial(
        _shift, _STEADY, {f"Step of 1, {name}": _arfima(d=d, shift=1) for name, d in _MEMORIES.items()}
    ),
    "memory_change": Trial(
        partial(_test, memory_change),
        {
            "No memory": _arfima(d=0),
            "d = 0.4": _arfima(d=0.4),
            "Random walk": _arfima(d=1),
            "Step of 1, no memory": _arfima(d=0, shift=1),
        },
        {f"d from {a} to {b}": partial(_changing, a, b) for a, b in ((0.4, 0.2), (0, 0.4), (0, 1))},
    ),
    "equal_memory": Trial(
        partial(_test, equal_memory),
        {f"Both {d}, correlation {r}": partial(_pair, d, d, r) for d, r in ((0.4, 0), (0.4, 0.9), (1, 0.9))},
        {
            f"{a} and {b}, correlation {r}": partial(_pair, a, b, r)
            for a, b, r in ((0.2, 0.4, 0), (0.2, 0.4, 0.8), (0.8, 1, 0.5))
        },
    ),
    "cointegration": Trial(
        partial(_test, cointegration),
        {
            f"{a} and {b}, correlation {r}": partial(_pair, a, b, r)
            for a, b, r in ((0.4, 0.4, 0), (0.4, 0.4, 0.9), (1, 1, 0.9), (0.2, 0.4, 0))
        },
        {f"d = {a}, their gap {b}": partial(_tied, a, b) for a, b in ((0.4, 0.2), (0.4, 0), (1, 0.7), (1, 0))},
    ),
}
