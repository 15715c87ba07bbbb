"""The limit law of Qu's W. `python -m lmcore.methods.spurious.qu_law` simulates its table again."""

from functools import cache
from pathlib import Path

import numpy as np
import scipy

from lmcore.core.errors import InputError
from lmcore.core.numeric import Array, Value, centre, column
from lmcore.methods.estimation.local_whittle import centred_log_frequencies

TRIMS = (0.02, 0.05)  # The two for which Qu gives critical values.
_TABLE = Path(__file__).with_suffix(".csv")


def largest_partial_score(misfits: Array, trim: float) -> Value:
    """W: the largest weighted partial sum of the misfits, once past the share `trim` of the frequencies."""
    m = misfits.shape[-1]
    logs = centred_log_frequencies(m)
    scores = np.cumsum(logs * misfits, axis=-1)[..., max(round(trim * m), 1) - 1 :]
    return np.abs(scores).max(axis=-1) / np.sqrt(logs @ logs)


def checked_trim(trim: float) -> float:
    if not isinstance(trim, float) or trim not in TRIMS:
        raise InputError(f"trim must be {TRIMS[0]} or {TRIMS[1]}, the two that Qu's test defines, not {trim!r}.")
    return trim


def qu_tail(w: Value, trim: float) -> Value:
    """The chance that W exceeds w under true long memory.

    The normal score of that chance is nearly straight in w. It is interpolated in the table, and below a chance
    of 0.0005 continued along the line of the table's last tenth, which gives only the order of magnitude.
    """
    table = _quantiles()
    scores, quantiles = scipy.special.ndtri(table[:, 0]), table[:, 1 + TRIMS.index(checked_trim(trim))]
    last_tenth = len(table) - len(table) // 10 - 1
    upper = (scores[-1] - scores[last_tenth]) / (quantiles[-1] - quantiles[last_tenth])
    lower = (scores[1] - scores[0]) / (quantiles[1] - quantiles[0])
    beyond = upper * np.maximum(w - quantiles[-1], 0) + lower * np.minimum(w - quantiles[0], 0)
    return scipy.special.ndtr(np.interp(w, quantiles, scores) + beyond)


@cache
def _quantiles() -> Array:
    return np.loadtxt(_TABLE, delimiter=",", skiprows=1)


def simulate_law(draws: int, m: int, seed: int) -> Array:
    """Draws of W, one column a trim: the misfits are normal noise, less what fitting the scale and d removes."""
    generator, logs = np.random.default_rng(seed), centred_log_frequencies(m)
    batches = []
    for _ in range(draws // 20):
        noise = centre(generator.standard_normal((20, m)))
        misfits = noise - column(noise @ logs / (logs @ logs)) * logs
        batches.append(np.column_stack([largest_partial_score(misfits, trim) for trim in TRIMS]))
    return np.concatenate(batches)


if __name__ == "__main__":
    tails = scipy.special.ndtr(np.linspace(3.3, -3.3, 67))
    rows = np.column_stack((tails, np.quantile(simulate_law(200_000, 10_000, seed=0), 1 - tails, axis=0)))
    header = ",".join(["tail", *(f"trim_{trim}" for trim in TRIMS)])
    np.savetxt(_TABLE, rows, fmt=("%.7f", "%.4f", "%.4f"), delimiter=",", header=header, comments="")
