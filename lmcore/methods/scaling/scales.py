"""What the scaling methods share: block lengths, slopes on log-log axes, and cautions about a range of scales."""

from collections.abc import Sequence

import numpy as np

from lmcore.core.errors import InputError, whole_number
from lmcore.core.notes import Note
from lmcore.core.numeric import Array, Value, centre

# Over less than three doublings, chance moves a slope a long way; docs/scaling.md has the figures.
_NARROW = 8
# An AR(1) of 0.9 is still correlated 20 steps on, so up to here no slope can tell it from long memory.
_SHORT = 32
_FEW_BLOCKS = 4  # The customary limit is a block length of n / 4.


def geometric_scales(n: int, shortest: int, count: int) -> list[int]:
    """Up to `count` block lengths, evenly spaced on a log axis from `shortest` to n / 8."""
    ratio = (n // 8 / shortest) ** (1 / (count - 1))
    return sorted({round(shortest * ratio**step) for step in range(count)})


def checked_scales(scales: Sequence[int], shortest: int, n: int) -> list[int]:
    """The user's block lengths, in order and without repeats."""
    lengths = sorted({whole_number("Each scale", scale, shortest, n // 2) for scale in np.ravel(scales).tolist()})
    if len(lengths) < 2:
        raise InputError(f"A slope needs at least two different scales, not {scales!r}.")
    return lengths


def log_slope(scales: Sequence[int] | Array, values: Array) -> Value:
    """The least-squares slope of log `values`, along their last axis, on log `scales`."""
    logs = centre(np.log(scales))
    return np.log(values) @ logs / (logs @ logs)


def scale_notes(scales: Sequence[int], n: int, order: int = 0) -> tuple[Note, ...]:
    """Say what makes a slope over these ordered scales untrustworthy. `order` is that of the detrending."""
    first, last, notes = scales[0], scales[-1], []
    if last < _NARROW * first:
        text = (
            f"The scales, {first:,} to {last:,}, are too narrow a range to trust: chance alone moves the slope a "
            f"long way. The longest should be at least {_NARROW} times the shortest."
        )
        notes.append(Note(text, "narrow_scales"))
    if last < _SHORT:
        text = f"The scales stop at {last} steps, too short to tell long memory from short-run correlation."
        notes.append(Note(text, "short_scales"))
    if order and first < 2 * (order + 2):  # The polynomial then uses up 40% or more of a block's values.
        text = f"Blocks of {first} values are too short for detrending of order {order}, which steepens the slope."
        notes.append(Note(text, "short_blocks"))
    if n // last < _FEW_BLOCKS:
        text = f"The longest scale, {last:,}, rests on only {n // last} blocks, too few to trust."
        notes.append(Note(text, "few_blocks"))
    return tuple(notes)
