"""The part of a series' report that goes beyond the verdict: its average, trend and shift, and any change in d."""

from functools import partial

from lmcore.core.errors import InputError
from lmcore.figures.paths import rolling_plot
from lmcore.methods.stability.paths import through_time, usual_span
from lmcore.report import change
from lmcore.report.conclusion import Conclusion, attempt, required, sentences
from lmcore.report.findings import Findings
from lmcore.report.page import Block, Page
from lmcore.report.so_what.overall import cautions, read_overall
from lmcore.report.so_what.sections import consequences_of, sections

_CREDIT = (
    "These answers are lmcore's own adaptations of Beran (1989), Yajima (1988) and Andrews (1993), on block means with "
    "d unknown."
)
_CHANGE_CREDIT = "The test is lmcore's own adaptation of Shimotsu (2006) to an unknown date."


def decision_blocks(findings: Findings, said: Page | None = None) -> dict[str, list[Block]]:
    """The parts by their headings, but for one that the page in the same report has `said` already."""
    parts = {"consequences": ("So what?", _so_what), "change": ("Stability", _stability)}
    wanted = (part for key, part in parts.items() if not said or said.covers != key)
    found = {title: attempt(partial(make, findings)) for title, make in wanted}
    return {title: [Block(text=str(each))] if isinstance(each, InputError) else each for title, each in found.items()}


def _so_what(findings: Findings) -> list[Block]:
    found = consequences_of(findings)
    overall = read_overall(found)
    return [
        Block(overall.title, sentences(overall.text, *cautions(found), _CREDIT)),
        *(Block(each.question, _paragraph(each.conclusion), each.figure) for each in sections(found).values()),
    ]


def _stability(findings: Findings) -> list[Block]:
    study = change.study_change(findings.sample, findings.verdict, findings.settings.level)
    required(study.test)
    span = usual_span(study.sample.n)
    rolling = through_time(study.sample, span)
    text = sentences(_paragraph(change.read_change(study)), change.read_rolling(rolling, study), _CHANGE_CREDIT)
    return [Block(change.QUESTION, text, rolling_plot(rolling, study.sample, span, study.whole_d, study.change))]


def _paragraph(conclusion: Conclusion) -> str:
    figures = (f"{name}: {text}." for name, text in conclusion.figures.items())
    return sentences(f"**{conclusion.title}.**", *figures, conclusion.text)
