"""The figures of Compare. `others` holds the series to compare with, by name."""

from collections.abc import Mapping
from typing import Any

import plotly.graph_objects as go

from lmcore.core.errors import InputError
from lmcore.core.sample import SeriesLike, as_series
from lmcore.figures.compare import combination_plot, periodograms_plot
from lmcore.methods.comparison.panel import distinct
from lmcore.report.comparison.several import Comparison, compare_several
from lmcore.report.findings import Findings, name_of


def _compared(findings: Findings, others: Mapping[str, SeriesLike] | None = None, **options: Any) -> Comparison:
    if not isinstance(others, Mapping):
        raise InputError('This plot needs the series to compare with, as in others={"name": y}.')
    names = distinct([name_of(findings.series), *map(str, others)])
    series = dict(zip(names, [findings.series, *map(as_series, others.values())], strict=True))
    return compare_several(series, findings.settings.level, findings.settings.m, **options)


def _periodograms(findings: Findings, **options: Any) -> go.Figure:
    found = _compared(findings, **options)
    return periodograms_plot(found.panel, found.d)


def _combination(findings: Findings, **options: Any) -> go.Figure:
    found = _compared(findings, **options)
    if found.relation is None:
        raise InputError("No combination of these series is found to have less memory, so there is none to draw.")
    return combination_plot(found.panel, found.relation.weights.iloc[0])


PLOTS = {"comparison": _periodograms, "combination": _combination}
