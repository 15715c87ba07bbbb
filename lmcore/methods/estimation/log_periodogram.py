"""Estimates of d from a regression of the log periodogram on log frequency."""

from typing import Literal

import numpy as np

from lmcore.core.errors import one_of, whole_number
from lmcore.core.null_laws import normal_two_sided
from lmcore.core.numeric import Array, Value, column, floor
from lmcore.core.result import Result, defined_where, named
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes

StandardError = Literal["finite", "asymptotic"]
STANDARD_ERRORS = ("finite", "asymptotic")
MIN_FREQUENCIES = 4  # One more than the plug-in rule's three coefficients.


@named
def gph(x: SeriesLike, m: int | None = None, stderr: StandardError = "finite") -> Result:
    """Estimate d by the regression of Geweke and Porter-Hudak (1983), and test d = 0 on both sides.

    Args:
        x: One series, or a stack of them with time on the last axis.
        m: The number of frequencies; None for the plug-in choice of Hurvich and Deo (1999).
        stderr: "finite" for the regression's own, or "asymptotic" for pi / sqrt(24 m), which is too small.

    Example:
        >>> result = gph(example("nile_minima"))
        >>> round(result.d, 2), round(result.stderr, 2)
        (0.45, 0.1)
    """
    return _regress(as_sample(x), m, 0, stderr)


@named
def gph_trimmed(x: SeriesLike, m: int | None = None, trim: int = 1, stderr: StandardError = "finite") -> Result:
    """Estimate d as `gph` does, without the lowest frequencies (Robinson 1995).

    Args:
        x: One series, or a stack of them with time on the last axis.
        m: The number of frequencies; None for the plug-in choice of Hurvich and Deo (1999).
        trim: The number of frequencies left out.
        stderr: "finite", or "asymptotic" as in Boutahar (2009), which rejects white noise 13% of the time at n = 1,000.

    Example:
        >>> result = gph_trimmed(example("nile_minima"))
        >>> round(result.d, 2), round(result.stderr, 2)
        (0.4, 0.11)
    """
    sample = as_sample(x)
    return _regress(sample, m, whole_number("trim", trim, 0, sample.max_frequencies - 3), stderr)


def log_periodogram(sample: Sample, m: int) -> Array:
    """The log of the first m ordinates. One that is zero up to rounding has none."""
    ordinates = sample.periodogram[..., :m]
    positive = ordinates.min(axis=-1) > 1e-24 * sample.variance
    reason = "The periodogram is zero at some frequency, as in a series that repeats exactly. Remove the cycle."
    return np.log(ordinates * column(defined_where(positive, 1.0, reason)))


def plug_in_bandwidth(sample: Sample) -> Value:
    """The m of Hurvich and Deo (1999), from the curvature of the log periodogram over a pilot band."""
    pilot = min(max(floor(0.3 * sample.n ** (6 / 7)), MIN_FREQUENCIES), sample.max_frequencies)
    frequencies = sample.frequencies[:pilot]
    design = np.column_stack((np.ones(pilot), np.log(2 * np.sin(frequencies / 2)), frequencies**2 / 2))
    curvature = log_periodogram(sample, pilot) @ np.linalg.pinv(design)[2]
    m = (27 / (128 * np.pi**2 * np.fmax(curvature**2, 1e-30))) ** 0.2 * sample.n**0.8
    return floor(np.clip(m, MIN_FREQUENCIES, sample.max_frequencies))


def _regress(sample: Sample, m: Value, trim: int, stderr: StandardError) -> Result:
    one_of("stderr", stderr, STANDARD_ERRORS)
    fewest = max(MIN_FREQUENCIES, trim + 3)
    if m is None:
        m = np.maximum(sample.shared("plug-in m", lambda: plug_in_bandwidth(sample)), fewest)
    else:
        m = whole_number("m", m, fewest, sample.max_frequencies)
    widest = int(np.max(m))
    regressor = -2 * np.log(2 * np.sin(sample.frequencies[trim:widest] / 2))
    # The plug-in m differs within a stack, so each series masks the frequencies beyond its own.
    used = np.arange(trim, widest) < column(m)
    deviations = used * (regressor - column(used @ regressor / (m - trim)))
    spread = np.vecdot(deviations, deviations)
    d = np.vecdot(deviations, log_periodogram(sample, widest)[..., trim:]) / spread
    error = np.pi / np.sqrt(6 * spread if stderr == "finite" else 24 * m) * np.ones_like(d)
    return Result(
        d / error,
        normal_two_sided(d / error),
        d=d,
        stderr=error,
        settings={"m": m, **({"trim": trim} if trim else {}), "stderr": stderr},
        notes=estimate_notes(sample, d, theory=(-0.5, 1)),
    )
