"""Detrended fluctuation analysis."""

import math
from collections.abc import Sequence

import numpy as np

from lmcore.core.errors import require_length, whole_number
from lmcore.core.numeric import Array, Value, column
from lmcore.core.result import Result, defined_where, named
from lmcore.core.sample import SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes
from lmcore.methods.scaling.scales import checked_scales, geometric_scales, log_slope, scale_notes

SCALE_COUNT = 20
MAX_ORDER = 5  # The most that leaves two degrees of freedom in the shortest default block, of 8 values.


@named
def dfa(x: SeriesLike, scales: Sequence[int] | None = None, order: int = 1) -> Result:
    """Estimate d from how the partial sums' scatter about local polynomials grows (Peng et al. 1994).

    There is no standard error, because the regression's own is far too small. Details: the slope `alpha`, which is
    d + 1/2, and the `scales` and `fluctuations` that it was fitted to.

    Args:
        x: A series, or a stack with time on the last axis.
        scales: The block lengths, by default up to 20 spaced geometrically from 8 to n / 8. A range too narrow or
            too short to trust gets a note.
        order: The degree of the polynomials, from 1 to 5. Order 2 ignores a linear trend in the series.

    Example:
        >>> round(lmcore.dfa(lmcore.example("nile_minima"), order=2).hurst, 3)
        0.828
    """
    sample = as_sample(x)
    order = whole_number("order", order, 1, MAX_ORDER)
    if scales is None:
        require_length(sample.n, 128, "DFA")
    lengths = default_scales(sample.n) if scales is None else checked_scales(scales, order + 3, sample.n)
    fluctuations = np.stack([fluctuation(sample.partial_sums, length, order) for length in lengths], axis=-1)
    positive = fluctuations.min(axis=-1) > 1e-13 * fluctuations.max(axis=-1) + 1e-10 * np.sqrt(sample.variance)
    shape = "constant" if order == 1 else "constant or a smooth curve"
    reason = f"The series is {shape} within every block of some length, so DFA has nothing to measure at that scale."
    fluctuations *= column(defined_where(positive, 1.0, reason))
    alpha = log_slope(lengths, fluctuations)
    return Result(
        d=alpha - 0.5,
        settings={"scales": f"{len(lengths)} from {lengths[0]} to {lengths[-1]}", "order": order},
        notes=(*estimate_notes(sample, alpha - 0.5), *scale_notes(lengths, sample.n, order)),
        details={"alpha": alpha, "scales": np.array(lengths), "fluctuations": fluctuations},
    )


def default_scales(n: int) -> list[int]:
    return geometric_scales(n, 8, SCALE_COUNT)


def fluctuation(path: Array, length: int, order: int) -> Value:
    """The root mean square about a polynomial in each whole block."""
    residuals = block_residuals(path, polynomials(length, order)).reshape(*path.shape[:-1], -1)
    return np.sqrt(np.vecdot(residuals, residuals) / residuals.shape[-1])


def polynomials(length: int, order: int) -> Array:
    """Orthonormal polynomials on `length` even steps, one a row up to degree `order`, by Gram's recurrence."""
    time = np.arange(length) - (length - 1) / 2
    basis = np.empty((order + 1, length))
    basis[0], previous = 1 / math.sqrt(length), 0.0
    for degree in range(1, order + 1):
        norm = degree / 2 * math.sqrt((length**2 - degree**2) / (4 * degree**2 - 1))
        np.multiply(time, basis[degree - 1], out=basis[degree])
        if degree > 1:
            basis[degree] -= previous * basis[degree - 2]
        basis[degree] /= norm
        previous = norm
    return basis


def block_residuals(path: Array, basis: Array) -> Array:
    """The misfit of the polynomials in each whole block from the start, shaped (..., blocks, length)."""
    length = basis.shape[-1]
    blocks = path[..., : path.shape[-1] // length * length].reshape(*path.shape[:-1], -1, length)
    residuals = blocks @ basis.T @ basis
    residuals -= blocks
    return residuals
