"""The slow part of an explanation: a core that gives the label, with any bend and with or without added noise."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from lmcore.core.numeric import Array
from lmcore.verdict.bands import Bands
from lmcore.verdict.draws import Draws
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNIT_ROOT

_DRAWS = (1, 48, 192, 384, 384)  # By the number of parameters.
_SWINGS = 768
_THINNING = 4  # Around a moving level, every family makes do with this many times fewer.


@dataclass(frozen=True)
class Part:
    """A factor of a spectrum, with `dimensions` parameters."""

    name: str
    dimensions: int
    spectrum: Callable[[Draws], Array]


@dataclass(frozen=True)
class Core(Part):
    """`signal` bounds its variance over that of added noise. Some cores stand only `alone`, or only in noise."""

    label: str = SHORT
    signal: tuple[float, float] | None = (0.05, 20)
    alone: bool = True


FLAT = Core("flat", 0, Draws.white)
DRIFT = Core("drift", 0, Draws.walk, SHIFTS, (0.03, 4), alone=False)
STEEP = Core("steep", 1, lambda p: p.power_law(1.1, 2.1), UNIT_ROOT, (100, 1e5))
NEGATIVE = Core("negative d", 2, lambda p: p.end_effect(p.power_law(-1, -0.12)), ANTIPERSISTENT, None)
FAINT = Core("faint power law", 1, lambda p: p.power_law(0.1, 0.18), LONG, None)
MASKED = Core("masked power law", 1, lambda p: p.power_law(0.3, 0.75), LONG, (0.05, 0.5), alone=False)
CORES = (
    FLAT,
    Core("brisk AR", 1, lambda p: p.slow_ar(2.5, 14), SHORT, (0.6, 20)),
    Core("masked brisk AR", 1, lambda p: p.slow_ar(2.2, 14), SHORT, (0.08, 0.6), alone=False),
    Core("slow AR", 1, lambda p: p.slow_ar(14, 100)),
    Core("very slow AR", 1, lambda p: p.slow_ar(100, np.inf)),
    FAINT,
    Core("power law", 1, lambda p: p.power_law(0.18, 0.5), LONG, None),
    Core("strong power law", 1, lambda p: p.power_law(0.5, 0.87), LONG, None),
    Core("noisy power law", 1, lambda p: p.power_law(0.25, 0.7), LONG, (0.5, 20), alone=False),
    MASKED,
    Core("trend", 2, Draws.smooth, SHIFTS, (0.03, 1000), alone=False),
    DRIFT,
    Core("walk", 1, Draws.near_walk, UNIT_ROOT, (4, 4000)),
    STEEP,
    NEGATIVE,
    Core("differenced", 2, lambda p: p.end_effect(p.walk() ** -p.uniform(1, 3).astype(int)), ANTIPERSISTENT, None),
)
STRAIGHT = Part("no bend", 0, Draws.white)
SWING = Part("irregular cycle", 2, Draws.swing)
BENDS = (
    STRAIGHT,
    Part("shoulder", 1, lambda p: p.slow_ar(2.5, 50, returns=40)),
    SWING,
)


@dataclass(frozen=True)
class Family:
    core: Core
    bend: Part
    is_noisy: bool

    @property
    def dimensions(self) -> int:
        return self.core.dimensions + self.bend.dimensions + self.is_noisy

    @property
    def count(self) -> int:
        """A cycle alone gets the most draws, lest another part be needed to make up for a near miss."""
        return _SWINGS if self.core is FLAT and self.bend is SWING else _DRAWS[min(self.dimensions, 4)]

    def spectrum(self, draws: Draws) -> Array:
        shape = self.core.spectrum(draws) * self.bend.spectrum(draws)
        return draws.with_variance(shape, *self.core.signal) + 1 if self.is_noisy and self.core.signal else shape


FAMILIES = tuple(
    Family(core, bend, is_noisy)
    for core, bend, is_noisy in product(CORES, BENDS, (False, True))
    if (core.signal if is_noisy else core.alone)
    and not (core is FLAT and bend is STRAIGHT and is_noisy)  # Noise plus noise is noise.
)


@dataclass(frozen=True)
class Spectra:
    """The spectra of all families, one a column.

    Attributes:
        logs: Their logarithms in every band.
        inverse: Their inverses in the slow bands.
        d: The memory parameter of those with a power law.
        starts: Each family's first column.
        counts: Each family's number of columns.
    """

    logs: Array
    inverse: Array
    d: Array
    starts: np.ndarray
    counts: np.ndarray

    def columns(self, family: int) -> slice:
        return slice(self.starts[family], self.starts[family] + self.counts[family])


@lru_cache(maxsize=8)
def table(n: int, is_thin: bool) -> Spectra:
    """The table for series of n values, which takes up to 10 MB."""
    bands = Bands(n)
    spectra, memories = [], []
    for family in FAMILIES:
        draws = Draws(bands, max(family.count // _THINNING, 1) if is_thin else family.count, family.dimensions)
        spectra.append(family.spectrum(draws))
        memories.append(np.broadcast_to(draws.d[:, 0], len(spectra[-1])))
    counts = np.array([len(part) for part in spectra])
    columns = np.ascontiguousarray(np.concatenate(spectra).T)
    return Spectra(
        np.log(columns), 1 / columns[: bands.slow], np.concatenate(memories), counts.cumsum() - counts, counts
    )
