"""What an analysis found, and the few summaries that every page and report shares."""

from dataclasses import dataclass, field

import pandas as pd

from lmcore.catalog import CATALOG, MEMORY, Settings
from lmcore.core.provenance import origin_of
from lmcore.core.result import Result
from lmcore.core.sample import Sample
from lmcore.core.wording import format_number, format_position, time_unit
from lmcore.steps import TRANSFORMS, transforms_of
from lmcore.verdict import Verdict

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


def describe(series: pd.Series) -> str:
    """For example "absolute returns · 5,030 days, 1999-01-05 to 2018-12-31"."""
    size = f"{len(series):,} {time_unit(series.index)}s"
    if isinstance(series.index, pd.DatetimeIndex):
        size += f", {format_position(series.index, 0)} to {format_position(series.index, -1)}"
    return " · ".join([*(TRANSFORMS[name] for name in transforms_of(series)), size])


def source_line(series: pd.Series) -> str:
    return f"Source: {origin_of(series)}." if origin_of(series) else ""


def interval_text(result: Result, level: float, shift: float = 0.0) -> str:
    """The interval for d, or with a shift of 1/2 for H. Empty if there is none."""
    interval = result.interval(1 - level)
    return " to ".join(format_number(end + shift) for end in interval) if interval else ""


def confidence_text(level: float) -> str:
    return f"{100 * (1 - level):g}% interval"


def key_figures(findings: Findings) -> tuple[KeyFigure, KeyFigure, KeyFigure]:
    """d, H and the count of rejections. They are "apparent" unless the verdict is long memory."""
    result, level = findings.headline, findings.settings.level
    real = findings.verdict.label == "long_memory"
    tests = [m for m in CATALOG.values() if m.question == MEMORY and findings.results[m.id].available]
    rejections = sum(method.rejects(findings.results[method.id], level) for method in tests)
    waiting = any(method.id in findings.pending for method in tests)
    method = f"Exact local Whittle with m = {result.settings['m']:,}." if result.available else result.notes[0]

    def estimate(label: str, shift: float, meaning: str) -> KeyFigure:
        if not result.available:
            return KeyFigure(label, "none", "", method)
        interval = f"{confidence_text(level)}: {interval_text(result, level, shift)}"
        return KeyFigure(label, format_number(result.d + shift), interval, f"{meaning} {method}")

    return (
        estimate(
            "Memory (d)" if real else "Apparent memory (d)",
            0,
            "It is called apparent unless the verdict is long memory.",
        ),
        estimate("Hurst exponent (H)" if real else "Apparent Hurst exponent (H)", 0.5, "H = d + 1/2."),
        KeyFigure(
            "Tests that reject short memory",
            f"{PENDING if waiting else rejections} of {len(tests)}",
            f"by {'calibrated' if findings.settings.draws else 'textbook'} p-values, at {100 * level:g}%",
            "Rejections towards long memory. They are not votes: one level shift fools all of these tests at once.",
        ),
    )


def sureness(verdict: Verdict) -> str:
    """How sure the verdict is, its nearest rival, and how often it errs."""
    if verdict.rivals[0].probability == verdict.rivals[-1].probability:  # A pure cycle leaves nothing to weigh.
        return f"Evidence: {verdict.strength}."
    return f"Evidence: {verdict.strength}. Nearest rival: {verdict.nearest_rival}. {verdict.reliability}"
