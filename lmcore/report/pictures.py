"""The Overview's figures with their headings and captions, as the page, the report and `analysis.plot` show them."""

from lmcore.catalog import HEADLINE
from lmcore.core.wording import time_unit
from lmcore.figures import views
from lmcore.figures.pvalues import pvalue_plot
from lmcore.figures.verdict import level_trace
from lmcore.report import captions
from lmcore.report.findings import Findings, name_of, rejections_sentence, shown_settings
from lmcore.report.naming import title_of
from lmcore.report.page import Block
from lmcore.verdict.result import SHIFTS

METHODS = (HEADLINE, "lo", "variance_scale")
"""All that the series and its three views need of the panel."""


def series(findings: Findings, height: int = 220) -> Block:
    """Where the verdict is a moving level, that level is drawn too."""
    values, verdict = findings.series, findings.verdict
    name, level = title_of(values, name_of(values)), [level_trace(values, verdict)] if verdict.label == SHIFTS else []
    return Block("The series", figure=views.skipped_series_plot(values, name, findings.settings.skip, height, level))


def periodogram(findings: Findings, height: int = 320) -> Block:
    figure = views.periodogram_plot(findings.sample, findings.headline, height)
    return Block("Periodogram", captions.periodogram(findings), figure)


def autocorrelations(findings: Findings, height: int = 320) -> Block:
    """Where the points hold what the verdict sets aside, its reach and the two laws would not describe them."""
    is_as_judged, q = not captions.set_aside(findings), shown_settings(findings)["q"]
    reach = findings.verdict.reach if is_as_judged else None
    figure = views.autocorrelation_plot(findings.sample, height, is_as_judged, q, reach)
    return Block("Autocorrelations", captions.autocorrelation(findings), figure)


def variance_scale(findings: Findings, height: int = 320) -> Block:
    result = findings.results["variance_scale"]
    if not result.available:
        return Block("Variance and scale", result.reason)
    figure = views.variance_scale_plot(result, height, time_unit(findings.series.index))
    return Block("Variance and scale", captions.variance_scale(findings), figure)


def three_views(findings: Findings, height: int) -> tuple[Block, Block, Block]:
    return periodogram(findings, height), autocorrelations(findings, height), variance_scale(findings, height)


def pvalues(findings: Findings) -> Block:
    figure = pvalue_plot(findings.results, findings.settings.level)
    return Block("The p-value of each test", rejections_sentence(findings), figure)
