"""Rivals that the periodogram cannot see: a level that shifts at a few dates, or follows a line or a parabola."""

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import nlargest
from math import lgamma, log

import numpy as np

from lmcore.core.numeric import ROUNDING, Array
from lmcore.prepare.tails import whitening_filter
from lmcore.verdict.bands import cosine_transform

_FINALISTS = 3
_SHIFT_COUNTS = (1, 2, 3, 4, 5, 7, 11, 18)
_TREND_WEIGHT = 0.04  # These are prior weights, beside 1 for a constant level.
_SHIFT_WEIGHT = 0.14
_BLOCKS = 128
_SHORTEST_SPELL = 4


@dataclass(frozen=True)
class Level:
    """A path for the mean of the series.

    Attributes:
        path: Its value at each time.
        log_prior: Its prior weight beside a constant level, less the charge for fitting it.
        shifts: The position of the first value after each shift.
        degree: The degree of a polynomial trend, which takes over that many of the first cosine coefficients.
    """

    path: Array
    log_prior: float
    shifts: tuple[int, ...] = ()
    degree: int = 0


def trends(standard: Array, coefficients: Array, weights: Array) -> Iterator[Level]:
    """The line, and the parabola, that match the first cosine coefficients.

    Those coefficients are then scored as draws of a trend that holds about a third of the variance.
    """
    n = len(standard)
    if np.mean(np.diff(standard, 12) ** 2) < 1e-18:
        yield Level(standard, 0.0)  # A smooth curve without any noise is its own trend.
    line, spread = np.linspace(-1, 1, n), n / 3
    path, log_prior = np.zeros(n), log(_TREND_WEIGHT)
    for k, term in enumerate((line, line**2 - np.mean(line**2))):
        path = path + term * (coefficients[k] / cosine_transform(term)[k])
        log_prior -= weights[k] * (log(spread) + coefficients[k] ** 2 / spread) / 2
        yield Level(path, log_prior - k, degree=k + 1)


def shifting_levels(standard: Array, turbulence: float) -> list[Level]:
    """The best step function with one shift, and the most promising ones with more."""
    sums = np.append(0.0, standard.cumsum())
    counts = [count for count in _SHIFT_COUNTS if count <= len(standard) // 25]
    fits = (_fit_shifts(standard, sums, edges, turbulence) for edges in _best_partitions(sums, counts))
    return [level for _, level in (next(fits), *nlargest(_FINALISTS, fits, key=lambda fit: fit[0]))]


def _fit_shifts(standard: Array, sums: Array, edges: list[int], turbulence: float) -> tuple[float, Level]:
    """Refine rough edges into a level, and give its log evidence with an autoregression for the rest."""
    n, count = len(standard), len(edges) - 2
    for k in range(1, count + 1):
        edges[k] = _best_split(sums, edges[k - 1], edges[k + 1])
    means = np.diff(sums[edges]) / np.diff(edges)
    rest = standard - np.repeat(means, np.diff(edges))
    whitener = whitening_filter(rest)
    edges, search = _settle_dates(rest, whitener, edges, np.diff(means), turbulence)
    lengths = np.diff(edges)
    means = np.diff(sums[edges]) / lengths
    path = np.repeat(means, lengths)
    surprises = np.convolve(standard - path, whitener)[:n]
    size = np.sqrt(surprises @ surprises / n + ROUNDING)
    # Each spell's mean is a draw with the variance of the series. The overall mean is free for every rival.
    precision = (whitener.sum() / size) ** 2 / turbulence
    heights = (np.log1p(lengths * precision).sum() - np.log1p(n * precision) + means @ means) / 2
    sudden = _sudden_credit(surprises / size, edges[1:-1], np.diff(means) / size) / turbulence
    log_prior = log(_SHIFT_WEIGHT / count) - search - heights - sudden
    return log_prior - n * log(size) / turbulence, Level(path, log_prior, shifts=tuple(edges[1:-1]))


def _settle_dates(
    rest: Array, whitener: Array, edges: list[int], jumps: Array, turbulence: float
) -> tuple[list[int], float]:
    """Move each date to where it fits best once short-run correlation is allowed for, and charge for the search.

    The charge is the log of the best date's likelihood over the mean across all n dates, in any order.
    """
    n, lags = len(rest), len(whitener) - 1
    surprises = np.convolve(rest, whitener)[:n]
    scale = 2 * turbulence * (surprises @ surprises / n + ROUNDING)
    # Moving a date adds its jump to a run of values, which changes the sum of squared surprises by
    # 2 jump (the rise in `pull` along the run) + jump^2 `run_squares`[its length].
    pull = np.append(0.0, np.convolve(surprises, whitener[::-1])[lags:].cumsum())
    overlaps = np.correlate(whitener, whitener, "full")[lags:]
    growth = np.full(n, whitener.sum() ** 2)
    growth[: lags + 1] = 2 * overlaps.cumsum() - overlaps[0]
    run_squares = np.append(0.0, growth.cumsum())
    settled, charge = [0], -lgamma(len(jumps) + 1)
    for date, stop, jump in zip(edges[1:-1], edges[2:], jumps, strict=True):
        others = np.arange(settled[-1] + _SHORTEST_SPELL, stop - _SHORTEST_SPELL + 1)
        lost = (2 * jump * (pull[others] - pull[date]) + jump**2 * run_squares[np.abs(others - date)]) / scale
        best = lost.argmin()
        settled.append(int(others[best]))
        charge += log(n / np.exp(np.maximum(lost[best] - lost, -50)).sum())
    return [*settled, n], charge


def _sudden_credit(surprises: Array, dates: list[int], jumps: Array) -> float:
    """The credit that a normal likelihood gives for explaining a jump, where such jumps are in fact common.

    Both arguments are in standard deviations. The chance of a jump is taken from how many surprises come near its size,
    so that one large shock to a persistent series does not pass for a shift.
    """
    large = np.append(np.abs(surprises[np.abs(surprises) > 2]), 2.0)
    explained = surprises[dates]
    sudden = np.minimum(np.abs(explained + jumps), 2.5 * large.max())
    as_large = np.maximum(np.count_nonzero(1.3 * large[:, None] >= sudden, axis=0), 1)
    credit = (sudden**2 - explained**2) / 2 + np.log(as_large / len(surprises))
    return float(credit[(credit > 0) & (sudden > 1.3 * 2)].sum())


def _best_partitions(sums: Array, counts: list[int]) -> Iterator[list[int]]:
    """The least-squares edges for each number of shifts, on a grid of dates, by dynamic programming."""
    n = len(sums) - 1
    blocks = min(_BLOCKS, n // _SHORTEST_SPELL)
    grid = np.arange(blocks + 1) * n // blocks
    lengths = grid[:, None] - grid
    explained = np.where(lengths > 0, (sums[grid, None] - sums[grid]) ** 2 / np.maximum(lengths, 1), -np.inf)
    best, last_edges = explained[:, 0], []
    for count in range(1, counts[-1] + 1):
        totals = explained + best
        last_edges.append(totals.argmax(axis=1))
        best = totals[np.arange(blocks + 1), last_edges[-1]]
        if count in counts:
            edges = [blocks]
            for last in reversed(last_edges):
                edges.append(last[edges[-1]])
            yield [0, *grid[edges[::-1]].tolist()]


def _best_split(sums: Array, start: int, stop: int) -> int:
    """The least-squares date for one shift between two others."""
    length = stop - start
    before = np.arange(_SHORTEST_SPELL, length - _SHORTEST_SPELL + 1.0)
    bridge = sums[start + _SHORTEST_SPELL : stop - _SHORTEST_SPELL + 1] - sums[start]
    bridge -= before * ((sums[stop] - sums[start]) / length)
    return start + _SHORTEST_SPELL + int(np.argmax(bridge**2 / (before * (length - before))))
