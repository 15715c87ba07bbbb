"""The skip-sampling test of Davidson and Rambaccussing (2015): is the long memory real?

Keeping every N-th value leaves a true d unchanged and shrinks one that short memory has inflated.
"""

import numpy as np

from lmcore.core.errors import InputError, number_between, one_of, require_length, whole_number
from lmcore.core.notes import Note
from lmcore.core.null_laws import normal_tail
from lmcore.core.numeric import Array, Progress, Value, floor, random_generator
from lmcore.core.result import Result, named, rejects
from lmcore.core.sample import MIN_LENGTH, Sample, SeriesLike, as_sample
from lmcore.methods.detection.resampling import (
    BOOTSTRAPS,
    MAX_DRAWS,
    Bootstrap,
    fractional_bootstrap,
    fractional_residuals,
    rank_pvalue,
    resampler,
)
from lmcore.methods.estimation.log_periodogram import gph
from lmcore.methods.spurious.skip_statistic import SkipDesign, offset_series, skip_estimates

EXPONENT_RANGE = (0.5, 0.79)  # At 0.8, mild short-run correlation rejects a true d a third of the time.
NARROW_EXPONENT = 0.55  # The paper's band for the d that the bootstrap and the Wald test use.
FEWEST_SKIPPED = 6  # Frequencies after skipping. The test's size has not been measured with fewer.


@named
def skip_sampling(
    x: SeriesLike,
    skip: int = 8,
    exponent: float = 0.7,
    draws: int = 0,
    bootstrap: Bootstrap = "stationary",
    block: float = 5,
    delta: float = 0.1,
    seed: int = 0,
    progress: Progress | None = None,
) -> Result:
    """Test true fractional memory against short memory that imitates it (Davidson and Rambaccussing 2015).

    Large tau rejects true memory. The test is blind to rare level shifts.

    Args:
        x: One series, or a stack of them with time on the last axis.
        skip: The period N.
        exponent: A series of n values is estimated on n^exponent frequencies.
        draws: Bootstrap draws for a calibrated p-value; 0 for none.
        bootstrap: "iid", "stationary" or "sieve".
        block: The mean length of the stationary bootstrap's blocks.
        delta: The exponent in the composite p-value.
        seed: The seed of the draws.
        progress: Called with the fraction done.

    Returns:
        `d` is the GPH estimate on floor(n^0.55) frequencies. `details` holds `d_full`, `d_skip`, `d_skip_uncorrected`
        and `difference_stderr`; `wald_pvalue`, for d > 0; `composite_pvalue`, p (1 - wald_pvalue)^(n^delta) with the
        bootstrap's p if there is one, which is small unless there is memory and it is real, but is no true p-value; and
        `bootstrap_statistics`, when drawn.

    Example:
        >>> skip_sampling(simulate("arma", 5000, ar=0.7)).pvalue < 0.05
        True
    """
    sample = as_sample(x)
    design = checked_design(sample.n, skip, exponent)
    draws = whole_number("draws", draws, 0, MAX_DRAWS)
    one_of("bootstrap", bootstrap, BOOTSTRAPS)
    block, delta = number_between("block", block, 1, sample.n), number_between("delta", delta, 0, 1)
    seed = whole_number("seed", seed, 0)

    estimates = skip_estimates(sample, design)
    narrow = gph(sample, floor(sample.n**NARROW_EXPONENT))
    tau, wald_pvalue = estimates.statistic, normal_tail(narrow.statistic)
    settings: dict[str, Value] = {"skip": design.skip, "exponent": exponent, "m": design.m, "skip_m": design.skip_m}
    pvalue, calibrated, drawn = normal_tail(tau), None, {}
    if draws:
        simulated = _bootstrap(sample, narrow.d, design, draws, bootstrap, block, seed, progress)
        calibrated = np.vectorize(rank_pvalue, signature="(),(k)->()")(tau, simulated)
        drawn = {"bootstrap_statistics": simulated}
        settings |= {"draws": draws, "bootstrap": bootstrap, "seed": seed}
        settings |= {"block": block} if bootstrap == "stationary" else {}
    best_pvalue = pvalue if calibrated is None else calibrated
    return Result(
        tau,
        pvalue,
        calibrated,
        d=narrow.d,
        stderr=narrow.stderr,
        settings=settings,
        notes=() if sample.is_stack else _notes(design, tau, best_pvalue, wald_pvalue),
        details={
            "d_full": estimates.d_full,
            "d_skip": estimates.d_skip,
            "d_skip_uncorrected": estimates.d_skip_uncorrected,
            "difference_stderr": estimates.difference_stderr,
            "wald_pvalue": wald_pvalue,
            "composite_pvalue": best_pvalue * (1 - wald_pvalue) ** (sample.n**delta),
            **drawn,
        },
    )


def max_skip(n: int, exponent: float = 0.7) -> int:
    """The largest N such that every period from 2 to N is valid for n values, or 1 if even 2 is not."""
    exponent = number_between("exponent", exponent, *EXPONENT_RANGE)
    return max(n // _shortest_offset_series(exponent), 1)


def skip_periodogram(x: SeriesLike, skip: int = 8) -> tuple[Array, Array]:
    """The frequencies and the mean periodogram of the N offset series, on the full series' axis and scale.

    Where the lowest frequencies dominate it lies on the full periodogram; elsewhere aliases lift it.
    """
    sample = as_sample(x)
    skip = whole_number("skip", skip, 2, sample.n // 4)
    offsets = offset_series(sample, skip)
    return offsets.frequencies / skip, offsets.periodogram.mean(axis=-2) * skip


def checked_design(n: int, skip: int, exponent: float) -> SkipDesign:
    """The design for these settings, or a refusal that names the valid ones."""
    skip, largest = whole_number("skip", skip, 2), max_skip(n, exponent)
    shortest = _shortest_offset_series(exponent)
    require_length(n, max(2 * shortest, MIN_LENGTH), "The skip-sampling test")
    if skip > largest:
        raise InputError(
            f"The skip-sampling test with N = {skip:,} needs at least {skip * shortest:,} values, and the series has "
            f"{n:,}. Choose a skip period from 2 to {largest:,}, or use a longer series."
        )
    return SkipDesign(n, skip, float(exponent))


def _shortest_offset_series(exponent: float) -> int:
    """The length from which on there are always three frequencies or more, all of them below pi."""
    always_below_pi = floor(2 ** (1 / (1 - exponent))) + 1
    lengths = range(1, max(always_below_pi, 9) + 1)
    return 1 + max(length for length in lengths if not 3 <= floor(length**exponent) < length / 2)


def _bootstrap(
    sample: Sample,
    d: Value,
    design: SkipDesign,
    draws: int,
    bootstrap: Bootstrap,
    block: float,
    seed: int,
    progress: Progress | None,
) -> Array:
    """Draws of tau. Each series of a stack starts from the same seed, so it gets the draws it would get alone."""
    residuals, memories = fractional_residuals(sample, d).reshape(-1, sample.n), np.ravel(d)
    simulated = np.full((len(memories), draws), np.nan)
    for row in np.flatnonzero(~np.isnan(memories)):
        simulated[row] = fractional_bootstrap(
            resampler(residuals[row], bootstrap, block),
            memories[row],
            sample.n,
            lambda drawn: skip_estimates(drawn, design).statistic,
            draws,
            random_generator(seed),
            None if sample.is_stack else progress,
        )
        if progress and sample.is_stack:
            progress((row + 1) / len(memories))
    return simulated.reshape(*np.shape(d), draws)


def _notes(design: SkipDesign, tau: float, pvalue: float, wald_pvalue: float) -> tuple[Note, ...]:
    if rejects(pvalue):
        notes = [Note("Short-run correlation on top of real long memory can cause a rejection too.", "short_run")]
    else:
        blind = "Not rejecting does not confirm long memory: this test is blind to rare level shifts."
        notes = [Note(blind, "blind_to_shifts")]
    if rejects(normal_tail(-tau)) and rejects(wald_pvalue):  # Without persistence, there is nothing to explain.
        hint = "Skipping raises d here, which hints at level shifts, or at long memory under heavy noise."
        notes.append(Note(hint, "skipping_raises_d"))
    if design.skip_m < FEWEST_SKIPPED:
        few = f"Only {design.skip_m} frequencies remain after skipping, too few to trust. Choose a smaller N."
        notes.append(Note(few, "few_frequencies"))
    if design.n < 1000:
        notes.append(Note("With fewer than 1,000 values this test often misses spurious memory.", "short_series"))
    return tuple(notes)
