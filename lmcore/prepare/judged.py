"""Get a series ready for the contest: take out its cycles, and rank it if its tails are heavy."""

from dataclasses import dataclass

import numpy as np

from lmcore.core.numeric import Array
from lmcore.prepare.cycles import NOISELESS, Wave, exact_period, periods, remove_waves
from lmcore.prepare.tails import needs_ranks, normal_scores, standardise, turbulence


@dataclass(frozen=True)
class Prepared:
    """A series as the rivals see it.

    Attributes:
        standard: The values to explain, with mean 0 and variance 1.
        original: The same values in the units of the series.
        kept: 0 for the cosine coefficients that fitting the cycles has used up, and 1 for the rest.
        cycles: The periods of those cycles.
        is_ranked: Whether `standard` holds normal scores.
        is_noiseless: Whether the cycles are all there is. They then stay in.
        turbulence: By how many times uneven volatility shrinks the effective length.
    """

    standard: Array
    original: Array
    kept: Array
    cycles: tuple[float, ...]
    is_ranked: bool = False
    is_noiseless: bool = False
    turbulence: float = 1.0

    def in_original_units(self, path: Array) -> Array:
        if self.is_ranked:
            return np.interp(path, np.sort(self.standard), np.sort(self.original))
        return self.original.mean() + self.original.std() * path


def prepare(values: Array) -> Prepared:
    n, standard = len(values), standardise(values)
    if period := exact_period(standard):
        return Prepared(standard, values, _outside([], n), (float(period),), is_noiseless=True)
    rest, waves = remove_waves(standard)
    if rest.var() < NOISELESS:
        return Prepared(standard, values, _outside([], n), periods(waves, n), is_noiseless=True)
    original = values.mean() + values.std() * rest
    rest = standardise(rest)
    if is_ranked := needs_ranks(rest):
        rest, hidden = remove_waves(standardise(normal_scores(rest)))  # Extreme values can mask a cycle.
        rest, waves = standardise(rest), waves + hidden
    return Prepared(rest, original, _outside(waves, n), periods(waves, n), is_ranked, turbulence=turbulence(rest))


def _outside(waves: list[Wave], n: int) -> Array:
    kept = np.ones(n - 1)
    for wave in waves:
        middle = round(2 * wave.repeats) - 1
        kept[middle - 2 : middle + 3] = 0
    return kept
