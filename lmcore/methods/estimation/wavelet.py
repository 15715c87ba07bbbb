"""The wavelet estimate of d, from the log-scale diagram."""

import math

import numpy as np
import scipy

from lmcore.core.errors import require_length, whole_number
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, column
from lmcore.core.result import Result, defined_where, named, rejects
from lmcore.core.sample import SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes

MIN_LENGTH = 256  # From here on the default always leaves the three octaves that a line and its check need.

# Daubechies' filters with two vanishing moments, so that the details of a straight line are exactly zero.
_SMOOTH = np.array([1 + math.sqrt(3), 3 + math.sqrt(3), 3 - math.sqrt(3), 1 - math.sqrt(3)]) / (4 * math.sqrt(2))
_DETAIL = _SMOOTH[::-1] * [1, -1, 1, -1]
_FEWEST_DETAILS = 4  # The logarithm of a mean of fewer squares is too skewed for least squares.
_BENT = Note(
    "The log-scale diagram is not straight over the fitted octaves, so one d does not describe them all.",
    "bent_diagram",
)


@named
def wavelet(x: SeriesLike, first_octave: int | None = None) -> Result:
    """Estimate d from how the wavelet details' variance grows by octave (Veitch and Abry 1999).

    A linear trend changes nothing. Details: for each of the `octaves`, the details' `counts` and `mean_squares`,
    and the diagram's `heights` (log2, corrected for bias) and their `errors`; the fitted `line` at each octave; and
    `fit_pvalue`, which is small if the diagram bends.

    Args:
        x: A series of at least 256 values, or a stack with time on the last axis.
        first_octave: The finest octave fitted, by default round(0.35 log2 n). Octave j spans about 2^j steps. A
            later start has less bias from short-run correlation, and a wider interval.

    Example:
        >>> result = lmcore.wavelet(lmcore.example("nile_minima"))
        >>> round(result.d, 3), round(result.stderr, 3)
        (0.323, 0.098)
    """
    sample = as_sample(x)
    require_length(sample.n, MIN_LENGTH, "The wavelet estimator")
    counts, mean_squares = _octaves(sample.centred)
    octaves = np.arange(1, len(counts) + 1)
    if first_octave is None:
        first_octave = round(0.35 * math.log2(sample.n))
    first = whole_number("first_octave", first_octave, 1, len(octaves) - 2)
    fitted, rounding = octaves >= first, 1e-24 * column(sample.variance)
    reason = "The series has no variation at some scale, as in one that repeats exactly. Remove the cycle."
    defined = defined_where((mean_squares[..., fitted] > rounding).all(axis=-1), 1.0, reason)
    bias = scipy.special.digamma(counts / 2) / math.log(2) - np.log2(counts / 2)
    heights = np.log2(np.maximum(mean_squares, rounding)) * column(defined) - bias
    errors = np.sqrt(scipy.special.polygamma(1, counts / 2)) / math.log(2)
    weights = fitted / errors**2
    offsets = octaves - weights @ octaves / weights.sum()
    spread = weights @ offsets**2
    slope = heights @ (weights * offsets) / spread
    line = column(heights @ weights / weights.sum()) + column(slope) * offsets
    fit_pvalue = scipy.special.chdtrc(fitted.sum() - 2, (heights - line) ** 2 @ weights)
    notes = estimate_notes(sample, slope / 2, theory=(-0.5, 2))
    return Result(
        d=slope / 2,
        stderr=defined / (2 * np.sqrt(spread)) + 0 * slope,  # One for each series that has a d.
        settings={"octaves": (first, len(octaves))},
        notes=(*notes, _BENT) if not sample.is_stack and rejects(fit_pvalue) else notes,
        details={
            "octaves": octaves,
            "counts": counts,
            "mean_squares": mean_squares,
            "heights": heights,
            "errors": errors,
            "line": line,
            "fit_pvalue": fit_pvalue,
        },
    )


def _octaves(smooth: Array) -> tuple[Array, Array]:
    """The number and the mean square of each octave's details. Padding or wrapping would let a trend back in."""
    counts, mean_squares = [], []
    while (count := smooth.shape[-1] // 2 - 1) >= _FEWEST_DETAILS:
        taps = np.stack([smooth[..., tap : tap + 2 * count : 2] for tap in range(4)], axis=-2)
        details, smooth = _DETAIL @ taps, _SMOOTH @ taps
        counts.append(count)
        mean_squares.append(np.vecdot(details, details) / count)
    return np.array(counts), np.stack(mean_squares, axis=-1)
