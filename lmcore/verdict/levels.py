"""What the periodogram cannot see: a level that follows a line or a parabola, or breaks at a few dates."""

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import nlargest
from math import lgamma, log

import numpy as np

from lmcore.core.numeric import ROUNDING, Array
from lmcore.prepare.tails import whitening_filter
from lmcore.verdict.partitions import SHORTEST_SPELL, Spells

CONSTANT, DETRENDED, LINE, PARABOLA, ONE_SHIFT, FEW_SHIFTS, MANY_SHIFTS, BROKEN_LINE = KINDS = (
    "constant",
    "detrended",
    "line",
    "parabola",
    "one shift",
    "few shifts",
    "many shifts",
    "broken line",
)
STILL = (CONSTANT, DETRENDED)
FEW = 5  # Up to this many shifts are counted in the sentence.
_REMOVED = 3  # The cosine coefficients that a published series may have lost to detrending.
_SHIFT_COUNTS = (1, 2, 3, 4, 5, 7, 10, 14, 20, 28, 40, 56)  # Beyond a few, the exact number matters little.
_BREAK_COUNTS = (1, 2, 3, 4, 6, 9, 13)  # A line with more corners would follow any wandering series.
_SPELL_LENGTH = 14  # Spells that are shorter on average are the short run's business.
_FINALISTS = 2  # Of each sort, only the most promising are scored against every spectrum.
_HOPELESS, _MUCH = 20.0, 0.4  # More breaks are not tried once they have cost this much log evidence.
_LARGE = 2.0  # In standard deviations: an innovation from here on may be taken for a jump.
_NEARLY = 1.3  # Innovations within this factor of a jump count as its like.


@dataclass(frozen=True)
class Level:
    """A path for the mean of the series.

    Attributes:
        kind: One of `KINDS`.
        path: Its value at each time.
        charge: The log likelihood that it must give up for having been fitted.
        breaks: The position of the first value after each break.
        degree: The degree of a polynomial trend, which takes over that many of the first cosine coefficients.
    """

    kind: str
    path: Array
    charge: float = 0.0
    breaks: tuple[int, ...] = ()
    degree: int = 0

    @property
    def shifts(self) -> tuple[int, ...]:
        return () if self.kind == BROKEN_LINE else self.breaks


def detrended(standard: Array, coefficients: Array, weights: Array) -> Level:
    """A constant level from which the slowest swings were taken out, as in tree-ring indices and regression residuals.

    What is left of them is scored as draws with a variance between a hundredth of the series' and all of it.
    """
    variances, squares = np.geomspace(0.01, 1, 9)[:, None], coefficients[:_REMOVED] ** 2
    likelihoods = -(np.log(variances) + squares / variances) @ weights[:_REMOVED] / 2
    charge = log(len(variances)) - float(np.logaddexp.reduce(likelihoods))
    return Level(DETRENDED, np.zeros(len(standard)), charge, degree=_REMOVED)


def trends(standard: Array, weights: Array) -> Iterator[Level]:
    """The line, and the parabola, that match the first cosine coefficients.

    Those coefficients are then scored as draws of a trend that holds about a third of the variance.
    """
    n = len(standard)
    if np.mean(np.diff(standard, 12) ** 2) < 1e-18:
        yield Level(PARABOLA, standard)  # A smooth curve without any noise is its own trend.
    line, spread = np.linspace(-1, 1, n), n / 3
    path, charge = np.zeros(n), 0.0
    for k, (kind, term) in enumerate(((LINE, line), (PARABOLA, line**2 - np.mean(line**2)))):
        wave = np.sqrt(2 / n) * np.cos(np.pi * (k + 1) / n * (np.arange(n) + 0.5))
        coefficient = wave @ standard
        path = path + term * (coefficient / (wave @ term))
        charge += weights[k] * (log(spread) + coefficient**2 / spread) / 2
        yield Level(kind, path, charge, degree=k + 1)


def broken_levels(standard: Array, turbulence: float) -> list[Level]:
    """The best step function with one shift, and the most promising step functions and broken lines."""
    spells = Spells(standard)

    def fits(counts: tuple[int, ...], is_sloped: bool) -> Iterator[tuple[float, Level]]:
        possible = [count for count in counts if (count + 1) * _SPELL_LENGTH * (1 + is_sloped) <= len(standard)]
        best = -np.inf
        for edges in spells.best_edges(possible, is_sloped):
            evidence, level = _fit(standard, spells, edges, is_sloped, turbulence)
            yield evidence, level
            best = max(best, evidence)
            # Where the level holds much of the variance, the evidence can turn up again once most breaks are found.
            if evidence < best - _HOPELESS and level.path.var() < _MUCH:
                return

    steps, lines = fits(_SHIFT_COUNTS, is_sloped=False), fits(_BREAK_COUNTS, is_sloped=True)
    first = next(steps)
    finalists = [fit for sort in (steps, lines) for fit in nlargest(_FINALISTS, sort, key=lambda fit: fit[0])]
    return [level for _, level in (first, *finalists)]


def _fit(standard: Array, spells: Spells, edges: np.ndarray, is_sloped: bool, turbulence: float) -> tuple[float, Level]:
    """Refine rough edges into a level, and give its log evidence with an autoregression for the rest."""
    n, count = len(standard), len(edges) - 2
    path = spells.path(edges, is_sloped)
    edges, _ = _settle_dates(standard, path, np.ones(1), edges, turbulence, reach=n // 64 + 1)
    path = spells.path(edges, is_sloped)
    whitener = whitening_filter(standard - path)
    settled, search = _settle_dates(standard, path, whitener, edges, turbulence, reach=n // (count + 1))
    if not is_sloped:  # At a mere corner, with no jump, any date would do as well.
        edges, path = settled, spells.path(settled, is_sloped)
    innovations = np.convolve(standard - path, whitener)[:n]
    size = np.sqrt(innovations @ innovations / n + ROUNDING)
    # Each spell's mean, and its rise, is a draw with the variance of the series. The overall mean is free for all.
    precision = (whitener.sum() / size) ** 2 / turbulence
    starts, stops, lengths, dates = edges[:-1], edges[1:], np.diff(edges), edges[1:-1]
    heights = np.log1p(lengths * precision).sum() - np.log1p(n * precision) + np.sum(spells.means(starts, stops) ** 2)
    if is_sloped:
        heights += np.sum(np.log1p(lengths * precision / 3) + (spells.slopes(starts, stops) * lengths / 2) ** 2)
    sudden = _sudden_credit(innovations / size, dates, (path[dates] - path[dates - 1]) / size) / turbulence
    charge = log(count) + search + heights / 2 + sudden
    kind = BROKEN_LINE if is_sloped else ONE_SHIFT if count == 1 else FEW_SHIFTS if count <= FEW else MANY_SHIFTS
    return -charge - n * log(size) / turbulence, Level(kind, path, charge, tuple(dates.tolist()))


def _settle_dates(
    standard: Array, path: Array, whitener: Array, edges: np.ndarray, turbulence: float, reach: int
) -> tuple[np.ndarray, float]:
    """Move each date by up to `reach` to where it fits best under the whitener, and charge for the search.

    The charge is the log of the best date's likelihood over the mean across all n dates, in any order.
    """
    n, lags, dates = len(standard), len(whitener) - 1, edges[1:-1, None]
    innovations = np.convolve(standard - path, whitener)[:n]
    scale = 2 * turbulence * (innovations @ innovations / n + ROUNDING)
    # Moving a date adds its jump to a run of values, which changes the sum of squared innovations by
    # 2 jump (the rise in `pull` along the run) + jump^2 `run_squares`[its length].
    pull = np.append(0.0, np.convolve(innovations, whitener[::-1])[lags:].cumsum())
    overlaps = np.correlate(whitener, whitener, "full")[lags:]
    growth = np.full(reach + lags + 1, whitener.sum() ** 2)
    growth[: lags + 1] = 2 * overlaps.cumsum() - overlaps[0]
    run_squares = np.append(0.0, growth.cumsum())
    moves, jumps = np.arange(-reach, reach + 1), path[dates] - path[dates - 1]
    others = dates + moves
    lost = 2 * jumps * (pull.take(others, mode="clip") - pull[dates]) + jumps**2 * run_squares[np.abs(moves)]
    # All dates move at once, so each keeps to its own side of the middle of a spell.
    walls = np.concatenate([[0], (edges[1:-2] + edges[2:-1]) // 2, [n]])[:, None]
    margin = SHORTEST_SPELL // 2
    lost[(moves != 0) & ((others < walls[:-1] + margin) | (others > walls[1:] - margin))] = np.inf
    spread = np.exp(np.maximum((lost.min(axis=1, keepdims=True) - lost) / scale, -50)).sum(axis=1)
    settled = dates[:, 0] + moves[lost.argmin(axis=1)]
    return np.concatenate([[0], settled, [n]]), float(np.log(n / spread).sum() - lgamma(len(dates) + 1))


def _sudden_credit(innovations: Array, dates: np.ndarray, jumps: Array) -> float:
    """The credit that a normal likelihood gives for explaining a jump, where such jumps are in fact common.

    Both arguments are in standard deviations. The chance of a jump is taken from how many innovations come near its
    size, so that one large shock to a persistent series does not pass for a shift.
    """
    large = np.sort(np.append(np.abs(innovations[np.abs(innovations) > _LARGE]), _LARGE))
    explained = innovations[dates]
    sudden = np.minimum(np.abs(explained + jumps), 2.5 * large[-1])  # A jump far beyond all others keeps the rest.
    as_large = np.maximum(len(large) - np.searchsorted(large, sudden / _NEARLY), 1)
    squares, chances = sudden**2 - explained**2, np.log(as_large / len(innovations))
    counts = (squares / 2 + chances > 0) & (sudden > _NEARLY * _LARGE)
    # A rival that leaves the jumps unexplained pays for them through a larger variance, hence the logarithm.
    return max(len(innovations) / 2 * log(1 + squares[counts].sum() / len(innovations)) + chances[counts].sum(), 0.0)
