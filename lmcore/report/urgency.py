"""Which notes stand beside the verdict, and what the button that follows a note's advice is called."""

import re
from collections.abc import Iterable

from lmcore.core.notes import Note, as_notes
from lmcore.core.wording import listed
from lmcore.prepare.judged import judge
from lmcore.report.captions import set_aside
from lmcore.report.findings import Findings
from lmcore.steps import TRANSFORMS

_ON_TESTS = ("tests_differ", "plain_differs")  # These explain the panel, and so stand with it.
_ON_D = ("headline_differs", "at_least", "non_stationary")
_ACTIONS = {
    "deseasonalize": "Remove it",
    "standardize_seasons": "Even it out",
    "repair": "Repair",
    "returns": "Analyse returns",
    "abs_returns": "Analyse volatility",
    "difference": "Take differences",
    "log": "Take logarithms",
    "detrend": "Remove the trend",
    "remove_shifts": "Remove the shifts",
    "ranks": "Use ranks",
}


def action(step: str) -> str:
    return _ACTIONS.get(step) or f"Apply: {TRANSFORMS[step]}"


def merged(notes: Iterable[Note]) -> list[Note]:
    """Notes that advise the same step become one, so that one button follows them all."""
    groups: dict[str, list[Note]] = {}
    for note in notes:
        groups.setdefault(note.step or note, []).append(note)
    # Such notes tend to end on the same sentence, which is then said once, last.
    return [Note(_once(group), group[0].code, group[0].step) for group in groups.values()]


def flaws(notes: Iterable[str]) -> Note | None:
    """One note on the values that need repair, for a page whose numbers take them as they are."""
    found = merged(note for note in as_notes(notes) if note.step == "repair")
    return Note(f"Faulty values can sway this page. {found[0]}", "flaws", "repair") if found else None


def seasons(findings: Findings) -> Note | None:
    """One note on a season or cycle that is strong enough to show, for a page whose models cannot follow it."""
    found = [note for note in as_notes(findings.notes) if note.code in ("season", "cycle") and note.step]
    if not (found and set_aside(findings)):
        return None
    names = listed(judge(findings.sample).cycle_names)
    return Note(f"The models on this page are not made for the {names} of this series.", "season", found[0].step)


def _once(notes: list[Note]) -> str:
    sentences = [sentence for note in notes for sentence in re.split(r"(?<=\.) ", note)]
    return " ".join(reversed(dict.fromkeys(reversed(sentences))))


def by_urgency(findings: Findings) -> tuple[list[Note], list[Note]]:
    """The notes that change how the verdict is read, most urgent first, and the others but those on the panel."""
    urgent = (*judge(findings.sample).doubts, "price_level", "outlier", "split")
    if set_aside(findings):  # A season too faint to show in the pictures can wait.
        urgent += ("season", "cycle")
    urgent += (*_ON_D, "level", "next_step", "gaps", "growing_spread", "short_series")
    notes = [note for note in as_notes(findings.notes) if note.code not in _ON_TESTS]
    first = sorted((note for note in notes if note.code in urgent), key=lambda note: urgent.index(note.code))
    return merged(first), merged(note for note in notes if note not in first)
