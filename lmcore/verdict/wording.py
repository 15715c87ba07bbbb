"""The verdict in plain words."""

import numpy as np
import pandas as pd

from lmcore.core.notes import Note
from lmcore.core.result import Result
from lmcore.prepare.tails import predictable_share
from lmcore.verdict.contest import Contest
from lmcore.verdict.naming import in_sentence, largest_shift, level_name
from lmcore.verdict.reach import duration, power_law_span, reach
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNDECIDED, UNIT_ROOT, Rival
from lmcore.verdict.slow_parts import DRIFT

SHORT_SERIES = 250  # Below this length even a clear lead is often wrong: see docs/verdict.md.
WEAK_D = 0.2  # Nearer to 0, fractional noise has a correlation under a quarter at lag 1.
NAMES = {SHORT: "Short memory", LONG: "Long memory", UNIT_ROOT: "A random walk", ANTIPERSISTENT: "Anti-persistence"}
LOOK_ALIKE = "Its look-alike is a fast and a slow short memory added together, which we cannot tell from it."
_FAINT = 0.02  # Memory that explains less of the variance than this is almost none.
_SLOW = 20  # A short memory that reaches this many steps is slow: in daily trading data, a month.
_TURBULENT = 1.4  # Constant volatility stays below this in nearly all samples.
_STANDING = 0.15  # A rival with this share is still in the running.
_VISIBLE = 0.05  # A cycle with less of the variance than this is hard to see in a plot of the series.
_PEAKED = 3.0  # A spectrum that rises this far above its slowest waves shows as swings to and fro.
_SMOOTHER = 1.1  # A long random walk's interval may miss 1 narrowly, and that makes it nothing else.


class Narrator:
    """Words for one label of one contest. `headline` is the estimate of d at the automatic m."""

    def __init__(self, contest: Contest, label: str, headline: Result, index: pd.Index | None) -> None:
        self._contest, self._series, self._label, self._index = contest, contest.series, label, index
        interval = headline.interval()
        self._d, self._lowest_d = (headline.d, interval[0]) if interval else (np.nan, np.nan)
        self.level = contest.best_level()
        self._beside = contest.level_beside(LONG) if label == LONG else None
        self._persistence = self._describe_persistence()
        self._is_white = label == SHORT and contest.is_white
        self._is_faint = label == SHORT and not self._persistence and predictable_share(self._series.standard) < _FAINT
        self.reach = self._reach()

    def _reach(self) -> int | None:
        leader = max(self._contest.probabilities, key=self._contest.probabilities.__getitem__)
        if self._label == SHIFTS or leader in (UNIT_ROOT, ANTIPERSISTENT) or self._series.is_noiseless:
            return None
        if self._is_white or self._is_faint:
            return 0
        values = self._series.standard - (self._beside.path if self._beside else 0)
        return self._series.stride * max(reach(values - values.mean()), self._label == LONG)

    @property
    def reach_words(self) -> str:
        """A sample understates the reach of long memory."""
        if not self.reach:
            return ""
        if self._label == LONG:
            return f"at least {duration(self.reach, self._index, round_down=True)}"
        return f"about {duration(self.reach, self._index)}"

    def name(self, label: str) -> str:
        """A rival's name, which can start a sentence."""
        if label != SHIFTS:
            return NAMES[label]
        if not self.level.shifts and self._contest.leaders[SHIFTS].family.core is DRIFT:
            return "A drifting level"
        return level_name(self.level, self._series, self._index)

    @property
    def opening(self) -> str:
        """What the sentence says before its subject. Cycles too faint to be seen are left to the notes."""
        if self._series.is_noiseless:
            return ""
        cycles = zip(self._series.cycle_names, self._series.found, strict=True)
        names = [name for name, found in cycles if found.variance >= _VISIBLE]
        if not names:
            return ""
        return f"Apart from its {' and '.join(names) if len(names) < 3 else 'seasons and cycles'}, "

    def finding(self, rivals: tuple[Rival, ...], is_weak: bool) -> tuple[str, str]:
        """The title, and what the sentence says of its subject."""
        probably = "probably " if is_weak else ""
        if self._label == UNDECIDED:
            return self._open_question(rivals)
        if self._label == SHIFTS:
            return self._moving_level(probably or "best ")
        if self._label == ANTIPERSISTENT:
            faint = "highs and lows have a faint tendency to cancel out"
            clear = "highs and lows cancel out, as when differences are taken once too often"
            cause = faint if self._d > -WEAK_D else clear
            return "Anti-persistent", f"is {probably}anti-persistent: {cause}"
        title, finding = {SHORT: self._short, LONG: self._long, UNIT_ROOT: self._walk}[self._label]()
        return title, probably + finding

    def _short(self) -> tuple[str, str]:
        if self._is_white:
            return "No memory at all", "shows no memory at all: high and low values follow each other as if by chance"
        if self._is_faint:
            return "Almost no memory", "has almost no memory: past values say very little about the next one"
        if period := self._irregular_cycle():
            return NAMES[SHORT], f"has short memory: it swings to and fro in an irregular cycle of about {period}"
        if self.reach and self.reach >= _SLOW:
            slow = f"the past is felt for {self.reach_words}, and fades fast after that"
            return "Slow short memory", f"has short memory of a slow kind: {slow}"
        within = f" within {self.reach_words}" if self.reach else ""
        return NAMES[SHORT], f"has short memory: nearby values are related, but the link dies out{within}"

    def _long(self) -> tuple[str, str]:
        trace = "a faint trace of the past" if self._d < WEAK_D else "the past"
        return NAMES[LONG], f"has long memory: {trace} fades very slowly, and is felt for {self.reach_words}"

    def _irregular_cycle(self) -> str:
        """The period of a broad peak in the spectrum of short memory, if it has one below its fastest waves."""
        spectrum, frequencies = self._contest.leaders[SHORT].spectrum, self._contest.bands.frequencies
        peak = spectrum.argmax()
        if spectrum[peak] < _PEAKED * max(spectrum[0], spectrum[-1]):
            return ""
        return duration(2 * np.pi / frequencies[peak] * self._series.stride, self._index)

    def _walk(self) -> tuple[str, str]:
        advice = "so analyse its differences or returns instead"
        if self._lowest_d > 1 and self._d > _SMOOTHER:
            momentum = "and is smoother than a random walk: its changes have memory of their own"
            return "Smoother than a walk", f"wanders (non-stationary), {momentum}, {advice}"
        hidden = "(non-stationary)" if self._lowest_d > 0.5 else "under short-lived swings"
        return "Random walk", f"wanders like a random walk {hidden}, {advice}"

    def _moving_level(self, adverb: str) -> tuple[str, str]:
        name, count = self.name(SHIFTS), len(self.level.shifts)
        title = name if not count else "A level shift" if count == 1 else "Level shifts"
        if count > 2:
            name += f" (the largest after {largest_shift(self.level, self._series, self._index)})"
        return title, f"is {adverb}explained by {in_sentence(name)}, which can imitate long memory"

    def _open_question(self, rivals: tuple[Rival, ...]) -> tuple[str, str]:
        if self._series.is_noiseless:
            return "A pure cycle", "only repeats a fixed pattern, so it has no random part in which to look for memory"
        title = "Persistent, cause unclear" if self._persistence else "No clear answer"
        reach = f" (the past is felt for {self.reach_words})" if self.reach else ""
        persistent = f"is {self._persistence}{reach}, but " if self._persistence else ""
        if not self._contest.has_fit:
            return title, f"{persistent}fits none of the usual explanations"
        standing = [rival for k, rival in enumerate(rivals[:3]) if k < 2 or rival.probability > _STANDING]
        slow = {SHORT: "slowly fading short memory"} if persistent else {}
        *others, last = [slow.get(rival.label, in_sentence(rival.name)) for rival in standing]
        lead = f"{persistent}the cause could be" if persistent else "gives no clear answer: it could be explained by"
        return title, f"{lead} {', '.join(others)} or {last}"

    def explanation(self) -> str:
        """For long memory: where the power law was seen, and what else would look the same."""
        if self._label != LONG:
            return ""
        span = power_law_span(self._contest.leaders[LONG], self._contest.bands)
        fastest, slowest = (duration(steps * self._series.stride, self._index) for steps in span)
        swings = f"from {fastest} to {slowest}" if 2 * span[0] < span[1] else f"of about {slowest}, the slowest in view"
        return f"The power law of long memory was seen in swings {swings}. {LOOK_ALIKE}"

    def notes(self, rivals: tuple[Rival, ...], n: int) -> tuple[Note, ...]:
        notes = list(self._series.notes)
        if self._series.is_noiseless:
            return tuple(notes)
        if self._label == UNDECIDED and self._contest.has_fit:
            notes.append(Note(_remedy({rival.label for rival in rivals[:2]}), "unsettled"))
        if self._beside:
            name = in_sentence(level_name(self._beside, self._series, self._index))
            step = "remove_shifts" if self._beside.shifts else "detrend" if self._beside.degree == 1 else None
            notes.append(Note(f"Beside its long memory the series has {name}, which can inflate d.", "level", step))
        if self._series.turbulence > _TURBULENT and all(note.code != "growing_spread" for note in notes):
            turbulent = "Calm and turbulent spells alternate, so the verdict counts the evidence for less."
            notes.append(Note(turbulent, "turbulent"))
        if n < SHORT_SERIES:
            short = "intervals are wide, the tests often miss long memory, and the verdict is a hint"
            notes.append(Note(f"With only {n} values, {short}.", "short_series"))
        return tuple(notes)

    def _describe_persistence(self) -> str:
        """How far the slowest sqrt(n) cosine waves exceed their share under white noise, in words."""
        bands = self._contest.bands
        slow = bands.starts < np.sqrt(bands.n)
        excess = np.average(self._contest.power[slow], weights=bands.sizes[slow])
        if excess < 1 + 3 * np.sqrt(2 * self._series.turbulence / bands.sizes[slow].sum()):
            return ""
        return "strongly persistent" if excess > 5 else "persistent"


def _remedy(leaders: set[str]) -> str:
    """What would separate the two leading explanations."""
    if SHIFTS in leaders:
        return "To settle it, analyse each side of any known change on its own, or use a series that spans more time."
    if UNIT_ROOT in leaders:
        return "To settle it, analyse the differences, or use a series that spans more time."
    return "To settle it, use a series that spans more time: these explanations differ only in the long run."
