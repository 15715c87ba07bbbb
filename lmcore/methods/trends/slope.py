"""Is the trend real?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from lmcore.core.errors import InputError, number_between
from lmcore.core.inputs import moments
from lmcore.core.numeric import centre
from lmcore.core.sample import SeriesLike, as_single
from lmcore.core.wording import format_pvalue
from lmcore.methods.answer import Answer
from lmcore.methods.trends.blocks import EXACT_FIT, GRID, half_width, in_blocks, mixed_tail, weights_from
from lmcore.prepare.timeline import read_timeline

_SECONDS_A_YEAR = 365.2425 * 86_400


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Trend(Answer):
    """The slope of a straight line through a series, with an interval and a test that allow for its memory.

    Attributes:
        estimate: The least-squares slope, per step. The steps of a gap count too.
        lower, upper: Its interval.
        pvalue: That of no trend, on both sides.
        d: The d used, averaged by likelihood, with the trend allowed for.
        intercept: The line's height at the first value.
        steps_per_year: Multiply a slope by this to have it per year. None without dates.
        ordinary_lower, ordinary_upper, ordinary_statistic, ordinary_pvalue: The interval, t and p-value of an
            ordinary regression, which takes the errors to be independent.
    """

    estimate: float
    lower: float
    upper: float
    pvalue: float
    d: float
    intercept: float
    steps_per_year: float | None
    ordinary_lower: float
    ordinary_upper: float
    ordinary_statistic: float
    ordinary_pvalue: float
    n: int

    def _summary(self) -> tuple[str, dict[str, str]]:
        return "Is there a trend, allowing for memory?", {
            "Slope per step": f"{self.estimate:.4g}",
            f"{100 * self.settings['confidence']:g}% interval": f"{self.lower:.4g} to {self.upper:.4g}",
            "p-value of no trend": format_pvalue(self.pvalue),
            "Ordinary p-value": f"{format_pvalue(self.ordinary_pvalue)} (t = {self.ordinary_statistic:.1f})",
        }


def trend(x: SeriesLike, confidence: float = 0.95, *, deseasonalize: bool = True) -> Trend:
    """Test for a straight-line trend, allowing for long memory or wandering, and for not knowing d.

    The slope's variance is Yajima's (1988), with its scale and d from block means, averaged over d.

    Args:
        x: One series of at least 100 values.
        confidence: The share of such intervals that should hold the true slope.
        deseasonalize: Whether to set seasons and regular cycles aside first.

    Example:
        >>> nile = lmcore.trend(lmcore.example("nile_minima"))
        >>> round(nile.pvalue, 2), round(nile.ordinary_statistic, 1)
        (0.29, 6.9)
    """
    confidence = number_between("confidence", confidence, 0.5, 0.9999)
    given = as_single(x)
    sample, blocks, changes, notes = in_blocks(given, deseasonalize, "A test for a trend")
    n, freedom = sample.n, blocks.count - 2
    time = centre(read_timeline(given.index, n, given.dropped).ticks.astype(float))
    slope = float(time @ sample.centred / (time @ time))
    residuals = sample.centred - slope * time
    ordinary_error = float(np.sqrt(residuals @ residuals / (n - 2) / (time @ time)))
    ordinary = float(scipy.special.stdtrit(n - 2, (1 + confidence) / 2)) * ordinary_error

    # Q(tau) is the same with any line taken out first, and a steep one would cost it its digits.
    rises, rest = np.diff(blocks.means(time)), np.diff(blocks.means(residuals))
    if rest @ rest <= EXACT_FIT**2 * (changes @ changes):
        raise InputError("The series is a straight line plus a pattern that repeats exactly, with nothing random.")
    information = blocks.products(rises, rises)
    squares = blocks.products(rest, rest) - blocks.products(rises, rest) ** 2 / information
    weights = weights_from(blocks.log_determinants + np.log(information) + freedom * np.log(squares))
    scales = np.sqrt(36 * np.abs(1 - 2 * GRID) * squares / ((3 + 2 * GRID) * freedom)) / n
    scales *= np.sqrt(n * (n**2 - 1) / 12 / (time @ time))  # Gaps spread the values in time. Without any, this is 1.
    margin = half_width(confidence, weights, scales, freedom)
    return Trend(
        estimate=slope,
        lower=slope - margin,
        upper=slope + margin,
        pvalue=mixed_tail(abs(slope), weights, scales, freedom),
        d=float(weights @ GRID),
        intercept=float(sample.values.mean() + slope * time[0]),
        steps_per_year=_steps_per_year(sample.index, time[-1] - time[0]),
        ordinary_lower=slope - ordinary,
        ordinary_upper=slope + ordinary,
        ordinary_statistic=slope / ordinary_error,
        ordinary_pvalue=float(2 * scipy.special.stdtr(n - 2, -abs(slope) / ordinary_error)),
        n=n,
        settings={"confidence": confidence, "blocks": blocks.count},
        notes=notes,
    )


def _steps_per_year(index: pd.Index | None, steps: float) -> float | None:
    if not isinstance(index, pd.DatetimeIndex):
        return None
    seconds = np.ptp(moments(index)) / np.timedelta64(1, "s")
    return float(steps * _SECONDS_A_YEAR / seconds) if seconds > 0 else None
