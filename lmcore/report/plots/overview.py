"""The figures of the Overview, Tests and Real or spurious?."""

from collections.abc import Callable

import plotly.graph_objects as go

from lmcore.catalog import CATALOG
from lmcore.core.errors import InputError, one_of
from lmcore.figures.null_law import null_law_plot
from lmcore.report import pictures, spurious
from lmcore.report.findings import Findings
from lmcore.report.page import Block


def _figure_of(picture: Callable[[Findings], Block]) -> Callable[[Findings], go.Figure]:
    def draw(findings: Findings) -> go.Figure:
        block = picture(findings)
        if block.figure is None:
            raise InputError(block.text)
        return block.figure

    return draw


def _null_law(findings: Findings, test: str = "rescaled_variance") -> go.Figure:
    one_of("The test", test, [key for key, method in CATALOG.items() if method.is_test])
    result = findings.results[test]
    if not result.available:
        raise InputError(result.reason)
    return null_law_plot(CATALOG[test], result, findings.settings.level)


PLOTS = {
    "series": _figure_of(pictures.series),
    "periodogram": _figure_of(pictures.periodogram),
    "autocorrelations": _figure_of(pictures.autocorrelations),
    "variance_scale": _figure_of(pictures.variance_scale),
    "pvalues": _figure_of(pictures.pvalues),
    "null_law": _null_law,
    "rivals": _figure_of(spurious.rivals),
    "rival_fits": _figure_of(spurious.fits),
    "level": _figure_of(spurious.level),
    "skip_path": _figure_of(spurious.skips),
    "skip_periodogram": _figure_of(spurious.skipped_periodogram),
}
