"""Which notes stand beside the verdict, and what the button that follows a note's advice is called."""

from lmcore.core.notes import Note, as_notes
from lmcore.prepare.judged import judge
from lmcore.report.captions import set_aside
from lmcore.report.findings import Findings
from lmcore.steps import TRANSFORMS

ON_TESTS = ("tests_differ", "plain_differs")
"""The codes of the notes that explain the panel, and so stand with it."""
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


def by_urgency(findings: Findings) -> tuple[list[Note], list[Note]]:
    """The notes that change how the verdict is read, most urgent first, and the others but those on the panel."""
    urgent = (*judge(findings.sample).doubts, "price_level", "outlier", "split")
    if set_aside(findings):  # A season too faint to show in the pictures can wait.
        urgent += ("season", "cycle")
    urgent += (*_ON_D, "level", "gaps", "growing_spread", "short_series")
    notes = [note for note in as_notes(findings.notes) if note.code not in ON_TESTS]
    first = sorted((note for note in notes if note.code in urgent), key=lambda note: urgent.index(note.code))
    return first, [note for note in notes if note not in first]
