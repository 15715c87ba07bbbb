"""Qu's (2011) test of true long memory against level shifts and smooth trends."""

import numpy as np

from lmcore.core.notes import Note
from lmcore.core.numeric import Array, column
from lmcore.core.result import Result, named
from lmcore.core.sample import Sample, SeriesLike, as_sample
from lmcore.methods.estimation.local_whittle import (
    bandwidth,
    centred_log_frequencies,
    local_whittle_d,
    low_ordinates,
)
from lmcore.methods.spurious.prewhitening import remove_arma, short_run_coefficients
from lmcore.methods.spurious.qu_law import checked_trim, largest_partial_score, qu_tail


@named
def qu(x: SeriesLike, m: int | None = None, trim: float | None = None, prewhiten: bool = True) -> Result:
    """Test whether one power law fits all the low frequencies (Qu 2011). Large W points to shifts or a trend.

    Args:
        x: One series, or a stack of them with time on the last axis.
        m: The number of frequencies; None for floor(n^0.7).
        trim: The share of them at which the search for a misfit starts, 0.02 or 0.05; None for 0.05 up to 500 values
            and 0.02 beyond.
        prewhiten: First remove short-run correlation, which would otherwise reject true long memory.

    Returns:
        `d` is the local Whittle estimate that the test used. After prewhitening, `details` holds the `ar` and `ma`
        coefficients removed.

    Example:
        >>> round(qu(example("nile_minima")).pvalue, 2)
        0.19
    """
    sample = as_sample(x)
    m = bandwidth(sample, m, 0.7)
    trim = (0.02 if sample.n > 500 else 0.05) if trim is None else checked_trim(trim)
    ordinates, details = low_ordinates(sample, m), {}
    if prewhiten:
        ar, ma = sample.shared("prewhitening", lambda: short_run_coefficients(sample))
        whitened = low_ordinates(Sample(remove_arma(sample.centred, ar, ma)), m)
        ordinates, details = np.where(np.isnan(ordinates), np.nan, whitened), {"ar": ar, "ma": ma}
    logs = centred_log_frequencies(m)
    # Qu stops d at -0.5 and 1, where the unspent score would count as a misfit; our wider range avoids that.
    d = local_whittle_d(ordinates)
    ratios = np.exp(column(2 * d) * logs) * ordinates
    statistic = largest_partial_score(ratios / ratios.mean(axis=-1, keepdims=True) - 1, trim)
    return Result(
        statistic,
        qu_tail(statistic, trim),
        d=d,
        settings={"m": m, "trim": trim, "prewhiten": bool(prewhiten)},
        notes=() if sample.is_stack else _notes(d),
        details=details,
    )


def _notes(d: Array) -> tuple[str, ...]:
    if -0.5 < d < 0.5:
        return ()
    covers = f"Qu's theory covers d from -0.5 to 0.5, and d is {d:.2f} here"
    return (Note(f"{covers}, so the p-value is only a guide.", "outside_theory"),)
