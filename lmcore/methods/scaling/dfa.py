"""Detrended fluctuation analysis."""

from collections.abc import Sequence

import numpy as np

from lmcore.core.errors import InputError, require_length, whole_number
from lmcore.core.numeric import Array, Value, centre, column
from lmcore.core.result import Result, defined_where
from lmcore.core.sample import SeriesLike, as_sample
from lmcore.methods.estimation.cautions import estimate_notes


def dfa(x: SeriesLike, scales: Sequence[int] | None = None) -> Result:
    """Estimate d from how the partial sums' scatter about local straight lines grows (Peng et al. 1994).

    `scales` are the block lengths, by default up to 20 spaced geometrically from 8 to n / 8. There is no standard
    error, because the regression's own is far too small. Details: the slope `alpha`, which is d + 1/2, and the
    `scales` and `fluctuations` that it was fitted to.
    """
    sample = as_sample(x)
    lengths = _block_lengths(sample.n, scales)
    fluctuations = np.stack([_fluctuation(sample.partial_sums, length) for length in lengths], axis=-1)
    positive = fluctuations.min(axis=-1) > 1e-13 * fluctuations.max(axis=-1) + 1e-10 * np.sqrt(sample.variance)
    reason = "The series is constant within every block of some length, so DFA has nothing to measure at that scale."
    fluctuations *= column(defined_where(positive, 1.0, reason))
    log_lengths = centre(np.log(lengths))
    alpha = np.log(fluctuations) @ log_lengths / (log_lengths @ log_lengths)
    return Result(
        d=alpha - 0.5,
        settings={"scales": f"{len(lengths)} from {lengths[0]} to {lengths[-1]}"},
        notes=estimate_notes(sample, alpha - 0.5),
        details={"alpha": alpha, "scales": np.array(lengths), "fluctuations": fluctuations},
    )


def _block_lengths(n: int, scales: Sequence[int] | None) -> list[int]:
    if scales is None:
        require_length(n, 128, "DFA")
        return sorted({round(length) for length in np.geomspace(8, n // 8, 20)})
    lengths = sorted({whole_number("Each scale", scale, 4, n // 2) for scale in np.ravel(scales).tolist()})
    if len(lengths) < 2:
        raise InputError(f"DFA fits a slope, so it needs at least two different scales, not {scales!r}.")
    return lengths


def _fluctuation(partial_sums: Array, length: int) -> Value:
    """The root mean square about a straight line in each whole block."""
    stack, used = partial_sums.shape[:-1], partial_sums.shape[-1] // length * length
    blocks = partial_sums[..., :used].reshape(*stack, -1, length)
    line = np.ones((2, length)) / np.sqrt(length)
    line[1] *= (np.arange(length) - (length - 1) / 2) / np.sqrt((length**2 - 1) / 12)
    residuals = blocks @ line.T @ line
    residuals -= blocks
    residuals = residuals.reshape(*stack, used)
    return np.sqrt(np.vecdot(residuals, residuals) / used)
