"""The Hurst exponents that other tools report, beside ours."""

from collections.abc import Sequence

import pandas as pd

from lmcore.core.numeric import Progress
from lmcore.core.provenance import with_notes
from lmcore.core.sample import SeriesLike, as_single
from lmcore.headline import headline
from lmcore.methods.scaling.hurst import LAST_LAG, compare_hurst
from lmcore.report.hurst import estimates_frame


def hurst_estimates(
    x: SeriesLike,
    *,
    scales: Sequence[int] | None = None,
    last_lag: int = LAST_LAG,
    m: int | None = None,
    draws: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Estimate H by six methods met in other tools and by our headline, each with its range on the shuffled series.

    The rows are rescaled_range (Hurst 1951), anis_lloyd (Anis and Lloyd 1976), aggregated_variance (Taqqu,
    Teverovsky and Willinger 1995), lagged_differences, higuchi (Higuchi 1988), dfa2 (Peng et al. 1994) and headline.
    Shuffling leaves no memory, so compare `hurst` with `shuffled_low` and `shuffled_high`, the central 95%, and not
    with 0.5. `expects` says what the method is given elsewhere. A method that cannot run has NaN and a `note`.

    Args:
        x: One series of at least 256 increments, such as returns. Methods that expect the path get its running total.
        scales: The block lengths of R/S, Anis-Lloyd, aggregated variance and DFA-2. By default up to 20, spaced
            geometrically from 8 to n / 8.
        last_lag: Lagged differences use the lags from 2 to this.
        m: The headline's number of frequencies, by default floor(n^0.65).
        draws: The number of shuffles, at least 39. By default 199, or 39 beyond 20,000 values.
        seed: The seed of the shuffles.
        progress: Called with the fraction of the shuffles that is done.

    Example:
        >>> table = lmcore.hurst_estimates(lmcore.example("nile_minima"))
        >>> table.loc[["rescaled_range", "dfa2"], "hurst"].round(2).tolist()
        [0.84, 0.83]
    """
    sample = as_single(x)
    table = estimates_frame(compare_hurst(sample, headline(sample, m), scales, last_lag, draws, seed, progress))
    return with_notes(table, sample.notes)
