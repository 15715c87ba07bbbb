"""Score every family of spectra on one periodogram, by its average Whittle likelihood."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lmcore.core.numeric import Array
from lmcore.verdict.bands import Bands
from lmcore.verdict.spectra import FAMILIES, Draw

TOLERANCE = 0.07
"""No spectrum is held to better than this relative error in any band, however long the series."""
BAND_CHARGE = 1.2
"""The price, in log likelihood, of leaving one band unexplained. A right spectrum loses about 0.5 a band by chance."""
_DRAWS, _THIN_DRAWS = (1, 128, 512, 1024), (1, 48, 160, 160)  # By the number of parameters.


@dataclass(frozen=True)
class Table:
    """The spectra of all families, one a column: their inverses, logarithms and d, and each family's columns."""

    inverse: Array
    logs: Array
    d: Array
    starts: np.ndarray
    counts: np.ndarray

    def columns(self, family: int) -> slice:
        return slice(self.starts[family], self.starts[family] + self.counts[family])


@lru_cache(maxsize=8)
def spectra(n: int, is_thin: bool) -> Table:
    """The table for series of n values, which takes up to 30 MB. A thin one has fewer draws."""
    bands = Bands(n)
    parts, memories = [], []
    for family in FAMILIES:
        count = (_THIN_DRAWS if is_thin else _DRAWS)[min(family.dimensions, 3)]
        draw = Draw(bands, count, max(family.dimensions, 1))
        parts.append(family.spectrum(draw))
        memories.append(np.broadcast_to(draw.d[:, 0], len(parts[-1])))
    counts = np.array([len(part) for part in parts])
    table = np.ascontiguousarray(np.concatenate(parts).T)
    return Table(1 / table, np.log(table), np.concatenate(memories), counts.cumsum() - counts, counts)


def band_weights(counts: Array, turbulence: float) -> Array:
    """The effective number of coefficients in each band, whose mean square has relative variance 2 / count."""
    return counts / (turbulence + counts * TOLERANCE**2 / 2)


@dataclass(frozen=True)
class Scores:
    """How the spectra of a table fit one periodogram, in each range of frequencies.

    Attributes:
        misfits: Whittle's log likelihood below that of a perfect fit, shaped (ranges, spectra).
        evidence: The log of each family's mean likelihood, shaped (ranges, families).
        fits: Whether any spectrum fits the range as well as a true one would.
    """

    table: Table
    power: Array
    weights: Array
    misfits: Array
    evidence: Array
    fits: np.ndarray

    def best_spectrum(self, family: int, row: int, bands: int) -> Array:
        """The family's best member in the range at `row`, scaled to the first `bands` bands."""
        columns = self.table.columns(family)
        inverse = self.table.inverse[:, columns][:, self.misfits[row, columns].argmin()]
        return np.average((self.power * inverse)[:bands], weights=self.weights[:bands]) / inverse


def score(table: Table, power: Array, weights: Array, ranges: np.ndarray) -> Scores:
    """Fit each spectrum, with its scale profiled out, to each range. The bands above a range go free, at a price."""
    used = (np.arange(len(power)) < ranges[:, None]) * weights
    total, bands = used.sum(axis=1, keepdims=True), np.count_nonzero(used, axis=1)
    scale = (used * power / total) @ table.inverse
    misfits = (total * np.log(scale) + used @ table.logs - used @ np.log(power)[:, None]) / 2
    least = np.minimum.reduceat(misfits, table.starts, axis=1)
    relative = np.exp(np.maximum(np.repeat(least, table.counts, axis=1) - misfits, -50))
    mean = np.add.reduceat(relative, table.starts, axis=1) / table.counts
    perfect = -weights @ (np.log(power) + 1) / 2
    evidence = perfect - least + np.log(mean) - BAND_CHARGE * (bands[0] - bands[:, None])
    # Twice the misfit of a true spectrum is about 1.1 chi-squared, with a degree of freedom for each band.
    fits = 2 * least.min(axis=1) < 1.1 * (bands + 3.5 * np.sqrt(2 * bands))
    return Scores(table, power, weights, misfits, evidence, fits)
