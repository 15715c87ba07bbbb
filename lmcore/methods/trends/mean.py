"""How well is the mean known?"""

from dataclasses import dataclass

import numpy as np
import scipy

from lmcore.core.errors import number_between
from lmcore.core.notes import Note
from lmcore.core.sample import SeriesLike
from lmcore.methods.answer import Answer
from lmcore.methods.trends.blocks import GRID, half_width, in_blocks, weights_from

DOUBTFUL = 0.5  # Beyond this weight on d > 0.5, having no mean is likelier than having one.
_HOPELESS = 0.95  # This refuses 93% of random walks of 200 values, and 0.5% of series with d = 0.4.

_DOUBTFUL_NOTE = Note(
    "d is close to 0.5, beyond which a series has no fixed mean. The interval holds only if this one has one.",
    "mean_in_doubt",
)
_NO_MEAN_NOTE = Note(
    "The series wanders (d is above 0.5), so it may have no mean, and no interval is given. "
    "The estimate describes only the period observed.",
    "no_mean",
)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MeanInterval(Answer):
    """The mean of a series, with an interval that allows for its memory.

    Attributes:
        estimate: The sample mean.
        lower, upper: The interval, or None where the series may have no mean.
        d: The d used, averaged by likelihood over the values below 0.5. None without an interval.
        nonstationary_weight: The share of the likelihood on d above 0.5, where there is no mean.
        effective_n: How many independent values with the series' spread would pin their mean down as closely:
            n times the squared ratio of the two widths, and at least 1. None without an interval.
        ordinary_lower, ordinary_upper: Student's interval, which takes the values to be independent.
    """

    estimate: float
    lower: float | None
    upper: float | None
    d: float | None
    nonstationary_weight: float
    effective_n: float | None
    ordinary_lower: float
    ordinary_upper: float
    n: int

    def _summary(self) -> tuple[str, dict[str, str]]:
        rows = {
            "Mean": f"{self.estimate:.6g}",
            f"{100 * self.settings['confidence']:g}% interval": (
                "none" if self.lower is None else f"{self.lower:.6g} to {self.upper:.6g}"
            ),
            "Ordinary interval": f"{self.ordinary_lower:.6g} to {self.ordinary_upper:.6g}",
        }
        if self.effective_n is not None:
            rows["Worth in independent values"] = f"{self.effective_n:,.0f} of {self.n:,}"
        return "The mean, allowing for memory", rows


def mean_interval(x: SeriesLike, confidence: float = 0.95, *, deseasonalize: bool = True) -> MeanInterval:
    """Give the mean an interval that allows for long memory, and for not knowing d.

    It adapts Beran's (1989) interval for self-similar series to block means, and averages it over d.

    Args:
        x: One series of at least 100 values.
        confidence: The share of such intervals that should hold the true mean.
        deseasonalize: Whether to set seasons and regular cycles aside first.

    Example:
        >>> mean = lmcore.mean_interval(lmcore.example("nile_minima"))
        >>> round(mean.estimate), round(mean.upper - mean.estimate), round(mean.ordinary_upper - mean.estimate)
        (1148, 161, 7)
    """
    confidence = number_between("confidence", confidence, 0.5, 0.9999)
    sample, blocks, changes, notes = in_blocks(x, deseasonalize, "An interval for the mean")
    n, estimate, freedom, stationary = sample.n, float(sample.values.mean()), blocks.count - 1, GRID < 0.5
    ordinary = float(scipy.special.stdtrit(n - 1, (1 + confidence) / 2) * np.sqrt(sample.variance / (n - 1)))
    squares = blocks.products(changes, changes)
    deviances = blocks.deviances(squares)
    wandering = min(float(weights_from(deviances)[~stationary].sum()), 1.0)

    lower = upper = d = effective_n = None
    if wandering > _HOPELESS:
        notes += (_NO_MEAN_NOTE,)
    else:
        weights = weights_from(deviances[stationary])
        margin = half_width(confidence, weights, np.sqrt(squares[stationary] / freedom), freedom)
        lower, upper, d = estimate - margin, estimate + margin, float(weights @ GRID[stationary])
        effective_n = max(n * (ordinary / margin) ** 2, 1.0)
        notes += (_DOUBTFUL_NOTE,) if wandering > DOUBTFUL else ()
    return MeanInterval(
        estimate=estimate,
        lower=lower,
        upper=upper,
        d=d,
        nonstationary_weight=wandering,
        effective_n=effective_n,
        ordinary_lower=estimate - ordinary,
        ordinary_upper=estimate + ordinary,
        n=n,
        settings={"confidence": confidence, "blocks": blocks.count},
        notes=notes,
    )
