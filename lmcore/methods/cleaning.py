"""What the analyses of trends, of change and of several series take out of a series before they look at it."""

import numpy as np

from lmcore.core.errors import InputError
from lmcore.core.filters import fractional_difference
from lmcore.core.notes import Note, codes
from lmcore.core.numeric import Array, Value, centre, column, floor
from lmcore.core.sample import Sample
from lmcore.core.wording import counted, listed
from lmcore.methods.estimation.exact_whittle import first_value_share
from lmcore.prepare.judged import judge, without_seasons
from lmcore.prepare.outliers import repair

MIN_LENGTH = 100  # The error rates of these analyses are unknown for anything shorter.
_FAINT = 0.1  # A cycle with a smaller share of the movement at every scale is lost in the rest of the series.
_SILENT = 1e-9  # Running sums over a million values cannot tell a smaller share of the mean square from zero.
_LASTING_FLAWS = {  # The verdict works round each of these, by leaving values out or by undoing a smoothing.
    "repeated_dates": "repeated dates",
    "uneven_dates": "uneven dates",
    "filled": "filled stretches",
    "overlap": "overlapping sums",
    "filtered": "filtering",
}


def set_flaws_aside(sample: Sample, deseasonalize: bool = True) -> tuple[Sample, tuple[Note, ...]]:
    """For an analysis of d, which one wild value can decide: the series less its outliers, splits and seasons."""
    sound, repairs = sample.shared("repaired", lambda: _repaired(sample))
    sound, seasons = set_seasons_aside(sound, deseasonalize)
    return sound, (*repairs, *seasons, *lasting_flaws(sample))


def _repaired(sample: Sample) -> tuple[Sample, tuple[Note, ...]]:
    found = codes(judge(sample).notes)
    if "outlier" not in found and "split" not in found:
        return sample, ()
    mended = repair(sample.values, sample.index, undoes_splits="split" in found)
    counts = {"outlier": len(mended.outliers), "split": len(mended.splits)}
    if not (names := [counted(count, name) for name, count in counts.items() if count]) or not np.ptp(mended.values):
        return sample, ()
    note = Note(f"Set aside first, as in the verdict: {listed(names)}.", "flaws_set_aside", "repair")
    return Sample(mended.values, sample.index, dropped=sample.dropped), (note,)


def lasting_flaws(sample: Sample) -> tuple[Note, ...]:
    """A caution, if the checks found what these analyses cannot set aside."""
    names = [_LASTING_FLAWS[code] for code in dict.fromkeys(codes(judge(sample).notes)) if code in _LASTING_FLAWS]
    if not names:
        return ()
    text = f"The checks found {listed(names)}. This analysis takes those values as they are, so they may mislead it."
    return (Note(text, "flaws_count"),)


def set_seasons_aside(sample: Sample, wanted: bool = True) -> tuple[Sample, tuple[Note, ...]]:
    """The series less its seasons and regular cycles, unless they are faint, with a note that names them."""
    if not isinstance(wanted, bool | np.bool_):
        raise InputError(f"deseasonalize must be True or False, not {wanted!r}.")
    return sample.shared("seasons set aside", lambda: _set_aside(sample)) if wanted else (sample, ())


def _set_aside(sample: Sample) -> tuple[Sample, tuple[Note, ...]]:
    if judge(sample).is_noiseless:
        raise InputError("The series is a pattern that repeats exactly, with nothing random to test.")
    rest, names = without_seasons(sample)
    seasons = sample.values - rest
    # A trend can dwarf a strong season, so the season is weighed by the changes that it makes over each span.
    spans = [2**power for power in range(floor(np.log2(sample.n / 4)))]
    if not names or all(_movement(seasons, span) <= _FAINT * _movement(sample.values, span) for span in spans):
        return Sample(sample.values, sample.index), ()
    note = Note(f"Set aside first: the {' and the '.join(names)}.", "seasons_set_aside")
    return Sample(rest + _mean_of_whole_cycles(seasons, judge(sample).cycles), sample.index), (note,)


def _mean_of_whole_cycles(seasons: Array, periods: tuple[float, ...]) -> float:
    """The true zero of a pattern. Its plain mean would leave in the average what an unfinished cycle adds to it."""
    for width in sorted(map(round, periods), reverse=True):
        if width <= len(seasons):
            sums = np.insert(seasons.cumsum(), 0, 0.0)
            seasons = (sums[width:] - sums[:-width]) / width
    return float(seasons.mean())


def _movement(values: Array, span: int) -> float:
    """The variance of the changes between neighbouring averages of `span` values."""
    return float(np.diff(values[: len(values) // span * span].reshape(-1, span).mean(axis=1)).var())


def without_memory(values: Array, d: Value) -> Array:
    """Apply (1 - L)^d around the level that exact local Whittle takes at that d."""
    centred = centre(values)
    return fractional_difference(centred - column(first_value_share(d)) * centred[..., :1], d)


def local_scale(squares: Array, reach: int) -> Array:
    """The root of the mean of `squares` within `reach` places on either side, or fewer at the ends. Never zero."""
    n = squares.shape[-1]
    sums = np.insert(squares.cumsum(axis=-1), 0, 0.0, axis=-1)
    first, last = np.maximum(np.arange(n) - reach, 0), np.minimum(np.arange(n) + reach + 1, n)
    return np.sqrt(np.maximum((sums[..., last] - sums[..., first]) / (last - first), _SILENT * sums[..., -1:] / n))
