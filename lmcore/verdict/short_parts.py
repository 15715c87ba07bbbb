"""The short-run part of an explanation, which multiplies any slow part.

Each is a normal law for the logarithm of the spectrum in the fast bands, measured from its value in the slow ones.
Its parameters can then be averaged out exactly, so that every explanation gets every short-run shape at one price.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lmcore.core.numeric import Array
from lmcore.verdict.bands import Bands
from lmcore.verdict.draws import Draws

_DRAWS = 256  # Enough for the mean and covariance of shapes with four parameters.
_RIPPLE = 0.25  # The share of a free shape that differs from one band to the next, as narrow peaks make it.
_SPREAD = 0.7  # Otherwise it is smooth over about an octave, in log frequency.


@dataclass(frozen=True)
class ShortPart:
    """The law takes the mean and covariance of `shapes`.

    Waves shorter than `free_below` steps may also depart from it in any way, by about `freedom` in the logarithm.
    """

    name: str
    dimensions: int
    shapes: Callable[[Draws], Array]
    free_below: float = 2.0
    freedom: float = 0.0


def _arma(draws: Draws, bound: float = 0.6) -> Array:
    return draws.ar2(bound) / draws.ar2(bound / 2)


SHORT_PARTS = (
    ShortPart("none", 0, Draws.white),
    ShortPart("faint", 4, lambda p: _arma(p, 0.15), 40, 0.08),
    ShortPart("alternating", 1, lambda p: p.ar(-0.8, -0.1)),
    ShortPart("mild", 2, lambda p: p.ar(0.05, 0.4) / p.ar(-0.2, 0.1)),
    ShortPart("firm", 1, lambda p: p.ar(0.4, 0.75)),
    ShortPart("ARMA", 4, _arma),
    ShortPart("odd below 8 steps", 4, _arma, 8, 1.0),
    ShortPart("odd below 40 steps", 4, _arma, 40, 0.7),
    ShortPart("wild below 16 steps", 4, _arma, 16, 4.0),
    ShortPart("wild", 4, _arma, np.inf, 3.0),
)


@lru_cache(maxsize=8)
def laws(n: int) -> tuple[Array, Array]:
    """The means and the covariance matrices of all short-run parts, for series of n values."""
    bands = Bands(n)
    fast = bands.frequencies[bands.slow :]
    distance = np.abs(np.log(fast[:, None] / fast))
    free = (1 - _RIPPLE) * np.exp(-distance / _SPREAD) + _RIPPLE * np.eye(len(fast))
    means, covariances = [], []
    for part in SHORT_PARTS:
        logs = np.log(part.shapes(Draws(bands, _DRAWS, part.dimensions)))
        logs = logs[:, bands.slow :] - logs[:, [bands.slow * 3 // 4]]
        sizes = part.freedom / (1 + (2 * np.pi / fast / part.free_below) ** 4)
        means.append(logs.mean(axis=0))
        covariances.append(np.cov(logs.T, bias=True) + np.outer(sizes, sizes) * free)
    return np.array(means), np.array(covariances)
