"""What an analysis found, and the few summaries that every page and report shares."""

from dataclasses import dataclass, field

import pandas as pd

from lmcore.catalog import AMOUNT, CATALOG, HEADLINE, MEMORY, SPURIOUS, Settings
from lmcore.catalog.settings import valid_ranges
from lmcore.core.notes import as_notes
from lmcore.core.provenance import origin_of
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number, format_position, time_unit
from lmcore.report.naming import RETURNS, VOLATILITY, aspect_of
from lmcore.report.volatility import look_alike
from lmcore.steps import TRANSFORMS, transforms_of
from lmcore.verdict import Verdict
from lmcore.verdict.decision import STRENGTHS
from lmcore.verdict.result import ANTIPERSISTENT, LONG, SHIFTS, SHORT, UNDECIDED, UNIT_ROOT

PENDING = "…"
D_SCALE = "d measures memory: 0 is short memory or none, above 0 the distant past matters, and 1 is a random walk."


@dataclass(frozen=True, eq=False)
class Findings:
    """Attributes:
    series: The series as analysed.
    settings: The settings as asked for; each result holds those that it used.
    verdict: The one-sentence answer.
    results: Each method's result, by its id.
    notes: What was dropped or guessed in the data, and cautions on the whole analysis.
    headline: The one d to quote: exact local Whittle, on the series that the verdict judged.
    pending: For the dashboard's first paint, the methods whose bootstraps are still to come.
    """

    series: pd.Series = field(repr=False)
    settings: Settings
    verdict: Verdict
    results: dict[str, Result] = field(repr=False)
    notes: tuple[str, ...]
    sample: Sample = field(repr=False)
    pending: tuple[str, ...] = field(default=(), repr=False)
    headline: Result = field(kw_only=True, repr=False)


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    detail: str
    help: str


def name_of(series: pd.Series) -> str:
    return "Series" if series.name is None else str(series.name)


def extent_of(series: pd.Series) -> str:
    """For example "5,030 days, 1999-01-05 to 2018-12-31"."""
    size = f"{len(series):,} {time_unit(series.index)}s"
    if isinstance(series.index, pd.DatetimeIndex):
        size += f", {format_position(series.index, 0)} to {format_position(series.index, -1)}"
    return size


def describe(series: pd.Series) -> str:
    """For example "absolute returns · 5,030 days, 1999-01-05 to 2018-12-31"."""
    return " · ".join([*(TRANSFORMS[name] for name in transforms_of(series)), extent_of(series)])


def source_line(series: pd.Series) -> str:
    return f"Source: {origin_of(series)}." if origin_of(series) else ""


def interval_text(result: Result, level: float, shift: float = 0.0) -> str:
    """The interval for d, or with a shift of 1/2 for H. Empty if there is none."""
    interval = result.interval(1 - level)
    return " to ".join(format_number(end + shift) for end in interval) if interval else ""


def confidence_text(level: float) -> str:
    return f"{100 * (1 - level):g}% interval"


def verdict_heading(verdict: Verdict) -> str:
    evidence = "" if verdict.label == UNDECIDED else f" · {verdict.strength} evidence"
    return f"Verdict: {verdict.title}{evidence}"


def verdict_sentence(findings: Findings) -> str:
    """The verdict's sentence, which for prices says whether it is about their returns or their volatility."""
    subjects = {VOLATILITY: "the volatility", RETURNS: "the series of returns"}
    return findings.verdict.sentence_about(subjects.get(aspect_of(findings.series), "the series"))


def against_truth(verdict: Verdict, true_d: float | None) -> str:
    """For a simulation whose true d does not go with the verdict, a sentence that says so. Otherwise empty."""
    if true_d is None or verdict.label in (SHIFTS, UNDECIDED):
        return ""
    truth = ANTIPERSISTENT if true_d < 0 else SHORT if true_d == 0 else LONG if true_d < 1 else UNIT_ROOT
    if verdict.label == truth:
        return ""
    return f"The verdict sees only the values, and here it misses the true d of {format_number(true_d)}."


def brief_answer(series: pd.Series, verdict: Verdict) -> str:
    """For example "Volatility: long memory, felt for at least 10 months.", with the look-alike of that."""
    reach = f", felt for {verdict.reach_words}" if verdict.reach_words else ""
    doubt = " (weak evidence)" if verdict.strength == "weak" else ""
    answer = f"{aspect_of(series).capitalize()}: {verdict.title.lower()}{reach}{doubt}."
    return f"{answer} {look_alike(series, verdict.label)}".strip()


def key_figures(findings: Findings) -> tuple[KeyFigure, ...]:
    """d, H, and the reach where it has a meaning. d and H are "apparent" unless the verdict is long memory."""
    result, level, verdict = findings.headline, findings.settings.level, findings.verdict
    real = verdict.label == LONG
    method = f"Exact local Whittle with m = {result.settings['m']:,}." if result.available else result.reason

    def estimate(label: str, shift: float, meaning: str) -> KeyFigure:
        if not result.available:
            return KeyFigure(label, "none", "", method)
        interval = f"{confidence_text(level)}: {interval_text(result, level, shift)}"
        return KeyFigure(label, format_number(result.d + shift), interval, f"{meaning} {method}")

    figures = (
        estimate(
            "Memory (d)" if real else "Apparent memory (d)",
            0,
            "It is called apparent unless the verdict is long memory.",
        ),
        estimate("Hurst exponent (H)" if real else "Apparent Hurst exponent (H)", 0.5, "H = d + 1/2."),
    )
    if not verdict.reach_words:
        return figures
    meaning = "The time after which the correlation has become faint."
    return *figures, KeyFigure("Reach", verdict.reach_words, "how long the past is felt", meaning)


def rejections_sentence(findings: Findings) -> str:
    """How many tests reject short memory towards long memory, and why that is no vote or goes against the verdict."""
    settings = findings.settings
    tests = [
        method for method in CATALOG.values() if method.question == MEMORY and findings.results[method.id].available
    ]
    count = sum(method.rejects(findings.results[method.id], settings.level) for method in tests)
    is_calibrated = settings.draws and not any(method.id in findings.pending for method in tests)
    basis = f"by {'calibrated' if is_calibrated else 'textbook'} p-values at {100 * settings.level:g}%"
    if why := next((note for note in as_notes(findings.notes) if note.code == "tests_differ"), None):
        return f"{why} The count goes {basis}."
    moral = "They are not votes: one level shift fools all of them at once." if count else "That proves nothing."
    if findings.verdict.label == UNIT_ROOT:
        moral = "They are made for series with a fixed level, and can take a random walk for very slow short memory."
    verb = "rejects" if count == 1 else "reject"
    return f"{count} of {len(tests)} tests {verb} short memory in favour of more, {basis}. {moral}"


def on_impostor_tests(findings: Findings) -> str:
    """Why the tests for spurious memory seem to go against the verdict. Empty if they do not."""
    verdict, results = findings.verdict, findings.results
    tests = [method for method in CATALOG.values() if method.question == SPURIOUS and results[method.id].available]
    rejections = [method.rejects(results[method.id], findings.settings.level) for method in tests]
    if verdict.label == LONG and any(rejections):
        return (
            "A rejection here need not go against the verdict: these tests assume long memory and nothing else, so "
            "noise, seasons or short-run correlation on top of it make them reject too."
        )
    if verdict.label not in (LONG, UNDECIDED) and not all(rejections):
        return (
            "Not rejecting here is no sign of long memory: each of these tests catches only some impostors, and the "
            f'verdict is "{verdict.title.lower()}".'
        )
    return ""


def on_estimators(findings: Findings) -> str:
    """Why estimates of d above 0 do not go against a verdict of short memory or a moving level. Otherwise empty."""
    cause = {SHORT: "short-run correlation", SHIFTS: "a moving level"}.get(findings.verdict.label)
    results = (findings.results[method.id] for method in CATALOG.values() if method.question == AMOUNT)
    intervals = filter(None, (result.interval(1 - findings.settings.level) for result in results))
    if cause is None or not any(low > 0 for low, _ in intervals):
        return ""
    return f"Persistence here is not long memory, by the verdict: {cause} raises these estimates too."


def shown_settings(findings: Findings) -> dict[str, int | None]:
    """The m, q and N that stand for the whole analysis: as asked for, or else the headline's m and Lo's q."""
    asked, results = findings.settings, findings.results
    lags, most = results["lo"].settings.get("q"), valid_ranges(findings.sample.n, asked.exponent)["q"][1]
    return {
        "m": results[HEADLINE].settings.get("m") if asked.m is None else asked.m,
        "q": lags and min(lags, most) if asked.q is None else asked.q,
        "skip": asked.skip,
    }


def sureness(verdict: Verdict) -> str:
    """How sure the verdict is, its nearest rival, and how often it errs."""
    if verdict.rivals[0].probability == verdict.rivals[-1].probability:  # A pure cycle leaves nothing to weigh.
        return f"Evidence: {verdict.strength}."
    by_share = next(word for word, least in STRENGTHS.items() if verdict.rivals[0].probability >= least)
    is_held_back = verdict.label != UNDECIDED and verdict.strength != by_share
    why = " in spite of a clear lead, since the series is short or has flaws" if is_held_back else ""
    return f"Evidence: {verdict.strength}{why}. Nearest rival: {verdict.nearest_rival}. {verdict.reliability}"
