"""The verdict in plain words."""

import re

import numpy as np
import pandas as pd

from lmcore.core.wording import format_position, time_unit
from lmcore.prepare.tails import predictable_share
from lmcore.verdict.contest import Contest
from lmcore.verdict.levels import Level
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNDECIDED, UNIT_ROOT, Rival

SHORT_SERIES = 250
_NAMES = {SHORT: "Short memory", LONG: "Long memory", UNIT_ROOT: "A random walk", ANTIPERSISTENT: "Anti-persistence"}
_TITLES = {SHORT: "Short memory", LONG: "Long memory", UNIT_ROOT: "Random walk", ANTIPERSISTENT: "Anti-persistent"}
_NO_MEMORY, _FAINT_MEMORY = "No memory at all", "Almost no memory"
_SHORT_FINDINGS = {
    _NO_MEMORY: "shows no memory at all: high and low values follow each other as if by chance",
    _FAINT_MEMORY: "has almost no memory: past values say very little about the next one",
    _TITLES[SHORT]: "has short memory: nearby values are related, but the link dies out",
}
_NUMBERS = {3: "Three", 4: "Four", 5: "Five"}
_FAINT = 0.02
_TURBULENT = 1.4


class Narrator:
    """Words for one contest. `level` is the best shifts or trend, and `index` names dates and cycle lengths."""

    def __init__(self, contest: Contest, level: Level, index: pd.Index | None) -> None:
        self._contest, self._series, self._level, self._index = contest, contest.series, level, index
        self._drifts = not level.shifts and contest.leading_family(SHIFTS).startswith("drift")

    def name(self, label: str) -> str:
        """A rival's name, which can start a sentence."""
        if label != SHIFTS:
            return _NAMES[label]
        return "A drifting level" if self._drifts else self._name_level(self._level)

    def title(self, label: str) -> str:
        if label == UNDECIDED:
            if self._series.is_noiseless:
                return "A pure cycle"
            return "Persistent, cause unclear" if self._persistence() else "No clear answer"
        if label == SHIFTS:
            if shifts := len(self._level.shifts):
                return "A level shift" if shifts == 1 else "Level shifts"
            return self.name(SHIFTS)
        if label == SHORT and self._contest.is_white:
            return _NO_MEMORY
        if label == SHORT and predictable_share(self._series.standard) < _FAINT and not self._persistence():
            return _FAINT_MEMORY
        return _TITLES[label]

    def sentence(self, label: str, strength: str, rivals: tuple[Rival, ...]) -> str:
        if self._series.is_noiseless:
            return "The series only repeats a fixed pattern, so it has no random part in which to look for memory."
        subject = "The series"
        if cycles := self._series.cycles:
            subject = f"Apart from its {self._name_cycle(cycles[0]) if len(cycles) == 1 else 'cycles'}, the series"
        if label == UNDECIDED:
            return f"{subject} {self._open_question(rivals)}."
        return f"{subject} {self._finding(label, strength == 'weak')}."

    def _finding(self, label: str, is_weak: bool) -> str:
        probably = "probably " if is_weak else ""
        if label == SHORT:
            return probably + _SHORT_FINDINGS[self.title(SHORT)]
        if label == LONG:
            if self._contest.chance_nonstationary() > 0.8:
                return f"{probably}has long memory, so strong that it strays far from its average (non-stationary)"
            return f"{probably}has long memory: the influence of the past fades very slowly"
        if label == UNIT_ROOT:
            return (
                f"{probably}wanders like a random walk (non-stationary), so analyse its differences or returns instead"
            )
        if label == ANTIPERSISTENT:
            return (
                f"is {probably}anti-persistent: highs and lows cancel out, as when differences are taken once too often"
            )
        name, shifts = _lower(self.name(SHIFTS)), self._level.shifts
        if len(shifts) > 2:
            largest = shifts[np.abs(self._jumps(self._level)).argmax()]
            name += f" (the largest after {self._before(largest)})"
        return f"is {probably or 'best '}explained by {name}, which can imitate long memory"

    def _open_question(self, rivals: tuple[Rival, ...]) -> str:
        persistence = self._persistence()
        if not self._contest.has_fit:
            return f"{f'is {persistence}, but ' if persistence else ''}fits none of the usual explanations"
        standing = [rival for k, rival in enumerate(rivals[:3]) if k < 2 or rival.probability > 0.15]
        names = _listed([_lower(rival.name) for rival in standing], "or")
        if persistence:
            names = names.replace("short memory", "slowly fading short memory")
            return f"is {persistence}, but the cause could be {names}"
        return f"gives no clear answer: it could be explained by {names}"

    def notes(self, label: str, rivals: tuple[Rival, ...]) -> tuple[str, ...]:
        series, n, notes = self._series, self._contest.bands.n, []
        if series.cycles:
            cycles = _listed([_with_article(self._name_cycle(period)) for period in series.cycles[:3]], "and")
            if series.is_noiseless:
                return (f"The series is {cycles} without any noise.",)
            notes.append(
                f"The series has {cycles}. The verdict sets cycles aside, but they can distort the other results: "
                "remove the seasonal cycle to check those."
            )
        if label == UNDECIDED and self._contest.has_fit:
            notes.append(_remedy({rival.label for rival in rivals[:2]}))
        if label == LONG and (level := self._contest.level_beside(LONG)):
            notes.append(
                f"Beside its long memory the series has {_lower(self._name_level(level))}, which can inflate d."
            )
        if series.is_ranked:
            notes.append("The verdict uses the ranks of the values, so that a few extreme ones cannot sway it.")
        if series.turbulence > _TURBULENT:
            notes.append("Calm and turbulent spells alternate, so the verdict counts the evidence for less.")
        if n < SHORT_SERIES:
            notes.append(f"With only {n} values, the explanations are hard to tell apart. Take the verdict as a hint.")
        return tuple(notes)

    def _persistence(self) -> str:
        """How far the slowest sqrt(n) cosine waves exceed their share under white noise, in words."""
        bands = self._contest.bands
        slow = bands.starts < np.sqrt(bands.n)
        excess = np.average(self._contest.power[slow], weights=bands.sizes[slow])
        if excess < 1 + 3 * np.sqrt(2 * self._series.turbulence / bands.sizes[slow].sum()):
            return ""
        return "strongly persistent" if excess > 5 else "persistent"

    def _name_level(self, level: Level) -> str:
        count = len(level.shifts)
        if count == 0:
            return "A smooth trend"
        if count == 1:
            return f"A {'rise' if self._jumps(level)[0] > 0 else 'drop'} in level after {self._before(level.shifts[0])}"
        if count == 2:
            first, second = map(self._before, level.shifts)
            return f"Level shifts after {first} and {second.removeprefix('value ')}"
        return f"{_NUMBERS.get(count, 'Many')} level shifts"

    def _name_cycle(self, period: float) -> str:
        length, unit = f"{round(period, 1 if period < 100 else 0):,.10g}", time_unit(self._index)
        return f"cycle of {length} values" if unit == "value" else f"{length}-{unit} cycle"

    def _before(self, shift: int) -> str:
        return format_position(self._index, shift - 1)

    @staticmethod
    def _jumps(level: Level) -> np.ndarray:
        return np.diff(level.path)[np.array(level.shifts) - 1]


def _remedy(leaders: set[str]) -> str:
    """What would separate the two leading explanations."""
    if SHIFTS in leaders:
        return "To settle it, analyse each side of any known change on its own, or use a series that spans more time."
    if UNIT_ROOT in leaders:
        return "To settle it, analyse the differences, or use a series that spans more time."
    return "To settle it, use a series that spans more time: these explanations differ only in the long run."


def _with_article(name: str) -> str:
    return f"{'an' if re.match(r'8|1[18][-.,]', name) else 'a'} {name}"  # An 11-year cycle.


def _lower(name: str) -> str:
    return name[0].lower() + name[1:]


def _listed(items: list[str], word: str) -> str:
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else items[0]
