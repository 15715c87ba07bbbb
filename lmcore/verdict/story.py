"""One story: where the headline, the plain estimate or the tests seem to disagree with the verdict, say why."""

from collections.abc import Iterator, Mapping

from lmcore.catalog import CATALOG, HEADLINE, MEMORY
from lmcore.core.notes import Note
from lmcore.core.result import Result
from lmcore.core.wording import format_number
from lmcore.prepare.judged import Judged
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNDECIDED, UNIT_ROOT, Verdict

CODES = ("non_stationary", "at_least", "headline_differs", "plain_differs", "tests_differ")
_FLAWS = {"outlier", "split", "filled", "many_zeros", "overlap"}
_IMITATORS = {
    SHORT: "short memory that fades slowly",
    SHIFTS: "a moving level",
    UNIT_ROOT: "a random walk",
    UNDECIDED: "any of the explanations that are left",
}


def story(
    verdict: Verdict, series: Judged, headline: Result, results: Mapping[str, Result], level: float
) -> tuple[Note, ...]:
    """The notes that go beside a verdict, for the headline and the rows at the present settings."""
    if series.is_noiseless:
        return ()
    notes = [*_on_tests(verdict, series, results, level)]
    if interval := headline.interval(1 - level):
        notes[:0] = [*_on_headline(verdict, headline.d, *interval), *_on_plain(results[HEADLINE], series, *interval)]
    return tuple(notes)


def _on_headline(verdict: Verdict, d: float, low: float, high: float) -> Iterator[Note]:
    label = verdict.label
    if label == LONG and low >= 0.5:
        yield Note(
            "A d above 0.5 points to a non-stationary series, with no fixed level to return to.", "non_stationary"
        )
    elif label == LONG and d >= 0.5:
        yield Note(
            "The interval for d spans 0.5, so the series may be non-stationary, with no fixed level.", "non_stationary"
        )
    if verdict.is_masked and d > 0:
        yield Note("Much of this series is noise, which pulls the estimate down: read d as a least value.", "at_least")
    if reason := _why_d_differs(label, low, high):
        yield Note(reason, "headline_differs")


def _why_d_differs(label: str, low: float, high: float) -> str:
    if label == LONG and low <= 0:
        return (
            "At this m the estimate cannot show the long memory, which the verdict finds in all frequencies together."
        )
    if label == LONG and low > 0.85:  # The verdict's long memory ends here.
        return "At this m the estimate is near a random walk's: short-run correlation adds to the long memory."
    if label == SHORT and low > 0:
        return "The d above 0 is only apparent: short-run correlation or chance raises it. Try a smaller m."
    if label == SHORT and high < 0:
        return "The d below 0 is only apparent: short-run swings or chance lower it. Try a smaller m."
    if label == SHIFTS and low > 0:
        return "The d above 0 is only apparent: it measures the moving level."
    if label == UNIT_ROOT and high < 1:
        return "d falls short of a random walk's 1: brief swings lie on top of the walk, or it is slowly pulled back."
    if label == ANTIPERSISTENT and high >= 0:
        return "At this m the estimate cannot show the cancelling, which the verdict finds in the slowest swings."
    return ""


def _on_plain(plain: Result, series: Judged, low: float, high: float) -> Iterator[Note]:
    if plain.available and not low <= plain.d <= high:
        cause = _left_in(series) or "the values that the verdict sets aside"
        text = f"The plain estimate in the table is {format_number(plain.d)}, because it is swayed by {cause}."
        yield Note(text, "plain_differs")


def _is_flawed(series: Judged) -> bool:
    return any(note.code in _FLAWS for note in series.notes)


def _left_in(series: Judged) -> str:
    """What the textbook methods see, and the verdict does not."""
    causes = [f"the {name}" for name in series.cycle_names[:1]]
    if _is_flawed(series):
        causes.append("the flaws in the values")
    elif series.is_ranked:
        causes.append("a few extreme values")
    return " and ".join(causes)


def _on_tests(verdict: Verdict, series: Judged, results: Mapping[str, Result], level: float) -> Iterator[Note]:
    tests = [method for method in CATALOG.values() if method.question == MEMORY and results[method.id].available]
    rejections = sum(method.rejects(results[method.id], level) for method in tests)
    count, left_in = (
        f"{rejections} of the {len(tests)} tests {'rejects' if rejections == 1 else 'reject'}",
        _left_in(series),
    )
    if verdict.label == LONG and 2 * rejections < len(tests):
        cause = f", and {left_in} can hide it from them" if series.cycle_names or _is_flawed(series) else ""
        why = f"they allow for short memory so generously that they often miss long memory{cause}"
        yield Note(f"{'Only ' if rejections else ''}{count} short memory: {why}.", "tests_differ")
    elif verdict.label != LONG and 2 * rejections > len(tests):
        imitator = _IMITATORS.get(verdict.label, "short-run swings")
        cause = f"{left_in} or {imitator}" if left_in and verdict.label == SHORT else imitator
        yield Note(f"{count} short memory, but {cause} can make them do that too.", "tests_differ")
