"""The notes on a series that hold at any settings, with the advice that has not been followed yet."""

from itertools import takewhile

import pandas as pd

from lmcore.core.notes import Note, as_notes, codes
from lmcore.core.provenance import PRICE_NOTE, looks_like_prices, notes_of
from lmcore.core.sample import Sample
from lmcore.core.wording import listed
from lmcore.prepare.judged import Judged, judge
from lmcore.steps import transforms_of
from lmcore.verdict import Verdict
from lmcore.verdict.result import SHIFTS, UNIT_ROOT

_LOG_PRICE_NOTE = Note(
    "This looks like the logarithm of a price level, so d near 1 says little. Analyse its differences.",
    "price_level",
    "difference",
)
_WALK_NOTE = Note(
    "A random walk is non-stationary, so its H is above 1. Tools that quote 0.5 for it give the H of its steps.",
    "walk_hurst",
)
_SEASONAL = {"deseasonalize", "standardize_seasons"}
_RESHAPING = {"abs_returns", "squared_returns", "log_abs_returns"}  # Sizes can have what the values no longer had.


def notes_on(series: pd.Series, sample: Sample, verdict: Verdict) -> tuple[Note, ...]:
    """What the source and the steps reported, what the checks and the verdict found, and whether these are prices."""
    steps, found = transforms_of(series), list(as_notes(verdict.notes))
    if not judge(sample).is_noiseless and looks_like_prices(judge(sample).original):
        found.append(_LOG_PRICE_NOTE if "log" in steps else PRICE_NOTE)
    if verdict.label == UNIT_ROOT and (verdict.estimate.d or 0) >= 0.5:
        found.append(_WALK_NOTE)
    followed = set(takewhile(lambda step: step not in _RESHAPING, reversed(steps)))
    if (advice := _next_step(verdict)) and advice.step not in followed and "price_level" not in codes(found):
        found.append(advice)
    found = [_after(note, followed, judge(sample)) for note in found]
    reported = [note for note in notes_of(series) if note.code != "long_gaps" or "gaps" not in codes(found)]
    return tuple(dict.fromkeys((*reported, *found)))


def _next_step(verdict: Verdict) -> Note | None:
    """What to do about a verdict that leaves the question of memory open."""
    if verdict.label == UNIT_ROOT:
        return Note("To see whether its changes have memory, take differences.", "next_step", "difference")
    if verdict.label != SHIFTS:
        return None
    if verdict.shifts:
        return Note("To see what memory is left around the shifts, remove them.", "next_step", "remove_shifts")
    return Note("To see what memory is left around the trend, remove it.", "next_step", "detrend")


def _after(note: Note, followed: set[str], series: Judged) -> Note:
    """What a step has left behind is still reported, but the step is not offered again."""
    if note.step in _SEASONAL and followed & _SEASONAL:
        pairs = zip(series.found, series.cycle_names, strict=True)
        names = listed([f"the {name}" for found, name in pairs if found.is_calendar == (note.code == "season")])
        step = None if followed & {note.step, "standardize_seasons"} else note.step
        text = f"The step has left a part of {names}, as holidays or an uneven spread can. The verdict sets that aside."
        return Note(text, "season_left", step)
    return Note(note, note.code) if note.step in followed else note
