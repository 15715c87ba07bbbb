"""Did the memory change? The test in words, and a reading of the rolling estimates that goes no further."""

from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from lmcore.core.errors import InputError
from lmcore.core.notes import Note
from lmcore.core.provenance import notes_of
from lmcore.core.result import LEVEL
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number, format_position
from lmcore.methods.cleaning import set_flaws_aside
from lmcore.methods.estimation.exact_whittle import exact_local_whittle
from lmcore.methods.stability.change import TELLING_LENGTH, MemoryChange, memory_change
from lmcore.methods.stability.paths import Path
from lmcore.report.conclusion import (
    Conclusion,
    as_text,
    attempt,
    p_text,
    required,
    sentences,
    series_facts,
    series_line,
)
from lmcore.report.json import dumps
from lmcore.verdict.result import SHIFTS, Verdict

QUESTION = "Did the memory change?"
_USUAL_MOVERS = "chance and single episodes move windows too"
_SMALL_GAP = 0.1  # In d. The test needs tens of thousands of values to find less.
VISIBLE_GAP = 0.03  # Two estimates of d that differ by more than this need a word of explanation.


@dataclass(frozen=True, eq=False)
class ChangeStudy:
    """The test, with the `sample` that it saw (the series less flaws and seasons) and that sample's `whole_d`."""

    sample: Sample
    whole_d: float
    test: MemoryChange | InputError
    verdict: Verdict

    @property
    def change(self) -> MemoryChange | None:
        """The test's result, if it found a change."""
        return self.test if isinstance(self.test, MemoryChange) and self.test.position else None

    @property
    def notes(self) -> list[Note]:
        """Shortness is left out, since the answer itself tells of it."""
        return [] if isinstance(self.test, InputError) else [n for n in self.test.notes if n.code != "low_power"]


def study_change(given: Sample, verdict: Verdict, level: float = LEVEL, deseasonalize: bool = True) -> ChangeStudy:
    sample, _ = set_flaws_aside(given, deseasonalize)
    test = attempt(lambda: memory_change(given, level, deseasonalize=deseasonalize))
    return ChangeStudy(sample, exact_local_whittle(sample).d, test, verdict)


def read_change(study: ChangeStudy) -> Conclusion:
    test = study.test
    if isinstance(test, InputError):
        return Conclusion("A change in memory cannot be tested", str(test))
    if not (test.position and test.first_position and test.last_position):
        if test.n < TELLING_LENGTH:
            text = (
                f"The test finds no change in d ({p_text(test.pvalue)}), but with {test.n:,} values it misses even "
                f"large ones. It needs about {TELLING_LENGTH} or more."
            )
            return Conclusion("Too short to tell whether the memory changed", text)
        text = (
            f"One d fits the whole series as far as the test can tell ({p_text(test.pvalue)}). A small change, or one "
            "in the first or last 15%, could still be missed."
        )
        return Conclusion("No change in memory is found", text)
    when, first, last = (
        format_position(study.sample.index, position - 1)
        for position in (test.position, test.first_position, test.last_position)
    )
    before, after = (format_number(d) or "a value that is not known" for d in (test.d_before, test.d_after))
    text = sentences(
        f"The test rejects a constant d ({p_text(test.pvalue)}). It went from {before} to {after}, some time between "
        f"{first} and {last}.",
        _caveat(test, study.verdict),
    )
    if _hardly_differ(test):
        return Conclusion(f"Something changed after {when}, but d is much the same on both sides", text)
    return Conclusion(f"The memory seems to have changed after {when}", text)


def _hardly_differ(test: MemoryChange) -> bool:
    return test.d_before is not None and test.d_after is not None and abs(test.d_before - test.d_after) < _SMALL_GAP


def _caveat(test: MemoryChange, verdict: Verdict) -> str:
    if verdict.label == SHIFTS:
        return "The verdict is a moving level, which can cause this too: the test allows for one step only."
    if _hardly_differ(test):
        return "There may be several changes, or one in short-run correlation or noise only."
    return (
        "The verdict and the headline d blend the two periods. The gap is likely overstated, and two level shifts or "
        "a change in short-run correlation or noise can cause one too."
    )


def read_rolling(path: Path, study: ChangeStudy) -> str:
    if np.isnan(path.d).all():
        return "No window of this length varies enough for an estimate."
    lowest, highest = (format_number(float(end(path.d))) for end in (np.nanmin, np.nanmax))
    span = f"Single windows, each drawn at its middle, give {lowest} to {highest}."
    if study.change:
        reading = "The test supports one change, in the shaded range, and says nothing of the other swings."
        if not path.at[0] < (study.change.position or 0) < study.sample.n - path.at[0]:
            reading += " One side is shorter than a window, so no window shows its d."
    elif isinstance(study.test, InputError):
        reading = "Windows swing widely even when d is constant, so this is no evidence of a change."
    else:
        movers = "a moving level raises the windows that hold it" if study.verdict.label == SHIFTS else _USUAL_MOVERS
        reading = f"The test does not support reading this as a change: {movers}."
    # If only the plain d lies outside them, flaws are the cause, and the last sentence says so.
    wholes = [d for d in (study.whole_d, study.verdict.estimate.d) if d is not None]
    is_one_sided = np.nanmin(path.d) > max(wholes) or np.nanmax(path.d) < min(wholes)
    side = "All lie on one side of the line, since a short window must rest on faster waves." if is_one_sided else ""
    return sentences(span, reading, side, _beside_headline(study))


def _beside_headline(study: ChangeStudy) -> str:
    headline = study.verdict.estimate
    if not headline.available or abs(headline.d - study.whole_d) <= VISIBLE_GAP:
        return ""
    return (
        f"Extreme values and flaws count in full here, which gives all values a d of {format_number(study.whole_d)}, "
        f"not the headline's {format_number(headline.d)}."
    )


def document(series: pd.Series, study: ChangeStudy, form: str) -> str:
    """What the command `change` writes, as "text" or "json"."""
    test, conclusion = required(study.test), read_change(study)
    if form == "text":
        return as_text([series_line(series)], [conclusion], [*notes_of(series), *study.notes])
    notes = list(dict.fromkeys([*notes_of(series), *test.notes]))
    return dumps({"series": series_facts(series), "reading": conclusion, **asdict(test), "notes": notes})
