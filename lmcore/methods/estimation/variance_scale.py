"""Fu's (2012) estimator and two tests, from how the variance of a block sum grows with the block's length."""

import numpy as np
import scipy

from lmcore.core.errors import whole_number
from lmcore.core.notes import Note
from lmcore.core.null_laws import normal_two_sided
from lmcore.core.numeric import Array, Value, column, floor
from lmcore.core.result import Result, defined_where, named
from lmcore.core.sample import EXACT_UP_TO, Sample, SeriesLike, as_sample, autocovariances
from lmcore.core.wording import format_pvalue
from lmcore.methods.estimation.cautions import estimate_notes
from lmcore.spectral.newton import minimise_one

MIN_SCALE = 3  # One more than the power law's two parameters.
_EXPONENTS = np.linspace(-0.5, 1.5, 101)  # Of F, for d from -1 to 1.


@named
def variance_scale(x: SeriesLike, scale: int | None = None) -> Result:
    """Estimate the exponent F = d + 1/2 of Fu (2012) by fitting D(k) / D(1) = f k^(2F), without taking logs.

    Args:
        x: One series, or a stack of them with time on the last axis.
        scale: The longest block length k; None for floor(n^0.5).

    Returns:
        The statistic is F, and `details` holds `F`, `f` and the `variances` D.

    Example:
        >>> round(variance_scale(example("nile_minima")).d, 2)
        0.36
    """
    sample = as_sample(x)
    scale = _checked_scale(sample, scale, 0.5, MIN_SCALE)
    variances = sample.shared("scale variances", lambda: scale_variances(sample, floor(sample.n**0.5)))
    if scale > variances.shape[-1]:
        variances = scale_variances(sample, scale)
    variances = variances[..., :scale]
    exponent, coefficient = fit_power_law(variances / variances[..., :1])
    notes = estimate_notes(sample, exponent - 0.5, (-1, 1), theory=(-0.5, 0.5))
    if not sample.is_stack and exponent > 0.95:
        notes += (Note("This estimate levels off near d = 0.5, however much larger the true d is.", "levels_off"),)
    details = {"F": exponent, "f": coefficient, "variances": variances}
    return Result(exponent, d=exponent - 0.5, settings={"scale": scale}, notes=notes, details=details)


@named
def wnoise(x: SeriesLike, scale: int | None = None) -> Result:
    """Test for independent noise with Wnoise (Fu 2012), on both sides. A rejection says nothing of long memory.

    Args:
        x: One series, or a stack of them with time on the last axis.
        scale: The block length; None for floor(n^0.4).

    Returns:
        The chi-square law is too wide, so `details` also holds the variance `ratio` with the z and p-values of Lo and
        MacKinlay (1988), iid and robust to volatility clustering.

    Example:
        >>> wnoise(example("nile_minima")).pvalue < 0.001
        True
    """
    sample = as_sample(x)
    k, n = _checked_scale(sample, scale, 0.4, 2), sample.n
    ratio = _positive_scale_variance(sample, k) / (k * scale_variance(sample, 1))
    # Dividing by the variance first keeps fourth powers in range.
    squares = sample.centred**2 / column(sample.variance)
    robust_variance = 4 * autocovariances(squares, k - 1)[..., 1:] @ (1 - np.arange(1, k) / k) ** 2 / n
    z_iid = (ratio - 1) / np.sqrt(2 * (2 * k - 1) * (k - 1) / (3 * k * n))
    z_robust = (ratio - 1) / np.sqrt(np.maximum(robust_variance, 1e-30))
    details = {"ratio": ratio, "z_iid": z_iid, "z_robust": z_robust, "p_iid": normal_two_sided(z_iid)}
    details["p_robust"] = normal_two_sided(z_robust)
    notes = _companion(sample, "The variance-ratio version, which allows for volatility clustering,", z_robust)
    return _chi_square(ratio, sample, k, details, notes)


@named
def slmemory(x: SeriesLike, scale: int | None = None) -> Result:
    """Test short against long memory with SLmemory (Fu 2012), on both sides. A low value means persistence.

    Args:
        x: One series, or a stack of them with time on the last axis.
        scale: The block length; None for floor(n^0.4).

    Returns:
        Its `details` hold both tails (the paper prints the smaller, not doubled) and a better calibrated test of the
        same local `slope`, which stays defined where the statistic is not.

    Example:
        >>> round(slmemory(example("nile_minima")).pvalue, 4)
        0.0117
    """
    sample = as_sample(x)
    k = _checked_scale(sample, scale, 0.4, 2)
    slope = k * (scale_variance(sample, k + 1) / _positive_scale_variance(sample, k) - 1)
    z = (slope - 1) / np.sqrt(2 * (k + 1) * (2 * k + 1) / (3 * k * sample.n))
    details = {"slope": slope, "z_slope": z, "p_slope": normal_two_sided(z)}
    notes = _companion(sample, "The better calibrated slope version", z)
    if not sample.is_stack and slope <= 0:
        reason = f"The variance does not grow from scale {k} to {k + 1}, so SLmemory is undefined."
        return Result(settings={"scale": k}, notes=(Note(reason, "undefined"), *notes), details=details)
    return _chi_square(1 / np.where(slope > 0, slope, np.nan), sample, k, details, notes)


def max_scale(n: int) -> int:
    """The largest scale at which every offset has two blocks of length scale + 1."""
    return (n - 2) // 3


def scale_variance(sample: Sample, k: int) -> Value:
    """D(k): the variance of sums of k values, pooled over the k ways to cut the series into blocks.

    Each offset weighs as much as it has blocks. The paper does not define D; this reproduces its Table 5.
    """
    running = _running_totals(sample)
    sums = running[..., k:] - running[..., :-k]
    rows, extra = divmod(sums.shape[-1], k)
    blocks = sums[..., : rows * k].reshape(*sums.shape[:-1], rows, k)
    squares = np.einsum("...ij,...ij->...j", blocks, blocks)
    squares[..., :extra] += sums[..., rows * k :] ** 2
    counts, totals = _offset_totals(running, k)
    return (squares - totals**2 / counts) @ (counts / (counts - 1)) / sums.shape[-1]


def scale_variances(sample: Sample, scale: int) -> Array:
    """D(1)..D(`scale`). Exact up to 50,000 values; beyond, `pooled_scale_variances`."""
    if sample.n > EXACT_UP_TO:
        return pooled_scale_variances(sample, scale)
    return np.stack([scale_variance(sample, k) for k in range(1, scale + 1)], axis=-1)


def pooled_scale_variances(sample: Sample, scale: int) -> Array:
    """D(1)..D(`scale`) from one FFT, with one weight for all offsets. The relative error is about (k / n)^2."""
    running, n = _running_totals(sample), sample.n
    k = np.arange(1, scale + 1)
    energy = np.cumsum(running**2, axis=-1)
    products = (n + 1) * autocovariances(running, scale)[..., 1:]
    squares = energy[..., -1:] - energy[..., k - 1] + energy[..., n - k] - 2 * products
    offsets = (_offset_totals(running, length) for length in range(1, scale + 1))
    means = np.stack([totals**2 @ (1 / counts) for counts, totals in offsets], axis=-1)
    return (squares - means) / (n - 2 * k + 1)


def fit_power_law(ratios: Array) -> tuple[Value, Value]:
    """The least-squares F and f of ratios_k = f k^(2F). Given F the best f is known, so F alone is searched."""
    logs = 2 * np.log(np.arange(1, ratios.shape[-1] + 1))
    grid = np.exp(np.outer(logs, _EXPONENTS))
    exponent = _EXPONENTS[np.argmax(ratios @ (grid / np.linalg.norm(grid, axis=0)), axis=-1)]
    low, high = np.maximum(exponent - 0.02, _EXPONENTS[0]), np.minimum(exponent + 0.02, _EXPONENTS[-1])

    def step(exponent: Value) -> tuple[Value, Value]:
        """Newton's step on log(sum z^2) / 2 - log(sum ratios z), where z = k^(2F)."""
        powers = np.exp(column(exponent) * logs)
        (mean, spread), (own_mean, own_spread) = _moments(logs, ratios * powers), _moments(logs, powers**2)
        return own_mean - mean, exponent + (mean - own_mean) / np.maximum(2 * own_spread - spread, 1e-9)

    exponent = minimise_one(step, exponent, low, high, tolerance=1e-8)
    powers = np.exp(column(exponent) * logs)
    return exponent, np.vecdot(ratios, powers) / np.vecdot(powers, powers)


def _moments(values: Array, weights: Array) -> tuple[Value, Value]:
    total = weights.sum(axis=-1)
    mean = weights @ values / total
    return mean, weights @ values**2 / total - mean**2


def _running_totals(sample: Sample) -> Array:
    """The partial sums, starting from zero, so that any block sum is one difference."""
    return sample.shared("running totals", lambda: np.insert(sample.partial_sums, 0, 0.0, axis=-1))


def _offset_totals(running: Array, k: int) -> tuple[Array, Array]:
    """For each offset, the number of whole blocks and their total."""
    offsets = np.arange(k)
    counts = (running.shape[-1] - 1 - offsets) // k
    return counts.astype(float), running[..., offsets + counts * k] - running[..., :k]


def _checked_scale(sample: Sample, scale: int | None, exponent: float, low: int) -> int:
    return floor(sample.n**exponent) if scale is None else whole_number("scale", scale, low, max_scale(sample.n))


def _positive_scale_variance(sample: Sample, k: int) -> Value:
    variance = scale_variance(sample, k)
    reason = f"Every block of {k} values has the same sum, as in a series that repeats exactly. Choose another scale."
    return defined_where(variance > 1e-12 * sample.variance, variance, reason)


def _companion(sample: Sample, name: str, z: Value) -> tuple[str, ...]:
    if sample.is_stack:
        return ()
    return (Note(f"{name} has z = {z:.2f}, p-value {format_pvalue(normal_two_sided(z))}.", "companion_test"),)


def _chi_square(ratio: Value, sample: Sample, k: int, details: dict[str, Value], notes: tuple[str, ...]) -> Result:
    df = sample.n // k - 1
    statistic = df * ratio
    lower, upper = scipy.special.chdtr(df, statistic), scipy.special.chdtrc(df, statistic)
    details = {**details, "df": df, "p_lower": lower, "p_upper": upper}
    return Result(statistic, 2 * np.minimum(lower, upper), settings={"scale": k}, notes=notes, details=details)
