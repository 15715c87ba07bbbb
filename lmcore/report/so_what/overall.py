"""The three answers taken together, and why they differ from the verdict where they do."""

from lmcore.core.notes import Note
from lmcore.core.provenance import notes_of
from lmcore.core.wording import format_number
from lmcore.methods.cleaning import lasting_flaws
from lmcore.methods.trends.shift import LevelShift
from lmcore.methods.trends.slope import Trend
from lmcore.prepare.judged import judge
from lmcore.report.conclusion import Conclusion, sentences
from lmcore.report.so_what.answers import MUCH_WIDER, widening
from lmcore.report.so_what.consequences import Consequences
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNIT_ROOT

IMITATION = (
    "A trend and a step imitate each other, so either one can make both tests reject. The tests cannot say which it is."
)
_LITTLE_MEMORY = 0.1  # A fitted d below this is within its error of zero.


def read_overall(found: Consequences) -> Conclusion:
    both = found.has_trend and found.has_shift
    return Conclusion(_title(found), sentences(IMITATION if both else "", _on_verdict(found), _on_mean(found)))


def cautions(found: Consequences) -> list[Note]:
    """What was done to the series first, and the flaws that the verdict sets aside and these answers do not."""
    judged = judge(found.given)
    notes = [*found.given.notes, *found.notes, *lasting_flaws(found.given)]
    notes += [note for note in judged.notes if note.code == "gaps"]
    flaws = _flaws(found)
    if flaws or judged.is_ranked:
        kind, step = ("flawed", "repair") if flaws else ("extreme", None)
        text = f"These answers are in the series' own units, so its {kind} values count in full, unlike in the verdict."
        notes += [*flaws, Note(text, "extremes_count", step)]
    return list(dict.fromkeys(notes))


def all_notes(found: Consequences) -> list[Note]:
    """For a command, which has no Overview beside it."""
    return list(dict.fromkeys([*notes_of(found.series), *cautions(found)]))


def _flaws(found: Consequences) -> list[Note]:
    return [note for note in judge(found.given).notes if note.step == "repair"]


def _title(found: Consequences) -> str:
    if found.has_trend or found.has_shift:
        what = (
            "A trend or a shift" if found.has_trend and found.has_shift else "A trend" if found.has_trend else "A shift"
        )
        return f"{what} stands out, even allowing for memory"
    ratio = widening(found)
    if ratio is None:
        return "The series moves too freely to pin down an average, a trend or a shift"
    if ratio > MUCH_WIDER:
        return "Allowing for memory, less is certain than ordinary statistics claim"
    if _flaws(found):
        return "No trend or shift stands out, but repair the faulty values first"
    return "The average is well known, and no trend or shift stands out"


def _on_verdict(found: Consequences) -> str:
    label, what = found.verdict.label, "trend" if found.has_trend else "shift"
    moves = found.has_trend or found.has_shift
    if label == SHIFTS:
        if moves:
            return "That agrees with the verdict of a moving level."
        return (
            "The verdict is a moving level, yet neither test here confirms it: they look for one straight line or one "
            "step, and count curves, several steps and any doubt as memory."
        )
    if label == LONG:
        if not moves and (widening(found) or MUCH_WIDER + 1) <= MUCH_WIDER:
            cause = "faulty values hide it from these answers" if _flaws(found) else "it is too faint to matter much"
            return f"The verdict is long memory, but {cause}."
        if not moves:
            return "That is what the verdict of long memory means in practice: slow swings look like trends and shifts."
        if (d := _d_beside_it(found)) < _LITTLE_MEMORY:
            return (
                f"This differs from the verdict of long memory: with the {what} allowed for, little is left "
                f"(d = {format_number(d)}). The two are hard to tell apart here, so treat the question as open."
            )
        return f"The verdict of long memory holds too: memory remains with the {what} allowed for."
    if label == UNIT_ROOT:
        if moves:
            return (
                f"The verdict is a random walk, which can {'drift' if found.has_trend else 'jump'} as well as wander."
            )
        return "That agrees with the verdict of a random walk, which makes trends and shifts by chance."
    if label in (SHORT, ANTIPERSISTENT):
        memory = "long memory" if label == SHORT else "persistence"
        if moves:
            return (
                f"The verdict finds no {memory} and no moving level: this {what} is too slight to sway it, or a fluke."
            )
        if (widening(found) or MUCH_WIDER + 1) > MUCH_WIDER:
            return (
                f"The verdict finds no {memory}. These answers are more cautious: they allow for any that is possible."
            )
        return f"That agrees with the verdict: without {memory}, ordinary statistics are not far wrong."
    return "The verdict is undecided. These answers do not depend on it: they allow for every d that fits."


def _on_mean(found: Consequences) -> str:
    if found.mean_interval is None and found.verdict.label == LONG:
        return "In its slowest swings d is above 0.5, which leaves no fixed average."
    if found.verdict.label == LONG and (found.verdict.estimate.d or 0) > 0.5:
        return "The Overview's d is above 0.5, so there may be no fixed average at all."
    if found.mean_interval is None and found.verdict.label == SHORT:
        return "A slow cycle or strong short-run correlation can look like wandering to them."
    return ""


def _d_beside_it(found: Consequences) -> float:
    """The least d that is left beside a trend or a shift that was found."""
    left = [found.trend.d] if found.has_trend and isinstance(found.trend, Trend) else []
    left += [found.shift.d_with_shift] if found.has_shift and isinstance(found.shift, LevelShift) else []
    return min(left)
