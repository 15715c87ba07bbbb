"""Get a series ready for the contest: take out its cycles, and rank it if its tails are heavy."""

from dataclasses import dataclass, field, replace

import numpy as np

from lmcore.core.notes import Note
from lmcore.core.numeric import Array
from lmcore.core.sample import SeriesLike, as_single
from lmcore.prepare.cycles import NOISELESS, Wave, exact_period, periods, remove_waves
from lmcore.prepare.tails import needs_ranks, normal_scores, standardise, turbulence


@dataclass(frozen=True)
class Judged:
    """A series as the rivals see it.

    Attributes:
        standard: The values to explain, with mean 0 and variance 1.
        original: The same values in the units of the series.
        kept: 0 for the cosine coefficients that fitting the cycles has used up, and 1 for the rest.
        cycles: The periods of those cycles.
        is_ranked: Whether `standard` holds normal scores.
        is_noiseless: Whether the cycles are all there is. They then stay in.
        turbulence: By how many times uneven volatility shrinks the effective length.
        positions: For each judged value, its position in the ordered series.
        stride: Steps of the series for each judged value.
        cycle_names: What each of `cycles` is called, such as "yearly season".
        notes: Everything that was found and done.
        doubts: The codes of the findings that leave no firm verdict.
    """

    standard: Array
    original: Array
    kept: Array
    cycles: tuple[float, ...]
    is_ranked: bool = False
    is_noiseless: bool = False
    turbulence: float = 1.0
    positions: np.ndarray = field(default_factory=lambda: np.arange(0))
    stride: int = 1
    cycle_names: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    doubts: tuple[str, ...] = ()

    def in_original_units(self, path: Array) -> Array:
        if self.is_ranked:
            return np.interp(path, np.sort(self.standard), np.sort(self.original))
        return self.original.mean() + self.original.std() * path


Prepared = Judged


def judge(x: SeriesLike) -> Judged:
    """The series that the verdict and the headline describe."""
    sample = as_single(x)

    def compute() -> Judged:
        series = prepare(sample.values)
        names = tuple(f"cycle of {period:.4g} values" for period in series.cycles)
        return replace(series, positions=np.arange(sample.n), cycle_names=names)

    return sample.shared("judged", compute)


def without_seasons(x: SeriesLike) -> tuple[Array, tuple[str, ...]]:
    """The ordered values, in their own units, with only their cycles set aside; and the names of those cycles."""
    series = judge(x)
    return series.original, series.cycle_names


def prepare(values: Array) -> Judged:
    n, standard = len(values), standardise(values)
    if period := exact_period(standard):
        return Judged(standard, values, _outside([], n), (float(period),), is_noiseless=True)
    rest, waves = remove_waves(standard)
    if rest.var() < NOISELESS:
        return Judged(standard, values, _outside([], n), periods(waves, n), is_noiseless=True)
    original = values.mean() + values.std() * rest
    rest = standardise(rest)
    if is_ranked := needs_ranks(rest):
        rest, hidden = remove_waves(standardise(normal_scores(rest)))  # Extreme values can mask a cycle.
        rest, waves = standardise(rest), waves + hidden
    return Judged(rest, original, _outside(waves, n), periods(waves, n), is_ranked, turbulence=turbulence(rest))


def _outside(waves: list[Wave], n: int) -> Array:
    kept = np.ones(n - 1)
    for wave in waves:
        middle = round(2 * wave.repeats) - 1
        kept[middle - 2 : middle + 3] = 0
    return kept
