"""Rivals that the periodogram cannot see: a level that shifts at a few dates, or follows a line or a parabola."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import lgamma, log

import numpy as np

from lmcore.core.numeric import Array
from lmcore.verdict.bands import cosine_transform

SHIFT_COUNTS = (1, 2, 3, 4, 6, 8, 11, 15, 20)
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


def trends(standard: Array, coefficients: Array) -> Iterator[Level]:
    """The line, and the parabola, that match the first cosine coefficients."""
    line = np.linspace(-1, 1, len(standard))
    path = np.zeros_like(standard)
    for degree, term in enumerate((line, line**2 - np.mean(line**2)), start=1):
        path = path + term * (coefficients[degree - 1] / cosine_transform(term)[degree - 1])
        yield Level(path, log(0.2) - degree + 1, degree=degree)


def shifting_levels(standard: Array, turbulence: float) -> Iterator[Level]:
    """The best step function with each number of shifts that the series has room for."""
    n = len(standard)
    sums = np.append(0.0, standard.cumsum())
    counts = [count for count in SHIFT_COUNTS if count <= n // 25 or count == 1]
    for count, edges in zip(counts, _best_partitions(sums, counts), strict=True):
        profiles = []
        for k in range(1, count + 1):
            edges[k], profile = _best_split(sums, edges[k - 1], edges[k + 1])
            profiles.append(profile)
        lengths = np.diff(edges)
        means = np.diff(sums[edges]) / lengths
        path = np.repeat(means, lengths)
        noise = _long_run_variance(standard - path) * turbulence
        # Each date could have been any of n, and fits about as well at `width` of them.
        dates = sum(log(np.exp(profile / (2 * noise)).sum() / n) for profile in profiles) + lgamma(count + 1)
        # Each spell's mean is a draw with the variance of the series. The overall mean is free for every rival.
        heights = -(np.log1p(lengths / noise).sum() - np.log1p(n / noise) + means @ means) / 2
        yield Level(path, log(0.3 / count) + dates + heights, shifts=tuple(edges[1:-1]))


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


def _best_split(sums: Array, start: int, stop: int) -> tuple[int, Array]:
    """The best date for one shift between two others, and the sum of squares lost at each other date."""
    length = stop - start
    before = np.arange(_SHORTEST_SPELL, length - _SHORTEST_SPELL + 1.0)
    bridge = sums[start + _SHORTEST_SPELL : stop - _SHORTEST_SPELL + 1] - sums[start]
    bridge -= before * ((sums[stop] - sums[start]) / length)
    explained = bridge**2 * length / (before * (length - before))
    best = int(explained.argmax())
    return start + _SHORTEST_SPELL + best, explained - explained[best]


def _long_run_variance(rest: Array) -> float:
    """That of the AR(1) with the same first autocorrelation."""
    variance = rest @ rest / len(rest) + 1e-13
    correlation = rest[1:] @ rest[:-1] / len(rest) / variance
    return float(variance * (1 + correlation) / (1 - correlation))
