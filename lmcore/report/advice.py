"""The notes on a series that hold at any settings, with the advice that has not been followed yet."""

import pandas as pd

from lmcore.core.notes import Note, as_notes, codes
from lmcore.core.provenance import PRICE_NOTE, looks_like_prices, notes_of
from lmcore.core.sample import Sample
from lmcore.prepare.judged import judge
from lmcore.steps import transforms_of
from lmcore.verdict import Verdict

_LOG_PRICE_NOTE = Note(
    "This looks like the logarithm of a price level, so d near 1 says little. Analyse its differences.",
    "price_level",
    "difference",
)


def notes_on(series: pd.Series, sample: Sample, verdict: Verdict) -> tuple[Note, ...]:
    """What the source and the steps reported, what the checks and the verdict found, and whether these are prices."""
    steps, found = transforms_of(series), list(as_notes(verdict.notes))
    if not judge(sample).is_noiseless and looks_like_prices(judge(sample).original):
        found.append(_LOG_PRICE_NOTE if "log" in steps else PRICE_NOTE)
    # What a step has left behind is still reported, but the step is not offered again.
    found = [Note(note, note.code) if note.step in steps else note for note in found]
    reported = [note for note in notes_of(series) if note.code != "long_gaps" or "gaps" not in codes(found)]
    return tuple(dict.fromkeys((*reported, *found)))
