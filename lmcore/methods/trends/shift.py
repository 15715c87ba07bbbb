"""Did the level shift?"""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from lmcore.core.errors import InputError, whole_number
from lmcore.core.numeric import Array, ceil, floor, random_generator
from lmcore.core.sample import Sample, SeriesLike
from lmcore.core.wording import format_pvalue
from lmcore.methods.answer import Answer, label_of, label_text
from lmcore.methods.cleaning import local_scale
from lmcore.methods.trends.blocks import EXACT_FIT, GRID, Blocks, covariance, in_blocks

TRIM = 0.15  # The customary share of each end in which no change is sought (Andrews 1993).
DATE_MARGIN = 7.35  # The 95% point of the likelihood ratio for the date of a change (Siegmund 1988).
DRAWS = 999  # Enough for a p-value of 0.001.
_MOST_DRAWS = 99_999  # They are all held at once.


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class LevelShift(Answer):
    """The likeliest single step in the level of a series, and whether memory alone could have made it.

    Positions count from 1 and name the last value before the step. They mean little unless the test rejects.

    Attributes:
        statistic: The largest likelihood ratio of a step against none.
        pvalue: Its bootstrap p-value.
        size: The height of the step.
        position, first_position, last_position: Where the step is, and the 95% range of that.
        date, first_date, last_date: The labels of those values in the series' index.
        d, d_with_shift: The best d with no step, and with one.
        ordinary_statistic, ordinary_pvalue, ordinary_position: The least-squares sup-F test, which takes the values
            to be independent.
    """

    statistic: float
    pvalue: float
    size: float
    position: int
    first_position: int
    last_position: int
    date: Hashable
    first_date: Hashable
    last_date: Hashable
    d: float
    d_with_shift: float
    ordinary_statistic: float
    ordinary_pvalue: float
    ordinary_position: int
    n: int

    def _summary(self) -> tuple[str, dict[str, str]]:
        return "Did the level shift, allowing for memory?", {
            "p-value of no shift": format_pvalue(self.pvalue),
            "Ordinary p-value": format_pvalue(self.ordinary_pvalue),
            "Likeliest step": f"{self.size:+.4g} after {label_text(self.date)}",
            "95% range": f"{label_text(self.first_date)} to {label_text(self.last_date)}",
        }


def level_shift(x: SeriesLike, draws: int = DRAWS, seed: int = 0, *, deseasonalize: bool = True) -> LevelShift:
    """Test for one step in the level at an unknown date, allowing for long memory or wandering.

    It is the sup likelihood ratio test of Quandt (1960) and Andrews (1993), on block means and with d fitted under
    both hypotheses. The bootstrap keeps the series' changes in spread. The first and last 15% are not searched.

    Args:
        x: One series of at least 100 values.
        draws: Bootstrap draws. The smallest p-value is 1 / (draws + 1).
        seed: The seed of those draws.
        deseasonalize: Whether to set seasons and regular cycles aside first.

    Example:
        >>> shift = lmcore.level_shift(lmcore.example("nile_flow"))
        >>> shift.pvalue < 0.05, shift.first_date.year, shift.last_date.year
        (True, 1891, 1906)
    """
    draws, generator = whole_number("draws", draws, 19, _MOST_DRAWS), random_generator(seed)
    sample, blocks, changes, notes = in_blocks(x, deseasonalize, "A test for a level shift")
    # A step after edge j moves only the j-th of the differences, which has the place j - 1.
    places = slice(ceil(TRIM * blocks.count) - 1, floor((1 - TRIM) * blocks.count))
    scores, information = blocks.precisions @ changes, blocks.precisions.diagonal(axis1=1, axis2=2)
    squares = scores @ changes
    remaining = squares - (scores**2 / information)[:, places].T
    if (remaining <= EXACT_FIT * squares).any():
        raise InputError("The series is one step between two constant levels, with nothing random to test it against.")
    without, with_step = blocks.deviances(squares), blocks.deviances(remaining)
    ratios = without.min() - with_step.min(axis=1)
    null, alternative = without.argmin(), with_step[ratios.argmax()].argmin()
    place = places.start + ratios.argmax()
    size = scores[alternative, place] / information[alternative, place]

    null_root, root = (np.linalg.cholesky(covariance(blocks.edges, d)) for d in GRID[[null, alternative]])
    innovations = np.linalg.solve(root, changes - size * (np.arange(len(changes)) == place))
    spread = local_scale(innovations**2, floor(np.sqrt(blocks.count)))
    simulated = (spread * generator.standard_normal((draws, len(changes)))) @ null_root.T
    larger = np.count_nonzero(_largest_ratios(simulated, blocks, places) >= ratios.max())

    likely = places.start + 1 + np.flatnonzero(ratios >= ratios.max() - DATE_MARGIN)
    position, first, last = blocks.edges[[place + 1, likely[0] - 1, likely[-1] + 1]].tolist()
    ordinary_statistic, ordinary_position = _sup_f(sample)
    return LevelShift(
        statistic=float(ratios.max()),
        pvalue=(1 + int(larger)) / (1 + draws),
        size=float(size),
        position=position,
        first_position=first,
        last_position=last,
        date=label_of(sample.index, position),
        first_date=label_of(sample.index, first),
        last_date=label_of(sample.index, last),
        d=round(float(GRID[null]), 2),
        d_with_shift=round(float(GRID[alternative]), 2),
        ordinary_statistic=ordinary_statistic,
        ordinary_pvalue=sup_f_tail(ordinary_statistic),
        ordinary_position=ordinary_position,
        n=sample.n,
        settings={"blocks": blocks.count, "draws": draws, "seed": seed},
        notes=notes,
    )


def _largest_ratios(changes: Array, blocks: Blocks, places: slice) -> Array:
    """The statistic of each row. At one d, the best step is the one that explains most."""
    squares, explained = np.empty((2, len(changes), len(GRID)))
    for at, precision in enumerate(blocks.precisions):
        scores = changes @ precision
        squares[:, at] = np.vecdot(scores, changes)
        explained[:, at] = (scores[:, places] ** 2 / precision.diagonal()[places]).max(axis=1)
    return blocks.deviances(squares).min(axis=1) - blocks.deviances(squares - explained).min(axis=1)


def _sup_f(sample: Sample) -> tuple[float, int]:
    """The largest F for a difference between the means before and after a position, and that position."""
    n = sample.n
    before = np.arange(floor(TRIM * n), n - floor(TRIM * n) + 1)
    explained = sample.partial_sums[before - 1] ** 2 * n / (before * (n - before))
    total = n * sample.variance
    statistic = (n - 2) * explained.max() / max(total - explained.max(), EXACT_FIT * total)
    return float(statistic), int(before[explained.argmax()])


def sup_f_tail(statistic: float) -> float:
    """Miller and Siegmund's (1982) approximation to the tail of sup-F. It has no meaning for values below 1."""
    if statistic <= 1:
        return 1.0
    log_span = 2 * np.log((1 - TRIM) / TRIM)
    density = np.sqrt(statistic / (2 * np.pi)) * np.exp(-statistic / 2)
    return min(float(density * ((1 - 1 / statistic) * log_span + 4 / statistic)), 1.0)
