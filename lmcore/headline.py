"""The one d to quote: exact local Whittle on the series that the verdict judges."""

from dataclasses import replace

from lmcore.core.notes import Note, as_notes
from lmcore.core.result import Result
from lmcore.core.sample import Sample, SeriesLike, as_single
from lmcore.methods.estimation.cautions import NON_STATIONARY_NOTE
from lmcore.methods.estimation.exact_whittle import BANDWIDTH_EXPONENT, exact_local_whittle
from lmcore.methods.estimation.local_whittle import SEARCH_RANGE
from lmcore.prepare.judged import judge

_FEWEST_FREQUENCIES = 4  # The least m that the estimator takes.
_ON_EDGE = 1e-3  # The search stops about this far short of a bound.


def headline(x: SeriesLike, m: int | None = None) -> Result:
    """Estimate d with seasons and flaws set aside. Where there is no d to quote, the result's one note says why.

    `m` counts frequencies of the whole series. A shorter judged series gets fewer, by the rule for the default.
    """
    sample = as_single(x)
    return sample.shared("headline", lambda: _estimate(sample, None)) if m is None else _estimate(sample, m)


def _estimate(sample: Sample, m: int | None) -> Result:
    series = judge(sample)
    if series.is_noiseless:
        return Result(notes=(Note("A fixed pattern has no random part, so there is no d to estimate.", "no_estimate"),))
    judged = sample.shared("judged sample", lambda: Sample(series.standard))
    if m is not None and judged.n < sample.n:
        scaled = round(m * (judged.n / sample.n) ** BANDWIDTH_EXPONENT)
        m = min(max(scaled, _FEWEST_FREQUENCIES), judged.max_frequencies)
    result = exact_local_whittle(judged, m)
    low, high = SEARCH_RANGE
    if not low + _ON_EDGE < result.d < high - _ON_EDGE:
        side = f"{low:g} or below" if result.d < 0 else f"{high:g} or above"
        note = Note(f"No d is quoted: it is {side}, on the edge of the range that can be searched.", "edge")
        return Result(settings=result.settings, notes=(note,))
    # Whether the series is stationary is for the verdict's notes to say, from the whole interval.
    return replace(
        result, notes=tuple(note for note in as_notes(result.notes) if note.code != NON_STATIONARY_NOTE.code)
    )
