"""Cut a series into spells, each with its own mean or its own line, by least squares on a grid of dates."""

from collections.abc import Iterator, Sequence

import numpy as np

from lmcore.core.numeric import Array

SHORTEST_SPELL = 4  # Fewer values are outliers, and no level.
_BLOCKS, _SLOPED_BLOCKS = 192, 64  # The grids. Dates are refined afterwards.


class Spells:
    """Running sums of a series, from which any spell's mean and slope follow at once."""

    def __init__(self, values: Array) -> None:
        self.n = len(values)
        self._sums = np.append(0.0, values.cumsum())
        self._moments = np.append(0.0, (values * np.arange(self.n)).cumsum())

    def means(self, starts: np.ndarray, stops: np.ndarray) -> Array:
        return (self._sums[stops] - self._sums[starts]) / np.maximum(stops - starts, 1)

    def slopes(self, starts: np.ndarray, stops: np.ndarray) -> Array:
        about_middle = self._moments[stops] - self._moments[starts]
        about_middle -= (starts + stops - 1) / 2 * (self._sums[stops] - self._sums[starts])
        return about_middle / _time_squares(stops - starts)

    def path(self, edges: np.ndarray, is_sloped: bool) -> Array:
        starts, stops, lengths = edges[:-1], edges[1:], np.diff(edges)
        path = np.repeat(self.means(starts, stops), lengths)
        if is_sloped:
            from_middle = np.arange(self.n) - np.repeat((starts + stops - 1) / 2, lengths)
            path += np.repeat(self.slopes(starts, stops), lengths) * from_middle
        return path

    def best_edges(self, counts: Sequence[int], is_sloped: bool) -> Iterator[np.ndarray]:
        """The edges, 0 and n included, for each number of breaks, by dynamic programming."""
        blocks = min(_SLOPED_BLOCKS, self.n // 8) if is_sloped else min(_BLOCKS, self.n // SHORTEST_SPELL)
        grid = np.arange(blocks + 1) * self.n // blocks
        starts, stops = grid, grid[:, None]
        explained = self.means(starts, stops) ** 2 * (stops - starts)
        if is_sloped:
            explained += self.slopes(starts, stops) ** 2 * _time_squares(stops - starts)
        explained[stops <= starts] = -np.inf
        best, last_edges = explained[:, 0], []
        for count in range(1, max(counts, default=0) + 1):
            totals = explained + best
            last_edges.append(totals.argmax(axis=1))
            best = totals[np.arange(blocks + 1), last_edges[-1]]
            if count in counts:
                edges = [blocks]
                for last in reversed(last_edges):
                    edges.append(last[edges[-1]])
                yield grid[[0, *edges[::-1]]]


def _time_squares(lengths: np.ndarray) -> Array:
    """The sum of squared distances from the middle of a spell."""
    return np.maximum(lengths * (lengths**2.0 - 1) / 12, 1)
