"""Local Whittle estimates of d that allow for level shifts, or for added noise.

Both fit the shape frequency^(-2d) + theta frequency^(-2 added_d), where the added term has the memory of level
shifts (1) or of white noise (0). They can disagree widely on one series, so neither is "the" robust estimate.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from lmcore.core.notes import Note
from lmcore.core.numeric import Array, Value, centre, column
from lmcore.core.result import Result, named
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes
from lmcore.methods.estimation.local_whittle import bandwidth, centred_log_frequencies, local_whittle_d, low_ordinates
from lmcore.spectral.bins import fine_at_zero
from lmcore.spectral.whittle import ShapeTable, SpectralShape, WeightedPeriodogram, polish

# Each range stops just short of the added term's own d, where the two terms cannot be told apart.
SHIFTS_RANGE = (-0.49, 0.99)
NOISE_RANGE = (0.01, 0.99)
_WIDEST_LOG_RATIO = 30.0  # One term is then lost in the other's rounding error.
_NO_GAIN = 0.01  # In log likelihood: far less than any test could see.


@named
def hou_perron(x: SeriesLike, m: int | None = None) -> Result:
    """Estimate d allowing for level shifts and trends (Hou and Perron 2014).

    The standard error allows for the shifts' size being estimated too.

    Args:
        x: One series, or a stack of them with time on the last axis.
        m: The number of frequencies; None for floor(n^0.65).

    Returns:
        Its `details` hold `theta`, that size, and the paper's smaller `asymptotic_stderr`.

    Example:
        >>> result = hou_perron(example("nile_minima"))
        >>> round(result.d, 2), round(result.stderr, 2)
        (0.31, 0.13)
    """
    sample = as_sample(x)
    m = bandwidth(sample, m, 0.65)
    fit = _fit(sample, m, 1, SHIFTS_RANGE)
    asymptotic = 0.5 / np.sqrt(m) * np.ones_like(fit.d)
    return replace(fit, details={"theta": fit.details["theta"] * sample.n, "asymptotic_stderr": asymptotic})


@named
def local_whittle_noise(x: SeriesLike, m: int | None = None) -> Result:
    """Estimate d of long memory seen through white noise, as in volatility (Hurvich, Moulines and Soulier 2005).

    It assumes that d > 0, so it cannot test d = 0. The standard error allows for the noise that was found.

    Args:
        x: One series, or a stack of them with time on the last axis.
        m: The number of frequencies; None for floor(n^0.8). The noise shows only in a wide band.

    Returns:
        Its `details` hold `theta`, the noise's size, and `asymptotic_stderr`, which holds only where the noise is
        negligible.

    Example:
        >>> result = local_whittle_noise(transform(example("sp500"), "abs_returns"))
        >>> round(result.d, 2), round(result.stderr, 2)
        (0.77, 0.05)
    """
    sample = as_sample(x)
    m = bandwidth(sample, m, 0.8)
    fit = _fit(sample, m, 0, NOISE_RANGE)
    return replace(fit, details=fit.details | {"asymptotic_stderr": (1 + 2 * fit.d) / (4 * fit.d * np.sqrt(m))})


def _fit(sample: Sample, m: int, added_d: int, bounds: tuple[float, float]) -> Result:
    """Estimate d, its standard error and theta.

    Frequencies are divided by their geometric mean, and the search is over d and the log ratio of the two terms
    at that frequency, which are far less entangled than d and theta.
    """
    ordinates, logs = low_ordinates(sample, m), centred_log_frequencies(m)
    defined = ~np.isnan(ordinates[..., 0])
    band = WeightedPeriodogram.even(np.exp(logs), np.nan_to_num(ordinates, nan=1.0))
    family = partial(_mixture, added_d, -2 * logs)
    low, high = np.array([bounds[0], -_WIDEST_LOG_RATIO]), np.array([bounds[1], _WIDEST_LOG_RATIO])
    plain = local_whittle_d(band.weighted, bounds)
    memory_alone = np.column_stack((plain, np.full_like(plain, low[1])))
    starts = np.concatenate((memory_alone[:, None], _grid_starts(band, added_d, bounds)), axis=1)
    points, values = polish(band, family, starts, (low, high), tolerance=1e-11)
    # Where the added term alone fits as well, any d would do. Report the one that has that term's own shape.
    added_alone = ShapeTable(band.frequencies ** (-2 * added_d)).objective(band.weighted, band.weights)
    gain = m * (added_alone - values.min(axis=-1, keepdims=True))
    best = points[np.arange(len(points)), values.argmin(axis=-1)]
    parameters = np.where(gain < _NO_GAIN, [bounds[added_d], low[1]], best)
    d, log_ratio = parameters.T
    typical_frequency = sample.frequencies[0] / band.frequencies[0]
    theta = np.where(log_ratio > low[1], np.exp(log_ratio) * typical_frequency ** (2 * (added_d - d)), 0.0)
    stderr = _standard_error(family(parameters), most=bounds[1] - bounds[0])
    d, theta, stderr = (np.where(defined, value.reshape(defined.shape), np.nan) for value in (d, theta, stderr))
    notes = _notes(sample, d, stderr, bounds, "level shifts" if added_d else "noise")
    return Result(d=d, stderr=stderr, settings={"m": m}, notes=notes, details={"theta": theta})


def _mixture(added_d: int, steepness: Array, parameters: Array) -> SpectralShape:
    d, log_ratio = parameters[:, :1], parameters[:, 1:]
    memory, other = np.exp(d * steepness), np.exp(log_ratio) * np.exp(added_d * steepness)
    total = memory + other
    memory, other = memory / total, other / total
    contrast = np.stack((steepness, -np.ones_like(steepness)))
    return SpectralShape(
        total,
        np.stack((memory * steepness, other), axis=1),
        lambda weights: (contrast * (weights * memory * other)[:, None]) @ contrast.T,
    )


def _grid_starts(band: WeightedPeriodogram, added_d: int, bounds: tuple[float, float]) -> Array:
    """The best grid point in each third of the range of d, so that no basin goes untried."""
    frequencies, weighted, weights = band.pooled(fine_at_zero(len(band.weights), 48))
    d, log_ratio = np.linspace(*bounds, 24), np.linspace(-12, 12, 49)
    table = ShapeTable(
        frequencies ** (-2 * d[:, None, None]) + np.exp(column(log_ratio)) * frequencies ** (-2 * added_d)
    )
    points = np.stack(np.meshgrid(d, log_ratio, indexing="ij"), axis=-1).reshape(3, -1, 2)
    return points[np.arange(3), table.objective(weighted, weights).reshape(len(weighted), 3, -1).argmin(axis=-1)]


def _standard_error(shape: SpectralShape, most: float) -> Array:
    """From Fisher's information on d, less what the scale and theta absorb. At `most`, d could be anything."""
    on_d, on_theta = centre(shape.scores).transpose(1, 0, 2)
    absorbed = np.vecdot(on_d, on_theta) / np.maximum(np.vecdot(on_theta, on_theta), 1e-300)
    own = on_d - column(absorbed) * on_theta
    return 1 / np.sqrt(np.maximum(np.vecdot(own, own), most**-2))


def _notes(sample: Sample, d: Value, stderr: Value, bounds: tuple[float, float], cause: str) -> tuple[str, ...]:
    notes = estimate_notes(sample, d, bounds)
    if sample.is_stack or stderr < 0.5:
        return notes
    doubt = f"This method cannot tell memory from {cause} in this series, so its d says almost nothing."
    return (Note(doubt, "not_identified"), *notes)
