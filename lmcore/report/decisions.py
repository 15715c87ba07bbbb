"""The part of a series' report that goes beyond the verdict: its average, trend and shift, and any change in d."""

from lmcore.core.errors import InputError
from lmcore.figures.paths import rolling_plot
from lmcore.methods.stability.paths import through_time, usual_span
from lmcore.report import change
from lmcore.report.conclusion import Conclusion, sentences
from lmcore.report.findings import Findings
from lmcore.report.page import Block
from lmcore.report.so_what.overall import cautions, read_overall
from lmcore.report.so_what.sections import consequences_of, sections


def decision_blocks(findings: Findings) -> list[Block]:
    try:
        found = consequences_of(findings)
        study = change.study_change(findings.sample, findings.verdict, findings.settings.level)
    except InputError as error:
        return [Block("So what?", str(error))]
    overall, span = read_overall(found), usual_span(study.sample.n)
    rolling = through_time(study.sample, span)
    return [
        Block(f"So what? {overall.title}", sentences(overall.text, *cautions(found))),
        *(Block(each.question, _paragraph(each.conclusion), each.figure) for each in sections(found).values()),
        Block(
            change.QUESTION,
            sentences(_paragraph(change.read_change(study)), change.read_rolling(rolling, study)),
            rolling_plot(rolling, study.sample, span, study.whole_d, study.change),
        ),
    ]


def _paragraph(conclusion: Conclusion) -> str:
    figures = (f"{name}: {text}." for name, text in conclusion.figures.items())
    return sentences(f"**{conclusion.title}.**", *figures, conclusion.text)
