"""Each question with its answer and its picture, for the page and the report."""

from dataclasses import dataclass

import plotly.graph_objects as go

from lmcore.core.result import rejects
from lmcore.figures import trends
from lmcore.methods.trends.shift import LevelShift
from lmcore.methods.trends.slope import Trend
from lmcore.report.conclusion import Conclusion
from lmcore.report.findings import Findings
from lmcore.report.so_what import answers
from lmcore.report.so_what.consequences import Consequences, consequences


@dataclass(frozen=True)
class Topic:
    """A question that could not be answered has no figure."""

    question: str
    conclusion: Conclusion
    figure: go.Figure | None


def consequences_of(findings: Findings) -> Consequences:
    settings = findings.settings
    return consequences(findings.series, findings.sample, findings.verdict, settings.level, settings.seed)


def sections(found: Consequences) -> dict[str, Topic]:
    """By the names of their figures."""
    series, sample, line, shift = found.series, found.sample, found.trend, found.shift
    mean_figure = trends.mean_plot(series, sample, found.mean, found.mean_interval)
    trend_figure = trends.trend_plot(series, sample, line) if isinstance(line, Trend) else None
    shift_figure = None
    if isinstance(shift, LevelShift):
        ordinary_rejects = bool(rejects(shift.ordinary_pvalue, found.level))
        shift_figure = trends.shift_plot(series, sample, shift, found.has_shift, ordinary_rejects)
    return {
        "mean": Topic(answers.MEAN_QUESTION, answers.read_mean(found), mean_figure),
        "trend": Topic(answers.TREND_QUESTION, answers.read_trend(found), trend_figure),
        "level_shift": Topic(answers.SHIFT_QUESTION, answers.read_shift(found), shift_figure),
    }
