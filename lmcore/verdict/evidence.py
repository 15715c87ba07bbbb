"""Score every family of spectra by its average Whittle likelihood."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lmcore.core.numeric import Array
from lmcore.verdict.bands import Bands
from lmcore.verdict.spectra import FAMILIES, Draw

TOLERANCE = 0.07
"""No model is held to better than this relative error in any band, however long the series."""
BAND_CHARGE = 0.9
"""The price, in log likelihood, of leaving one band unexplained. A right model loses 0.5 a band by chance."""


@dataclass(frozen=True)
class Table:
    """The spectra of all families, one a row, with the first row of each family."""

    inverse: Array
    logs: Array
    starts: Array
    counts: Array


@lru_cache(maxsize=6)
def spectra(n: int, thinning: int) -> Table:
    """The table for series of n values, with one in `thinning` of each larger family's draws."""
    bands = Bands(n)
    shares = bands.sizes / (n - 1)
    parts = [
        family.spectrum(
            Draw(bands.frequencies, shares, n, max(family.draws // thinning, 64), max(family.dimensions, 1))
        )
        for family in FAMILIES
    ]
    counts = np.array([len(part) for part in parts])
    table = np.concatenate(parts)
    return Table(
        np.ascontiguousarray(1 / table.T), np.ascontiguousarray(np.log(table.T)), counts.cumsum() - counts, counts
    )


def band_weights(counts: Array, turbulence: float) -> Array:
    """The effective number of coefficients in each band, whose mean square has relative variance 2 / count."""
    return counts / (turbulence + counts * TOLERANCE**2 / 2)


def log_likelihoods(table: Table, power: Array, weights: Array, ranges: Array) -> Array:
    """Whittle's log likelihood with the scale profiled out, shaped (ranges, spectra).

    Each range fits the spectra to its own bands. The bands above it fit themselves, at a price.
    """
    inside = np.arange(len(power)) < ranges[:, None]
    used = inside * weights
    total = used.sum(axis=1, keepdims=True)
    outside = ~inside @ (weights * np.log(power) / 2 + BAND_CHARGE * (weights > 0))
    scale = (used * power / total) @ table.inverse
    return -(total * np.log(scale) + used @ table.logs + weights.sum()) / 2 - outside[:, None]


def family_evidence(table: Table, likelihoods: Array) -> Array:
    """The log of each family's mean likelihood, shaped (ranges, families)."""
    best = np.maximum.reduceat(likelihoods, table.starts, axis=1)
    relative = np.exp(np.maximum(likelihoods - np.repeat(best, table.counts, axis=1), -50))
    return best + np.log(np.add.reduceat(relative, table.starts, axis=1) / table.counts)
