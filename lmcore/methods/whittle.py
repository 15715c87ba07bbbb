"""The local Whittle estimate of d."""

import numpy as np

from lmcore.core.errors import InputError, one_of, whole_number
from lmcore.core.null_laws import normal_two_sided
from lmcore.core.numeric import Array, Value, centre, column, floor
from lmcore.core.result import Result, defined_where
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.methods.cautions import estimate_notes
from lmcore.methods.log_periodogram import MIN_FREQUENCIES, STANDARD_ERRORS, StandardError

SEARCH_RANGE = (-1.0, 2.0)


def local_whittle(
    x: SeriesLike,
    m: int | None = None,
    bounds: tuple[float, float] = SEARCH_RANGE,
    stderr: StandardError = "finite",
) -> Result:
    """Estimate d by local Whittle likelihood (Robinson 1995), and test d = 0 on both sides: Boutahar's R.

    `m` is the number of frequencies, by default floor(sqrt(n)). The paper's "asymptotic" standard error,
    1 / (2 sqrt(m)), rejects white noise 21% of the time at n = 100, so the default is the "finite" one.
    """
    sample = as_sample(x)
    one_of("stderr", stderr, STANDARD_ERRORS)
    if np.shape(bounds) != (2,) or not -3 <= bounds[0] < bounds[1] <= 3:
        raise InputError(f"bounds must be two rising numbers from -3 to 3, not {bounds!r}.")
    m = bandwidth(sample, m, 0.5)
    logs = centred_log_frequencies(m)
    d = minimise_local_whittle(low_ordinates(sample, m), logs, bounds)
    error = 0.5 / np.sqrt(logs @ logs if stderr == "finite" else m) * np.ones_like(d)
    return Result(
        d / error,
        normal_two_sided(d / error),
        d=d,
        stderr=error,
        settings={"m": m, "stderr": stderr},
        notes=estimate_notes(sample, d, bounds, theory=(-0.5, 0.75)),
    )


def bandwidth(sample: Sample, m: int | None, exponent: float) -> int:
    """Check the user's m, or else take floor(n^exponent)."""
    if m is None:
        return min(floor(sample.n**exponent), sample.max_frequencies)
    return whole_number("m", m, MIN_FREQUENCIES, sample.max_frequencies)


def centred_log_frequencies(m: int) -> Array:
    return centre(np.log(np.arange(1.0, m + 1)))


def low_ordinates(sample: Sample, m: int) -> Array:
    """The first m periodogram ordinates, unless all are zero up to rounding."""
    ordinates = sample.periodogram[..., :m]
    positive = ordinates.max(axis=-1) > 1e-24 * sample.variance
    reason = "The periodogram is zero at low frequencies, as in a series that repeats exactly. Remove the cycle."
    return ordinates * column(defined_where(positive, 1.0, reason))


def minimise_local_whittle(ordinates: Array, logs: Array, bounds: tuple[float, float]) -> Value:
    """Minimise the convex log sum(exp(2 d logs) ordinates) by Newton steps inside a shrinking bracket."""
    low: Value = bounds[0] - 1.0
    high: Value = bounds[1] + 1.0
    d: Value = np.zeros(ordinates.shape[:-1])
    for _ in range(60):
        weights = np.exp(column(2 * d) * logs) * ordinates
        total = weights.sum(axis=-1)
        slope = weights @ logs / total
        curvature = 2 * (weights @ logs**2 / total - slope**2)
        low, high = np.where(slope < 0, d, low), np.where(slope > 0, d, high)
        newton = d - slope / np.maximum(curvature, 1e-12)
        previous, d = d, np.where((newton < low) | (newton > high), (low + high) / 2, newton)
        if not (np.abs(d - previous) > 1e-7).any():
            break
    return np.clip(d, *bounds)
